"""Parsing an analysis table's columns, and finding the rows that cannot be used."""

import warnings
from collections.abc import Sequence

import pandas as pd

from javert.errors import InputError, first_few
from javert.io.strings import fold_column
from javert.io.values import MISSING, as_text, parse_numbers
from javert.mte.data import Columns
from javert.sample.instrument import leave_out_rate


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
    table = parse_numbers(frame[numeric], source)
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
        alone = (reasons == "").to_numpy() & table[columns.instrument].isna().to_numpy()
        reasons = reasons.mask(alone, "the judge has no other case")
    return table, reasons


def identifiers(column: pd.Series) -> pd.Series:
    """Labels as text, so that 7 and '7' sort alike whatever the file's format."""
    text = as_text(column).str.normalize("NFC").str.replace(r"^(\d+)[.,]0$", r"\1", regex=True)
    return text.mask(text.str.lower().isin(MISSING))


def _check_names(frame: pd.DataFrame, numeric: Sequence[str], labels: Sequence[str], source: str) -> None:
    if absent := [name for name in [*numeric, *labels] if name not in frame]:
        raise InputError(
            f"{source} has no column {first_few(map(repr, absent))}. Its columns are: {first_few(frame.columns, 15)}."
        )
    if twice := {name for name in numeric if numeric.count(name) > 1}:
        raise InputError(f"Column {first_few(map(repr, sorted(twice)))} is given two roles. Use each column once.")
    if twice := {name for name in [*numeric, *labels] if list(frame.columns).count(name) > 1}:
        raise InputError(f"{source}: more than one column is called {first_few(sorted(twice))}. Rename the others.")
