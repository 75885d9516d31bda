"""`series` against the simulated truth. `./run monte_carlo` runs the full experiment."""

import numpy as np
import pytest

import javert
from javert.synthetic.design import Design, draw_sample
from javert.synthetic.truth import EFFECTS


@pytest.mark.parametrize("effect", EFFECTS)
def test_series_recovers_the_truth(effect):
    errors, covered, rejected = [], [], []
    # With fewer samples, the Monte Carlo error in coverage is as wide as the range tested.
    for seed in range(100):
        table = draw_sample(Design(EFFECTS[effect], scale=0.3), np.random.default_rng(seed))
        result = javert.estimate(
            table,
            group="district",
            spec="series",
            grid=[365, 730, 1095],
            v=[0.3, 0.5, 0.7],
            bootstrap=39,
            seed=seed,
            jobs=1,
        )
        truth = EFFECTS[effect].dmte(result.dmte["y"], result.dmte["v"])
        errors.append(result.dmte["estimate"] - truth)
        covered.append((result.dmte["lower"] <= truth) & (truth <= result.dmte["upper"]))
        rejected.append(result.constancy.query("effect == 'dmte' and y != y")["p_value"].item() <= 0.1)
    assert (np.abs(np.mean(errors, axis=0)) < 3 * np.std(errors, axis=0) / np.sqrt(len(errors))).all()
    assert 0.85 <= np.mean(covered) <= 0.95
    assert np.mean(rejected) <= 0.22 if effect == "none" else np.mean(rejected) >= 0.3
