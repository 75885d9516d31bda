"""Files that R wrote. tests/data/files/make.R has the values."""

import gzip
import lzma
import os
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import rdata
from hypothesis import given
from hypothesis import strategies as st

from javert.errors import InputError
from javert.io import conversions, formats, nested, progress, rds
from javert.io.dates import parse_dates
from javert.io.read import read_batches, read_table
from javert.io.values import as_text, parse_numbers

FILES = Path(__file__).parents[1] / "data/files"
CLOCK = ["2009-12-31T22:30:00", "", "2015-06-01T00:10:00", "2019-12-03T23:59:00"]
DAYS = ["2015-02-01", "", "1969-12-31", "2019-12-03"]
KINDS = {
    "text": ['Ação "x"\\?', "", "Poá", ""],
    "whole": ["1", "", "-3", "2147483647"],
    "real": ["0.1", "", "-inf", "1e-300"],
    "truth": ["True", "", "False", "True"],
    "level": ["b", "", "a", "b"],
    "sequence": ["1", "2", "3", "4"],
    "deferred": ["10", "", "30", "40"],
    "sorted": ["1", "2", "3", "4.5"],
    "day": DAYS,
    "idate": DAYS,
    "zoned": CLOCK,
    "unzoned": CLOCK,
    "midnight": DAYS,
    "fields": CLOCK,
    "weeks": ["7", "", "3.5", "14"],
    "long": ["9007199254740993", "", "-1", "1234567820128260050"],
    "coded": ["Itu", "", "Poá", "7"],
    "spss": ["1", "", "2", "2"],
    "matrix": ["1 | 5", "2 | 6", "3 | 7", "4 | 8"],
    "words": ["a | b", "", "c", ""],
}


def whole(path):
    return pd.concat(read_batches(path))


@pytest.fixture
def conversions_made(monkeypatch, tmp_path):
    """Works in an empty folder, and lists each file as it is parsed."""
    made, convert = [], rds.read_frame
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(conversions, "_kept", conversions._Kept())
    monkeypatch.setattr(rds, "read_frame", lambda path: made.append(path) or convert(path))
    return made


@pytest.mark.parametrize("form", ["gzip", "bzip2_v2", "xz", "ascii", "native"])
def test_every_kind_of_column_in_every_form(form):
    table = whole(FILES / f"kinds_{form}.rds")
    lost = {"long": [text.replace("-1", "") for text in KINDS["long"]]} if form == "ascii" else {}  # by R itself
    assert {name: as_text(table[name]).tolist() for name in KINDS} == KINDS | lost
    np.testing.assert_array_equal(parse_numbers(table[["coded"]], "")["coded"], [1, np.nan, 2, 7])
    assert nested.cell_rows(table["packed"][2]) == [{"a": 2, "b": "b"}]
    assert [nested.cell_rows(cell) for cell in table["nested"]] == [
        [{"role": "Réu", "on": "2015-02-01"}, {"role": "Autor", "on": None}],
        [],
        [{"role": "Réu", "on": "2016-03-04"}],
        [],
    ]


def test_zstd_and_no_compression(tmp_path):
    content = lzma.decompress((FILES / "kinds_xz.rds").read_bytes())
    for packed in (content, pa.compress(content, "zstd", asbytes=True)):
        (tmp_path / "a.rds").write_bytes(packed)
        assert as_text(whole(tmp_path / "a.rds")["long"]).tolist() == KINDS["long"]


@pytest.mark.filterwarnings("ignore:.*masked element")
def test_rdata_reads_the_same():
    ours, theirs = whole(FILES / "kinds_plain.rds"), rdata.read_rds(FILES / "kinds_plain.rds")
    for name in theirs.columns.drop("deferred"):
        assert as_text(ours[name]).tolist() == as_text(theirs[name]).tolist()


@given(
    st.lists(
        st.tuples(st.text(st.characters(min_codepoint=1, codec="utf-8")), st.floats(), st.integers(-(2**31) + 1, 9)),
        min_size=1,
        max_size=40,
    ),
    st.sampled_from(["gzip", "xz", None]),
)
def test_what_rdata_writes_comes_back(tmp_path, monkeypatch, rows, compression):
    monkeypatch.setattr(formats, "BATCH_ROWS", 16)
    table = pd.DataFrame(rows, columns=["a", "b", "c"]).astype({"a": "string[python]", "c": "int32"})
    rdata.write_rds(tmp_path / "a.rds", table, compression=compression)
    found = whole(tmp_path / "a.rds")
    assert found["a"].tolist() == table["a"].tolist()
    assert list(found.index) == list(range(1, len(rows) + 1))
    np.testing.assert_array_equal(parse_numbers(found[["b", "c"]], ""), table[["b", "c"]])


@pytest.mark.parametrize(
    ("name", "column", "expected"),
    [
        ("latin1_native_v2", "subject", ["Furto", "Ameaça", "Receptação"]),
        ("factor_addna", "subject", ["Furto", "", "Ameaça"]),
        ("unused_inf_date", "extra", ["2011-01-26", "", "2011-01-27"]),
        ("unused_df_column", "start_date", ["2012-03-04", "", "2014-12-31"]),
    ],
)
def test_odd_columns(name, column, expected):
    assert as_text(whole(FILES / f"{name}.rds")[column]).tolist() == expected


def test_an_evening_keeps_its_date():
    assert parse_dates(whole(FILES / "posixct_cases.rds")["start_date"], "")[1] == pd.Timestamp("2009-12-31")
    assert parse_dates(whole(FILES / "posixlt.rds")["start_date"], "")[3] == pd.Timestamp("2017-12-31")


@given(st.floats(0, 1, exclude_max=True))
def test_a_file_cut_short_is_refused(tmp_path, share):
    content = gzip.decompress((FILES / "kinds_gzip.rds").read_bytes())
    (tmp_path / "a.rds").write_bytes(content[: int(share * len(content))])
    with pytest.raises(InputError, match=r"a\.rds cannot be read"):
        whole(tmp_path / "a.rds")


def test_other_objects_are_refused(tmp_path):
    rdata.write_rds(tmp_path / "a.rds", [1, 2])
    with pytest.raises(InputError, match="does not hold a data frame"):
        whole(tmp_path / "a.rds")
    rdata.write_rda(tmp_path / "a.rds", {"x": 1})
    with pytest.raises(InputError, match=r"written by save\(\)"):
        whole(tmp_path / "a.rds")


def test_a_run_converts_each_state_of_a_file_once(conversions_made):
    (path := Path("a.rds")).write_bytes((FILES / "kinds_gzip.rds").read_bytes())
    first = whole(path)
    assert not Path("intermediate").exists()
    conversions.keep_on_disk()
    for _ in range(3):
        pd.testing.assert_frame_equal(whole(path), first)
    assert len(conversions_made) == 2

    (copy,) = conversions.FOLDER.glob("*.arrow")
    copy.write_bytes(b"damaged")
    pd.testing.assert_frame_equal(whole(path), first)

    path.write_bytes((FILES / "posixlt.rds").read_bytes())
    os.utime(path, (0, 0))
    assert len(whole(path)) == 3
    assert len(list(conversions.FOLDER.glob("*.arrow"))) == 1
    conversions.discard()
    assert not conversions.FOLDER.exists()


def test_a_command_converts_once_and_leaves_no_copy(conversions_made):
    with conversions.kept_in_memory():
        for column in ("text", "nested"):
            read_table(FILES / "kinds_gzip.rds", [column])
    assert len(conversions_made) == 1
    assert not list(Path().iterdir())


def test_progress_is_silent_when_quick_and_sparse_when_slow(monkeypatch, capsys):
    whole(FILES / "kinds_gzip.rds")
    assert capsys.readouterr().err == ""
    clock = iter(range(601))
    with monkeypatch.context() as patch:
        patch.setattr(progress.time, "monotonic", lambda: next(clock))
        slow = progress.Progress(Path("a.rds"))
        for second in range(600):
            slow.show(f"{second / 600:.0%}")
    lines = capsys.readouterr().err.splitlines()
    assert lines[0] == "Reading a.rds: 0%"
    assert 5 < len(lines) < 12
