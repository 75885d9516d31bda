"""Flags that several commands share, and the flags that follow from declared options."""

import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from javert.estimator.specification import Intervals
from javert.options import Option, Options

Command = Callable[..., Any]
PATH = click.Path(path_type=Path)
jobs = click.option("--jobs", type=click.IntRange(1), help="Parallel workers.  [default: all cores]")
profile = click.option("--profile", help="A court's profile: a YAML file or a shipped name.  [default: sao_paulo]")
folder = click.option("--folder", type=PATH, default=".", help="Where the workflow ran.")


class Real(click.FloatRange):
    """NaN passes every comparison, so a plain range lets it in."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if math.isnan(number := super().convert(value, param, ctx)):
            self.fail("must be a number.", param, ctx)
        return number


def example(*arguments: str) -> str:
    """The end of a command's help. Click does not rewrap a paragraph that starts with \\b."""
    return "\b\nExample:\n" + "\n".join(f"  javert {one}" for one in arguments)


def number_list(_context: click.Context, _parameter: click.Parameter, value: str | None) -> list[float] | None:
    try:
        return None if value is None else [float(part) for part in value.split(",")]
    except ValueError:
        raise click.BadParameter(f"{value!r} is not a list of numbers such as 365,730.") from None


def name_list(_context: click.Context, _parameter: click.Parameter, value: str | None) -> list[str] | None:
    return None if value is None else [name.strip() for name in value.split(",") if name.strip()]


def _how_parsed(one: Option) -> dict[str, Any]:
    if one.is_list:
        parse = number_list if one.kind is float else name_list
        return {"callback": parse} if one.splits else {"default": one.default or None}
    if one.limits:
        least, most = one.limits.get("ge", one.limits.get("gt")), one.limits.get("le", one.limits.get("lt"))
        number: Any = click.IntRange if one.kind is int else Real
        return {"type": number(least, most, "gt" in one.limits, "lt" in one.limits), "default": one.default}
    return {"type": click.Choice(one.choices) if one.choices else one.kind, "default": one.default}


def flags(group: type[Options], *chosen: str) -> Callable[[Command], Command]:
    """A flag for each of the group's options, or for those chosen."""

    def add(command: Command) -> Command:
        for one in reversed(group.declared()):
            if one.name in chosen or not chosen:
                command = click.option(f"--{one.name.replace('_', '-')}", help=one.help, **_how_parsed(one))(command)
        return command

    return add


seed = flags(Intervals, "seed")
