"""Least squares and 2SLS by statsmodels, with the fixed effects of cells absorbed and with clustered errors."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import stats
from statsmodels.regression.linear_model import OLS
from statsmodels.stats.sandwich_covariance import cov_cluster

from javert.errors import InputError, first_few
from javert.estimator.arrays import Array, within
from javert.estimator.inputs.columns import WEIGHT

# The column with each row's cell, if a table has one.
CELL = "absorbed_cell"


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

        With fewer than two clusters per term that test has no power, so the classical F is used.
        """
        if (count := sum(term in self.terms for term in terms)) == 0:
            raise InputError("No covariate varies enough within groups.")
        if self.has_too_few_clusters(terms):
            f = self.wald(terms, self.classical)
            return f, float(stats.f.sf(f, count, self.rows - len(self.terms)))
        f, left = self.wald(terms, self.clustered), self.clusters - count
        return f, float(stats.f.sf(f * left / (self.clusters - 1), count, left))


def cell_codes(table: pd.DataFrame) -> np.ndarray:
    """A code for each row's cell; all rows share one if there is no such column."""
    return pd.factorize(table[CELL])[0] if CELL in table else np.zeros(len(table), dtype=int)


def row_weights(table: pd.DataFrame) -> Array:
    return table[WEIGHT].to_numpy() if WEIGHT in table else np.ones(len(table))


def is_rare(values: Array, counts: Array, least: float) -> bool:
    """Whether a variable is an indicator with fewer than `least` counts on one side."""
    highest = values == np.nanmax(values, initial=-np.inf)
    lowest = values == np.nanmin(values, initial=np.inf)
    return bool(
        (highest | lowest | np.isnan(values)).all() and min(counts[highest].sum(), counts[lowest].sum()) < least
    )


def independent(values: Array) -> list[int]:
    """The columns that are not collinear with earlier ones. Each must have had length 1 before it was demeaned."""
    # The triangle of a QR decomposition has the columns' lengths and angles, in far fewer rows.
    triangle = np.asarray(np.linalg.qr(values, mode="r"))
    kept: list[int] = []
    basis = np.empty((len(triangle), 0))
    for position, column in enumerate(triangle.T):
        for _ in range(2):  # a second pass removes the rounding error of the first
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
    """OLS, or 2SLS if `instrument` names instruments for the first regressor. Collinear regressors are left out.

    Errors are clustered on `cluster`, else the cell, else the row. The small-sample factor is
    G/(G-1) (N-1)/(N-K), where K counts the cell effects as one if they are nested in the clusters.
    """
    instruments = [instrument] if isinstance(instrument, str) else list(instrument)
    names = [outcome, *regressors, *instruments]
    table = table.dropna(subset=names).reset_index(drop=True)
    too_few = f"There are too few rows, clusters or distinct values to regress {outcome} on {first_few(regressors)}."
    if table.empty:
        raise InputError(too_few)
    group, by = cell_codes(table), cluster or (CELL if CELL in table else None)
    clusters = pd.factorize(table[by])[0] if by else np.arange(len(table))
    values, weights = table[names].to_numpy(float), row_weights(table)
    # Each column in units of its own size, so that none is lost to rounding beside a larger one.
    units = np.sqrt(weights @ values**2).clip(min=1e-300)
    values = (within(values.T, group, weights) * np.sqrt(weights)).T / units
    used = [1 + i for i in independent(values[:, 1 : 1 + len(regressors)])]
    n = len(table)
    groups, count = int(group.max()) + 1, int(clusters.max()) + 1
    if not used or count < 2 or n <= len(used) + groups or (instruments and used[0] != 1):
        raise InputError(too_few)
    y, x = values[:, 0], values[:, used]
    if instruments:
        z = values[:, [*used[1:], *range(1 + len(regressors), len(names))]]
        z = z[:, independent(z)]
        predicted = np.column_stack([OLS(x[:, 0], z).fit().fittedvalues, x[:, 1:]]) if z.size else z
        if len(independent(predicted)) < len(used):
            raise InputError(f"The instrument {first_few(instruments)} does not vary within groups in this sample.")
        # 2SLS takes slopes from the prediction but residuals from the actual regressor. OLS on this y gives both.
        y, x = y - (x - predicted) @ OLS(y, predicted).fit().params, predicted
    fit = OLS(y, x, hasconst=False).fit()
    # Where each row is its own cluster the two are equal, and the first is much quicker.
    sandwich = fit.cov_HC0 if count == n else cov_cluster(fit, clusters, use_correction=False)
    nested = len(pd.unique(group * count + clusters)) == groups
    factor = count / (count - 1) * (n - 1) / (n - len(used) - (1 if nested else groups))
    scale = units[0] / units[used]
    products = np.outer(scale, scale)
    clustered = factor * sandwich * products
    classical = fit.ssr / (n - len(used) - groups) * fit.normalized_cov_params * products
    return Regression([names[i] for i in used], fit.params * scale, clustered, classical, n, count)
