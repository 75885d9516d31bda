"""Opening a file that may be compressed, and stopping one that unpacks beyond its budget."""

import bz2
import gzip
import io
import lzma
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any

from javert.io.budget import Budget
from javert.limits import MAX_EXPANSION

Decompressor = Callable[[IO[bytes]], Any]
Forms = dict[bytes, Decompressor]


def _open_zstd(file: IO[bytes]) -> Any:
    import pyarrow as pa  # here, so that --help need not wait for it

    return pa.CompressedInputStream(file, "zstd")


# Decompressors, keyed by the first bytes of a file in their format.
GZIP: Forms = {b"\x1f\x8b": gzip.open}
ANY_COMPRESSION: Forms = GZIP | {
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
    b"\x28\xb5\x2f\xfd": _open_zstd,
}
_BLOCK = 1 << 20
# Well below the limit, since a decompressor reads ahead, which makes a file seem to have expanded less than it has.
_SUSPECT_EXPANSION = MAX_EXPANSION / 5


def open_unpacked(path: Path, forms: Forms = GZIP, on_block: Callable[[float], None] | None = None) -> IO[bytes]:
    """The file's content. `on_block` is told after each megabyte what share of the file has been read."""
    if on_block or _decompressor(path, forms):
        return io.BufferedReader(_Blocks(path, forms, on_block), _BLOCK)
    return path.open("rb")


def check_unpacked_size(path: Path, forms: Forms = GZIP) -> None:
    """Refuse a file that unpacks beyond its budget. None of it is kept in memory."""
    if decompress := _decompressor(path, forms):
        budget = Budget(path)
        with path.open("rb") as file, decompress(file) as content:
            while block := content.read(_BLOCK):
                budget.spend(len(block))


def _decompressor(path: Path, forms: Forms) -> Decompressor | None:
    with path.open("rb") as file:
        start = file.read(8)
    return next((decompress for mark, decompress in forms.items() if start.startswith(mark)), None)


class _Blocks(io.RawIOBase):
    """Unpacks a file in large blocks, because calling the decompressor for millions of small reads is slow."""

    def __init__(self, path: Path, forms: Forms, on_block: Callable[[float], None] | None) -> None:
        self._forms, self._on_block = forms, on_block
        self._file = path.open("rb")
        decompress = _decompressor(path, forms)
        self._content = decompress(self._file) if decompress else self._file
        self._budget = Budget(path)
        self._size = path.stat().st_size
        self._unpacked, self._is_measured = 0, False

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        block = self._content.read(min(len(buffer), _BLOCK))
        buffer[: len(block)] = block
        self._unpacked += len(block)
        self._budget.spend(len(block))
        # If the file seems to expand too much, check all of it now: unpacking is far quicker than parsing.
        if not self._is_measured and self._unpacked > _BLOCK + _SUSPECT_EXPANSION * self._file.tell():
            self._is_measured = True
            check_unpacked_size(self._budget.path, self._forms)
        if self._on_block:
            self._on_block(self._file.tell() / max(self._size, 1))
        return len(block)

    def close(self) -> None:
        self._file.close()
        super().close()
