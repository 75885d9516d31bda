"""Dropping a last row of totals, which spreadsheets and reporting tools add."""

import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence

import pandas as pd

from javert.errors import DoubtfulInputWarning
from javert.io.missing import MISSING
from javert.text import fold

_LABEL = re.compile(r"(grand |sub ?)?(totals?|totais|sum|soma)( geral| general)?:?( ?\(?[\d.,]+\)?)?")
_FILLER = re.compile(r"[-–—+\d.,%$\s]*|[\d.]+e[+-]?\d+")


def is_totals(cells: Sequence[str], column_above: Callable[[int], Iterable[object]]) -> bool:
    """Whether one cell says "Total" (and no cell above it does), and the other cells are numbers or blank."""
    words = [(i, cell) for i, cell in enumerate(cells) if not _FILLER.fullmatch(cell) and cell.lower() not in MISSING]
    if len(words) != 1 or not _LABEL.fullmatch(fold(words[0][1])):
        return False
    return not any(str(above) == words[0][1] for above in column_above(words[0][0]))


def note_totals(source: object, row: object) -> None:
    message = f"{source}, row {row}: this last row holds totals, so it is left out."
    warnings.warn(message, DoubtfulInputWarning, stacklevel=3)


def _ends_in_totals(frame: pd.DataFrame) -> bool:
    """The label may be in the index, as after `frame.loc["Total"] = frame.sum()`."""
    if len(frame) < 2:
        return False
    last = [*frame.iloc[-1], frame.index[-1]]
    cells = [cell.strip() if isinstance(cell, str) else "" for cell in last]
    if cells[-1] and _LABEL.fullmatch(fold(cells[-1])):  # summing text joins it, so the cells can hold anything
        cells = [""] * frame.shape[1] + cells[-1:]
    return is_totals(cells, lambda i: frame.iloc[:-1, i] if i < frame.shape[1] else frame.index[:-1])


def without_totals(batches: Iterable[pd.DataFrame], source: object) -> Iterator[pd.DataFrame]:
    """A table's batches, without a last row of totals. A batch that ends in one is held until another follows."""
    held: list[pd.DataFrame] = []
    for frame in batches:
        if held and len(frame) == 0:  # a reader may end with an empty batch
            continue
        yield from held
        held = [frame] if _ends_in_totals(frame) else []
        if not held:
            yield frame
    for frame in held:
        note_totals(source, frame.index[-1])
        yield frame.iloc[:-1]
