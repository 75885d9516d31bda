"""Array types, and the transformations that most regressions start with."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Array = NDArray[np.float64]
Integers = NDArray[np.int64]
# In least squares on X'X, a direction with under this share of the largest variance counts as collinear.
COLLINEAR_SHARE = 1e-11
# A probability that differs from another by less than this differs only by rounding.
ROUNDING = 1e-12


def standardise(rows: Array) -> Array:
    """Centre and scale each row; a constant one becomes zero."""
    centred = rows - rows.mean(axis=-1, keepdims=True)
    varies = np.ptp(rows, axis=-1, keepdims=True) > 0
    return np.divide(centred, rows.std(axis=-1, keepdims=True), out=np.zeros_like(centred), where=varies)


def within(values: Array, group: np.ndarray, weights: Array) -> Array:
    """Values [..., row] less their weighted mean in each row's group. A group without weight has a mean of 0."""
    mass = np.bincount(group, weights)
    rows = np.reshape(values, (-1, len(group)))
    sums = np.array([np.bincount(group, weights * row) for row in rows]).reshape(*values.shape[:-1], len(mass))
    return values - np.take(sums / np.where(mass > 0, mass, 1), group, axis=-1)


def crossed(*columns: np.ndarray) -> np.ndarray:
    """A code for each combination of values."""
    return pd.DataFrame(dict(enumerate(columns))).groupby(list(range(len(columns)))).ngroup().to_numpy()
