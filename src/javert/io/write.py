"""Writes that either finish or leave the old file alone."""

import errno
import json
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from javert.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

PARTIAL = ".partial"
NO_ROOM = {errno.ENOSPC: "the disk is full", errno.EDQUOT: "the disk quota is used up", errno.EFBIG: "file too large"}
# A spreadsheet runs a cell that starts with one of these as a formula. Text that already has apostrophes
# before it gets one more, so that taking one off always gives the text back.
_FORMULA = re.compile(r"'*[=@+\t\r-]")
_NUMBER = re.compile(r"[+-][0-9.]*(?:[eE][+-]?[0-9]+)?")
_NEEDS_QUOTES = re.compile(r'[,"\r\n]')
_ROWS_AT_A_TIME = 100_000
NO_MEMORY = (
    "There is not enough memory. Raise the limit on it, or run fewer jobs at once with --cores or --jobs; then run "
    "the same command again."
)


def describe_os_error(error: OSError) -> str:
    """What the system refused, and the remedy."""
    where = f" ({error.filename})" if error.filename else ""
    if error.errno in NO_ROOM:
        return f"No room to write{where}: {NO_ROOM[error.errno]}. Free some space, then run the same command again."
    return f"{error.strerror or error}{where}. Check the path and its permissions."


@contextmanager
def atomic(path: Path) -> Iterator[Path]:
    """Yield a temporary path that replaces `path` only if the block succeeds."""
    temporary = path.with_name(f".{path.name}.{os.getpid()}{PARTIAL}")
    try:
        if path.is_dir():
            raise IsADirectoryError(0, "it is a folder")
        path.parent.mkdir(parents=True, exist_ok=True)
        temporary.touch()
    except OSError as error:
        if error.errno in NO_ROOM:
            raise OSError(error.errno, error.strerror, str(path)) from None
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another place.") from None
    try:
        yield temporary
        temporary.replace(path)
    except OSError as error:
        # Not an InputError, which a step would record as a result that the data do not allow.
        if error.errno in NO_ROOM and error.filename in (None, str(temporary)):
            raise OSError(error.errno, error.strerror, str(path)) from None
        raise
    finally:
        temporary.unlink(missing_ok=True)


def write_text(text: str, path: Path) -> None:
    with atomic(path) as temporary:
        temporary.write_text(text, encoding="utf-8", newline="\n")


def write_json(value: Any, path: Path) -> None:
    write_text(json.dumps(value, indent=1, ensure_ascii=False, allow_nan=False) + "\n", path)


def read_json(path: Path) -> Any:
    return json.loads(path.read_text(encoding="utf-8"))


def write_csv(frame: "pd.DataFrame", path: Path) -> None:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe, in the header too."""
    with atomic(path) as temporary, temporary.open("w", encoding="utf-8", newline="") as file:
        file.write(",".join(_as_cell(str(name)) for name in frame.columns) + "\n")
        for start in range(0, len(frame), _ROWS_AT_A_TIME):
            columns = [_cells(column) for _, column in frame.iloc[start : start + _ROWS_AT_A_TIME].items()]
            # A row of one empty cell is quoted, or a reader would skip it as a blank line.
            file.writelines((",".join(row) or '""') + "\n" for row in zip(*columns, strict=True))


def _cells(column: "pd.Series") -> list[str]:
    """Each distinct value is printed once, which is several times faster than pandas' `to_csv`."""
    import numpy as np
    import pandas as pd

    if column.dtype.kind == "f":  # compared as integers, by which 0 and -0 differ
        position, distinct = pd.factorize(column.to_numpy("float64", na_value=np.nan).view("int64"))
        texts = ["" if value != value else f"{value:.12g}" for value in distinct.view("float64").tolist()]
    else:
        position, distinct = pd.factorize(column.astype("str").fillna(""))
        texts = [_as_cell(text) for text in distinct.tolist()]
    return np.array(texts, dtype=object)[position].tolist()


def _as_cell(text: str) -> str:
    if _FORMULA.match(text) and not _NUMBER.fullmatch(text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def without_guards(text: "pd.Series") -> "pd.Series":
    """Text as it was before `write_csv` made it safe for spreadsheets."""
    return text.mask(text.str.contains(f"^'{_FORMULA.pattern}", na=False), text.str.slice(1))


def refuse_overwrite(output: Path, *inputs: Path) -> None:
    """Stop a command from writing over, or into, what it reads."""
    for source in inputs:
        if output.resolve().is_relative_to(source.resolve()) or (
            output.exists() and source.exists() and output.samefile(source)
        ):
            raise InputError(f"{output} would overwrite the input {source}. Choose another --out.")
