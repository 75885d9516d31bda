"""The effects that follow from the DMTR. Arrays are [arm, y, ...], and NaN at a y marks a failed fit.

DMTE(y, v) = DMTR_1(y, v) - DMTR_0(y, v)   (2.3), (4.8)
QMTR_d(τ, v) = the first y at which DMTR_d(y, v) >= τ   (2.2)
QMTE(τ, v) = QMTR_1(τ, v) - QMTR_0(τ, v)   (2.4), (4.9)
RMTE(v) = minus the integral of DMTE(y, v) up to the last y   (Appendix H)
"""

import numpy as np

from javert.estimator.arrays import Array
from javert.estimator.model.grids import Grid


def rearrange(raw: Array) -> Array:
    """Turn a raw DMTR into a distribution function: sort along y, skipping failed fits, and clip to [0, 1]."""
    # Sorting is several times faster along the last axis.
    out = np.moveaxis(raw, 1, -1).copy()
    if (failed := np.isnan(out)).any():
        ordered = np.sort(out, axis=-1)  # which puts the failed points last
        out[~failed] = ordered[~np.isnan(ordered)]
    else:
        out.sort(axis=-1)
    return np.moveaxis(np.clip(out, 0, 1, out=out), -1, 1)


def average(by_group: Array, shares: Array) -> Array:
    """Section 4.3: the sum over groups x of w_x DMTR_d(y, v, x), with w_x the group's share of the rows."""
    return np.einsum("dygv,g->dyv", by_group, shares)


def _carried(dmtr: Array) -> Array:
    """The running maximum along y, so that a failed fit takes the value before it."""
    highest = np.fmax.accumulate(dmtr, axis=1)
    highest[np.isnan(highest)] = 0
    return highest


def quantile_response(dmtr: Array, grid: Array, quantiles: Array) -> Array:
    """Equation (2.2), as [arm, tau, ...]: the first y at which the DMTR reaches tau, or NaN if it never does."""
    cdf, points = np.ascontiguousarray(_carried(dmtr)), np.append(grid, np.nan)
    return np.stack([points[(cdf < tau).sum(axis=1, dtype=np.int32)] for tau in quantiles], axis=1)


def restricted_mean(dmtr: Array, grid: Grid, monotone: bool = True) -> Array:
    """E[min(Y*(d), last y)] as [arm, ...]: the last y, less the area under the DMTR."""
    mean = grid.points[-1] - np.tensordot(grid.widths, _carried(dmtr) if monotone else _filled(dmtr), (0, 1))
    return np.where(np.isnan(dmtr).all(axis=1), np.nan, mean)


def _filled(raw: Array) -> Array:
    """Give each failed fit the value before it. Unlike `_carried`, this lets the DMTR fall."""
    out = raw.copy()
    for t in range(out.shape[1]):
        out[:, t] = np.where(np.isnan(out[:, t]), out[:, t - 1] if t else 0, out[:, t])
    return out


def highest_quantile(dmtr: Array) -> Array:
    return np.fmax.reduce(dmtr, axis=1).min(axis=0)


def treatment_effects(response: Array, grid: Grid, quantiles: Array, raw: bool = False) -> dict[str, Array]:
    """DMTE [y, ...], QMTE [tau, ...] and RMTE [1, ...]. A `raw` DMTR is sorted and clipped for the quantiles alone.

    Where the mean was fitted directly, `response` has it after the DMTR at the last y.
    """
    dmtr, mean = np.split(response, [len(grid.points)], axis=1)
    responses = {
        "dmte": dmtr,
        "qmte": quantile_response(rearrange(dmtr) if raw else dmtr, grid.points, quantiles),
        "rmte": mean if mean.shape[1] else restricted_mean(dmtr, grid, monotone=not raw)[:, None],
    }
    return {name: response[1] - response[0] for name, response in responses.items()}
