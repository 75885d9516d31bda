"""`series` against the simulated truth. `./run monte_carlo` runs the full experiment."""

import numpy as np
import pytest

from javert.estimator.analysis import Analysis
from javert.estimator.inputs.columns import Columns
from javert.estimator.specification import PRESETS
from javert.synthetic.design import Design, draw_sample
from javert.synthetic.truth import EFFECTS

GRID, V = np.array([365.0, 730, 1095]), np.array([0.3, 0.5, 0.7])


@pytest.mark.parametrize("effect", EFFECTS)
def test_series_recovers_the_truth(effect):
    errors, covered, rejected = [], [], []
    # With fewer samples, the Monte Carlo error in coverage is as wide as the range tested.
    for seed in range(100):
        table = draw_sample(Design(EFFECTS[effect], scale=0.3), np.random.default_rng(seed))
        analysis = Analysis(table, Columns(group="district"), PRESETS["series"], grid=GRID, v=V)
        tables = analysis.tables(analysis.draws(range(39), seed), 0.9)
        dmte = tables["dmte"]
        truth = EFFECTS[effect].dmte(dmte["y"], dmte["v"])
        errors.append(dmte["estimate"] - truth)
        covered.append((dmte["lower"] <= truth) & (truth <= dmte["upper"]))
        rejected.append(tables["constancy"].query("effect == 'dmte' and y != y")["p_value"].item() <= 0.1)
    assert (np.abs(np.mean(errors, axis=0)) < 3 * np.std(errors, axis=0) / np.sqrt(len(errors))).all()
    assert 0.85 <= np.mean(covered) <= 0.95
    assert np.mean(rejected) <= 0.22 if effect == "none" else np.mean(rejected) >= 0.3
