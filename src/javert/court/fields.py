"""Parsing a layout's fields: case numbers, and the names of districts and judges."""

from pathlib import Path

import pandas as pd

from javert.court.appeals import PARTY_ROW
from javert.court.appellants import appellant_of_page, stated_appellant
from javert.court.case_numbers import after_number, parse_case_numbers
from javert.court.instance import APPEAL_PAGE
from javert.court.layouts import NUMBERS, UNFILLED
from javert.io.searching import compiled
from javert.io.values import as_text, map_distinct
from javert.profile import FIELDS, Files, Layout
from javert.profile.files import is_date_field, is_of_birth
from javert.profile.sources import described
from javert.text import fold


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
    if field == APPEAL_PAGE:
        return frame[field]
    if field in NUMBERS:
        source = f"{path}, column '{described(layout.columns.get(field, [field]))}'"
        return parse_case_numbers(frame[field], source, "text" if layout.case_key else files.case_numbers)
    if (dates := frame[field]).dtype.kind == "M" and (is_date_field(field) or is_of_birth(field)):
        # Dates that a profile adds, such as birth dates, are stored as text, so that an export disguises them.
        return dates.astype("str").where(dates.notna(), "") if field in layout.own_fields else dates
    text = as_text(frame[field])
    if field in ("district", "judge"):
        prefix = files.district_prefix if field == "district" else files.judge_prefix
        return map_distinct(text, lambda name: _label(name, prefix))
    if field == "appellant" and layout.table == "appeals":
        return stated_appellant(text, files.appellants)
    if field == "page_key" and layout.nested and layout.table.startswith("appeal") and field not in layout.columns:
        return f"{path}:" + pd.Series(frame.index, index=frame.index).astype("str")  # each record is a page
    return text


def as_appeal_rows(rows: pd.DataFrame, of_parties: bool, files: Files) -> pd.DataFrame:
    """Parsed pages, sessions or parties with the columns of appeals. Of the parties, only who appealed is kept."""
    rows = rows.reset_index(drop=True)
    if of_parties:
        rows = rows.assign(appellant=pd.array(appellant_of_page(rows, files.appellants), dtype="str"))
    blanks = dict.fromkeys(FIELDS["appeals"], "") | {"date": pd.Series(index=rows.index, dtype="datetime64[ms]")}
    rows = rows.assign(**{name: blank for name, blank in blanks.items() if name not in rows})
    return rows[[*FIELDS["appeals"], "file", "row"]].assign(**{PARTY_ROW: of_parties})


def _label(name: str, prefix: str | None) -> str:
    name = compiled(prefix or "^").sub("", fold(name.replace("&nbsp;", " ").replace("&nbsp", " ")))
    return "" if name in UNFILLED else name


def _district_within(distribution: str, files: Files) -> str:
    pattern = files.district_in_distribution
    match = compiled(pattern).search(fold(distribution)) if pattern else None
    return _label(match[match.re.groups], files.district_prefix) if match else ""
