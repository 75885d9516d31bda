"""A placebo on the user's own data: outcomes shuffled so that no effect can exist."""

from dataclasses import replace

import numpy as np
import pandas as pd

from javert.checks.variants import point_dmte
from javert.errors import InputError
from javert.mte.data import Sample
from javert.mte.model import Model
from javert.mte.spec import Array
from javert.mte.tables import tidy

STRATA = 10


def shuffled(sample: Sample, seed: int, number: int) -> Sample:
    """Shuffle (Y, C) pairs among rows of the same district and decile of follow-up."""
    decile = np.searchsorted(np.quantile(sample.c, np.arange(1, STRATA) / STRATA), sample.c)
    # Rows are sorted by district and falling C, so each cell is one run of rows. Moving all
    # else, and not (Y, C), is the same shuffle and keeps that order.
    order = np.lexsort((np.random.default_rng([seed, number, 1]).random(len(decile)), -decile, sample.group))
    return replace(
        sample,
        d=sample.d[order],
        z=sample.z[order],
        controls=sample.controls[:, order],
        cluster=sample.cluster[order],
    )


def placebo_dmte(model: Model, horizons: Array, seed: int, number: int) -> Array:
    """[horizon, v] on one shuffle; NaN if it cannot be fitted."""
    try:
        dmte = point_dmte(Model(shuffled(model.sample, seed, number), model.spec, model.grid, model.v))
    except InputError:
        return np.full((len(horizons), len(model.v)), np.nan)
    return dmte[np.searchsorted(model.grid, horizons)]


def envelope(model: Model, horizons: Array, draws: Array, level: float) -> pd.DataFrame:
    """The actual DMTE beside the placebo's median and pointwise central range."""
    low, middle, high = np.nanquantile(draws, [(1 - level) / 2, 0.5, (1 + level) / 2], axis=0)
    actual = point_dmte(model)[np.searchsorted(model.grid, horizons)]
    return tidy(
        {"y": horizons, "v": model.v},
        actual=actual,
        median=middle,
        lower=low,
        upper=high,
        shuffles=(~np.isnan(draws)).sum(axis=0),
    )
