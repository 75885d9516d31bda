"""Least squares and 2SLS with district effects and clustered errors."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import stats

from javert.errors import InputError, first_few
from javert.estimator.arrays import Array

# The column of sampling weights, if a table has any.
WEIGHT = "sampling_weight"

# A first stage with a lower F is weak.
LEAST_F = 10


@dataclass(frozen=True)
class Regression:
    terms: list[str]
    coefficients: Array
    clustered: Array
    classical: Array
    rows: int
    clusters: int

    def table(self) -> pd.DataFrame:
        errors = np.sqrt(np.diag(self.clustered))
        with np.errstate(divide="ignore", invalid="ignore"):  # a perfect fit has no error
            p_values = 2 * stats.t.sf(np.abs(self.coefficients / errors), self.clusters - 1)
        return pd.DataFrame(
            {
                "term": self.terms,
                "estimate": self.coefficients,
                "se": errors,
                "p_value": p_values,
                "n": self.rows,
            }
        )

    def wald(self, terms: Sequence[str], covariance: Array) -> float:
        """The F statistic for the hypothesis that all of `terms` are zero."""
        at = [self.terms.index(term) for term in terms if term in self.terms]
        if at and not covariance[np.ix_(at, at)].any():
            return np.inf
        return float(
            self.coefficients[at] @ np.linalg.pinv(covariance[np.ix_(at, at)]) @ self.coefficients[at] / len(at)
        )

    def has_too_few_clusters(self, terms: Sequence[str]) -> bool:
        return self.clusters < 2 * sum(term in self.terms for term in terms)

    def joint_test(self, terms: Sequence[str]) -> tuple[float, float]:
        """The clustered F, and Hotelling's p-value, which allows for a covariance estimated from few clusters.

        With under two clusters a term that test has no power, and the classical F stands in.
        """
        if (count := sum(term in self.terms for term in terms)) == 0:
            raise InputError("No covariate varies enough within groups.")
        if self.has_too_few_clusters(terms):
            f = self.wald(terms, self.classical)
            return f, float(stats.f.sf(f, count, self.rows - len(self.terms)))
        f, left = self.wald(terms, self.clustered), self.clusters - count
        return f, float(stats.f.sf(f * left / (self.clusters - 1), count, left))


def districts(table: pd.DataFrame) -> np.ndarray:
    """A code for each row's district; all rows share one if there is no such column."""
    return pd.factorize(table["district"])[0] if "district" in table else np.zeros(len(table), dtype=int)


def row_weights(table: pd.DataFrame) -> Array:
    return table[WEIGHT].to_numpy() if WEIGHT in table else np.ones(len(table))


def is_rare(values: Array, counts: Array, least: float) -> bool:
    """Whether a variable is an indicator with fewer than `least` counts on one side."""
    highest, lowest = values == np.nanmax(values, initial=-np.inf), values == np.nanmin(values, initial=np.inf)
    return bool(
        (highest | lowest | np.isnan(values)).all() and min(counts[highest].sum(), counts[lowest].sum()) < least
    )


def within(values: Array, group: np.ndarray, weights: Array) -> Array:
    """Columns less their weighted group means."""
    sums = pd.DataFrame(np.column_stack([weights, values * weights[:, None]])).groupby(group).transform("sum")
    return values - sums.to_numpy()[:, 1:] / sums.to_numpy()[:, :1]


def independent(values: Array, scale: Array) -> list[int]:
    """The columns that those before them do not span, each judged against its `scale`."""
    # The triangle of a QR decomposition has the columns' lengths and angles, in far fewer rows.
    triangle = np.asarray(np.linalg.qr(values / scale.clip(min=1e-300), mode="r"))
    kept: list[int] = []
    basis = np.empty((len(triangle), 0))
    for position, column in enumerate(triangle.T):
        for _ in range(2):  # once leaves rounding behind
            column = column - basis @ (basis.T @ column)
        if (size := np.linalg.norm(column)) > 1e-9:
            kept.append(position)
            basis = np.column_stack([basis, column / size])
    return kept


def regress(
    table: pd.DataFrame,
    outcome: str,
    regressors: Sequence[str],
    cluster: str | None = None,
    instrument: str | Sequence[str] = (),
) -> Regression:
    """Any `instrument`, one column or several, stands in for the first regressor. Collinear regressors are left out.

    Errors are clustered on `cluster`, else the district, else the row. The small-sample factor is
    G/(G-1) (N-1)/(N-K), where K counts the district effects as one if they are nested in the clusters.
    """
    instruments = [instrument] if isinstance(instrument, str) else list(instrument)
    names = [outcome, *regressors, *instruments]
    table = table.dropna(subset=names).reset_index(drop=True)
    too_few = f"There are too few rows, clusters or distinct values to regress {outcome} on {first_few(regressors)}."
    if table.empty:
        raise InputError(too_few)
    group, by = districts(table), cluster or ("district" if "district" in table else None)
    clusters = pd.factorize(table[by])[0] if by else np.arange(len(table))
    values, weights = table[names].to_numpy(float), row_weights(table)
    scale, values = np.sqrt(weights @ values**2), within(values, group, weights) * np.sqrt(weights)[:, None]
    used = [1 + i for i in independent(values[:, 1 : 1 + len(regressors)], scale[1 : 1 + len(regressors)])]
    n, groups, count = len(table), len(np.unique(group)), len(np.unique(clusters))
    if not used or count < 2 or n <= len(used) + groups or (instruments and used[0] != 1):
        raise InputError(too_few)
    x = z = values[:, used]
    if instruments:
        exogenous = [*used[1:], *range(1 + len(regressors), len(names))]
        z = values[:, exogenous][:, independent(values[:, exogenous], scale[exogenous])]
        if z.shape[1] < len(used):
            raise InputError(f"The instrument {first_few(instruments)} does not vary within districts in this sample.")
        if z.shape[1] > len(used):
            z = np.column_stack([z @ np.linalg.lstsq(z, x[:, 0], rcond=None)[0], x[:, 1:]])
    bread = np.linalg.inv(z.T @ x)
    coefficients = bread @ (z.T @ values[:, 0])
    residuals = values[:, 0] - x @ coefficients
    scores = pd.DataFrame(z * residuals[:, None]).groupby(clusters).sum().to_numpy()
    nested = pd.Series(clusters).groupby(group).nunique().max() == 1
    factor = count / (count - 1) * (n - 1) / (n - len(used) - (1 if nested else groups))
    classical = residuals @ residuals / (n - len(used) - groups) * bread @ (z.T @ z) @ bread.T
    clustered = factor * bread @ scores.T @ scores @ bread.T
    return Regression([names[i] for i in used], coefficients, clustered, classical, n, count)
