"""Least squares and 2SLS with district effects and clustered errors."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import stats

from javert.errors import InputError
from javert.mte.spec import Array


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


def districts(table: pd.DataFrame) -> np.ndarray:
    """A code for each row's district; all rows share one if there is no such column."""
    return pd.factorize(table["district"])[0] if "district" in table else np.zeros(len(table), dtype=int)


def regress(
    table: pd.DataFrame,
    outcome: str,
    regressors: Sequence[str],
    cluster: str | None = None,
    instrument: str | None = None,
) -> Regression:
    """With `instrument`, it stands in for the first regressor. Collinear regressors are left out.

    Errors are clustered on `cluster`, else the district, else the row. The small-sample factor is
    G/(G-1) (N-1)/(N-K), where K counts the district effects as one if they are nested in the clusters.
    """
    names = list(dict.fromkeys([outcome, *regressors, *filter(None, [instrument])]))
    table = table.dropna(subset=names).reset_index(drop=True)
    group, by = districts(table), cluster or ("district" if "district" in table else None)
    clusters = pd.factorize(table[by])[0] if by else np.arange(len(table))
    within = table[names].astype(float)
    scale = np.sqrt((within**2).sum())
    within -= within.groupby(group).transform("mean")
    terms: list[str] = []
    for name in regressors:
        if len(table) and np.linalg.matrix_rank(
            (within[[*terms, name]] / scale[[*terms, name]].clip(lower=1e-300)).to_numpy(), 1e-9
        ) > len(terms):
            terms.append(name)
    n, groups, count = len(table), len(np.unique(group)), len(np.unique(clusters))
    if not terms or count < 2 or n <= len(terms) + groups or (instrument and terms[0] != regressors[0]):
        raise InputError(
            f"There are too few rows, clusters or distinct values to regress {outcome} on {', '.join(regressors)}."
        )
    x, y = within[terms].to_numpy(), within[outcome].to_numpy()
    z = within[[instrument, *terms[1:]]].to_numpy() if instrument else x
    if instrument and np.linalg.norm(z[:, 0]) < 1e-9 * scale[instrument]:
        raise InputError(f"The instrument {instrument} does not vary within districts in this sample.")
    bread = np.linalg.inv(z.T @ x)
    coefficients = bread @ (z.T @ y)
    residuals = y - x @ coefficients
    scores = pd.DataFrame(z * residuals[:, None]).groupby(clusters).sum().to_numpy()
    nested = pd.Series(clusters).groupby(group).nunique().max() == 1
    factor = count / (count - 1) * (n - 1) / (n - len(terms) - (1 if nested else groups))
    classical = residuals @ residuals / (n - len(terms) - groups) * bread @ (z.T @ z) @ bread.T
    return Regression(terms, coefficients, factor * bread @ scores.T @ scores @ bread.T, classical, n, count)
