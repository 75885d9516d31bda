"""Splines, the first stage's options, and each group's intervals."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf

import javert
from javert import InputError, Specification
from tests.samples import judges_table

V = np.array([0.3, 0.45, 0.7])
QUICK = {"group": "district", "grid": [365], "v": V, "bootstrap": 0}


@pytest.mark.parametrize(
    ("choices", "model", "terms"),
    [
        ({"first_stage_degree": 1}, smf.ols, "z"),
        ({"first_stage_degree": 3}, smf.ols, "z + I(z**2) + I(z**3)"),
        ({"first_stage_degree": 3, "first_stage_knots": 2}, smf.ols, "bs(z, df=5)"),
        ({"first_stage": "logit"}, smf.logit, "z + I(z**2)"),
        ({"first_stage": "logit", "first_stage_knots": 1}, smf.logit, "bs(z, df=3, degree=2)"),
    ],
)
def test_the_first_stage_is_statsmodels(choices, model, terms):
    table = judges_table(3000)
    result = javert.estimate(table, spec=Specification(calendar_knots=0, **choices), **QUICK | {"bootstrap": 9})
    np.testing.assert_allclose(
        result.propensity, model(f"d ~ {terms} + c + C(district)", table).fit(disp=0).predict(), atol=1e-8
    )
    assert (result.dmte["upper"] - result.dmte["lower"]).between(0.01, 5).all()


def test_the_curve_in_calendar_time_is_a_cubic_spline():
    table = judges_table(3000)
    result = javert.estimate(table, spec=Specification(first_stage_degree=1), **QUICK)
    np.testing.assert_allclose(result.propensity, smf.ols("d ~ z + bs(c, df=10) + C(district)", table).fit().predict())


def test_the_trimming_constant_replaces_scores_outside_the_unit_interval():
    table = judges_table(3000).assign(d=lambda t: (t["z"] + 0.1 * t["age"] > 0.5) * 1)
    plain = smf.ols("d ~ z + I(z**2) + c + C(district)", table).fit().predict()
    result = javert.estimate(table, spec=Specification(trim=0.05, first_stage_degree=2, calendar_knots=0), **QUICK)
    np.testing.assert_allclose(result.propensity, np.where(plain < 0, 0.05, np.where(plain > 1, 0.95, plain)))
    assert result.info["propensity_trimmed"] == ((plain < 0) | (plain > 1)).sum() > 100


@pytest.mark.parametrize(("name", "model"), [("series", smf.ols), ("paper", smf.logit)])
def test_a_spline_in_the_propensity_score_is_statsmodels(name, model):
    table = judges_table(6000).assign(c=2000.0)
    result = javert.estimate(table, spec=Specification(name, degree=3, knots=2), **QUICK)
    table["p"] = result.propensity
    fit = model("hit ~ bs(p, df=5) + C(district)", table.assign(hit=table.eval("y <= 365 and d == 1") * 1)).fit(disp=0)
    slopes = [(fit.predict(table.assign(p=v + 1e-5)) - fit.predict(table.assign(p=v - 1e-5))).mean() / 2e-5 for v in V]
    np.testing.assert_allclose(result.dmtr.query("d == 1")["raw"], slopes, atol=1e-6)


def test_a_spline_follows_a_kink_that_a_quadratic_misses():
    rng = np.random.default_rng(0)
    z, v, lot = rng.random((3, 400_000))
    y = np.where(lot < 0.3 + (v < z) * np.abs(v - 0.5), 10 + lot, 100)
    table = pd.DataFrame({"y": y, "c": 100, "d": v < z, "z": z})
    found = {
        knots: javert.estimate(table, spec=Specification(knots=knots), grid=50, v=[0.1, 0.5, 0.9], bootstrap=0).dmte
        for knots in (0, 1)
    }
    np.testing.assert_allclose(found[1]["estimate"], [0.4, 0, 0.4], atol=0.03)
    assert found[0]["estimate"][1] > 0.15


def test_knots_that_the_instrument_cannot_identify_are_dropped_or_refused():
    table = judges_table(3000).assign(z=lambda t: (3 * t["z"]).astype(int))
    result = javert.estimate(table, spec=Specification(knots=3), **QUICK)
    assert (result.info["degree"], result.info["knots"]) == (2, 0)
    assert "0 of the 3 asked for" in result.summary()
    with pytest.raises(InputError, match=r"with 3 knots.*'robust'"):
        javert.estimate(table, spec=Specification("series", knots=3), **QUICK)


@pytest.mark.parametrize(
    "choices", [{"knots": -1}, {"first_stage": "probit"}, {"trim": 0.5}, {"fixed_effects": 3}, {"name": "best"}]
)
def test_a_bad_choice_is_refused_at_once(choices):
    with pytest.raises(InputError, match="must be"):
        Specification(**choices)


def test_keywords_override_the_specification_and_it_prints_as_it_is_typed():
    spec = Specification(degree=3, fixed_effects="district")
    assert repr(spec) == "Specification('robust', degree=3, fixed_effects=('district',))"
    assert javert.estimate(judges_table(), spec=spec, degree=1, **QUICK).info["degree"] == 1


def test_a_districts_interval_matches_the_spread_of_its_estimates():
    """One weight for the whole district would leave out the error in its own effect."""
    options = QUICK | {"v": 0.5, "spec": "paper"}

    def groups(seed, draws):
        result = javert.estimate(judges_table(4000, 20, seed), **options | {"bootstrap": draws})
        return result.by_group()["dmte"].set_index("group")

    spread = pd.concat([groups(seed, 0)["dmte"] for seed in range(1, 80)]).groupby("group").std()
    found = groups(0, 199)
    assert ((found["upper"] - found["dmte"]) / (1.645 * spread)).median() == pytest.approx(1, abs=0.2)


def test_groups_that_share_one_curve_share_its_intervals():
    result = javert.estimate(judges_table(3000, 12), spec="robust", **QUICK | {"grid": [100, 365], "bootstrap": 49})
    for name, table in result.by_group().items():
        own = table.query("group == '3'")[[name, "lower", "upper"]]
        np.testing.assert_allclose(own, getattr(result, name)[["estimate", "lower", "upper"]])
