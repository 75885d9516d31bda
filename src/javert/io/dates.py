"""Reading dates, by the same rules in a court's files and in an analysis table. docs/files.md states the rules."""

import datetime
import re
import warnings
from collections.abc import Mapping

import pandas as pd

from javert.errors import DoubtfulInputWarning, InputError, first_few
from javert.io.column_types import plain_column
from javert.io.strings import replace
from javert.io.values import as_text, map_distinct
from javert.text import fold

DAY_FIRST, MONTH_FIRST = "day_first", "month_first"
SAVE_AS_ISO = "Save dates as yyyy-mm-dd."
# Two-digit years are read as no later than this: 68 is 2068 and 69 is 1969, as in `strptime`.
LATEST_YEAR = 2068
# Outside these years, a date is a typing error or a program's way to say that there is none.
_YEARS = (1900, 2200)
# Up to this share of values may break the file's date format. They are taken for typos and counted as unreadable.
_SLIPS = 0.01
# Fewer distinct values can show a pattern by chance.
LEAST_DISTINCT = 5

YYYY, MM, DD = r"((?:19|20)\d\d)", r"(0[1-9]|1[0-2])", r"(0[1-9]|[12]\d|3[01])"
# Patterns of dates without separators, such as 20140103, and the replacements that add the separators.
PACKED = {
    YYYY + MM + DD: r"\1-\2-\3",
    YYYY + MM + DD + r"(\d\d)(\d\d)": r"\1-\2-\3 \4:\5",
    YYYY + MM + DD + r"(\d\d)(\d\d)(\d\d)": r"\1-\2-\3 \4:\5:\6",
    r"(0?[1-9]|[12]\d|3[01])" + DD + YYYY: r"\1/\2/\3",
}
_ISO = re.compile(r"(\d{4})([-/.])(\d{1,2})\2(\d{1,2})(?!\d)")
_YEAR_LAST = re.compile(r"^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?!\d)")
_MONTH_NAME = re.compile(
    r"(\d\d?)[\s/.-]*(?:de )?([a-z]{3})[a-z]*[\s/.,-]*(?:de )?(\d{4}|\d\d)(?!\d)"
    r"|([a-z]{3})[a-z]*\.? +(\d\d?),? (\d{4})"
)
_MONTHS = {
    name: number
    for names in ("jan fev mar abr mai jun jul ago set out nov dez", "jan feb mar apr may jun jul aug sep oct nov dec")
    for number, name in enumerate(names.split(), 1)
}
_COUNTS = {"days": r"\d{5}(?:\.\d+)?", "milliseconds": r"1\d{12}"}
_LOOKS_LIKE_A_DATE = (
    r"\d{1,4}([-/.])\d{1,2}\1\d{1,4}|\d{1,2}[ -]?(?:de )?[^\W\d]{3}(?:.*\d{4}|[ -]?\d\d$)"
    r"|[^\W\d]{3,}\.? +\d{1,2},? \d{4}"
)


def holds_dates(column: pd.Series) -> bool:
    """Whether most values are dates, or are written as dates with separators."""
    column = plain_column(column)
    if pd.api.types.is_numeric_dtype(column):
        return False
    if pd.api.types.is_datetime64_any_dtype(column):
        return True
    text = as_text(column.dropna().head(2000)).astype(object)
    return bool(text[text != ""].head(200).str.match(_LOOKS_LIKE_A_DATE).mean() > 0.5)


def unpack(value: str) -> str:
    """20140103 as 2014-01-03. Any other value is left as it is."""
    if value.isdecimal():
        for pattern, separated in PACKED.items():
            if match := re.fullmatch(pattern, value):
                return match.expand(separated)
    return value


def parse_dates(column: pd.Series, source: str, date_format: str | None = None) -> pd.Series:
    """Parse one column, using no other to tell the order of day and month. A value with no date becomes NaT."""
    reader = DateReader(date_format=date_format)
    reader.learn({"": column}, source)
    return reader.parse(column, source)


class DateReader:
    """The dates of one file. Whether 03/04 has the day or the month first is settled once, for all its columns."""

    def __init__(self, order: str | None = None, date_format: str | None = None, remedy: str = SAVE_AS_ISO) -> None:
        self._format, self._remedy = date_format, remedy
        ordered = re.match(r"%([dm]).?%[dm]", date_format or "")
        if ordered:
            order = DAY_FIRST if ordered[1] == "d" else MONTH_FIRST
        self._other_format = None if ordered else date_format  # dates that fit it show nothing of the order
        self._agreeing = 0  # how many values can be read only in `order`
        self.order, self._is_stated = order, order is not None
        self.is_assumed = False  # nothing has shown the order yet, though it matters

    def learn(self, columns: Mapping[str, pd.Series], source: str) -> None:
        """Infer the order of day and month from a batch of rows: a number over 12 must be a day."""
        texts = {name: self._as_written(column) for name, column in columns.items() if column.dtype.kind != "M"}
        if not texts:
            return
        for name, text in texts.items():
            _refuse_half_converted(text, _place(source, [name]))
        where = _place(source, list(texts))
        counts = pd.concat(texts.values()).value_counts(sort=False)
        parts = counts.index.to_series().str.extract(_YEAR_LAST).dropna()
        if self._other_format:
            parts = parts.loc[[not _by_format(value, self._other_format) for value in parts.index]]
        if parts.empty:
            return
        first, second, year = (parts[group].astype(int) for group in (0, 2, 3))
        if not self._is_stated and (short := parts[3].str.len() == 2).any():
            self._refuse_year_first(first[short], year[short], where)
        days = {DAY_FIRST: first.between(13, 31) & (second <= 12), MONTH_FIRST: second.between(13, 31) & (first <= 12)}
        shown = {order: counts[parts.index[is_day]] for order, is_day in days.items()}
        if any(map(len, shown.values())):
            self._settle(shown, where)
        elif self.order is None and (first != second).any():
            # Monthly data have one day of the month, and many months.
            self.order = MONTH_FIRST if first.nunique() >= LEAST_DISTINCT and second.nunique() <= 2 else DAY_FIRST
            self.is_assumed = True
            warnings.warn(
                f"{where}: no number over 12 shows the order of day and month, so each date is read with the "
                f"{_words(self.order)}. {self._remedy}",
                DoubtfulInputWarning,
                stacklevel=2,
            )

    def _settle(self, shown: dict[str, pd.Series], where: str) -> None:
        """Set the order, or raise on a conflict. `shown[order]` counts the values that can be read only that way."""
        order = self.order or max(shown, key=lambda order: shown[order].sum())
        other = DAY_FIRST if order == MONTH_FIRST else MONTH_FIRST
        self._agreeing += shown[order].sum()
        if shown[other].sum() > _SLIPS * self._agreeing:
            if self._is_stated:
                clash = f"the profile puts the {_words(order)}, but {shown[other].index[0]!r} has the {_words(other)}"
            elif len(shown[order]):
                day, month = shown[DAY_FIRST].index[0], shown[MONTH_FIRST].index[0]
                clash = f"{day!r} has the day first, and {month!r} the month"
            else:
                clash = f"{shown[other].index[0]!r} has the {_words(other)}, unlike the rows before it"
            raise InputError(f"{where}: {clash}. {self._remedy}")
        self.order, self.is_assumed = order, False

    def _refuse_year_first(self, first: pd.Series, last: pd.Series, where: str) -> None:
        """Raise if 15/04/14 may mean 2015-04-14. The field with fewer distinct values is probably the year."""
        could_be_years_first = last.between(1, 31).all() and (first > 12).any() and first.nunique() <= last.nunique()
        if could_be_years_first or (first > 31).mean() > _SLIPS:
            raise InputError(
                f"{where}: {first.index[0]!r} has a two-digit year, which may come first or last. {self._remedy}"
            )

    def year_first(self, value: str, latest_year: int = LATEST_YEAR) -> str:
        """03/04/15 10:00 as 2015-04-03 10:00. Any other value is left as it is."""
        if not (match := _YEAR_LAST.match(value)):
            return value
        day, month = (match[3], match[1]) if self.order == MONTH_FIRST else (match[1], match[3])
        return f"{_full_year(match[4], latest_year)}-{month:0>2}-{day:0>2}{value[match.end() :]}"

    def parse(self, column: pd.Series, source: str, latest_year: int = LATEST_YEAR) -> pd.Series:
        """The days, without their times; NaT where a value holds no date."""
        column = plain_column(column)
        if pd.api.types.is_datetime64_any_dtype(column):
            return column.where(column.dt.year.between(*_YEARS)).dt.normalize().astype("datetime64[ms]")
        text = self._as_written(column)
        dates = map_distinct(text, lambda value: self._date(value, latest_year), "datetime64[ms]")
        unread = text[dates.isna().to_numpy()]
        for unit, pattern in _COUNTS.items():
            if len(counted := unread[unread.str.fullmatch(pattern)]) > _SLIPS * (text != "").sum():
                raise InputError(
                    f"{source}, rows {first_few(counted.index)}: the date {counted.iloc[0]!r} is a count of {unit}, "
                    f"and programs count from different origins. {SAVE_AS_ISO}"
                )
        return dates

    def _as_written(self, column: pd.Series) -> pd.Series:
        if self._format:
            return as_text(column)
        # Times make nearly every value distinct, and are not needed.
        text = replace(replace(as_text(column), r"[ T]\D*\d\d?:\d\d.*"), r"^(\d{8})(?:\d{4}|\d{6})$", r"\1")
        return map_distinct(text, unpack) if text.str.isdecimal().any() else text

    def _date(self, value: str, latest_year: int) -> datetime.datetime | None:
        if self._format and (found := _by_format(value, self._format)):
            year, month, day = found.year, found.month, found.day
            year = _full_year(f"{year % 100:02}", latest_year) if "%y" in self._format else year
        elif self._knows(value) and (match := _ISO.match(self.year_first(unpack(value), latest_year))):
            year, month, day = int(match[1]), int(match[3]), int(match[4])
        elif match := _MONTH_NAME.match(fold(value)):
            day, month = int(match[1] or match[5]), _MONTHS.get(match[2] or match[4], 0)
            year = _full_year(match[3] or match[6], latest_year)
        else:
            return None
        try:
            return datetime.datetime(year, month, day) if _YEARS[0] <= year <= _YEARS[1] else None
        except ValueError:
            return None

    def _knows(self, value: str) -> bool:
        """Under a format that starts with a short year, 15-02-31 is a bad date, and not the 15th of February 2031."""
        return not (self._format or "").startswith("%y") or bool(_ISO.match(value))


def _by_format(value: str, date_format: str) -> datetime.datetime | None:
    if not re.search("%[YyGcx]", date_format.replace("%%", "")):  # with no year, strptime would assume 1900
        return None
    try:
        return datetime.datetime.strptime(value, date_format)
    except ValueError:
        return None
    except re.error:  # which is how strptime answers %d/%d/%Y
        raise InputError(
            f"The profile's files.date_format, {date_format[:60]!r}, has a part twice. Give each once, as in %d/%m/%Y."
        ) from None


def _full_year(digits: str, latest_year: int) -> int:
    return int(digits) if len(digits) == 4 else latest_year - (latest_year - int(digits)) % 100


def _words(order: str) -> str:
    return order.replace("_", " ")


def _place(source: str, columns: list[str]) -> str:
    return f"{source}, {first_few(map(repr, columns))}" if any(columns) else source


def _refuse_half_converted(text: pd.Series, where: str) -> None:
    """A spreadsheet in the other convention swaps day and month where it can, and leaves the rest as text."""
    distinct = text.drop_duplicates()
    days = distinct.str.extract(r"^\d{4}-\d\d-(\d\d)")[0].dropna().astype(int)
    if len(days) >= LEAST_DISTINCT and days.max() <= 12 and distinct.astype(object).str.match(_YEAR_LAST).any():
        raise InputError(
            f"{where}: some dates are text, and none of the others is after the 12th, so a spreadsheet may have "
            "swapped their day and month. Export them again from the source, as yyyy-mm-dd."
        )
