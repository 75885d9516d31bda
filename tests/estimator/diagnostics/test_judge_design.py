"""UJIVE, balance, the test of exclusion and monotonicity, and the first-stage plot."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from scipy import stats
from statsmodels.duration.survfunc import survdiff

import javert
from javert.estimator.diagnostics.censoring import common_censoring_test
from javert.estimator.diagnostics.exclusion import exclusion_test
from javert.estimator.diagnostics.first_stage_curve import first_stage_curve
from javert.estimator.inputs.columns import Columns
from javert.estimator.inputs.sample import build_sample
from javert.estimator.model.inequalities import Inequalities
from javert.estimator.regression import CELL, WEIGHT
from javert.estimator.rivals.ujive import ujive
from tests.samples import judge_design, judges_table, net_leniency

BY_JUDGE = {"judge": "judge", "group": "district", "spec": "robust", "grid": [730], "v": 0.5, "bootstrap": 0}


@pytest.mark.parametrize("shared", [1, 2])
@pytest.mark.parametrize("weighted", [False, True])
def test_ujive_is_its_definition_by_refitting_without_each_case(shared, weighted):
    rng, table = np.random.default_rng(0), judge_design(3, cases=12, spread=0.3)
    table = table.assign(age=rng.normal(size=108), case=table.index // shared, cluster=table["district"])
    table[CELL], table[WEIGHT] = table["district"], rng.uniform(0.5, 2, 108) if weighted else 1.0
    instrument = np.zeros(108)
    for _, rows in table.groupby("case"):
        rest = table.drop(rows.index)
        for sign, effects in ((1, "judge"), (-1, "district")):
            fit = smf.wls(f"d ~ age + C({effects})", rest, weights=rest[WEIGHT]).fit()
            instrument[rows.index] += sign * fit.predict(rows)
    instrument = (
        table[WEIGHT] * smf.wls("z ~ age + C(district)", table.assign(z=instrument), weights=table[WEIGHT]).fit().resid
    )
    alone = table.head(1).assign(judge=99, case=999)  # a judge's only case says nothing
    found = ujive(pd.concat([table, alone], ignore_index=True), ["age"])
    assert found["estimate"] == pytest.approx(instrument @ table["y"] / (instrument @ table["d"]))
    assert found["n"] == 108
    assert ujive(table.assign(y=table["y"] + 1000), ["age"])["estimate"] == pytest.approx(found["estimate"])


def test_ujive_removes_the_bias_of_many_judges():
    table = judge_design(400, cases=20, spread=0.1)
    found = (
        javert.estimate(table, **BY_JUDGE | {"spec": "series"})
        .comparisons()
        .query("effect == 'dmte'")
        .set_index("method")
    )
    assert abs(found["estimate"]["UJIVE"]) < 1.7 * found["se"]["UJIVE"]
    assert found["estimate"]["UJIVE"] == pytest.approx(found["estimate"]["2SLS, net leniency"], abs=0.02)
    assert found["se"]["UJIVE"] == pytest.approx(found["se"]["2SLS, net leniency"], rel=0.1)


def test_ujive_says_when_its_first_stage_is_weak():
    found = ujive(judge_design(spread=0).assign(cluster=lambda t: t["district"], **{CELL: lambda t: t["district"]}), [])
    assert "F is under 10" in found["note"]


def test_balance_is_a_joint_test_that_allows_for_few_clusters():
    table = judges_table(2000, 15).assign(kind=["a", "b", "c", "d"] * 500, court=lambda t: t.index % 23)
    table.loc[:9, "age"] = np.nan
    options = {"group": "district", "cluster": "court", "spec": "series", "grid": 365, "bootstrap": 0}
    found = javert.estimate(table, **options).tests(["age", "kind"], draws=0).set_index("test").loc["balance"]
    rows = table.dropna()
    fit = smf.ols("z ~ age + kind + c + C(district)", rows).fit(cov_type="cluster", cov_kwds={"groups": rows["court"]})
    f = fit.f_test("age = kind[T.b] = kind[T.c] = kind[T.d] = 0").fvalue
    assert (found["statistic"], found["p_value"], found["n"]) == pytest.approx(
        (f, stats.f.sf(f * 19 / 22, 4, 19), 1990)
    )


def test_rare_categories_fail_neither_balance_nor_common_censoring():
    table = judges_table(3000, 30).assign(kind=lambda t: "k" + np.minimum(t.index // 2, 12).astype(str))
    table = table.assign(event=table["y"] < table["c"]).drop(columns="c")
    result = javert.estimate(table, event="event", group="district", controls=["kind", "age"], grid=365, bootstrap=0)
    tests = result.tests(draws=0).set_index("test")
    assert (tests["p_value"][["balance", "common censoring"]] > 0.05).all()
    assert "12 indicators" in tests["note"]["balance"]


def test_covariates_that_outnumber_the_clusters_get_the_classical_f():
    table = judges_table(2000, 3).assign(kind=["a", "b", "c", "d"] * 500)
    found = javert.estimate(table, group="district", spec="series", grid=365, bootstrap=0).tests(["kind"], draws=0)
    full, without = (smf.ols(f"z ~ {more} c + C(district)", table).fit() for more in ("kind +", ""))
    assert found["p_value"][0] == pytest.approx(full.compare_f_test(without)[1], abs=1e-4)


def test_the_test_of_common_censoring_is_the_log_rank_test():
    table = judges_table(3000).assign(event=lambda t: t["y"] < t["c"], z=lambda t: t["d"] * 1.0)
    found = common_censoring_test(build_sample(table, Columns(event="event")))
    expected = survdiff(table["y"] - 0.5 * table["event"], ~table["event"], table["d"])[1]
    assert found == pytest.approx(expected, abs=0.01)


def court(seed, direct=0.0, steep=0.0, cases=100):
    """A 0/1 outcome whose marginal effect falls from 0.5 to -0.3 in v."""
    rng, judge = np.random.default_rng(seed), np.repeat(np.arange(90), cases)
    (v, lot), p = rng.random((2, len(judge))), rng.uniform(0.25, 0.75, 90)[judge]
    risk = 0.4 + (v < p) * (0.5 - 0.8 * v) + direct * rng.standard_normal(90)[judge] + steep * (p - 0.5)
    table = pd.DataFrame({"y": (lot < risk) * 1.0, "d": (v < p) * 1.0, "judge": judge, "district": judge // 3})
    table[CELL] = table["district"]
    return table.assign(cluster=table["district"], z_net=net_leniency(table, "district"))


def test_the_fit_is_chi_squared_where_the_assumptions_hold():
    verdicts = [exclusion_test(court(seed), []) for seed in range(40)]
    assert {verdict.degrees for verdict in verdicts} == {90 - 30 - 3}
    assert stats.kstest([verdict.fit_p for verdict in verdicts], "uniform").pvalue > 0.05
    assert min(verdict.slope_p for verdict in verdicts) > 0.1


def test_with_one_rate_for_all_it_is_an_analysis_of_variance():
    """Where the rates say nothing of the outcome, only the curve's three terms stand between the two."""
    table = court(0).assign(y=np.random.default_rng(1).integers(2, size=9000))
    judges, districts = (smf.ols(f"y ~ C({name})", table).fit() for name in ("judge", "district"))
    between = judges.compare_f_test(districts)[0] * 60
    assert between - 9 < exclusion_test(table, []).fit < between + 1


def test_each_part_finds_its_own_violation():
    scattered, too_steep = exclusion_test(court(0, direct=0.08), []), exclusion_test(court(0, steep=1.6, cases=400), [])
    assert scattered.fit_p < 0.001
    assert scattered.slope_p > 0.1
    assert scattered.p_value == 2 * scattered.fit_p
    assert too_steep.slope_p < 0.01


def test_copies_of_a_case_add_no_evidence():
    table = court(0).assign(case=lambda t: t.index)
    assert exclusion_test(pd.concat([table, table], ignore_index=True), []).fit == pytest.approx(
        exclusion_test(table, []).fit
    )


def test_green_and_winiks_nine_judges_can_be_tested(real):
    table = pd.read_csv(real / "green_winik.csv")
    result = javert.estimate(table, **BY_JUDGE | {"group": None, "cluster": "clusterid"})
    tests = result.tests(["age", "female", "priorarr"], draws=19).set_index("test")
    assert tests["note"]["fit"] == "5 degrees of freedom"
    assert tests["p_value"].between(0, 1).all()


def test_many_inequalities_are_tested_at_their_level():
    rng = np.random.default_rng(0)
    rejected = [Inequalities(draws[0], draws[1:]).test()[1] <= 0.1 for draws in rng.standard_normal((1000, 30, 200))]
    assert np.mean(rejected) == pytest.approx(0.1, abs=0.025)


def test_the_first_stage_curve_is_a_weighted_line_through_the_residuals():
    table = judges_table(3000, 12)
    result = javert.estimate(table, group="district", controls="age", spec="robust", grid=365, bootstrap=0)
    curve = first_stage_curve(result._analysis, 0.9)
    z, d = (
        smf.ols(f"{name} ~ age + bs(c, df=10) + C(district)", table).fit().resid + table[name].mean() for name in "zd"
    )
    row = curve.iloc[25]
    kernel = (1 - ((z - row["z"]) / z.std(ddof=0)) ** 2).clip(lower=0)
    fit = sm.WLS(d, sm.add_constant(z - row["z"]), weights=kernel).fit(
        cov_type="cluster", cov_kwds={"groups": table["district"]}
    )
    assert row["estimate"] == pytest.approx(fit.params.iloc[0])
    assert curve["share"].sum() == pytest.approx(1)
    assert row["upper"] - row["estimate"] == pytest.approx(stats.t.ppf(0.95, 11) * fit.bse.iloc[0], rel=1e-3)
    slope = result.first_stage.query("model == 'linear, given c' and term == 'z'")["estimate"].item()
    np.testing.assert_allclose(np.diff(curve["linear"]) / np.diff(curve["z"]), slope)
