"""Local linear curves with robust bias-corrected intervals (Calonico, Cattaneo and Farrell 2018, 2019).

The numbers are those of their `lprobust`, against which the tests check them. That works row by row, and takes half a
minute at the paper's size. A follow-up has few distinct values, so here the rows of each value are summed first.
"""

import numpy as np
import pandas as pd
from scipy.special import ndtri

from javert.errors import InputError
from javert.estimator.arrays import Array

_POINTS = 30
_NEIGHBOURS = 3
_LEAST_ROWS = 21  # within any pilot bandwidth
_RULE_OF_THUMB = 2.34  # Silverman's, for the Epanechnikov kernel


class _LocalFit:
    """A polynomial around one point. `values` has, for each distinct x: its rows, and their mean and variance of y."""

    def __init__(self, values: pd.DataFrame, point: float, bandwidth: float, degree: int) -> None:
        x, rows, mean, spread = values.to_numpy()[np.abs(values["x"].to_numpy() - point) < bandwidth].T
        if len(x) <= degree:
            raise np.linalg.LinAlgError("too few distinct values")
        self._x, self._rows, self._mean, self._spread, self._unit = x, rows, mean, spread, bandwidth
        self._u = (x - point) / bandwidth
        kernel = 1 - self._u**2
        self._powers = np.vander(self._u, degree + 1, increasing=True)
        root = np.sqrt(rows * kernel)
        # [power, x]: what one row's y adds to each coefficient.
        self._influence = np.linalg.pinv(self._powers * root[:, None]) * root / rows
        self.leverage = np.sum(self._influence * self._powers.T, axis=0)

    def coefficient(self, power: int) -> float:
        return float(self._influence[power] @ (self._rows * self._mean) / self._unit**power)

    def bias_constant(self, power: int) -> float:
        """The coefficient on `power` if y were u^(degree + 1), the first power that the polynomial omits."""
        return float(self._influence[power] @ (self._rows * self._u ** len(self._influence)))

    def variance(self, power: int, kind: str, leverage: Array | None = None) -> float:
        """A coefficient's variance, with residuals from the nearest neighbours ("nn") or the fit ("hc1", "hc3")."""
        if kind == "nn":
            centre, factor = self._neighbours()
        else:
            centre = self._powers @ self._influence @ (self._rows * self._mean)
            n = self._rows.sum()
            leverage = self.leverage if leverage is None else leverage
            factor = n / max(n - len(self._influence), 1) if kind == "hc1" else 1 / (1 - leverage) ** 2
        squared_residuals = factor * self._rows * (self._spread + (self._mean - centre) ** 2)
        return float(self._influence[power] ** 2 @ squared_residuals / self._unit ** (2 * power))

    def _neighbours(self) -> tuple[Array, Array]:
        """For each x, the mean y of its own rows and their nearest neighbours; and n / (n - 1) for those n rows."""
        rows, totals = (np.append(0, np.cumsum(one)) for one in (self._rows, self._rows * self._mean))
        padded = np.concatenate([[-np.inf], self._x, [np.inf]])
        first = np.arange(len(self._x))
        last = first.copy()
        while (short := rows[last + 1] - rows[first] <= min(_NEIGHBOURS, rows[-1] - 1)).any():
            below, above = self._x - padded[first], padded[last + 2] - self._x
            first, last = first - (short & (below <= above)), last + (short & (above <= below))
        count = rows[last + 1] - rows[first]
        return (totals[last + 1] - totals[first]) / count, count / (count - 1)


def _bandwidth(values: pd.DataFrame, x: Array, points: Array, kind: str) -> float:
    """The bandwidth with the least mean squared error over all the points, by direct plug-in."""
    n, (low, high) = len(x), np.quantile(x, [0.25, 0.75])
    rough = _RULE_OF_THUMB * min(x.std(ddof=1), (high - low) / 1.349) * n**-0.2

    def variance_and_bias(point: float) -> tuple[float, float]:
        """Each fit needs a higher derivative for its bias, and so a bandwidth for a fit of higher degree."""
        distances = np.sort(np.abs(x - point))
        least, most = distances[min(_LEAST_ROWS, n) - 1], distances[-1]
        pilot, for_bias = max(min(rough, most), least), np.ptp(x)
        for degree, power in ((3, 3), (2, 2), (1, 0)):
            fit = _LocalFit(values, point, pilot, degree)
            higher = _LocalFit(values, point, for_bias, degree + 1)
            variance = (2 * power + 1) * n * pilot ** (2 * power + 1) * fit.variance(power, kind)
            scale = 2 * (degree + 1 - power) * fit.bias_constant(power) ** 2
            bias = scale * higher.coefficient(degree + 1) ** 2
            # A bias estimate near zero by chance would give a huge bandwidth, so a multiple of its variance is added.
            noise = 3 * scale * higher.variance(degree + 1, kind) if degree < 3 else 0
            for_bias = np.clip(np.divide(variance, n * (bias + noise)) ** (1 / (2 * degree + 3)), least, most)
        return variance, bias

    variance, bias = np.mean([variance_and_bias(point) for point in points], axis=0)
    return float((variance / (n * bias)) ** 0.2)


def local_linear(y: pd.Series, x: pd.Series, level: float, variance: str = "nn") -> pd.DataFrame:
    """With the Epanechnikov kernel. The interval is centred on the bias-corrected estimate: the local quadratic one."""
    failure = InputError(
        f"A local linear curve cannot be fitted: the follow-up takes {x.nunique()} distinct values and the outcome "
        f"{y.nunique()}."
    )
    if x.nunique() < 10 or y.nunique() < 2:
        raise failure
    by_value = pd.Series(y.to_numpy(float)).groupby(x.to_numpy(float))
    values = pd.DataFrame({"rows": by_value.size(), "mean": by_value.mean(), "spread": by_value.var(ddof=0)})
    values, points, rows = values.reset_index(names="x"), np.linspace(x.min(), x.max(), _POINTS), []
    try:
        with np.errstate(all="ignore"):  # a failure shows as a missing value
            bandwidth = _bandwidth(values, x.to_numpy(float), points, variance)
            for point in points:
                own = max(bandwidth, np.sort(np.abs(x - point))[min(_LEAST_ROWS, len(x)) - 1])
                line, curve = (_LocalFit(values, point, own, degree) for degree in (1, 2))
                margin = ndtri((1 + level) / 2) * np.sqrt(curve.variance(0, variance, line.leverage))
                corrected = curve.coefficient(0)
                rows.append((point, line.coefficient(0), corrected - margin, corrected + margin, own))
    except np.linalg.LinAlgError:
        raise failure from None
    if not np.isfinite(rows).all():
        raise failure
    return pd.DataFrame(rows, columns=["c", "estimate", "lower", "upper", "bandwidth"]).assign(mean=y.mean())
