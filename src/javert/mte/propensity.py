"""The first stage: least squares of D on group effects, C, Z and Z squared."""

import numpy as np

from javert.jit import helper, kernel
from javert.mte.data import Integers, Sample
from javert.mte.spec import Array, Specification

TRIM = 0.01


def standardise(rows: Array) -> Array:
    """Centre and scale each row; a constant one becomes zero."""
    centred = rows - rows.mean(axis=-1, keepdims=True)
    varies = np.ptp(rows, axis=-1, keepdims=True) > 0
    return np.divide(centred, rows.std(axis=-1, keepdims=True), out=np.zeros_like(centred), where=varies)


def first_stage_regressors(sample: Sample, spec: Specification) -> Array:
    z = standardise(sample.z)
    rows = [z, z * z, *([sample.c] if spec.censoring else []), *sample.controls[: spec.first_stage_controls]]
    return standardise(np.array(rows))


def fit_propensity(sample: Sample, regressors: Array, weights: Array) -> tuple[Array, int]:
    """Fitted values, with those outside [0, 1] moved just inside, and how many were."""
    means, gram, moments = _within_groups(regressors, sample.d, weights, sample.starts)
    # Least-norm solution, since Z squared is redundant when Z takes two values.
    slopes = np.linalg.lstsq(gram, moments, rcond=1e-11)[0]
    fitted = slopes @ regressors + np.repeat(means[-1] - slopes @ means[:-1], np.diff(sample.starts))
    # The margin stops rounding from moving a fitted value of exactly 0 or 1.
    below, above = fitted < -1e-12, fitted > 1 + 1e-12
    fitted[below], fitted[above] = TRIM, 1 - TRIM
    return fitted, int(below.sum() + above.sum())


@kernel
def _within_groups(x: Array, d: Array, weights: Array, starts: Integers) -> tuple[Array, Array, Array]:
    """The groups' means of each regressor and then of D, and X'X and X'D around those means."""
    k = len(x)
    means, gram, moments = np.zeros((k + 1, len(starts) - 1)), np.zeros((k, k)), np.zeros(k)
    for group in range(len(starts) - 1):
        start, stop = starts[group], starts[group + 1]
        w, own_d = weights[start:stop], d[start:stop]
        size = w.sum()
        if size == 0:  # the jackknife leaves it out
            continue
        means[k, group] = _weighted_sum(w, own_d) / size
        for j in range(k):
            own_x = x[j, start:stop]
            means[j, group] = _weighted_sum(w, own_x) / size
            moments[j] += _product(w, own_x, means[j, group], own_d, means[k, group])
            for m in range(j + 1):
                gram[j, m] += _product(w, own_x, means[j, group], x[m, start:stop], means[m, group])
                gram[m, j] = gram[j, m]
    return means, gram, moments


@helper
def _weighted_sum(weights: Array, values: Array) -> float:
    total = 0.0
    for i in range(len(weights)):
        total += weights[i] * values[i]
    return total


@helper
def _product(weights: Array, a: Array, a_mean: float, b: Array, b_mean: float) -> float:
    total = 0.0
    for i in range(len(weights)):
        total += weights[i] * (a[i] - a_mean) * (b[i] - b_mean)
    return total
