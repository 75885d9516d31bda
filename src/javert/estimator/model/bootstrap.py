"""The weighted bootstrap of Algorithm B.3, and the intervals, bands and test built on it.

Each draw fits the first stage (B.6) and the distribution regression (B.7) again, with a random weight on each cluster.
"""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
from scipy.special import stdtrit
from tqdm import tqdm

from javert.errors import InputError
from javert.estimator.arrays import Array
from javert.estimator.inputs.sample import Sample

# Anything that is computed from a weight for each row.
Statistic = Callable[[Array], Array]


def draw_weights(sample: Sample, seed: int, draw: int) -> Array:
    """One Exp(1) weight per cluster. It depends on nothing but the seed and the draw's number."""
    return np.random.default_rng([seed, draw]).exponential(size=sample.clusters)[sample.cluster]


def require_clusters(sample: Sample) -> None:
    if sample.clusters == 1:
        raise InputError("There is one cluster only, so the bootstrap cannot vary. Choose another cluster column.")


def compute_all(
    statistic: Statistic, weights: Callable[[int], Array], numbers: Sequence[int], jobs: int, bar: str | None
) -> Array:
    """The statistic under the weights of each number, stacked. `bar` names a progress bar."""
    out = np.empty(0)  # filled in place, since a list of the draws would double the memory
    with ThreadPoolExecutor(jobs) as pool:  # the kernels release the GIL
        found = pool.map(lambda number: statistic(weights(number)), numbers)
        for i, value in enumerate(tqdm(found, bar, len(numbers), disable=not bar)):
            if i == 0:
                out = np.empty((len(numbers), *value.shape), value.dtype)
            out[i] = value
    return out


def bootstrap_draws(
    sample: Sample, statistic: Statistic, numbers: Sequence[int], seed: int, jobs: int = 1, progress: bool = False
) -> Array:
    require_clusters(sample)
    return compute_all(statistic, partial(draw_weights, sample, seed), numbers, jobs, "Bootstrap" if progress else None)


def critical_value(deviations: Array, level: float) -> Array:
    """The ceil(level (B + 1))-th smallest along the first axis, among the B that are not NaN."""
    if len(deviations) == 0:
        return np.full(deviations.shape[1:], np.nan)
    usable = (~np.isnan(deviations)).sum(axis=0)
    rank = np.clip(np.ceil(level * (usable + 1) - 1e-9).astype(int), 1, np.maximum(usable, 1))
    return np.take_along_axis(np.sort(deviations, axis=0), rank[None] - 1, axis=0)[0]


def uniform_critical_value(deviations: Array, pointwise: Array, level: float) -> Array:
    """Sup-t half-widths for curves [draw, curve, v], with the pointwise half-width as the scale.

    Where the pointwise half-width is zero or infinite, the band equals the pointwise interval.
    """
    scalable = np.isfinite(pointwise) & (pointwise > 0)
    ratios = np.divide(deviations, pointwise, out=np.zeros_like(deviations), where=scalable)
    factor = np.fmax(critical_value(np.fmax.reduce(ratios, axis=2), level), 1)
    return np.multiply(pointwise, factor[:, None], out=pointwise.copy(), where=scalable)


def constancy_test(curves: Array, draws: Array) -> tuple[float, float]:
    """Test that curves [curve, v] are all flat in v: the largest gap from a curve's mean, and its p-value."""

    def largest_gap(values: Array) -> Array:
        return np.abs(values - values.mean(axis=-1, keepdims=True)).max(axis=(-2, -1))

    statistic, null = float(largest_gap(curves)), largest_gap(draws - curves)
    null = null[~np.isnan(null)]
    if math.isnan(statistic) or len(null) == 0:
        return statistic, math.nan
    return statistic, (1 + int((null >= statistic).sum())) / (1 + len(null))


def standard_error(deviations: Array, degrees: float) -> Array:
    """The 90% interval's half-width over its t critical value. Unlike the draws' s.d., it resists a few wild draws."""
    return critical_value(deviations, 0.9) / stdtrit(degrees, 0.95)


def absolute_deviations(estimate: Array, draws: Array, unreached: bool = False) -> Array:
    """With `unreached`, NaN marks a quantile that the DMTR never reaches, and its deviation is infinite."""
    deviations = np.abs(draws - estimate)
    if unreached:
        deviations[np.isnan(deviations)] = np.inf
    return deviations


def interval(estimate: Array, draws: Array, level: float, degrees: float, unreached: bool = False) -> dict[str, Array]:
    """The estimate, plus and minus that quantile of |draw - estimate|. `degrees` are those of `jackknife.degrees`."""
    deviations = absolute_deviations(estimate, draws, unreached)
    width = critical_value(deviations, level)
    se = standard_error(deviations, degrees)
    se = np.where(np.isnan(estimate), np.nan, se)
    return {"estimate": estimate, "lower": estimate - width, "upper": estimate + width, "se": se}
