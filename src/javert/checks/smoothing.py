"""Local linear curves with robust bias-corrected intervals (Calonico, Cattaneo and Farrell)."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import pandas as pd
from nprobust import lprobust
from scipy.special import ndtri

from javert.errors import InputError
from javert.mte.spec import Array


def neighbour_residuals(x: Array, y: Array, matches: int) -> Array:
    """Each y less the mean of its nearest neighbours in the sorted x, ties included, scaled to have y's variance."""
    starts = np.flatnonzero(np.diff(x, prepend=-np.inf))
    values, edges = np.concatenate([[-np.inf], x[starts], [np.inf]]), np.append(starts, len(x))
    own = np.arange(len(starts))
    first, last = own.copy(), own.copy()  # the distinct values that each one's neighbourhood spans
    while (short := edges[last + 1] - edges[first] - 1 < min(matches, len(x) - 1)).any():
        below, above = values[own + 1] - values[first], values[last + 2] - values[own + 1]
        first, last = first - (short & (below <= above)), last + (short & (above <= below))
    sums = np.append(0, np.cumsum(y))
    total, count = (
        np.repeat(of[edges[last + 1]] - of[edges[first]], np.diff(edges)) for of in (sums, np.arange(len(sums)))
    )
    return np.sqrt((count - 1) / count) * (y - (total - y) / (count - 1))


@contextmanager
def _quick_residuals() -> Iterator[None]:
    """nprobust finds these residuals row by row, which is most of its time. Ours are the same numbers."""
    users = [sys.modules.get(name) for name in ("nprobust._bw", "nprobust.lprobust")]
    own = {module: vars(module)["lprobust_res"] for module in users if module and hasattr(module, "lprobust_res")}

    def quick(x: Array, y: Array, fitted: Any, leverage: Any, variance: str, matches: int, *rest: Any) -> Array:
        if variance != "nn" or len(y) < 2:
            return next(iter(own.values()))(x, y, fitted, leverage, variance, matches, *rest)
        return neighbour_residuals(np.ravel(x), np.ravel(y), matches)[:, None]

    try:
        for module in own:
            vars(module)["lprobust_res"] = quick
        yield
    finally:
        for module, original in own.items():
            vars(module)["lprobust_res"] = original


def local_linear(y: pd.Series, x: pd.Series, level: float, variance: str = "nn") -> pd.DataFrame:
    """Epanechnikov kernel and IMSE-optimal bandwidth. The interval is centred on the bias-corrected estimate."""
    failure = InputError(
        f"A local linear curve cannot be fitted: the follow-up takes {x.nunique()} distinct values and the outcome "
        f"{y.nunique()}."
    )
    if x.nunique() < 10 or y.nunique() < 2:
        raise failure
    try:
        with warnings.catch_warnings(action="ignore"), _quick_residuals():
            fit = lprobust(
                y.to_numpy(float), x.to_numpy(float), kernel="epa", bwselect="imse-dpi", vce=variance
            ).Estimate
    except (np.linalg.LinAlgError, ValueError, ZeroDivisionError):
        raise failure from None
    # When it cannot choose a bandwidth, lprobust returns zeros and only warns.
    if not np.isfinite(fit.to_numpy(float)).all():
        raise failure
    margin = ndtri((1 + level) / 2) * fit["se.rb"]
    return pd.DataFrame(
        {
            "c": fit["eval"],
            "estimate": fit["tau.us"],
            "lower": fit["tau.bc"] - margin,
            "upper": fit["tau.bc"] + margin,
        }
    ).assign(bandwidth=fit["h"], mean=y.mean())
