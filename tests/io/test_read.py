import csv
import gzip
import json
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
import rdata
from hypothesis import given
from hypothesis import strategies as st

from javert.errors import DoubtfulInputWarning, InputError
from javert.io import formats, nested
from javert.io.dates import parse_dates
from javert.io.read import read_table
from javert.io.values import as_text, parse_numbers
from javert.limits import MAX_FIELD

DATA = Path(__file__).parents[1] / "data"
TABLE = pd.DataFrame({"name": ["Fulâno; de, Tal", 'Beltrana "Ç"\nda Luz', "Nan"], "ação": [1.5, -0.25, 1200.0]})
CSV = 'name,ação\n"Fulâno; de, Tal",1.5\n"Beltrana ""Ç""\nda Luz",-0.25\nNan,1200\n'
BRAZILIAN = 'NAME ;Acao;\r\n"Fulâno; de, Tal";1,5;\r\n;;\r\n"Beltrana ""Ç""\nda Luz";-0,25;\r\nNan;1.200;\r\n'


def assert_is_table(path):
    found = read_table(path, ["name", "ação"])
    assert as_text(found["name"]).tolist() == TABLE["name"].tolist()
    assert parse_numbers(found[["ação"]], "")["ação"].tolist() == TABLE["ação"].tolist()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize(
    "text", [CSV, BRAZILIAN, "Relatório anual, 2019\n\n" + BRAZILIAN, "sep=;\n" + BRAZILIAN, "\n\n" + CSV + "\n,\n"]
)
def test_text_as_people_save_it(tmp_path, text, encoding):
    (tmp_path / "a.csv").write_bytes(text.encode(encoding))
    (tmp_path / "b.CSV.gz").write_bytes(gzip.compress(text.encode(encoding)))
    assert_is_table(tmp_path / "a.csv")
    assert_is_table(tmp_path / "b.CSV.gz")


WRITERS = {
    "tsv": lambda path: TABLE.to_csv(path, sep="\t"),
    "parquet": TABLE.to_parquet,
    "jsonl": lambda path: TABLE.to_json(path, orient="records", lines=True),
    "dta": lambda path: TABLE.to_stata(path, version=118),
    "xlsx": lambda path: TABLE.to_excel(path, startrow=2, index=False),
    "rds": lambda path: rdata.write_rds(path, TABLE.astype({"name": "string[python]"})),
}


@pytest.mark.parametrize("form", WRITERS)
def test_every_format(tmp_path, form):
    WRITERS[form](tmp_path / f"a.{form}")
    assert_is_table(tmp_path / f"a.{form}")


def test_a_tibble_saved_by_r():
    """tests/data/README.md has the R code that wrote it."""
    table = read_table(DATA / "tibble.rds", ["nome", "dia", "hora", "classe", "partes"])
    assert as_text(table["nome"]).tolist() == ["Fulâno", "", "Ação"]
    assert as_text(table["classe"]).tolist() == ["Furto", "Dano", ""]
    for column in ("dia", "hora"):
        assert parse_dates(table[column], "").tolist() == [
            pd.Timestamp("2015-02-01"),
            pd.NaT,
            pd.Timestamp("2019-12-03"),
        ]
    assert [[row["papel"] for row in nested.cell_rows(cell)] for cell in table["partes"]] == [["Réu", "Autor"], [], []]


def test_a_folder_of_parts_in_mixed_formats(tmp_path):
    TABLE.head(1).to_csv(tmp_path / "1.csv")
    TABLE.tail(2).to_parquet(tmp_path / "2.parquet")
    (tmp_path / "README.md").write_text("notes")
    assert_is_table(tmp_path)


@given(
    rows=st.lists(
        st.lists(st.text('aç1 ,;\t"\n|', min_size=1).map(lambda s: f"x{s}x"), min_size=3, max_size=3),
        min_size=1,
        max_size=8,
    ),
    delimiter=st.sampled_from(",;\t|"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "cp1252", "utf-16"]),
    quoting=st.sampled_from([csv.QUOTE_ALL, csv.QUOTE_MINIMAL]),
)
def test_any_table_survives_a_round_trip(tmp_path, monkeypatch, rows, delimiter, encoding, quoting):
    monkeypatch.setattr(formats, "BATCH_ROWS", 3)
    with (tmp_path / "a.csv").open("w", encoding=encoding, newline="") as file:
        csv.writer(file, delimiter=delimiter, quoting=quoting).writerows([["a", "b", "c"], *rows])
    found = read_table(tmp_path / "a.csv", "abc")
    assert found.to_numpy().tolist() == rows
    assert list(found.index) == list(range(2, len(rows) + 2))


@given(content=st.binary(max_size=60), form=st.sampled_from(list(formats.READERS)))
def test_garbage_is_refused_in_plain_words(tmp_path, content, form):
    (path := tmp_path / f"a{form}").write_bytes(content)
    with pytest.raises(InputError, match=f"a{form}"):
        read_table(path, ["name"])


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.csv", b"", "is empty"),
        ("a.csv", b"1,2\n3,4\n", "no header"),
        ("a.csv", b"nome,b\nx,y\n", "no column 'name'. Its columns are: nome, b"),
        ("a.csv", b"name,Name\nx,y\n", "more than one column"),
        ("a.csv", b"name,b\nx,y\nx,y\nx,y,z\n", "row 4: 3 fields"),
        ("a.csv", b'name,b\n"x,y\nx,y\n', "quotes do not pair up"),
        ("a.csv", "name\nação\n".encode() + "ação\n".encode("cp1252"), "mixes UTF-8"),
        ("a.csv", "name\nação\n".encode("cp850"), "DOS or Mac"),
        ("a.csv.gz", gzip.compress(b"name\n" * 999)[:-9], "damaged"),
        ("a.xls", b"x", "unknown file type"),
        ("a.jsonl", b'{"name": 1}\n{"name', "line 2: not valid JSON"),
        ("a.jsonl", b'{"name":' + b"[" * 25 + b"]" * 25 + b"}", "deeper than the limit of 20"),
        ("a.jsonl", b"[" * 200_000, "deeper than the limit of 20"),
        ("a.jsonl", json.dumps({"name": "x" * (MAX_FIELD + 1)}).encode(), "longer than the limit"),
        ("a.csv", b"name,b\n" + b"x" * (MAX_FIELD + 1) + b",y", "longer than the limit"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_faults_are_named(tmp_path, name, content, message):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=message):
        read_table(tmp_path / name, ["name"])


def test_a_workbook_with_notes_is_read_but_one_with_two_tables_is_ambiguous(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    for count in (1, 2):
        sheet = book.create_sheet()
        sheet.append(["name"])
        sheet.append(["x"])
        book.save(tmp_path / f"{count}.xlsx")
    assert read_table(tmp_path / "1.xlsx", ["name"])["name"].tolist() == ["x"]
    with pytest.raises(InputError, match="several sheets"):
        read_table(tmp_path / "2.xlsx", ["name"])


@pytest.mark.parametrize("copy", ["a - Copy.csv", "a (1).csv", "backup/a.csv"])
def test_a_copy_of_a_part_is_left_out(tmp_path, copy):
    (tmp_path / "backup").mkdir()
    for name, text in {"a.csv": "x\n1\n2\n", copy: "x\n1\n2\n", "b.csv": "x\n1\n3\n"}.items():
        (tmp_path / name).write_text(text)
    with pytest.warns(DoubtfulInputWarning) as caught:
        table = read_table(tmp_path, ["x"])
    assert as_text(table["x"]).tolist() == ["1", "2", "1", "3"]
    assert len(caught) == 1
    assert f"{tmp_path / copy} is identical to {tmp_path / 'a.csv'}" in str(caught[0].message)


@pytest.mark.filterwarnings("error")
def test_empty_parts_and_other_partitions_are_no_copies(tmp_path):
    for folder in (tmp_path / "g=1", tmp_path / "g=2"):
        folder.mkdir()
        for name, text in {"a.csv": "x\n1\n", "b.csv": "x\n", "c.csv": "x\n"}.items():
            (folder / name).write_text(text)
    assert read_table(tmp_path, ["x", "g"])["g"].tolist() == ["1", "2"]
