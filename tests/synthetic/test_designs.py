"""The generator of designs, and a few of its designs. `python -m benchmarks.designs` runs hundreds."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import javert
from benchmarks.random_designs import StudyDesign, draw_design, draw_study
from benchmarks.scoring import Score, score

CONTROL = {"control": "binary", "moves_treatment": 0.15, "moves_effect": 0.1, "strength": 0.16, "cell_size": 1000}
DESIGNS = {
    "rotation": StudyDesign(layout="rotation", judges=8, cell_size=40, sitting_shock=0.1, strength=0.1),
    "numbered, with weights": StudyDesign(layout="numbered", weights="outcome", level=0.1, censoring="flag"),
    "a control": StudyDesign(instrument="uniform", times="amounts", censoring="none", slope=0.3, **CONTROL),
    "whole periods": StudyDesign(instrument="one-sided", times="periods", level=0.2),
}


def test_a_seed_gives_one_design_and_one_table():
    one, other = (draw_study(draw_design(3), np.random.default_rng(0)).table for _ in range(2))
    pd.testing.assert_frame_equal(one, other)
    assert len({draw_design(seed) for seed in range(50)}) == 50


@pytest.mark.parametrize("design", DESIGNS)
def test_robust_is_right(design):
    found = score(DESIGNS[design], javert.estimate, seed=0, samples=12)
    assert abs(found.bias) < max(0.02, found.sd)  # three and a half Monte Carlo errors


def test_a_model_without_interactions_is_caught():
    def without(table, **options):
        return javert.estimate(table, **options, interact=[])

    assert score(DESIGNS["a control"], without, seed=0, samples=6).verdict() == "silently wrong"


def test_a_design_that_identifies_nothing_is_refused():
    assert score(replace(DESIGNS["rotation"], layout="nested", judges=1), javert.estimate, 0, 2).verdict() == "refused"


def test_only_a_warning_excuses_a_bias():
    rehearsed = Score(40, False, "late", bias=0.05, sd=0.05, warnings=("biased_on_this_design",))
    assert (rehearsed.verdict(), rehearsed.verdict(rehearsed=False)) == ("warned of", "silently wrong")
    assert replace(rehearsed, sd=0.11).verdict() == replace(rehearsed, bias=0.019, sd=0).verdict() == "right"
