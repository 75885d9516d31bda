import json
import re

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf

import javert
from javert.estimator.diagnostics.warning_list import all_warnings
from javert.estimator.leniency.plain import leave_out_rate
from javert.io.ledger import Ledger
from javert.io.schemas import TRIMMED
from javert.sample.restrictions import trim
from javert.study.variants import fit_variant
from tests.samples import judge_design, judges_table, model_settings, net_leniency

BY_JUDGE = {"judge": "judge", "group": "district"}
GRID, V = [200, 365, 730], [0.35, 0.5, 0.65]


def with_net_rate(table):
    def others(key):
        return (table.groupby(key)["d"].transform("sum") - table["d"]) / (table.groupby(key)["d"].transform("size") - 1)

    return table.assign(z=others("judge") - others("district"))


def test_the_net_rate_leaves_the_same_case_out_of_both_and_stays_within_the_group():
    rows = pd.DataFrame(
        {"d": [1, 1, 0, 1, 0, 0, 1], "judge": list("aaaabba"), "group": list("xxxxxxy"), "case": [1, 1, 2, 3, 4, 5, 6]}
    )
    found = pd.Series(net_leniency(rows, "group", "case"), rows.index)
    assert found.tolist() == pytest.approx([1 / 4, 1 / 4, 1 - 3 / 5, 2 / 3 - 2 / 5, -3 / 5, -3 / 5, 0])


def test_only_the_quantiles_need_the_response_clipped():
    result = javert.estimate(judge_design(groups=12, cases=40), spec="robust", grid=GRID, v=V, bootstrap=0, **BY_JUDGE)
    assert (result.dmtr["raw"] < 0).any()
    assert result.dmtr["estimate"].between(0, 1).all()
    np.testing.assert_allclose(result.dmte["estimate"], np.diff(result.dmtr["raw"])[::2])


def test_increments_equal_the_fit_on_those_at_risk_until_follow_ups_end_whatever_the_grid():
    table = judges_table(3000)

    def dmte(rows, grid):
        return javert.estimate(table, spec="robust", rows=rows, grid=grid, v=0.5, bootstrap=0).dmte.set_index("y")[
            "estimate"
        ]

    increments, at_risk = (dmte(rows, [200, 399, 1500]) for rows in (None, "at_risk"))
    assert np.isclose(increments, at_risk, atol=1e-12).tolist() == [True, True, False]
    assert dmte("increments", 1500).item() == pytest.approx(increments[1500], abs=1e-12)
    with pytest.raises(javert.InputError, match="only least squares can add up increments"):
        javert.estimate(table, spec="paper", rows="increments")


def test_draws_depend_only_on_the_seed():
    table, options = judge_design(groups=12), {"spec": "robust", "grid": GRID, "v": V, "bootstrap": 49, **BY_JUDGE}
    one, other = javert.estimate(table, jobs=1, **options), javert.estimate(table[::-1], jobs=2, **options)
    pd.testing.assert_frame_equal(one.dmte, other.dmte, check_exact=True)
    assert one.info["resampling"] == "jackknife"
    assert javert.estimate(judges_table(), spec="robust", bootstrap=9).info["resampling"] == "bootstrap"


def test_over_a_thousand_groups_are_left_out_in_blocks():
    table, options = judge_design(1200, 2, 10, spread=0.3), {"spec": "robust", "grid": 730, "v": 0.5, "degree": 1}
    result = javert.estimate(table, bootstrap=9, **options, **BY_JUDGE)
    blocks = table.assign(block=pd.factorize(table["district"].astype(str), sort=True)[0] % 200)
    expected = javert.estimate(blocks, cluster="block", bootstrap=9, **options, **BY_JUDGE)
    assert (result.info["clusters"], result.info["resampling"]) == (1200, "jackknife")
    pd.testing.assert_frame_equal(result.dmte, expected.dmte)


def test_the_net_rate_removes_the_bias_of_thin_caseloads():
    def mean(spec):
        samples = (judge_design(200, 2, 25, 0.1, seed=seed) for seed in range(30))
        fits = (javert.estimate(t, spec=spec, degree=1, grid=730, v=0.5, bootstrap=0, **BY_JUDGE) for t in samples)
        return np.median([fit.dmte["estimate"].item() for fit in fits])

    assert abs(mean("robust")) < 0.06
    assert abs(mean("series")) > 0.1


def test_a_judge_who_is_left_alone_is_no_instrument():
    # Only each district's first judge has cases followed beyond day 2,083.
    table, options = judge_design(effect=0.1, succession=True), {"v": 0.5, "bootstrap": 49, **BY_JUDGE}
    result = javert.estimate(table, spec="robust", **options)
    assert 2050 < result.dmte["y"].max() < 2084
    assert result.dmte["estimate"].abs().max() < 1
    late = javert.estimate(table, spec="robust", grid=[730, 2190], **options)
    assert late.dmte["estimate"].isna().tolist() == [False, True]
    assert "weak_instrument" in late.warnings
    assert "beyond 208" in javert.estimate(table, spec="series", **options).warnings["weak_instrument"]


def test_a_binary_instrument_lowers_the_degree_to_two_stage_least_squares():
    table = judges_table(4000).assign(z=lambda t: (t["z"] > 0.5) * 1, c=2000)
    result = javert.estimate(table, spec="robust", group="district", grid=365, bootstrap=49)
    table = table.assign(event=(table["y"] <= 365) * 1)
    reduced, first = (smf.ols(f"{name} ~ z + C(district)", table).fit().params["z"] for name in ("event", "d"))
    np.testing.assert_allclose(result.dmte["estimate"], reduced / first, atol=1e-9)
    assert result.comparisons()["estimate"].iloc[0] == pytest.approx(reduced / first)
    assert "degree 1 (lowered from 2" in result.summary()
    assert result.constancy["p_value"].isna().all()


def test_the_rows_scores_and_support_line_up_with_the_input():
    table = judges_table().sample(frac=1, random_state=0).rename(index="row {}".format)
    table.loc["row 5", "y"] = np.nan
    with pytest.warns(UserWarning, match="Dropped 1"):
        result = javert.estimate(table, spec="series", group="district", v=[0.005, 0.2, 0.5], bootstrap=0)
    used = table.dropna()
    assert result.rows.index.equals(used.index)
    assert result.rows["y"].equals(used["y"])
    fit = smf.ols("d ~ z + I(z ** 2) + c + C(district)", used).fit()
    np.testing.assert_allclose(result.propensity, fit.fittedvalues, atol=1e-9)
    ranges = fit.fittedvalues.groupby(used["district"])
    shares = [((ranges.transform("min") <= v) & (v <= ranges.transform("max"))).mean() for v in (0.005, 0.2, 0.5)]
    assert result.support["share"].tolist() == pytest.approx(shares)
    assert 0 < shares[1] < 1
    assert result.support["inside"].tolist() == [False, True, True]
    stage = result.first_stage.set_index(["model", "term"])["estimate"]
    assert stage["fitted", "z"] == pytest.approx(fit.params["z"])


def test_the_workflow_and_the_function_are_one_estimator():
    table = judge_design(groups=12).astype({"district": "str"})
    direct = javert.estimate(table, spec="robust", v=V, bootstrap=19, **BY_JUDGE)
    table = table.assign(z=direct.rows["leave-one-out rate by judge"], z_net=with_net_rate(table)["z"])
    analysis = fit_variant(table, model_settings(spec="paper", grid=[], v=V), "robust")
    pd.testing.assert_frame_equal(analysis.tables(analysis.draws(range(19), 0), 0.9)["dmte"], direct.dmte)


def test_with_no_specification_the_summary_shows_both():
    table = judge_design(groups=30, spread=0.2)
    default, paper, robust = (
        javert.estimate(table, spec=spec, grid=GRID, v=V, bootstrap=9, **BY_JUDGE) for spec in (None, "paper", "robust")
    )
    pd.testing.assert_frame_equal(default.dmte, paper.dmte)
    lines = default.summary().splitlines()
    assert lines[0].startswith("First stage on the net leniency: slope")
    assert lines[1].startswith("Support")
    below = lines[next(i for i, line in enumerate(lines) if line.startswith("DMTE(730)")) + 1]
    assert below.split()[:2] == ["robust", f"{robust.dmte['estimate'].iloc[6]:.3f}"]
    assert "Specification 'robust'" not in paper.summary()


def test_wisconsin(real, javert, tmp_path):
    flags = ["--judge", "judge", "--group", "district", "--bootstrap", 0, "--comparisons", "--out", tmp_path]
    status, printed = javert("estimate", real / "wisconsin_durations.csv", *flags)
    assert status == 0
    assert "slope 0.704 (0.088)" in printed
    assert "Kaplan-Meier finds 20%" in " ".join(printed.split())
    assert "contradicts_kaplan_meier" in json.loads((tmp_path / "info.json").read_text())["warnings"]
    assert re.findall(r"WARNING, [a-z, ]*robust \[(\w+)", printed) == ["exclusion_fails"]
    assert "Judges: 36.7 in effect" in printed
    rivals = pd.read_csv(tmp_path / "comparisons.csv").query("method == '2SLS, net leniency' and at == 365")
    assert round(rivals["estimate"].item(), 3) == 0.039


def test_trimming_makes_a_first_stage_out_of_identical_judges_and_robust_does_without_it():
    table = judge_design(1, judges=3, cases=2000, spread=0).drop(columns="district")
    table = table.assign(z=leave_out_rate(table["d"], table["judge"]), z_net=net_leniency(table))
    table[TRIMMED] = table.index.isin(trim(table, True, Ledger())[1].index)
    settings = model_settings(spec="paper", grid=[730], v=V)
    paper, robust = (fit_variant(table, settings, variant) for variant in ("main", "robust"))
    assert paper.first_stage["f_clustered"].iloc[0] > 100
    assert (len(paper.table), len(robust.table)) == ((~table[TRIMMED]).sum(), 6000)
    assert "weak_instrument" in all_warnings(robust, robust.draws([], 0), 0.9)
