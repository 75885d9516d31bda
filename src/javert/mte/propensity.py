"""The first stage: least squares of D on group effects, C, Z and Z squared."""

import numpy as np

from javert.jit import exact_kernel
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


@exact_kernel
def _within_groups(x: Array, d: Array, weights: Array, starts: Integers) -> tuple[Array, Array, Array]:
    """The groups' means of each regressor and then of D, and X'X and X'D around those means."""
    k = len(x)
    means, gram, moments = np.zeros((k + 1, len(starts) - 1)), np.zeros((k, k)), np.zeros(k)
    row = np.zeros(k)
    for group in range(len(starts) - 1):
        start, stop, size = starts[group], starts[group + 1], 0.0
        for i in range(start, stop):
            size += weights[i]
            means[k, group] += weights[i] * d[i]
            for j in range(k):
                means[j, group] += weights[i] * x[j, i]
        if size == 0:  # the jackknife leaves it out
            continue
        for j in range(k + 1):
            means[j, group] /= size
        for i in range(start, stop):
            for j in range(k):
                row[j] = x[j, i] - means[j, group]
                moments[j] += weights[i] * row[j] * (d[i] - means[k, group])
                for m in range(j + 1):
                    gram[j, m] += weights[i] * row[j] * row[m]
    for j in range(k):
        for m in range(j):
            gram[m, j] = gram[j, m]
    return means, gram, moments
