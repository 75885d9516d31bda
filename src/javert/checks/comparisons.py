"""Standard methods that ignore censoring, heterogeneity or both."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from javert.checks.ivqr import ivqr
from javert.checks.regression import districts, regress
from javert.errors import InputError
from javert.mte.data import Sample
from javert.mte.spec import Array

QUANTILES = (0.25, 0.5)


def two_stage(
    table: pd.DataFrame, within: float | None, controls: Sequence[str], cluster: str | None
) -> dict[str, Any]:
    """2SLS of the censored duration, or of an event within a horizon among rows followed that long."""
    if within is not None:
        table = table[table["c"] >= within]
        table = table.assign(y=((table["y"] <= within) & (table["y"] < table["c"])).astype(float))
    first = regress(table, "y", ["d", *controls], cluster, instrument="z").table().iloc[0]
    return {"estimate": first["estimate"], "se": first["se"], "n": first["n"]}


def quantile_iv(table: pd.DataFrame, tau: float, controls: Sequence[str]) -> dict[str, Any]:
    others = [name for name in regress(table, "y", ["d", *controls]).terms if name != "d"] if controls else []
    x, z = (table[[first, *others]].to_numpy(float) for first in ("d", "z"))
    fit = ivqr(table["y"].to_numpy(float), x, z, districts(table), tau)
    return {
        "estimate": fit.slopes[0],
        "n": len(table),
        "bandwidth": fit.bandwidth,
        "plug_in_bandwidth": fit.plug_in,
    }


def parametric_mte(sample: Sample, propensity: Array, v: Array) -> Array:
    """Regress Y on X, pX and p^2; then MTE(x, v) = x(b1 - b0) + 2av, averaged over the rows.

    X holds the district indicators and the controls. Each district's own intercept and slope are partialled out.
    """
    ones, controls = np.ones(len(propensity)), sample.controls - sample.controls.mean(axis=1, keepdims=True)
    p = sample.demean(propensity, ones)
    spread = sample.group_sums(p * p)
    varies = spread > 1e-12
    columns = sample.demean(np.array([sample.y, propensity**2, *controls, *(controls * propensity)]), ones)
    slopes = sample.group_sums(columns * p) / np.where(varies, spread, np.inf)
    residuals = columns - slopes[:, sample.group] * p
    common = np.linalg.lstsq(residuals[1:].T, residuals[0], rcond=None)[0]
    # A district whose propensity score is constant has no slope, and is left out of the average.
    own = np.average((slopes[0] - common @ slopes[1:])[varies], weights=np.diff(sample.starts)[varies])
    return np.asarray(own + 2 * common[0] * v)


def compare(
    table: pd.DataFrame,
    horizons: Sequence[float],
    controls: Sequence[str],
    cluster: str | None,
    quantiles: Sequence[float] = QUANTILES,
) -> pd.DataFrame:
    """The methods that give one number for all v. One that fails leaves its reason in `note`."""
    methods: list[tuple[str, str, float | None, Callable[[], dict[str, Any]]]] = [
        *(("2SLS", "dmte", y, partial(two_stage, table, y, controls, cluster)) for y in horizons),
        *(("IVQR", "qmte", tau, partial(quantile_iv, table, tau, controls)) for tau in quantiles),
        ("2SLS", "rmte", None, partial(two_stage, table, None, controls, cluster)),
    ]
    rows = []
    for method, effect, at, run in methods:
        try:
            found = run()
        except InputError as error:
            found = {"note": str(error)}
        rows.append({"method": method, "effect": effect, "at": at, **found})
    return pd.DataFrame(
        rows,
        columns=["method", "effect", "at", "estimate", "se", "n", "bandwidth", "plug_in_bandwidth", "note"],
    )
