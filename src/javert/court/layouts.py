"""Recognising a scraper's layout from its columns, and renaming them to ours."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cache
from itertools import chain
from pathlib import Path

import numpy as np
import pandas as pd

from javert.court.case_numbers import holds_a_number, join_key
from javert.court.instance import APPEAL_PAGE, TRIAL_TABLES, on_appeal_page
from javert.court.reshape import unnest, widen
from javert.errors import InputError, first_few
from javert.io.read import read_batches
from javert.io.values import as_text, matches
from javert.profile import FIELDS, Files, Layout
from javert.profile.files import ACCUSED
from javert.text import slug

LABEL_COLUMNS = ("id", "text", "label")
NUMBERS = ("case_number", "origin_number")
# What pages show where they have nothing to show.
UNFILLED = ("", "-", "-1")
_key = cache(slug)


def peek(path: Path, files: Files) -> pd.DataFrame:
    """The first batch of a file, with all its columns."""
    expected = {name for layout in files.layouts for name in layout.requires}
    return next(read_batches(path, {*expected, *LABEL_COLUMNS}))


def recognise(columns: Iterable[str], files: Files, file_name: str = "") -> list[Layout]:
    """The first layout that fits, for each table or nested column that the file holds."""
    present, found = set(columns), dict[tuple[str, str | None], Layout]()
    for layout in files.layouts:
        named = re.search(layout.file_name or "", file_name, re.IGNORECASE)
        if named and present.issuperset(map(_key, layout.requires)) and present.isdisjoint(map(_key, layout.excludes)):
            found.setdefault((layout.table, layout.nested), layout)
    # A file with nested rows of a table is not also a flat one of it.
    return [one for (table, inner), one in found.items() if inner or not any(t == table and n for t, n in found)]


def nearest(columns: Iterable[str], files: Files) -> tuple[Layout, list[str]]:
    """The layout that most nearly fits, and the columns it lacks."""
    present = set(columns)
    layouts = [one for one in files.layouts if one.table != "unused" and not one.file_name] or files.layouts
    gaps = [(one, [name for name in one.requires if slug(name) not in present]) for one in layouts]
    return max([gap for gap in gaps if gap[1]] or gaps, key=lambda gap: len(gap[0].requires) - 2 * len(gap[1]))


class Extract:
    """A raw file, read once: its first batch shows its layouts, and `fields` goes on from there.

    Only the columns of `tables` are read, less those of the fields in `leave_out`.
    """

    def __init__(
        self, path: Path, files: Files, tables: Collection[str] = tuple(FIELDS), leave_out: Collection[str] = ()
    ) -> None:
        self.path, self._files, self._leave_out = path, files, leave_out
        names = {name for one in files.layouts if one.table in tables for name in [*self._columns(one), *one.excludes]}
        self._rest = read_batches(path, {*names, *LABEL_COLUMNS} if "unused" in tables else names, only=True)
        self.head = next(self._rest)
        self.layouts = [one for one in recognise(self.head.columns, files, path.name) if one.table in tables]

    def fields(self, layouts: Sequence[Layout], first_batch: bool = False) -> Iterator[tuple[Layout, pd.DataFrame]]:
        """Batches with each layout's fields as columns, still unparsed, indexed by row in the file."""
        long: list[pd.DataFrame] = []
        for batch in chain([self.head], [] if first_batch or not layouts else self._rest):
            if len(batch) == 0:
                continue
            for layout in layouts:
                if not layout.long:
                    yield layout, self._renamed(unnest(batch, layout, self.path), layout)
            if any(layout.long for layout in layouts):
                long.append(batch)
        for layout in layouts:
            if layout.long and long:
                rows = pd.concat(long)
                rows = rows[rows.columns.intersection([_key(name) for name in self._columns(layout)])]
                yield layout, self._renamed(widen(rows, *map(slug, layout.long)), layout)

    def _columns(self, layout: Layout) -> list[str]:
        sources = [names for field, names in layout.columns.items() if field not in self._leave_out]
        marks = self._files.appeal_pages.labels if self._files.appeal_pages and layout.table in TRIAL_TABLES else []
        named = [name.partition(".")[0] for names in sources for name in names]
        return [*named, *layout.case_key, *layout.requires, *(layout.long or ()), *marks]

    def _renamed(self, frame: pd.DataFrame, layout: Layout) -> pd.DataFrame:
        fields = {
            field: self._first_filled(frame, field, layout)
            for field in [*FIELDS[layout.table], *layout.own_fields]
            if field not in self._leave_out
        }
        if layout.table == "parties" and "role" not in layout.columns:
            fields["role"] = _constant(ACCUSED, frame)
        if layout.case_key:
            fields["case_number"] = _joined_key(frame, layout, self.path)
        if (named := re.search(layout.file_name or "", self.path.name, re.IGNORECASE)) and named.groups():
            fields["page_key"] = _constant(named[1], frame)
        out = pd.DataFrame({field: column.array for field, column in fields.items()}, index=frame.index)
        if layout.table in TRIAL_TABLES:
            out[APPEAL_PAGE] = on_appeal_page(out, frame, layout.table, self._files.appeal_pages)
        return out

    def _first_filled(self, frame: pd.DataFrame, field: str, layout: Layout) -> pd.Series:
        """In each row, the first of the field's alternatives that has a value."""
        found = []
        for name in layout.columns.get(field, []):
            if (column := ".".join(map(_key, name.split(".")))) in frame:
                in_tuples = "." in column and column.partition(".")[0] != _key(layout.nested or "")
                found += self._side_by_side(frame[column], field) if in_tuples else [frame[column]]
        if len(found) < 2:
            return found[0] if found else _constant("", frame)
        texts = [as_text(column) for column in found]
        usable = [~text.isin(UNFILLED) for text in texts]
        if field in NUMBERS and self._files.case_numbers == "cnj":  # a link's caption can stand where a number is due
            usable = [holds_a_number(text) for text in texts]
        chosen = texts[0]
        for text, use in zip(reversed(texts), reversed(usable), strict=True):
            chosen = chosen.mask(use.to_numpy(), text.array)
        return chosen

    def _side_by_side(self, cells: pd.Series, field: str) -> list[pd.Series]:
        """A nested column's first, second and later values, as further alternatives."""
        columns = [
            as_text(pd.Series([cell[i] if i < len(cell) else None for cell in cells], index=cells.index, dtype=object))
            for i in range(max(map(len, cells), default=0))
        ]
        main = self._files.appeal_pages.main_origin if self._files.appeal_pages else None
        if field == "origin_number" and main and len(columns) > 1:
            return [*(column.where(matches(column, main).to_numpy(), "") for column in columns), *columns]
        return columns


def _constant(value: str, like: pd.DataFrame) -> pd.Series:
    return pd.Series(pd.array([value], dtype="str").take(np.zeros(len(like), dtype=int)), index=like.index)


def _joined_key(frame: pd.DataFrame, layout: Layout, path: Path) -> pd.Series:
    if absent := [name for name in layout.case_key if slug(name) not in frame]:
        raise InputError(f"{path} has no column {first_few(absent)}, which the profile's case_key names.")
    return join_key([frame[slug(name)] for name in layout.case_key])
