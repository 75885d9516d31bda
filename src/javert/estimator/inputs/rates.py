"""The judges' treatment rates in a user's table. A row dropped from the estimation can still count in these rates."""

import warnings
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from javert.errors import DoubtfulInputWarning
from javert.estimator.arrays import crossed
from javert.estimator.inputs.columns import Columns, cells, indicators
from javert.estimator.leniency.labels import Labels, read_judge_labels
from javert.estimator.leniency.net import NetLeniency
from javert.estimator.leniency.plain import leave_out_rate

# A cluster holds whole judges if it has more than this share of its judges' cases, on average.
_MOST_OF_CASELOAD = 2 / 3


def shows_a_decision(table: pd.DataFrame, columns: Columns, judge: str) -> np.ndarray:
    """The rows with a judge, a treatment of 0 or 1, and a weight that can be used."""
    known = (table[columns.treatment].isin([0, 1]) & table[judge].notna()).to_numpy()
    return known & table[columns.weights].between(0, np.inf, "neither").to_numpy() if columns.weights else known


def case_codes(labels: pd.Series) -> np.ndarray:
    """A row with no label is a case of its own."""
    codes = pd.factorize(labels, sort=True)[0]
    return np.where(codes < 0, len(codes) + np.arange(len(codes)), codes)


def plain_rates(table: pd.DataFrame, columns: Columns, judge: str) -> np.ndarray:
    """NaN if the judge has no other case. A row with no usable decision gets 0, so it is not dropped as a lone case."""
    known, rates = shows_a_decision(table, columns, judge), np.zeros(len(table))
    rows = table[known]
    case = case_codes(rows[columns.case]) if columns.case else None
    rates[known] = leave_out_rate(rows[columns.treatment], rows[judge], case, rows.get(columns.weights))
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
    case = case_codes(rows[columns.case]) if columns.case else None
    weights = rows[columns.weights].to_numpy() if columns.weights else None
    groups = pd.factorize(rows[columns.group], sort=True)[0] if columns.group else np.zeros(len(rows), dtype=int)
    if (labels := read_judge_labels(d, judges, groups, weights)).numbering:
        judges = crossed(groups, judges)
    controls = [x for own in indicators(rows, columns, source).values() for x in own.values()]
    leniency = NetLeniency(judges, cells(rows, columns).to_numpy(), np.reshape(controls, (-1, len(d))), weights, case)
    net[known] = leniency(d)
    return net, labels


def without_clusters(table: pd.DataFrame, columns: Columns, decision: str, source: str) -> tuple[pd.DataFrame, Columns]:
    """The table and its roles, with each row's whole cluster left out of its net leniency, beside its case.

    Both stay as they are if the clusters hold whole judges, since nothing would then be left to measure a judge by.
    """
    cluster = columns.cluster or columns.group
    if not (cluster and columns.judge and columns.net):
        return table, columns
    together = case_codes(table[cluster])
    if columns.case:
        together = _linked(together, case_codes(table[columns.case]))
    judge = case_codes(table[columns.judge])
    bench = crossed(together, judge)
    share_of_caseload = np.mean(np.bincount(bench)[bench] / np.bincount(judge)[judge])
    is_as_before = len(np.unique(together)) == (table[columns.case].nunique() if columns.case else len(table))
    if share_of_caseload > _MOST_OF_CASELOAD or is_as_before:
        return table, columns
    name = f"{cluster} (the cluster)"
    changed, roles = table.assign(**{name: together}), replace(columns, case=name)
    net, labels = net_rates(changed, replace(roles, treatment=decision), columns.judge, source)
    # Judges numbered anew in each group, or linked only through one cluster, are held whole after all.
    if np.count_nonzero(net) <= np.count_nonzero(table[columns.net]) / 2:
        return table, columns
    return changed.assign(**{columns.net: net}), replace(roles, labels=labels)


def _linked(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """A code for each set of rows that are linked through either code."""
    links = sparse.coo_array(
        (np.ones(len(first)), (first, first.max() + 1 + second)), (first.max() + second.max() + 2,) * 2
    )
    return np.asarray(connected_components(links, directed=False)[1][first])


def warn_of_numbering(judge: str, group: str | None, source: str) -> None:
    warnings.warn(
        f"{source}: '{judge}' seems to number the judges within each '{group}', so 'robust' keeps them apart. The "
        f"other specifications count a value as one judge, whichever '{group}' it is in. To keep the judges apart in "
        f"all specifications, name the judge as {group}:{judge}. If they are the same people, give '{group}' as a "
        "fixed effect and not as the group.",
        DoubtfulInputWarning,
        stacklevel=4,
    )
