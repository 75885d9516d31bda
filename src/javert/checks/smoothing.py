"""Local linear curves with robust bias-corrected intervals (Calonico, Cattaneo and Farrell)."""

import warnings

import numpy as np
import pandas as pd
from nprobust import lprobust
from scipy.special import ndtri

from javert.errors import InputError


def local_linear(y: pd.Series, x: pd.Series, level: float, variance: str = "nn") -> pd.DataFrame:
    """Epanechnikov kernel and IMSE-optimal bandwidth. The interval is centred on the bias-corrected estimate."""
    failure = InputError(
        f"A local linear curve cannot be fitted: the follow-up takes {x.nunique()} distinct values and the outcome "
        f"{y.nunique()}."
    )
    if x.nunique() < 10 or y.nunique() < 2:
        raise failure
    try:
        with warnings.catch_warnings(action="ignore"):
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
