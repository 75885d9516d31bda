"""The judges of a sample: who counts as one judge, and their leniency under other decisions or another grouping."""

from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd

from javert.estimator.arrays import Array, Integers
from javert.estimator.inputs.sample import Sample
from javert.estimator.leniency.labels import Labels, read_judge_labels
from javert.estimator.leniency.net import NetLeniency, crossed
from javert.estimator.leniency.plain import leave_out_rate


class Judges:
    """If each group numbers its judges 1, 2, 3, then `self.sample` gives each group's judge 1 a code of its own."""

    def __init__(self, sample: Sample, labels: Labels | None) -> None:
        self._as_labelled = np.full(len(sample.y), -1) if sample.judge is None else sample.judge
        self._known = known = self._as_labelled >= 0
        group = sample.parent[sample.group]
        self.labels = labels or read_judge_labels(
            sample.d[known], self._as_labelled[known], group[known], sample.weight[known]
        )
        self._judge = (
            np.where(known, crossed(group, self._as_labelled), -1) if self.labels.numbering else self._as_labelled
        )
        self.sample = sample if sample.judge is None else replace(sample, judge=self._judge)

    def _leniency(self, judge: Integers) -> NetLeniency:
        sample, rows = self.sample, self._known
        case = None if sample.case is None else sample.case[rows]
        return NetLeniency(judge[rows], sample.group[rows], sample.controls[:, rows], sample.weight[rows], case)

    def _of(self, leniency: NetLeniency, d: Array) -> Array:
        net = np.zeros(len(d))
        net[self._known] = leniency(d[self._known])
        return net

    @cached_property
    def _own(self) -> NetLeniency:
        return self._leniency(self._judge)

    def net_leniency(self, d: Array) -> Array:
        return self._of(self._own, d)

    def plain_rate(self, d: Array) -> Array:
        case = None if self.sample.case is None else pd.Series(self.sample.case)
        rate = leave_out_rate(pd.Series(d), pd.Series(self._as_labelled), case, pd.Series(self.sample.weight))
        return rate.fillna(d.mean()).to_numpy()

    @cached_property
    def is_split_by_cells(self) -> bool:
        """Whether some judge sits in several cells."""
        return bool(pd.Series(self.sample.group[self._known]).groupby(self._judge[self._known]).nunique().max() > 1)

    def other_leniency(self) -> Array | None:
        """For a check: the leniency of each judge in each cell; or, if that is the one in use, of each label."""
        if self.is_split_by_cells:
            return self._of(self._leniency(crossed(self.sample.group, self._judge)), self.sample.d)
        return self._of(self._leniency(self._as_labelled), self.sample.d) if self.labels.numbering else None
