"""The average effect that the estimator aims at, on a simulated court."""

import numpy as np
import pandas as pd
from scipy.integrate import cumulative_trapezoid

from javert.estimator.analysis import Analysis


def true_late(analysis: Analysis, propensity: pd.Series, dmte: pd.DataFrame) -> pd.DataFrame:
    """For each horizon y, what 2SLS would give if the treatment and the outcome had no noise.

    `propensity` is each row's true chance of treatment, p, and `dmte` the true effect on a grid of v from 0 to 1.
    Treatment adds the integral of the DMTE from 0 to p to a row's chance of the event. The LATE is the instrument's
    covariance with that, over its covariance with p. Rows with no p are left out: they are cases that the simulation
    placed outside the study, but that other settings admitted.
    """
    model, sample = analysis.model, analysis.model.sample
    p = propensity.to_numpy(float)[sample.order]
    weight, p = sample.weight * ~np.isnan(p), np.nan_to_num(p)
    instrument = weight * sample.residual(sample.z, model.others, weight)
    rows = []
    for y, curve in dmte.groupby("y"):
        added = np.interp(p, curve["v"], cumulative_trapezoid(curve["dmte"], curve["v"], initial=0))
        rows.append((y, instrument @ added / (instrument @ p)))
    return pd.DataFrame(rows, columns=["y", "late"])
