"""Least squares: the first stage, and the distribution regression at every y at once, from running sums.

The plain version, with a statsmodels regression for each y, is tests/estimator/kernels/dense.py.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from javert.estimator.arrays import Array, Integers
from javert.estimator.inputs.sample import Sample
from javert.jit import exact_kernel

COLLINEAR = 1e-10


@dataclass(frozen=True)
class Spans:
    """Which regressions each row is in. They are numbered from 0 to `count` - 1, in the order of y.

    A row is in those below `leaves`. It has the event in those from `event_from` up to, but not including, `event_to`.
    """

    count: int
    leaves: Integers
    event_from: Integers
    event_to: Integers


@dataclass(frozen=True)
class NormalEquations:
    gram: Array  # X'X within groups, as [regression, regressor, regressor]
    moments: Array  # X'outcome, as [regression, regressor, outcome]
    scale: Array  # [regression, regressor]: the size against which X'X counts as zero

    def slopes(self, order: Integers, essential: int) -> Array:
        """[outcome, regression, regressor], from the regressors in `order`.

        One that is collinear with those before it gets a slope of 0. If it is among the first `essential`, all are NaN.
        """
        return _solve(self.gram, self.moments, self.scale, order, essential).transpose(2, 0, 1)


class Regressions:
    """Of 1{event, D = arm} on `x` and group effects, in every span, for any weights."""

    def __init__(self, sample: Sample, x: Array, spans: Spans, outcome: Array | None = None) -> None:
        """If `outcome` is given, a row's event counts for that much, and not for 1."""
        self._sample, self._spans, self._outcome = sample, spans, outcome
        self._rows = np.ascontiguousarray(x.T)

    def _sums(self, weights: Array, outcome: Array | None, groups: Integers) -> tuple[Array, Array]:
        sample, spans = self._sample, self._spans
        events = weights if outcome is None else weights * outcome
        rows = spans.leaves, spans.event_from, spans.event_to
        return _running_sums(self._rows, weights, events, sample.d, *rows, sample.starts, groups, spans.count)

    @cached_property
    def _of_sample(self) -> tuple[Array, Array]:
        return self._sums(self._sample.weight, self._outcome, np.arange(self._sample.groups))

    def equations(self, weights: Array, outcome: Array | None = None) -> NormalEquations:
        """An `outcome` here is for these weights alone."""
        sample = self._sample
        changed = np.flatnonzero(np.logical_or.reduceat(weights != sample.weight, sample.starts[:-1]))
        if outcome is not None or len(changed) > sample.groups / 2:
            gram, moments = self._sums(weights, self._outcome if outcome is None else outcome, np.arange(sample.groups))
            return NormalEquations(gram, moments, _scale(gram, weights))
        # The jackknife changes few groups at a time, so only their sums are made again.
        all_gram, all_moments = self._of_sample
        old_gram, old_moments = self._sums(sample.weight, self._outcome, changed)
        new_gram, new_moments = self._sums(weights, self._outcome, changed)
        gram = all_gram - old_gram + new_gram
        return NormalEquations(gram, all_moments - old_moments + new_moments, _scale(all_gram, weights))


def _scale(gram: Array, weights: Array) -> Array:
    """Regressors have a variance of about 1, so one that has far less within the groups holds only rounding."""
    return np.maximum(np.diagonal(gram, axis1=1, axis2=2), 1e-6 * weights.sum())


@exact_kernel
def _running_sums(
    x: Array, weights: Array, event_weights: Array, arms: Array,
    leaves: Integers, event_from: Integers, event_to: Integers, starts: Integers, groups: Integers, count: int,
) -> tuple[Array, Array]:  # fmt: skip
    """The lower triangle of X'X, and X'outcome, within those groups. `x` is [row, regressor].

    A group's rows are sorted by falling `leaves`, so a pass from the last regression to the first only ever adds rows.
    """
    k = x.shape[1]
    # The first three hold what changes from one regression to the one before it, and are summed at the end.
    gram, event_steps, count_steps = np.zeros((count, k, k)), np.zeros((count + 1, 2, k)), np.zeros((count + 1, 2))
    moments, mean, gap = np.zeros((count, 2, k)), np.zeros(k), np.zeros(k)
    for group in groups:
        i, stop = starts[group], starts[group + 1]
        mean[:], count_steps[:] = 0.0, 0.0
        origin = x[i]  # measuring from a row of the group changes no slope, and keeps the sums precise
        mass, untreated, treated = 0.0, 0.0, 0.0
        for t in range(count - 1, -1, -1):
            while i < stop and leaves[i] > t:
                if weights[i] > 0:  # Welford's update of the mean, and of the squares around it
                    share = weights[i] / (mass + weights[i])
                    for j in range(k):
                        gap[j] = x[i, j] - origin[j] - mean[j]
                        mean[j] += share * gap[j]
                    for j in range(k):
                        scaled = share * mass * gap[j]
                        for m in range(j + 1):
                            gram[t, j, m] += scaled * gap[m]
                    mass += weights[i]
                if event_from[i] < event_to[i]:
                    w, arm, first, last = event_weights[i], int(arms[i]), event_from[i], event_to[i]
                    count_steps[last, arm] += w
                    count_steps[first, arm] -= w
                    for j in range(k):
                        event_steps[last, arm, j] += w * (x[i, j] - origin[j])
                        event_steps[first, arm, j] -= w * (x[i, j] - origin[j])
                i += 1
            untreated, treated = untreated + count_steps[t + 1, 0], treated + count_steps[t + 1, 1]
            for j in range(k):
                moments[t, 0, j] -= mean[j] * untreated
                moments[t, 1, j] -= mean[j] * treated
    events = np.zeros((2, k))
    for t in range(count - 1, -1, -1):
        for j in range(k):
            for arm in range(2):
                events[arm, j] += event_steps[t + 1, arm, j]
                moments[t, arm, j] += events[arm, j]
            if t > 0:
                for m in range(j + 1):
                    gram[t - 1, j, m] += gram[t, j, m]
    return gram, np.ascontiguousarray(moments.transpose(0, 2, 1))


@exact_kernel
def _solve(gram: Array, moments: Array, scale: Array, order: Integers, essential: int) -> Array:
    """Gaussian elimination in every regression, as [regression, regressor, outcome]. It reads X'X's lower triangle."""
    k, outcomes = len(order), moments.shape[2]
    slopes, a, b, column = np.zeros(moments.shape), np.empty((k, k)), np.empty((k, outcomes)), np.empty(k)
    for t in range(len(gram)):
        for i in range(k):
            for outcome in range(outcomes):
                b[i, outcome] = moments[t, order[i], outcome]
            for m in range(i + 1):
                a[i, m] = gram[t, max(order[i], order[m]), min(order[i], order[m])]
        failed = False
        for j in range(k):
            if not a[j, j] > COLLINEAR * scale[t, order[j]]:
                a[j, j], failed = np.inf, failed or order[j] < essential
            for i in range(j + 1, k):
                column[i] = a[i, j]
                factor = a[i, j] / a[j, j]
                for outcome in range(outcomes):
                    b[i, outcome] -= factor * b[j, outcome]
                for m in range(j + 1, i + 1):
                    a[i, m] -= factor * column[m]
        for j in range(k - 1, -1, -1):
            for outcome in range(outcomes):
                for i in range(j + 1, k):
                    b[j, outcome] -= a[i, j] * b[i, outcome]
                b[j, outcome] /= a[j, j]
                slopes[t, order[j], outcome] = np.nan if failed else b[j, outcome]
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
