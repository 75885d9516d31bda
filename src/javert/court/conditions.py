"""Applying a profile's conditions on coded fields."""

from collections.abc import Iterable

import pandas as pd

from javert.io.values import matches
from javert.profile import Condition


def meets(rows: pd.DataFrame, conditions: Iterable[Condition]) -> pd.Series:
    """Whether each row meets any of the conditions."""
    met = pd.Series(False, index=rows.index)
    for condition in conditions:
        holds = pd.Series(True, index=rows.index)
        for field, pattern in condition.when.items():
            holds &= matches(rows[field], pattern)
        for field, pattern in condition.unless.items():
            holds &= ~matches(rows[field], pattern)
        met |= holds
    return met
