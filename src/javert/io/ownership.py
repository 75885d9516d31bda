"""A command overwrites only files that it wrote itself, which it recognises by their columns."""

import csv
import struct
from collections.abc import Collection
from pathlib import Path

from javert.errors import InputError

_LONGEST_HEADER = 100_000


def header_of(path: Path) -> list[str]:
    """The column names of a CSV or Stata file, or [] if it cannot be read as one."""
    try:
        if path.suffix == ".dta":
            import pandas as pd

            with pd.read_stata(path, iterator=True) as reader:
                return list(reader.variable_labels())
        with path.open(encoding="utf-8", errors="replace") as file:
            return next(csv.reader([file.readline(_LONGEST_HEADER)]))
    except (ValueError, struct.error, csv.Error):
        return []


def holds_something(path: Path) -> bool:
    return path.is_file() and path.stat().st_size > 0


def not_ours(path: Path) -> InputError:
    return InputError(f"{path} exists, and this command did not write it. Move it, or choose another --out.")


def refuse_foreign(path: Path, ours: Collection[str]) -> None:
    """Stop unless the file is absent or empty, or its columns are `ours`."""
    if holds_something(path) and header_of(path) != list(ours):
        raise not_ours(path)
