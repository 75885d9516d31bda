"""Controls that change the effect, effects at chosen values, and subgroups."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from scipy.special import ndtr

import javert
from javert import InputError
from tests.samples import judges_table

QUICK = {"spec": "robust", "v": [0.3, 0.7], "bootstrap": 0}


def means(table):
    return table.query("effect == 'rmte'").set_index("parameter")["estimate"]


def study(n=40_000, seed=0):
    """The effect is 1 + 2 for a thief + age / 10 - 2 v. Thieves are older, and more often treated."""
    rng = np.random.default_rng(seed)
    kind, (z, v) = rng.choice(["fraud", "theft", "threat"], n), rng.random((2, n))
    age = rng.integers(20, 40, n) + 10 * (kind == "theft")
    p, own = 0.05 + 0.4 * (kind == "theft") + 0.5 * z, 1 + 2 * (kind == "theft") + age / 10
    effect = own - 2 * v
    table = pd.DataFrame(
        {"y": v + (v < p) * effect + rng.normal(0, 0.2, n) - 2, "d": v < p, "z": z, "kind": kind, "age": age}
    )
    return table.assign(effect=effect, own=own, p=p)


@pytest.fixture(scope="module")
def known():
    table = study()
    return table, javert.estimate(table, controls=["kind", "age"], **QUICK)


def true_means(rows):
    return {
        "ate": rows["effect"].mean(),
        "att": rows.query("d")["effect"].mean(),
        "atu": rows.query("not d")["effect"].mean(),
    }


def test_averages_weight_the_controls_and_v_together(known):
    table, result = known
    assert means(result.averages())[["ate", "att", "atu"]].to_dict() == pytest.approx(true_means(table), abs=0.15)


def test_without_interactions_the_controls_pass_for_a_slope(known):
    found = means(javert.estimate(known[0], controls=["kind", "age"], interact=[], **QUICK).averages())
    assert found["att"] < found["atu"]


def test_effects_at_chosen_values_are_those_of_statsmodels():
    table = judges_table(20_000).assign(c=2000.0)
    result = javert.estimate(table, controls="age", interact="age", grid=700, **QUICK | {"spec": "series"})
    b = smf.ols("I(1 * (y <= 700)) ~ p * age + I(p**2)", table.assign(p=result.propensity)).fit().params
    expected = b["p"] + 0.5 * b["p:age"] + 2 * b["I(p ** 2)"] * np.array([0.3, 0.7])
    np.testing.assert_allclose(result.at({"age": 0.5})["dmte"]["estimate"], expected, atol=1e-7)


@pytest.mark.parametrize(
    ("values", "rows"),
    [({"kind": "theft"}, "kind == 'theft'"), ({"kind": "fraud", "age": range(30)}, "kind == 'fraud' and age < 30")],
)
def test_a_subgroup_has_its_own_mix_of_controls_and_its_own_averages(known, values, rows):
    table, result = known
    found = result.subgroup(values)
    expected = table.query(rows)["own"].mean() - 2 * np.array([0.3, 0.7])
    np.testing.assert_allclose(found["rmte"]["estimate"], expected, atol=0.25)
    assert means(found["averages"])[["ate", "att", "atu"]].to_dict() == pytest.approx(
        true_means(table.query(rows)), abs=0.25
    )


def test_a_policy_and_the_optimal_rule_count_whom_they_move(known):
    table, result = known
    p = result.propensity.to_numpy()
    new = np.minimum(p, 0.6)  # which moves thieves alone
    expected = ((table["own"] * (new - p) - (new**2 - p**2)).sum()) / (new - p).sum()
    assert means(result.policy(lambda p: np.minimum(p, 0.6)))["prte"] == pytest.approx(expected, abs=0.2)
    # Everyone gains, so the rule treats everyone, and the gain over today is the effect on the untreated.
    gain = result.optimal_rule()["gain"].query("scope == 'all' and against == 'today'")["estimate"].item()
    assert gain == pytest.approx(means(result.averages())["atu"] * (1 - p.mean()), rel=0.003)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"z": 0.5}, "does not vary with 'z'"),
        ({"kind": "arson"}, "0 rows have kind = arson"),
        ({"age": "old"}, "not numbers"),
        ({"age": [20, 30]}, "one value"),
        ({"age": None}, "missing"),
        ({}, "Give the controls"),
    ],
)
def test_values_that_have_no_effect_of_their_own_are_refused(known, values, message):
    with pytest.raises(InputError, match=message):
        known[1].at(values)


def test_a_value_beyond_the_data_is_warned_of(known):
    with pytest.warns(UserWarning, match="90 is extrapolated"):
        known[1].at({"age": 90})


@pytest.mark.parametrize(
    ("options", "message"), [({"interact": ["z"]}, "neither"), ({"spec": "paper", "interact": ["age"]}, "Use 'robust'")]
)
def test_interactions_that_cannot_be_fitted_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        javert.estimate(study(2000), controls=["age"], **QUICK | options)


def test_a_rare_level_has_no_effect_of_its_own():
    table = study(3000).assign(kind=lambda t: t["kind"].mask(t.index < 5, "arson"))
    assert len(javert.estimate(table, controls=["kind"], **QUICK).info["interacted"]) == 2


def test_a_mistyped_level_among_others_is_refused(known):
    with pytest.raises(InputError, match=r"No row has kind = 'thef'\. Its values are"):
        known[1].subgroup({"kind": ["fraud", "thef"]})
    with pytest.raises(InputError, match="No row has age = 333"):
        known[1].subgroup({"age": [22, 333]})


def test_a_subgroup_of_codes_is_two_stage_least_squares_on_its_own_rows():
    """The effect is 1 for code 2 alone, which no line in the code can follow."""
    code, z = np.random.default_rng(0).integers(1, 4, (2, 6000))
    table = with_effect_of_one(0.25 * z, 0, code=code, z=z)
    table["y"] -= table["d"] * (code != 2)
    result = javert.estimate(table, controls="code", **QUICK | {"spec": javert.Specification(first_stage_degree=1)})
    for value, truth in ((2, 1), (3, 0)):
        rows = table[table["code"] == value]
        found = means(result.subgroup({"code": value})["averages"])["late"]
        assert found == pytest.approx(rows["y"].cov(rows["z"]) / rows["d"].astype(float).cov(rows["z"]))
        assert found == pytest.approx(truth, abs=0.1)


def test_a_subgroup_that_the_instrument_does_not_move_says_so():
    x, z = np.random.default_rng(0).integers(2, size=(2, 6000))
    result = javert.estimate(with_effect_of_one(0.3 + 0.5 * x * z, 0, x=x, z=z), controls="x", **QUICK)
    with pytest.warns(UserWarning, match="In the subgroup: The clustered first-stage F"):
        result.subgroup({"x": 0})


def test_many_rare_categories_do_not_make_the_average_wild():
    """Each has a first stage that can be near zero by chance."""
    found = []
    for seed in range(12):
        rng = np.random.default_rng(seed)
        kind, z = rng.integers(60, size=3000).astype(str), rng.random(3000)
        table = with_effect_of_one(0.35 + 0.3 * z, 0, kind=np.char.add("k", kind), z=z)
        found.append(means(javert.estimate(table, controls="kind", degree=1, **QUICK).averages()))
    assert (pd.DataFrame(found).eval("ate - late").abs() < 0.1).all()


def with_effect_of_one(p, untreated, **columns):
    v, noise = np.random.default_rng(1).random((2, len(p)))
    return pd.DataFrame({"y": untreated + v + (v < p) + noise / 2 - 3, "d": v < p, **columns})


def test_compliance_that_differs_is_no_difference_in_the_effect():
    x, z = np.random.default_rng(0).integers(2, size=(2, 40_000))
    table = with_effect_of_one(0.5 + (z - 0.5) * (0.2 + 0.5 * x), 0, x=x, z=z)
    result = javert.estimate(table, controls=["x"], **QUICK)
    assert [result.at({"x": one})["rmte"]["estimate"][0] for one in (0, 1)] == pytest.approx([1, 1], abs=0.08)


def test_an_outcome_that_bends_in_a_control_is_no_slope_in_v():
    x, z = np.random.default_rng(0).random((2, 40_000))
    table = with_effect_of_one(0.05 + 0.4 * x + 0.5 * z, x**2, x=x, z=z)
    np.testing.assert_allclose(javert.estimate(table, controls=["x"], **QUICK).rmte["estimate"], 1, atol=0.1)


def test_a_probit_first_stage_is_followed():
    x, z = np.random.default_rng(0).standard_normal((2, 40_000))
    result = javert.estimate(with_effect_of_one(p := ndtr(x + z - 0.7), 0, x=x, z=z), controls=["x"], **QUICK)
    assert np.abs(result.propensity - p).mean() < 0.02


def test_noise_in_the_rates_of_small_cells_is_no_bend():
    rng, cell = np.random.default_rng(0), np.repeat(np.arange(5000), 12)
    z, v = rng.integers(2, size=len(cell)), rng.random(len(cell))
    table = pd.DataFrame({"y": v - 1, "d": v < 0.5 * z, "z": z, "cell": cell})
    result = javert.estimate(table, group="cell", **QUICK)
    np.testing.assert_allclose(result.rmte["estimate"], 0, atol=0.015)


def test_an_effect_that_follows_the_groups_rate_is_warned_of_and_can_be_allowed_for():
    rng, group = np.random.default_rng(0), np.repeat(np.arange(60), 1000)
    rate, (z, v) = rng.uniform(0, 0.3, 60)[group], rng.random((2, len(group)))
    d = v < rate + 0.7 * z
    table = pd.DataFrame({"y": d * 4 * rate + rng.normal(0, 0.3, len(d)), "d": d, "z": z, "g": group})
    assert "effect_varies_by_group" in javert.estimate(table, group="g", **QUICK).warnings
    allowed = javert.estimate(table, group="g", interact=["g"], **QUICK)
    np.testing.assert_allclose(allowed.rmte["estimate"], 4 * rate.mean(), atol=0.04)
    assert not allowed.warnings


def test_localivs_example(real):
    result = javert.estimate(pd.read_csv(real / "localiv_toydata.csv"), controls=["x"], bootstrap=0)
    assert means(result.averages())[["ate", "att", "atu"]].tolist() == pytest.approx([2.045, 2.525, 1.559], abs=0.06)
