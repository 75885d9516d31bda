"""Polynomials and B-splines in one variable, without the constant."""

import numpy as np

from javert.estimator.arrays import Array


class Basis:
    """Powers of the standardised variable or, with `knots`, B-splines of that degree with knots at its quantiles."""

    def __init__(self, values: Array, degree: int, knots: int = 0) -> None:
        self.centre = values.mean()
        self._spread = values.std() or 1.0
        self._degree = degree
        # Where values repeat, two quantiles can be one knot, or lie on the boundary.
        inner = np.unique(np.quantile(values, np.linspace(0, 1, knots + 2)[1:-1]))
        self.knots = inner[(inner > values.min()) & (inner < values.max())]
        self.size = degree + len(self.knots)
        if len(self.knots):
            from scipy.interpolate import BSpline  # slow to import

            ends = np.ones(degree + 1)
            sequence = np.concatenate([values.min() * ends, self.knots, values.max() * ends])
            self._splines = BSpline(sequence, np.eye(self.size + 1)[:, 1:], degree)

    def at(self, x: Array) -> Array:
        """[term, x]."""
        if len(self.knots):
            return np.ascontiguousarray(self._splines(x).T)
        powers = np.empty((self._degree, len(x)))
        powers[0] = (x - self.centre) / self._spread
        for power in range(1, self._degree):
            np.multiply(powers[power - 1], powers[0], out=powers[power])
        return powers

    def slope(self, x: Array) -> Array:
        """The derivative of `at`."""
        if len(self.knots):
            return np.ascontiguousarray(self._splines(x, 1).T)
        powers = np.arange(1, self._degree + 1)[:, None]
        return powers * ((x - self.centre) / self._spread) ** (powers - 1) / self._spread
