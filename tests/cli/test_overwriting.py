"""A command replaces what it wrote before, and nothing else."""

import pandas as pd
import pytest

from javert.io import store
from tests.samples import judges_table

MINE = "case,judge\n1,a\n"


@pytest.fixture
def run(tmp_path):
    store.save("analysis", judges_table()[["y", "c", "d", "z"]], tmp_path / "intermediate/analysis.parquet", "supplied")
    return tmp_path


@pytest.mark.parametrize("form", ["csv", "dta"])
def test_export(javert, run, form):
    arguments, path = ["export", "--folder", run, "--out", run / "out", "--format", form], run / f"out/analysis.{form}"
    assert javert(*arguments)[0] == javert(*arguments)[0] == 0
    if form == "csv":
        pd.read_csv(path).assign(mine=1).to_csv(path, index=False)
    else:
        pd.read_stata(path).assign(mine=1).to_stata(path, write_index=False)
    for content in (path.read_bytes(), MINE.encode()):
        path.write_bytes(content)
        status, printed = javert(*arguments)
        assert status == 2
        assert "did not write it" in printed
        assert path.read_bytes() == content


@pytest.mark.parametrize(
    ("name", "content"),
    [("support.csv", MINE), ("info.json", '{"spec": "paper", "from_year": 2014}'), ("tests.csv", MINE)],
)
def test_estimate(javert, run, name, content):
    (run / name).write_text(content)
    arguments = ["estimate", run / "intermediate/analysis.parquet", "--out", run, "--bootstrap", 0, "--spec", "series"]
    status, printed = javert(*arguments, "--tests")
    assert status == 2
    assert f"{name} exists" in printed
    assert (run / name).read_text() == content


def test_simulate(javert, tmp_path):
    arguments = ["simulate", tmp_path, "--scale", 0.002, "--layout", "example_state"]
    assert javert(*arguments)[0] == javert(*arguments)[0] == 0
    with (tmp_path / "profile.yaml").open("a") as profile:
        profile.write("# mine\n")
    status, printed = javert(*arguments)
    assert status == 2
    assert "edited (profile.yaml)" in printed
    assert (tmp_path / "profile.yaml").read_text().endswith("# mine\n")
