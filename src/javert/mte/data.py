"""The estimation sample: sorted for the solvers, with categories as indicators."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from javert.mte.columns import Columns, cells, indicators, validate
from javert.mte.spec import Array

__all__ = ["Columns", "Integers", "Sample", "build_sample"]

Integers = NDArray[np.int64]


@dataclass(frozen=True)
class Sample:
    """Rows are sorted by group, then by falling C, so a group's rows at risk come first.

    A group here is a cell of the finest fixed effect: a district, or a district in one year.
    """

    y: Array
    c: Array  # with a flag in its place, the longest Y
    d: Array
    instruments: Array  # one row for each
    controls: Array  # one row for each; a category has one for every level but its commonest
    control_names: list[str]
    weight: Array  # with mean 1
    flag: NDArray[np.bool_] | None  # the event flag, where C is unknown
    group: Integers
    starts: Integers  # group g has rows starts[g]:starts[g + 1]
    parent: Integers  # for each group, the one of `group_names` that holds it
    group_names: list[object]
    cluster: Integers
    net: Array | None
    judge: Integers | None  # -1 where it is missing
    order: Integers  # each row's position in the table that it came from

    @property
    def z(self) -> Array:
        return self.instruments[0]

    @property
    def event(self) -> NDArray[np.bool_]:
        return self.y < self.c if self.flag is None else self.flag

    @property
    def groups(self) -> int:
        return len(self.starts) - 1

    @property
    def clusters(self) -> int:
        return int(self.cluster.max()) + 1

    @property
    def is_weighted(self) -> bool:
        return bool(np.ptp(self.weight) > 0)

    def quantile(self, values: Array, shares: Sequence[float] | Array | float) -> Array:
        if self.is_weighted:
            return np.asarray(np.quantile(values, shares, weights=self.weight, method="inverted_cdf"))
        return np.asarray(np.quantile(values, shares))

    def group_slices(self) -> list[slice]:
        return [slice(start, stop) for start, stop in pairwise(self.starts)]

    def compared_until(self) -> Array:
        """For each row, the last follow-up at which its group still has two judges; infinite if it never has two."""
        ends = np.full(self.groups, np.inf)
        if self.judge is not None:
            for group, rows in enumerate(self.group_slices()):
                known = self.judge[rows] >= 0
                judges, c = self.judge[rows][known], self.c[rows][known]
                if len(of_others := c[judges != judges[:1]]):
                    ends[group] = of_others[0]
        return ends[self.group]

    def last_comparison(self) -> float:
        """The follow-up beyond which no group has two judges left; infinite if the judges are unknown."""
        ends = self.compared_until()
        return float(ends[np.isfinite(ends)].max()) if np.isfinite(ends).any() else np.inf

    def group_sums(self, values: Array) -> Array:
        return np.add.reduceat(values, self.starts[:-1], axis=-1)

    def demean(self, values: Array, weights: Array) -> Array:
        sizes = self.group_sums(weights)
        means = self.group_sums(values * weights) / np.where(sizes > 0, sizes, 1)
        return values - np.repeat(means, np.diff(self.starts), axis=-1)

    def residual(self, values: Array, regressors: Array, weights: Array) -> Array:
        """What the groups and the regressors, which should be of like size, leave unexplained."""
        within, x = self.demean(values, weights), self.demean(regressors, weights)
        return within - np.linalg.lstsq((x * weights) @ x.T, (x * weights) @ within.T, rcond=1e-11)[0].T @ x


def build_sample(table: pd.DataFrame, columns: Columns, source: str = "the table") -> Sample:
    validate(table, columns, source)

    def numbers(name: str | None, default: float = 0.0) -> Array:
        return table[name].to_numpy(dtype=float) if name else np.full(len(table), default)

    if columns.group:
        parent, names = pd.factorize(table[columns.group], sort=True)
    else:
        parent, names = np.zeros(len(table), dtype=np.int64), ["all"]
    group = cells(table, columns).to_numpy(dtype=np.int64)
    y, d, net = numbers(columns.outcome), numbers(columns.treatment), numbers(columns.net)
    c = np.full(len(y), y.max()) if columns.event else numbers(columns.censoring)
    flag, weight = numbers(columns.event) == 1, numbers(columns.weights, 1.0)
    instruments = np.array([numbers(name) for name in columns.instruments])
    controls = indicators(table, columns, source)
    values = np.array(list(controls.values())).reshape(len(controls), len(y))
    # Ties are broken on every column, so the order of the input changes nothing.
    order = np.lexsort((weight, flag, net, y, c, d, *instruments, *values, -c, group))
    starts = np.concatenate([[0], np.cumsum(np.bincount(group))])
    by = columns.cluster or columns.group
    return Sample(
        y=y[order],
        c=c[order],
        d=d[order],
        instruments=np.ascontiguousarray(instruments[:, order]),
        controls=np.ascontiguousarray(values[:, order]),
        control_names=list(controls),
        weight=weight[order] / weight[order].mean(),
        flag=flag[order] if columns.event else None,
        group=group[order],
        starts=starts,
        parent=parent[order][starts[:-1]],
        group_names=list(names),
        cluster=pd.factorize(table[by], sort=True)[0][order] if by else np.arange(len(y)),
        net=net[order] if columns.net else None,
        judge=pd.factorize(table[columns.judge])[0][order] if columns.judge else None,
        order=order,
    )
