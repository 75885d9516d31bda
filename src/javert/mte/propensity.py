"""The first stage: least squares of D on group effects, C, Z and Z squared."""

import numpy as np

from javert.mte.data import Sample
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
    x, d = sample.demean(regressors, weights), sample.demean(sample.d, weights)
    weighted = x * weights
    # Least-norm solution, since Z squared is redundant when Z takes two values.
    slopes = np.linalg.lstsq(weighted @ x.T, weighted @ d, rcond=1e-11)[0]
    fitted = sample.d - d + slopes @ x
    # The margin stops rounding from moving a fitted value of exactly 0 or 1.
    below, above = fitted < -1e-12, fitted > 1 + 1e-12
    fitted[below], fitted[above] = TRIM, 1 - TRIM
    return fitted, int(below.sum() + above.sum())
