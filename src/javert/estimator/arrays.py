"""Array types, and the two transformations that most regressions start with."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


Integers = NDArray[np.int64]


def standardise(rows: Array) -> Array:
    """Centre and scale each row; a constant one becomes zero."""
    centred = rows - rows.mean(axis=-1, keepdims=True)
    varies = np.ptp(rows, axis=-1, keepdims=True) > 0
    return np.divide(centred, rows.std(axis=-1, keepdims=True), out=np.zeros_like(centred), where=varies)
