"""`javert estimate` and `javert match` give one answer, however the table was stored."""

import json
from pathlib import Path
from unittest.mock import Mock

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import javert as package
from javert.estimator.inputs.request import Request
from tests.samples import judges_table

FILES = Path(__file__).parents[2] / "data/files"
QUICK = {"bootstrap": 0, "grid": [730], "v": [0.5]}


@pytest.fixture
def estimate(javert, tmp_path, monkeypatch):
    """Runs the command, and returns one of the tables it wrote."""
    monkeypatch.setattr("javert.cli.estimation._save_plot", Mock())  # which would take most of the time

    def call(file, *options, table="dmte"):
        status, printed = javert("estimate", file, "--out", tmp_path / "o", "--bootstrap", 0, "--v", 0.5, *options)
        assert status == 0, printed
        return pd.read_csv(tmp_path / "o" / f"{table}.csv")

    return call


@pytest.mark.parametrize(
    "name",
    [
        *("encoded_district.dta", "integer64_y.rds", "integer64_y_c.rds", "difftime_days_hours.rds", "mixed_parts"),
        *("difftime_seconds.rds", "durations.parquet", "windows_native.rds", "scaled_column.rds"),
    ],
)
def test_the_reference_table_in_other_types(estimate, name):
    options = ("--grid", "365,730", "--group", "district", "--controls", "x")
    pd.testing.assert_frame_equal(estimate(FILES / name, *options), estimate(FILES / "reference.csv", *options))


def test_parts_with_their_own_codes(estimate):
    options = ("--grid", 730, "--judge", "judge", "--group", "district")
    expected = estimate(FILES / "encoded_parts_reference.csv", *options, table="group_dmte")
    pd.testing.assert_frame_equal(estimate(FILES / "encoded_parts", *options, table="group_dmte"), expected)


def test_error_cells_are_counted(estimate, tmp_path):
    groups = estimate(FILES / "error_cells.xlsx", "--grid", 730, "--group", "district", table="group_dmte")["group"]
    errors = (pd.read_excel(FILES / "error_cells.xlsx")["district"].fillna("#").str[0] == "#").sum()
    assert set(groups) == {"D0", "D1", "D2"}
    assert json.loads((tmp_path / "o/info.json").read_text())["dropped"] == {"missing district": errors}


def test_single_precision_y_against_double_c(estimate):
    found = estimate(FILES / "float_y_double_c.dta", "--grid", 730.5 / 365.25)["estimate"]
    assert found.item() == pytest.approx(estimate(FILES / "reference.csv", "--grid", 730.5)["estimate"].item())


@pytest.mark.filterwarnings("ignore:.*only by rounding")
@given(
    st.integers(0, 99),
    st.sampled_from([1, 1 / 365.25, 1 / 30.4375]),
    st.sampled_from(["y", "c"]),
    st.sampled_from([lambda x: x.astype("float32"), lambda x: x.astype("float32").astype(float), "{:.7g}".format]),
)
def test_rounding_neither_makes_nor_hides_an_event(seed, unit, name, store):
    days = judges_table(60, seed=seed)
    table = days.assign(y=days["y"] * unit, c=days["c"] * unit)
    table[name] = store(table[name]) if store.__name__ == "<lambda>" else table[name].map(store)
    found = Request().prepare(table, "").table
    assert np.sign(found["c"] - found["y"]).tolist() == np.sign(days["c"] - days["y"]).tolist()


def test_an_event_put_just_before_the_end_stays_one():
    table = pd.DataFrame({"y": [2000 - 1e-6, 2000], "c": 2000, "d": [0, 1], "z": [0, 1]})
    assert Request().prepare(table, "").table["y"].tolist() == table["y"].tolist()


def test_codes_and_placeholders_match_nothing(javert, tmp_path):
    javert("match", FILES / "encoded_left.dta", FILES / "encoded_right.dta", "--out", tmp_path / "o.csv")
    assert pd.read_csv(tmp_path / "o.csv").empty
    names = FILES / "placeholder_names.csv"
    assert "7 names, 6 empty" in javert("match", names, names, "--out", tmp_path / "o.csv")[1]
    assert pd.read_csv(tmp_path / "o.csv")["left"].tolist() == ["tercio valdruno"]


def test_a_second_estimate_leaves_nothing_of_the_first(estimate, tmp_path):
    estimate(FILES / "reference.csv", "--grid", "365,730")
    plain = {path.name for path in (tmp_path / "o").iterdir()}
    estimate(FILES / "reference.csv", "--grid", "365,730", "--bounds")
    (tmp_path / "o/mte.csv").write_text("my,own\n")
    estimate(FILES / "reference.csv", "--grid", "730")
    assert {path.name for path in (tmp_path / "o").iterdir()} == plain | {"mte.csv"}


@pytest.mark.parametrize("index", ["district", ["district", "judge"], "d"])
def test_the_index_plays_no_part(index):
    table = judges_table().assign(judge=lambda t: (t["z"] * 20).astype(int))
    options = QUICK | {"group": "district", "judge": "judge"}
    found = package.estimate(table.set_index(index, drop=False), **options)
    pd.testing.assert_frame_equal(found.dmte, package.estimate(table, **options).dmte)


def test_one_number_serves_as_a_list():
    result = package.estimate(judges_table(), **QUICK)
    pd.testing.assert_frame_equal(result.bounds(0.05, 1000).relaxation, result.bounds([0.05], [1000]).relaxation)
    with pytest.raises(package.InputError, match="relaxations must be numbers"):
        result.bounds("some")
