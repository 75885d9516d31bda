"""An instrument whose values are names, such as an office or an arm of a trial."""

from collections.abc import Sequence

import pandas as pd

from javert.errors import InputError
from javert.estimator.arrays import Array
from javert.estimator.inputs.columns import is_category, levels

# Each level's rate includes the row's own treatment, so many levels bias the estimate towards least squares.
MOST_LEVELS = 20


def with_indicators(
    table: pd.DataFrame, names: Sequence[str], treatment: str, source: str
) -> tuple[pd.DataFrame, dict[str, str]]:
    """The table with an indicator for each level but one; and for each instrument, the column that it came from."""
    origins: dict[str, str] = {}
    for name in names:
        indicators = _indicators(table[name], name, table[treatment], source) if is_category(table[name]) else {}
        table = table.assign(**indicators)
        origins |= dict.fromkeys(indicators or [name], name)
    return table, origins


def _indicators(labels: pd.Series, name: str, treatment: pd.Series, source: str) -> dict[str, Array]:
    where, remedy = f"{source}, column '{name}'", "If it names judges, give it as `judge`; if it is a rate, as numbers."
    if (count := labels.nunique()) > MOST_LEVELS:
        raise InputError(f"{where}: an instrument may have {MOST_LEVELS} categories, not {count:,}. {remedy}")
    # A leave-one-out rate written as text would give each row's treatment away.
    arms = treatment.groupby(labels.to_numpy()).transform("nunique")
    if count > 2 and labels.str.contains(r"\d[.,]\d|%").any() and (arms == 1).mean() > 0.5:
        raise InputError(f"{where}: most categories hold one arm only, as a leave-one-out rate's would. {remedy}")
    return levels(name, labels, source)
