import pandas as pd
import pandera.errors
import pytest
from hypothesis import given
from hypothesis import strategies as st

from javert.errors import InputError
from javert.io import store
from javert.io.ledger import Ledger
from javert.io.write import atomic, write_csv

KEYS = pd.DataFrame({"page_key": ["a", "b"], "case_number": ["1", "2"]})


def test_a_failed_write_leaves_the_old_file(tmp_path):
    (path := tmp_path / "a").write_text("old")
    with pytest.raises(ZeroDivisionError), atomic(path) as temporary:
        temporary.write_text("half")
        raise ZeroDivisionError
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


def test_a_table_that_breaks_its_schema_is_not_written(tmp_path):
    for name, frame in (
        ("page_keys", KEYS.assign(page_key="a")),
        ("events", KEYS.assign(drawn_by_lot=2, red_handed=0)),
    ):
        with pytest.raises(pandera.errors.SchemaError):
            store.save(name, frame, tmp_path / "a.parquet", "supplied")
    assert not list(tmp_path.iterdir())


def test_files_carry_their_source_and_format(tmp_path, monkeypatch):
    store.save("page_keys", KEYS, path := tmp_path / "a.parquet", "simulated")
    assert store.describe(path) == {"table": "page_keys", "format": "1", "data_source": "simulated"}
    pd.testing.assert_frame_equal(store.load(path), KEYS)
    monkeypatch.setattr(store, "FORMAT_VERSION", 0)
    with pytest.raises(InputError, match="later release"):
        store.load(path)


def test_text_never_becomes_a_formula(tmp_path):
    write_csv(pd.DataFrame({"t": ["=1+1", "@x", "-cmd", "+1+1", "-1.5", "a=b"], "n": -1}), tmp_path / "a.csv")
    assert pd.read_csv(tmp_path / "a.csv")["t"].tolist() == ["'=1+1", "'@x", "'-cmd", "'+1+1", "-1.5", "a=b"]


@given(st.lists(st.lists(st.integers(0, 20), max_size=8), min_size=1, max_size=4))
def test_kept_plus_dropped_is_the_input(batches):
    dropped = []
    ledger = Ledger("rule", dropped.append)
    frames = [pd.DataFrame({"row": rows}, dtype=int) for rows in batches]
    kept = [ledger.keep(f, "step", "rows", {"even": f["row"] % 2 == 0, "large": f["row"] > 10}) for f in frames]
    everything = [row for rows in batches for row in rows]
    assert sorted(pd.concat(kept + dropped)["row"]) == sorted(everything)
    assert ledger.steps["step"]["reasons"]["large"] == sum(row > 10 and row % 2 for row in everything)
