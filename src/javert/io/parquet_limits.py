"""What a Parquet file will take in memory, as far as can be told before its rows are decoded."""

from collections.abc import Collection

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from javert.io.budget import CELL_BYTES, WORST_BATCH, Budget, check_columns, too_deep
from javert.limits import MAX_DEPTH


def check_declared_size(file: pq.ParquetFile, names: Collection[str], budget: Budget) -> None:
    """Refuse a file that declares too much data. Repeats are stored once, so a few bytes can declare billions."""
    check_columns(file.metadata.num_columns, budget.path)
    columns = {i: file.schema.column(i) for i in _positions(file, names)}
    # Each nested list adds two definition levels, because it can be missing or empty.
    if any(column.max_definition_level > 2 * MAX_DEPTH for column in columns.values()):
        raise too_deep(budget.path)
    budget.check(file.metadata.num_rows * CELL_BYTES)
    for group in map(file.metadata.row_group, range(file.num_row_groups)):
        for i, column in columns.items():
            chunk = group.column(i)
            values = max(chunk.num_values, group.num_rows)
            budget.spend(max(chunk.total_uncompressed_size, values * max(column.length, CELL_BYTES)))


def most_rows_at_once(file: pq.ParquetFile, names: Collection[str], budget: Budget, rows: int) -> int:
    """The batch size: `rows`, or fewer if a long text that is stored once could fill the memory when repeated."""
    texts = [i for i in _positions(file, names) if file.schema.column(i).physical_type == "BYTE_ARRAY"]
    paths = [file.schema.column(i).path for i in texts]
    widest = 1
    with pq.ParquetFile(budget.path, metadata=file.metadata, read_dictionary=paths, buffer_size=1 << 20) as coded:
        for number in range(file.num_row_groups):
            group = file.metadata.row_group(number)
            chunks = [chunk for chunk in map(group.column, texts) if chunk.has_dictionary_page]
            if sum(chunk.total_uncompressed_size for chunk in chunks) * rows <= WORST_BATCH:
                continue
            width = 0
            for chunk in chunks:  # the first row brings the whole dictionary with it
                first = next(coded.iter_batches(1, [number], [chunk.path_in_schema], use_threads=False), None)
                if first is not None and first.num_columns:
                    width += _longest(first.column(0)) * chunk.num_values // max(group.num_rows, 1)
            widest = max(widest, width)
    return max(min(rows, WORST_BATCH // widest), 1)


def _positions(file: pq.ParquetFile, names: Collection[str]) -> list[int]:
    """The positions of the stored columns behind `names`. A nested column is stored as several, as parties.name."""
    wanted = set(names)
    return [i for i, path in enumerate(file.reader.column_paths) if path[0] in wanted]


def _longest(values: pa.Array) -> int:
    if isinstance(values, pa.DictionaryArray):
        return pc.max(pc.binary_length(values.dictionary)).as_py() or 0
    if isinstance(values, pa.StructArray):
        return max(map(_longest, values.flatten()), default=0)
    return _longest(values.values) if isinstance(values, pa.ListArray | pa.LargeListArray) else 0
