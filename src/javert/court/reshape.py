"""Long and nested tables as flat ones."""

from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

from javert.errors import InputError
from javert.io import nested
from javert.io.values import as_text, map_distinct
from javert.profile import Layout
from javert.profile.sources import columns_of
from javert.text import slug

Records = list[dict[str, Any]]
cached_slug = cache(slug)


@cache
def column_key(name: str) -> str:
    """The name of a column within a nested table, as `unnest` gives it."""
    return ".".join(map(slug, name.split(".")))


def widen(frame: pd.DataFrame, variable: str, value: str) -> pd.DataFrame:
    """Pivot variable/value rows to one row per page. Each keeps the row number of its page's first row."""
    frame = frame.apply(as_text)
    keys = [name for name in frame if name not in (variable, value)]
    frame = frame.assign(page=frame.groupby(keys, sort=False).ngroup(), label=map_distinct(frame[variable], slug))
    # A blank retry of a page must not erase what was read before.
    latest = frame[frame[value] != ""].drop_duplicates(["page", "label"], keep="last")
    wide = latest.pivot(index="page", columns="label", values=value).drop(columns=keys, errors="ignore")
    pages = frame.drop_duplicates("page")
    return pages[keys].join(wide.reindex(pages["page"]).set_axis(pages.index))


def unnest(frame: pd.DataFrame, layout: Layout, path: Path) -> pd.DataFrame:
    """Add `outer.inner` columns, with a row for each record of the layout's nested column.

    The values of any other nested column stay together, as a tuple in each row.
    """
    names = [name for source in layout.sources for name in columns_of(source)]
    paths = {tuple(column_key(name).split(".", 1)) for name in names if "." in name and cached_slug(name) not in frame}
    main = slug(layout.nested or "")
    for outer in sorted({outer for outer, _ in paths if outer in frame} - {main}):
        cells = _records(frame[outer], path)
        for inner in (inner for name, inner in paths if name == outer):
            values = [tuple(_values(records, inner)) for records in cells]
            frame = frame.assign(**{f"{outer}.{inner}": pd.Series(values, index=frame.index, dtype=object)})
    if not main:
        return frame
    cells = _records(frame[main], path) if main in frame else [[] for _ in frame.index]
    if layout.table in ("appeals", "cases"):  # keep a page with no session, and a case with no subject
        cells = [records or [{}] for records in cells]
    frame = frame.drop(columns=main, errors="ignore").iloc[pd.RangeIndex(len(frame)).repeat(list(map(len, cells)))]
    rows = [record for records in cells for record in records]
    for inner in (inner for name, inner in paths if name == main):
        frame[f"{main}.{inner}"] = pd.Series(_values(rows, inner), dtype=object).array
    return frame


def _values(records: Records, field: str) -> list[Any]:
    """Each record's value of `field`. A dotted field, "a.b", reaches into a deeper table and gives lists."""
    field, _, deeper = field.partition(".")
    spellings = {cached_slug(name): name for name in set().union(*records)}
    values = [record.get(spellings.get(field, field)) for record in records]
    if not deeper:
        return values
    return [None if cell is None else _values(nested.cell_rows(cell), deeper) for cell in values]


def _records(cells: pd.Series, path: Path) -> list[Records]:
    out = []
    for row, cell in cells.items():
        try:
            out.append(nested.cell_rows(cell))
        except ValueError as error:
            raise InputError(
                f"{path}, column '{cells.name}', row {row}: {error}. Save nested tables as .rds, JSON Lines or Parquet."
            ) from None
    return out
