"""Lines that do not fit a text file's header. A few are blanked with a warning; many are an error."""

import warnings
from pathlib import Path

from javert.errors import DoubtfulInputWarning, InputError, first_few
from javert.io.quotes import Unreadable

_MOST_BAD = 0.1
_SHOWN, _EXCERPT = 5, 200


class UnreadableLinesWarning(DoubtfulInputWarning):
    """`lines` holds the first few bad lines, by row number. They may name people, so show them on screen only."""

    def __init__(self, message: str, lines: dict[int, str]) -> None:
        super().__init__(message)
        self.lines = lines


class BadLines:
    def __init__(self, path: Path, width: int) -> None:
        self._path, self._width = path, width
        self._rows: list[int] = []
        self._lines: dict[int, str] = {}
        self._first_fault = ""
        self._in_all = 0

    def blank(self, number: int, row: list[str], is_last: bool) -> list[str]:
        """Record a bad line and return a blank row in its place, which later steps will drop and count."""
        fault = f"row {number}: {len(row)} fields where the header has {self._width}"
        is_a_note = len(row) == 1 and " " in row[0].strip()
        if isinstance(row, Unreadable):
            fault, is_a_note = f"row {number}: its quotes do not pair up", False
        if is_last and len(row) < self._width and not is_a_note:
            raise InputError(f"{self._path}, {fault}. The file ends here, so it seems cut short. Export it again.")
        self._first_fault = self._first_fault or fault
        self._rows.append(number)
        if len(self._lines) < _SHOWN:
            self._lines[number] = " | ".join(row)[:_EXCERPT]
        return [""] * self._width

    def report(self, rows_so_far: int) -> None:
        """Warn of the bad lines since the last report."""
        if not self._rows:
            return
        self._in_all += len(self._rows)
        if self._in_all > _MOST_BAD * rows_so_far:
            raise InputError(
                f"{self._path}, {self._first_fault}. In all, {self._in_all:,} of {rows_so_far:,} rows cannot be "
                "read. Quote text that contains the delimiter, and remove notes below the table."
            )
        message = (
            f"{self._path.name}: {self._in_all:,} of {rows_so_far:,} rows cannot be read, and are counted as blank "
            f"and left out (rows {first_few(self._rows)}). The first is {self._first_fault}."
        )
        warnings.warn(UnreadableLinesWarning(message, self._lines), stacklevel=2)
        self._rows, self._lines, self._first_fault = [], {}, ""
