"""Small files that would fill the memory are refused by a named limit, and large honest ones are not."""

import bz2
import gzip
import json
import lzma
import struct
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from javert import limits
from javert.errors import InputError
from javert.io import budget, formats, parquet_limits, quotes, stata
from javert.io.read import read_batches, read_table
from javert.resources import ROOT

UNPACKS = "would unpack to more than the limit of 250 times its size"
COLUMNS = "columns are more than the limit of 20,000"
PACKERS = {
    "gzip": gzip.compress,
    "bzip2": bz2.compress,
    "xz": lzma.compress,
    "zstd": lambda content: pa.compress(content, "zstd", asbytes=True),
}


@pytest.fixture
def small_allowance(monkeypatch):
    """So that a few megabytes are enough to go beyond it."""
    monkeypatch.setattr(budget, "FREE_BYTES", 100_000)


def whole(path):
    return pd.concat(read_batches(path))


def assert_refused(path, content, message):
    if content is not None:
        path.write_bytes(content)
    with pytest.raises(InputError, match=message) as refusal:
        whole(path)
    assert path.name in str(refusal.value)
    assert "damaged" not in str(refusal.value)


def integers(*values):
    return struct.pack(f">{len(values)}i", *values)


def r_text(*texts):
    return integers(16, len(texts)) + b"".join(integers(9, len(text)) + text.encode() for text in texts)


def r_pairs(**values):
    tagged = (integers(1026, 1, 9, len(name)) + name.encode() + value for name, value in values.items())
    return b"".join(tagged) + integers(254)


def r_frame(*columns, rows=1):
    attributes = {"class": r_text("data.frame"), "row.names": integers(13, 2, -(2**31), -rows)}
    names = r_text(*(f"x{i}" for i in range(len(columns))))
    return integers(531, len(columns)) + b"".join(columns) + r_pairs(names=names, **attributes)


def r_file(item):
    return b"X\n" + integers(2, 0, 0) + item


def r_sequence(count, step=1):
    """1:count, which R stores as three numbers."""
    recipe = integers(2, 1, 9, 14) + b"compact_intseq" + integers(254)
    return integers(238) + recipe + integers(14, 3) + struct.pack(">3d", count, 1, step) + integers(254)


def workbook(path, rows, compression=zipfile.ZIP_DEFLATED):
    """With `rows` as the XML of its sheet."""
    openpyxl.Workbook().save(path)
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    namespace = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    header = '<row><c t="inlineStr"><is><t>name</t></is></c></row>'
    sheet = f'<worksheet xmlns="{namespace}"><sheetData>{header}{rows}</sheetData></worksheet>'
    members["xl/worksheets/sheet1.xml"] = sheet
    with zipfile.ZipFile(path, "w", compression) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


@pytest.mark.parametrize(
    ("name", "head", "block"),
    [
        ("line.csv.gz", b"y,c\n", b"1"),
        ("rows.csv.gz", "réu,c\n".encode(), b"1,1\n"),
        ("blank.tsv.gz", b"y\tc\n", b"\n"),
        ("spaces.json.gz", b'[{"y":1}', b" "),
        ("records.jsonl.gz", b"", b'{"y":1}\n'),
        ("zeros.dta.gz", b"", b"\0"),
    ],
)
def test_a_gzipped_file_that_unpacks_without_end_is_refused(tmp_path, name, head, block):
    content = gzip.compress(head) + gzip.compress(block * (2**20 // len(block))) * 200
    assert_refused(tmp_path / name, content, UNPACKS)


@pytest.mark.parametrize("packer", PACKERS)
def test_an_r_file_that_unpacks_without_end_is_refused(tmp_path, small_allowance, packer):
    column = integers(13, 10_000) + bytes(40_000)
    assert_refused(tmp_path / "a.rds", PACKERS[packer](r_file(r_frame(*[column] * 100))), UNPACKS)


def test_a_file_is_judged_whole_and_not_by_a_constant_first_column(tmp_path, small_allowance):
    rows = 400_000
    constant, varied = bytes(4 * rows), np.arange(rows, dtype=">i4").tobytes()
    frame = r_frame(*(integers(13, rows) + values for values in (constant, constant, varied)), rows=rows)
    (tmp_path / "a.rds").write_bytes(gzip.compress(r_file(frame), 4))
    assert whole(tmp_path / "a.rds")["x2"].tolist() == list(range(rows))


R_FILES = {
    "numbers": (integers(14, 2**31 - 1), UNPACKS),
    "long vector": (integers(14, -1, 256, 0), UNPACKS),
    "strings": (integers(16, 2**30), UNPACKS),
    "list": (integers(19, 2**30), UNPACKS),
    "sequence": (r_sequence(2**31 - 1), UNPACKS),
    "table without columns": (r_frame(rows=2**31 - 1), UNPACKS),
    "one string": (integers(16, 1, 9, 2**31 - 1), "longer than the limit of 5,000,000"),
    "lists in lists": (integers(19, 1) * 50 + integers(254), "deeper than the limit of 20"),
    "lists without end": (integers(19, 1) * 100_000 + integers(254), "deeper than the limit of 20"),
}


@pytest.mark.parametrize("kind", R_FILES)
def test_what_an_r_file_declares_is_refused_before_room_is_made(tmp_path, kind):
    column, message = R_FILES[kind]
    assert_refused(tmp_path / "a.rds", r_file(r_frame(column)), message)


def test_a_factor_cannot_repeat_a_long_level_without_end(tmp_path):
    attributes = r_pairs(levels=r_text("x" * 1_000_000), **{"class": r_text("factor")})
    column = integers(525, 100_000) + integers(1) * 100_000 + attributes
    assert_refused(tmp_path / "a.rds", gzip.compress(r_file(r_frame(column))), UNPACKS)


def test_a_sequence_as_long_as_a_large_court_is_read(tmp_path):
    (tmp_path / "a.rds").write_bytes(r_file(r_frame(r_sequence(1_000_000))))
    assert whole(tmp_path / "a.rds")["x0"].iloc[-1] == 1_000_000


def test_a_damaged_sequence_is_not_read_as_numbers(tmp_path):
    (tmp_path / "a.rds").write_bytes(r_file(r_frame(r_sequence(3, step=1e300))))
    with pytest.raises(InputError, match="impossible length, start or step"):
        whole(tmp_path / "a.rds")


def test_too_many_columns_are_refused_in_every_format(tmp_path):
    names = [f"x{i}" for i in range(limits.MAX_COLUMNS + 1)]
    assert_refused(tmp_path / "header.csv", ",".join(names).encode(), COLUMNS)
    assert_refused(tmp_path / "row.csv", f"y,c\n1,2\n{','.join(names)}".encode(), COLUMNS)
    assert_refused(tmp_path / "a.json", json.dumps([dict.fromkeys(names, 1)]).encode(), COLUMNS)
    assert_refused(tmp_path / "b.json", json.dumps({"columns": names, "data": [names]}).encode(), COLUMNS)
    assert_refused(tmp_path / "a.jsonl", "\n".join(json.dumps({name: 1}) for name in names).encode(), COLUMNS)
    assert_refused(tmp_path / "a.rds", r_file(r_frame(*[integers(13, 0)] * len(names))), COLUMNS)
    assert_refused(workbook(tmp_path / "a.xlsx", f"<row>{'<c/>' * len(names)}</row>"), None, COLUMNS)
    pq.write_table(pa.table(dict.fromkeys(names, pa.nulls(0))), tmp_path / "a.parquet")
    assert_refused(tmp_path / "a.parquet", None, COLUMNS)


def test_empty_cells_that_a_file_does_not_store_count_too(tmp_path, small_allowance):
    names = [f"x{i}" for i in range(2000)]
    assert_refused(tmp_path / "a.json", json.dumps([{name: 1} for name in names]).encode(), UNPACKS)
    by_column = {name: {str(i): 1} for i, name in enumerate(names)}
    assert_refused(tmp_path / "b.json", json.dumps(by_column).encode(), UNPACKS)
    assert_refused(workbook(tmp_path / "a.xlsx", '<row><c r="XFD1"><v>1</v></c></row>' * 100), None, UNPACKS)


def test_formatting_far_to_the_right_of_a_table_is_no_fault(tmp_path):
    rows = "".join(f'<row><c><v>{i}</v></c><c r="AMJ1" s="0"/></row>' for i in range(3000))
    assert whole(workbook(tmp_path / "a.xlsx", rows))["name"].tolist() == list(map(str, range(3000)))


def test_a_workbook_is_held_to_the_limits(tmp_path, small_allowance):
    assert_refused(workbook(tmp_path / "a.xlsx", " " * 5_000_000), None, UNPACKS)
    far_down = '<row r="2000000000"><c><v>1</v></c></row>'
    assert_refused(workbook(tmp_path / "b.xlsx", far_down), None, "limit of 1,048,576")
    with pytest.raises(InputError, match="compressed as no spreadsheet"):
        whole(workbook(tmp_path / "c.xlsx", "", zipfile.ZIP_BZIP2))


def test_a_parquet_file_is_held_to_the_limits(tmp_path, small_allowance):
    pq.write_table(pa.table({"y": np.zeros(1_000_000)}), tmp_path / "a.parquet")
    assert_refused(tmp_path / "a.parquet", None, UNPACKS)
    pq.write_table(pa.table({"y": [np.zeros(1_000_000)]}), tmp_path / "b.parquet")
    assert_refused(tmp_path / "b.parquet", None, UNPACKS)
    pq.write_table(pa.table({"y": [json.loads("[" * 25 + "1" + "]" * 25)]}), tmp_path / "c.parquet")
    assert_refused(tmp_path / "c.parquet", None, "deeper than the limit of 20")


@pytest.mark.parametrize("nested", [False, True])
def test_a_long_text_that_parquet_repeats_is_read_in_small_batches(tmp_path, small_allowance, monkeypatch, nested):
    monkeypatch.setattr(parquet_limits, "WORST_BATCH", 1_000_000)
    texts = pa.DictionaryArray.from_arrays([0] * 300 + [1] * 10_000, ["short", "x" * 100_000])
    column = pa.ListArray.from_arrays(range(len(texts) + 1), texts) if nested else texts
    pq.write_table(pa.table({"text": column}), tmp_path / "a.parquet", store_schema=False)
    assert len(next(read_batches(tmp_path / "a.parquet"))) == 10
    assert_refused(tmp_path / "a.parquet", None, UNPACKS)


def test_a_stata_file_is_held_to_the_limits(tmp_path, monkeypatch):
    monkeypatch.setattr(stata, "WORST_BATCH", 100_100)
    pd.DataFrame({"text": ["x" * 10_000] * 25}).to_stata(path := tmp_path / "a.dta", version=118, write_index=False)
    assert [len(batch) for batch in read_batches(path)] == [10, 10, 5]
    claimed = path.read_bytes().replace(b"<N>" + struct.pack("<Q", 25), b"<N>" + struct.pack("<Q", 2**50))
    assert_refused(path, claimed, UNPACKS)


def test_quotes_cannot_make_a_row_or_its_rereading_endless(tmp_path, monkeypatch):
    monkeypatch.setattr(quotes, "MAX_LINE", 10_000)
    assert_refused(tmp_path / "a.csv", b"y,c\n" + b'"a\nb",' * 5000, "a row is longer than the limit")
    assert_refused(tmp_path / "b.csv", b"a,b,c,d,e\n" + b"1,2,3,x,y\n" * 40 + b'1,2,3,x","y\n' * 500, "line after line")


def test_texts_of_several_hundred_thousand_characters_are_read(tmp_path):
    words = np.random.default_rng(0).choice(["réu", "pena", "prova,", '"furto"', "dias.\n"], (3, 100_000))
    table = pd.DataFrame({"id": ["a", "b", "c"], "text": [" ".join(row) for row in words]})
    table.to_csv(tmp_path / "a.csv.gz", index=False, compression={"method": "gzip", "compresslevel": 1})
    table.to_json(tmp_path / "a.json", orient="records")
    table.to_parquet(tmp_path / "a.parquet")
    table.to_stata(tmp_path / "a.dta", version=118)
    for path in tmp_path.iterdir():
        assert read_table(path, ["text"])["text"].tolist() == table["text"].tolist()


@pytest.mark.parametrize("error", [MemoryError(), pa.ArrowMemoryError("malloc failed"), OSError(12, "no memory")])
def test_running_out_of_memory_is_not_called_damage(tmp_path, monkeypatch, error):
    def reader(*_):
        raise error

    monkeypatch.setitem(formats.READERS, ".csv", reader)
    assert_refused(tmp_path / "a.csv", b"y\n1\n", "needs more memory than this machine or job allows")


def test_the_docs_state_each_limit():
    section = (ROOT / "docs/files.md").read_text().partition("## Limits")[2].partition("\n## ")[0]
    for name, limit in vars(limits).items():
        if name.startswith("MAX_"):
            assert f" {limit:,} " in section, name
