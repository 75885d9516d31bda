"""The values of fields that a profile derives from a file's columns."""

from collections.abc import Callable
from pathlib import Path

import pandas as pd

from javert.court.counts import Counts
from javert.court.identity import concatenated, without_leading_zeros
from javert.errors import InputError, first_few
from javert.io.lookup import positions
from javert.io.read import read_table
from javert.io.searching import TimedPattern, compiled
from javert.io.strings import fold_column
from javert.io.values import as_text, map_distinct
from javert.profile.sources import Derived, columns_of
from javert.text import fold

# A key's parts are joined by this, which no column holds.
_BETWEEN = "\x1f"


def find_lookup(name: str, near: Path) -> Path:
    """Find a lookup file that is not beside the profile: try the folder of the data file `near`, then its parents."""
    for folder in near.parents:
        if (folder / name).is_file():
            return folder / name
    raise InputError(f"The profile needs the lookup file {name}, which is neither beside it nor beside {near}.")


class Deriver:
    """Derives fields for one file's batches, and counts the rows for which a pattern or a lookup finds nothing."""

    def __init__(self, path: Path, counts: Counts) -> None:
        self._path, self._counts = path, counts
        self._tables: dict[tuple[str, ...], pd.DataFrame] = {}

    def __call__(self, source: str | Derived, column: Callable[[str], pd.Series], blank: pd.Series) -> pd.Series:
        """`column` gives a column's text by its name, and `blank` is a column of empty text."""
        if isinstance(source, str):
            return column(source)
        if source.join:
            parts = [self(part, column, blank) for part in source.join]
        elif source.column:
            parts = [column(source.column)]
        else:
            parts = [blank + (source.value or "")]
        value = _joined(parts, source.separator)
        named = " + ".join(columns_of(source))
        if source.pattern:
            pattern = compiled(source.pattern)
            found = map_distinct(value, lambda text: _part(text, pattern))
            self._counts.add(f"the pattern '{source.pattern}' finds nothing in {named}.", value != "", found == "")
            value, parts = found, [found]
        if source.lookup:
            keys = _key(parts if len(source.keys) == len(parts) else [value])
            table = self._table(source, len(parts))
            taken = table["value"].array.take(positions(keys, table["key"]), allow_fill=True)
            found = pd.Series(taken, index=value.index).fillna("")
            fault = f"{Path(source.lookup).name} has no {source.take} for their {named}."
            self._counts.add(fault, value != "", found == "")
            return found
        return value

    def _table(self, source: Derived, parts: int) -> pd.DataFrame:
        """The lookup file as a table of `key` and `value`. A key with two values is an error."""
        name, take = str(source.lookup), str(source.take)
        if (known := (name, take, *source.keys)) not in self._tables:
            path = find_lookup(name, self._path)
            rows = read_table(path, dict.fromkeys([*source.keys, take])).apply(as_text)
            keys = [rows[key] for key in source.keys]
            key = _key(keys if len(keys) == parts else [_joined(keys, source.separator)])
            table = pd.DataFrame({"key": key, "value": rows[take]})
            table = table[(key.str.strip(_BETWEEN) != "") & (rows[take] != "")].drop_duplicates()
            if (twice := table["key"].duplicated(keep=False)).any():
                raise InputError(
                    f"{path}, rows {first_few(table.index[twice])}: one {' and '.join(source.keys)} has two values of "
                    f"{take}. Keep one, or add columns to `join` and `key`."
                )
            self._tables[known] = table
        return self._tables[known]


def _joined(parts: list[pd.Series], separator: str) -> pd.Series:
    """Join the parts with `separator`, skipping blank ones."""
    joined, *others = parts
    for part in others:
        joined = (joined + separator + part).where((joined != "") & (part != ""), joined + part)
    return joined


def _key(parts: list[pd.Series]) -> pd.Series:
    """A lookup key that ignores case, accents and leading zeros."""
    return concatenated([without_leading_zeros(fold_column(part)) for part in parts], _BETWEEN)


def _part(text: str, pattern: TimedPattern) -> str:
    """The first group that matched, or else the whole match, as the court wrote it."""
    searched = text.lower() if text.isascii() else "".join(fold(letter)[:1] or " " for letter in text)
    if not (match := pattern.search(searched)):
        return ""
    group = next((number for number, found in enumerate(match.groups(), 1) if found is not None), 0)
    return text[match.start(group) : match.end(group)].strip() if group or not pattern.groups else ""
