"""Bias and coverage of both specifications on fresh simulated samples."""

from itertools import product

import numpy as np
import pandas as pd

from javert.mte.bootstrap import critical_value, run_draws
from javert.mte.data import Columns, build_sample
from javert.mte.model import Model
from javert.mte.spec import PRESETS, YEAR, Array
from javert.synthetic.design import Design, draw_sample
from javert.synthetic.truth import EFFECTS

HORIZONS = YEAR * np.array([1.0, 2, 3, 5])
V = np.array([0.3, 0.5, 0.7])
# Quarterly, where the default is weekly and then monthly: a sixth of the logits, each bootstrapped.
GRID = np.round(np.arange(1, 25) * YEAR / 4)
SHAPE = (len(EFFECTS), len(PRESETS), 2, len(HORIZONS), len(V))


def replicate(number: int, scale: float, seed: int, draws: int, level: float) -> Array:
    """[effect, specification, (estimate, half-width), y, v] for one sample of each court."""
    out, at = [], np.searchsorted(GRID, HORIZONS)
    for court, truth in enumerate(EFFECTS.values()):
        rng = np.random.default_rng([seed, number, court])
        sample = build_sample(draw_sample(Design(truth, scale), rng), Columns(group="district"))
        for spec in PRESETS.values():
            model = Model(sample, spec, GRID, V)
            fit = model.fit()
            dmtr = fit.dmtr()
            drawn = run_draws(model, fit, range(draws), int(rng.integers(2**32)))
            estimate = (dmtr[1] - dmtr[0])[at]
            out.append([estimate, critical_value(np.abs((drawn[:, 1] - drawn[:, 0])[:, at] - estimate), level)])
    return np.reshape(out, SHAPE)


def summarise(results: Array) -> pd.DataFrame:
    """Bias, spread and coverage, from the results of `replicate` stacked on a first axis."""
    rows = []
    for (e, effect), (s, spec), (i, y), (j, v) in product(
        enumerate(EFFECTS), enumerate(PRESETS), enumerate(HORIZONS), enumerate(V)
    ):
        truth = float(EFFECTS[effect].dmte(y, v))
        error, width = results[:, e, s, 0, i, j] - truth, results[:, e, s, 1, i, j]
        rows.append(
            (
                effect,
                spec,
                y,
                v,
                truth,
                error.mean(),
                error.std(),
                (np.abs(error) <= width).mean(),
                len(error),
            )
        )
    return pd.DataFrame(rows, columns=["effect", "spec", "y", "v", "truth", "bias", "sd", "coverage", "samples"])
