import numpy as np
import pandas as pd
import pytest

from javert.estimator.analysis import Analysis
from javert.estimator.inputs.columns import Columns
from javert.estimator.specification import PRESETS
from javert.study.truth import true_late


def test_with_two_judges_the_true_late_is_the_mean_effect_between_their_rates():
    rng = np.random.default_rng(0)
    table = pd.DataFrame({"z": rng.integers(2, size=2000), "c": 1000.0, "y": rng.uniform(1, 1000, 2000)})
    p = 0.2 + 0.4 * table["z"]
    table["d"] = (rng.random(2000) < p).astype(int)
    v = np.linspace(0, 1, 101)
    dmte = pd.concat([pd.DataFrame({"y": y, "v": v, "dmte": size * v**2}) for y, size in ((365, 1), (730, -0.5))])
    found = true_late(Analysis(table, Columns(), PRESETS["robust"]), p.mask(p.index < 50), dmte)
    mean_of_square = (0.6**3 - 0.2**3) / 3 / 0.4
    assert found["late"].tolist() == pytest.approx([mean_of_square, -0.5 * mean_of_square], abs=1e-4)
