"""Text files: their encoding, lines and delimiter."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path

from javert.errors import InputError
from javert.io.code_pages import how_to_state, refuse_other_code_page, stated_code_page
from javert.io.compressed import open_unpacked
from javert.limits import MAX_FIELD, MAX_LINE

_BLOCK = 1 << 22
_BOMS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_UTF8_ACCENT = re.compile(rb"\xc3[\xa0-\xbc]")
# Bytes that Windows-1252 text has as quotes or dashes, but DOS and Mac text has as accented letters.
_OTHER_CODE_PAGE = re.compile(rb"[a-z][\x81\x82\x83\x87\x88\x8b\x8d\x8e\x8f\x90\x9b\x9c\x9d\xa1\xa2\xc6]+[a-z]")


def detect_encoding(path: Path) -> str:
    """Try in turn: a byte-order mark, UTF-8 (on the first non-ASCII block), the file's name, and Windows-1252."""
    with open_unpacked(path) as file:
        block = file.read(_BLOCK)
        for mark, encoding in _BOMS.items():
            if block.startswith(mark):
                return encoding
        if block.count(0) > len(block) / 4:
            return "utf-16-le" if block[1::2].count(0) > block[::2].count(0) else "utf-16-be"
        if b"\0" in block:
            raise InputError(f"{path} is not a text file. Give it the extension of its real format.")
        while block and block.isascii():
            block = file.read(_BLOCK)
        block += file.read(1 << 16)
    try:
        codecs.getincrementaldecoder("utf-8")().decode(block, final=len(block) < _BLOCK)
    except UnicodeDecodeError:
        if stated := stated_code_page(path):
            return stated
        if _UTF8_ACCENT.search(block):
            raise InputError(f"{path} mixes UTF-8 with another encoding. Save it again as UTF-8.") from None
        refuse_other_code_page(path, block)
        if _OTHER_CODE_PAGE.search(block):
            remedy = how_to_state(path, "cp850")
            raise InputError(f"{path} seems to be in a DOS or Mac code page (cp850, mac-roman). {remedy}") from None
        return "cp1252"
    return "utf-8"


def open_text(path: Path) -> io.TextIOWrapper:
    encoding = detect_encoding(path)
    return io.TextIOWrapper(open_unpacked(path), encoding=encoding, newline="")


@contextmanager
def open_lines(path: Path) -> Iterator[Iterator[str]]:
    """Decoded lines, refusing one that is too long before it fills the memory."""

    def lines() -> Iterator[str]:
        number = 0
        try:
            while line := file.readline(MAX_LINE + 1):
                number += 1
                if len(line) > MAX_LINE:
                    raise InputError(
                        f"{path}, line {number}: longer than the limit of {MAX_LINE:,} characters. "
                        "Save it with a line for each record."
                    )
                yield line
        except UnicodeError:
            raise InputError(
                f"{path} starts as {file.encoding} but changes encoding after line {number}. Save it again as UTF-8."
            ) from None

    with open_text(path) as file:
        yield lines()


def detect_shape(path: Path) -> tuple[str, int]:
    """The delimiter that splits the header and the first rows into equally many fields, and that number of fields."""
    csv.field_size_limit(MAX_FIELD)  # for every later reader too
    head, size = [], 0
    with open_lines(path) as lines:
        for line in islice(lines, 2000):
            head.append(line)
            if (size := size + len(line)) > MAX_LINE:
                break
    declared = re.fullmatch(r'"?sep=([^"\r\n])"?\s*', head[0]) if head else None
    delimiters = declared[1] if declared else ",;\t|"
    scores = {}
    for delimiter in delimiters:
        try:
            rows = [row for row in islice(csv.reader(head, delimiter=delimiter), 30) if any(row)]
        except csv.Error:
            continue
        if not rows:
            break
        width, count = Counter(len(row) for row in rows[::-1]).most_common(1)[0]
        header = next(row for row in rows if len(row) == width)
        named = not any(re.fullmatch(r"[\d.,;\s-]+", cell) for cell in header)
        if width > 1:
            scores[delimiter] = (named, count / len(rows), width)
        elif len(rows[0]) > 1:
            scores[delimiter] = (False, 0.0, len(rows[0]))
    best = max(scores, key=scores.__getitem__, default=delimiters[0])
    return best, scores[best][2] if scores else 1
