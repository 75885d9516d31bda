"""Y and C, from whichever columns the user has: lengths or dates, with a follow-up, a flag, both or neither."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from javert.errors import InputError, first_few
from javert.estimator.inputs.columns import Columns
from javert.estimator.inputs.typed import Typed

# If no row is censored and over this share of the outcomes is blank, the blanks are probably the censored rows.
_MOST_BLANK = 0.1


@dataclass(frozen=True)
class Outcome:
    """Each series is named after its column, or after its two columns, as in "end - start"."""

    y: pd.Series
    c: pd.Series | None = None
    flagged: pd.Series | None = None  # 1 or 0, where a flag or a blank end tells whether there was an event


def read_outcome(
    typed: Typed, outcome: list[str], follow_up: list[str], event: str | None, is_one_length: bool, source: str
) -> Outcome:
    """`outcome` and `follow_up` each name a length, or a start and an end. `follow_up` may be empty.

    `is_one_length` says that the user gave one length of follow-up for everyone, at which the outcome is then cut.
    """
    start = outcome[0] if len(outcome) == 2 else None
    if start is None and outcome[0] in typed.dates:
        raise InputError(f"{source}, '{outcome[0]}': a date is no duration. Give two columns, as in start,end.")
    if len(follow_up) == 1 and follow_up[0] in typed.dates:
        if start is None:
            raise InputError(f"{source}, '{follow_up[0]}': a date is no follow-up. Give two dates, as in start,end.")
        follow_up = [start, follow_up[0]]
    elif start and len(follow_up) == 1 and not (is_one_length or start in typed.dates):
        _refuse_calendar_time(typed.times, start, follow_up[0], source)
    y = _length(typed, outcome, source)
    if not follow_up:
        return Outcome(y)
    c, observed, flagged = _length(typed, follow_up, source), y, None
    if event:
        flagged = typed.table[event]
        observed = _censored_by_flag(y, c, flagged, source)
    elif start and y.isna().any():  # no end means no event
        started = typed.times[start].notna()
        flagged = (y.notna() * 1.0).where(started)
        observed = y.fillna(c.where(started))
    observed = observed.clip(upper=c) if start or is_one_length else observed
    return Outcome(observed.rename(y.name), c, None if flagged is None else flagged.mask(y > c, 0))


def _length(typed: Typed, names: list[str], source: str) -> pd.Series:
    if len(names) == 1:
        return typed.times[names[0]]
    start, end = names
    begins, ends = typed.times[start], typed.times[end]
    if (start in typed.dates) != (end in typed.dates) and ends.notna().any():
        raise InputError(f"{source}: of '{start}' and '{end}', only one holds dates. Give two dates, or two numbers.")
    if start in typed.dates:  # an end with no time of day, on the day of the start, is not before it
        ends = ends.mask(ends == np.floor(begins), begins)
    # To a hundredth of a second, so that a whole number of days is exactly that.
    return (ends - begins).round(7).rename(f"{end} - {start}")


def _refuse_calendar_time(times: pd.DataFrame, start: str, follow_up: str, source: str) -> None:
    """Where dates are numbers, as in Stata, the follow-up's end date could be mistaken for its length."""
    if times[start].max() > 0 and not (times[follow_up] < times[start]).any():
        raise InputError(
            f"{source}: '{follow_up}' is never below '{start}', so it may be when the follow-up ends, or how long it "
            f"lasts. If it is the end, give censoring as {start},{follow_up}; if a length, give the outcome as one too."
        )


def _censored_by_flag(y: pd.Series, c: pd.Series, flag: pd.Series, source: str) -> pd.Series:
    """Y, set to C where the flag is 0. Refuses a table whose flag and follow-up disagree."""
    if (bad := ~flag.isin([0, 1]) & flag.notna()).any():
        raise InputError(f"{source}, column '{flag.name}', rows {first_few(y.index[bad])}: neither 0 nor 1.")
    if (early := (flag == 0) & (y < c) & ~np.isclose(y, c, rtol=5e-7)).any():
        raise InputError(
            f"{source}, rows {first_few(y.index[early])}: '{flag.name}' is 0, yet '{y.name}' is below the follow-up "
            f"'{c.name}'. If these rows were lost early, give `event` without `censoring`."
        )
    return y.mask(flag == 0, c).mask(flag.isna())


def refuse_blank_censored(table: pd.DataFrame, columns: Columns, source: str) -> None:
    """Refuse a table whose censored rows seem to have a blank Y. Dropping them would keep only those with an event."""
    y = table[columns.outcome]
    censored = table[columns.event] == 0 if columns.event else y >= table[columns.censoring]
    looks_censored = censored.any() if columns.event else y.isna().mean() > _MOST_BLANK
    if looks_censored and not (censored & y.notna()).any():
        raise InputError(
            f"{source}, column '{columns.outcome}': {y.isna().sum():,} rows are blank and none of the rest is "
            "censored. If a blank means no event, fill in the end of follow-up; if not, remove those rows."
        )


def refuse_late_starts(used: pd.DataFrame, columns: Columns, source: str) -> None:
    """Refuse a negative follow-up. Y is cut at C, so it would otherwise be reported as a negative duration."""
    if columns.censoring is None:
        return
    late = used.index[used[columns.censoring] < 0]
    if len(late):
        raise InputError(
            f"{source}, rows {first_few(late)} ({len(late):,} in all): they start after the last date of follow-up, as "
            f"'{columns.censoring}' is negative. Remove those rows, or correct the last date in `censoring`."
        )
