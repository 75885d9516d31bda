import json

import numpy as np
import pandas as pd
import pytest

import javert
from javert import Specification
from javert.estimator.diagnostics.rehearsal import Rehearsal
from tests.samples import judge_design, judges_table, small_cells

BY_JUDGE = {"judge": "judge", "group": "district", "spec": "robust", "grid": [730], "bootstrap": 0}
WARNING = "biased_on_this_design"


@pytest.fixture(scope="module")
def sound():
    result = javert.estimate(judge_design(30), **BY_JUDGE)
    return result, result.rehearse()


def test_a_sound_design_shows_no_bias(sound):
    result, table = sound
    assert list(table)[:8] == ["scenario", "y", "quantity", "truth", "bias", "bias_error", "sd", "detectable"]
    assert (table["bias"].abs() < 0.5 * table["sd"]).all()
    assert not result.warnings


def test_its_noise_is_that_of_fresh_samples(sound):
    fresh = (javert.estimate(judge_design(30, seed=seed), v=[0.4, 0.6], **BY_JUDGE) for seed in range(40))
    curves = np.array([result.dmte["estimate"] for result in fresh])
    found = sound[1].query("scenario == 'no effect'")["sd"].tolist()
    assert found == pytest.approx([curves.mean(axis=1).std(), np.diff(curves).std() / 0.2], rel=0.35)


def test_the_detectable_value_is_found_four_times_in_five(sound):
    level = sound[1].iloc[0]
    errors = np.random.default_rng(0).normal(0, level["sd"], 100_000)
    assert np.mean(level["detectable"] + errors > 1.699 * level["sd"]) == pytest.approx(0.8, abs=0.01)


@pytest.mark.parametrize("follow_up", [{}, {"event": "event"}, {"censoring": "none"}])
def test_the_made_up_outcomes_have_the_truth_that_is_claimed(follow_up):
    table = judges_table(60_000, districts=1).assign(event=lambda t: t["y"] < t["c"])
    found = javert.estimate(table, spec="robust", grid=[600], bootstrap=0, **follow_up).rehearse(12)
    assert found["truth"].iloc[-1] < -0.3
    assert (found["bias"].abs() < 4 * found["bias_error"]).all()


def test_the_rehearsed_instrument_is_as_strong_as_the_real_one():
    table = judge_design(300, cases=10)
    analysis = javert.estimate(table, **BY_JUDGE)._analysis
    p = Rehearsal(analysis)._propensity
    drawn = analysis.with_treatment((np.random.default_rng(1).random(len(p)) < p) * 1.0)
    assert drawn.net @ drawn.d == pytest.approx(analysis.model.sample.net @ analysis.model.sample.d, rel=0.3)


def test_own_treatment_that_leaks_through_a_square_is_found():
    options = BY_JUDGE | {"group": "cell", "spec": Specification(first_stage_degree=2)}
    result = javert.estimate(small_cells(), **options)
    assert abs(result.rehearse(19)["bias"][0]) > 0.05
    assert WARNING in result.summary()
    assert "it misses a known effect" in result.plot().get_suptitle()


def test_the_papers_slope_is_found():
    result = javert.estimate(judge_design(12), **BY_JUDGE | {"spec": "paper"})
    assert result.rehearse(19).query("scenario == 'no effect' and quantity == 'slope'")["bias"].item() > 0.5
    assert "use 'robust'" in result.warnings[WARNING]


def test_a_flat_model_can_detect_no_slope_and_is_not_blamed_for_it():
    result = javert.estimate(judges_table(9000).assign(z=lambda t: t["z"] > 0.5), spec="robust", grid=600, bootstrap=0)
    assert np.isinf(result.rehearse(19).query("quantity == 'slope'")["detectable"]).all()
    assert not result.warnings


def test_it_depends_on_the_seed_alone():
    one, other = (javert.estimate(judge_design(6), jobs=jobs, **BY_JUDGE).rehearse(4) for jobs in (1, 2))
    pd.testing.assert_frame_equal(one, other, check_exact=True)


def test_the_command_writes_it_and_its_warning(javert, tmp_path):
    judge_design(12).to_csv(tmp_path / "a.csv", index=False)
    command = [
        "estimate",
        tmp_path / "a.csv",
        "--out",
        tmp_path / "out",
        "--judge",
        "judge",
        "--grid",
        730,
        "--bootstrap",
        0,
    ]
    assert WARNING in javert(*command, "--spec", "paper", "--rehearse", 9)[1]
    assert WARNING in json.loads((tmp_path / "out/info.json").read_text())["warnings"]
    javert(*command, "--rehearse", "--spec", "robust")
    assert set(pd.read_csv(tmp_path / "out/rehearsal.csv")["draws"]) == {99}
    javert(*command)
    assert not (tmp_path / "out/rehearsal.csv").exists()


@pytest.mark.parametrize("draws", [2, 3, 9])
def test_few_draws_raise_no_false_alarm(draws):
    result = javert.estimate(judge_design(12), **BY_JUDGE | {"grid": None})
    result.rehearse(draws)
    assert WARNING not in result.warnings
