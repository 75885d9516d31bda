"""Averages, policies and the optimal rule, against closed forms and statsmodels."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from hypothesis import given
from hypothesis import strategies as st

import javert
from javert.estimator.model.averages import NODES, Stretches
from tests.samples import judge_design, judges_table


def share(d, v):
    """Of those who have the event, at a time that is uniform up to 1,000."""
    return 0.5 + d * (0.4 - 0.7 * v)


@pytest.fixture(scope="module")
def known():
    """P is 0.2 + 0.6 U^2, which gives each parameter its own value."""
    rng = np.random.default_rng(0)
    u, v, lot, when = rng.random((4, 600_000))
    p = 0.2 + 0.6 * u**2
    time, c = np.where(lot < share(v < p, v), 1000 * when, np.inf), rng.uniform(900, 1500, len(p))
    table = pd.DataFrame({"y": np.minimum(time, c), "c": c, "d": v < p, "z": p})
    return javert.estimate(table, spec="robust", grid=np.arange(5, 1001, 5), quantiles=0.25, bootstrap=0), p


def true_effects(mean_v):
    """The response is linear in v, so only the weight's mean matters. Quantiles invert the averaged DMTRs."""
    treated = share(1, mean_v)
    return {"dmte": treated - 0.5, "qmte": 250 / treated - 500, "rmte": -500 * (treated - 0.5)}


def assert_near(rows, expected):
    found = rows[(rows["at"] == 1000) | (rows["effect"] == "qmte")].set_index("effect")["estimate"]
    for effect, slack in (("dmte", 0.012), ("qmte", 30), ("rmte", 6)):
        assert found[effect] == pytest.approx(expected[effect], abs=slack)


def test_averages_recover_their_closed_forms(known):
    result, p = known
    table = result.averages()
    assert list(table)[:7] == ["parameter", "effect", "at", "estimate", "lower", "upper", "extrapolated"]
    expected = {
        "late": (np.cov(p**2 / 2, p)[0, 1] / p.var(), 0),
        "ate": (0.5, 0.4),
        "att": ((p**2).mean() / 2 / p.mean(), 0.2 / 0.4),
        "atu": ((1 - p**2).mean() / 2 / (1 - p.mean()), 0.2 / 0.6),
        "mprte": (p.mean(), 0),
    }
    for name, (mean_v, extrapolated) in expected.items():
        rows = table[table["parameter"] == name]
        assert_near(rows, true_effects(mean_v))
        assert rows["extrapolated"].iloc[0] == pytest.approx(extrapolated, abs=0.015)


@pytest.mark.parametrize(
    ("rule", "new"),
    [
        ("cap:0.5", lambda p: np.minimum(p, 0.35)),
        ("floor:0.5", lambda p: np.maximum(p, 0.35)),
        ("shift:0.1", lambda p: p + 0.1),
        (np.sqrt, np.sqrt),
    ],
)
def test_a_policy_recovers_its_closed_form(known, rule, new):
    result, p = known
    table, moved = result.policy(rule), (new(p) - p).mean()
    expected = true_effects((new(p) ** 2 - p**2).mean() / 2 / moved)
    assert_near(table.query("parameter == 'prte'"), expected)
    total = table.query("parameter == 'total' and at == 1000").set_index("effect")
    assert total["estimate"].to_dict() == pytest.approx(
        {name: moved * expected[name] for name in ("dmte", "rmte")}, rel=0.1, abs=0.002
    )
    assert total["moved"].iloc[0] == pytest.approx(moved, abs=0.003)
    assert total["extrapolated"].iloc[0] == pytest.approx((new(p) - 0.8).clip(0).mean() / abs(moved), abs=0.01)


def test_the_optimal_rule_treats_those_who_gain(known):
    result, p = known
    found, v = result.optimal_rule(), (np.arange(2000) + 0.5) / 2000
    assert found["rule"].query("treat")["v"].min() == pytest.approx(4 / 7, abs=0.02)
    rmte, today = true_effects(v)["rmte"], 1 - np.searchsorted(np.sort(p), v) / len(p)
    gains = found["gain"].set_index(["scope", "against"])["estimate"]
    inside = (v > 0.2) & (v < 0.8)
    assert gains["support", "today"] == pytest.approx((rmte * ((rmte > 0) - today) * inside).mean(), rel=0.06)
    assert gains["all", "nobody"] == pytest.approx(rmte.clip(0).mean(), rel=0.1)
    shorter = result.optimal_rule(longer_is_better=False)
    assert (shorter["rule"]["treat"] != found["rule"]["treat"]).all()
    assert shorter["gain"]["estimate"].iloc[-2] == pytest.approx(gains["all", "everyone"])


def test_with_no_effect_the_rule_shows_a_gain_but_its_interval_holds_zero():
    result = javert.estimate(judge_design(), judge="judge", group="district", spec="robust", bootstrap=99)
    gain = result.optimal_rule()["gain"].query("against == 'today'")
    assert (gain["estimate"] > 0).all()
    assert (gain["lower"] < 0).all()


def test_on_uncensored_data_the_averages_are_those_of_statsmodels():
    table = judges_table(4000).assign(c=2500.0, hit=lambda t: (t["y"] <= 365) * 1)
    options = {"group": "district", "controls": "age", "grid": 365, "bootstrap": 0}
    result = javert.estimate(
        table, spec=javert.Specification("series", first_stage_degree=1, interact="age"), **options
    )
    first = smf.ols("d ~ z + age + C(district)", table).fit()
    p = first.fittedvalues
    b = smf.ols("hit ~ p + I(p**2) + age + age:p + C(district)", table.assign(p=p)).fit().params
    level = b["p"] + b["age:p"] * table["age"]
    area, whole = level * p + b["I(p ** 2)"] * p**2, level.mean() + b["I(p ** 2)"]
    expected = {
        "ate": whole,
        "att": area.mean() / p.mean(),
        "atu": (whole - area.mean()) / (1 - p.mean()),
        "mprte": level.mean() + 2 * b["I(p ** 2)"] * p.mean(),
    }
    found = result.averages().query("effect == 'dmte'").set_index("parameter")["estimate"]
    assert found.drop("late").to_dict() == pytest.approx(expected)
    two_stage = smf.ols("hit ~ z + age + C(district)", table).fit().params["z"] / first.params["z"]
    robust = javert.estimate(table, spec=javert.Specification(first_stage_degree=1), **options).averages()
    assert robust.query("effect == 'dmte' and parameter == 'late'")["estimate"].item() == pytest.approx(two_stage)


def test_a_logit_weights_each_districts_curve_by_its_own_scores():
    table, v = judges_table(3000), (np.arange(400) + 0.5) / 400
    result = javert.estimate(table, group="district", grid=[200, 365], v=v, bootstrap=0)
    curves = result.by_group([365])["dmte"].pivot(index="group", columns="v", values="dmte").to_numpy()
    treated = result.propensity.to_numpy()[:, None] >= v
    expected = (curves[table["district"]] * treated).sum() / treated.sum()
    found = result.averages().query("parameter == 'att' and effect == 'dmte' and at == 365")["estimate"].item()
    assert found == pytest.approx(expected, abs=2e-4)


def test_a_control_can_spread_the_propensity_score_beyond_the_instruments_reach():
    rng, table = np.random.default_rng(0), judges_table(40_000).assign(c=2000.0)
    table = table.assign(z=rng.integers(2, size=40_000), age=rng.random(40_000))
    table["d"] = rng.random(40_000) < 0.05 + 0.1 * table["z"] + 0.8 * table["age"]
    ate = (
        javert.estimate(table, controls="age", spec="robust", grid=365, bootstrap=0)
        .averages()
        .query("parameter == 'ate'")
    )
    assert ate[["extrapolated", "beyond_instrument"]].iloc[0].tolist() == pytest.approx([0.1, 0.9], abs=0.025)


def test_a_flat_model_gives_every_average_its_own_interval():
    result = javert.estimate(judges_table(), group="district", spec="robust", degree=1, grid=365, v=0.5, bootstrap=49)
    found = result.averages().query("effect == 'dmte'")[["estimate", "lower", "upper"]]
    np.testing.assert_allclose(found, np.tile(result.dmte[["estimate", "lower", "upper"]], (5, 1)))


def test_the_median_judge_is_counted_in_judges_and_within_districts():
    table = judge_design(60, cases=400)
    result = javert.estimate(table, judge="judge", group="district", spec="robust", grid=730, bootstrap=0)
    rates = table.groupby(["district", "judge"])["d"].mean()
    relative = rates - rates.groupby("district").transform("mean")
    expected = -(relative - relative.median()).clip(lower=0).mean() * result.info["first_stage"]["slope"]
    assert result.policy()["moved"].iloc[0] == pytest.approx(expected, rel=0.03)


@pytest.mark.parametrize("rule", ["median", "cap:50", "cap:1", "shift:0", lambda p: p + 1, lambda p: 0.5])
def test_a_policy_that_says_nothing_is_refused(rule):
    with pytest.raises(javert.InputError, match="policy"):
        javert.estimate(judges_table(), spec="robust", grid=365, bootstrap=0).policy(rule)


@given(st.lists(st.tuples(st.floats(0, 1), st.floats(0, 1)), min_size=1, max_size=8))
def test_the_weights_integrate_a_line_exactly(ends):
    start, stop = np.array(ends).T
    weights = Stretches(np.ones(len(start)), start, stop).weights(np.arange(len(start)))
    np.testing.assert_allclose(weights @ (2 * NODES + 1), stop**2 + stop - start**2 - start, atol=1e-12)


@pytest.mark.parametrize("rule", ["cap:0.75", "floor:0.25"])
def test_a_policy_does_not_depend_on_how_judges_are_numbered(rule):
    table, options = judge_design(), {"judge": "judge", "group": "district", "spec": "robust", "bootstrap": 0}
    with pytest.warns(UserWarning, match="count a value as one judge, whichever 'district' it is in"):
        renumbered = javert.estimate(table.assign(judge=table["judge"] % 3), grid=365, **options)
    pd.testing.assert_frame_equal(renumbered.policy(rule), javert.estimate(table, grid=365, **options).policy(rule))
