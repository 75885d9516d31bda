"""Testing many inequalities at once, by the largest t statistic and its distribution over the draws."""

import numpy as np

from javert.estimator.arrays import Array
from javert.estimator.model.intervals import NO_ERROR, critical_value


class Inequalities:
    """The null that no value is above zero. `errors` are each draw's deviations from the values, on a first axis."""

    def __init__(self, values: Array, errors: Array) -> None:
        known = ~np.isnan(errors)
        spread = np.sqrt((np.where(known, errors, 0) ** 2).sum(axis=0) / np.maximum(known.sum(axis=0), 1))
        self._values, self._errors = values, errors
        self._se = np.where(spread > NO_ERROR, spread, np.nan)

    def _largest_errors(self, counted: np.ndarray | bool = True) -> Array:
        """Each draw's largest t, with standard errors from the other draws, since its own error would shrink its t."""
        scale, count = np.where(counted, self._se, np.nan), len(self._errors)
        t = np.array([np.fmax.reduce(error / scale, axis=None) for error in self._errors])
        return t * np.sqrt((count - 1) / np.maximum(count - t**2, NO_ERROR)) if count > 1 else t * np.nan

    def lower_limits(self, level: float) -> Array:
        """Simultaneous lower confidence limits at that level. NaN where the draws give no standard error."""
        return self._values - critical_value(self._largest_errors(), level) * self._se

    def test(self, slack: float = np.inf) -> tuple[float, float]:
        """The largest t, and its p-value. An inequality with t below -`slack` is taken not to bind."""
        t = self._values / self._se
        if np.isnan(statistic := float(np.fmax.reduce(t, axis=None))):
            return np.nan, np.nan
        if statistic <= -slack:
            return statistic, 1.0
        null = self._largest_errors(t > -slack)
        return statistic, (1 + int((null >= statistic).sum())) / (1 + int((~np.isnan(null)).sum()))
