"""Text and numbers from columns of any type."""

import datetime
import re
import warnings
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

from javert.errors import InputError, first_few
from javert.io.column_types import Labelled, plain_column, typed_number
from javert.io.decimal_marks import GROUPED, Part, decimal_marks, parts_of
from javert.io.lookup import among
from javert.io.missing import MARKERS, MISSING
from javert.io.searching import compiled
from javert.text import fold

_TRUTH = dict.fromkeys(("true", "verdadeiro", "yes", "sim"), "1")
_TRUTH |= dict.fromkeys(("false", "falso", "no", "não"), "0")
_NUMBER = r"[+-]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?|inf)"
# How pandas and R write a duration as text: "12 days", "12 days 06:00:00" and "P12DT6H0M0S".
_DURATION = r"-?\d+ days?(?:,? \+?\d+:\d\d:\d\d(?:\.\d+)?)?|p\d+dt\d+h\d+m[\d.]+s"


def as_text(column: pd.Series) -> pd.Series:
    """Trimmed strings, with '' for what is missing. A labelled value gives its label."""
    column = plain_column(column)
    if column.dtype.kind in "biuf":
        column = map_distinct(column, _scalar_text)
    elif column.dtype != "str":
        column = column.astype(object).map(_scalar_text).astype("str")
    text = column.fillna("").str.strip()
    is_marker = among(text, MARKERS)
    return text.mask(is_marker, "") if is_marker.any() else text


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
    if isinstance(value, datetime.timedelta):
        value = typed_number(value)
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    if isinstance(value, Decimal):  # exact at any length, so databases keep case numbers in it
        digits = f"{value:f}"
        return digits.rstrip("0").rstrip(".") if "." in digits else digits
    return value.isoformat().removesuffix("T00:00:00") if isinstance(value, datetime.date) else str(value)


def map_distinct(column: pd.Series, function: Callable[[str], Any], dtype: Any = "str") -> pd.Series:
    """Apply `function` once per distinct value, since a column has far fewer distinct values than rows."""
    codes, distinct = pd.factorize(column, use_na_sentinel=False)
    values = pd.array([function(value) for value in distinct], dtype=dtype)
    return pd.Series(values.take(codes), index=column.index)


def says_simulated(frame: pd.DataFrame) -> bool:
    """Whether a table came from the simulated court, whose tables say so in a column."""
    return "data_source" in frame and bool(as_text(frame["data_source"]).eq("simulated").any())


def matches(column: pd.Series, pattern: str) -> pd.Series:
    """Whether a profile's pattern occurs in each value, in lower case and without accents."""
    search = compiled(pattern).search
    return map_distinct(column, lambda value: search(fold(value)) is not None, bool)


def parse_numbers(table: pd.DataFrame, source: str) -> pd.DataFrame:
    """Floats from every column, whichever decimal mark each file uses. Durations become days, and gaps NaN."""
    numbers, texts = {}, {}
    for name, column in table.items():
        numbers[name], text = _typed_and_text(plain_column(column), f"{source}, column '{name}'")
        if text is not None:
            texts[name] = text
    parts, problems = parts_of(table, source), []
    for name, marks in decimal_marks(texts, parts).items():
        text = texts[name]
        if (unclear := text.str.contains("[.,]") & (marks == "")).any():
            where, values = _locate(unclear, text, name, parts)
            problems.append(
                f"{where}: cannot tell decimal marks from thousands separators in {values}. "
                "Save plain numbers, as 1234.5."
            )
            continue
        plain = _with_decimal_point(text, marks == ",")
        valid = plain.str.fullmatch(_NUMBER)
        if (bad := ~valid & (text != "")).any():
            where, values = _locate(bad, text, name, parts)
            problems.append(f"{where}: not numbers ({values}). Correct them, or leave the cells empty.")
        numbers[name][valid.to_numpy()] = np.array(plain[valid].tolist(), dtype=float)
    if problems:
        raise InputError("\n".join(problems))
    return pd.DataFrame(numbers, index=table.index)


def _typed_and_text(column: pd.Series, source: str) -> tuple[np.ndarray, pd.Series | None]:
    """The cells that are numbers already, and the text of the rest. Only text can have a doubtful decimal mark."""
    if pd.api.types.is_numeric_dtype(column):
        return column.to_numpy(dtype=float, na_value=np.nan, copy=True), None
    numbers = np.full(len(column), np.nan)
    if column.dtype == object:
        _warn_of_numeric_labels(column, source)
        numbers = np.array([typed_number(value) for value in column], dtype=float)
        column = column.mask(~np.isnan(numbers))
    text = as_text(column)
    # Most columns hold nothing but digits and marks, and need none of the slower steps below.
    if text.str.fullmatch(r"-?[0-9.,]*[0-9]|").all():
        return numbers, text
    text = text.str.lower().replace(_TRUTH).str.replace("\u2212", "-")
    if (durations := text.str.fullmatch(_DURATION).to_numpy()).any():
        spelled = [value.upper() if value.startswith("p") else value for value in text[durations]]
        numbers[durations] = pd.to_timedelta(spelled, errors="coerce") / pd.Timedelta(days=1)
    text = text.mask(text.isin(MISSING) | ~np.isnan(numbers), "")
    return numbers, text.str.replace("[ \u00a0\u202f](\\d{3})", r"\1", regex=True)


def _warn_of_numeric_labels(column: pd.Series, source: str) -> None:
    """Stata's encode, used in place of destring, leaves the real numbers in the labels."""
    labelled = {value for value in column if isinstance(value, Labelled)}
    numeric = labelled and all(re.fullmatch(_NUMBER, value.label) for value in labelled)
    if numeric and any(float(value.label) != value.code for value in labelled):
        warnings.warn(
            f"{source}: its value labels are numbers, but the codes are used. If the labels are meant, decode and "
            "destring it.",
            stacklevel=2,
        )


def _with_decimal_point(text: pd.Series, has_decimal_comma: np.ndarray) -> pd.Series:
    for decimal, thousands, rows in ((",", ".", has_decimal_comma), (".", ",", ~has_decimal_comma)):
        if rows.any() and (decimal == "," or text.str.contains(",", regex=False).any()):
            grouped = text.str.fullmatch(rf"{GROUPED[thousands]}(?:\{decimal}\d*)?")
            text = text.mask(rows, text.mask(grouped, text.str.replace(thousands, "")).str.replace(decimal, "."))
    return text


def _locate(bad: pd.Series, text: pd.Series, name: str, parts: Sequence[Part]) -> tuple[str, str]:
    """The first file that has bad cells, with their rows; and some of the cells."""
    part_of_row = np.repeat(np.arange(len(parts)), [part.rows for part in parts])
    first = part_of_row[bad.to_numpy()][0]
    cells = text[bad.to_numpy() & (part_of_row == first)]
    return f"{parts[first].source}, column '{name}', rows {first_few(cells.index)}", first_few(map(repr, cells), 3)
