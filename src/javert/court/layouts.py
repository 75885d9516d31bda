"""Recognising a scraper's layout from its columns, and renaming them to ours."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path

import numpy as np
import pandas as pd

from javert.court.case_numbers import holds_a_number, join_key
from javert.court.counts import Counts
from javert.court.dates import FileDates, telling_columns
from javert.court.derived import Deriver
from javert.court.instance import APPEAL_PAGE, TRIAL_TABLES, on_appeal_page
from javert.court.reshape import cached_slug, column_key, unnest, widen
from javert.errors import InputError, first_few
from javert.io.read import read_batches
from javert.io.searching import compiled
from javert.io.values import as_text, matches
from javert.profile import FIELDS, Files, Layout
from javert.profile.files import ACCUSED
from javert.profile.sources import Derived, columns_of, described
from javert.text import slug

LABEL_COLUMNS = ("id", "text", "label")
NUMBERS = ("case_number", "origin_number")
# What the court's pages show in an empty field.
UNFILLED = ("", "-", "-1")


def spellings(name: str) -> set[str]:
    """The columns that a name may refer to: "a.b" is either a header, or field b of the nested column a."""
    return {cached_slug(name), cached_slug(name.partition(".")[0])}


def _lacking(layout: Layout, present: Collection[str]) -> list[str]:
    return [name for name in layout.requires if spellings(name).isdisjoint(present)]


def recognise(columns: Iterable[str], files: Files, file_name: str = "") -> list[Layout]:
    """The first layout that fits, for each table or nested column that the file holds."""
    present, found = set(columns), dict[tuple[str, str | None], Layout]()
    for layout in files.layouts:
        named = compiled(layout.file_name or "", re.IGNORECASE).search(file_name)
        if named and not _lacking(layout, present) and present.isdisjoint(map(cached_slug, layout.excludes)):
            # One column of text cannot be both a sentence and an appeal.
            text = layout.columns.get("text")
            if not (text and any(one.columns.get("text") == text for one in found.values())):
                found.setdefault((layout.table, layout.nested), layout)
    # If a table fits both a nested and a flat layout, keep only the nested one.
    nested = {one.table for one in found.values() if one.nested}
    return [one for one in found.values() if one.nested or one.table not in nested]


def nearest(present: Collection[str], files: Files) -> tuple[Layout, list[str]]:
    """The layout that most nearly fits these columns, and those it lacks."""
    layouts = [one for one in files.layouts if one.table != "unused" and not one.file_name] or files.layouts
    gaps = [(one, _lacking(one, present)) for one in layouts]
    return max([gap for gap in gaps if gap[1]] or gaps, key=lambda gap: len(gap[0].requires) - 2 * len(gap[1]))


class Extract:
    """A raw file, read once: its first batch shows its layouts, and `fields` goes on from there.

    Only the columns of `tables` are read, except those of fields in `leave_out`. Reading updates `counts`.
    """

    def __init__(
        self,
        path: Path,
        files: Files,
        tables: Collection[str] = tuple(FIELDS),
        leave_out: Collection[str] = (),
        counts: Counts | None = None,
    ) -> None:
        self.path, self._files, self._leave_out = path, files, leave_out
        names = {name for one in files.layouts if one.table in tables for name in [*self._columns(one), *one.excludes]}
        names.update(telling_columns(files))
        self._rest = read_batches(path, {*names, *LABEL_COLUMNS} if "unused" in tables else names, only=True)
        self.head = next(self._rest)
        self.layouts = [one for one in recognise(self.head.columns, files, path.name) if one.table in tables]
        self._counts = counts or Counts()
        self._derive = Deriver(path, self._counts)
        self.dates = FileDates(path, files, self._counts)

    def fields(self, layouts: Sequence[Layout], first_batch: bool = False) -> Iterator[tuple[Layout, pd.DataFrame]]:
        """Batches with each layout's fields as columns, indexed by row in the file. Only dates are parsed."""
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
                rows = rows[rows.columns.intersection(self._columns(layout))]
                yield layout, self._renamed(widen(rows, *map(slug, layout.long)), layout)

    def _columns(self, layout: Layout) -> list[str]:
        sources = [one for field, sources in layout.columns.items() if field not in self._leave_out for one in sources]
        pages = self._files.appeal_pages
        marks = [*pages.labels, *pages.values] if pages and layout.table in TRIAL_TABLES else []
        named = [name for source in [*sources, *layout.case_key] for name in columns_of(source)]
        return [key for name in [*named, *layout.requires, *(layout.long or ()), *marks] for key in spellings(name)]

    def _renamed(self, frame: pd.DataFrame, layout: Layout) -> pd.DataFrame:
        fields = {
            field: self._first_filled(frame, field, layout)
            for field in [*FIELDS[layout.table], *layout.own_fields]
            if field not in self._leave_out
        }
        fields |= self.dates(fields, frame, layout)
        if layout.table == "parties" and "role" not in layout.columns:
            fields["role"] = _constant(ACCUSED, frame)
        if layout.case_key:
            fields["case_number"] = self._joined_key(frame, layout)
        if (named := compiled(layout.file_name or "", re.IGNORECASE).search(self.path.name)) and named.groups():
            fields["page_key"] = _constant(named[1], frame)
        out = pd.DataFrame({field: column.array for field, column in fields.items()}, index=frame.index)
        if layout.table in TRIAL_TABLES:
            out[APPEAL_PAGE] = on_appeal_page(out, frame, layout.table, self._files.appeal_pages)
        return out

    def _first_filled(self, frame: pd.DataFrame, field: str, layout: Layout) -> pd.Series:
        """In each row, the first of the field's alternatives that has a value."""
        sources = layout.columns.get(field, [])
        found = [(source, column) for source in sources for column in self._values(frame, source, field, layout)]
        if len(found) < 2:
            if len(sources) > 1 and found:
                self._counts.chosen[field, described([found[0][0]])] += len(frame)
            return found[0][1] if found else _constant("", frame)
        chosen, is_open = as_text(found[0][1]), np.ones(len(frame), dtype=bool)
        for source, column in found:
            text = as_text(column)
            # A link's caption can appear in place of a case number, so a non-blank value is not enough.
            is_number = field in NUMBERS and self._files.case_numbers == "cnj"
            use = is_open & (holds_a_number(text) if is_number else ~text.isin(UNFILLED)).to_numpy()
            chosen = chosen.mask(use, text.array)
            is_open &= ~use
            self._counts.chosen[field, described([source])] += int(use.sum())
        return chosen

    def _values(self, frame: pd.DataFrame, source: str | Derived, field: str, layout: Layout) -> list[pd.Series]:
        """Usually one column; none if the file lacks it; several if each row holds a list of values."""
        if isinstance(source, Derived):
            rows = frame.reset_index(drop=True)  # nested rows share their number in the file
            blank = _constant("", rows)

            def text(name: str) -> pd.Series:
                found = self._values(rows, name, field, layout)
                return as_text(found[0]) if found else blank

            return [self._derive(source, text, blank).set_axis(frame.index)]
        if (column := cached_slug(source)) in frame:
            return [frame[column]]
        if (column := column_key(source)) not in frame:
            return []
        gives_the_rows = column.partition(".")[0] == slug(layout.nested or "")
        return [frame[column]] if gives_the_rows else self._side_by_side(frame[column], field)

    def _side_by_side(self, cells: pd.Series, field: str) -> list[pd.Series]:
        """Split a nested column into one column for each position (first value, second...), to try as alternatives."""
        columns = [
            as_text(pd.Series([cell[i] if i < len(cell) else None for cell in cells], index=cells.index, dtype=object))
            for i in range(max(map(len, cells), default=0))
        ]
        main = self._files.appeal_pages.main_origin if self._files.appeal_pages else None
        if field == "origin_number" and main and len(columns) > 1:
            return [*(column.where(matches(column, main).to_numpy(), "") for column in columns), *columns]
        return columns

    def _joined_key(self, frame: pd.DataFrame, layout: Layout) -> pd.Series:
        parts = [self._values(frame, source, "case_number", layout) for source in layout.case_key]
        if absent := [source for source, part in zip(layout.case_key, parts, strict=True) if not part]:
            raise InputError(f"{self.path} has no column {first_few(absent)}, which the profile's case_key names.")
        return join_key([part[0] for part in parts])


def _constant(value: str, like: pd.DataFrame) -> pd.Series:
    return pd.Series(pd.array([value], dtype="str").take(np.zeros(len(like), dtype=int)), index=like.index)
