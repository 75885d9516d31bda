"""Chebyshev interpolation of a mean of logistic densities, which is a smooth function of a shift in the index.

tests/estimator/kernels/dense.py computes it at every shift.
"""

import math

import numpy as np

from javert.estimator.arrays import Array

_ERROR = 1e-10
# The solver's loops are quickest on a multiple of this.
_LANES = 8


def interpolation(shifts: Array) -> tuple[Array, Array] | None:
    """For shifts [y, v]: nodes [y, node], and weights [y, node, v] that give each shift's value from the nodes'.

    The density's poles at ±iπ set how fast the error falls. None if it would take as many nodes as there are shifts.
    """
    low, high = shifts.min(axis=1, keepdims=True), shifts.max(axis=1, keepdims=True)
    centre, radius = (low + high) / 2, np.maximum((high - low) / 2, 1e-6)
    rate = math.asinh(math.pi / np.fmax.reduce(radius, axis=None, initial=1e-6))
    count = _LANES * math.ceil(-math.log(_ERROR) / rate / _LANES)
    if count >= shifts.shape[1]:
        return None
    degrees, angles = np.arange(count), (np.arange(count) + 0.5) * np.pi / count
    to_coefficients = np.cos(np.outer(angles, degrees)) * np.where(degrees, 2, 1) / count
    polynomials = np.polynomial.chebyshev.chebvander((shifts - centre) / radius, count - 1)
    return centre + radius * np.cos(angles), to_coefficients @ polynomials.mT
