from types import SimpleNamespace

import numpy as np
import pytest
from statsmodels.duration.survfunc import SurvfuncRight

import javert
from javert.estimator.diagnostics.placebo import Placebo
from javert.estimator.inputs.columns import Columns
from javert.estimator.inputs.sample import build_sample
from javert.estimator.model.survival import kaplan_meier
from tests.samples import dependent_censoring, judge_design, judges_table

BY_JUDGE = {"judge": "judge", "group": "district", "bootstrap": 0}


def test_kaplan_meier_equals_statsmodels():
    table = judges_table()
    times, cdf = kaplan_meier(build_sample(table, Columns()))
    # An event on the last day of follow-up cannot be seen, so that day is not at risk.
    event = table["y"] < table["c"]
    expected = SurvfuncRight(table["y"] - 0.5 * ~event, event)
    np.testing.assert_allclose([times, 1 - cdf], [expected.surv_times, expected.surv_prob])


def test_only_outcomes_are_redrawn_and_each_group_keeps_its_curve():
    table = judges_table(30_000, districts=2)
    table["y"] = table["y"].where(table["district"] == 0, np.minimum(3 * table["y"], table["c"]))
    sample = build_sample(table, Columns(group="district"))
    redrawn = Placebo(SimpleNamespace(model=SimpleNamespace(sample=sample, v=[]), horizons=[], quantiles=[])).redrawn(
        0, 1
    )
    assert all(np.array_equal(getattr(redrawn, name), getattr(sample, name)) for name in "cdz")
    assert abs(np.corrcoef(redrawn.y[: sample.starts[1]], sample.y[: sample.starts[1]])[0, 1]) < 0.15
    for rows in sample.group_slices():
        before, after = (np.interp([300, 900, 1500], *kaplan_meier(one, rows)) for one in (sample, redrawn))
        np.testing.assert_allclose(after, before, atol=0.015)


def test_it_removes_a_real_effect_though_judges_serve_in_succession():
    table = judge_design(80, effect=0.25, succession=True)
    result = javert.estimate(table, spec="robust", grid=[100, 200, 365, 730], v=0.5, quantiles=0.1, **BY_JUDGE)
    row = result.placebo().query("effect == 'dmte' and at == 730").iloc[0]
    assert row["actual"] == pytest.approx(0.25, abs=0.06)
    assert abs(row["median"]) < 0.01
    assert row["draws"] == 99


def test_a_real_slope_is_told_from_one_that_the_model_makes():
    options = {"grid": np.arange(50, 1401, 50), "v": [0.2, 0.5, 0.8], "quantiles": 0.25, "bootstrap": 0}
    real = (
        javert.estimate(dependent_censoring(0, 400_000)[0], spec="robust", **options)
        .placebo(39)
        .groupby("effect")
        .last()
    )
    assert real["p_value"].tolist() == [1 / 40, 1 / 40]
    assert real.loc["dmte", "slope"] < 0 < real.loc["qmte", "slope"]
    assert real["direction"].tolist() == ["steeper", "steeper"]
    made = javert.estimate(judge_design(), spec="paper", grid=730, **BY_JUDGE).placebo(39).iloc[0]
    assert made["slope"] > 0.5
    assert made["placebo_slope"] == pytest.approx(made["slope"], rel=0.3)
    # A true slope the other way leaves the paper's curve rising, but less than its placebo, and the test says so.
    flatter = (
        javert.estimate(dependent_censoring(0, 60_000)[0], spec="paper", grid=350, bootstrap=0).placebo(19).iloc[0]
    )
    assert 0 < flatter["slope"] < flatter["placebo_slope"]
    assert (flatter["p_value"], flatter["direction"]) == (1 / 20, "flatter")


def test_the_slope_test_has_its_size():
    fits = (
        javert.estimate(judge_design(10, seed=seed), spec="robust", grid=730, v=[0.4, 0.6], **BY_JUDGE)
        for seed in range(60)
    )
    assert 0.03 <= np.mean([fit.placebo(19)["p_value"].iloc[0] <= 0.1 for fit in fits]) <= 0.18
