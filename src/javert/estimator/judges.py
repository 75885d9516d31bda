"""The judges of a sample: who counts as one judge, and their leniency under other decisions or other controls."""

from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd

from javert.estimator.arrays import Array, crossed
from javert.estimator.inputs.sample import Sample
from javert.estimator.leniency.labels import Labels, read_judge_labels
from javert.estimator.leniency.leave_out import Projection
from javert.estimator.leniency.net import NetLeniency
from javert.estimator.leniency.plain import leave_out_rate
from javert.estimator.leniency.two_way import TwoWayEffects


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

    def _leniency(self, controls: Array) -> NetLeniency:
        sample, rows = self.sample, self._known
        case = None if sample.case is None else sample.case[rows]
        return NetLeniency(self._judge[rows], sample.group[rows], controls[:, rows], sample.weight[rows], case)

    def _of(self, leniency: NetLeniency, d: Array) -> Array:
        net = np.zeros(len(d))
        net[self._known] = leniency(d[self._known])
        return net

    @cached_property
    def _own(self) -> NetLeniency:
        return self._leniency(self.sample.controls)

    def net_leniency(self, d: Array) -> Array:
        return self._of(self._own, d)

    def plain_rate(self, d: Array) -> Array:
        rate = leave_out_rate(
            pd.Series(d), pd.Series(self._as_labelled), self.sample.case, pd.Series(self.sample.weight)
        )
        return rate.fillna(d.mean()).to_numpy()

    def leniency_given(self, kept: list[bool]) -> Array:
        """The net leniency with only those controls. One that is net of a control cannot be tested against it."""
        return self._of(self._leniency(self.sample.controls[kept]), self.sample.d)

    def joint_f(self) -> float | None:
        """The classical F of the judges' indicators in the first stage, which is the F that many papers print."""
        sample, rows = self.sample, self._known
        if not rows.any():
            return None
        cell, weight, d = sample.group[rows], sample.weight[rows], sample.d[rows]
        with_judges, without = (
            Projection(TwoWayEffects(effects, cell, weight), sample.controls[:, rows], weight)
            for effects in (self._judge[rows], cell)
        )
        left, before = (weight @ fit.residuals(d) ** 2 for fit in (with_judges, without))
        added, free = with_judges.rank - without.rank, len(d) - with_judges.rank
        return float((before - left) / added / (left / free)) if min(added, free) > 0 and left > 1e-9 else None
