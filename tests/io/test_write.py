"""Formula guards, full disks and the records of jobs."""

import errno
import io
import json
import sys
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from javert.audit.manifest import build_manifest
from javert.io import conversions
from javert.io.records import installed_versions, record_path
from javert.io.results import Results
from javert.io.write import read_json, write_csv, write_json
from javert.pipeline import runner as steps
from javert.steps import work_example


def no_room(*_, **__):
    raise OSError(errno.ENOSPC, "No space left on device")


def test_a_header_never_becomes_a_formula(tmp_path):
    write_csv(pd.DataFrame({"=1+1": [1], "-1": [2], 3: [3]}), tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_text() == "'=1+1,-1,3\n1,2,3\n"


@given(st.lists(st.text("'=@+-", max_size=3).map(lambda start: f"{start}x"), min_size=1, max_size=5, unique=True))
def test_results_come_back_without_their_guards(tmp_path, texts):
    table = pd.DataFrame(dict.fromkeys(texts, texts))
    write_csv(table.assign(data_source="supplied"), tmp_path / "a.csv")
    pd.testing.assert_frame_equal(Results({"a": tmp_path / "a.csv"})["a"], table)


def test_a_full_disk_stops_a_command_and_keeps_the_old_file(javert, tmp_path, monkeypatch):
    (names := tmp_path / "a.csv").write_text("name\nFulano\n")
    (out := tmp_path / "o.csv").write_text("old")
    monkeypatch.setattr("javert.io.write._as_cell", no_room)
    status, printed = javert("match", names, names, "--out", out)
    assert status == 2
    assert f"({out}): the disk is full" in printed
    assert out.read_text() == "old"
    assert len(list(tmp_path.iterdir())) == 2


@pytest.fixture
def run_step(tmp_path, monkeypatch):
    """Runs a function as a job, and returns its status and its record."""

    def call(step):
        job = {"rule": "work_example", "source": "s", "data_source": "supplied", "output": {"a": ["a.csv"]}}
        job |= {"wildcards": {}, "settings": {}, "extra": {}, "input": {}}
        monkeypatch.setattr(work_example, "run", step)
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(json.dumps(job).encode())))
        return steps.main(), read_json(record_path(Path("a.log")))

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", ["steps", "a.log"])
    monkeypatch.setattr(conversions, "keep_on_disk", lambda: None)
    for name in ("freeze", "set_threshold"):
        monkeypatch.setattr(steps.gc, name, lambda *_: None)
    return call


def test_a_full_disk_stops_a_step_even_where_its_result_is_optional(run_step, monkeypatch):
    def step(job):
        with job.optional("a"):
            job.result("a", pd.DataFrame())

    monkeypatch.setattr("javert.io.write._as_cell", no_room)
    status, record = run_step(step)
    assert status == 2
    assert "(a.csv): the disk is full" in record["error"]
    assert not Path("a.csv").exists()


def test_the_manifest_names_what_made_each_file(run_step, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(steps, "installed_versions", lambda: installed_versions() | {"numpy": "1.0"})
        status, record = run_step(lambda job: job.result("a", pd.DataFrame({"x": [1]})))
    assert status == 0
    assert build_manifest([], {}, {})["versions"] == installed_versions() | {"numpy": "1.0"}

    Path("old.csv").touch()
    del record["versions"]  # as the first release wrote it
    write_json(record | {"outputs": ["old.csv"]}, record_path(Path("old.log")))
    manifest = build_manifest([], {}, {})
    made_with = {group["versions"]["numpy"]: group["files"] for group in manifest["made_with"]}
    assert made_with == {"1.0": ["a.csv"], "not recorded": ["old.csv"]}
    assert manifest["versions"]["numpy"] == "1.0, not recorded"


COLUMNS = {
    "float": [0.1 + 0.2, -0.0, 0.0, float("nan"), float("-inf"), 1e-20],
    "single": pd.array([0.1, 2, None, 4, 5, -6]).astype("float32"),
    "integer": pd.array([1, -2, None, 4, 5, 6], dtype="Int64"),
    "flag": [True, False] * 3,
    "text, quoted": ["a,b", 'say "x"', "two\nlines", "", None, " São "],
    "category": pd.Categorical(["a", None, "b"] * 2),
    "date": pd.to_datetime(["2015-01-02", None] * 3),
    "mixed": [1, "a", None, 2.5, True, (1, 2)],
}


@pytest.mark.parametrize("names", [list(COLUMNS), ["float"], ["text, quoted"]])
def test_cells_are_written_as_pandas_writes_them(tmp_path, monkeypatch, names):
    monkeypatch.setattr("javert.io.write._ROWS_AT_A_TIME", 4)
    frame = pd.DataFrame(COLUMNS, index=[0] * 6)[names]
    write_csv(frame, tmp_path / "a.csv")
    expected = frame.to_csv(index=False, float_format="%.12g", lineterminator="\n")
    assert (tmp_path / "a.csv").read_text(encoding="utf-8") == expected
