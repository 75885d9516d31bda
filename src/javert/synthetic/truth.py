"""The simulated court's true effects, in closed form.

A defendant with resistance v ever reoffends under treatment d with probability share_d(v), by default linear in v,
and then does so at a Weibull time with CDF G. So DMTR_d(y, v) = share_d(v) G(y), and
QMTR_d(tau, v) = G^-1(tau / share_d(v)).

The levels match the paper's descriptive tables. The effect is our own invention: it falls in v,
where the paper's rises, so that the two cannot be mistaken for each other.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from javert.estimator.arrays import Array

SHAPE, SCALE_DAYS = 0.72, 580.0


@dataclass(frozen=True)
class Truth:
    level: tuple[float, float]  # share_d(0.5), for d = 0, 1
    slope: tuple[float, float]
    hump: tuple[float, float] = (0.0, 0.0)  # bends the share (into a dip, if negative), and leaves its mean as it is

    def share(self, d: ArrayLike, v: ArrayLike) -> Array:
        arm, off = np.asarray(d, dtype=int), np.asarray(v) - 0.5
        return np.take(self.level, arm) + np.take(self.slope, arm) * off + np.take(self.hump, arm) * (1 / 12 - off**2)

    def dmtr(self, d: ArrayLike, y: ArrayLike, v: ArrayLike) -> Array:
        return self.share(d, v) * -np.expm1(-((np.asarray(y) / SCALE_DAYS) ** SHAPE))

    def qmtr(self, d: ArrayLike, tau: ArrayLike, v: ArrayLike) -> Array:
        """Infinite for a quantile above the share who ever reoffend."""
        with np.errstate(divide="ignore"):
            return SCALE_DAYS * (-np.log1p(-np.minimum(np.asarray(tau) / self.share(d, v), 1))) ** (1 / SHAPE)

    def dmte(self, y: ArrayLike, v: ArrayLike) -> Array:
        return self.dmtr(1, y, v) - self.dmtr(0, y, v)

    def rmte(self, ends: Array, v: Array) -> Array:
        """[end, v]: minus the area under the DMTE up to each whole day in `ends`, by the midpoint rule."""
        daily = self.dmte(np.arange(ends.max())[:, None] + 0.5, v)
        return -np.cumsum(daily, axis=0)[ends.astype(int) - 1]

    def qmte(self, tau: ArrayLike, v: ArrayLike) -> Array:
        with np.errstate(invalid="ignore"):
            effect = self.qmtr(1, tau, v) - self.qmtr(0, tau, v)
        return np.where(np.isfinite(effect), effect, np.nan)


EFFECTS = {
    "heterogeneous": Truth(level=(0.34, 0.37), slope=(0.3, -0.5)),
    "none": Truth(level=(0.445, 0.445), slope=(-0.17, -0.17)),
}
