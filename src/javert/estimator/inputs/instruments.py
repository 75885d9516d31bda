"""An instrument whose values are names, such as an office or an arm of a trial."""

from collections.abc import Sequence

import pandas as pd

from javert.errors import InputError
from javert.estimator.arrays import Array
from javert.estimator.inputs.columns import levels
from javert.estimator.inputs.table import category_levels, holds_categories, identifiers

# Each level's rate includes the row's own treatment, so many levels bias the estimate towards least squares.
MOST_LEVELS = 20


def level_indicators(frame: pd.DataFrame, name: str, treatment: str, source: str) -> dict[str, Array]:
    """An indicator for each level but one; none if the instrument is a number."""
    if not holds_categories(frame, name, source):
        return {}
    labels = category_levels(frame[name])
    distinct = labels.dropna().drop_duplicates()
    numbers = pd.to_numeric(distinct, errors="coerce")
    # Two numbers are an indicator already, and fractions are rates, however they are stored.
    if len(distinct) < 2 or (numbers.notna().all() and (len(distinct) == 2 or (numbers % 1 != 0).any())):
        return {}
    where, remedy = f"{source}, column '{name}'", "If it names judges, give it as `judge`; if it is a rate, as numbers."
    if len(distinct) > MOST_LEVELS:
        raise InputError(f"{where}: an instrument may have {MOST_LEVELS} categories, not {len(distinct):,}. {remedy}")
    # A leave-one-out rate written as text would give each row's treatment away.
    arms = identifiers(frame[treatment]).groupby(labels.to_numpy()).transform("nunique")
    if len(distinct) > 2 and labels.str.contains(r"\d[.,]\d|%").any() and (arms == 1).mean() > 0.5:
        raise InputError(f"{where}: most categories hold one arm only, as a leave-one-out rate's would. {remedy}")
    return levels(name, labels, source)


def with_indicators(
    frame: pd.DataFrame, names: Sequence[str], treatment: str, source: str
) -> tuple[pd.DataFrame, dict[str, str]]:
    """The table with any indicators added, and for each instrument the column that it came from."""
    origins: dict[str, str] = {}
    for name in names:
        indicators = level_indicators(frame, name, treatment, source)
        frame = frame.assign(**indicators)
        origins |= dict.fromkeys(indicators or [name], name)
    return frame, origins
