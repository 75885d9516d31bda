"""Warnings that a table may not mean what its user thinks. Each is a sentence with the evidence and the remedy.

`had_event` covers every row, even dropped ones. It is 1 for an event, 0 for none, and NaN if no column says which.
"""

import re

import numpy as np
import pandas as pd

from javert.errors import first_few
from javert.estimator.inputs.columns import Columns, is_category
from javert.io.column_types import Labelled
from javert.text import slug

# A difference of this many standard errors is no accident.
_SURE = 3.5
# Dropped rows matter if they move the share with an event by 2 points, or if those of unknown outcome exceed 5%.
_MOST_SHIFT, _MOST_UNKNOWN = 0.02, 0.05
# A follow-up ends "soon" after an event if it is among the first 10% to end, of those still running at that time.
# Warn only if the share of such events exceeds what chance gives by over 10 points.
_EARLY, _MOST_EXCESS = 0.1, 0.1
_CODES_FOR_MISSING = [sign * (10**digits - last) for sign in (1, -1) for digits in range(1, 8) for last in (1, 2)]
_WITH_UNIT = r"[+-]?\d[\d.,]*\s*(?:%|[^\W\d_]+\.?)|(?:R?\$|US\$|€|£)\s*\d[\d.,]*"
_MANY_LEVELS = 10
# A duration may be a code if over 5% of the rows have it, and over 3 times as many as have any other duration.
_LEAST_CODED, _PILE = 0.05, 3
# An event on the last day passes for censored, so allow up to 5 censored rows for each 100 that have the code.
_MOST_CENSORED = 0.05


def all_doubts(
    given: pd.DataFrame, table: pd.DataFrame, reasons: pd.Series, columns: Columns, flagged: pd.Series | None
) -> dict[str, str]:
    """The warnings, by code. `flagged` gives `had_event` if a flag or a blank end date says more than Y < C does."""
    used, y = (reasons == "").to_numpy(), table[columns.outcome]
    if flagged is None and columns.event:
        flagged = table[columns.event]
    if flagged is None:
        limit = table[columns.censoring] if columns.censoring else y.median()
        flagged = ((y < limit) * 1.0).where((y - limit).notna())
    had_event = flagged.to_numpy(dtype=float)
    found = {"dropped_rows_differ": dropped_rows_differ(reasons, had_event, columns.ending is not None)}
    if columns.event:
        found["flag_may_be_reversed"] = flag_may_be_reversed(y[used], flagged[used], columns.event)
    elif columns.censoring:
        times = y.to_numpy()[used]
        ends = table[columns.censoring].to_numpy()[used]
        found["follow_up_ends_at_event"] = follow_up_ends_at_event(times, ends, had_event[used], columns.censoring)
    found["doubtful_numbers"] = doubtful_numbers(given[used], table[used], columns)
    return {code: sentence for code, sentence in found.items() if sentence}


def dropped_rows_differ(reasons: pd.Series, had_event: np.ndarray, is_duration: bool) -> str | None:
    """For an outcome that is never censored, an event is an outcome below the median."""
    why = reasons.to_numpy(dtype=str)
    kept = why == ""
    blank = np.char.startswith(why, "missing ")
    unknown = np.isnan(had_event)
    if not (kept & ~unknown).any():
        return None
    share, told = had_event[kept & ~unknown].mean(), blank & ~unknown

    def causes(rows: np.ndarray) -> str:
        return first_few(reasons[rows].value_counts().index, 3)

    if told.any():
        everyone = had_event[(kept | blank) & ~unknown].mean()
        gap = had_event[told].mean() - share
        error = np.sqrt(everyone * (1 - everyone) * (1 / told.sum() + 1 / kept.sum()))
        if abs(everyone - share) > _MOST_SHIFT and abs(gap) > _SURE * error:
            kinds = ("are events", "are censored") if is_duration else ("have low outcomes", "have high outcomes")
            dropped, rest = (one if gap > 0 else 1 - one for one in (share + gap, share))
            return (
                f"Of the {told.sum():,} rows dropped ({causes(told)}), {dropped:.0%} {kinds[int(gap < 0)]}, against "
                f"{rest:.0%} of those kept, so the estimates can be far off; fill in the blanks, or do without "
                "that column."
            )
    if (lost := blank & unknown).sum() > _MOST_UNKNOWN * (kept | blank).sum():
        meaning = (
            "no event, so that these are the censored rows"
            if is_duration
            else "zero, or any other outcome in particular"
        )
        return (
            f"{lost.sum():,} rows were dropped with their outcome unknown ({causes(lost)}). If a blank means "
            f"{meaning}, the estimates can be far off; fill in the blanks, or remove those rows if they are missing at "
            "random."
        )
    return None


def follow_up_ends_at_event(y: np.ndarray, c: np.ndarray, had_event: np.ndarray, name: str) -> str | None:
    """If censoring is random, an event says nothing of how much longer the row is followed."""
    times, ends, ordered = y[had_event == 1], c[had_event == 1], np.sort(c)
    if len(times) == 0:
        return None
    # Without a flag, an event on the last day cannot be seen, so those who leave that day are not among the followed.
    first = np.searchsorted(ordered, times, "left" if (times == ends).any() else "right").clip(max=len(c) - 1)
    soon = ordered[first + (_EARLY * (len(c) - first)).astype(int)]
    chance = (np.searchsorted(ordered, soon, "right") - first) / (len(c) - first)
    excess = (ends <= soon).sum() - chance.sum()
    if excess <= max(_MOST_EXCESS * len(times), _SURE * np.sqrt(chance @ (1 - chance))):
        return None
    return (
        f"The follow-up '{name}' ends at or soon after the event for {np.mean(ends <= soon):.0%} of the events, where "
        f"chance gives {chance.mean():.0%}, so it looks like a date of last contact, and the estimates can be far off; "
        "give `event` without `censoring`, or give how long each row would have been followed whatever happened."
    )


def flag_may_be_reversed(y: pd.Series, flag: pd.Series, name: str) -> str | None:
    """Censored rows mostly have the longer times, and only they pile up at the longest."""
    if (events := int((flag == 1).sum())) in (0, len(flag)):
        return None
    is_longer = (y.rank()[(flag == 1).to_numpy()].mean() - (events + 1) / 2) / (len(flag) - events)
    longest = flag[(y == y.max()).to_numpy()]
    piled_up = len(longest) > max(0.05 * len(flag), 10) and (longest == 1).all()
    says_censored = re.search(r"censored|censurad|survived|alive", slug(name)) and not re.search(
        r"^(un|no)", slug(name)
    )
    if not (says_censored or piled_up or (is_longer > (0.5 if "cens" in slug(name) else 0.75) and len(flag) > 50)):
        return None
    return (
        f"'{name}' is read as 1 for an event and 0 for censoring, but may be the reverse: a row with 1 lasts longer "
        f"than a row with 0 in {is_longer:.0%} of pairs; if 1 means censored, give a column of 1 - {name} as `event`."
    )


def doubtful_numbers(given: pd.DataFrame, table: pd.DataFrame, columns: Columns) -> str | None:
    """`table` holds the parsed values of the rows in use, and `given` those rows as they came."""
    outcome = [columns.outcome] if columns.censoring is None or columns.event else []
    faults = []
    if fault := _code_for_no_event(table, columns):
        faults.append(fault)
    for name in filter(None, [*outcome, *columns.instruments, *columns.controls, columns.weights]):
        if is_category(table[name]):
            levels = table[name].drop_duplicates()
            if len(levels) > _MANY_LEVELS and levels.str.fullmatch(_WITH_UNIT).mean() > 0.9:
                faults.append(
                    f"'{name}' has numbers with a unit, and enters as {len(levels)} categories; remove the unit"
                )
        elif code := _code_for_missing(given.get(name, table[name]), table[name]):
            faults.append(f"in '{name}', {code} is used as a number; if it means that the value is missing, blank it")
    return f"Some values may be misread: {'. And '.join(faults)}." if faults else None


def _code_for_no_event(table: pd.DataFrame, columns: Columns) -> str | None:
    """Durations that pile up at 0, or at a code such as 999, in a table that lacks the censored rows."""
    y = table[columns.outcome]
    counts = y.value_counts()
    if columns.ending is None or len(counts) <= _MANY_LEVELS:  # in a few whole periods, many real zeros are usual
        return None
    code, coded, next_most = counts.index[0], counts.iloc[0], counts.iloc[1]
    if coded <= max(_LEAST_CODED * len(y), _PILE * next_most):
        return None
    if columns.event:  # a row that is censored at 999 may really have been followed that long
        codes = [0]
        is_censored = (table[columns.event] == 0) & (y != 0)
    else:
        codes = [0, *_CODES_FOR_MISSING]
        is_censored = y >= table[columns.censoring]
    censored = is_censored.sum()
    if code not in codes or censored > _MOST_CENSORED * coded:
        return None
    others = f"only {censored:,} of the others are" if censored else "no other row is"
    return (
        f"'{columns.outcome}' is {code:z.0f} in {coded / len(y):.0%} of the rows, and {others} censored; "
        f"if {code:z.0f} means no event, the estimates can be far off, so replace it by how long the row was followed"
    )


def _code_for_missing(given: pd.Series, numbers: pd.Series) -> str | None:
    """A likely code for "missing": a value far from the rest that has a value label, or looks like 99 or -998."""
    labels = {one.code: one.label for one in set(given) if isinstance(one, Labelled)} if given.dtype == object else {}
    is_suspect = numbers.isin([*labels, *_CODES_FOR_MISSING])
    if (rest := numbers[~is_suspect]).nunique() < 2:
        return None
    low, high = rest.min(), rest.max()
    for code, count in numbers[is_suspect].value_counts().items():
        gap = max(low - code, code - high)
        if code in labels and (gap > 1 or code < 0 <= low):
            return f"{code:g} ({labels[code]!r}, {count:,} rows)"
        if count > 1 and (gap > (high - low) / 2 + 2 or code < -1 < low) and abs(code) > 8:
            return f"{code:.0f} ({count:,} rows)"
    return None
