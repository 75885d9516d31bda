"""Judges who sit in many cells, judges who share a number, and very small cells."""

import numpy as np
import pandas as pd
import pytest

import javert
from javert import Specification
from javert.estimator.leniency.plain import leave_out_rate
from tests.samples import judge_design, rotation, small_cells

QUICK = {"spec": "robust", "grid": [365], "v": [0.4, 0.6], "bootstrap": 0}


def late(result):
    return result.averages().query("parameter == 'late' and effect == 'dmte'")["estimate"].item()


@pytest.mark.parametrize("days", [{"group": "day"}, {"spec": Specification(fixed_effects="day")}])
def test_fixed_effects_do_not_split_a_judge(days):
    result = javert.estimate(rotation(), judge="judge", **QUICK | days)
    assert late(result) == pytest.approx(0, abs=0.07)


def test_the_late_and_ujive_are_those_of_the_judges_as_indicators():
    table = rotation(100).assign(age=lambda t: t.index % 7)
    options = QUICK | {"group": "day", "controls": "age"}
    pooled = javert.estimate(table, judge="judge", leave_out="row", **options)
    indicators = javert.estimate(table.astype({"judge": "category"}), instrument="judge", **options)
    found, expected = (one.comparisons().query("method == 'UJIVE'").iloc[0] for one in (pooled, indicators))
    assert found[["estimate", "se"]].tolist() == pytest.approx(expected[["estimate", "se"]].tolist())
    assert late(pooled) == pytest.approx(found["estimate"], abs=0.002)


def test_a_user_can_split_the_judges():
    result = javert.estimate(rotation(), judge="day:judge", group="day", **QUICK)
    assert late(result) < -0.2


def test_sittings_that_differ_where_judges_do_not_are_warned_of():
    with pytest.warns(UserWarning, match="seems to number the judges"):
        result = javert.estimate(rotation(spread=0), judge="judge", group="day", **QUICK)
    assert "what varies is the sitting" in result.warnings["leniency_disagrees"]


@pytest.mark.parametrize("effects", [[], ["district:year"]])
def test_judges_who_share_a_number_stay_apart(effects):
    table = judge_design(12).assign(year=lambda t: t.index % 2, number=lambda t: t["judge"] % 3)
    options = QUICK | {"group": "district", "spec": Specification(fixed_effects=effects)}
    with pytest.warns(UserWarning, match="name the judge as district:number"):
        numbered = javert.estimate(table, judge="number", **options)
    pd.testing.assert_frame_equal(numbered.dmte, javert.estimate(table, judge="judge", **options).dmte)
    assert "judges kept apart" in numbered.summary()


def test_crossing_the_labels_keeps_them_apart_in_the_plain_rate_too():
    table, options = judge_design(12).assign(number=lambda t: t["judge"] % 3), QUICK | {"spec": "paper"}
    crossed, own = (javert.estimate(table, judge=j, group="district", **options) for j in ("district:number", "judge"))
    pd.testing.assert_frame_equal(crossed.dmte, own.dmte)


def test_small_cells_leave_the_late_unbiased():
    results = [javert.estimate(small_cells(seed=seed), judge="judge", group="cell", **QUICK) for seed in range(8)]
    assert np.mean([late(result) for result in results]) == pytest.approx(0, abs=0.05)


def test_the_first_stage_is_linear_in_a_net_leniency_unless_the_user_says_otherwise():
    def terms(spec):
        result = javert.estimate(judge_design(12), judge="judge", group="district", **QUICK | {"spec": spec})
        return result.first_stage.query("model == 'fitted'")["term"].tolist()

    assert terms("robust") == ["z", "c"]
    assert terms(Specification(first_stage_degree=2)) == terms("series") == ["z", "z2", "c"]


def test_a_plain_rate_beside_many_fixed_effects_is_warned_of():
    table = judge_design(200, judges=2, cases=40).assign(z=lambda t: leave_out_rate(t["d"], t["judge"]))
    assert (
        "name the judge's column" in javert.estimate(table, group="district", **QUICK).warnings["own_treatment_leaks"]
    )


def test_judges_numbers_as_the_instrument_are_warned_of():
    result = javert.estimate(judge_design(1, judges=30), instrument="judge", **QUICK)
    assert "give the column as `judge`" in result.warnings["instrument_is_labels"]


def test_whole_numbers_that_are_a_quantity_are_not():
    rng = np.random.default_rng(0)
    table = judge_design(1, judges=30).assign(d=lambda t: rng.random(len(t)) < 0.2 + t["judge"] / 50)
    assert not javert.estimate(table, instrument="judge", **QUICK).warnings


def test_the_test_of_exclusion_says_that_it_compares_sittings():
    tests = javert.estimate(rotation(60), judge="judge", group="day", **QUICK).tests(draws=0).set_index("test")
    assert "a sitting's cases" in tests["note"]["exclusion and monotonicity"]
