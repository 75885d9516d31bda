"""Outcomes in whole periods, and outcomes that are never censored."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import javert
from javert import InputError
from tests.samples import judges_table

QUICK = {"spec": "robust", "bootstrap": 0}


def trial(outcome, n=2000, seed=0):
    rng = np.random.default_rng(seed)
    z, v = rng.integers(2, size=n), rng.random(n)
    d = (v < 0.2 + 0.5 * z) * 1
    return pd.DataFrame({"y": outcome(rng, n) + outcome(rng, n) * d, "d": d, "z": z})


def wald(table, y):
    return np.cov(y, table["z"])[0, 1] / np.cov(table["d"], table["z"])[0, 1]


@pytest.mark.parametrize("spec", ["robust", "series"])
@pytest.mark.parametrize("period", [1, 30, 365])
def test_whole_periods_are_summed_as_steps(period, spec):
    table = trial(lambda rng, n: period * rng.integers(8, size=n)).assign(c=9 * period)
    result = javert.estimate(table.assign(y=table["y"].clip(upper=9 * period)), spec=spec, degree=1, bootstrap=0)
    expected = wald(table, table["y"].clip(upper=result.info["grid_end"]))
    assert result.rmte["estimate"][0] == pytest.approx(expected, rel=1e-9 if spec == "robust" else 0.02)


@pytest.mark.parametrize("follow_up", [{"c": 20}, {"c": 1000}, {"c": 1e9}, {}])
@pytest.mark.parametrize("highest", [1, 7])
def test_a_follow_up_that_censors_nobody_changes_nothing(follow_up, highest):
    table = trial(lambda rng, n: rng.integers(highest + 1, size=n)).assign(**follow_up)
    result = javert.estimate(table, censoring="c" if follow_up else "none", **QUICK)
    assert result.mte()["estimate"][0] == pytest.approx(wald(table, table["y"]))


@given(st.integers(0, 99), st.sampled_from([1e-6, 1, -1, 1e7]), st.sampled_from([0, -50, 2e7]))
def test_the_mean_effect_is_exact_on_any_scale(seed, scale, shift):
    table = trial(lambda rng, n: rng.lognormal(0, 2, n), 400, seed)
    found = javert.estimate(table.assign(y=scale * (table["y"] + shift)), censoring=False, **QUICK)
    assert found.rmte["estimate"][0] == pytest.approx(scale * wald(table, table["y"]), rel=1e-6)


def test_quantile_effects_of_an_outcome_that_can_be_negative():
    table = trial(lambda rng, n: np.zeros(n), 40_000)
    table["y"] = np.random.default_rng(1).normal(-3, 1, len(table)) + table["d"]
    np.testing.assert_allclose(javert.estimate(table, quantiles=[0.25, 0.5], **QUICK).qmte["estimate"], 1, atol=0.1)


def test_a_grid_that_ends_early_restricts_the_mean():
    table = trial(lambda rng, n: rng.normal(size=n))
    result = javert.estimate(table, grid=[-1, 0.5], **QUICK)
    assert result.rmte["estimate"][0] == pytest.approx(wald(table, table["y"].clip(upper=0.5)))
    with pytest.raises(InputError, match="MTE is not identified"):
        result.mte()


def test_all_that_needs_no_follow_up_works_without_one(tmp_path):
    table = judges_table(3000, 12).drop(columns="c").assign(y=lambda t: np.log(t["y"]) - 6)
    result = javert.estimate(table, group="district", controls="age", bootstrap=49)
    assert "none of them censored" in result.summary()
    assert result.comparisons()["estimate"].notna().all()
    assert result.tests(draws=9).set_index("test")["p_value"]["DMTR within [0, 1]"] > 0.05
    assert result.placebo(9).query("effect == 'dmte'")["median"].abs().max() < 0.3
    np.testing.assert_allclose(result.by_group()["rmte"].query("group == '0'")["rmte"], result.rmte["estimate"])
    result.save(tmp_path)
    with pytest.raises(InputError, match="never censored"):
        result.bounds()


def test_a_logit_sums_such_an_outcome_over_its_grid():
    table = judges_table(3000).drop(columns="c").assign(y=lambda t: np.log(t["y"]) - 6)
    found, shifted = (
        javert.estimate(table.assign(y=table["y"] - shift), spec="paper", bootstrap=0) for shift in (0, 9)
    )
    np.testing.assert_allclose(found.rmte["estimate"], shifted.rmte["estimate"], atol=1e-6)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda t: t.rename(columns={"c": "until"}), "If 'until' is that"),
        (lambda t: t.assign(died=t["y"] < t["c"]).drop(columns="c"), "If 'died' flags the events"),
        (lambda t: t.drop(columns="c").assign(y=3), "same in every row"),
    ],
)
def test_a_follow_up_that_was_not_named_is_not_passed_over(change, message):
    with pytest.raises(InputError, match=message):
        javert.estimate(change(judges_table()), **QUICK)


def test_what_could_be_a_duration_is_uncensored_with_a_warning():
    with pytest.warns(UserWarning, match="'y' is taken as never censored"):
        javert.estimate(judges_table().drop(columns="c"), **QUICK)


def test_illinois_gives_the_wald_ratios(real):
    table = pd.read_csv(real / "illinois_bonus.csv")
    result = javert.estimate(table, outcome="weeks", censoring=26, treatment="agreed", instrument="offered", **QUICK)
    assert round(result.dmte.query("y == 11")["estimate"].iloc[0], 5) == 0.06517
    assert round(result.rmte["estimate"][0], 5) == -1.33416


def test_jtpas_earnings_give_the_published_two_stage_estimate(real):
    table, roles = (
        pd.read_csv(real / "jtpa_men.csv"),
        {"outcome": "earnings", "treatment": "treatment", "instrument": "assignment"},
    )
    result = javert.estimate(table, censoring="none", controls=table.columns.drop(roles.values()), **roles, **QUICK)
    assert round(result.averages().query("parameter == 'late' and effect == 'rmte'")["estimate"].item(), 2) == 1592.94
