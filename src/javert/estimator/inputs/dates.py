"""The dates of an analysis table, in any of the forms that they come in, as numbers of days."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from javert.errors import InputError, first_few
from javert.io.column_types import plain_column
from javert.io.dates import DD, LEAST_DISTINCT, MM, PACKED, YYYY, DateReader, holds_dates, parse_dates, unpack
from javert.io.missing import MISSING
from javert.io.values import as_text, map_distinct

_INCOMPLETE = {YYYY + MM: "years and months", r"\d\d" + MM + DD: "dates with two-digit years"}
_ROWS_LOOKED_AT = 50_000
_LEAST_PACKED = 100_000  # a packed date has six digits or more
_DAY = pd.Timedelta(days=1)
_TIME = r"(?i)[ T](\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? ?(?:([ap])\.?m)?"
_NO_END = r"^(?:9999|2999|4712)(?:[-/.]|\d{4}$)|[-/. a-z](?:9999|2999|4712)(?:$|[ T])"


def _unpacked(column: pd.Series, where: str) -> pd.Series:
    """Add separators if most distinct values are packed dates, such as 20140101. Other columns are unchanged.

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


def days_since_1970(column: pd.Series, where: str, may_be_open: bool) -> pd.Series:
    """Dates as days since 1970, with the time of day as a fraction. Blanks are NaN.

    With `may_be_open`, a date such as 9999-12-31 is NaN too: databases use it for a spell that has not ended.
    """
    column = plain_column(column)
    text, dates = as_text(column), parse_dates(column, where)
    blank = text.str.lower().isin(MISSING) | (may_be_open & text.str.contains(_NO_END))
    # A blank can mean that there was no event, so an unreadable date must be refused, not left blank.
    if (bad := dates.isna() & ~blank).any():
        raise InputError(
            f"{where}, rows {first_few(column.index[bad])}: not dates ({first_few(map(repr, text[bad]), 3)}). "
            "Correct them, or leave the cells empty."
        )
    return (dates - pd.Timestamp(0)) / _DAY + _part_of_day(text)


def _part_of_day(text: pd.Series) -> np.ndarray:
    """The time of day as a fraction of a day, ignoring any time zone; 0 for a date with no time."""
    parts = text.str.extract(_TIME)
    hours, minutes, seconds = (parts[number].astype(float).fillna(0).to_numpy() for number in range(3))
    hours = np.where(parts[3].isna(), hours, hours % 12 + 12 * parts[3].isin(["p", "P"]))
    return (hours + minutes / 60 + seconds / 3600) / 24


def is_date(text: str) -> bool:
    return any(re.fullmatch(pattern, text) for pattern in PACKED) or holds_dates(pd.Series([text], dtype="str"))
