"""The parts of a Stata file's header that pandas does not expose. Stata's `help dta` describes the layout."""

import re
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np

from javert.io.compressed import open_unpacked
from javert.limits import MAX_COLUMNS

_MOST_BYTES_A_COLUMN = 400
_LONG_STRING = 32768  # the code of the type strL
_LONG_STRINGS_IN_MAP = slice(80, 88)
Order = Literal["big", "little"]


class Header(NamedTuple):
    rows: int
    formats: list[str]  # for each variable, such as %td for a date
    label_sets: list[str]  # for each variable, the name of its value labels
    widest_row: int  # the most bytes that a row's long strings can take


def read_header(path: Path, columns: int) -> Header:
    """Read the header of a file that pandas has already opened. `columns` is the number of variables it found."""
    with open_unpacked(path) as file:
        head = file.read(MAX_COLUMNS * _MOST_BYTES_A_COLUMN)
    return _tagged(path, head, columns) if head.startswith(b"<stata_dta>") else _untagged(head, columns)


def _tagged(path: Path, head: bytes, columns: int) -> Header:
    """Read the tagged header that Stata writes from version 13 on."""

    def section(tag: bytes) -> bytes:
        if not (found := re.search(b"<%b>(.*?)</%b>" % (tag, tag), head, re.DOTALL)):
            raise ValueError(f"it has no section <{tag.decode()}>")
        return found[1]

    order: Order = "big" if section(b"byteorder") == b"MSF" else "little"
    release = section(b"release")
    encoding = "latin-1" if release == b"117" else "utf-8"
    types = np.frombuffer(section(b"variable_types"), ">u2" if order == "big" else "<u2")
    formats, label_sets = (_texts(section(tag), columns, encoding) for tag in (b"formats", b"value_label_names"))
    widest = 0
    if long_columns := np.count_nonzero(types == _LONG_STRING):
        start = int.from_bytes(section(b"map")[_LONG_STRINGS_IN_MAP], order) + len("<strls>")
        widest = int(long_columns) * _longest_string(path, start, 12 if release == b"117" else 16, order)
    return Header(int.from_bytes(section(b"N"), order), formats, label_sets, widest)


def _longest_string(path: Path, start: int, key_width: int, order: Order) -> int:
    """Each long string is a key that starts with GSO, a length of four bytes, and the text."""
    longest, skip = 0, start
    with open_unpacked(path) as file:
        while True:
            while skip and (passed := len(file.read(min(skip, 2**20)))):  # a packed file cannot seek
                skip -= passed
            if not file.read(key_width).startswith(b"GSO"):
                return longest
            skip = int.from_bytes(file.read(4), order)
            longest = max(longest, skip)


def _untagged(head: bytes, columns: int) -> Header:
    """Earlier releases have fields of fixed widths, which grew over time."""
    release = head[0]
    count_width = 4 if release > 102 else 2
    title_width = 81 if release > 105 else 32
    time_width = 18 if release > 104 else 0
    name_width = 33 if release > 108 else 9
    format_width = 12 if release > 104 else 7
    if release > 113:
        format_width = 49
    rows = int.from_bytes(head[6 : 6 + count_width], "big" if head[1] == 1 else "little")
    # The types, the names and the sort order come before the formats.
    start = 6 + count_width + title_width + time_width + columns * (1 + name_width) + 2 * (columns + 1)
    middle = start + columns * format_width
    formats, label_sets = head[start:middle], head[middle : middle + columns * name_width]
    return Header(rows, _texts(formats, columns, "latin-1"), _texts(label_sets, columns, "latin-1"), 0)


def _texts(fields: bytes, count: int, encoding: str) -> list[str]:
    """Split `fields` into `count` strings of equal width, each ended by a zero byte."""
    width = len(fields) // max(count, 1)
    return [fields[i * width : (i + 1) * width].partition(b"\0")[0].decode(encoding, "replace") for i in range(count)]
