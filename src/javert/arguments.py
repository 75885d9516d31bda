"""Checks of the public functions' arguments."""

import datetime
from collections.abc import Collection, Sequence
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from javert.errors import InputError
from javert.estimator.inputs.request import NO_CENSORING
from javert.estimator.specification import MOST_DRAWS

Numbers = float | Sequence[float]


def check_whole_numbers(**values: tuple[Any, int]) -> None:
    """Each argument is a value and its minimum, as in draws=(19, 1)."""
    for name, (value, least) in values.items():
        if not isinstance(value, Integral) or value < least:
            raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}.")
        if name == "draws" and int(value) > MOST_DRAWS:
            raise InputError(f"draws must be at most {MOST_DRAWS:,}, not {value!r}.")


def numbers(name: str, values: Any, low: float, high: float) -> NDArray[np.float64]:
    try:
        array = np.unique(np.asarray(values, dtype=float))
    except (TypeError, ValueError):
        array = np.empty(0)
    if len(array) == 0 or not (np.isfinite(array) & (array >= low) & (array <= high)).all():
        raise InputError(f"{name} must be one or more numbers from {low:g} to {high:g}, not {values!r}.")
    return array


def listed(names: str | Sequence[str] | None) -> list[str]:
    return [names] if isinstance(names, str | Integral) else list(() if names is None else names)


def as_names(columns: Any) -> Any:
    """Columns that are named by numbers, as text. Elsewhere a name of 0 would be taken for no name."""
    if isinstance(columns, list | tuple):
        return [as_names(one) for one in columns]
    return str(columns) if isinstance(columns, Integral) else columns


def pandas_frame(frame: Any) -> pd.DataFrame:
    """Convert a polars or Arrow table, and refuse anything else that is not a DataFrame."""
    if not isinstance(frame, pd.DataFrame) and hasattr(frame, "to_pandas"):
        frame = frame.to_pandas()
    if not isinstance(frame, pd.DataFrame):
        raise InputError(
            f"estimate needs a pandas DataFrame, or a table of polars or Arrow, not {type(frame).__name__}."
        )
    return frame


def one_column(role: str, name: Any) -> Any:
    """The name of one column, which may be given as a list of one."""
    if isinstance(name, list | tuple) and len(name) == 1:
        name = name[0]
    if isinstance(name, list | tuple) and role in ("judge", "group", "cluster", "leave_out") and name:
        remedy = {
            "judge": "",
            "leave_out": "",
            "group": " For several sets of fixed effects, use Specification(fixed_effects=[...]).",
            "cluster": " Clustering two ways is not offered; use the coarser column.",
        }[role]
        raise InputError(
            f"{role} takes one column. To cross several, write {role}={':'.join(map(str, name))!r}.{remedy}"
        )
    if not isinstance(name, str | Integral | None):
        raise InputError(f"{role} must be the name of a column, not a {type(name).__name__}.")
    return as_names(name)


def follow_up(censoring: Any, columns: Collection[Any]) -> Any:
    """A date or a length of follow-up as text, which is how the shell gives it."""
    if isinstance(censoring, list | tuple):
        return [follow_up(one, columns) for one in censoring]
    if censoring is False:
        return NO_CENSORING
    if isinstance(censoring, datetime.date | np.datetime64) and not pd.isna(censoring):
        return pd.Timestamp(censoring).tz_localize(None).isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(censoring, datetime.timedelta | np.timedelta64):
        censoring = pd.Timedelta(censoring) / pd.Timedelta(days=1)
    if isinstance(censoring, Real) and censoring is not True and censoring not in columns:
        return NO_CENSORING if censoring == np.inf else np.format_float_positional(float(censoring), trim="-")
    if not isinstance(censoring, str | Integral | None) or censoring is True:
        raise InputError(f"censoring must be a column's name, a date or a length, not a {type(censoring).__name__}.")
    return as_names(censoring)
