import gzip
import json

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from javert.errors import InputError
from javert.io import nested
from javert.io.dates import parse_dates
from javert.io.read import read_table
from javert.io.values import as_text, parse_numbers

pytestmark = pytest.mark.filterwarnings("ignore:.*epoch")
TABLE = pd.DataFrame(
    {
        "id": [1234567820128260050, 2, 3],
        "text": ["Ação", None, "{x}\n"],
        "data_inicio": pd.to_datetime(["2015-02-01 23:30", None, "1969-12-31 00:00"]),
        "follow_up": pd.to_timedelta([730, 0, 12], unit="D"),
        "partes": [[{"papel": "Réu"}], [], None],
    }
)
SHAPES = [{"orient": one} for one in ("records", "columns", "index", "split", "table")]
SHAPES += [{"orient": "records", "lines": True}, {"orient": "records", "indent": 2}]


@pytest.mark.parametrize("rows", [1, 3])
@pytest.mark.parametrize("name", ["a.json", "a.json.gz"])
@pytest.mark.parametrize("dates", ["iso", "epoch"])
@pytest.mark.parametrize("shape", SHAPES, ids=str)
def test_what_pandas_writes(tmp_path, shape, dates, name, rows):
    TABLE.head(rows).to_json(tmp_path / name, date_format="iso" if shape["orient"] == "table" else dates, **shape)
    found = read_table(tmp_path / name, TABLE.columns)
    assert as_text(found["id"]).tolist() == ["1234567820128260050", "2", "3"][:rows]
    assert as_text(found["text"]).tolist() == ["Ação", "", "{x}"][:rows]
    assert parse_dates(found["data_inicio"], "").tolist() == TABLE["data_inicio"].dt.normalize().tolist()[:rows]
    assert parse_numbers(found[["follow_up"]], "")["follow_up"].tolist() == [730, 0, 12][:rows]
    assert [nested.cell_rows(cell) for cell in found["partes"]] == [[{"papel": "Réu"}], [], []][:rows]


@pytest.mark.parametrize(
    "document",
    [
        {"a": [1, 2], "b": ["x", "y"]},
        {"total": 2, "data": [{"a": 1, "b": "x"}, {"a": 2, "b": "y"}]},
        {"basicos": [{"a": 1, "b": "x"}, {"a": 2, "b": "y"}]},
        {"first": {"a": 1, "b": "x"}, "second": {"a": 2, "b": "y"}},
        {"a": {"first": 1, "second": 2}, "b": {"second": "y", "first": "x"}},
    ],
)
def test_other_shapes(tmp_path, document):
    (tmp_path / "a.json").write_text(json.dumps(document), encoding="utf-16")
    assert read_table(tmp_path / "a.json", "ab").to_numpy().tolist() == [[1, "x"], [2, "y"]]


@pytest.mark.parametrize(
    "write",
    [
        lambda table: table.to_dict("records"),
        lambda table: table.to_dict("list"),
        lambda table: table.to_dict("split"),
        lambda table: table.to_dict(),
        lambda table: table.to_json(),
    ],
)
def test_several_tables_are_refused_by_name(tmp_path, write):
    table = pd.DataFrame({"a": [1, 2]})
    (tmp_path / "a.json").write_text(json.dumps({"basicos": write(table), "partes": write(table), "outros": []}))
    with pytest.raises(InputError, match=r"several tables \(basicos, partes, outros\).*one table per file"):
        read_table(tmp_path / "a.json", "a")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("[]", "is empty"),
        ("[[1, 2]]", "no table with named columns"),
        ('[{"a": 1},\n{"a', "line 2, character 2: not valid JSON"),
        ('{"a": 1}\n{"a', "line 2: not valid JSON"),
        ('{"a": [1], "b": [1, 2]}', "differ in length"),
        ('{"columns": ["a", "a"], "data": [[1, 2]]}', "more than one column"),
        ("[" * 200_000, "deeper than the limit"),
    ],
    ids=lambda value: value[:20],
)
def test_faults_are_named(tmp_path, text, message):
    (tmp_path / "a.json.gz").write_bytes(gzip.compress(text.encode()))
    with pytest.raises(InputError, match=message):
        read_table(tmp_path / "a.json.gz", "a")


@given(st.lists(st.integers(1, 10**20).filter(lambda number: number % 1000), min_size=1, max_size=5))
def test_identifiers_are_not_taken_for_times(tmp_path, numbers):
    (tmp_path / "a.json").write_text(json.dumps([{"id": number} for number in numbers]))
    assert read_table(tmp_path / "a.json", ["id"])["id"].tolist() == numbers


def test_milliseconds_of_unknown_origin_are_refused():
    with pytest.raises(InputError, match="count of milliseconds"):
        parse_dates(pd.Series(["1422748800000"]), "f")
