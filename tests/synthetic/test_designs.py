"""The generator of designs, and a few of its designs. `python -m benchmarks.designs` runs hundreds."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import javert
from benchmarks.drawn_studies import draw_study
from benchmarks.one_sample import Marks
from benchmarks.random_designs import TRAPS, StudyDesign, draw_design
from benchmarks.scoring import Score, biases, gather, score, too_short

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

    assert score(DESIGNS["a control"], without, seed=0, samples=8).verdict() == "silently wrong"


def test_a_design_that_identifies_nothing_is_refused():
    assert score(replace(DESIGNS["rotation"], layout="nested", judges=1), javert.estimate, 0, 2).verdict() == "refused"


def test_only_a_warning_excuses_a_bias():
    rehearsed = Score(40, False, "late", bias=0.05, sd=0.05, warnings=("biased_on_this_design",))
    assert (rehearsed.verdict(), rehearsed.verdict(rehearsed=False)) == ("warned of", "silently wrong")
    assert replace(rehearsed, sd=0.11).verdict() == replace(rehearsed, bias=0.019, sd=0).verdict() == "right"


def test_a_fact_excuses_a_bias_and_few_clusters_only_a_short_interval():
    biased = Score(40, False, "late", bias=0.05, sd=0.05)
    short = Score(40, False, "late", bias=0.0, sd=0.05, too_short={"late": 0.5})
    assert replace(biased, warnings=("few_judges",)).verdict() == "excused by a fact"
    assert replace(short, warnings=("few_clusters",)).verdict() == "excused by a fact"
    assert replace(biased, warnings=("few_clusters",)).verdict() == short.verdict() == "silently wrong"


def is_called_wrong(seed, bias=0.0, half_width=1.645):
    """Of ten independent quantities with an s.d. of 1, five have intervals. The first has the given faults."""
    rng = np.random.default_rng(seed)

    def mark_sample(number, has_intervals):
        errors = dict(enumerate(rng.standard_normal(10)))
        errors[0] += bias
        half_widths = dict(enumerate([half_width, *[1.645] * 4]))
        covers = {name: float(abs(errors[name]) <= width) for name, width in half_widths.items()}
        return Marks(errors, covers, half_widths, set())

    evidence = gather(mark_sample, samples=16, most=80)
    found = biases(evidence.errors)
    return (found["bias"].abs() > found["limit"]).any() or bool(too_short(evidence.covers))


def test_noise_is_not_called_wrong_but_faults_are():
    assert not any(is_called_wrong(seed) for seed in range(10))
    assert all(is_called_wrong(seed, bias=1.0) for seed in range(3))
    assert all(is_called_wrong(seed, half_width=0.6) for seed in range(3))


def test_one_wild_sample_neither_makes_a_bias_nor_hides_one():
    errors = np.append(np.linspace(-0.1, 0.1, 15), 50)
    found = biases(pd.DataFrame({"sound": errors, "biased": errors + 0.1}))
    assert (found["bias"].abs() > found["limit"]).tolist() == [False, True]


def late_by_true_lottery(design, table):
    """The effect on an event by the horizon, with the judges' true push as the instrument, and its error."""
    table = table[table["c"] > design.horizon]
    event = table["y"] <= design.horizon
    first_stage = table["lottery"] @ table["d"]
    late = table["lottery"] @ (event - event.mean()) / first_stage
    return late, np.sqrt(design.batch_size * (table["lottery"] ** 2).sum() * event.var()) / abs(first_stage)


@pytest.mark.parametrize("trap", TRAPS)
def test_the_truth_is_what_a_large_sample_shows(trap):
    design = next(design for design in map(draw_design, range(200)) if design.trap == trap and design.control != "none")
    design = replace(design, rows=400_000, times="days", censoring="long", weights="none", direct_effect=0.0)
    design = replace(design, strength=0.15, level=0.2, slope=-0.3)
    study = draw_study(design, np.random.default_rng(0))
    subgroup = study.table[study.table["x"].isin(study.subgroup)]
    for table, truth in ((study.table, study.averages["late"]), (subgroup, study.subgroup_late)):
        late, error = late_by_true_lottery(design, table)
        assert late == pytest.approx(study.scale * truth, abs=4 * error)
