"""Designs in which something other than the lottery could pass for an effect."""

import numpy as np
import pandas as pd
import pytest

import javert
from javert import Specification
from tests.samples import judge_design

V = [0.35, 0.65]


def with_events(rng, risk, c=1000, **columns):
    y = np.where(rng.random(len(risk)) < risk, 100, c)
    return pd.DataFrame({"y": y, "c": c, **columns})


def late(result):
    return result.averages().query("parameter == 'late' and effect == 'dmte'").iloc[0]


def two_courts(instrument, n=12_000):
    """Lots are drawn within each court. The control and the follow-up move treatment, and differ by court."""
    rng = np.random.default_rng(0)
    court, judge, (x, slow, v) = rng.integers(2, size=n), rng.integers(12, size=n), rng.random((3, n))
    push = 0.01 * (judge - 5.5) * (1 + court)
    columns = {"judge": judge + 12 * court} if instrument == "judge" else {"z": push + rng.normal(0, 0.01, n)}
    d = v < 0.2 + 0.3 * court + 0.15 * x + 0.15 * slow + push
    return pd.DataFrame({"d": d, "x": x, "c": 2000 - 900 * slow, "court": court, **columns}), (x * slow) ** 2 * court


@pytest.mark.parametrize("instrument", ["judge", "z"])
@pytest.mark.parametrize("model", [{}, {"degree": 3}, {"knots": 2}, {"degree": 1, "knots": 1}], ids=str)
def test_no_term_reads_an_effect_from_the_cells_the_follow_up_or_the_controls(instrument, model):
    """The outcome has no noise, so each estimate's error is what it takes from them, plus the lottery's own luck."""
    table, risk = two_courts(instrument)
    table["y"] = np.where(risk > 0.1, 100, table["c"])
    options = {"judge": "judge"} if instrument == "judge" else {}
    spec = Specification(fixed_effects="court", **model)
    result = javert.estimate(table, controls="x", spec=spec, grid=500, v=V, bootstrap=49, **options)
    effects = pd.concat([result.dmte, result.at({"x": 0.9})["dmte"], result.averages().query("effect == 'dmte'")])
    assert (effects["estimate"].abs() < 3 * effects["se"]).all()


def test_without_the_rule_that_design_gives_a_false_effect():
    table, risk = two_courts("z")
    table["y"] = np.where(risk > 0.1, 100, table["c"])
    spec = Specification("series", fixed_effects="court", interact="x")
    effects = javert.estimate(table, controls="x", spec=spec, grid=500, v=V, bootstrap=49).dmte
    assert (effects["estimate"].abs() > 5 * effects["se"]).any()


def test_nor_do_the_bounds_read_one():
    table, risk = two_courts("z")
    table["y"] = np.where(risk > 0.1, 100, table["c"])
    result = javert.estimate(table, controls="x", spec=Specification(fixed_effects="court"), grid=500, v=V, bootstrap=0)
    cohorts = result._analysis.cohorts(49, seed=0)
    effect, errors = np.diff(cohorts.g.value, axis=0), np.diff(cohorts.g.errors, axis=1)
    assert (np.abs(effect) < 3 * errors.std(axis=0)).all()


def batches(seed, size, is_one_ruling):
    """600 judges of 24 rows, in batches that share their ruling, or else a shock. There is no effect."""
    rng, judge = np.random.default_rng(seed), np.repeat(np.arange(600), 24)
    batch = np.arange(len(judge)) // size
    v, shock = rng.random(len(judge)), rng.uniform(-0.25, 0.25, len(judge))[batch]
    v, shock = (v[batch], 0.7 * (0.5 - v[batch])) if is_one_ruling else (v - shock, shock)
    d = v < rng.uniform(0.3, 0.7, 600)[judge]
    return with_events(rng, 0.5 + shock, d=d, judge=judge, district=judge // 4, batch=batch)


@pytest.mark.parametrize(("size", "is_one_ruling"), [(2, True), (6, False)], ids=["co-defendants", "sittings"])
def test_what_cases_share_is_left_out_of_their_instrument(size, is_one_ruling):
    options = {"judge": "judge", "group": "district", "spec": "robust", "grid": 500, "v": V, "bootstrap": 0}
    found = []
    for seed in range(4):
        table = batches(seed, size, is_one_ruling)
        choices = {"cluster": "batch"}, {"leave_out": "batch"}, {"cluster": "batch", "leave_out": "row"}
        found.append([late(javert.estimate(table, **options, **choice))["estimate"] for choice in choices])
    by_cluster, stated, only_the_row = np.mean(found, axis=0)
    assert by_cluster == pytest.approx(stated)
    assert abs(by_cluster) < 0.07 < 0.15 < only_the_row


def test_the_rehearsal_learns_what_cases_share():
    options = {"judge": "judge", "group": "district", "cluster": "batch", "spec": "robust", "grid": 500, "bootstrap": 0}
    table, biases = batches(0, 6, is_one_ruling=False), {}
    for leave_out in (None, "row"):
        result = javert.estimate(table, leave_out=leave_out, **options)
        biases[leave_out] = result.rehearse(30).query("scenario == 'no effect' and quantity == 'level'")["bias"].item()
        assert ("biased_on_this_design" in result.warnings) == (leave_out == "row")
    assert abs(biases[None]) < 0.05 < 0.15 < abs(biases["row"])


def test_clusters_that_hold_whole_judges_are_not_left_out_and_paper_leaves_out_only_what_is_stated():
    table, options = batches(0, 6, False), {"judge": "judge", "group": "district", "grid": 500, "bootstrap": 0}
    assert javert.estimate(table, spec="robust", **options).info["left_out"] is None
    plain, clustered, stated = (
        javert.estimate(table, spec="paper", **options, **choice)
        for choice in ({}, {"cluster": "batch"}, {"leave_out": "batch"})
    )
    pd.testing.assert_frame_equal(plain.dmte, clustered.dmte)
    others = (table.groupby("judge")["d"].transform("sum") - table.groupby("batch")["d"].transform("sum")) / 18
    np.testing.assert_allclose(stated.rows["leave-one-out rate by judge"], others)


@pytest.mark.parametrize(
    "wave", [lambda t: np.sin(9 * t), lambda t: 2 * np.exp(-((8 * t - 3) ** 2))], ids=["cycle", "bump"]
)
def test_a_wave_in_calendar_time_is_no_effect_of_the_judges_who_served_in_it(wave):
    rng, judge = np.random.default_rng(0), np.repeat(np.arange(600), 50)
    when = (judge % 4 + rng.uniform(0, 2, len(judge))) / 5
    d = rng.random(len(judge)) < rng.uniform(0.3, 0.6, 600)[judge] + 0.12 * wave(when)
    table = with_events(rng, 0.4 + 0.2 * wave(when), 800 + 2000 * when, d=d, judge=judge, district=judge // 4)
    options = {"judge": "judge", "group": "district", "grid": 500, "bootstrap": 0}
    curve, line = (javert.estimate(table, spec=Specification(calendar_knots=knots), **options) for knots in (None, 0))
    assert abs(late(curve)["estimate"]) < 0.08 < 0.25 < late(line)["estimate"]
    assert not curve.warnings


def test_small_cells_neither_flatten_a_slope_nor_make_one():
    """Cells of 16 rows, with a slope of -0.8. Their own rates are mostly noise."""
    rng, cell = np.random.default_rng(0), np.arange(400_000) // 16
    judge, v = np.arange(len(cell)) // 8, rng.random(len(cell))
    d = v < rng.uniform(0.3, 0.7, 25_000)[cell] + rng.uniform(-0.3, 0.3, 50_000)[judge]
    table = with_events(rng, 0.5 + (0.8 - 0.8 * d) * (v - 0.5), d=d, judge=judge, cell=cell)
    dmte = javert.estimate(table, judge="judge", group="cell", spec="robust", grid=500, v=V, bootstrap=0).dmte
    assert np.diff(dmte["estimate"]).item() / 0.3 == pytest.approx(-0.8, abs=0.15)


@pytest.mark.parametrize("instrument", ["judge", "rotation", "z"])
def test_weights_that_depend_on_the_outcome_make_no_slope_in_small_cells(instrument):
    """Half of the rows with an event are kept, and count twice. A row's weight enters its cell's mean of Z."""
    rng, cell = np.random.default_rng(0), np.arange(160_000) // 16
    judge, v = 2 * cell + rng.integers(2, size=len(cell)), rng.random(len(cell))
    if instrument == "rotation":  # each cell is then left out whole
        judge = rng.integers(12, size=len(cell))[judge]
    z = rng.uniform(-0.3, 0.3, len(cell))[slice(None) if instrument == "z" else judge]
    d = v < rng.uniform(0.4, 0.6, 10_000)[cell] + z
    table = with_events(rng, 0.3 + 0.4 * v, d=d, judge=judge, z=z, cell=cell).assign(w=lambda t: 1 + (t["y"] < 500))
    table = table[rng.random(len(table)) < 1 / table["w"]]
    table = table[table.duplicated("judge", keep=False)]
    options = {} if instrument == "z" else {"judge": "judge"}
    result = javert.estimate(table, group="cell", weights="w", spec="robust", grid=500, v=V, bootstrap=29, **options)
    assert (result.dmte["estimate"].abs() < 3 * result.dmte["se"]).all()


def test_a_logit_controls_for_the_lotterys_means_and_not_for_a_rows_own_treatment():
    options = {"judge": "judge", "group": "district", "grid": 730, "v": 0.5, "bootstrap": 0}
    result = javert.estimate(judge_design(100, effect=0.1), spec=Specification(link="logit"), **options)
    assert late(result)["estimate"] == pytest.approx(0.1, abs=0.05)
    assert result.info["fitted_rows"] == "at_risk"
