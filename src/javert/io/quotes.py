"""Rows of a delimited file whose quotes are out of place, as in ""retained"" or "6" KNIFE"."""

import csv
import re
from collections import deque
from collections.abc import Iterator
from pathlib import Path

from javert.errors import InputError
from javert.io.budget import check_columns
from javert.limits import MAX_COLUMNS, MAX_LINE

_NUMBER_OR_DATE = re.compile(r'[\d\s.,:/+$"-]+')
# With fewer columns than this, a line inside a long quoted text could be mistaken for a row.
_LEAST_WIDTH = 5
# The lines after an unclosed quote are read again. This limits the rereading if every line has such a quote.
_MOST_REREADINGS = 10


class Unreadable(list[str]):
    """A line that cannot be cut into fields. It is the row's only cell."""


def rows_of(lines: Iterator[str], delimiter: str, width: int, path: Path) -> Iterator[list[str]]:
    """Parse rows with the csv module. Where it fails, or wrongly merges two rows, split the first line by itself."""
    taken: list[str] = []  # the lines of the row being read
    again: deque[str] = deque()
    done = 0
    fed = fed_again = 0  # characters

    def feed() -> Iterator[str]:
        nonlocal fed
        row_start = fed
        while line := again.popleft() if again else next(lines, ""):
            if not taken:
                row_start = fed
            elif fed - row_start > MAX_LINE:
                raise InputError(
                    f"{path}, line {done + 1}: a row is longer than the limit of {MAX_LINE:,} characters, or a quote "
                    "is never closed. Export it again."
                )
            fed += len(line)
            taken.append(line)
            yield line

    while True:
        error = None
        try:
            for row in csv.reader(feed(), delimiter=delimiter, strict=True, skipinitialspace=True):
                if len(row) > MAX_COLUMNS:
                    check_columns(len(row), f"{path}, line {done + 1}")
                if len(taken) > 1 and _are_rows(taken, delimiter, width):
                    break
                done += len(taken)
                # A quote before a delimiter ends its field too early, without an error.
                if len(row) > width and len(taken) == 1:
                    row = split_line(taken[0], delimiter, width) or row
                yield row
                taken.clear()
            else:
                return
        except csv.Error as found:
            error = found
        cells = split_line(taken[0], delimiter, width)
        if error and not _are_rows(taken, delimiter, width):
            never_closed = "end of data" in str(error) or "field limit" in str(error)
            if never_closed or (len(taken) > 1 and width < _LEAST_WIDTH):
                raise InputError(f"{path}, line {done + 1}: {_cause(error)}. Export it again.")
            if len(taken) > 1:  # the rest of its text is in the lines that follow
                cells = None
        fed_again += sum(map(len, taken[1:]))
        if fed_again > MAX_LINE + _MOST_REREADINGS * (fed - fed_again):
            raise InputError(f"{path}, line {done + 1}: the quotes do not pair up, line after line. Export it again.")
        yield cells or Unreadable([taken[0].strip()])
        again.extendleft(reversed(taken[1:]))
        done += 1
        taken.clear()


def split_line(line: str, delimiter: str, width: int) -> list[str] | None:
    """Split a line into `width` fields, keeping stray quotes as text. None if it does not split into that many."""
    pieces = line.rstrip("\r\n").split(delimiter)
    if len(pieces) > MAX_COLUMNS:
        return None
    for is_greedy in (False, True):
        cells, start = [], 0
        while start < len(pieces):
            ends = _possible_ends(pieces, start)
            end = max(ends, default=start) if is_greedy else next(ends, start)
            cells.append(_unquoted(delimiter.join(pieces[start : end + 1])))
            start = end + 1
        if len(cells) == width:
            return cells
    return None


def _possible_ends(pieces: list[str], start: int) -> Iterator[int]:
    """A quoted field can end at any closing quote before the next field that opens with one."""
    if not pieces[start].lstrip().startswith('"'):
        return
    for end in range(start, len(pieces)):
        piece = pieces[end].strip()
        if end > start and piece.startswith('"') and piece != '"':
            return
        if piece.endswith('"') and (end > start or piece != '"'):
            yield end


def _unquoted(cell: str) -> str:
    cell = cell.strip()
    if len(cell) > 1 and cell[0] == cell[-1] == '"':
        cell = cell[1:-1].replace('""', '"')
        return cell[1:-1] if cell.count('"') == 2 and cell[0] == cell[-1] == '"' else cell
    return cell.removeprefix('"') if cell.count('"') == 1 else cell


def _are_rows(lines: list[str], delimiter: str, width: int) -> bool:
    """Whether the first two lines are each a whole row, with their numbers and dates in the same columns."""
    if width < _LEAST_WIDTH or len(lines) < 2 or lines[1].count(delimiter) < width - 1:
        return False
    first, second = (split_line(line, delimiter, width) for line in lines[:2])
    if not first or not second:
        return False
    kinds = [
        (bool(_NUMBER_OR_DATE.fullmatch(one)), bool(_NUMBER_OR_DATE.fullmatch(other)))
        for one, other in zip(first, second, strict=True)
        if one and other
    ]
    return (True, True) in kinds and sum(one != other for one, other in kinds) < kinds.count((True, True))


def _cause(error: csv.Error) -> str:
    if "field limit" in str(error):
        return f"a field is longer than the limit of {csv.field_size_limit():,} characters, or a quote is never closed"
    return f"the quotes do not pair up ({error}); the file may be cut short"
