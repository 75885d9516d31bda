"""`robust` against its equations, written out again in dense_robust.py."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import javert
from javert import Specification
from tests.estimator.kernels.dense_robust import DenseRobust, dense_leniency

GRID, V = [200, 700, 1100], [0.3, 0.5, 0.7]


def court(cells=6, seed=0):
    """Cells of 64 rows and four judges. Co-defendants come in pairs, and a control moves everything."""
    rng, n = np.random.default_rng(seed), 64 * cells
    cell, case = np.arange(n) // 64, np.arange(n) // 2
    judge = 4 * cell + rng.integers(4, size=n)[case]
    age, v = rng.normal(size=n), rng.random(n)
    d = v < rng.uniform(0.1, 0.9, 4 * cells)[judge] + 0.05 * age + 0.03 * cell - 0.1
    c, time = rng.integers(400, 2000, n), np.ceil(rng.exponential(900 * np.exp(d * (v - 0.5) + 0.2 * age)))
    table = {"y": np.minimum(time, c), "c": c, "d": d * 1, "cell": cell, "judge": judge, "pair": case, "age": age}
    return pd.DataFrame(table | {"male": rng.integers(2, size=n)})


def fitted(table, controls=(), bootstrap=0, **options):
    model = {name: options.pop(name) for name in ("degree", "knots", "calendar_knots", "rows") if name in options}
    usual = {"judge": "judge", "group": "cell", "grid": GRID, "v": V}
    return javert.estimate(
        table, controls=controls, spec=Specification(**model), bootstrap=bootstrap, **usual | options
    )


def raw(result):
    return np.moveaxis(result.dmtr["raw"].to_numpy().reshape(len(GRID), len(V), 2), 2, 0)


@pytest.mark.parametrize(
    "model",
    [{}, {"degree": 3}, {"knots": 1}, {"controls": ["age", "male"]}, {"controls": ["age"], "degree": 3, "knots": 1}],
    ids=str,
)
@pytest.mark.parametrize("calendar_knots", [0, 3])
def test_every_degree_spline_and_interaction_is_the_stated_model(model, calendar_knots):
    table = court()
    result = fitted(table, calendar_knots=calendar_knots, **model)
    table["z"] = dense_leniency(table, model.get("controls", ()))
    dense = DenseRobust(table, calendar_knots=calendar_knots, **model)
    np.testing.assert_allclose(result.propensity, dense.propensity, atol=1e-7)
    np.testing.assert_allclose(raw(result), dense.dmtr(GRID, V), atol=1e-5)


@settings(max_examples=10)
@given(seed=st.integers(0, 10_000))
def test_any_sample_agrees_with_weights_and_cases_left_out(seed):
    table = court(4, seed).assign(w=np.random.default_rng(seed).uniform(0.5, 2, 256))
    result = fitted(table, ["age"], weights="w", leave_out="pair", calendar_knots=0)
    table = table.assign(w=table["w"] / table["w"].mean(), case=table["pair"])
    dense = DenseRobust(table.assign(z=dense_leniency(table, ["age"], "case")), ["age"])
    np.testing.assert_allclose(raw(result), dense.dmtr(GRID, V), atol=1e-5)


def test_another_instrument_follows_the_same_rule():
    table = court()
    table["z"] = table.groupby("judge")["d"].transform("mean") + np.random.default_rng(1).normal(0, 0.05, len(table))
    result = fitted(table, ["age"], judge=None, degree=3, rows="at_risk", calendar_knots=2)
    dense = DenseRobust(table.drop(columns="judge"), ["age"], degree=3, calendar_knots=2, first_degree=2)
    np.testing.assert_allclose(raw(result), dense.dmtr(GRID, V, increments=False), atol=1e-6)
    expected = dense.dmte(GRID, V, increments=False, at=[1 - table["age"].mean()])
    np.testing.assert_allclose(result.at({"age": 1})["dmte"]["estimate"], expected.ravel(), atol=1e-6)


def test_the_interval_comes_straight_from_the_refits_whatever_the_seed():
    table = court(12)
    one, other = (fitted(table, ["age"], bootstrap=9, seed=seed, calendar_knots=2) for seed in (1, 7))
    pd.testing.assert_frame_equal(one.dmte, other.dmte, check_exact=True)
    dense = DenseRobust(table.assign(z=dense_leniency(table, ["age"])), ["age"], calendar_knots=2)
    point = dense.dmte(GRID, V)
    refits = np.array([dense.dmte(GRID, V, table["cell"].to_numpy() != left_out) for left_out in range(12)])
    error = np.sqrt(11 / 12 * ((refits - point) ** 2).sum(axis=0)).ravel()
    np.testing.assert_allclose(one.dmte["se"], error, rtol=1e-5)
    np.testing.assert_allclose(one.dmte["upper"] - point.ravel(), stats.t.ppf(0.95, 11) * error, rtol=1e-5)
    area = np.trapezoid(np.vstack([np.zeros(3), point]), [0, *GRID], axis=0)
    np.testing.assert_allclose(one.rmte["estimate"], -area, rtol=1e-5)


def test_the_averages_are_integrals_of_that_curve():
    table = court()
    result = fitted(table, ["age"], calendar_knots=0)
    dense = DenseRobust(table.assign(z=dense_leniency(table, ["age"])), ["age"])
    (linear, square, of_age), p = sum(dense.coefficients(700, arm) for arm in (0, 1)), dense.propensity
    level = linear + of_age * dense.x[:, 0]
    area, whole = level * p + square * p**2, level.mean() + square
    expected = {
        "ate": whole,
        "att": area.mean() / p.mean(),
        "atu": (whole - area.mean()) / (1 - p.mean()),
        "mprte": level.mean() + 2 * square * p.mean(),
    }
    found = result.averages().query("effect == 'dmte' and at == 700").set_index("parameter")["estimate"]
    assert found.drop("late").to_dict() == pytest.approx(expected, abs=1e-6)
