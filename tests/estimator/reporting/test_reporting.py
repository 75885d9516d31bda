"""Standard errors, the table for a notebook or a paper, and the plot against time."""

import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from scipy import stats

import javert
from javert import estimate
from tests.samples import judges_table

OPTIONS = {"spec": "robust", "group": "district", "v": [0.3, 0.5, 0.7], "bootstrap": 49}


@pytest.fixture(scope="module")
def result():
    table = judges_table(3000, 8).rename(columns={"age": r"age_&\input{x}"})
    return javert.estimate(table, controls=r"age_&\input{x}", **OPTIONS)


def test_the_bootstraps_standard_error_is_the_sandwich():
    table = judges_table(3000).assign(c=2000.0, z=lambda t: t["d"], hit=lambda t: (t["y"] <= 365) * 1)
    found = javert.estimate(table, spec="robust", grid=365, v=0.5, bootstrap=1999).dmte["se"].item()
    assert found == pytest.approx(smf.ols("hit ~ d", table).fit(cov_type="HC1").bse["d"], rel=0.06)


def test_a_jackknifes_interval_is_students_t_times_the_standard_error(result):
    for table in (result.dmte, result.rmte, result.averages().query("effect != 'qmte'"), result.policy()[:9]):
        np.testing.assert_allclose(table["upper"] - table["estimate"], stats.t.ppf(0.95, 7) * table["se"])


def test_the_standard_error_does_not_depend_on_the_level():
    one, other = (javert.estimate(judges_table(), level=level, grid=365, **OPTIONS).dmte["se"] for level in (0.8, 0.95))
    pd.testing.assert_series_equal(one, other)


def test_the_table_prints_each_estimate_with_its_error_and_interval(result):
    row = result.dmte.query("y == 730 and v == 0.5").iloc[0]
    expected = [f"{row['estimate']:.3f}", f"({row['se']:.3f})", f"[{row['lower']:.3f}, {row['upper']:.3f}]"]
    assert result.table().loc["DMTE(730)", "v = 0.500"].tolist() == expected
    assert " ".join(expected) in result.summary()
    att = result.averages().query("parameter == 'att' and effect == 'dmte' and at == 365")["estimate"].item()
    assert result.table("averages").loc[("Chance of Y ≤ 365", "estimate"), "ATT"] == f"{att:.3f}"


def test_latex_keeps_text_as_text_and_carries_the_warnings(result):
    page = result.to_latex(caption="50% & more")
    assert r"\caption{50\% \& more}" in page
    assert r"\input" not in page
    assert "Warning: There are 8 clusters" in page
    with pytest.raises(javert.InputError, match="label"):
        result.to_latex(label="}")


def test_simulated_results_say_so():
    simulated = javert.estimate(judges_table().assign(data_source="simulated"), grid=365, **OPTIONS)
    assert "SIMULATED" in simulated.table().to_html()
    assert "SIMULATED" in simulated.to_latex()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="LaTeX is not installed")
def test_the_latex_compiles_and_fits_the_page(result, tmp_path):
    body = result.to_latex() + result.to_latex("averages")
    (tmp_path / "a.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{booktabs}}\begin{{document}}{body}\end{{document}}"
    )
    log = subprocess.check_output(["pdflatex", "-halt-on-error", "a.tex"], cwd=tmp_path, text=True, errors="replace")
    assert "Overfull" not in log


def test_the_plot_against_time_draws_the_dmte_at_each_v(result):
    axes, rows = result.plot("time", unit="years", per=365).axes, result.dmte.query("v == 0.7")
    drawn = max(axes[2].lines, key=lambda line: len(line.get_xdata()))
    np.testing.assert_allclose(drawn.get_xydata(), np.column_stack([rows["y"] / 365, rows["estimate"]]))
    assert axes[2].get_xlabel() == "Time (years)"


def test_the_command_writes_them_with_chosen_values_and_subgroups(javert, tmp_path):
    table = judges_table(2000).assign(kind=["a", "b"] * 1000)
    table.to_csv(tmp_path / "a.csv", index=False)
    flags = "--spec robust --grid 365 --bootstrap 9 --controls age,kind --interact kind --at kind=a --subgroup kind=a"
    assert javert("estimate", tmp_path / "a.csv", "--out", tmp_path / "out", "--averages", *flags.split())[0] == 0
    written = {path.name for path in (tmp_path / "out").iterdir()}
    assert {"effects.tex", "averages.tex", "time.png", "subgroup_averages.csv"} <= written
    alone = estimate(
        table.query("kind == 'a'"), controls="age", spec="robust", grid=365, v=0.5, interact=[], bootstrap=0
    )
    subgroup = pd.read_csv(tmp_path / "out/subgroup_averages.csv")
    np.testing.assert_allclose(subgroup["estimate"], alone.averages()["estimate"], rtol=1e-4)
