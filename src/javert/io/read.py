"""The one reader behind every command."""

from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

import pandas as pd

from javert.errors import InputError, first_few
from javert.io.delimited import MAX_FIELD
from javert.io.folders import data_files, extension
from javert.io.formats import READERS
from javert.text import slug


def parts(path: Path) -> list[Path]:
    """The file itself, or the data files in a folder, in a fixed order."""
    if not path.exists():
        raise InputError(f"{path} does not exist. Check the path.")
    if not path.is_dir():
        return [path]
    if not (files := data_files(path)):
        raise InputError(f"{path} holds no data files ({', '.join(READERS)}).")
    return files


def read_batches(path: Path, columns: Iterable[str] = (), only: bool = False) -> Iterator[pd.DataFrame]:
    """Stream one file, with headers as slugs and row numbers as the index.

    `columns` are names to expect, which find the header below a title; with `only`, others are skipped.
    """
    hints = frozenset(map(slug, columns))
    if not path.is_file():
        raise InputError(f"{path} is not a file. Check the path.")
    if (reader := READERS.get(extension(path))) is None:
        raise InputError(f"{path}: unknown file type. Use one of {', '.join(READERS)}; text may be gzipped.")
    try:
        for frame in reader(path, lambda name: not only or slug(name) in hints, hints):
            frame.columns = pd.Index([slug(name) for name in frame.columns])
            if twice := [name for name, n in Counter(frame.columns).items() if n > 1 and name in hints]:
                raise InputError(f"{path}: more than one column is called {first_few(twice)}. Rename the others.")
            frame = frame.loc[:, ~frame.columns.duplicated()]
            _check_size(frame, path)
            yield frame
    except InputError:
        raise
    except Exception as error:  # each library has its own exceptions for a damaged file
        raise InputError(
            f"{path} cannot be read as {extension(path)}: {str(error)[:200] or type(error).__name__}. "
            "It may be damaged or have the wrong extension; export it again."
        ) from error


def _check_size(frame: pd.DataFrame, path: Path) -> None:
    for name, column in frame.items():
        if column.dtype == "str" and column.nbytes > MAX_FIELD and (long := column.str.len() > MAX_FIELD).any():
            raise InputError(
                f"{path}, column '{name}', rows {first_few(frame.index[long])}: "
                f"longer than the limit of {MAX_FIELD:,} characters."
            )


def stream(path: Path, required: Iterable[str], optional: Iterable[str] = ()) -> Iterator[pd.DataFrame]:
    """Stream the named columns of a file or a folder of parts, under the names given."""
    required = list(required)
    names = {slug(name): name for name in [*required, *optional]}
    for file in parts(path):
        for frame in read_batches(file, names, only=True):
            if len(frame) == 0 and len(frame.columns) == 0 and extension(file) in (".jsonl", ".ndjson"):
                continue
            if missing := [name for name in required if slug(name) not in frame]:
                found = next(read_batches(file, names)).columns
                raise InputError(
                    f"{file} has no column {first_few(repr(name) for name in missing)}. "
                    f"Its columns are: {first_few(found, 15)}. Add or rename the column."
                )
            yield frame.rename(columns=names)


def read_table(path: Path, required: Iterable[str], optional: Iterable[str] = ()) -> pd.DataFrame:
    """The named columns of a file or folder, whole."""
    if not (frames := list(stream(path, required, optional))):
        raise InputError(f"{path} is empty.")
    table = pd.concat([frame for frame in frames if len(frame)] or frames[:1])
    table.attrs = frames[0].attrs
    return table
