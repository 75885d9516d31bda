"""A value means the same in every format and type."""

import datetime
from decimal import Decimal
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

from javert.errors import InputError
from javert.estimator.inputs.column_kinds import identifiers
from javert.io.dates import parse_dates
from javert.io.folders import refuse_wildcards
from javert.io.read import read_batches, read_table
from javert.io.strings import fold_column
from javert.io.values import as_text, parse_numbers
from javert.link.names import normalise_names
from javert.text import fold

FILES = Path(__file__).parents[1] / "data/files"


def numbers(path, *columns):
    return parse_numbers(read_table(path, columns), str(path)).to_dict("list")


def test_value_labels_are_text_and_codes_are_numbers():
    table = read_table(FILES / "labelled.dta", ["judge", "note", "day"])
    assert as_text(table["judge"]).tolist() == ["Zarpa", "Zarpa", "Prunes", "", "9"]
    assert identifiers(table["judge"]).fillna("").tolist() == ["Zarpa (1)", "Zarpa (2)", "Prunes", "", "9"]
    np.testing.assert_array_equal(parse_numbers(table[["judge"]], "")["judge"], [1, 2, 3, np.nan, 9])
    assert table["note"][1] == "long " * 499 + "long "
    assert as_text(table["day"])[1] == "2015-02-01"


def test_numbers_hidden_in_labels_draw_a_warning(tmp_path):
    pd.DataFrame({"y": pd.Categorical(["365", "730"])}).to_stata(tmp_path / "a.dta")
    with pytest.warns(UserWarning, match="labels are numbers"):
        assert numbers(tmp_path / "a.dta", "y") == {"y": [0, 1]}


@pytest.mark.parametrize("form", ["tc", "td", "tw", "tm", "tq", "th"])
def test_stata_dates_agree_with_pandas(tmp_path, form):
    table = pd.DataFrame({"a": pd.to_datetime(["2015-08-20 23:00", None, "1955-02-11 01:00"])})
    table.to_stata(tmp_path / "a.dta", convert_dates={"a": form})
    assert read_table(tmp_path / "a.dta", "a")["a"].tolist() == pd.read_stata(tmp_path / "a.dta")["a"].tolist()


def test_a_stata_year_is_a_number(tmp_path):
    pd.DataFrame({"a": pd.to_datetime(["2015-01-01"])}).to_stata(tmp_path / "a.dta", convert_dates={"a": "ty"})
    assert numbers(tmp_path / "a.dta", "a") == {"a": [2015]}


@given(st.lists(st.integers(0, 10**5), min_size=1, max_size=5), st.sampled_from(["s", "ms", "us", "ns"]))
def test_durations_are_days(tmp_path, hours, unit):
    column = pd.Series(pd.to_timedelta(hours, unit="h").as_unit(unit))
    days = pytest.approx([hour / 24 for hour in hours], rel=1e-15)
    for same in (column, column.astype(object), column.astype("category"), column.astype(f"duration[{unit}][pyarrow]")):
        assert parse_numbers(same.to_frame("a"), "")["a"].tolist() == days
    column.to_frame("a").to_parquet(tmp_path / "a.parquet")
    column.to_frame("a").to_csv(tmp_path / "a.csv")
    assert numbers(tmp_path / "a.parquet", "a")["a"] == days
    assert numbers(tmp_path / "a.csv", "a")["a"] == days


def test_parts_in_different_zones_keep_their_own_dates(tmp_path):
    for zone in ("Sao_Paulo", "Manaus"):
        time = pd.Timestamp("2009-12-31 23:30", tz=f"America/{zone}")
        pd.DataFrame({"a": [time]}).to_parquet(tmp_path / f"{zone}.parquet")
    assert parse_dates(read_table(tmp_path, "a")["a"], "").tolist() == [pd.Timestamp("2009-12-31")] * 2


def test_a_date_that_stands_for_none_is_missing(tmp_path):
    pd.DataFrame({"a": [datetime.date.min, datetime.date(2015, 2, 1)]}).to_parquet(tmp_path / "a.parquet")
    assert parse_dates(read_table(tmp_path / "a.parquet", "a")["a"], "").isna().tolist() == [True, False]


def test_typed_numbers_owe_nothing_to_the_decimal_mark_of_text(tmp_path):
    pd.DataFrame({"a": [Decimal("1.234")], "b": ["0,5"]}).to_parquet(tmp_path / "a.parquet")
    pd.DataFrame({"a": [1.234], "b": ["0,5"]}).to_json(tmp_path / "a.jsonl", orient="records", lines=True)
    pd.DataFrame({"a": [1.234], "b": ["0,5"]}).to_excel(tmp_path / "a.xlsx")
    for path in tmp_path.iterdir():
        assert numbers(path, "a", "b") == {"a": [1.234], "b": [0.5]}


def test_decimals_and_single_precision_read_as_typed():
    assert as_text(pd.Series([Decimal("12345678920128260050.00"), Decimal("1E+2"), Decimal("0.50")])).tolist() == [
        "12345678920128260050",
        "100",
        "0.5",
    ]
    for kind in ("float32", "Float32", pd.ArrowDtype(pa.float32())):
        assert parse_numbers(pd.DataFrame({"a": [0.1, 2.0**30]}, dtype=kind), "")["a"].tolist() == [0.1, 2**30]


def test_long_integers_survive_a_part_with_gaps(tmp_path):
    pd.DataFrame({"a": [2**60 + 1]}).to_parquet(tmp_path / "1.parquet")
    pd.DataFrame({"a": [np.nan]}).to_parquet(tmp_path / "2.parquet")
    assert as_text(read_table(tmp_path, "a")["a"]).tolist() == [str(2**60 + 1), ""]


def test_spreadsheet_errors_and_durations(tmp_path):
    book = openpyxl.Workbook()
    for cell in ("a", "#DIV/0!", datetime.timedelta(hours=36), "#N/D", 2):
        book.active.append([cell])
    book.save(tmp_path / "a.xlsx")
    np.testing.assert_array_equal(numbers(tmp_path / "a.xlsx", "a")["a"], [np.nan, 1.5, np.nan, 2])


def test_each_file_has_its_own_decimal_mark(tmp_path):
    (tmp_path / "1.csv").write_text("a,b\n1.234,0.5\n")
    (tmp_path / "2.csv").write_text("a;b\n1.234;0,5\n")
    (tmp_path / "3.csv").write_text("a;b\n2.000;1\n")
    pd.DataFrame({"a": [1.234], "b": [1]}).to_parquet(tmp_path / "4.parquet")
    assert numbers(tmp_path, "a", "b")["a"] == [1.234, 1234, 2000, 1.234]
    (tmp_path / "2.csv").unlink()
    with pytest.raises(InputError, match=r"3\.csv, column 'a', rows 2: cannot tell"):
        numbers(tmp_path, "a", "b")


def test_partitions_come_back_as_columns(tmp_path):
    table = pd.DataFrame({"a": [1, 2, 3], "Comarca": ["São Paulo/SP", "Itu", None], "year": [2015, 2016, 2016]})
    table.to_parquet(tmp_path / "seed=1" / "table", partition_cols=["Comarca", "year"])
    found = read_table(tmp_path, ["a", "comarca", "year"]).sort_values("a")
    assert as_text(found["comarca"]).tolist() == ["São Paulo/SP", "Itu", ""]
    assert parse_numbers(found[["year"]], "")["year"].tolist() == [2015, 2016, 2016]
    (file,) = tmp_path.glob("*/*/Comarca=Itu/*/*")
    assert next(read_batches(file)).to_dict("records") == [{"a": 2, "year": "2016", "comarca": "Itu"}]
    assert next(read_batches(file, ["year"], only=True)).to_dict("records") == [{"year": "2016"}]


def test_placeholders_are_missing_and_real_words_are_not():
    assert set(as_text(pd.Series(["N/A", " nan", "#REF!", ".a", ".", "\\N", "<NA>"]))) == {""}
    words = ["None", "Nan", "Na", "Null", "Ana Null", "N/A: absolvo o réu", "#1"]
    assert as_text(pd.Series(words)).tolist() == words
    assert identifiers(pd.Series(["none", "-", "#n/a", ".z", "?"])).isna().all()
    assert identifiers(pd.Series(["ND", "0", "-1", "Nat"])).notna().all()
    names = pd.Series(["None", "NÃO INFORMADO", "---", "Na Brontel", "Tercio Null"])
    assert normalise_names(names).tolist() == ["", "", "", "na brontel", "tercio null"]


def test_what_looks_the_same_is_the_same():
    forms = pd.Series(["Foz d'Ouro-Sul", "Foz\u00a0d’Ouro\u2011Sul", "\ufeffFoz  d´Ouro-Sul\u00a0", "Foz d`Ouro-Sul"])
    assert set(identifiers(forms)) == {"Foz d'Ouro-Sul"}
    assert set(normalise_names(forms)) == {"foz d'ouro-sul"}


@given(st.lists(st.text(st.characters(max_codepoint=0x2100) | st.sampled_from(" `´’\u00a0\u2011")), min_size=1))
def test_folding_a_column_is_folding_each_value(texts):
    assert fold_column(pd.Series(texts, dtype="str")).tolist() == [fold(text) for text in texts]


def test_paths_that_snakemake_would_fill_in_are_refused():
    refuse_wildcards([Path("raw/a < b > c.csv")])
    for name in ("raw/a<b>.csv", "raw/<results>/a.csv", "raw/{a}.csv"):
        with pytest.raises(InputError, match="Rename it"):
            refuse_wildcards([Path(name)])


@pytest.mark.parametrize("byteorder", ["<", ">"])
@pytest.mark.parametrize("version", [114, 117, 118, 119])
def test_each_release_of_stata_gives_its_labels_dates_and_long_strings(tmp_path, monkeypatch, version, byteorder):
    monkeypatch.setattr("javert.io.stata._BATCH_ROWS", 2)
    table = pd.DataFrame(
        {
            "judge": pd.Categorical(["b", "a", "b", "c", "a"]),
            "day": pd.date_range("2014-01-30", periods=5),
            "text": [letter * (200 if version == 114 else 3000) for letter in "vwxyz"],
        }
    )
    options = {"version": version, "byteorder": byteorder, "convert_dates": {"day": "td"}, "write_index": False}
    table.to_stata(tmp_path / "a.dta", **options)
    found = read_table(tmp_path / "a.dta", list(table))
    assert as_text(found["judge"]).tolist() == table["judge"].tolist()
    assert found["day"].tolist() == table["day"].tolist()
    assert found["text"].tolist() == table["text"].tolist()
