"""The estimation sample: validated, and sorted for the solvers."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from javert.errors import first_few, raise_all
from javert.mte.spec import Array

Integers = NDArray[np.int64]


@dataclass(frozen=True)
class Columns:
    outcome: str = "y"
    censoring: str = "c"
    treatment: str = "d"
    instrument: str = "z"
    group: str | None = None
    cluster: str | None = None
    controls: Sequence[str] = ()
    judge: str | None = None
    net: str | None = None  # the judge's leniency net of the group's


@dataclass(frozen=True)
class Sample:
    """Rows are sorted by group, then by falling C, so a group's rows at risk come first."""

    y: Array
    c: Array
    d: Array
    z: Array
    controls: Array  # one row per control
    group: Integers
    starts: Integers  # group g has rows starts[g]:starts[g + 1]
    cluster: Integers
    group_names: list[object]
    net: Array | None
    judge: Integers | None  # -1 where it is missing
    order: Integers  # each row's position in the table that it came from

    @property
    def groups(self) -> int:
        return len(self.starts) - 1

    @property
    def clusters(self) -> int:
        return int(self.cluster.max()) + 1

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
        means = self.group_sums(values * weights) / self.group_sums(weights)
        return values - np.repeat(means, np.diff(self.starts), axis=-1)


def validate(table: pd.DataFrame, columns: Columns, source: str) -> None:
    """Refuse a table from which no effect can be estimated, listing every reason."""
    if table.empty:
        raise_all([f"{source} has no complete rows. Supply rows with every column filled in."])
    y, c, d, z = columns.outcome, columns.censoring, columns.treatment, columns.instrument
    problems = []
    row_checks = [(n, ~np.isfinite(table[n]), "infinite values. Remove them") for n in (y, c, z, *columns.controls)]
    row_checks += [
        (y, table[y] < 0, "negative durations. Measure time from the start of follow-up"),
        (y, table[y] > table[c], f"above the follow-up '{c}' (Y > C). Set it to min(time to event, {c})"),
        (d, ~table[d].isin([0, 1]), "neither 0 nor 1. Code the treatment as 0 or 1"),
    ]
    for name, bad, message in row_checks:
        if bad.any():
            problems.append(f"{source}, column '{name}', rows {first_few(table.index[bad])}: {message}.")
    if table[d].nunique() == 1:
        problems.append(f"{source}, column '{d}': one arm only. Both treated and untreated rows are needed.")
    within = table.groupby(columns.group)[z].nunique().max() if columns.group else table[z].nunique()
    if within < 2:
        where = f" within every '{columns.group}'" if columns.group else ""
        problems.append(f"{source}, column '{z}': the instrument is constant{where}. It must vary.")
    if not (table[y] < table[c]).any():
        problems.append(f"{source}, column '{y}': no event is observed. Some rows need '{y}' below '{c}'.")
    raise_all(problems)


def build_sample(table: pd.DataFrame, columns: Columns, source: str = "the table") -> Sample:
    validate(table, columns, source)
    if columns.group:
        group, names = pd.factorize(table[columns.group], sort=True)
    else:
        group, names = np.zeros(len(table), dtype=np.int64), ["all"]
    roles = (columns.outcome, columns.censoring, columns.treatment, columns.instrument, *columns.controls)
    values = np.array([table[name].to_numpy(dtype=float) for name in roles])
    # Ties are broken on every column, so the order of the input changes nothing.
    net = table[columns.net].to_numpy(dtype=float) if columns.net else np.zeros(len(table))
    order = np.lexsort((net, *values, -values[1], group))
    if by := columns.cluster or columns.group:
        cluster = pd.factorize(table[by], sort=True)[0][order]
    else:
        cluster = np.arange(len(table))
    values = np.ascontiguousarray(values[:, order])
    y, c, d, z = values[:4]
    starts = np.concatenate([[0], np.cumsum(np.bincount(group))])
    group = group[order].astype(np.int64)
    judge = pd.factorize(table[columns.judge])[0][order] if columns.judge else None
    return Sample(
        y, c, d, z, values[4:], group, starts, cluster, list(names), net[order] if columns.net else None, judge, order
    )
