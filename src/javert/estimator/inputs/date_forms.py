"""Columns of an analysis table that may hold dates or lengths of time, written so that they cannot be misread."""

import re
from collections.abc import Sequence

import pandas as pd

from javert.errors import InputError, first_few
from javert.io.column_types import plain_column
from javert.io.dates import DAY, LEAST_DISTINCT, MONTH, PACKED, YEAR, DateReader, holds_dates, unpack
from javert.io.values import as_text, map_distinct

_INCOMPLETE = {YEAR + MONTH: "years and months", r"\d\d" + MONTH + DAY: "dates with two-digit years"}
_ROWS_LOOKED_AT = 50_000
_LEAST_PACKED = 100_000  # every form has six digits or more


def is_packed(text: str) -> bool:
    return any(re.fullmatch(pattern, text) for pattern in PACKED)


def _unpacked(column: pd.Series, where: str) -> pd.Series:
    """As text with separators, if most of its distinct values are packed dates; otherwise as it is.

    As numbers, 20140101 less 20131231 would be 8,870 days.
    """
    if column.dtype.kind in "iuf" and not (column >= _LEAST_PACKED).any():
        return column
    distinct = as_text(column.dropna().head(_ROWS_LOOKED_AT)).drop_duplicates()
    distinct = distinct[distinct != ""]
    if any(distinct.str.fullmatch(pattern).mean() > 0.5 for pattern in PACKED):
        return map_distinct(as_text(column), unpack)
    for pattern, kind in _INCOMPLETE.items():
        if len(distinct) >= LEAST_DISTINCT and distinct.str.fullmatch(pattern).all():
            raise InputError(
                f"{where}: {first_few(distinct, 3)} look like {kind}, which cannot be subtracted. Save dates as "
                "yyyy-mm-dd, or give the duration itself."
            )
    return column


def with_plain_dates(frame: pd.DataFrame, names: Sequence[str], source: str) -> pd.DataFrame:
    """The table with any dates in those columns written year first, with their times."""
    columns = {name: _unpacked(plain_column(frame[name]), f"{source}, column '{name}'") for name in names}
    written = {name: as_text(one) for name, one in columns.items() if one.dtype.kind == "O" and holds_dates(one)}
    reader = DateReader()
    reader.learn(written, source)
    columns |= {name: map_distinct(text, reader.year_first) for name, text in written.items()}
    frame = frame.copy(deep=False)
    for name, column in columns.items():
        frame[name] = column.array
    return frame
