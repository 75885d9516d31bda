import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import javert
from javert.estimator.model.bootstrap import draw_weights
from javert.study.variants import fit_variant
from tests.estimator.kernels.dense import averaged, dense_dmtr, quantile
from tests.samples import judges_table, model_settings

GRID, V = [60, 200, 365, 730, 1100, 1500], [0.3, 0.5, 0.7]


def awkward_table():
    """Districts that are separated (5: no events, 6: all events in one arm) or have nobody at risk late (7)."""
    table, extra = judges_table(), judges_table(90, 3, seed=1)
    extra["district"] += 5
    quiet, busy, brief = (extra["district"] == x for x in (5, 6, 7))
    extra.loc[quiet, "y"] = extra["c"]
    extra.loc[busy, ["y", "d"]] = [10, 1]
    extra.loc[brief & (extra["d"] == 1), "c"] = 500
    return pd.concat([table, extra.assign(y=extra[["y", "c"]].min(axis=1))], ignore_index=True)


def cube(result, column):
    return np.moveaxis(result.dmtr[column].to_numpy().reshape(len(GRID), len(V), 2), 2, 0)


@pytest.mark.parametrize("table", [judges_table(), awkward_table()], ids=["plain", "separated and empty"])
@pytest.mark.parametrize("controls", [(), ("age",)])
def test_paper_is_the_printed_algorithm(table, controls):
    result = javert.estimate(table, group="district", controls=controls, grid=GRID, v=V, bootstrap=0)
    raw, shares = dense_dmtr(table, GRID, V, controls)
    dmtr = averaged(raw, shares)
    np.testing.assert_allclose(cube(result, "raw"), np.einsum("dygv,g->dyv", raw, shares), atol=1e-8)
    np.testing.assert_allclose(cube(result, "estimate"), dmtr, atol=1e-8)
    np.testing.assert_allclose(result.dmte["estimate"], (dmtr[1] - dmtr[0]).ravel(), atol=1e-8)
    for row in result.qmte.itertuples():
        cdfs = dmtr[:, :, V.index(row.v)]
        np.testing.assert_equal(row.estimate, quantile(cdfs[1], GRID, row.tau) - quantile(cdfs[0], GRID, row.tau))
    area = np.trapezoid(np.vstack([np.zeros(3), dmtr[1] - dmtr[0]]), [0, *GRID], axis=0)
    np.testing.assert_allclose(result.rmte["estimate"], -area, atol=1e-5)
    np.testing.assert_allclose(result.rmte["tau_max"], dmtr[:, -1].min(axis=0), atol=1e-8)
    own = result.by_group(GRID)["dmte"].query("group == '2'")["dmtr_1"].to_numpy().reshape(len(GRID), 3)
    np.testing.assert_allclose(own, np.clip(np.sort(raw[1, :, 2], axis=0), 0, 1), atol=1e-8)


@pytest.mark.parametrize("v", [np.linspace(0.3, 0.7, 41), np.linspace(0, 1, 60)])
def test_a_long_grid_of_v_is_interpolated_without_loss(v):
    table = awkward_table()
    result = javert.estimate(table, group="district", grid=GRID[1:3], v=v, bootstrap=0)
    expected = np.einsum("dygv,g->yvd", *dense_dmtr(table, GRID[1:3], v))
    np.testing.assert_allclose(result.dmtr["raw"], expected.ravel(), atol=1e-9)


def test_separated_districts_keep_their_weight_with_a_zero_derivative():
    result = javert.estimate(awkward_table(), group="district", grid=GRID[:2], v=V, bootstrap=0)
    groups = result.by_group()
    assert (groups["dmte"].query("group in ['5', '6']")[["dmtr_0", "dmtr_1"]] == 0).all(axis=None)
    assert groups["rmte"].query("v == 0.5")["share"].sum() == pytest.approx(1)
    assert result.info["separated_groups"] >= 8


@pytest.mark.parametrize("link", ["logit", "identity"])
@pytest.mark.parametrize("degree", [1, 2, 3])
@pytest.mark.parametrize("rows", ["all", "at_risk"])
def test_link_degree_and_rows_are_independent(link, degree, rows):
    table, options = judges_table(1500, 3), {"link": link, "degree": degree, "rows": rows}
    result = javert.estimate(table, group="district", controls=["age"], grid=GRID, v=V, bootstrap=0, **options)
    np.testing.assert_allclose(
        cube(result, "estimate"), averaged(*dense_dmtr(table, GRID, V, ["age"], **options)), atol=1e-7
    )


@pytest.mark.parametrize("cluster", [None, "age"])
@pytest.mark.parametrize(
    ("spec", "options"), [("paper", {}), ("series", {"link": "identity", "degree": 2, "rows": "at_risk"})]
)
def test_a_bootstrap_draw_is_the_weighted_algorithm(cluster, spec, options):
    model = fit_variant(awkward_table(), model_settings(spec=spec, cluster=cluster, grid=GRID, v=V)).model
    sample, weights = model.sample, draw_weights(model.sample, 7, 3)
    table = pd.DataFrame({"y": sample.y, "c": sample.c, "d": sample.d, "z": sample.z, "district": sample.group})
    expected = averaged(*dense_dmtr(table, GRID, V, weights=weights, **options))
    np.testing.assert_allclose(model.fit(weights, model.fit()).dmtr(), expected, atol=1e-6)
    assert pd.Series(weights).groupby(sample.cluster).nunique().max() == 1


def test_the_naive_estimator_drops_every_censoring_term():
    table = judges_table()
    model = fit_variant(table, model_settings(spec="paper", grid=GRID, v=V), "naive").model
    np.testing.assert_allclose(model.fit().dmtr(), averaged(*dense_dmtr(table, GRID, V, censoring=False)), atol=1e-8)


@given(seed=st.integers(0, 10_000), districts=st.integers(1, 12))
def test_any_sample_agrees(seed, districts):
    table, grid = judges_table(300, districts, seed), [200, 900]
    result = javert.estimate(table, group="district", grid=grid, v=[0.5], bootstrap=0)
    expected = averaged(*dense_dmtr(table, grid, [0.5]))
    np.testing.assert_allclose(result.dmte["estimate"], (expected[1] - expected[0]).ravel(), atol=1e-6)


@pytest.mark.parametrize("seed", range(8))
def test_a_rare_control_that_separates_early_fits_does_not_spoil_later_ones(seed):
    table = judges_table(600, 2, seed)
    table["rare"], table["rarer"] = (table.index < 25) & (table["y"] > 250), (table.index > 585) & (table["y"] > 800)
    table, controls = table.astype(float), ["rare", "rarer"]
    result = javert.estimate(table, group="district", controls=controls, grid=GRID, v=V, bootstrap=0)
    np.testing.assert_allclose(cube(result, "estimate"), averaged(*dense_dmtr(table, GRID, V, controls)), atol=1e-6)


def test_green_winik_agrees(real):
    table, grid = pd.read_csv(real / "green_winik.csv").assign(district=0), [180, 365, 730, 1460, 1825]
    controls = ["age", "female", "priorarr"]
    result = javert.estimate(table, controls=controls, grid=grid, v=V, bootstrap=0)
    expected = averaged(*dense_dmtr(table, grid, V, controls))
    np.testing.assert_allclose(result.dmte["estimate"], (expected[1] - expected[0]).ravel(), atol=1e-6)
