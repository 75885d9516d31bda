import shutil
import subprocess
import sys

import numpy as np
import openpyxl
import pandas as pd
import pytest

import javert as package
from javert.cli.workflow import snakemake_command
from javert.io import formats
from tests.samples import judges_table


@pytest.fixture
def raw(court, tmp_path):
    return shutil.copytree(court, tmp_path / "raw")


def test_estimate_writes_the_contract_and_agrees_with_python(javert, tmp_path):
    table = judges_table().rename(columns={"y": "Duração"})
    table.to_csv(tmp_path / "a.csv", sep=";", decimal=",", encoding="cp1252")
    options = [
        "--outcome",
        "duracao",
        "--group",
        "district",
        "--grid",
        "365,730",
        "--v",
        "0.3,0.5",
        "--quantiles",
        "0.1,0.99",
    ]
    status, printed = javert(
        "estimate",
        tmp_path / "a.csv",
        "--out",
        tmp_path / "o",
        *options,
        "--bootstrap",
        9,
        "--relaxations",
        0.1,
        "--mte",
    )
    assert status == 2
    assert "support assumption" in printed
    assert "DMTE(365)" in printed
    assert "9/9" in printed
    headers = {
        "dmtr": "y,v,d,raw,estimate",
        "dmte": "y,v,estimate,lower,upper,se",
        "qmte": "tau,v,estimate,lower,upper,se",
        "rmte": "v,estimate,lower,upper,tau_max,se",
    }
    result = package.estimate(
        judges_table(), group="district", grid=[365, 730], v=[0.3, 0.5], quantiles=[0.1, 0.99], bootstrap=9
    )
    for name, header in headers.items():
        written = pd.read_csv(tmp_path / "o" / f"{name}.csv")
        assert ",".join(written) == header
        np.testing.assert_allclose(written, getattr(result, name), atol=1e-8)
    assert "B = 0.1" in set(pd.read_csv(tmp_path / "o/relaxation.csv")["relaxation"])


def test_bad_input_names_the_file_column_and_rows(javert, tmp_path):
    judges_table().assign(y=lambda t: t["y"].mask(t.index == 1, 9999)).to_csv(tmp_path / "a.csv")
    status, printed = javert("estimate", tmp_path / "a.csv", "--out", tmp_path / "o")
    assert status == 2
    assert "a.csv, column 'y', rows 3: above" in printed
    assert not (tmp_path / "o").exists()


def test_match(javert, tmp_path):
    (tmp_path / "l.csv").write_text('name\nFULÂNO DE TAL\nfulano de tal\n""\nBeltrano\n')
    (tmp_path / "r.csv").write_text("Name,x\nFulano de Tall,1\nSicrano,2\n")
    assert javert("match", tmp_path / "l.csv", tmp_path / "r.csv", "--out", tmp_path / "o.csv")[0] == 0
    assert (tmp_path / "o.csv").read_text() == "left,right,similarity\nfulano de tal,fulano de tall,0.985714285714\n"


def test_no_command_writes_over_its_input(javert, raw):
    before, labels = {p: p.read_bytes() for p in raw.glob("*.csv")}, raw / "appeal_labels.csv"
    judges_table().to_csv(raw / "dmte.csv")
    for command in (
        ["match", raw / "parties.csv", raw / "parties.csv", "--out", raw / "parties.csv"],
        ["classify", "appeals", labels, "--labels", labels, "--out", labels],
        ["estimate", raw / "dmte.csv", "--out", raw],
        ["simulate", raw, "--scale", 0.01],
    ):
        assert javert(*command)[0] == 2
    assert before == {p: p.read_bytes() for p in before}


def test_classify_gives_the_same_rows_on_any_number_of_cores(javert, court, tmp_path, monkeypatch):
    monkeypatch.setattr(formats, "BATCH_ROWS", 100)
    labels = court / "sentence_labels.csv"
    for jobs in (1, 2):
        assert (
            javert(
                "classify",
                "sentences",
                labels,
                "--labels",
                labels,
                "--out",
                tmp_path / f"{jobs}.csv",
                "--jobs",
                jobs,
                "--report",
                tmp_path / "r",
            )[0]
            == 0
        )
    assert (tmp_path / "1.csv").read_bytes() == (tmp_path / "2.csv").read_bytes()
    assert pd.read_csv(tmp_path / "1.csv")["id"].equals(pd.read_csv(labels)["id"])
    assert pd.read_csv(tmp_path / "r/least_certain.csv")["probability"].is_monotonic_increasing


def test_check_lists_every_problem_at_once(javert, raw):
    assert javert("check", raw)[0] == 0
    cases = pd.read_csv(raw / "cases.csv")
    cases.assign(case_number=2.582017e18, start_date="12/25/2015").to_csv(raw / "cases.csv")
    pd.read_csv(raw / "sentences.csv").drop(columns="date").to_csv(raw / "sentences.csv")
    pd.read_csv(raw / "appeal_labels.csv").replace("reversed", "").to_csv(raw / "appeal_labels.csv")
    (raw / "parties.csv").unlink()
    status, printed = javert("check", raw)
    assert status == 2
    for problem in (
        "loses digits",
        "month first",
        "nearest to plain's sentences, but lacks date",
        "only 0 'reversed'",
        "table of their parties",
    ):
        assert problem in printed


def test_labels_are_drawn_by_year_and_never_overwritten(javert, raw, tmp_path):
    truth = {kind: pd.read_csv(raw / f"{kind}_labels.csv").set_index("id")["label"] for kind in ("sentence", "appeal")}
    for kind in truth:
        (raw / f"{kind}_labels.csv").unlink()
    sentences = pd.read_csv(raw / "sentences.csv")
    sentences.assign(sentence="=1+1 \x07" + sentences["sentence"]).to_csv(raw / "sentences.csv")
    assert "javert label" in javert("check", raw)[1]
    assert javert("label", raw, "--out", tmp_path / "l")[0] == 0
    sheet = tmp_path / "l/sentence_labels.xlsx"
    assert pd.read_excel(sheet)["year"].value_counts().loc[2011:2017].tolist() == [35] * 7
    assert openpyxl.load_workbook(sheet).active["D2"].data_type == "s"
    before = sheet.read_bytes()
    assert javert("label", raw, "--out", tmp_path / "l")[0] == 2
    assert sheet.read_bytes() == before
    for kind, labels in truth.items():
        drawn = pd.read_excel(tmp_path / f"l/{kind}_labels.xlsx")
        drawn.assign(label=drawn["id"].map(labels)).to_excel(raw / f"{kind}_labels.xlsx", index=False)
    assert javert("check", raw)[0] == 0


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("extends: brazil\nname: X", "period: Field required"),
        ("extends: sao_paulo\nfilters: {decided_status: '('}", "not a regular expression"),
        ("extends: sao_paulo\nperiod: {last_year: 2015}", "unknown key 'period.last_year'"),
        ("extends: profile.yaml", "extends itself"),
    ],
)
def test_a_bad_profile(javert, raw, text, message):
    (raw / "profile.yaml").write_text(text)
    status, printed = javert("check", raw)
    assert status == 2
    assert message in printed


def test_run_uses_all_cores_unless_told():
    assert "all" in snakemake_command(["--config", "scale=1"])
    assert all("all" not in snakemake_command(told) for told in (["-c2"], ["--cores", "8"], ["--profile", "slurm"]))


def test_help_imports_nothing_heavy():
    code = "import sys, javert.cli.main; print({'pandas', 'numpy', 'numba', 'snakemake'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
