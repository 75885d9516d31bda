"""Applying a profile's conditions to coded fields."""

import datetime
import operator
from collections.abc import Iterable

import pandas as pd

from javert.io.amounts import amounts, holds_number
from javert.io.values import as_text, matches
from javert.profile.conditions import Comparison, Condition, Test

_OPERATORS = {"at_least": operator.ge, "at_most": operator.le, "above": operator.gt, "below": operator.lt}


def passes(values: pd.Series, test: Test) -> pd.Series:
    """A value that is blank, or is no number or date, fails every comparison."""
    values = values if values.dtype == "str" else as_text(values)
    if isinstance(test, str):
        return matches(values, test)
    if not isinstance(test, Comparison):
        return holds_number(values, test)
    compared = as_dates(values) if test.is_of_dates else amounts(values)
    passed = pd.Series(True, index=values.index)
    for name, bound in test.bounds.items():
        passed &= _OPERATORS[name](compared, pd.Timestamp(bound) if isinstance(bound, datetime.date) else bound)
    return passed


def as_dates(values: pd.Series) -> pd.Series:
    """A date field that a profile adds is stored as yyyy-mm-dd."""
    return pd.to_datetime(values, format="%Y-%m-%d", errors="coerce").astype("datetime64[ms]")


def meets(rows: pd.DataFrame, conditions: Iterable[Condition]) -> pd.Series:
    """Whether each row meets any of the conditions."""
    met = pd.Series(False, index=rows.index)
    for condition in conditions:
        holds = pd.Series(True, index=rows.index)
        for part, wanted in ((condition.when, True), (condition.unless, False)):
            for field, tests in part.items():
                holds &= pd.concat([passes(rows[field], test) for test in tests], axis=1).any(axis=1) == wanted
        met |= holds
    return met
