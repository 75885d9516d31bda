"""The command group. Commands import what they need when called, so that --help is instant."""

import gc
import io
import sys
import warnings

import click

from javert import __version__
from javert.cli import audit, data, estimation, workflow
from javert.cli.options import example
from javert.errors import InputError
from javert.io import conversions
from javert.io.write import NO_MEMORY, describe_os_error


@click.group(context_settings={"help_option_names": ["-h", "--help"], "show_default": True}, epilog=example("run"))
@click.version_option(__version__, prog_name="javert")
def cli() -> None:
    """Marginal treatment effects with duration outcomes, from court records to the paper's exhibits."""


for command in (
    *(workflow.run, data.simulate, data.draft, data.check, data.label, data.classify, data.match),
    *(estimation.estimate, audit.explain, audit.export, audit.verify, audit.compare),
):
    cli.add_command(command)


def main(arguments: list[str] | None = None) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):  # accents must not crash an ASCII terminal
        sys.stdout.reconfigure(errors="backslashreplace")
    gc.set_threshold(100_000)  # reading makes millions of small lists, none of them in a cycle
    try:
        with warnings.catch_warnings(), conversions.kept_in_memory():
            warnings.filterwarnings("ignore", "Dropped .* rows")  # the summary reports them
            warnings.showwarning = lambda message, *_, **__: click.echo(f"Warning: {message}", err=True)
            cli(arguments, prog_name="javert")
        return
    except InputError as error:
        message = str(error)
    except MemoryError:
        message = NO_MEMORY
    except OSError as error:
        message = describe_os_error(error)
    click.echo(f"Error: {message}", err=True)
    sys.exit(2)
