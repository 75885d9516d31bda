"""The clustered weighted bootstrap, and the intervals, bands and test built on it."""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
from tqdm import tqdm

from javert.errors import InputError
from javert.mte.data import Sample
from javert.mte.model import Fit, Model
from javert.mte.spec import Array


def draw_weights(sample: Sample, seed: int, draw: int) -> Array:
    """One Exp(1) weight per cluster. It depends on nothing but the seed and the draw's number."""
    return np.random.default_rng([seed, draw]).exponential(size=sample.clusters)[sample.cluster]


def require_clusters(sample: Sample) -> None:
    if sample.clusters == 1:
        raise InputError("There is one cluster only, so the bootstrap cannot vary. Choose another cluster column.")


def refit_all(
    model: Model, fit: Fit, weights: Callable[[int], Array], numbers: Sequence[int], jobs: int, bar: str | None
) -> Array:
    """The response under the weights of each number, as [number, arm, y, v]. `bar` names a progress bar."""

    def one(number: int) -> Array:
        return model.response(model.fit(weights(number), fit))

    out = np.empty((len(numbers), 2, len(model.grid), len(model.v)))
    with ThreadPoolExecutor(jobs) as pool:  # the kernels release the GIL
        for i, response in enumerate(tqdm(pool.map(one, numbers), bar, len(numbers), disable=not (bar and numbers))):
            out[i] = response
    return out


def run_draws(
    model: Model, fit: Fit, numbers: Sequence[int], seed: int, jobs: int = 1, progress: bool = False
) -> Array:
    """The averaged DMTR in each draw, as [draw, arm, y, v]."""
    if len(numbers):
        require_clusters(model.sample)
    weights = partial(draw_weights, model.sample, seed)
    return refit_all(model, fit, weights, numbers, jobs, "Bootstrap" if progress else None)


def critical_value(deviations: Array, level: float) -> Array:
    """The ceil(level (B + 1))-th smallest along the first axis, among the B that are not NaN."""
    if len(deviations) == 0:
        return np.full(deviations.shape[1:], np.nan)
    usable = (~np.isnan(deviations)).sum(axis=0)
    rank = np.clip(np.ceil(level * (usable + 1) - 1e-9).astype(int), 1, np.maximum(usable, 1))
    return np.take_along_axis(np.sort(deviations, axis=0), rank[None] - 1, axis=0)[0]


def uniform_critical_value(deviations: Array, pointwise: Array, level: float) -> Array:
    """Sup-t half-widths for curves [draw, curve, v], with the pointwise half-width as the scale.

    A band covers the v at which the pointwise interval is bounded; elsewhere it is as that interval.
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
