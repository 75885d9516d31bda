"""The statistics, other than the curves, behind the paper's findings. They are cheap enough for every placebo draw."""

import numpy as np

from javert.estimator.analysis import Analysis
from javert.estimator.arrays import Array, standardise
from javert.estimator.model import bounds
from javert.estimator.model.cohorts import follow_up_above
from javert.estimator.model.distribution_regression import Fit, Model
from javert.estimator.model.survival import event_counts

# The paper calls a breakdown point above this robust.
_ROBUST_BREAKDOWN = 0.1


class FindingStatistics:
    """2SLS at each horizon; then the share of time, up to the last horizon, with a breakdown point above 0.1."""

    def __init__(self, analysis: Analysis) -> None:
        model, self._horizons = analysis.model, analysis.horizons
        sample, instrument = model.sample, model.sample.z
        if len(sample.instruments) > 1:
            instrument = analysis.fit.first_stage.strictness
        # 2SLS is linear in the outcome, so one weight for each row serves every draw.
        self._weights = np.full((len(self._horizons), len(sample.y)), np.nan)
        for weights, y in zip(self._weights, self._horizons, strict=True):
            followed = sample.weight * (sample.c >= y)
            weighted = followed * sample.residual(instrument, standardise(sample.controls), followed)
            if abs(weighted @ sample.d) > 1e-9:
                weights[:] = weighted / (weighted @ sample.d)
        self._ends = follow_up_above(model)[:, [0, -1]]
        self._days = np.diff(model.grid.clip(max=self._horizons[-1]), prepend=0)

    def __call__(self, model: Model, fit: Fit) -> Array:
        sample = model.sample
        two_stage = (self._weights * (sample.y <= self._horizons[:, None])) @ event_counts(sample)
        if sample.flag is not None or not self._days.any():
            return np.append(two_stage, np.nan)
        # Every eighth v and the last are enough to compare with 0.1, since the largest effect is at or near one.
        coarse = model.changed(v=np.unique([*model.v[::8], model.v[-1]]))
        breakdown = bounds.breakdown_points(*bounds.extremes(coarse, fit, self._ends))
        return np.append(two_stage, np.average(breakdown > _ROBUST_BREAKDOWN, weights=self._days))
