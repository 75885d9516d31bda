"""Deciding, for each file, whether the point in 1.234 marks decimals or thousands."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

GROUPED = {mark: rf"[+-]?[1-9]\d{{0,2}}(?:\{mark}\d{{3}})+" for mark in ".,"}


@dataclass(frozen=True)
class Part:
    """The consecutive rows of a table that came from one file."""

    source: str
    rows: int
    delimiter: str | None = None

    def __deepcopy__(self, memo: object) -> "Part":
        return self  # pandas copies a table's attrs at every operation


def parts_of(table: pd.DataFrame, source: str) -> Sequence[Part]:
    """The files that `read_table` joined, or else the table as one part."""
    parts = table.attrs.get("parts", ())
    if parts and sum(part.rows for part in parts) == len(table):
        return parts
    return [Part(source, len(table), table.attrs.get("delimiter"))]


def decimal_marks(texts: Mapping[str, pd.Series], parts: Sequence[Part]) -> dict[str, np.ndarray]:
    """For each column and row, '.' or ',', or '' if it cannot be told.

    The evidence is, in order: the column in that file; the file's other columns; that a file delimited by commas
    has no decimal commas; and the other files with the same delimiter.
    """
    sizes = [part.rows for part in parts]
    part_of_row = np.repeat(np.arange(len(parts)), sizes)
    shown = {name: _marks_shown(text, part_of_row, len(parts)) for name, text in texts.items()}
    in_file = [set[str]().union(*(marks[i] for marks in shown.values())) for i in range(len(parts))]
    by_delimiter: dict[str | None, set[str]] = {}
    for part, marks in zip(parts, in_file, strict=True):
        by_delimiter.setdefault(part.delimiter, set()).update(marks)
    found = {}
    for name, text in texts.items():
        with_commas = set(part_of_row[text.str.contains(",", regex=False).to_numpy()].tolist())
        chosen = []
        for i, part in enumerate(parts):
            usual = {"."} if part.delimiter in (",", None) and i not in with_commas else set()
            marks = shown[name][i] or in_file[i] or usual or by_delimiter[part.delimiter]
            chosen.append(min(marks) if len(marks) == 1 else "")
        found[name] = np.repeat(chosen, sizes)
    return found


def _marks_shown(text: pd.Series, part_of_row: np.ndarray, parts: int) -> list[set[str]]:
    """For each part, the marks that some value proves to be decimal: 0,5 proves the comma, but 1,234 does not."""
    shown: list[set[str]] = [set() for _ in range(parts)]
    for mark, other in (".,", ",."):
        decimal = text.str.fullmatch(rf"[+-]?[\d\{other}]*\{mark}\d+(?:e[+-]?\d+)?")
        for part in np.unique(part_of_row[(decimal & ~text.str.fullmatch(GROUPED[mark])).to_numpy()]):
            shown[part].add(mark)
    return shown
