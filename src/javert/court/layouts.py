"""Recognising a scraper's layout from its columns, and renaming them to ours."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

from javert.court.case_numbers import join_key
from javert.errors import InputError, first_few
from javert.io import nested
from javert.io.read import read_batches
from javert.io.values import as_text, map_distinct
from javert.profile import FIELDS, Files, Layout
from javert.profile.files import ACCUSED
from javert.text import slug

LABEL_COLUMNS = ("id", "text", "label")
_key = cache(slug)


def peek(path: Path, files: Files) -> pd.DataFrame:
    """The first batch of a file."""
    expected = {name for layout in files.layouts for name in layout.requires}
    return next(read_batches(path, {*expected, *LABEL_COLUMNS}))


def recognise(columns: Iterable[str], files: Files) -> list[Layout]:
    """The first layout that fits, for each table or nested column that the file holds."""
    present, found = set(columns), dict[tuple[str, str | None], Layout]()
    for layout in files.layouts:
        if present.issuperset(map(slug, layout.requires)) and present.isdisjoint(map(slug, layout.excludes)):
            found.setdefault((layout.table, layout.nested), layout)
    # A file with nested rows of a table is not also a flat one of it.
    return [one for (table, inner), one in found.items() if inner or not any(t == table and n for t, n in found)]


def nearest(columns: Iterable[str], files: Files) -> tuple[Layout, list[str]]:
    """The layout that most nearly fits, and the columns it lacks."""
    present = set(columns)
    gaps = [(one, [name for name in one.requires if slug(name) not in present]) for one in files.layouts]
    return max((gap for gap in gaps if gap[1]), key=lambda gap: len(gap[0].requires) - 2 * len(gap[1]))


def read_fields(path: Path, layout: Layout) -> Iterator[pd.DataFrame]:
    """Batches with the table's fields as columns, still unparsed, indexed by row in the file."""
    sources = {name.partition(".")[0] for names in layout.columns.values() for name in names}
    frames: Iterable[pd.DataFrame] = read_batches(path, {*sources, *layout.case_key, *layout.requires}, only=True)
    if layout.long:
        frames = [_widen(pd.concat(frames), *map(slug, layout.long))]
    for frame in frames:
        if len(frame) == 0:
            continue
        frame = _unnest(frame, layout, path)
        fields = {}
        for field in [*FIELDS[layout.table], *layout.own_fields]:
            names = [".".join(map(slug, name.split("."))) for name in layout.columns.get(field, [])]
            found = [frame[name] for name in names if name in frame]
            fields[field] = found[0] if found else pd.Series("", index=frame.index, dtype="str")
        if layout.table == "parties" and "role" not in layout.columns:
            fields["role"] = pd.Series(ACCUSED, index=frame.index, dtype="str")
        if layout.case_key:
            fields["case_number"] = _joined_key(frame, layout, path)
        yield pd.DataFrame({field: column.array for field, column in fields.items()}, index=frame.index)


def _joined_key(frame: pd.DataFrame, layout: Layout, path: Path) -> pd.Series:
    if absent := [name for name in layout.case_key if slug(name) not in frame]:
        raise InputError(f"{path} has no column {first_few(absent)}, which the profile's case_key names.")
    return join_key([frame[slug(name)] for name in layout.case_key])


def _widen(frame: pd.DataFrame, variable: str, value: str) -> pd.DataFrame:
    """One row per page from variable/value rows, numbered as the page's first row."""
    frame = frame.apply(as_text)
    keys = [name for name in frame if name not in (variable, value)]
    frame = frame.assign(page=frame.groupby(keys, sort=False).ngroup(), label=map_distinct(frame[variable], slug))
    wide = frame.drop_duplicates(["page", "label"], keep="last").pivot(index="page", columns="label", values=value)
    pages = frame.drop_duplicates("page")
    return pages[keys].join(wide.drop(columns=keys, errors="ignore").loc[pages["page"]].set_axis(pages.index))


def _unnest(frame: pd.DataFrame, layout: Layout, path: Path) -> pd.DataFrame:
    """Add `outer.inner` columns: a row for each record of the nested column, the first record of any other."""
    paths = [tuple(map(slug, name.split(".", 1))) for names in layout.columns.values() for name in names if "." in name]
    main = slug(layout.nested or "")
    for outer in sorted(
        {outer for outer, _ in paths if outer in frame or outer == main}, key=lambda name: name == main
    ):
        cells = _records(
            frame[outer] if outer in frame else [None] * len(frame), frame.index, f"{path}, column '{outer}'"
        )
        if outer != main:
            cells = [records[:1] or [{}] for records in cells]
        elif layout.table == "appeals":  # a page without a session is still an appeal
            cells = [records or [{}] for records in cells]
        frame = frame.drop(columns=outer, errors="ignore").iloc[pd.RangeIndex(len(frame)).repeat(list(map(len, cells)))]
        rows = [record for records in cells for record in records]
        spellings = {_key(name): name for name in {name for record in rows for name in record}}
        for inner in (inner for name, inner in paths if name == outer):
            spelling = spellings.get(inner, inner)
            frame[f"{outer}.{inner}"] = pd.array([record.get(spelling) for record in rows], dtype=object)
    return frame


def _records(cells: Iterable[Any], rows: Sequence[int], source: str) -> list[list[dict[str, Any]]]:
    out = []
    for row, cell in zip(rows, cells, strict=True):
        try:
            out.append(nested.records(cell))
        except ValueError as error:
            raise InputError(
                f"{source}, row {row}: {error}. Save nested tables as .rds, JSON Lines or Parquet."
            ) from None
    return out
