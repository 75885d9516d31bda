"""Writes that either finish or leave the old file alone."""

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
# A spreadsheet runs a cell that starts with one of these as a formula.
_FORMULA = r"^[=@+\t\r-]"
_NUMBER = r"[+-][\d.]*(?:[eE][+-]?\d+)?"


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
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another place.") from None
    try:
        yield temporary
        temporary.replace(path)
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
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    safe = frame.copy(deep=False)
    for column in frame.select_dtypes(include=["object", "string", "category"]):
        text = frame[column].astype("str")
        risky = text.str.contains(_FORMULA, na=False) & ~text.str.fullmatch(_NUMBER, na=False)
        if risky.any():
            safe[column] = text.mask(risky, "'" + text)
    with atomic(path) as temporary:
        safe.to_csv(temporary, index=False, lineterminator="\n", float_format="%.12g", compression=None)


def refuse_overwrite(output: Path, *inputs: Path) -> None:
    """Stop a command from writing over, or into, what it reads."""
    for source in inputs:
        if output.resolve().is_relative_to(source.resolve()) or (output.exists() and output.samefile(source)):
            raise InputError(f"{output} would overwrite the input {source}. Choose another --out.")
