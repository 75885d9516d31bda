import json
import os
import re
import shutil

import numpy as np
import pandas as pd
import pytest

import javert as package
from javert.audit.manifest import verify
from javert.pipeline.plan import Plan
from javert.synthetic.simulate import simulate
from tests.samples import judges_table
from tests.workflow.conftest import text_of

pytestmark = pytest.mark.xdist_group("other data")
ANALYSIS = "intermediate/analysis.parquet"


@pytest.fixture(scope="module")
def plain(installed, court, tmp_path_factory):
    """A run up to the analysis table on extracts dropped into raw/."""
    folder = tmp_path_factory.mktemp("plain")
    shutil.copytree(court, folder / "raw", ignore=shutil.ignore_patterns("truth", "SIMULATED.txt"))
    installed.run(folder, ANALYSIS, "--config", "shards=1")
    return folder


@pytest.mark.parametrize("layout", ["tjsp", "juscraper", "abj"])
def test_every_layout_gives_the_same_analysis_table(installed, plain, tmp_path, layout):
    simulate(tmp_path / "extracts", 0.015, seed=3, layout=layout)
    if layout == "juscraper":  # in parts, as a spreadsheet saves them
        parties, parts = pd.read_csv(tmp_path / "extracts/partes.csv"), tmp_path / "extracts/mais"
        parts.mkdir()
        parties[:999].to_csv(tmp_path / "extracts/partes.csv", sep=";", encoding="cp1252")
        parties[999:].rename(columns=str.upper).to_csv(parts / "2.tsv", sep="\t", encoding="utf-16")
    installed.run(tmp_path / "run", ANALYSIS, "--config", f"raw={tmp_path / 'extracts'}", "shards=1")
    expected = pd.read_parquet(plain / ANALYSIS)
    assert len(expected) > 400
    assert set(expected["data_source"]) == {"simulated"}
    pd.testing.assert_frame_equal(pd.read_parquet(tmp_path / "run" / ANALYSIS), expected)


@pytest.mark.parametrize(
    ("file", "first"),
    [("appeal_labels.csv", {"train_classifier"}), ("appeals.csv", {"read_appeals"})],
)
def test_a_raw_file_reruns_what_reads_it_even_if_it_is_older(installed, plain, file, first):
    path = plain / "raw" / file
    stat = path.stat()
    os.utime(path, (0, 0))
    printed = installed.run(plain, ANALYSIS, "--dry-run", "--config", "shards=1")
    os.utime(path, ns=(stat.st_atime_ns, stat.st_mtime_ns))
    after = {
        "classify_texts",
        "gather_classes",
        "assign_treatment",
        "build_pairs",
        "match_names",
        "gather_matches",
        "measure_recidivism",
        "build_instrument",
        "restrict_sample",
    }
    rules = [line[5:-1] for line in printed.splitlines() if line.startswith("rule ")]
    assert sorted(rules) == sorted(first | after)
    assert "kind=sentence" not in printed


def test_another_state_needs_only_a_profile(installed, tmp_path):
    simulate(tmp_path / "raw", 0.05, layout="example_state")
    figures = [f"figures/figure_{name}.pdf" for name in ("1", "2", "D9", "D11", "D12")]
    installed.run(tmp_path, *figures, "--config", "bootstrap=0", "shards=1")
    rows = pd.read_parquet(tmp_path / ANALYSIS).merge(
        pd.read_parquet(tmp_path / "raw/truth/pairs.parquet").drop_duplicates("case_number"), on="case_number"
    )
    assert len(rows) > 1500
    assert (rows["d_x"] == rows["d_y"]).mean() > 0.99
    assert (rows["c_x"] == rows["c_y"]).all()
    assert (rows["t_x"] == rows["d_x"]).all()
    assert rows["theft"].mean() == pytest.approx(0.557, abs=0.05)

    def shown(figure, column):
        return list(pd.read_csv(tmp_path / f"output/figure_data/figure_{figure}.csv")[column].unique())

    assert shown("D11", "panel") + shown("D12", "panel") == list(range(2014, 2020))
    assert shown("2", "series")[5:7] == ["6 years", "τ = 0.10"]
    assert shown("1", "series")[-1] == "C: 6–7 y"
    assert "started in 2016 or later" in (tmp_path / "intermediate/captions/figure_D9.json").read_text()


def test_green_and_winik(installed, real, tmp_path):
    path = real / "green_winik.csv"
    printed = installed.run(
        tmp_path,
        "figures/figure_D5.pdf",
        "--config",
        f"analysis={os.path.relpath(path, tmp_path)}",
        "bootstrap=39",
        "placebo_draws=9",
        "shards=1",
    )
    assert "Skipped table_D1. It needs covariate columns" in printed
    assert not (tmp_path / "figures/figure_J1.pdf").exists()
    drawn = pd.read_csv(tmp_path / "output/figure_data/figure_D5.csv").query(
        "panel == 'DMTE at 4 years' and series == 'Pointwise 90% interval'"
    )
    expected = package.estimate(pd.read_csv(path), bootstrap=39).dmte.query("y == 1460")
    assert drawn["upper"].tolist() == pytest.approx(expected["upper"].tolist(), abs=1e-9)


def test_a_weak_instrument_leads_and_what_cannot_be_drawn_is_skipped(installed, tmp_path):
    table = judges_table()[["y", "c", "d", "district"]]
    # A follow-up of under three years leaves Figure D.6 no horizon.
    table = table.assign(c=table["c"].clip(upper=1000), z=np.random.default_rng(0).normal(size=len(table)))
    table.assign(y=table[["y", "c"]].min(axis=1)).to_csv(tmp_path / "a.csv", index=False)
    (tmp_path / "p.yaml").write_text("extends: sao_paulo\nwords: {event: '</script><b>event'}\n")
    config = ["analysis=a.csv", "profile=p.yaml", "grid=100,365,730", "shards=1"]
    config += [f"{draws}=0" for draws in ("bootstrap", "placebo_draws", "rehearsal_draws", "bounds_draws")]
    printed = installed.run(tmp_path, "--config", *config)
    estimated = json.loads((tmp_path / "output/audit/headline.json").read_text())["estimated"]
    assert len(estimated) == 1
    assert estimated[0].startswith("The instrument is weak")
    reason = "The follow-up allows no horizon beyond"
    assert f"Skipped figure_D6. {reason}" in printed
    assert not list(tmp_path.glob("figures/figure_D6.*"))
    assert not (tmp_path / "output/tables/figure_D6.tex").exists()
    assert all(f"Skipped. {reason}" in text_of(tmp_path / "output" / name) for name in ("report.html", "exhibits.pdf"))
    assert verify(tmp_path)[1] == []
    assert installed.pending(tmp_path, *config) == set()
    installed.run(tmp_path, "--report", "snakemake.html", "--config", *config)
    for page in ("snakemake.html", "output/report.html"):
        assert "<b>event" not in (text := (tmp_path / page).read_text())
        assert "&lt;b&gt;event" in text
    assert "</script><b>event" in text_of(tmp_path / "output/exhibits.pdf")
    (tmp_path / "figures/figure_2.pdf").unlink()
    assert "draw_figure" in installed.pending(tmp_path, *config)


def test_the_monte_carlo_is_its_own_target(installed, tmp_path):
    installed.run(
        tmp_path,
        "monte_carlo",
        "--config",
        "scale=0.3",
        "monte_carlo_samples=4",
        "monte_carlo_draws=9",
        "monte_carlo_courts=plain,curved",
        "shards=2",
    )
    rows = pd.read_csv(tmp_path / "output/monte_carlo.csv").query("effect == 'none' and spec == 'paper' and y == 1825")
    assert rows["samples"].tolist() == [4] * 3
    assert rows["bias"].iloc[0] < -0.2
    assert rows["bias"].iloc[2] > 0.2
    summary = pd.read_csv(tmp_path / "output/monte_carlo_summary.csv")
    assert summary.groupby("court")["spec"].nunique().to_dict() == {"curved": 3, "plain": 3}


@pytest.mark.parametrize(
    ("remove", "config", "message"),
    [
        ("*labels.csv", "seed=0", "Next step: run `javert label raw --out labels`"),
        ("sentences.csv", "seed=0", "no usable table of sentences"),
        ("", "bootstraps=9", "Did you mean 'bootstrap'?"),
        ("", "level=90", "level: Input should be less than 1"),
        ("", "drop_flags=split", "no flag split"),
        ("", "raw=nowhere", "nowhere does not exist"),
        ("", "raw=.", "overlaps the folders that the run writes"),
        ("", "analysis=a{x}.csv", "braces in a path"),
        ("", "analysis=a<b>.csv", "<word> as a variable"),
        ("", "analysis=bad.csv", "one arm only"),
    ],
)
def test_bad_input_is_refused_when_the_run_is_planned(court, tmp_path, monkeypatch, remove, config, message):
    shutil.copytree(court, tmp_path / "raw", ignore=shutil.ignore_patterns(remove))
    for name in ("bad.csv", "a{x}.csv", "a<b>.csv"):
        judges_table().assign(d=1).to_csv(tmp_path / name)
    monkeypatch.chdir(tmp_path)
    with pytest.raises(package.InputError, match=re.escape(message)):
        Plan(dict([config.split("=")]))


def test_a_refused_plan_stops_the_run_before_it_starts(installed, tmp_path):
    judges_table().assign(d=1).to_csv(tmp_path / "bad.csv")
    printed = installed.run(tmp_path, "--config", "analysis=bad.csv", status=2)
    assert "one arm only" in printed
    assert "Traceback" not in printed
    assert not (tmp_path / "intermediate").exists()


def test_bad_input_found_later_is_reported_last(installed, plain, tmp_path):
    folder = shutil.copytree(plain, tmp_path / "copy")
    printed = installed.run(
        folder, "output/checks/outcome.csv", "--config", "shards=1", "min_judge_cases=9999", status=2
    )
    assert "No rows are left in intermediate/analysis.parquet" in printed.splitlines()[-1]
    assert "Traceback" not in printed


def test_cases_that_stop_early_are_warned_of_in_the_terminal(installed, court, tmp_path):
    shutil.copytree(court, tmp_path / "raw")
    cases = pd.read_csv(tmp_path / "raw/cases.csv", dtype=str)
    cases[cases["start_date"] < "2018"].to_csv(tmp_path / "raw/cases.csv", index=False)
    printed = installed.run(tmp_path, "intermediate/cases.parquet", "--config", "shards=1")
    assert printed.count("Warning: The cases stop on 2017-12") == 2
    assert "period.follow_up_end" in printed


def test_a_table_with_a_flag_weights_categories_and_two_instruments_runs_whole(installed, tmp_path):
    table = judges_table(3000, 12).assign(kind=["a", "b", "c"] * 1000, year=lambda t: t.index % 2)
    table = table.assign(days=table["y"], event=table["y"] < table["c"], w=1 + table.index % 5).drop(columns=["y", "c"])
    table.rename(columns={"z": "offer"}).to_csv(tmp_path / "a.csv", index=False)
    config = ["analysis=a.csv", "outcome=days", "instrument=offer,age", "weights=w", "controls=kind", "shards=1"]
    config += [
        "fixed_effects=district*year",
        "bootstrap=19",
        "placebo_draws=3",
        "rehearsal_draws=9",
        "policy=shift:-0.1",
    ]
    assert "Use 'robust'" in installed.run(tmp_path, "--config", *config, "spec=paper", status=2)
    assert "'robust' in place of 'paper'" in installed.run(tmp_path, "--config", *config)
    options = {"outcome": "days", "event": "event", "instrument": ["z", "age"], "weights": "w", "controls": "kind"}
    spec = package.Specification(fixed_effects="district:year")
    expected = package.estimate(table, **options, group="district", spec=spec, bootstrap=19)
    for name, frame in {
        "estimates/main/dmte": expected.dmte,
        "averages/averages": expected.averages(),
        "averages/policy": expected.policy("shift:-0.1"),
    }.items():
        found = pd.read_csv(tmp_path / f"output/{name}.csv")
        pd.testing.assert_frame_equal(found[["estimate", "upper"]], frame[["estimate", "upper"]], atol=1e-7)
    tests = pd.read_csv(tmp_path / "output/tables/table_S8.csv")
    assert "common censoring" in set(tests["test"])
    page = (tmp_path / "output/report.html").read_text()
    assert "the analysis table a.csv" in page
    assert "SIMULATED" not in page
    assert "Comparison with" not in page
    assert not (tmp_path / "figures/figure_G1.png").exists()


def test_a_doubt_about_how_a_table_was_read_reaches_the_terminal(installed, tmp_path):
    table = judges_table().assign(start="2010-01-01", end=lambda t: np.where(t.index % 2, "03/04/2010", None))
    table.assign(last="2012-01-01").drop(columns=["y", "c"]).to_csv(tmp_path / "a.csv", index=False)
    printed = installed.run(tmp_path, ANALYSIS, "--config", "analysis=a.csv", "outcome=start,end", "censoring=last")
    assert "each date is read with the day first" in printed
    assert set(pd.read_parquet(tmp_path / ANALYSIS)["y"]) == {92, 730}
