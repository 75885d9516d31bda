"""Text, numbers and dates from columns of any type."""

import datetime
import re
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from javert.errors import InputError, first_few
from javert.io.strings import replace
from javert.text import fold

MISSING = ["", "na", "n/a", "nan", "null", "none", ".", "#n/a", "#n/d", "<na>"]
_TRUTH = {
    "true": "1",
    "false": "0",
    "verdadeiro": "1",
    "falso": "0",
    "yes": "1",
    "no": "0",
    "sim": "1",
    "não": "0",
}
_GROUPED = {mark: rf"[+-]?[1-9]\d{{0,2}}(?:\{mark}\d{{3}})+" for mark in ".,"}


def as_text(column: pd.Series) -> pd.Series:
    """Trimmed strings, with '' for what is missing."""
    if column.dtype != "str":
        column = column.astype(object).map(_scalar_text).astype("str")
    text = column.fillna("").str.strip()
    return text.mask(text.isin(["NA", "NULL"]), "")


def _scalar_text(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, list | np.ndarray):
        return " | ".join(map(_scalar_text, value))
    if isinstance(value, bytes):
        try:
            return value.decode("utf-8")
        except UnicodeDecodeError:
            return value.decode("cp1252", "replace")
    if value is None or pd.isna(value) is True:
        return ""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    return value.isoformat() if isinstance(value, datetime.date) else str(value)


def map_distinct(column: pd.Series, function: Callable[[str], Any], dtype: Any = "str") -> pd.Series:
    """Apply `function` once per distinct value: vocabularies are tiny next to the tables."""
    codes, distinct = pd.factorize(column, use_na_sentinel=False)
    values = pd.array([function(value) for value in distinct], dtype=dtype)
    return pd.Series(values.take(codes), index=column.index)


def matches(column: pd.Series, pattern: str) -> pd.Series:
    """Whether a profile's pattern occurs in each value, in lower case and without accents."""
    search = re.compile(pattern).search
    return map_distinct(column, lambda value: search(fold(value)) is not None, bool)


def parse_numbers(table: pd.DataFrame, source: str) -> pd.DataFrame:
    """Floats from every column, whichever decimal mark the file uses. Missing values become NaN."""
    texts = {}
    for name, column in table.items():
        if not pd.api.types.is_numeric_dtype(column):
            text = as_text(column).str.lower().replace(_TRUTH).str.replace("\u2212", "-")
            texts[name] = text.mask(text.isin(MISSING), "").str.replace("[ \u00a0\u202f](\\d{3})", r"\1", regex=True)
    marks = {name: _decimal_marks(text) for name, text in texts.items()}
    seen = set().union(*marks.values())
    out, problems = {}, []
    for name, column in table.items():
        if name not in texts:
            out[name] = column.to_numpy(dtype=float, na_value=np.nan)
            continue
        text = texts[name]
        mark = marks[name] or seen
        if not mark and table.attrs.get("delimiter", ",") == "," and not text.str.contains(",").any():
            mark = {"."}
        if len(mark) != 1 and (unclear := text.str.contains("[.,]")).any():
            problems.append(
                f"{source}, column '{name}', rows {first_few(text.index[unclear])}: cannot tell decimal marks from "
                f"thousands separators in {first_few(map(repr, text[unclear]), 3)}. Save plain numbers, as 1234.5."
            )
            continue
        decimal, thousands = (",", ".") if mark == {","} else (".", ",")
        grouped = text.str.fullmatch(rf"{_GROUPED[thousands]}(?:\{decimal}\d*)?")
        plain = text.mask(grouped, text.str.replace(thousands, "")).str.replace(decimal, ".")
        valid = plain.str.fullmatch(r"[+-]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?|inf)")
        if (bad := ~valid & (text != "")).any():
            problems.append(
                f"{source}, column '{name}', rows {first_few(text.index[bad])}: not numbers "
                f"({first_few(map(repr, text[bad]), 3)}). Correct them, or leave the cells empty."
            )
        out[name] = np.array(plain.where(valid, "nan").tolist(), dtype=float)
    if problems:
        raise InputError("\n".join(problems))
    return pd.DataFrame(out, index=table.index)


def _decimal_marks(text: pd.Series) -> set[str]:
    """The marks that some value can only be using as its decimal mark."""
    marks = set()
    for mark, other in (".,", ",."):
        decimal = text.str.fullmatch(rf"[+-]?[\d\{other}]*\{mark}\d+(?:e[+-]?\d+)?")
        if (decimal & ~text.str.fullmatch(_GROUPED[mark])).any():
            marks.add(mark)
    return marks


_ISO = re.compile(r"(?<!\d)(\d{4})([-/.])(\d{1,2})\2(\d{1,2})(?!\d)")
_DAY_FIRST = re.compile(r"(?<!\d)(\d{1,2})([-/.])(\d{1,2})\2(\d{4}|\d{2})(?!\d)")
_MONTH_NAME = re.compile(
    r"(\d{1,2})[\s/.-]+(?:de )?([a-z]{3})[a-z]*[\s/.,-]+(?:de )?(\d{4})|([a-z]{3})[a-z]*\.? (\d{1,2}),? (\d{4})"
)
_MONTHS = {
    name: number
    for names in ("jan fev mar abr mai jun jul ago set out nov dez", "jan feb mar apr may jun jul aug sep oct nov dec")
    for number, name in enumerate(names.split(), 1)
}


def parse_dates(column: pd.Series, source: str, date_format: str | None = None) -> pd.Series:
    """Dates from ISO or day-first text, or from `date_format`. What holds no date becomes NaT."""
    if pd.api.types.is_datetime64_any_dtype(column):
        return column.dt.tz_localize(None).dt.normalize().astype("datetime64[ms]")
    # Times make nearly every value distinct, and are not needed.
    text = as_text(column) if date_format else replace(as_text(column), r"[ T]\D*\d\d?:\d\d.*")

    def parse(value: str) -> datetime.datetime | None:
        try:
            return _parse_date(value, date_format)
        except InputError as cause:
            raise InputError(
                f"{source}, rows {first_few(text.index[text == value])}: the date {value[:40]!r} {cause}. "
                "Save dates as dd/mm/yyyy or yyyy-mm-dd, or set date_format in the profile."
            ) from None

    return map_distinct(text, parse, "datetime64[ms]")


def _parse_date(value: str, date_format: str | None) -> datetime.datetime | None:
    if date_format:
        try:
            return datetime.datetime.strptime(value, date_format).replace(hour=0, minute=0, second=0)
        except ValueError:
            if not _ISO.match(value):
                return None
    if match := _ISO.match(value):
        year, month, day = int(match[1]), int(match[3]), int(match[4])
    elif match := _DAY_FIRST.match(value):
        day, month, year = int(match[1]), int(match[3]), int(match[4])
        if len(match[4]) == 2:
            raise InputError("has a two-digit year, so its order is unclear")
        if day <= 12 < month <= 31:
            raise InputError("has the month first, so other dates would be misread")
    elif match := _MONTH_NAME.match(fold(value)):
        day, month, year = int(match[1] or match[5]), _MONTHS.get(match[2] or match[4], 0), int(match[3] or match[6])
    elif re.fullmatch(r"\d{5}(\.\d+)?", value):
        raise InputError("is a count of days, and programs count from different origins")
    else:
        return None
    try:
        return datetime.datetime(year, month, day) if 1900 <= year <= 2200 else None
    except ValueError:
        return None
