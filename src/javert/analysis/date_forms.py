"""Dates that could be misread: those packed into a number, and those that may have the month first."""

import re
import warnings
from collections.abc import Sequence
from functools import partial

import pandas as pd

from javert.errors import DoubtfulInputWarning, InputError, first_few
from javert.io.column_types import plain_column
from javert.io.values import as_text, map_distinct

_YEAR, _MONTH, _DAY = r"((?:19|20)\d\d)", r"(0[1-9]|1[0-2])", r"(0[1-9]|[12]\d|3[01])"
# As numbers, 20140101 less 20131231 would be 8,870 days.
_PACKED = {
    _YEAR + _MONTH + _DAY: r"\1-\2-\3",
    _YEAR + _MONTH + _DAY + r"(\d\d)(\d\d)": r"\1-\2-\3 \4:\5",
    _YEAR + _MONTH + _DAY + r"(\d\d)(\d\d)(\d\d)": r"\1-\2-\3 \4:\5:\6",
    r"(0?[1-9]|[12]\d|3[01])" + _DAY + _YEAR: r"\1/\2/\3",
}
_INCOMPLETE = {_YEAR + _MONTH: "years and months", r"\d\d" + _MONTH + _DAY: "dates with two-digit years"}
# Fewer distinct values can show a pattern by chance.
_LEAST_DISTINCT = 5
_ROWS_LOOKED_AT = 50_000
_LEAST_PACKED = 100_000  # every form has six digits or more
_YEAR_LAST = r"^(\d\d?)([-/.])(\d\d?)\2(\d{4})"


def is_packed(text: str) -> bool:
    return any(re.fullmatch(pattern, text) for pattern in _PACKED)


def _unpack(value: str, pattern: str) -> str:
    match = re.fullmatch(pattern, value)
    return match.expand(_PACKED[pattern]) if match else value


def _unpacked(column: pd.Series, where: str) -> pd.Series:
    """As text with separators, if most of its distinct values are packed dates; otherwise as it is."""
    if column.dtype.kind in "iuf" and not (column >= _LEAST_PACKED).any():
        return column
    distinct = as_text(column.dropna().head(_ROWS_LOOKED_AT)).drop_duplicates()
    distinct = distinct[distinct != ""]
    for pattern in _PACKED:
        if distinct.str.fullmatch(pattern).mean() > 0.5:
            return map_distinct(as_text(column), partial(_unpack, pattern=pattern))
    for pattern, kind in _INCOMPLETE.items():
        if len(distinct) >= _LEAST_DISTINCT and distinct.str.fullmatch(pattern).all():
            raise InputError(
                f"{where}: {first_few(distinct, 3)} look like {kind}, which cannot be subtracted. Save dates as "
                "yyyy-mm-dd, or give the duration itself."
            )
    return column


def _refuse_half_converted(text: pd.Series, where: str) -> None:
    """A spreadsheet in the other convention swaps day and month where it can, and leaves the rest as text."""
    distinct = text.drop_duplicates()
    days = distinct.str.extract(r"^\d{4}-\d\d-(\d\d)")[0].dropna().astype(int)
    if len(days) >= _LEAST_DISTINCT and days.max() <= 12 and distinct.str.match(_YEAR_LAST).any():
        raise InputError(
            f"{where}: some dates are text, and none of the others is after the 12th, so a spreadsheet may have "
            "swapped their day and month. Export them again from the source, as yyyy-mm-dd."
        )


def _has_month_first(columns: dict[str, pd.Series], source: str) -> bool:
    """A number over 12 in any of the columns settles the order for all of them."""
    texts = pd.concat([text.drop_duplicates() for text in columns.values()], ignore_index=True)
    parts = texts.str.extract(_YEAR_LAST).dropna()
    first, second = parts[0].astype(int), parts[2].astype(int)
    day_first, month_first = (texts[parts.index[number > 12]] for number in (first, second))
    where = f"{source}, {first_few(map(repr, columns))}"
    if len(day_first) and len(month_first):
        raise InputError(
            f"{where}: {day_first.iloc[0]!r} has the day first, and {month_first.iloc[0]!r} the month. "
            "Save dates as yyyy-mm-dd."
        )
    if len(day_first) or len(month_first) or (first == second).all():
        return len(month_first) > 0
    # Monthly data have one day of the month, and many months.
    is_month_first = first.nunique() >= _LEAST_DISTINCT and second.nunique() <= 2
    warnings.warn(
        f"{where}: no number over 12 shows the order of day and month, so {texts[parts.index[first != second][0]]!r} "
        f"is read with the {'month' if is_month_first else 'day'} first. To be sure, save dates as yyyy-mm-dd.",
        DoubtfulInputWarning,
        stacklevel=2,
    )
    return bool(is_month_first)


def with_plain_dates(frame: pd.DataFrame, names: Sequence[str], source: str) -> pd.DataFrame:
    """The table with any dates in those columns written year first or day first."""
    columns = {name: _unpacked(plain_column(frame[name]), f"{source}, column '{name}'") for name in names}
    written = {name: as_text(column) for name, column in columns.items() if column.dtype.kind == "O"}
    for name, text in written.items():
        _refuse_half_converted(text, f"{source}, column '{name}'")
    if written and _has_month_first(written, source):
        swap = partial(re.sub, _YEAR_LAST, r"\3/\1/\4")
        columns |= {name: map_distinct(text, swap) for name, text in written.items()}
    frame = frame.copy(deep=False)
    for name, column in columns.items():
        frame[name] = column.array
    return frame
