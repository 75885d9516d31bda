"""A placebo on the user's own data: outcomes drawn again, so that no effect can exist."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd

from javert.estimator.analysis import Analysis
from javert.estimator.arrays import Array
from javert.estimator.inputs.sample import Sample
from javert.estimator.model.distribution_regression import Fit, Model
from javert.estimator.model.survival import Curve, censoring_curve, kaplan_meier, time_of


class Placebo:
    """Times are drawn from each group's Kaplan-Meier curve, without regard to C, D or Z."""

    def __init__(self, analysis: Analysis) -> None:
        self._analysis, self._sample = analysis, analysis.model.sample
        self.shape = len(analysis.horizons) + len(analysis.quantiles), len(analysis.model.v)

    @cached_property
    def _survival(self) -> list[Curve]:
        return [kaplan_meier(self._sample, rows) for rows in self._sample.group_slices()]

    def redrawn(self, seed: int, number: int) -> Sample:
        sample, rng = self._sample, np.random.default_rng([seed, number, 1])
        lots, times = rng.random(len(sample.y)), np.empty(len(sample.y))
        for rows, curve in zip(sample.group_slices(), self._survival, strict=True):
            times[rows] = time_of(curve, lots[rows])
        return observed(sample, times, rng)

    def fit(self, number: int, seed: int) -> tuple[Model, Fit]:
        model = self._analysis.model.changed(sample=self.redrawn(seed, number))
        return model, model.fit(is_draw=True)

    def curves(self, model: Model, fit: Fit) -> Array:
        """[curve, v]: the DMTE at each horizon, then the QMTE at each quantile."""
        found = model.effects(model.response(fit), self._analysis.quantiles)
        return np.concatenate([found["dmte"][self._analysis.at_horizons], found["qmte"]])

    def draws(self, numbers: Sequence[int], seed: int, jobs: int = 1) -> Array:
        """[draw, curve, v]."""
        with ThreadPoolExecutor(jobs) as pool:
            return np.array(list(pool.map(lambda number: self.curves(*self.fit(number, seed)), numbers)))

    def table(self, draws: Array, level: float) -> pd.DataFrame:
        analysis = self._analysis
        actual = self.curves(analysis.model, analysis.fit)
        return envelope(actual, draws, analysis.horizons, analysis.quantiles, analysis.model.v, level)


def observed(sample: Sample, times: Array, rng: np.random.Generator) -> Sample:
    """The sample with `times` as the times to the event, censored at each row's follow-up."""
    if sample.flag is None:
        return replace(sample, y=np.minimum(times, sample.c))
    # A flag leaves C unknown, so it is drawn too.
    ends = np.minimum(time_of(censoring_curve(sample), rng.random(len(times))), sample.c)
    return replace(sample, y=np.minimum(times, ends), flag=times <= ends)


def slope_test(actual: Array, draws: Array, v: Array) -> tuple[float, float, float]:
    """A curve's slope in v, the placebo's median slope, and the p-value for the null that the model alone creates it.

    Under that null the actual slope is exchangeable with the placebo's, so it counts as one of them.
    """
    shown = np.isfinite(actual)
    if shown.sum() < 2:
        return np.nan, np.nan, np.nan
    centred = v[shown] - v[shown].mean()
    slopes = np.vstack([actual, draws])[:, shown] @ centred / (centred @ centred)
    own, placebo = slopes[0], slopes[1:][np.isfinite(slopes[1:])]
    if len(placebo) == 0 or len(placebo) < len(draws) / 2:  # the placebo seldom reaches this quantile
        return own, np.nan, np.nan
    distances = np.abs(np.append(own, placebo) - np.median([own, *placebo]))
    return own, float(np.median(placebo)), float(np.mean(distances >= distances[0] - 1e-12))


def direction(slope: float, placebo_slope: float) -> str | None:
    """Whether a curve is steeper or flatter than the placebo's, in absolute value: -0.1 is flatter than 0.2."""
    if not abs(slope - placebo_slope) > 1e-12:
        return None
    return "steeper" if abs(slope) > abs(placebo_slope) else "flatter"


def envelope(actual: Array, draws: Array, horizons: Array, quantiles: Array, v: Array, level: float) -> pd.DataFrame:
    """Each curve beside the placebo's median and pointwise central range, with the test of its slope."""
    points = [*(("dmte", y) for y in horizons), *(("qmte", tau) for tau in quantiles)]
    parts = []
    for (effect, at), own, drawn in zip(points, actual, np.moveaxis(draws, 1, 0), strict=True):
        placebo = pd.DataFrame(drawn)
        # If most draws do not reach a quantile, the rest are unrepresentative, so no range is shown.
        ranges = placebo.quantile([0.5, (1 - level) / 2, (1 + level) / 2]).mul(
            np.where(placebo.count() >= len(placebo) / 2, 1, np.nan)
        )
        median, lower, upper = ranges.to_numpy()
        slope, placebo_slope, p_value = slope_test(own, drawn, v)
        part = {"effect": effect, "at": at, "v": v, "actual": own, "median": median, "lower": lower, "upper": upper}
        test = {"draws": placebo.count(), "slope": slope, "placebo_slope": placebo_slope, "p_value": p_value}
        parts.append(pd.DataFrame(part | test).assign(direction=direction(slope, placebo_slope)))
    return pd.concat(parts, ignore_index=True).astype({"direction": "str"})
