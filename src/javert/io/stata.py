"""Stata files, with their value labels and dates. pandas reads `.` and `.a` to `.z` as missing."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from javert.io.budget import WORST_BATCH, Budget, check_columns
from javert.io.column_types import with_labels
from javert.io.compressed import check_unpacked_size
from javert.io.stata_header import Header, read_header

_EPOCH = pd.Timestamp("1960-01-01").as_unit("ms")
_BATCH_ROWS = 20_000


def read_stata(path: Path, wanted: Callable[[str], bool], hints: frozenset[str]) -> Iterator[pd.DataFrame]:
    budget = Budget(path)
    check_unpacked_size(path)
    # pandas never reads the long strings if it reads the labels first, so the labels have a reader of their own.
    with pd.read_stata(path, iterator=True) as reader:
        names = list(reader.variable_labels())
        check_columns(len(names), path)
        header = read_header(path, len(names))
        budget.check(header.rows * max(len(names), 1))
        sets = reader.value_labels()
    labels = {name: sets[key] for name, key in zip(names, header.label_sets, strict=True) if key in sets}
    formats = dict(zip(names, header.formats, strict=True))
    names = [name for name in names if wanted(name)]
    if header.rows == 0:
        yield pd.DataFrame(columns=names)
        return
    with pd.read_stata(path, convert_categoricals=False, convert_dates=False, iterator=True) as reader:
        for frame in _batches(reader, header):
            budget.spend_on_repeated_text(frame.memory_usage().sum())
            columns = {name: _column(frame[name], formats[name], labels.get(name)) for name in names}
            yield pd.DataFrame(columns, index=frame.index).set_axis(frame.index + 1)


def _batches(reader: pd.io.stata.StataReader, header: Header) -> Iterator[pd.DataFrame]:
    """Read in batches, sized by the longest string: the file stores it once, but every row may repeat it."""
    rows = max(min(_BATCH_ROWS, WORST_BATCH // max(header.widest_row, 1)), 1)
    for _ in range(0, header.rows, rows):
        yield reader.read(rows)
        reader.value_labels()  # after this, pandas keeps the long strings and does not read them for each batch


def _column(column: pd.Series, form: str, labels: dict[int, str] | None) -> pd.Series:
    if (unit := re.match(r"%-?(?:t([cCdwmqh])|d)", form)) and pd.api.types.is_numeric_dtype(column):
        return _dates(column.astype(float), unit[1] or "d")
    return with_labels(column, labels) if labels else column


def _dates(counts: pd.Series, unit: str) -> pd.Series:
    """Stata counts milliseconds, days or parts of a year from 1960. A count beyond any calendar is missing."""
    if unit in "cCd":
        milliseconds = counts * 86_400_000 if unit == "d" else counts
        return _EPOCH + milliseconds.where(milliseconds.abs() < 6e13).astype("timedelta64[ms]")
    per_year = {"w": 52, "m": 12, "q": 4, "h": 2}[unit]
    years, rest = np.divmod(counts.where(counts.abs() < 1900 * per_year).to_numpy(), per_year)
    months, days = (0, 7 * rest) if unit == "w" else (rest * 12 // per_year, 0 * rest)
    first = np.datetime64("1960-01") + (12 * years + months).astype("timedelta64[M]")
    return pd.Series(first + days.astype("timedelta64[D]"), index=counts.index)
