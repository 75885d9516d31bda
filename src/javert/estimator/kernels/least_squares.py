"""Least squares: the first stage, and the distribution regression at every y at once, from running sums.

The plain version, with a statsmodels regression for each y, is tests/estimator/kernels/dense.py.
"""

import numpy as np

from javert.estimator.arrays import Array, Integers
from javert.estimator.inputs.sample import Sample
from javert.jit import exact_kernel

COLLINEAR = 1e-10


def fit_path(
    sample: Sample,
    x: Array,
    weights: Array,
    first_event: Integers,
    leaves: Integers,
    points: int,
    degree: int,
    counts: Array | None = None,
    products: int = 0,
) -> Array:
    """Slopes [arm, y, regressor] of 1{Y <= y, D = arm} on `x` and group effects; NaN where P is collinear.

    Row i is in the regression at grid positions below leaves[i]. From first_event[i] on, its outcome is 1 or counts[i].
    `x` has `degree` terms in P, then the controls, and last `products` interactions of a control with P.
    """
    events = weights if counts is None else weights * counts
    gram, moments, scale = _normal_equations(x, weights, events, sample.d, first_event, leaves, sample.starts, points)
    # Of two collinear regressors, the later in this order is dropped. If that is a term in P, the fit fails.
    plain = len(x) - products
    order = np.concatenate([np.arange(plain)[::-1], np.arange(plain, len(x))])
    return _solve(gram, moments, scale, order, degree).transpose(2, 0, 1)


@exact_kernel
def _normal_equations(
    x: Array, weights: Array, event_weights: Array, arms: Array,
    first_event: Integers, leaves: Integers, starts: Integers, points: int,
) -> tuple[Array, Array, Array]:  # fmt: skip
    """X'X [y, j, m] and X'outcome [y, j, arm] within groups, and the size [y, j] against which X'X counts as zero.

    A group's rows are sorted by falling `leaves`, so a pass from the last y to the first only ever adds rows.
    """
    k = len(x)
    gram, moments, scale = np.zeros((points, k, k)), np.zeros((points, k, 2)), np.zeros((points, k))
    total = np.zeros(points)
    # Among rows with an event by y: the sum of x and the group's sum of weights, stored as changes between y's.
    event_steps, count_steps = np.zeros((points + 1, k, 2)), np.zeros((points + 1, 2))
    centre, row, sums, cross = np.zeros(k), np.zeros(k), np.zeros(k), np.zeros((k, k))
    for group in range(len(starts) - 1):
        i, stop = starts[group], starts[group + 1]
        size = weights[i:stop].sum()
        if size == 0:  # the jackknife leaves it out
            continue
        for j in range(k):  # centring changes no slope, and keeps the sums precise
            centre[j] = 0.0
            for n in range(i, stop):
                centre[j] += weights[n] * x[j, n] / size
        sums[:], cross[:], count_steps[:] = 0.0, 0.0, 0.0
        mass, untreated, treated = 0.0, 0.0, 0.0
        for t in range(points - 1, -1, -1):
            while i < stop and leaves[i] > t:
                w, arm = weights[i], int(arms[i])
                mass += w
                for j in range(k):
                    row[j] = x[j, i] - centre[j]
                    sums[j] += w * row[j]
                    for m in range(j + 1):
                        cross[j, m] += w * row[j] * row[m]
                if first_event[i] < leaves[i]:
                    w = event_weights[i]
                    count_steps[leaves[i], arm] += w
                    count_steps[first_event[i], arm] -= w
                    for j in range(k):
                        event_steps[leaves[i], j, arm] += w * row[j]
                        event_steps[first_event[i], j, arm] -= w * row[j]
                i += 1
            untreated, treated = untreated + count_steps[t + 1, 0], treated + count_steps[t + 1, 1]
            if mass > 0:
                total[t] += mass
                for j in range(k):
                    mean = sums[j] / mass
                    scale[t, j] += cross[j, j]
                    moments[t, j, 0] -= mean * untreated
                    moments[t, j, 1] -= mean * treated
                    for m in range(j + 1):
                        gram[t, j, m] += cross[j, m] - mean * sums[m]
    events = np.zeros((k, 2))
    for t in range(points - 1, -1, -1):
        events += event_steps[t + 1]
        moments[t] += events
        for j in range(k):
            scale[t, j] = max(scale[t, j], 1e-6 * total[t])
            for m in range(j):
                gram[t, m, j] = gram[t, j, m]
    return gram, moments, scale


@exact_kernel
def _solve(gram: Array, moments: Array, scale: Array, order: Integers, degree: int) -> Array:
    """Gaussian elimination at every y, as [y, regressor, arm]. A regressor that is skipped has a slope of 0."""
    k = len(order)
    slopes, a, b, column = np.zeros(moments.shape), np.empty((k, k)), np.empty((k, 2)), np.empty(k)
    for t in range(len(gram)):
        for i in range(k):
            b[i, 0], b[i, 1] = moments[t, order[i], 0], moments[t, order[i], 1]
            for m in range(i + 1):
                a[i, m] = gram[t, order[i], order[m]]
        failed = False
        for j in range(k):
            if not a[j, j] > COLLINEAR * scale[t, order[j]]:
                a[j, j], failed = np.inf, failed or order[j] < degree
            for i in range(j + 1, k):
                column[i] = a[i, j]
                factor = a[i, j] / a[j, j]
                b[i, 0], b[i, 1] = b[i, 0] - factor * b[j, 0], b[i, 1] - factor * b[j, 1]
                for m in range(j + 1, i + 1):
                    a[i, m] -= factor * column[m]
        for j in range(k - 1, -1, -1):
            for arm in range(2):
                for i in range(j + 1, k):
                    b[j, arm] -= a[i, j] * b[i, arm]
                b[j, arm] /= a[j, j]
                slopes[t, order[j], arm] = np.nan if failed else b[j, arm]
    return slopes


@exact_kernel
def within_groups(x: Array, d: Array, weights: Array, starts: Integers) -> tuple[Array, Array, Array]:
    """The groups' means of each regressor and then of D, and X'X and X'D around those means."""
    k = len(x)
    means, gram, moments = np.zeros((k + 1, len(starts) - 1)), np.zeros((k, k)), np.zeros(k)
    row = np.zeros(k)
    for group in range(len(starts) - 1):
        start, stop, size = starts[group], starts[group + 1], 0.0
        for i in range(start, stop):
            size += weights[i]
            means[k, group] += weights[i] * d[i]
            for j in range(k):
                means[j, group] += weights[i] * x[j, i]
        if size == 0:  # the jackknife leaves it out
            continue
        for j in range(k + 1):
            means[j, group] /= size
        for i in range(start, stop):
            for j in range(k):
                row[j] = x[j, i] - means[j, group]
                moments[j] += weights[i] * row[j] * (d[i] - means[k, group])
                for m in range(j + 1):
                    gram[j, m] += weights[i] * row[j] * row[m]
    for j in range(k):
        for m in range(j):
            gram[m, j] = gram[j, m]
    return means, gram, moments
