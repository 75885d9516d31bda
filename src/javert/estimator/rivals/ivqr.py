"""Smoothed instrumental-variable quantile regression (Kaplan and Sun 2017), with group effects."""

import math
import warnings
from typing import NamedTuple

import numpy as np
from scipy import sparse, stats

from javert.errors import InputError
from javert.estimator.arrays import Array, within


class QuantileFit(NamedTuple):
    slopes: Array
    effects: Array
    bandwidth: float
    plug_in: float  # below `bandwidth` if the equations could not be solved there
    se: float  # of the first slope


def smooth_step(u: Array) -> tuple[Array, Array]:
    """G, the integral of a fourth-order kernel on [-1, 1], and its derivative."""
    u = np.clip(u, -1, 1)
    s = u * u
    level = 0.5 + 105 / 64 * u * (1 + s * (-5 / 3 + s * (7 / 5 - 3 / 7 * s)))
    return level, 105 / 64 * (1 + s * (-5 + s * (7 - 3 * s)))


def plug_in_bandwidth(residuals: Array, tau: float, regressors: int) -> float:
    """Kaplan and Sun's h = [576 (35/429) f(0) k / (8 (f'''(0) / 33)^2 n)]^(1/7), for k regressors and n rows.

    f is a density fitted to the residuals. Of the normal, t, gamma and GEV, the one with the smallest h is used.
    """
    spread = residuals.std()
    # 1,000 evenly spaced quantiles carry the shape, and keep the four likelihoods quick.
    sample = (np.quantile(residuals, (np.arange(1000) + 0.5) / 1000) - np.quantile(residuals, tau)) / spread
    found, step = [], 0.01
    for family in (stats.norm, stats.t, stats.gamma, stats.genextreme):
        with warnings.catch_warnings(action="ignore"):
            try:
                f = family(*family.fit(sample)).pdf(step * np.arange(-2, 3))
            except (RuntimeError, ValueError):
                continue
            third = (f[4] - 2 * f[3] + 2 * f[1] - f[0]) / (2 * step**3)
            found.append((576 * 35 / 429 * f[2] * regressors / (8 * (third / 33) ** 2 * len(residuals))) ** (1 / 7))
    return float(spread * min((h for h in found if 0 < h < np.inf), default=1.0))


class _Equations:
    """The regressors and instruments of IVQR. The coefficients are the slopes, and then one effect for each group."""

    def __init__(self, x: Array, z: Array, group: np.ndarray, weights: Array) -> None:
        self._x, self._group, self._weights, self.slopes = x, group, weights, x.shape[1]
        self._sum_by_group = sparse.csr_array((np.ones(len(group)), (group, np.arange(len(group)))))
        # Instruments in deviations from their group means give the same equations, better scaled.
        z = within(z.T, group, np.ones(len(group))).T
        if not (np.linalg.norm(z, axis=0) > 0).all():
            raise InputError("An instrument does not vary within groups.")
        self._z = z / z.std(axis=0)
        self.sizes = np.concatenate([weights @ np.abs(self._z), self._sum_by_group @ weights])

    def fitted(self, b: Array) -> Array:
        return self._x @ b[: self.slopes] + b[self.slopes :][self._group]

    def sums(self, values: Array) -> Array:
        """The weighted sums of `values` times each instrument, and then times each group's indicator."""
        weighted = self._weights * values
        return np.concatenate([weighted @ self._z, self._sum_by_group @ weighted])

    def _eliminated(self, curvature: Array) -> tuple[Array, Array, Array, Array]:
        """Z' diag(curvature) X net of the group effects; then group sums of curvature, curvature z and curvature x.

        The groups' own block of that matrix is diagonal, so thousands of them cost no more than a pass over the rows.
        """
        weighted = self._weights * curvature
        totals = self._sum_by_group @ weighted
        if not totals.all():
            raise np.linalg.LinAlgError("A group has no row near its quantile.")
        z, x = (self._sum_by_group @ (weighted[:, None] * columns) for columns in (self._z, self._x))
        return (self._z.T * weighted) @ self._x - (z.T / totals) @ x, totals, z, x

    def solve(self, curvature: Array, sums: Array) -> Array:
        """The b for which Z' diag(curvature) X b = sums."""
        matrix, totals, z, x = self._eliminated(curvature)
        of_instruments, of_groups = np.split(sums, [self.slopes])
        slopes = np.linalg.solve(matrix, of_instruments - (z.T / totals) @ of_groups)
        return np.concatenate([slopes, (of_groups - x @ slopes) / totals])

    def influence(self, curvature: Array) -> Array:
        """The derivative of the first slope with respect to each row's term in the equations."""
        is_flat = (self._sum_by_group @ (self._weights * curvature) == 0)[self._group]  # such a group says nothing
        matrix, totals, z, _ = self._eliminated(np.where(is_flat, 1e-12, curvature))
        first = np.linalg.lstsq(matrix.T, np.eye(self.slopes)[0], rcond=None)[0]
        return self._weights * ((self._z - (z / totals[:, None])[self._group]) @ first)


def ivqr(
    y: Array,
    x: Array,
    z: Array,
    group: np.ndarray,
    tau: float,
    bandwidth: float | None = None,
    weights: Array | None = None,
    cluster: np.ndarray | None = None,
) -> QuantileFit:
    """Solve sum_i Z_i [G((X_i'b - Y_i) / h) - tau] = 0, where X and Z both gain the group indicators."""
    equations = _Equations(x, z, group, np.ones(len(y)) if weights is None else weights)

    def moments(b: Array, h: float) -> tuple[Array, Array]:
        level, slope = smooth_step((equations.fitted(b) - y) / h)
        return equations.sums(level - tau) / equations.sizes, slope / h

    def newton(b: Array, h: float) -> Array | None:
        gap, slope = moments(b, h)
        for _ in range(50):
            if np.abs(gap).max() < 1e-11:
                return b
            try:
                step = equations.solve(slope, gap * equations.sizes)
            except np.linalg.LinAlgError:
                return None
            for length in 0.5 ** np.arange(12):
                new_gap, slope = moments(b - length * step, h)
                if new_gap @ new_gap < gap @ gap:
                    break
            else:
                return None
            b, gap = b - length * step, new_gap
        return None

    two_stage = equations.solve(np.ones(len(y)), equations.sums(y))
    widest = 4 * float(np.abs(y - equations.fitted(two_stage)).max())

    def solve(target: float) -> tuple[Array, float]:
        """Solve at a wide h, where the solution is near 2SLS, then shrink h towards `target` while one is found."""
        h, factor = max(widest, target), 0.6
        if (b := newton(two_stage, h)) is None:
            raise InputError("The smoothed quantile equations have no solution.")
        while h > target and factor < 0.99:
            if (closer := newton(b, lower := max(h * factor, target))) is None:
                factor = math.sqrt(factor)
            else:
                b, h = closer, lower
        return b, h

    if (target := bandwidth) is None:
        pilot, _ = solve(plug_in_bandwidth(y - equations.fitted(two_stage), tau, len(two_stage)))
        target = plug_in_bandwidth(y - equations.fitted(pilot), tau, len(two_stage))
    b, used = solve(target)
    # The sandwich for the first slope.
    level, slope = smooth_step((equations.fitted(b) - y) / used)
    influence = equations.influence(slope / used) * (level - tau)
    scores = influence if cluster is None else np.bincount(cluster, influence)
    slopes, effects = np.split(b, [equations.slopes])
    return QuantileFit(slopes, effects, used, target, math.sqrt(len(scores) / (len(scores) - 1) * scores @ scores))
