"""The columns that a user asks for, and how they become the estimator's table."""

import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from javert.analysis import durations
from javert.analysis.date_forms import with_plain_dates
from javert.analysis.instruments import with_indicators
from javert.analysis.table import clean_table, identifiers, require_columns, require_one_role
from javert.errors import InputError
from javert.io.read import read_table
from javert.io.values import parse_numbers
from javert.mte.columns import Columns

Names = str | Sequence[str]
_LIST, _CROSS = ",", "[:*#^]"
# More blank outcomes than this, where no row is censored, are the censored rows.
_MOST_BLANK = 0.1


def _split(names: Names, available: Collection[str], separator: str = _LIST) -> list[str]:
    """A column's own name wins over reading it as a list."""
    if not isinstance(names, str):
        return list(names) if isinstance(names, Sequence) else [names]
    return [names] if names in available else [part.strip() for part in re.split(separator, names)]


def crossed_effects(fixed_effects: Sequence[Names], available: Collection[str]) -> list[tuple[str, ...]]:
    return [tuple(_split(names, available, _CROSS)) for names in fixed_effects]


@dataclass(frozen=True)
class Prepared:
    table: pd.DataFrame  # every row
    reasons: pd.Series  # why each cannot be used; '' if it can
    columns: Columns
    from_dates: bool


@dataclass(frozen=True)
class Request:
    outcome: Names = "y"
    censoring: Names | None = None  # "c", unless there is an event flag
    event: str | None = None
    treatment: str = "d"
    instrument: Names = "z"
    judge: str | None = None
    group: str | None = None
    cluster: str | None = None
    controls: Sequence[str] = ()
    weights: str | None = None
    fixed_effects: Sequence[Names] = ()
    first_cases: str | None = None

    @property
    def _follow_up(self) -> Names:
        if self.censoring in (None, [], ()):
            return [] if self.event else "c"
        return self.censoring

    def _named(self, available: Collection[str]) -> list[str]:
        """Every column that is needed, given those that there are."""
        lists = [self.outcome, self._follow_up, [] if self.judge else self.instrument]
        names = [name for role in lists for name in _split(role, available)]
        names += [name for effect in crossed_effects(self.fixed_effects, available) for name in effect]
        single = [self.event, self.treatment, self.judge, self.group, self.cluster, self.weights, self.first_cases]
        names = [name for name in names if name in available or not durations.is_date(str(name))]
        return list(dict.fromkeys([*names, *filter(None, single), *self.controls]))

    def candidates(self) -> list[str]:
        """The columns to look for in a file, where "a,b" may name one or two."""
        whole = [self.outcome, self._follow_up, self.instrument, *self.fixed_effects]
        return [*(name for name in whole if isinstance(name, str)), *self._named(())]

    def require_in(self, path: Path, frame: pd.DataFrame) -> None:
        """`frame` has the file's `candidates`. Reading it again gives an error that lists all of its columns."""
        if absent := [name for name in self._named(frame.columns) if name not in frame]:
            with self._flag_hint(frame):
                read_table(path, absent, frame.columns)

    @contextmanager
    def _flag_hint(self, frame: pd.DataFrame) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            if self._follow_up != "c" or "c" in frame:
                raise
            raise InputError(
                f"{error} If there is an event flag in place of a follow-up, name it as `event`."
            ) from None

    def prepare(self, frame: pd.DataFrame, source: str) -> Prepared:
        with self._flag_hint(frame):
            require_columns(frame, self._named(frame.columns), source)
        frame, columns, start = self._with_durations(frame, source)
        named = [] if self.judge else _split(self.instrument, frame.columns)
        require_one_role([*named, *self.controls, self.treatment])  # before indicators take other names
        frame, origins = with_indicators(frame, named, self.treatment, source)
        instruments = [f"leave-one-out rate by {self.judge}"] if self.judge else list(origins)
        if not instruments:
            raise InputError("instrument must name at least one column.")
        columns = replace(
            columns,
            instrument=instruments[0],
            more_instruments=instruments[1:],
            group=self.group,
            cluster=self.cluster,
            controls=self.controls,
            judge=self.judge,
            net=f"net leniency of {self.judge}" if self.judge else None,
            weights=self.weights,
            fixed_effects=crossed_effects(self.fixed_effects, frame.columns),
        )
        table, reasons = clean_table(frame, columns, self.judge, source)
        reasons = reasons.replace({f"missing {name}": f"missing {origin}" for name, origin in origins.items()})
        _refuse_blank_censored(table, columns, source)
        if self.first_cases:
            if start is None and columns.event:
                raise InputError("first_cases needs the cases' order: give `censoring`, or the outcome as two dates.")
            began = -table[columns.censoring] if start is None else durations.moments(frame, start, source)
            person = identifiers(frame[self.first_cases])
            reasons = reasons.mask((reasons == "").to_numpy() & person.isna().to_numpy(), f"missing {self.first_cases}")
            later = (reasons == "").to_numpy() & is_later_case(person, began)
            reasons = reasons.mask(later, f"not the first case of its {self.first_cases}")
        return Prepared(table, reasons, columns, start is not None and durations.holds_dates(frame[start]))

    def _with_durations(self, frame: pd.DataFrame, source: str) -> tuple[pd.DataFrame, Columns, str | None]:
        """The table with any differences added, the columns of the duration, and the column that it starts from."""
        outcome, follow_up = _split(self.outcome, frame.columns), _split(self._follow_up, frame.columns)
        if len(outcome) not in (1, 2) or len(follow_up) > 2:
            raise InputError("outcome and censoring each take one column, or two: a start and an end.")
        used = list(dict.fromkeys([*outcome, *follow_up]))
        # What names no column is a date, the same for every row.
        frame = with_plain_dates(frame.assign(**{name: name for name in used if name not in frame}), used, source)
        if len(outcome) == 1 and durations.holds_dates(frame[outcome[0]]):
            raise InputError(f"{source}, '{outcome[0]}': a date is no duration. Give two columns, as in start,end.")
        start = outcome[0] if len(outcome) == 2 else None
        if len(follow_up) == 1 and durations.holds_dates(frame[follow_up[0]]):
            if start is None:
                raise InputError(f"{source}, '{follow_up[0]}': a date is no follow-up. Give two, as in start,end.")
            follow_up = [start, follow_up[0]]
        elif start and len(follow_up) == 1 and not durations.holds_dates(frame[start]):
            durations.refuse_calendar_time(frame, start, follow_up[0], source)
        y, c = (" - ".join(reversed(names)) if len(names) == 2 else (*names, "")[0] for names in (outcome, follow_up))
        for name, names in ((y, outcome), (c, follow_up)):
            if len(names) == 2:
                frame[name] = durations.elapsed(frame, names[0], names[1], source).array
        if not follow_up:
            return frame, Columns(y, treatment=self.treatment, event=self.event), start
        if self.event or start:
            times = parse_numbers(frame[list(dict.fromkeys([y, c, *filter(None, [self.event])]))], source)
            observed = times[y]
            if self.event:
                observed = durations.censored_by_flag(observed, times[c], times[self.event], (y, c, self.event), source)
            elif start:  # no end means no event
                observed = observed.fillna(times[c].where(durations.moments(frame, start, source).notna()))
            frame[y] = (observed.clip(upper=times[c]) if start else observed).array
        return frame, Columns(y, c, self.treatment), start


def is_later_case(person: pd.Series, began: pd.Series) -> np.ndarray:
    """All but each person's earliest row. Of two that began together, the one higher in the table is first."""
    order, later = np.argsort(began.to_numpy(), kind="stable"), np.empty(len(person), dtype=bool)
    later[order] = person.iloc[order].duplicated().to_numpy()
    return later


def _refuse_blank_censored(table: pd.DataFrame, columns: Columns, source: str) -> None:
    """Dropping those rows would keep only the people who had the event."""
    y = table[columns.outcome]
    censored = table[columns.event] == 0 if columns.event else y >= table[columns.censoring]
    looks_censored = censored.any() if columns.event else y.isna().mean() > _MOST_BLANK
    if looks_censored and not (censored & y.notna()).any():
        raise InputError(
            f"{source}, column '{columns.outcome}': {y.isna().sum():,} rows are blank and none of the rest is "
            "censored. If a blank means no event, fill in the end of follow-up; if not, remove those rows."
        )
