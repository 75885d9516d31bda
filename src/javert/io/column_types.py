"""What a typed column means, whichever format or data frame it came from.

Durations become days, times become local clock times, and single-precision numbers become the decimals first typed.
"""

import datetime
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

_DAY = np.timedelta64(1, "D")


@dataclass(frozen=True)
class Labelled:
    """A value with a label, as in Stata. The code is used where a number is needed, and the label elsewhere."""

    code: float
    label: str
    shared: bool = False  # whether another code in the file has the same label

    def __str__(self) -> str:
        return self.label


def with_labels(codes: pd.Series, labels: Mapping[Any, str]) -> pd.Series:
    """The column with a `Labelled` in place of each code that has a label."""
    uses = Counter(labels.values())
    known = {code: Labelled(float(code), label, uses[label] > 1) for code, label in labels.items() if label.strip()}
    return pd.Series([known.get(code, code) for code in codes.tolist()], index=codes.index, dtype=object)


def plain_column(column: pd.Series) -> pd.Series:
    """The same values, in types that keep their meaning when files are joined or values are printed."""
    if isinstance(column.dtype, pd.ArrowDtype):
        column = pa.array(column).to_pandas(integer_object_nulls=True).set_axis(column.index)
    if isinstance(column.dtype, pd.CategoricalDtype):
        levels = plain_column(column.cat.categories.to_series())
        if pd.api.types.is_integer_dtype(levels):  # a gap would turn long integers into floats
            levels = levels.astype(object)
        return pd.Series(levels.array.take(column.cat.codes.to_numpy(), allow_fill=True), index=column.index)
    if column.dtype.kind == "m":
        return column / _DAY
    if isinstance(column.dtype, pd.DatetimeTZDtype):
        return column.dt.tz_localize(None)
    if column.dtype in ("float32", "Float32"):
        return pd.Series(_as_typed(column.to_numpy(dtype=np.float32, na_value=np.nan)), index=column.index)
    return column


def _as_typed(singles: np.ndarray) -> np.ndarray:
    """0.1 in single precision is 0.10000000149 in double, which would fall on the wrong side of a grid point."""
    decimals = pa.array(singles).cast(pa.string()).cast(pa.float64()).to_numpy()
    return np.where(singles == np.floor(singles), singles, decimals)


def typed_number(value: Any) -> float | None:
    """The number in a cell of a mixed column, or None if the cell holds text or something else."""
    if isinstance(value, Labelled):
        return value.code
    if isinstance(value, datetime.timedelta | np.timedelta64):
        return float(pd.Timedelta(value) / _DAY)
    return float(value) if isinstance(value, Real | Decimal) else None
