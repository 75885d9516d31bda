"""The judges' treatment rates in a user's table. A row dropped from the estimation can still count in these rates."""

import warnings

import numpy as np
import pandas as pd

from javert.errors import DoubtfulInputWarning
from javert.estimator.inputs.columns import Columns, cells, indicators
from javert.estimator.leniency.labels import Labels, read_judge_labels
from javert.estimator.leniency.net import NetLeniency, crossed
from javert.estimator.leniency.plain import leave_out_rate


def shows_a_decision(table: pd.DataFrame, columns: Columns, judge: str) -> np.ndarray:
    """The rows with a judge, a treatment of 0 or 1, and a weight that can be used."""
    known = (table[columns.treatment].isin([0, 1]) & table[judge].notna()).to_numpy()
    return known & table[columns.weights].between(0, np.inf, "neither").to_numpy() if columns.weights else known


def plain_rates(table: pd.DataFrame, columns: Columns, judge: str) -> np.ndarray:
    """NaN if the judge has no other case. A row with no usable decision gets 0, so it is not dropped as a lone case."""
    known, rates = shows_a_decision(table, columns, judge), np.zeros(len(table))
    rows = table[known]
    rates[known] = leave_out_rate(rows[columns.treatment], rows[judge], None, rows.get(columns.weights))
    return rates


def net_rates(table: pd.DataFrame, columns: Columns, judge: str, source: str) -> tuple[np.ndarray, Labels]:
    """The net leniency, from every row with a decision, a cell and its controls; and how the labels were read."""
    needed = table[list(dict.fromkeys([*columns.controls, *columns.cell_labels]))]
    known = shows_a_decision(table, columns, judge) & ~(needed.isna() | needed.isin([np.inf, -np.inf])).any(axis=1)
    rows, net = table[known.to_numpy()], np.zeros(len(table))
    if rows.empty:
        return net, Labels()
    d = rows[columns.treatment].to_numpy(float)
    judges = pd.factorize(rows[judge], sort=True)[0]
    case, weights = (rows[name].to_numpy() if name else None for name in (columns.case, columns.weights))
    groups = pd.factorize(rows[columns.group], sort=True)[0] if columns.group else np.zeros(len(rows), dtype=int)
    if (labels := read_judge_labels(d, judges, groups, weights)).numbering:
        judges = crossed(groups, judges)
    controls = [x for own in indicators(rows, columns, source).values() for x in own.values()]
    leniency = NetLeniency(judges, cells(rows, columns).to_numpy(), np.reshape(controls, (-1, len(d))), weights, case)
    net[known] = leniency(d)
    return net, labels


def warn_of_numbering(judge: str, group: str | None, source: str) -> None:
    warnings.warn(
        f"{source}: '{judge}' seems to number the judges within each '{group}', so 'robust' keeps them apart. The "
        f"other specifications count a value as one judge, whichever '{group}' it is in. To keep the judges apart in "
        f"all specifications, name the judge as {group}:{judge}. If they are the same people, give '{group}' as a "
        "fixed effect and not as the group.",
        DoubtfulInputWarning,
        stacklevel=4,
    )
