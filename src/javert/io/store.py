"""Intermediate files: Parquet, checked against their schema before they are written."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from javert.errors import InputError
from javert.io.schemas import COLUMNS, FORMAT_VERSION, TABLES
from javert.io.write import atomic

_TYPES = {
    "text": (pa.large_string(), "str"),
    "integer": (pa.int64(), "int64"),
    "number": (pa.float64(), "float64"),
    "date": (pa.timestamp("ms"), "datetime64[ms]"),
    "flag": (pa.int8(), "int8"),
    "numbers": (pa.list_(pa.float64()), "object"),
}


@cache
def _validator(name: str) -> Any:
    import pandera.pandas as pandera

    table, columns = TABLES[name], {}
    for position, key in enumerate(table.columns):
        column = COLUMNS[key]
        allowed = (0, 1) if column.kind == "flag" else column.values
        checks = [pandera.Check.isin(allowed)] if allowed else []
        if column.limits:
            checks.append(pandera.Check.in_range(*column.limits))
        # A user's table may lack a covariate, wholly or in part.
        lenient = table.open and position >= 4
        required = not (lenient or key in table.optional)
        columns[key] = pandera.Column(checks=checks, nullable=column.nullable or lenient, required=required)
    return pandera.DataFrameSchema(columns, unique=list(table.unique) or None)


def _to_arrow(name: str, frame: pd.DataFrame, metadata: dict[str, str], own: Sequence[str]) -> pa.Table:
    table = TABLES[name]
    if not table.open:
        known = [key for key in table.columns if key in frame or key not in table.optional]
        frame = frame[list(dict.fromkeys([*known, *own]))]
    frame = frame.reset_index(drop=True)
    _validator(name).validate(frame, inplace=True)
    arrays = {
        key: pa.array(column, _TYPES[COLUMNS[key].kind][0] if key in table.columns else None, from_pandas=True)
        for key, column in frame.items()
    }
    return pa.table(arrays, metadata=metadata)


def empty(name: str, own: Sequence[str] = ()) -> pd.DataFrame:
    kinds = dict.fromkeys(own, "str") | {key: _TYPES[COLUMNS[key].kind][1] for key in TABLES[name].columns}
    return pd.DataFrame({key: pd.Series(dtype=kind) for key, kind in kinds.items()})


@contextmanager
def writer(
    name: str, path: Path, data_source: str, own: Sequence[str] = ()
) -> Iterator[Callable[[pd.DataFrame], None]]:
    """Yield a function that appends a batch. The file appears only when all have been written.

    `own` names the columns that a profile adds to the table.
    """
    metadata = {"javert.table": name, "javert.format": str(FORMAT_VERSION), "javert.data_source": data_source}
    files: list[pq.ParquetWriter] = []
    with atomic(path) as temporary:

        def write(frame: pd.DataFrame) -> None:
            batch = _to_arrow(name, frame, metadata, own)
            if not files:
                files.append(pq.ParquetWriter(temporary, batch.schema, compression="zstd"))
            files[0].write_table(batch, row_group_size=250_000)

        def append(frame: pd.DataFrame) -> None:
            if len(frame) or TABLES[name].open:
                write(frame)

        try:
            yield append
            if not files:
                write(empty(name, own))
        finally:
            for file in files:
                file.close()


def save(name: str, frame: pd.DataFrame, path: Path, data_source: str, own: Sequence[str] = ()) -> None:
    with writer(name, path, data_source, own) as append:
        append(frame)


def describe(path: Path) -> dict[str, str]:
    """The table's name, format version and data source."""
    if not path.is_file():
        raise InputError(f"{path} is missing. Run the workflow in this folder first.")
    found = {key.decode(): value.decode() for key, value in (pq.read_schema(path).metadata or {}).items()}
    info = {key.removeprefix("javert."): value for key, value in found.items() if key.startswith("javert.")}
    if int(info.get("format", 0)) > FORMAT_VERSION:
        raise InputError(f"{path} was written by a later release of javert. Upgrade to read it.")
    return info


def load(path: Path, columns: Sequence[str] | None = None, filters: Any = None) -> pd.DataFrame:
    describe(path)
    return pq.read_table(path, columns=columns, filters=filters, use_threads=False).to_pandas(use_threads=False)


def batches(
    path: Path, columns: Sequence[str] | None = None, shard: int = 0, shards: int = 1
) -> Iterator[pd.DataFrame]:
    """Row groups one at a time; a shard takes a consecutive run of them."""
    describe(path)
    with pq.ParquetFile(path) as file:
        count = file.num_row_groups
        for group in range(shard * count // shards, (shard + 1) * count // shards):
            yield file.read_row_group(group, columns, use_threads=False).to_pandas(use_threads=False)


def columns(path: Path) -> list[str]:
    return pq.read_schema(path).names


def load_draws(paths: Sequence[Path], shape: tuple[int, ...]) -> np.ndarray:
    """The draws of all shards, in order, each with the given shape."""
    shards = pd.concat([load(path) for path in paths]).sort_values("draw")["values"] if paths else []
    return np.array(list(shards), dtype=float).reshape(-1, *shape)
