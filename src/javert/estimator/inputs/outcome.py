"""Y and C, from whichever columns the user has: lengths or dates, with a follow-up, a flag, both or neither."""

from dataclasses import dataclass

import pandas as pd

from javert.errors import InputError
from javert.estimator.inputs import durations
from javert.estimator.inputs.columns import Columns
from javert.estimator.inputs.date_forms import with_plain_dates
from javert.io.dates import holds_dates
from javert.io.values import parse_numbers

# More blank outcomes than this, where no row is censored, are the censored rows.
_MOST_BLANK = 0.1


@dataclass(frozen=True)
class Outcome:
    frame: pd.DataFrame  # with any differences of dates added
    columns: Columns
    start: str | None = None  # the column that the outcome is counted from
    flagged: pd.Series | None = None  # 1 or 0, where a flag or a blank end tells whether there was an event


def read_outcome(
    given: pd.DataFrame, outcome: list[str], follow_up: list[str], event: str | None, treatment: str, source: str
) -> Outcome:
    """`outcome` and `follow_up` each name a length, or a start and an end. `follow_up` may be empty."""
    if len(outcome) not in (1, 2) or len(follow_up) > 2:
        raise InputError("outcome and censoring each take one column, or two: a start and an end.")
    # What names no column is a date or a length of follow-up, the same for every row.
    used = list(dict.fromkeys([*outcome, *follow_up]))
    constants = {name: name if durations.is_date(name) else float(name) for name in used if name not in given}
    is_length = len(follow_up) == 1 and isinstance(constants.get(follow_up[0]), float)
    frame = given.assign(**constants)
    if len(used) > 1 or event:  # any other outcome may well look like packed dates, as earnings of 20140103 do
        frame = with_plain_dates(frame, used, source)
    if len(outcome) == 1 and holds_dates(frame[outcome[0]]):
        raise InputError(f"{source}, '{outcome[0]}': a date is no duration. Give two columns, as in start,end.")
    start = outcome[0] if len(outcome) == 2 else None
    if len(follow_up) == 1 and holds_dates(frame[follow_up[0]]):
        if start is None:
            raise InputError(f"{source}, '{follow_up[0]}': a date is no follow-up. Give two, as in start,end.")
        follow_up = [start, follow_up[0]]
    elif start and len(follow_up) == 1 and not (is_length or holds_dates(frame[start])):
        durations.refuse_calendar_time(frame, start, follow_up[0], source)
    y = " - ".join(reversed(outcome)) if start else outcome[0]
    if start:
        frame[y] = durations.elapsed(frame, start, outcome[1], source, may_be_open=True).array
    if not follow_up:
        return Outcome(frame, Columns(y, None, treatment, event=event), start)
    c = " - ".join(reversed(follow_up)) if len(follow_up) == 2 else follow_up[0]
    if len(follow_up) == 2:
        frame[c] = durations.elapsed(frame, follow_up[0], follow_up[1], source).array
    if not (event or start or is_length):
        return Outcome(frame, Columns(y, c, treatment))
    times = parse_numbers(frame[list(dict.fromkeys([y, c, *filter(None, [event])]))], source)
    observed, flagged = times[y], None
    if event:
        flagged = times[event]
        observed = durations.censored_by_flag(observed, times[c], flagged, (y, c, event), source)
    elif start and observed.isna().any():  # no end means no event
        started = durations.moments(frame, start, source).notna()
        flagged, observed = (observed.notna() * 1.0).where(started), observed.fillna(times[c].where(started))
    frame[y] = (observed.clip(upper=times[c]) if start or is_length else observed).array
    flagged = None if flagged is None else flagged.mask(times[y] > times[c], 0)
    return Outcome(frame, Columns(y, c, treatment), start, flagged)


def refuse_blank_censored(table: pd.DataFrame, columns: Columns, source: str) -> None:
    """Dropping those rows would keep only the people who had the event."""
    y = table[columns.outcome]
    censored = table[columns.event] == 0 if columns.event else y >= table[columns.censoring]
    looks_censored = censored.any() if columns.event else y.isna().mean() > _MOST_BLANK
    if looks_censored and not (censored & y.notna()).any():
        raise InputError(
            f"{source}, column '{columns.outcome}': {y.isna().sum():,} rows are blank and none of the rest is "
            "censored. If a blank means no event, fill in the end of follow-up; if not, remove those rows."
        )
