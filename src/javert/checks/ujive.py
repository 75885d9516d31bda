"""Kolesár's (2013) unbiased jackknife IV estimator, with an indicator for each judge as the instruments."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from javert.checks.regression import LEAST_F, districts, independent, row_weights, within
from javert.errors import InputError
from javert.mte.spec import Array


def benches(table: pd.DataFrame) -> np.ndarray:
    """A code for each judge in each district."""
    return table.groupby([districts(table), table["judge"].to_numpy()]).ngroup().to_numpy()


def cases(table: pd.DataFrame) -> np.ndarray:
    """A code for the rows that share one decision."""
    return pd.factorize(table["case"])[0] if "case" in table else np.arange(len(table))


def _orthonormal(x: Array, group: np.ndarray, weights: Array) -> Array:
    """Columns that span the regressors within the groups, with each row scaled by the root of its weight."""
    scaled = within(x, group, weights) * np.sqrt(weights)[:, None]
    return np.linalg.qr(scaled[:, independent(scaled, np.sqrt(weights @ x**2))])[0]


def _residuals(values: Array, basis: Array, group: np.ndarray, weights: Array) -> Array:
    scaled = within(values[:, None], group, weights)[:, 0] * np.sqrt(weights)
    return scaled - basis @ (basis.T @ scaled)


def leave_out_fit(d: Array, x: Array, group: np.ndarray, weights: Array, case: np.ndarray) -> Array:
    """Each row's prediction from the regression without its case; NaN where only that case could give one.

    A case's residuals when it is left out are (I - H)^-1 times those of the full fit; H is its block of the hat matrix.
    """
    basis, root = _orthonormal(x, group, weights), np.sqrt(weights)
    residuals, share = _residuals(d, basis, group, weights), root / np.sqrt(np.bincount(group, weights)[group])
    order, size = np.argsort(case, kind="stable"), np.bincount(case)[case]
    for count in np.unique(size):
        rows = order[size[order] == count].reshape(-1, count)
        together = group[rows][:, :, None] == group[rows][:, None, :]
        hat = together * share[rows][:, :, None] * share[rows][:, None, :] + basis[rows] @ basis[rows].mT
        rest = np.eye(count) - hat
        known = np.linalg.eigvalsh(rest)[:, 0] > 1e-8
        residuals[rows[known]] = np.linalg.solve(rest[known], residuals[rows[known]][..., None])[..., 0]
        residuals[rows[~known]] = np.nan
    return d - residuals / root


def ujive(table: pd.DataFrame, controls: Sequence[str], instruments: Sequence[str] = ()) -> dict[str, Any]:
    """Of `y` on `d`, with errors clustered on `cluster`. The instruments are the judges, unless others are named.

    Its instrument is the leave-out prediction of D from instruments and controls, less that from the controls alone.
    """
    table = table if instruments else table[table["judge"] >= 0]
    while len(table):
        d, weights, group, case = table["d"].to_numpy(float), row_weights(table), districts(table), cases(table)
        x, full = (table[list(names)].to_numpy(float) for names in (controls, [*instruments, *controls]))
        predicted = leave_out_fit(d, full, group if instruments else benches(table), weights, case)
        if not np.isnan(predicted).any():
            break
        table = table[~np.isnan(predicted)]  # such as a judge's only case
    else:
        raise InputError("No judge has two cases here.")
    instrument = weights * (predicted - leave_out_fit(d, x, group, weights, case))
    y, clusters = table["y"].to_numpy(float), pd.factorize(table["cluster"])[0]
    if abs(instrument @ d) < 1e-9 or (count := clusters.max() + 1) < 2:
        raise InputError("There are no two judges to compare here, or there is one cluster only.")
    basis, estimate = _orthonormal(x, group, weights), instrument @ y / (instrument @ d)

    def spread(values: Array) -> float:
        """The clustered standard error of the instrument's product with a variable."""
        scores = np.bincount(clusters, instrument * _residuals(values, basis, group, weights) / np.sqrt(weights))
        return float(np.sqrt(count / (count - 1) * scores @ scores))

    found = {"estimate": estimate, "se": spread(y - estimate * d) / abs(instrument @ d), "n": len(y)}
    predicted = instrument / weights
    if instrument @ d < np.sqrt(LEAST_F) * spread(d - predicted * (instrument @ d) / (instrument @ predicted)):
        return found | {"note": f"The first stage's F is under {LEAST_F}, so the standard error is not to be trusted."}
    return found
