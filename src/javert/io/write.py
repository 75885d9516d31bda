"""Writes that either finish or leave the old file alone."""

import errno
import json
import os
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
_FORMULA = r"'*[=@+\t\r-]"
_NUMBER = r"[+-][\d.]*(?:[eE][+-]?\d+)?"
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
    safe = frame.copy(deep=False)
    for column in frame.select_dtypes(include=["object", "string", "category"]):
        text = frame[column].astype("str")
        if (risky := _is_formula(text)).any():
            safe[column] = text.mask(risky, "'" + text)
    for i, dtype in enumerate(frame.dtypes):
        if dtype == "float64":
            safe.isetitem(i, _as_printed(frame.iloc[:, i]))
    header = frame.columns.to_series().astype("str")
    safe.columns = header.mask(_is_formula(header), "'" + header).tolist()
    with atomic(path) as temporary:
        safe.to_csv(temporary, index=False, lineterminator="\n", float_format="%.12g", compression=None)


def _as_printed(numbers: "pd.Series") -> "pd.Series":
    """As `float_format` would print them, but once for each distinct number, which is several times faster."""
    import numpy as np
    import pandas as pd

    distinct, position = np.unique(numbers.to_numpy().view("int64"), return_inverse=True)
    texts = ["" if value != value else f"{value:.12g}" for value in distinct.view("float64").tolist()]
    return pd.Series(np.array(texts, dtype=object)[position], numbers.index, dtype=object)


def _is_formula(text: "pd.Series") -> "pd.Series":
    distinct = text.drop_duplicates()
    risky = distinct.str.contains(f"^{_FORMULA}", na=False) & ~distinct.str.fullmatch(_NUMBER, na=False)
    return text.isin(distinct[risky])


def without_guards(text: "pd.Series") -> "pd.Series":
    """Text as it was before `write_csv` made it safe for spreadsheets."""
    return text.mask(text.str.contains(f"^'{_FORMULA}", na=False), text.str.slice(1))


def refuse_overwrite(output: Path, *inputs: Path) -> None:
    """Stop a command from writing over, or into, what it reads."""
    for source in inputs:
        if output.resolve().is_relative_to(source.resolve()) or (
            output.exists() and source.exists() and output.samefile(source)
        ):
            raise InputError(f"{output} would overwrite the input {source}. Choose another --out.")
