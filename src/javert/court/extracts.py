"""From raw files to the canonical tables of cases, parties, movements, sentences and appeals."""

import hashlib
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from javert.court.case_numbers import after_number, parse_case_numbers
from javert.court.layouts import peek, read_fields, recognise
from javert.io.ledger import Ledger
from javert.io.lookup import Lookup, among
from javert.io.values import as_text, map_distinct, matches, parse_dates
from javert.profile import FIELDS, Appeals, Files, Layout
from javert.text import fold

_NO_NUMBER = "no readable case number"


def read_extract(paths: Iterable[Path], table: str, files: Files) -> Iterator[pd.DataFrame]:
    """Parsed batches of one table, each row with the file and row it came from."""
    for path in paths:
        for layout in recognise(peek(path, files).columns, files):
            if layout.table == table:
                for frame in read_fields(path, layout):
                    yield parse_fields(frame, layout, path, files)


def parse_fields(frame: pd.DataFrame, layout: Layout, path: Path, files: Files) -> pd.DataFrame:
    out = pd.DataFrame({field: parse_field(frame, field, layout, path, files).array for field in frame})
    for field in files.own_fields(layout.table):  # so that batches of every layout have the same columns
        if field not in out:
            out[field] = ""
    if layout.table == "parties" and not files.supplies("parties", "person_id"):
        del out["person_id"]
    if layout.table == "cases":
        if files.case_numbers == "cnj" and not layout.case_key:
            out["status"] = out["status"].mask(out["status"] == "", after_number(frame["case_number"]).array)
        lacking = out["district"] == ""
        out.loc[lacking, "district"] = map_distinct(
            out.loc[lacking, "distribution"], lambda text: _district_within(text, files)
        )
    return out.assign(file=path.name if path.parent == Path() else f"{path.parent.name}/{path.name}", row=frame.index)


def parse_field(frame: pd.DataFrame, field: str, layout: Layout, path: Path, files: Files) -> pd.Series:
    source = f"{path}, column '{' or '.join(layout.columns.get(field, [field]))}'"
    if field in ("case_number", "origin_number"):
        return parse_case_numbers(frame[field], source, "text" if layout.case_key else files.case_numbers)
    if field == "date" or field.endswith("_date"):
        dates = parse_dates(frame[field], source, files.date_format)
        # A profile's own fields are stored as text, which an export never leaves in the clear.
        return dates.astype("str").where(dates.notna(), "") if field in layout.own_fields else dates
    text = as_text(frame[field])
    if field in ("district", "judge"):
        prefix = files.district_prefix if field == "district" else files.judge_prefix
        return map_distinct(text, lambda name: _label(name, prefix))
    return text


def _label(name: str, prefix: str | None) -> str:
    name = re.sub(prefix or "^", "", fold(name.replace("&nbsp;", " ").replace("&nbsp", " ")))
    return "" if name in ("-1", "-") else name


def _district_within(distribution: str, files: Files) -> str:
    match = re.search(files.district_in_distribution, fold(distribution)) if files.district_in_distribution else None
    return _label(match[match.re.groups], files.district_prefix) if match else ""


def whole(batches: Iterable[pd.DataFrame], table: str) -> pd.DataFrame:
    if frames := list(batches):
        return pd.concat(frames, ignore_index=True)
    kinds = {name: "datetime64[ms]" if name.endswith("date") else "str" for name in [*FIELDS[table], "file"]}
    return pd.DataFrame({name: pd.Series(dtype=kind) for name, kind in (kinds | {"row": "int64"}).items()})


def distinct_cases(cases: pd.DataFrame, ledger: Ledger) -> tuple[pd.DataFrame, pd.DataFrame]:
    """One row per case, the last scraped, and the page keys of all its rows."""
    numbered = cases["case_number"] != ""
    keys = cases.loc[numbered & (cases["page_key"] != ""), ["page_key", "case_number"]].drop_duplicates("page_key")
    repeated = cases["case_number"].duplicated(keep=False)
    exact = cases.loc[repeated].drop(columns=["page_key", "file", "row"]).duplicated(keep="last")
    reasons = {
        _NO_NUMBER: ~numbered,
        "exact duplicate": exact.reindex(cases.index, fill_value=False),
        "a later row has the same case number": cases["case_number"].duplicated(keep="last"),
    }
    return ledger.keep(cases, "Read cases", "case rows", reasons), keys


def attach_to_cases(
    batches: Iterable[pd.DataFrame], table: str, numbers: pd.Series, keys: pd.DataFrame, ledger: Ledger
) -> Iterator[pd.DataFrame]:
    """Parties or movements with their case's number, found by page key where there is one."""
    by_key, by_number = Lookup(keys["page_key"]), None
    for batch in batches:
        position = by_key(batch["page_key"])
        known = position >= 0
        keyed = keys["case_number"].array.take(position, allow_fill=True)
        batch["case_number"] = batch["case_number"].mask(known, keyed)
        if (rest := ~known & (batch["case_number"] != "").to_numpy()).any():
            by_number = by_number or Lookup(numbers)
            known[rest] = by_number(batch.loc[rest, "case_number"]) >= 0
        blank = (batch[batch.columns.intersection(["party", "person_id", "movement"])] == "").all(axis=1)
        yield ledger.keep(batch, f"Read {table}", table, {"blank row": blank, "its case is not in the extract": ~known})


def distinct_sentences(batches: Iterable[pd.DataFrame], eligible: pd.Series, ledger: Ledger) -> Iterator[pd.DataFrame]:
    """The sentences of eligible cases, without repeats. Only digests stay in memory."""
    lookup, seen = Lookup(eligible), set[bytes]()
    for batch in batches:
        wanted, repeat = lookup(batch["case_number"]) >= 0, np.zeros(len(batch), dtype=bool)
        rows = batch.loc[wanted, ["case_number", "date", "text"]].astype({"date": "str"})
        for i, row in zip(np.flatnonzero(wanted), rows.to_numpy(dtype=object), strict=True):
            digest = hashlib.sha256(f"{row[0]} {row[1]} {row[2]}".encode()).digest()
            repeat[i] = digest in seen
            seen.add(digest)
        reasons = {
            _NO_NUMBER: batch["case_number"] == "",
            "not of an eligible case": ~wanted,
            "exact duplicate": repeat,
        }
        yield ledger.keep(batch, "Read sentences", "sentences", reasons)


def eligible_decisions(batches: Iterable[pd.DataFrame], eligible: pd.Series, ledger: Ledger) -> Iterator[pd.DataFrame]:
    """The coded decisions of eligible cases. Repeats stay: two charges can have the same sanction."""
    lookup = Lookup(eligible)
    for batch in batches:
        reasons = {_NO_NUMBER: batch["case_number"] == "", "not of an eligible case": lookup(batch["case_number"]) < 0}
        yield ledger.keep(batch, "Read decisions", "decisions", reasons)


def final_appeals(rows: pd.DataFrame, eligible: pd.Series, profile: Appeals, ledger: Ledger) -> pd.DataFrame:
    """One row per appealed case: its last decision, or an empty one if no session decided it."""
    # A page gives the class and the first-instance number; its sessions may be in another file.
    for name in ("origin_number", "case_class"):
        known = rows[name].mask(rows[name] == "").groupby(rows["case_number"]).transform("first")
        rows = rows.assign(**{name: rows[name].mask(rows[name] == "", known.fillna(""))})
    rows["case_number"] = rows["origin_number"].where(among(rows["origin_number"], eligible), rows["case_number"])
    decided = matches(rows["session"], profile.decided_session)
    rows["text"] = rows["text"].where(decided, "")
    reasons = {
        _NO_NUMBER: rows["case_number"] == "",
        "not of an eligible case": ~among(rows["case_number"], eligible),
        "not an appeal of the sentence": matches(rows["case_class"], profile.other_proceeding),
    }
    rows = ledger.keep(rows, "Read appeals", "appeal rows", reasons)
    placeholder = matches(rows["text"].str.slice(0, 80).str.strip(". "), profile.patterns.get("placeholder", "^$"))
    # Rulings on requests for clarification follow the decision and leave it as it is.
    aside = matches(rows["text"].str.slice(0, 80), profile.patterns.get("clarification", "^$"))
    rows = rows.assign(rank=2 - placeholder.astype(int) - (placeholder | aside).astype(int))
    rows = rows.sort_values(["case_number", "rank", "date", "text"], na_position="first")
    superseded = {"another row holds the case's decision": rows["case_number"].duplicated(keep="last")}
    return ledger.keep(rows, "One appeal per case", "appeal rows", superseded)
