"""What a result says when the data cannot answer."""

import json

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from scipy import stats

import javert
from tests.samples import judge_design, judges_table

QUICK = {"spec": "robust", "grid": [730], "bootstrap": 0}


def late(result):
    return result.averages().query("parameter == 'late' and effect == 'dmte'").iloc[-1]


def five_judges():
    table = judge_design(1, judges=5, cases=2000, spread=0).assign(c=800, y=lambda t: t["y"].clip(upper=800))
    rates = np.array([0.5, 0.55, 0.6, 0.65, 0.95])[table["judge"]]
    return table.assign(d=(np.random.default_rng(1).random(len(table)) < rates) * 1)


def test_few_judges_are_counted_by_their_variation_and_left_out_in_turn():
    table = five_judges()
    result = javert.estimate(table, judge="judge", **QUICK)
    table = table.assign(z=result.rows["net leniency of judge"], hit=table["y"] <= 730).astype(float)
    variation = (table["z"] ** 2).groupby(table["judge"]).sum()
    assert result.info["effective_judges"] == pytest.approx(variation.sum() ** 2 / (variation**2).sum())
    others = (table[table["judge"] != judge] for judge in range(5))
    without = [rows["hit"].cov(rows["z"]) / rows["d"].cov(rows["z"]) for rows in others]
    (found,) = result.info["without_each_judge"]
    assert [found["lowest"], found["highest"]] == pytest.approx([min(without), max(without)])
    assert f"from {min(without):+.2f} to {max(without):+.2f}" in result.warnings["few_judges"]
    assert result.info["first_stage"]["f_judges"] == pytest.approx(smf.ols("d ~ C(judge)", table).fit().fvalue)
    assert "few_judges" not in javert.estimate(judge_design(), judge="judge", group="district", **QUICK).warnings


def test_green_and_winik_have_few_judges(real):
    result = javert.estimate(pd.read_csv(real / "green_winik.csv"), judge="judge", **QUICK)
    assert round(result.info["effective_judges"], 1) == 4.4


def test_a_slope_that_one_judge_alone_would_show_is_not_claimed():
    result = javert.estimate(five_judges(), judge="judge", **QUICK | {"bootstrap": 19})
    said = result.info["no_curve"]
    assert "too little to show how the effect varies" in said
    assert said in " ".join(result.summary().split())
    assert "v = " not in result.summary()
    assert f"{late(result)['estimate']:.3f}" in result.summary()
    assert said in result.to_latex()
    with pytest.warns(UserWarning, match="no optimal rule"):
        found = result.optimal_rule()
    assert found["rule"]["treat"].isna().all()
    assert found["gain"]["estimate"].isna().all()


def test_the_noise_that_decides_it_is_the_slopes_standard_error():
    rng, n = np.random.default_rng(0), 40_000
    z, x, v, y = rng.random((4, n))
    table = pd.DataFrame({"y": y - 0.5, "d": v < 0.1 + 0.5 * z + 0.3 * x, "z": z, "x": x})
    result = javert.estimate(table, controls="x", interact=[], spec="robust", v=[0, 1], bootstrap=0, censoring="none")
    analysis = result._analysis
    means = analysis.draws(range(199), 0).draws[:, :, -1]
    error = np.diff(np.diff(means, axis=1)).std()
    assert analysis.model.slope_evidence.noise == pytest.approx(error / y.std(), rel=0.15)
    assert result.info["no_curve"] is None
    # P0 u and u²/2 have these variances, if both are uniform.
    across, within = 0.3**2 * 0.5**2 / 144, 0.5**4 / 720
    assert result.info["slope_across_cells"] == pytest.approx(across / (across + within), abs=0.05)


def test_the_anderson_rubin_interval_is_where_the_reduced_form_test_stops_rejecting():
    table = judge_design(15, cases=60, spread=0.12).assign(c=800, y=lambda t: t["y"].clip(upper=800))
    result = javert.estimate(table, judge="judge", group="district", **QUICK | {"bootstrap": 9})
    rows = table.assign(z=result.rows["net leniency of judge"], hit=(table["y"] <= 730) * 1)

    def t_statistic(effect):
        def slope(rows):
            return rows["z"] @ (rows["hit"] - effect * rows["d"]) / (rows["z"] @ rows["z"])

        refits = np.array([slope(rows[rows["district"] != district]) for district in range(15)])
        return slope(rows) / np.sqrt(14 / 15 * np.sum((refits - slope(rows)) ** 2))

    found = late(result)
    assert [t_statistic(found["ar_lower"]), t_statistic(found["ar_upper"])] == pytest.approx(
        stats.t.ppf([0.95, 0.05], 14)
    )
    others = result.averages().query("parameter != 'late' or effect == 'qmte'")
    assert others[["ar_lower", "ar_upper"]].isna().all(axis=None)


def test_it_is_infinite_where_the_instrument_does_nothing():
    table = judges_table(2000).assign(z=np.arange(2000) % 2)
    found = late(javert.estimate(table, **QUICK | {"bootstrap": 49}))
    assert [found["ar_lower"], found["ar_upper"]] == [-np.inf, np.inf]


def test_many_judges_are_the_clusters_unless_others_are_named():
    table = judge_design(1, judges=200, cases=5, spread=0.3).drop(columns="district").assign(row=range(1000))
    found = [
        javert.estimate(table, judge="judge", **QUICK | choice).info["clusters"]
        for choice in ({}, {"cluster": "row"}, {"spec": "series"})
    ]
    assert found == [200, 1000, 1000]


def test_each_row_has_its_own_reach():
    """Nobody with x = 0 is treated beyond v = 0.2, however far the instrument moves the others."""
    rng = np.random.default_rng(0)
    x, z = rng.integers(2, size=(2, 40_000))
    p = z * (0.2 + 0.7 * x)
    table = pd.DataFrame({"y": rng.normal(size=len(z)), "d": rng.random(len(z)) < p, "z": z, "x": x})
    atu = javert.estimate(table, controls="x", spec="robust", bootstrap=0).averages().query("parameter == 'atu'")
    never_takers = 1 - (0.2 + 0.9) / 2
    assert atu["beyond_instrument"].iloc[0] == pytest.approx(never_takers / (1 - p.mean()), abs=0.02)


def sorted_cases():
    table = judge_design(1, judges=12, cases=300).drop(columns="district")
    return table.assign(
        prior=np.random.default_rng(1).random(len(table)) < table.groupby("judge")["d"].transform("mean")
    )


def test_failed_balance_is_warned_of_wherever_the_estimate_is_shown(javert, tmp_path):
    sorted_cases().to_csv(tmp_path / "a.csv", index=False)
    flags = ["--judge", "judge", "--spec", "robust", "--grid", "365,730", "--bootstrap", "9", "--covariates", "prior"]
    _, printed = javert("estimate", tmp_path / "a.csv", "--out", tmp_path, *flags)
    assert "[unbalanced]" in printed
    assert "The covariates predict the instrument" in (tmp_path / "effects.tex").read_text()
    assert "unbalanced" in json.loads((tmp_path / "info.json").read_text())["warnings"]


def test_a_control_is_tested_against_a_leniency_that_is_not_net_of_it():
    assert "unbalanced" in javert.estimate(sorted_cases(), judge="judge", controls="prior", **QUICK).warnings


def test_judges_who_move_the_outcome_directly_are_warned_of():
    table, rng = judge_design(), np.random.default_rng(1)
    options = {"judge": "judge", "group": "district", **QUICK}
    assert not javert.estimate(table, **options).warnings
    is_spared = rng.random(len(table)) < 0.4 * rng.random(120)[table["judge"]]
    assert (
        "exclusion_fails" in javert.estimate(table.assign(y=table["y"].mask(is_spared, table["c"])), **options).warnings
    )


def test_one_event_is_warned_of():
    table = judges_table(1500).assign(y=lambda t: t["c"].where(t.index > 0, 100))
    assert "Only 1 row has had the event by 730" in javert.estimate(table, **QUICK).warnings["few_events"]


def test_groups_in_which_nothing_varies_are_no_clusters_and_no_zero_effects():
    table, options = judges_table(), {"group": "district", "spec": "paper", "grid": 730, "v": 0.5, "bootstrap": 0}
    pairs = judges_table(600, seed=1).assign(district=lambda t: 10 + t.index // 2, z=0.5, d=lambda t: t["district"] % 2)
    both = pd.concat([table, pairs], ignore_index=True)
    with pytest.warns(UserWarning, match="Dropped 600 .*neither the instrument nor the treatment varies"):
        result = javert.estimate(both, **options)
    pd.testing.assert_frame_equal(result.dmte, javert.estimate(table, **options).dmte)
    assert "There are 5 clusters" in javert.estimate(both, **options | {"spec": "robust"}).warnings["few_clusters"]
    assert "There are 5 clusters" in result.warnings["few_clusters"]


def test_a_billion_draws_are_refused_at_once():
    with pytest.raises(javert.InputError, match="at most 100000"):
        javert.estimate(judges_table(), bootstrap=10**9)
    result = javert.estimate(judges_table(), **QUICK)
    for method in (result.placebo, result.rehearse, result.tests, result.bounds):
        with pytest.raises(javert.InputError, match="at most 100,000"):
            method(draws=10**9)


def test_a_column_named_zero_is_a_column():
    table = judges_table()[["district", "y", "c", "d", "z", "age"]]
    named = javert.estimate(table, group="district", controls="age", **QUICK)
    roles = {"group": 0, "outcome": 1, "censoring": 2, "treatment": 3, "instrument": 4, "controls": [5]}
    numbered = javert.estimate(table.set_axis(range(6), axis=1), **roles, **QUICK)
    pd.testing.assert_frame_equal(numbered.dmte, named.dmte)
    pd.testing.assert_frame_equal(numbered.at({5: 1})["dmte"], named.at({"age": 1})["dmte"])
    assert set(numbered.rows) == set(range(6))
