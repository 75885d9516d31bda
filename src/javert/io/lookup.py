"""Joins on text keys, done in Arrow: pandas would copy millions of strings into Python objects."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc


def positions(values: pd.Series, keys: pd.Series | Sequence[str]) -> np.ndarray:
    """The first position of each value in `keys`, or -1 if it is absent."""
    found = pc.index_in(*(pa.array(column, type=pa.large_string()) for column in (values, keys)))
    return found.fill_null(-1).to_numpy(zero_copy_only=False).astype(np.int64)


def among(values: pd.Series, keys: pd.Series | Sequence[str]) -> np.ndarray:
    return positions(values, keys) >= 0


class Lookup:
    """`positions` for many batches against the same distinct keys, without indexing them again each time."""

    def __init__(self, keys: pd.Series) -> None:
        self._index = pd.Index(keys.to_numpy(dtype=object), dtype=object)

    def __call__(self, values: pd.Series) -> np.ndarray:
        codes, distinct = pd.factorize(values)
        return self._index.get_indexer(pd.Index(distinct.to_numpy(dtype=object), dtype=object))[codes]
