"""javert run."""

import hashlib
import json
import os
import re
import sys
from pathlib import Path

import click

from javert.cli.options import example
from javert.errors import InputError
from javert.io.delimited import detect_encoding, open_lines
from javert.io.write import write_text
from javert.limits import MAX_YAML_CHARACTERS
from javert.resources import ROOT

_LISTS = {"--config": "--config", "-C": "--config", "--configfile": "--configfile", "--configfiles": "--configfile"}
_SHOW_THE_LOG = ("--full-log", "--verbose", "--printshellcmds", "-p", "--debug")
# Settings that Snakemake could not read as they were given. Jobs on a cluster read them again, so they stay.
_REWRITTEN = Path(".snakemake/javert/config")


def snakemake_command(arguments: list[str]) -> list[str]:
    end = arguments.index("--") if "--" in arguments else len(arguments)
    options, entries, files = _gather_settings(_separate_values(arguments[:end]))
    told = any(re.match(r"--cores|--jobs|-[cj]|--profile", option) for option in options)
    # A shipped execution profile can be named without its path.
    for i in range(1, len(options)):
        if options[i - 1 : i + 1] == ["--profile", "slurm"]:
            options[i] = str(ROOT / "workflow/profiles/slurm")
    return [
        sys.executable,
        "-m",
        "snakemake",
        *([] if told else ["--cores", "all"]),
        "--snakefile",
        str(ROOT / "Snakefile"),
        *options,
        *_setting_arguments(entries, files),
        *arguments[end:],
    ]


def _separate_values(arguments: list[str]) -> list[str]:
    """--profile=slurm as --profile slurm, for the options that we look into."""
    separated = []
    for argument in arguments:
        flag, equals, value = argument.partition("=")
        if equals and flag in (*_LISTS, "--profile"):
            separated += [flag, value]
        elif argument.startswith("-C") and argument != "-C":
            separated += ["-C", argument[2:]]
        else:
            separated.append(argument)
    return separated


def _gather_settings(arguments: list[str]) -> tuple[list[str], list[str], list[str]]:
    """The other arguments, every --config entry and every --configfile. Snakemake keeps only the last of each flag."""
    others: list[str] = []
    lists: dict[str, list[str]] = {"--config": [], "--configfile": []}
    current = others
    for argument in arguments:
        if argument in _LISTS:
            current = lists[_LISTS[argument]]
            continue
        if argument.startswith("-"):
            current = others
        current.append(argument)
    if not lists["--configfile"] and any(_LISTS.get(argument) == "--configfile" for argument in arguments):
        raise InputError("--configfile needs the name of a file.")
    return others, lists["--config"], lists["--configfile"]


def _setting_arguments(entries: list[str], files: list[str]) -> list[str]:
    files = [str(_readable(Path(file))) for file in files]
    kept, one_letter = [], {}
    for entry in entries:
        if not (match := re.fullmatch(r"([a-zA-Z_](?:[\w-]*\w)?)=(.*)", entry, re.DOTALL)):
            raise InputError(
                f"--config takes KEY=VALUE, not {entry!r}. Write a list as v=0.3,0.5, without spaces, and put files "
                "to make before --config."
            )
        if len(match[1]) > 1:
            kept.append(entry)
        else:  # Snakemake refuses a key of one letter, such as v, except in a file
            one_letter[match[1]] = match[2].strip("'\"[]")
    if one_letter:
        files.append(str(_rewritten(json.dumps(one_letter), "command_line.json")))
    return [*(["--configfile", *files] if files else []), *(["--config", *kept] if kept else [])]


def _readable(path: Path) -> Path:
    """The file, or a copy in UTF-8, which alone Snakemake reads. Its faults are named here, without a traceback."""
    from javert.yaml_files import read_yaml

    if not path.exists():
        raise InputError(f"The --configfile {path} does not exist. Check the path.")
    if path.is_dir():
        raise InputError(f"The --configfile {path} is a folder. Give a YAML file.")
    if not path.is_file():  # a pipe can be read only once
        return path
    if detect_encoding(path) != "utf-8":
        with open_lines(path) as lines:
            path = _rewritten("".join(lines), path.name)
    try:
        is_json = path.stat().st_size <= MAX_YAML_CHARACTERS and isinstance(json.loads(path.read_bytes()), dict)
    except (ValueError, RecursionError):
        is_json = False
    if not is_json:
        read_yaml(path)
    return path


def _rewritten(text: str, name: str) -> Path:
    path = _REWRITTEN / hashlib.sha256(text.encode()).hexdigest()[:16] / name
    write_text(text, path)
    return path.absolute()


@click.command(
    context_settings={
        "ignore_unknown_options": True,
        "allow_interspersed_args": False,
        "help_option_names": ["--help"],
    },
    epilog=example(
        "run --config scale=0.05 bootstrap=19  # a quick simulated run",
        "run --config raw=DIR                  # your court's extracts",
        "run --config analysis=FILE            # your table of y, c, d, z",
        "run figures/figure_2.pdf              # one exhibit",
    ),
)
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED)
def run(arguments: tuple[str, ...]) -> None:
    """Run the whole study in the current folder.

    ARGUMENTS go to Snakemake, on all cores unless they say otherwise. Its log goes to logs/snakemake.log, or with
    --full-log to the screen.
    """
    from javert.pipeline.terminal import BRIEF

    options = [argument for argument in arguments if argument != "--full-log"]
    if not set(arguments).intersection(_SHOW_THE_LOG):
        os.environ[BRIEF] = "1"
        options.insert(0, "--nocolor")  # the log goes to a file
    command = snakemake_command(options)
    os.execv(command[0], command)
