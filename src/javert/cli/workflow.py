"""javert run."""

import os
import re
import sys

import click

from javert.resources import ROOT


def snakemake_command(arguments: list[str]) -> list[str]:
    told = any(re.match(r"--cores|--jobs|-[cj]|--profile", argument) for argument in arguments)
    # A shipped execution profile can be named without its path.
    slurm = str(ROOT / "workflow" / "profiles" / "slurm")
    arguments = [
        slurm if (before, one) == ("--profile", "slurm") else one
        for before, one in zip(["", *arguments], arguments, strict=False)
    ]
    return [
        sys.executable,
        "-m",
        "snakemake",
        *([] if told else ["--cores", "all"]),
        "--snakefile",
        str(ROOT / "Snakefile"),
        *arguments,
    ]


@click.command(
    context_settings={
        "ignore_unknown_options": True,
        "allow_interspersed_args": False,
        "help_option_names": ["--help"],
    }
)
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED)
def run(arguments: tuple[str, ...]) -> None:
    """Run the whole study in the current folder.

    ARGUMENTS go to Snakemake, on all cores unless they say otherwise:

    \b
      javert run --config scale=0.05 bootstrap=19   a quick simulated run
      javert run --config raw=DIR                   your court's extracts
      javert run --config analysis=FILE             your table of y, c, d, z
      javert run figures/figure_2.pdf               one exhibit
    """
    command = snakemake_command(list(arguments))
    os.execv(command[0], command)
