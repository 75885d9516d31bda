"""Standard methods that ignore censoring, heterogeneity or both."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from javert.errors import InputError
from javert.estimator.arrays import Array
from javert.estimator.inputs.sample import Sample
from javert.estimator.regression import cell_codes, regress, row_weights
from javert.estimator.regression_table import event_within
from javert.estimator.rivals.ivqr import ivqr

IVQR_QUANTILES = (0.25, 0.5)


def two_stage(
    table: pd.DataFrame,
    within: float | None,
    controls: Sequence[str],
    cluster: str | None,
    instruments: Sequence[str] = ("z",),
) -> dict[str, Any]:
    """2SLS of the censored duration, or of an event within a horizon."""
    first = regress(event_within(table, within), "y", ["d", *controls], cluster, instruments).table().iloc[0]
    return {"estimate": first["estimate"], "se": first["se"], "n": first["n"]}


def quantile_iv(
    table: pd.DataFrame, tau: float, controls: Sequence[str], instruments: Sequence[str] = ("z",)
) -> dict[str, Any]:
    by = "cluster" if "cluster" in table else None
    others = [name for name in regress(table, "y", ["d", *controls], by).terms if name != "d"] if controls else []
    if len(instruments) > 1:  # the equations take one, so the first stage combines them
        first = regress(table, "d", [*instruments, *others], by)
        table = table.assign(z=table[first.terms].to_numpy(float) @ first.coefficients)
    x, z = (table[[first, *others]].to_numpy(float) for first in ("d", "z"))
    cluster = pd.factorize(table[by])[0] if by else None
    fit = ivqr(table["y"].to_numpy(float), x, z, cell_codes(table), tau, weights=row_weights(table), cluster=cluster)
    return {
        "estimate": fit.slopes[0],
        "se": fit.se,
        "n": len(table),
        "bandwidth": fit.bandwidth,
        "plug_in_bandwidth": fit.plug_in,
    }


def parametric_mte(sample: Sample, propensity: Array, v: Array) -> Array:
    """Regress Y on X, pX and p^2; then MTE(x, v) = x(b1 - b0) + 2av, averaged over the rows.

    X holds the cell indicators and the controls. Each cell's own intercept and slope are partialled out.
    """
    w = sample.weight
    controls = sample.controls - (sample.controls @ w / w.sum())[:, None]
    p = sample.demean(propensity, w)
    spread = sample.group_sums(w * p * p)
    varies = spread > 1e-12
    columns = sample.demean(np.array([sample.y, propensity**2, *controls, *(controls * propensity)]), w)
    slopes = sample.group_sums(w * columns * p) / np.where(varies, spread, np.inf)
    residuals = (columns - slopes[:, sample.group] * p) * np.sqrt(w)
    common = np.linalg.lstsq(residuals[1:].T, residuals[0], rcond=None)[0]
    # A cell whose propensity score is constant has no slope, and is left out of the average.
    own = np.average((slopes[0] - common @ slopes[1:])[varies], weights=sample.group_sums(w)[varies])
    return np.asarray(own + 2 * common[0] * v)


def run_method(method: str, effect: str, runs: Mapping[Any, Callable[[], dict[str, Any]]]) -> pd.DataFrame:
    """A row for each horizon or quantile. One that fails leaves its reason in `note`."""
    rows = []
    for at, run in runs.items():
        try:
            found = run()
        except InputError as error:
            found = {"note": str(error)}
        rows.append({"method": method, "effect": effect, "at": at, **found})
    columns = ["method", "effect", "at", "estimate", "se", "n", "bandwidth", "plug_in_bandwidth", "note"]
    return pd.DataFrame(rows, columns=columns).astype({"at": float})
