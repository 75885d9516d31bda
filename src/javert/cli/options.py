"""Option types that several commands share."""

import math
from pathlib import Path
from typing import Any

import click

PATH = click.Path(path_type=Path)
jobs = click.option("--jobs", type=click.IntRange(1), help="Parallel workers.  [default: all cores]")
profile = click.option("--profile", help="A court's profile: a YAML file or a shipped name.  [default: sao_paulo]")
folder = click.option("--folder", type=PATH, default=".", help="Where the workflow ran.")
seed = click.option("--seed", type=click.IntRange(0), default=0, help="Seed of the random draws.")


class Real(click.FloatRange):
    """NaN passes every comparison, so a plain range lets it in."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if math.isnan(number := super().convert(value, param, ctx)):
            self.fail("must be a number.", param, ctx)
        return number


def numbers(_context: click.Context, _parameter: click.Parameter, value: str | None) -> list[float] | None:
    try:
        return None if value is None else [float(part) for part in value.split(",")]
    except ValueError:
        raise click.BadParameter(f"{value!r} is not a list of numbers such as 365,730.") from None


def split(value: str | None) -> list[str]:
    return [name.strip() for name in (value or "").split(",") if name.strip()]


def names(_context: click.Context, _parameter: click.Parameter, value: str | None) -> list[str]:
    return split(value)
