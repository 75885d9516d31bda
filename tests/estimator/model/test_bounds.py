from itertools import product

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from scipy.special import expit

import javert
from javert.estimator.model import bounds
from javert.study.variants import fit_variant
from tests.estimator.kernels.dense import averaged
from tests.samples import dependent_censoring, judges_table, model_settings

GRID, V = np.arange(100.0, 1600, 100), [0.3, 0.5, 0.7]


def true_effects(rows, share):
    d1, d0 = share(1, rows["v"]), share(0, rows["v"])
    by_effect = {
        "dmte": (d1 - d0) * rows["at"] / 1500,
        "qmte": 1500 * rows["at"] * (1 / d1 - 1 / d0),
        "rmte": -750 * (d1 - d0),
    }
    return np.select([rows["effect"] == name for name in by_effect], list(by_effect.values()))


def assert_contain(rows, share):
    rows = rows[(rows["effect"] != "qmte") | (rows["at"] <= 0.5)]
    truth, slack = true_effects(rows, share), rows["effect"].map({"dmte": 0.02, "qmte": 100, "rmte": 10})
    assert set(rows["effect"]) == {"dmte", "qmte", "rmte"}
    assert ((rows["lower"] - slack <= truth) & (truth <= rows["upper"] + slack)).all()


@pytest.mark.parametrize(
    ("tilt", "direction", "other"), [(0.25, "negative", "positive"), (-0.25, "positive", "negative")]
)
def test_bounds_contain_the_truth_under_dependent_censoring(tilt, direction, other):
    table, share = dependent_censoring(tilt)
    result = javert.estimate(table, spec="series", grid=GRID, v=V, bootstrap=0)
    found = result.bounds([0.01, 0.3], cohorts=[800, 1800], draws=19)
    assert_contain(found.dependence[found.dependence["direction"] == direction], share)
    assert not found.dependence.query("direction == @direction")["refuted"].any()
    # The bounds need not cross at 1,100 days for the fall across C to refute the assumption.
    wrong = found.dependence.query("direction == @other and effect == 'dmte' and at in (300, 1100)")
    assert wrong["refuted"].all()
    assert (wrong["lower"] < wrong["upper"]).any()
    assert_contain(found.relaxation.query("relaxation == 'B = 0.3'"), share)
    tight = found.relaxation.query("relaxation == 'B = 0.01' and effect == 'dmte' and at == 700")
    assert tight["refuted"].all()
    assert (tight["lower"] > tight["upper"]).all()
    tests = result.tests(draws=19).set_index("test")["p_value"]
    assert tests[["random censoring, by arm", f"{other} dependence"]].tolist() == [0.05, 0.05]
    assert (tests[["random censoring", f"{direction} dependence", "DMTR within [0, 1]"]] > 0.1).all()
    # Appendix F: a cohort's quantile is where its own straight line reaches tau, up to the grid's step.
    cohort = found.conditional_qmte.query("c == 1800 and tau == 0.2")
    late = cohort["qmtr_1"] - 1500 * 0.2 / (share(1, cohort["v"]) + tilt * 0.75)
    assert late.between(-60, 160).all()
    assert found.conditional_qmte.query("c == 800 and tau > 0.6")["qmte"].isna().all()
    given = found.conditional
    np.testing.assert_allclose(
        given["dmtr_1"], (share(1, given["v"]) + tilt * (given["c"] - 1200) / 800) * given["y"] / 1500, atol=0.03
    )


@pytest.mark.parametrize("spec", ["paper", "series"])
def test_the_relaxation_collapses_to_the_estimate_when_nothing_depends_on_c(spec):
    table = judges_table(20_000).assign(c=1000.0, y=lambda t: t["y"].clip(upper=1000))
    result = javert.estimate(table, group="district", spec=spec, grid=[200, 400, 700], v=V, bootstrap=0)
    rows = result.bounds([0], draws=9).relaxation.query("relaxation == 'B = 0'")
    for side in ("lower", "upper"):
        np.testing.assert_allclose(rows.query("effect == 'dmte'")[side], result.dmte["estimate"], atol=1e-9)
        np.testing.assert_allclose(rows.query("effect == 'rmte'")[side], result.rmte["estimate"], atol=1e-6)
        known = result.qmte["estimate"].notna().to_numpy()
        np.testing.assert_array_equal(rows.query("effect == 'qmte'")[side][known], result.qmte["estimate"][known])
    assert not rows["refuted"].any()


def test_at_the_breakdown_point_the_bounds_just_contain_zero():
    found = javert.estimate(judges_table(), group="district", grid=[365, 730], v=V, bootstrap=0).bounds()
    rows = found.relaxation.query("relaxation == 'breakdown' and effect == 'dmte'")
    nearest = np.maximum(rows["lower"], -rows["upper"]).groupby(rows["at"]).max()
    np.testing.assert_allclose(nearest, 0, atol=1e-12)


def test_the_conditional_response_is_the_logit_derivative_at_c():
    table = judges_table()
    table["p"] = smf.ols("d ~ C(district) + c + z + I(z**2)", table).fit().fittedvalues
    logit = smf.logit(
        "event ~ C(district) + c + p", table.assign(event=((table["y"] <= 365) & (table["d"] == 1)) * 1)
    ).fit(disp=0)
    gamma = expit(logit.predict(table.assign(c=1500, p=0.4), which="linear"))
    model = fit_variant(table, model_settings(spec="paper", grid=[365], v=[0.4])).model
    found = model.given_censoring(model.fit(), np.array([1500.0]))[1].item()
    assert found == pytest.approx(logit.params["p"] * (gamma * (1 - gamma)).mean(), abs=1e-8)


def test_the_relaxations_extremes_are_taken_in_each_district():
    table, grid = judges_table(2000), [200, 365, 730, 1100]
    analysis = fit_variant(table, model_settings(spec="paper", grid=grid, v=V))
    table["p"] = smf.ols("d ~ C(district) + c + z + I(z**2)", table).fit().fittedvalues
    slopes = np.empty((2, len(grid), 5, len(V), 200))
    for (t, y), d in product(enumerate(grid), (0, 1)):
        logit = smf.logit("hit ~ C(district) + c + p", table.assign(hit=table.eval("y <= @y and d == @d") * 1)).fit(
            disp=0
        )
        c = np.linspace(table["c"][table["c"] > y].min(), table["c"].max(), 200)
        points = pd.MultiIndex.from_product([range(5), V, c], names=["district", "p", "c"]).to_frame(index=False)
        gamma = logit.predict(points).to_numpy().reshape(5, len(V), 200)
        slopes[d, t] = (2 * d - 1) * logit.params["p"] * gamma * (1 - gamma)
    shares = table["district"].value_counts(normalize=True).sort_index()
    highest, lowest = averaged(slopes.max(axis=-1), shares), averaged(slopes.min(axis=-1), shares)
    found = analysis.bounds(analysis.cohorts(0, 0), np.array([0.1]), 0.9)
    expected = np.maximum(highest[1] - lowest[0], highest[0] - lowest[1]).max(axis=1) / 2
    np.testing.assert_allclose(found.breakdown["breakdown"], expected, atol=1e-5)
    rows = found.relaxation.query("relaxation == 'B = 0.1' and effect == 'dmte'")
    lower = (highest[1] - 0.1).clip(0, 1) - (lowest[0] + 0.1).clip(0, 1)
    np.testing.assert_allclose(rows["lower"], lower.ravel(), atol=1e-5)


def test_noise_crosses_the_bounds_but_refutes_nothing_and_the_limits_hold_the_truth():
    table, share = dependent_censoring(0, 20_000)
    found = javert.estimate(table, spec="robust", grid=GRID, v=V, bootstrap=0).bounds([0])
    exact = found.relaxation.query("relaxation == 'B = 0' and effect != 'qmte'")
    assert (exact["lower"] > exact["upper"]).all()
    assert (found.breakdown["least_tenable"] > 0).all()
    assert not exact["refuted"].any()
    assert not found.dependence["refuted"].any()
    assert (found.breakdown["refuted_below"] == 0).all()
    truth = true_effects(exact, share)
    assert ((exact["lower_limit"] <= truth) & (truth <= exact["upper_limit"])).mean() > 0.85
    assert exact.query("at == 700").eval("upper_limit - lower_limit").max() < 0.35
    breakdown = 0.06 / 2 * found.breakdown["y"] / 1500
    assert breakdown.between(found.breakdown["lower"], found.breakdown["upper"]).all()


def test_the_share_prosecuted_is_estimated_from_those_with_an_event():
    table, share = dependent_censoring(0)
    found = javert.estimate(table, spec="series", grid=[300, 1500], v=V, bootstrap=0).bounds(draws=19).always_observed
    in_time = np.minimum(np.arange(400, 2001) / 1500, 1).mean()
    for d in (0, 1):
        np.testing.assert_allclose(found[f"seen_{d}"], share(d, found["v"]) * in_time, atol=0.01)
    rows = found.set_index(["selection", "y", "v"]).sort_index()
    assert (rows.loc["none", ["lower", "upper"]] == [-1, 1]).all(axis=None)
    assert rows.loc[("equal", 300), "lower"].abs().max() < 0.02
    # Treatment raises prosecution at v = 0.3 and lowers it at 0.7; and more reoffend by 1,500 days than are seen to.
    assert rows.loc[("monotone", 300), "refuted"].tolist() == [False, False, True]
    assert rows.loc[("equal", 300), "refuted"].tolist() == [True, False, True]
    assert rows.loc[("none", 1500), "refuted"].all()


def test_quantile_bounds_are_tight_before_anyone_is_censored():
    result = javert.estimate(
        dependent_censoring(0)[0], spec="series", grid=np.arange(20.0, 1900, 20), v=[0.5], quantiles=[0.1], bootstrap=0
    )
    rows = result.bounds(draws=0).dependence.query("effect == 'qmte'")
    assert rows[["lower", "upper"]].abs().max(axis=None) <= 40


def test_regression_dependence_by_hand():
    c, values = np.array([1.0, 3, 3, 4]), np.array([3.0, 4])
    g = np.tile(np.array([0.4, 0.6])[:, None], (2, 1, 1, 1))
    negative, positive = (
        bounds.regression_dependence(g, bounds.dependence_terms(np.array([2.0]), values, c, np.ones(4), direction))
        for direction in bounds.DIRECTIONS
    )
    assert [side[0].item() for side in negative] == pytest.approx([0.75 * 0.4, 0.25 + 0.25 + 0.75 * 0.6])
    assert [side[0].item() for side in positive] == pytest.approx([0.6, 0.25 + 0.75 * 0.4])


@pytest.mark.parametrize("selection", bounds.SELECTION)
def test_always_observed_bounds_contain_the_truth(selection):
    rng, grid = np.random.default_rng(0), np.linspace(0.1, 1, 10)
    time, lot = rng.random((2, 50_000)) ** np.array([[1], [1.5]]), rng.random(50_000)
    seen = np.array(
        [lot < 0.7, {"none": lot > 0.15, "monotone": (lot < 0.7) | (time[1] < 0.4), "equal": lot < 0.7}[selection]]
    )
    dmtr = ((time[:, None] <= grid[:, None]) & seen[:, None]).mean(axis=2)[..., None]
    lower, upper, share = bounds.always_observed(dmtr, seen.mean(axis=1)[:, None], selection)
    truth = np.diff((time[:, None, seen.all(axis=0)] <= grid[:, None]).mean(axis=2), axis=0)[0]
    assert ((lower[:, 0] <= truth + 1e-9) & (truth <= upper[:, 0] + 1e-9)).all()
    assert share.item() == pytest.approx(seen.all(axis=0).mean())
    assert (upper - lower).max() < (1e-12 if selection == "equal" else 1)


def test_always_observed_bounds_say_nothing_when_nobody_need_be_always_observed():
    lower, upper, _ = bounds.always_observed(np.full((2, 3, 1), 0.3), np.full((2, 1), 0.4), "none")
    assert (lower == -1).all()
    assert (upper == 1).all()


def test_the_mte_needs_its_support_assumption():
    with pytest.raises(javert.InputError, match="contradicts the support assumption"):
        javert.estimate(dependent_censoring(0, 5000)[0], bootstrap=0).mte()
    rng = np.random.default_rng(0)
    z, v = rng.random((2, 200_000))
    y = rng.uniform(0, 400, len(z)) + (v < z) * 200 * rng.binomial(1, v)
    table = pd.DataFrame({"y": y, "c": rng.uniform(700, 900, len(z)), "d": v < z, "z": z})
    mte = javert.estimate(table, spec="series", v=V, bootstrap=0).mte()
    np.testing.assert_allclose(mte["estimate"], 200 * np.array(V), atol=5)
