"""Parsing an analysis table's columns, and finding the rows that cannot be used."""

import warnings
from collections.abc import Sequence

import numpy as np
import pandas as pd

from javert.errors import DoubtfulInputWarning, InputError, first_few
from javert.estimator.inputs.columns import Columns, levels
from javert.io.column_types import Labelled
from javert.io.dates import holds_dates
from javert.io.missing import MISSING, is_placeholder
from javert.io.strings import fold_column, replace
from javert.io.values import as_text, parse_numbers
from javert.text import APOSTROPHES, HYPHENS, slug

_NUMBER_LIKE = r"[+\-−]?[\d., ]*\d(?:[eE][+-]?\d+)?"
# As in 3+, <18, 18-25 and "5 or more".
_RANGE = r"(?i)\d+ ?\+|[<>≤≥]=? ?\d+|\d+ ?(?:-|–|to|a) ?\d+|\d+ (?:or|ou) \w+|none"
# Among more numbers than this, None is a missing value and not a level.
_FEW_LEVELS = 12
_LOOKALIKES = {
    "[\u00ad\u200b-\u200f\u2060\ufeff]": "",  # characters without width
    "[\\s\u00a0\u2000-\u200a\u202f\u3000]+": " ",
    APOSTROPHES: "'",
    HYPHENS: "-",
}


def clean_table(frame: pd.DataFrame, columns: Columns, source: str) -> tuple[pd.DataFrame, pd.Series]:
    """Parse the columns in use. A judge's rate is built afterwards.

    Returns every row, and for each the reason it cannot be used ('' if it can).
    """
    judge, instruments = columns.judge, [] if columns.judge else columns.instruments
    measured = [columns.outcome, *filter(None, [columns.ending]), columns.treatment, *instruments, *columns.controls]
    effects = [name for names in columns.fixed_effects for name in names]
    named = [*measured, *filter(None, [columns.weights, columns.group, columns.cluster, judge]), *effects]
    require_columns(frame, named, source)
    require_one_role(measured)
    categories = [name for name in columns.controls if holds_categories(frame, name, source)]
    numeric = [
        name for name in dict.fromkeys([*measured, columns.weights]) if name is not None and name not in categories
    ]
    labels = [name for name in dict.fromkeys(named) if name not in numeric]
    # An index with a column's name would make that name ambiguous.
    table = parse_numbers(frame[numeric], source).rename_axis(index=[None] * frame.index.nlevels)
    if columns.censoring and not columns.event:
        table[columns.outcome] = _censored_despite_rounding(table, columns, source)
    for name in labels:
        is_identity = name in (columns.group, columns.cluster, judge)
        table[name] = (identifiers if is_identity else category_levels)(frame[name]).array
        distinct = table[name].dropna().drop_duplicates()
        if len(alike := distinct[fold_column(distinct).duplicated(keep=False)]):
            message = (
                f"{source}, column '{name}': {first_few(alike)} differ only in case or accents, yet count as different."
            )
            warnings.warn(message, DoubtfulInputWarning if name == columns.group else UserWarning, stacklevel=3)
    reasons = pd.Series("", index=table.index, dtype="str")
    for name in reversed([*numeric, *labels]):
        missing = table[name].isna().to_numpy()
        if len(table) and missing.all():
            raise InputError(f"{source}, column '{name}': missing in every row. Fill it in.")
        reasons = reasons.mask(missing, f"missing {name}")
    weights = table[columns.weights] if columns.weights else None
    if weights is not None:
        reasons = reasons.mask((reasons == "").to_numpy() & (weights == 0).to_numpy(), "a weight of zero")
    return table, reasons


def holds_categories(frame: pd.DataFrame, name: str, source: str) -> bool:
    """Whether a control is typed as a category, or is words. Numbers with a few words among them are a
    mistake, unless those are ranges such as 3+.
    """
    column = frame[name]
    if isinstance(column.dtype, pd.CategoricalDtype) or slug(str(name)) in frame.attrs.get("categories", ()):
        return True
    if column.dtype == object and len(values := column.dropna()):
        labelled = all(isinstance(value, Labelled) for value in values)
        if labelled and not as_text(values).str.fullmatch(_NUMBER_LIKE).all():
            return values.nunique() > 2  # two codes are an indicator already
    text = pd.Series() if pd.api.types.is_numeric_dtype(column) else category_levels(column).dropna()
    distinct = {level.lower() for level in text.unique()}
    if "none" in distinct and "0" not in distinct and 1 < len(distinct) <= _FEW_LEVELS:
        return True
    try:
        with warnings.catch_warnings(action="ignore"):  # it is parsed again
            parse_numbers(frame[[name]], source)
    except InputError:
        if holds_dates(column):
            raise InputError(
                f"{source}, column '{name}': a date cannot be a control. Use its year, or a number of days."
            ) from None
        words = text[~text.str.fullmatch(_NUMBER_LIKE)]
        is_ranges = words.str.fullmatch(_RANGE).all() and (words.str.lower() != "none").any()
        return bool(len(words) > len(text) / 2 or is_ranges)
    return False


def covariate_values(frame: pd.DataFrame, names: Sequence[str], source: str) -> dict[str, np.ndarray]:
    """Numbers, or an indicator for each level but one; NaN where a value is missing."""
    require_columns(frame, names, source)
    values: dict[str, np.ndarray] = {}
    for name in names:
        if holds_categories(frame, name, source):
            values |= levels(name, category_levels(frame[name]), source)
        else:
            values[name] = parse_numbers(frame[[name]], source)[name].to_numpy()
    return values


def _censored_despite_rounding(table: pd.DataFrame, columns: Columns, source: str) -> np.ndarray:
    """Y, set to C where the two differ only by how they were stored, as when Stata keeps one in single precision.

    Otherwise a censored row would be refused for Y > C or, worse, pass for an event.
    """
    y, c = table[columns.outcome].to_numpy(), table[columns.censoring].to_numpy()
    with np.errstate(all="ignore"):
        gap = np.abs(y - c) / c
        # Single precision holds small whole numbers exactly, so a Y just below one of those is meant.
        inexact = (c % 1 != 0) | (c > 2**24)
        rounded = (gap < 1e-14) | (inexact & (y.astype(np.float32) == c.astype(np.float32)))
    # Text with seven digits is coarser still. Nobody means Y > C, so one such row shows that there was rounding.
    close = (gap < 5e-7) & (inexact | (y % 1 != 0))
    if (close & (y > c)).any():
        rounded |= close
    rounded &= (y != c) & (c > 0)
    if rounded.any():
        warnings.warn(
            f"{source}: in {rounded.sum():,} rows '{columns.outcome}' and '{columns.censoring}' differ only by "
            "rounding. They count as censored.",
            DoubtfulInputWarning,
            stacklevel=4,
        )
    return np.where(rounded, c, y)


def category_levels(column: pd.Series) -> pd.Series:
    """As `identifiers`, but "None" is a level, as of prior convictions."""
    return identifiers(column, levels=["none"])


def identifiers(column: pd.Series, levels: Sequence[str] = ()) -> pd.Series:
    """Labels as text, so that 7 and '7' sort alike whatever the file's format, and what looks the same is the same."""
    if column.dtype == object:
        column = pd.Series([_own_label(value) for value in column], index=column.index, dtype=object)
    codes, distinct = pd.factorize(as_text(column))  # few, next to the rows
    text = pd.Series(distinct, dtype="str").str.normalize("NFC")
    for pattern, plain in _LOOKALIKES.items():
        text = replace(text, pattern, plain)
    text = text.str.strip().str.replace(r"^(\d+)[.,]0$", r"\1", regex=True)
    return text.mask(is_placeholder(text) & ~text.str.lower().isin(levels)).take(codes).set_axis(column.index)


def _own_label(value: object) -> object:
    """Two judges with one label are still two judges."""
    if isinstance(value, Labelled) and value.shared and value.label.strip().lower() not in MISSING:
        return f"{value.label} ({value.code:.0f})"
    return value


def require_one_role(names: Sequence[str]) -> None:
    if twice := {name for name in names if names.count(name) > 1}:
        raise InputError(f"Column {first_few(map(repr, sorted(twice)))} is given two roles. Use each column once.")


def require_columns(frame: pd.DataFrame, names: Sequence[str], source: str) -> None:
    if absent := [name for name in dict.fromkeys(names) if name not in frame]:
        raise InputError(
            f"{source} has no column {first_few(map(repr, absent))}. Its columns are: {first_few(frame.columns, 15)}."
        )
    if twice := {name for name in names if list(frame.columns).count(name) > 1}:
        raise InputError(f"{source}: more than one column is called {first_few(sorted(twice))}. Rename the others.")
