"""The logit of equation (4.4) with group effects, by a structured Newton method; and the mean in equation (4.7).

The plain version, with a statsmodels logit for each y, is tests/estimator/kernels/dense.py.

The Hessian is diagonal in the group effects with a thin border for the slopes, so a
Schur complement turns each step into one pass over the rows and a tiny dense solve.

`x` has one row per regressor and at least two; the first `degree` are the powers of P.
An effect of -inf or +inf marks a separated group, and NaN a group with no rows.
"""

import math

import numpy as np

from javert.estimator.arrays import Array, Integers
from javert.jit import helper, kernel

MAX_ITERATIONS = 80
MAX_STEP = 4.0
# Regressors have unit variance: a slope on P this steep means that P separates the rows.
MAX_SLOPE = 50.0
MAX_INDEX = 36.0
COLLINEAR = 1e-10
# A coefficient beyond this is on its way to infinity, and no place to start the next fit from.
RUNAWAY = 12.0
# A step has overshot if the likelihood falls at its end by this share of the rise at its start.
OVERSHOOT = 0.8
_TAYLOR = tuple(1 / math.factorial(power) for power in range(8, -1, -1))


@helper
def _exp(x: float) -> float:
    """exp as (Taylor series at x/64)^64: unlike libm's it vectorises. A probability from it is right to 1e-14."""
    t = (x if x < MAX_INDEX else MAX_INDEX) if x > -MAX_INDEX else -MAX_INDEX
    t *= 1 / 64
    p = 0.0
    for c in _TAYLOR:
        p = p * t + c
    for _ in range(6):
        p *= p
    return p


@helper
def _dot(a: Array, b: Array) -> float:
    total = 0.0
    for i in range(len(a)):
        total += a[i] * b[i]
    return total


@helper
def _add_group(
    x: Array, event: Array, w: Array, lo: int, hi: int, effect: float, slopes: Array,
    score: Array, hessian: Array, border: Array, work: Array,
) -> tuple[float, float]:  # fmt: skip
    """Add a group's rows to the slopes' score and Hessian; return its effect's score and curvature."""
    k, n = len(slopes), hi - lo
    x0, x1, b, weight = x[0, lo:hi], x[1, lo:hi], event[lo:hi], w[lo:hi]
    offset, residual, curvature, scaled = work[0, :n], work[1, :n], work[2, :n], work[3, :n]
    if k > 2:
        offset[:] = 0.0
        for j in range(2, k):
            xj, slope = x[j, lo:hi], slopes[j]
            for i in range(n):
                offset[i] += slope * xj[i]
    # The paper's model has two regressors, which this loop handles in registers.
    s0, s1 = slopes[0], slopes[1]
    r = r0 = r1 = h = h0 = h1 = h00 = h01 = h11 = 0.0
    for i in range(n):
        u, v = x0[i], x1[i]
        e = _exp(effect + s0 * u + s1 * v + offset[i])
        q = 1 / (1 + e)
        p = e * q
        ri, hi_ = weight[i] * (b[i] - p), weight[i] * p * q
        residual[i], curvature[i] = ri, hi_
        r += ri
        r0 += ri * u
        r1 += ri * v
        h += hi_
        h0 += hi_ * u
        h1 += hi_ * v
        h00 += hi_ * u * u
        h01 += hi_ * u * v
        h11 += hi_ * v * v
    score[0] += r0
    score[1] += r1
    border[0], border[1] = h0, h1
    hessian[0, 0] += h00
    hessian[1, 0] += h01
    hessian[1, 1] += h11
    for j in range(2, k):
        xj = x[j, lo:hi]
        for i in range(n):
            scaled[i] = curvature[i] * xj[i]
        score[j] += _dot(residual, xj)
        border[j] = _dot(curvature, xj)
        for m in range(j + 1):
            hessian[j, m] += _dot(scaled, x[m, lo:hi])
    return r, h


@helper
def _solve(a: Array, b: Array, scale: Array, degree: int) -> bool:
    """Solve in place from the lower triangle. A collinear control is skipped; a collinear P fails."""
    k = len(b)
    for j in range(k - 1, -1, -1):
        if not a[j, j] > COLLINEAR * scale[j]:
            # No curvature but some slope is not collinearity: the start was a fit that this control separated.
            if j < degree or abs(b[j]) > 100 * COLLINEAR * scale[j]:
                return False
            a[j, :j] = 0.0
            a[j, j], b[j] = 1.0, 0.0
        for i in range(j):
            factor = a[j, i] / a[j, j]
            b[i] -= factor * b[j]
            for m in range(i + 1):
                a[i, m] -= factor * a[j, m]
    for j in range(k):
        for m in range(j):
            b[j] -= a[j, m] * b[m]
        b[j] /= a[j, j]
    return True


@helper
def _newton(
    x: Array, event: Array, w: Array, starts: Integers, stops: Integers, degree: int,
    effects: Array, slopes: Array, tolerance: float, work: Array,
) -> bool:  # fmt: skip
    """Maximise the likelihood in place, until the Newton decrement is below `tolerance`."""
    groups, k = len(effects), len(slopes)
    score, curvature, border = np.zeros(groups), np.ones(groups), np.zeros((groups, k))
    effect_step, slope_step, scale = np.zeros(groups), np.zeros(k), np.zeros(k)
    promised = np.inf
    for _ in range(MAX_ITERATIONS):
        gradient, hessian = np.zeros(k), np.zeros((k, k))
        for g in range(groups):
            if np.isfinite(effects[g]):
                score[g], curvature[g] = _add_group(
                    x, event, w, starts[g], stops[g], effects[g], slopes, gradient, hessian, border[g], work
                )
        # The likelihood is concave: falling steeply along the last step means that it overshot.
        if _dot(score, effect_step) + _dot(gradient, slope_step) < -OVERSHOOT * promised:
            effect_step *= 0.5
            slope_step *= 0.5
            promised *= 0.5
            effects -= effect_step
            slopes -= slope_step
            continue
        for j in range(k):
            slope_step[j], scale[j] = gradient[j], hessian[j, j]
            for g in range(groups):
                ratio = border[g, j] / curvature[g]
                slope_step[j] -= ratio * score[g]
                for m in range(j + 1):
                    hessian[j, m] -= ratio * border[g, m]
        if not _solve(hessian, slope_step, scale, degree):
            return False
        longest = MAX_STEP
        for j in range(k):
            longest = max(longest, abs(slope_step[j]))
        for g in range(groups):
            effect_step[g] = (score[g] - _dot(border[g], slope_step)) / curvature[g]
            longest = max(longest, abs(effect_step[g]))
        decrement = _dot(score, effect_step) + _dot(gradient, slope_step)
        effect_step *= MAX_STEP / longest
        slope_step *= MAX_STEP / longest
        promised = decrement * MAX_STEP / longest
        effects += effect_step
        slopes += slope_step
        for j in range(degree):
            if not abs(slopes[j]) < MAX_SLOPE:
                return False
        if decrement < tolerance:
            return True
    return False


@kernel
def fit_path(
    x: Array, y: Array, arm: Array, w: Array, starts: Integers, stops: Integers, grid: Array, degree: int,
    guide_effects: Array, guide_slopes: Array, tolerance: float,
) -> tuple[Array, Array]:  # fmt: skip
    """Fit 1{Y <= y, in the arm} at each y, on rows starts[g]:stops[y, g]. A failed fit has NaN slopes.

    Each fit starts from the one before, moved as the guide (an earlier fit of the path, or NaN) moved,
    or else as each group's log odds did.
    """
    groups, k = len(starts) - 1, len(x)
    all_effects, all_slopes = np.full((len(grid), groups), np.nan), np.full((len(grid), k), np.nan)
    event, work = np.empty(len(y)), np.zeros((4, len(y)))
    effects, slopes = np.empty(groups), np.empty(k)
    cold, cold_before = np.zeros(groups), np.zeros(groups)  # each group's log odds, at this y and the last
    for t in range(len(grid)):
        free = 0
        cold, cold_before = cold_before, cold
        for g in range(groups):
            lo, hi, cut = starts[g], stops[t, g], grid[t]
            b, duration, member = event[lo:hi], y[lo:hi], arm[lo:hi]
            events = 0.0
            for i in range(hi - lo):
                b[i] = member[i] * (duration[i] <= cut)
                events += b[i]
            cold[g] = np.log(events / (hi - lo - events))
            free += np.isfinite(cold[g])
        for warm in (True, False):
            for j in range(k):
                slopes[j] = _start(all_slopes[:, j], guide_slopes[:, j], t, 0.0, 0.0) if warm else 0.0
            for g in range(groups):
                effects[g] = cold[g]
                if warm and np.isfinite(cold[g]):
                    effects[g] = _start(all_effects[:, g], guide_effects[:, g], t, cold[g] - cold_before[g], cold[g])
            if free == 0 or _newton(x, event, w, starts, stops[t], degree, effects, slopes, tolerance, work):
                for g in range(groups):
                    all_effects[t, g] = effects[g]
                for j in range(k):
                    all_slopes[t, j] = slopes[j]
                break
    return all_effects, all_slopes


@helper
def _start(path: Array, guide: Array, t: int, change: float, fallback: float) -> float:
    if t == 0:
        return guide[0] if abs(guide[0]) < RUNAWAY else fallback
    for value in (path[t - 1] + (guide[t] - guide[t - 1]), guide[t], path[t - 1] + change):
        if abs(value) < RUNAWAY:  # false for NaN too
            return value
    return fallback


@kernel
def mean_density(
    x: Array, arm: Array, w: Array, starts: Integers, at_risk: Integers, degree: int,
    effects: Array, slopes: Array, index_v: Array,
) -> Array:  # fmt: skip
    """Mean of L(1 - L) over each group's at-risk rows of the arm, as [y, group, v].

    `index_v[y, v]` is the part of the index due to P = v; exp(a + b) = exp(a) exp(b) keeps
    the exponential out of the inner loop. A group with no such row is evaluated at their overall mean.
    """
    points, groups, k = len(effects), len(starts) - 1, len(x)
    out = np.full((points, groups, index_v.shape[1]), np.nan)
    # Pack the arm's rows together; before[i] counts those ahead of row i.
    before = np.zeros(len(arm) + 1, dtype=np.int64)
    packed, weight = np.empty((k, len(arm))), np.empty(len(arm))
    for i in range(len(arm)):
        for j in range(k):
            packed[j, before[i]] = x[j, i]
        weight[before[i]] = w[i]
        before[i + 1] = before[i] + (arm[i] > 0)
    indices, mass = np.empty(len(arm)), np.empty(groups)
    odds, share = np.ones(len(arm) + 3), np.zeros(len(arm) + 3)
    # Padding to whole vector registers spares the inner loop a scalar tail.
    width = -(-index_v.shape[1] // 8) * 8
    odds_v, total = np.ones(width), np.empty(width)
    for t in range(points):
        if np.isnan(slopes[t, 0]):
            continue
        for m in range(index_v.shape[1]):
            odds_v[m] = _exp(index_v[t, m])
        overall = 0.0
        for g in range(groups):
            lo, hi = before[starts[g]], before[at_risk[t, g]]
            index, part = indices[lo:hi], weight[lo:hi]
            index[:] = 0.0
            for j in range(degree, k):
                xj, slope = packed[j, lo:hi], slopes[t, j]
                for i in range(hi - lo):
                    index[i] += slope * xj[i]
            overall += _dot(index, part)
            mass[g] = part.sum()
        everyone = mass.sum()
        if everyone == 0:  # at the very end of follow-up only the other arm is left
            for g in range(groups):
                for i in range(starts[g], at_risk[t, g]):
                    everyone += w[i]
                    for j in range(degree, k):
                        overall += w[i] * slopes[t, j] * x[j, i]
        overall /= everyone
        alike = not slopes[t, degree:].any()  # without C or controls, one row stands for all
        for g in range(groups):
            effect = effects[t, g]
            if np.isnan(effect):
                continue
            total[:] = 0.0
            if np.isfinite(effect):
                lo, hi = before[starts[g]], before[at_risk[t, g]]
                index, part = indices[lo:hi], weight[lo:hi]
                n, scale = 0 if alike else hi - lo, 1 / mass[g]
                for i in range(n):
                    odds[i], share[i] = _exp(effect + index[i]), part[i] * scale
                if n == 0:
                    n, odds[0], share[0] = 1, _exp(effect + overall), 1.0
                share[n : n + 3] = 0.0
                _sum_densities(total, odds_v, odds, share, n)
            for m in range(index_v.shape[1]):
                out[t, g, m] = total[m]
    return out


@helper
def _sum_densities(total: Array, odds_v: Array, odds: Array, share: Array, n: int) -> None:
    """Add share * e / (1 + e)^2 four rows at a time, over a common denominator: division is the slow part."""
    for i in range(0, n, 4):
        o0, o1, o2, o3 = odds[i], odds[i + 1], odds[i + 2], odds[i + 3]
        w0, w1, w2, w3 = share[i] * o0, share[i + 1] * o1, share[i + 2] * o2, share[i + 3] * o3
        for m in range(len(total)):
            e = odds_v[m]
            s0, s1, s2, s3 = (1 + o0 * e) ** 2, (1 + o1 * e) ** 2, (1 + o2 * e) ** 2, (1 + o3 * e) ** 2
            first, second = s0 * s1, s2 * s3
            total[m] += e * ((w0 * s1 + w1 * s0) * second + (w2 * s3 + w3 * s2) * first) / (first * second)


@kernel
def group_density(by_group: Array, shares: Array, by_c: Array, by_v: Array) -> Array:
    """The groups' mean of L(1 - L) as [arm, y, c, v], at an index that is the sum of three parts."""
    arms, points, groups = by_group.shape
    out = np.full((arms, points, by_c.shape[2], by_v.shape[2]), np.nan)
    odds, share = np.ones(groups + 3), np.zeros(groups + 3)
    width = -(-by_v.shape[2] // 8) * 8
    odds_v, total = np.ones(width), np.empty(width)
    for d in range(arms):
        for t in range(points):
            if np.isnan(by_v[d, t, 0]):
                continue
            for m in range(by_v.shape[2]):
                odds_v[m] = _exp(by_v[d, t, m])
            for k in range(by_c.shape[2]):
                n, known = 0, 0.0
                for g in range(groups):
                    if not np.isnan(by_group[d, t, g]):
                        known += shares[g]
                    if np.isfinite(by_group[d, t, g]):  # a separated group adds nothing but its weight
                        odds[n], share[n] = _exp(by_group[d, t, g] + by_c[d, t, k]), shares[g]
                        n += 1
                share[n : n + 3], total[:] = 0.0, 0.0
                _sum_densities(total, odds_v, odds, share, n)
                for m in range(by_v.shape[2]):
                    out[d, t, k, m] = total[m] / known
    return out
