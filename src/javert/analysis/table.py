"""Parsing an analysis table's columns, and finding the rows that cannot be used."""

import warnings
from collections.abc import Sequence

import numpy as np
import pandas as pd

from javert.errors import InputError, first_few
from javert.io.column_types import Labelled
from javert.io.missing import MISSING, is_placeholder
from javert.io.strings import fold_column, replace
from javert.io.values import as_text, parse_numbers
from javert.mte.data import Columns
from javert.sample.instrument import leave_out_rate, net_leniency
from javert.text import APOSTROPHES, HYPHENS

_LOOKALIKES = {
    "[\u00ad\u200b-\u200f\u2060\ufeff]": "",  # characters without width
    "[\\s\u00a0\u2000-\u200a\u202f\u3000]+": " ",
    APOSTROPHES: "'",
    HYPHENS: "-",
}


def clean_table(
    frame: pd.DataFrame, columns: Columns, judge: str | None, source: str
) -> tuple[pd.DataFrame, pd.Series]:
    """Parse the columns in use and build Z from `judge`, if given.

    Returns every row, and for each the reason it cannot be used ('' if it can).
    """
    numeric = [
        columns.outcome,
        columns.censoring,
        columns.treatment,
        *([] if judge else [columns.instrument]),
    ]
    numeric += columns.controls
    labels = [name for name in dict.fromkeys((columns.group, columns.cluster, judge)) if name and name not in numeric]
    _check_names(frame, numeric, labels, source)
    # An index with a column's name would make that name ambiguous.
    table = parse_numbers(frame[numeric], source).rename_axis(index=[None] * frame.index.nlevels)
    table[columns.outcome] = _censored_despite_rounding(table, columns, source)
    for name in labels:
        table[name] = identifiers(frame[name]).array
        distinct = table[name].dropna().drop_duplicates()
        if len(alike := distinct[fold_column(distinct).duplicated(keep=False)]):
            message = (
                f"{source}, column '{name}': {first_few(alike)} differ only in case or accents, yet count as different."
            )
            warnings.warn(message, stacklevel=3)
    reasons = pd.Series("", index=table.index, dtype="str")
    for name in reversed([*numeric, *labels]):
        missing = table[name].isna().to_numpy()
        if len(table) and missing.all():
            raise InputError(f"{source}, column '{name}': missing in every row. Fill it in.")
        reasons = reasons.mask(missing, f"missing {name}")
    if judge:
        # A row without an outcome still shows how its judge decides.
        known = (table[judge].notna() & table[columns.treatment].notna()).to_numpy()
        rate = leave_out_rate(table.loc[known, columns.treatment], table.loc[known, judge])
        table[columns.instrument] = float("nan")
        table.loc[known, columns.instrument] = rate.to_numpy()
        if columns.net:
            table[columns.net] = net_rates(table, columns.treatment, judge, columns.group)
        alone = (reasons == "").to_numpy() & table[columns.instrument].isna().to_numpy()
        reasons = reasons.mask(alone, "the judge has no other case")
    return table, reasons


def net_rates(table: pd.DataFrame, treatment: str, judge: str, group: str | None) -> np.ndarray:
    """The net leniency, from every row that shows how a judge decides in a group; 0 for the others."""
    known = table[[treatment, judge, *filter(None, [group])]].notna().all(axis=1).to_numpy()
    rows, net = table[known].reset_index(drop=True), np.zeros(len(table))
    net[known] = net_leniency(rows[treatment], rows[judge], rows[group] if group else None)
    return net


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
            stacklevel=4,
        )
    return np.where(rounded, c, y)


def identifiers(column: pd.Series) -> pd.Series:
    """Labels as text, so that 7 and '7' sort alike whatever the file's format, and what looks the same is the same."""
    if column.dtype == object:
        column = pd.Series([_own_label(value) for value in column], index=column.index, dtype=object)
    codes, distinct = pd.factorize(as_text(column))  # few, next to the rows
    text = pd.Series(distinct, dtype="str").str.normalize("NFC")
    for pattern, plain in _LOOKALIKES.items():
        text = replace(text, pattern, plain)
    text = text.str.strip().str.replace(r"^(\d+)[.,]0$", r"\1", regex=True)
    return text.mask(is_placeholder(text)).take(codes).set_axis(column.index)


def _own_label(value: object) -> object:
    """Two judges with one label are still two judges."""
    if isinstance(value, Labelled) and value.shared and value.label.strip().lower() not in MISSING:
        return f"{value.label} ({value.code:.0f})"
    return value


def _check_names(frame: pd.DataFrame, numeric: Sequence[str], labels: Sequence[str], source: str) -> None:
    if absent := [name for name in [*numeric, *labels] if name not in frame]:
        raise InputError(
            f"{source} has no column {first_few(map(repr, absent))}. Its columns are: {first_few(frame.columns, 15)}."
        )
    if twice := {name for name in numeric if numeric.count(name) > 1}:
        raise InputError(f"Column {first_few(map(repr, sorted(twice)))} is given two roles. Use each column once.")
    if twice := {name for name in [*numeric, *labels] if list(frame.columns).count(name) > 1}:
        raise InputError(f"{source}: more than one column is called {first_few(sorted(twice))}. Rename the others.")
