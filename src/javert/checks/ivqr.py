"""Smoothed instrumental-variable quantile regression (Kaplan and Sun 2017), with group effects."""

import math
import warnings
from typing import NamedTuple

import numpy as np
from scipy import sparse, stats

from javert.errors import InputError
from javert.mte.spec import Array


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
    return 0.5 + 105 / 64 * u * (1 + s * (-5 / 3 + s * (7 / 5 - 3 / 7 * s))), 105 / 64 * (
        1 + s * (-5 + s * (7 - 3 * s))
    )


def plug_in_bandwidth(residuals: Array, tau: float, regressors: int) -> float:
    """The smallest h over normal, t, gamma and GEV densities fitted to the residuals."""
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
    dummies = sparse.csr_array((np.ones(len(y)), (np.arange(len(y)), group)))
    # Instruments in deviations from their group means give the same equations, better scaled.
    z = z - dummies @ ((dummies.T @ z) / dummies.sum(axis=0)[:, None])
    if not (np.linalg.norm(z, axis=0) > 0).all():
        raise InputError("An instrument does not vary within groups.")
    design, instruments = (sparse.hstack([sparse.csr_array(m), dummies], format="csr") for m in (x, z / z.std(axis=0)))
    if weights is not None:
        instruments = instruments.multiply(weights[:, None])
    transposed, k = instruments.T.tocsr(), x.shape[1]
    sizes = abs(transposed).sum(axis=1)

    def moments(b: Array, h: float) -> tuple[Array, Array]:
        level, slope = smooth_step((design @ b - y) / h)
        return transposed @ (level - tau) / sizes, slope / h

    def newton(b: Array, h: float) -> Array | None:
        gap, slope = moments(b, h)
        for _ in range(50):
            if np.abs(gap).max() < 1e-11:
                return b
            jacobian = (transposed @ design.multiply(slope[:, None])).toarray() / sizes[:, None]
            try:
                step = np.linalg.solve(jacobian, gap)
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

    two_stage = np.linalg.solve((transposed @ design).toarray(), transposed @ y)
    widest = 4 * float(np.abs(y - design @ two_stage).max())

    def solve(target: float) -> tuple[Array, float]:
        """Follow the root down from a wide h, where it is near 2SLS, as far towards `target` as it goes."""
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
        pilot, _ = solve(plug_in_bandwidth(y - design @ two_stage, tau, len(two_stage)))
        target = plug_in_bandwidth(y - design @ pilot, tau, len(two_stage))
    b, used = solve(target)
    # The sandwich for the first slope: each row's term in the equations, through that row of the inverse Jacobian.
    level, slope = smooth_step((design @ b - y) / used)
    jacobian = (transposed @ design.multiply(slope[:, None] / used)).toarray()
    influence = (instruments @ np.linalg.lstsq(jacobian.T, np.eye(len(b))[0], rcond=None)[0]) * (level - tau)
    scores = influence if cluster is None else np.bincount(cluster, influence)
    return QuantileFit(b[:k], b[k:], used, target, math.sqrt(len(scores) / (len(scores) - 1) * scores @ scores))
