"""Lengths of time from dates, and how a flag and a follow-up must agree."""

import numpy as np
import pandas as pd

from javert.errors import InputError, first_few
from javert.estimator.inputs.date_forms import is_packed
from javert.io.column_types import plain_column
from javert.io.dates import holds_dates, parse_dates
from javert.io.missing import MISSING
from javert.io.values import as_text, parse_numbers

_DAY = pd.Timedelta(days=1)
_TIME = r"(?i)[ T](\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? ?(?:([ap])\.?m)?"
_NO_END = r"^(?:9999|2999|4712)(?:[-/.]|\d{4}$)|[-/. a-z](?:9999|2999|4712)(?:$|[ T])"


def moments(frame: pd.DataFrame, name: str, source: str, may_be_open: bool = False) -> pd.Series:
    """A column of dates as days since 1970, with any time of day; or of numbers as they are. Blanks are NaN.

    With `may_be_open`, so is a date such as 9999-12-31, by which databases say that a spell has not ended.
    """
    column = plain_column(frame[name])
    if not holds_dates(column):
        return parse_numbers(frame[[name]], source)[name]
    where, text = f"{source}, column '{name}'", as_text(column)
    blank, dates = text.str.lower().isin(MISSING), parse_dates(column, where)
    if may_be_open:
        blank |= text.str.contains(_NO_END)
    # A blank can mean that there was no event, so what merely cannot be read must not pass for one.
    if (bad := dates.isna() & ~blank).any():
        raise InputError(
            f"{where}, rows {first_few(frame.index[bad])}: not dates ({first_few(map(repr, text[bad]), 3)}). "
            "Correct them, or leave the cells empty."
        )
    return (dates - pd.Timestamp(0)) / _DAY + _part_of_day(text)


def _part_of_day(text: pd.Series) -> np.ndarray:
    """By the clock that each value was written in; 0 where it has no time."""
    parts = text.str.extract(_TIME)
    hours, minutes, seconds = (parts[number].astype(float).fillna(0).to_numpy() for number in range(3))
    hours = np.where(parts[3].isna(), hours, hours % 12 + 12 * parts[3].isin(["p", "P"]))
    return (hours + minutes / 60 + seconds / 3600) / 24


def elapsed(frame: pd.DataFrame, start: str, end: str, source: str, may_be_open: bool = False) -> pd.Series:
    if holds_dates(frame[start]) != holds_dates(frame[end]) and frame[end].notna().any():
        raise InputError(f"{source}: of '{start}' and '{end}', only one holds dates. Give two dates, or two numbers.")
    begins, ends = moments(frame, start, source), moments(frame, end, source, may_be_open)
    if holds_dates(frame[start]):  # an end with no time of day, on the day of the start, is not before it
        ends = ends.mask(ends == np.floor(begins), begins)
    # To a hundredth of a second, so that a whole number of days is exactly that.
    return (ends - begins).round(7)


def refuse_calendar_time(frame: pd.DataFrame, start: str, follow_up: str, source: str) -> None:
    """Where dates are numbers, as in Stata, the last date of the follow-up could pass for its length."""
    begins, ends = moments(frame, start, source), moments(frame, follow_up, source)
    if begins.max() > 0 and not (ends < begins).any():
        raise InputError(
            f"{source}: '{follow_up}' is never below '{start}', so it may be when the follow-up ends, or how long it "
            f"lasts. Give censoring as {start},{follow_up} for the first; for the second, give the outcome as a length."
        )


def is_date(text: str) -> bool:
    return is_packed(text) or holds_dates(pd.Series([text], dtype="str"))


def censored_by_flag(
    y: pd.Series, c: pd.Series, flag: pd.Series, names: tuple[str, str, str], source: str
) -> pd.Series:
    """Y where both the follow-up and a flag are known. They must agree."""
    outcome, censoring, event = names
    if (bad := ~flag.isin([0, 1]) & flag.notna()).any():
        raise InputError(f"{source}, column '{event}', rows {first_few(y.index[bad])}: neither 0 nor 1.")
    if (early := (flag == 0) & (y < c) & ~np.isclose(y, c, rtol=5e-7)).any():
        raise InputError(
            f"{source}, rows {first_few(y.index[early])}: '{event}' is 0, yet '{outcome}' is below the follow-up "
            f"'{censoring}'. If these rows were lost early, give `event` without `censoring`."
        )
    return y.mask(flag == 0, c).mask(flag.isna())
