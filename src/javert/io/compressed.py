"""Opening a file that may be compressed, and stopping one that unpacks beyond its budget."""

import bz2
import gzip
import io
import lzma
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import IO, Any

from javert.io.budget import Budget
from javert.limits import MAX_EXPANSION

Decompressor = Callable[[IO[bytes]], Any]


def _open_zstd(file: IO[bytes]) -> Any:
    import pyarrow as pa  # here, so that --help need not wait for it

    return pa.CompressedInputStream(file, "zstd")


# By the bytes with which such a file starts.
GZIP: dict[bytes, Decompressor] = {b"\x1f\x8b": gzip.open}
ANY_COMPRESSION: dict[bytes, Decompressor] = GZIP | {
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
    b"\x28\xb5\x2f\xfd": _open_zstd,
}
_BLOCK = 1 << 20


def open_unpacked(
    path: Path, forms: Mapping[bytes, Decompressor] = GZIP, on_block: Callable[[float], None] | None = None
) -> IO[bytes]:
    """The file's content. `on_block` is told after each megabyte what share of the file has been read."""
    decompress = _decompressor(path, forms)
    if not decompress and not on_block:
        return path.open("rb")
    return io.BufferedReader(_Blocks(path, decompress or (lambda file: file), on_block), _BLOCK)


def check_unpacked_size(path: Path) -> None:
    """For a file that a library will unpack whole. None of it is kept in memory."""
    if decompress := _decompressor(path, GZIP):
        _measure(path, decompress)


def _decompressor(path: Path, forms: Mapping[bytes, Decompressor]) -> Decompressor | None:
    with path.open("rb") as file:
        start = file.read(8)
    return next((decompress for mark, decompress in forms.items() if start.startswith(mark)), None)


def _measure(path: Path, decompress: Decompressor) -> None:
    budget = Budget(path)
    with path.open("rb") as file, decompress(file) as content:
        while block := content.read(_BLOCK):
            budget.spend(len(block))


class _Blocks(io.RawIOBase):
    """Under a large buffer, this keeps millions of small reads away from the decompressor, which is slow to call."""

    def __init__(self, path: Path, decompress: Decompressor, on_block: Callable[[float], None] | None) -> None:
        self._file = path.open("rb")
        self._path, self._decompress, self._on_block = path, decompress, on_block
        self._content, self._budget = decompress(self._file), Budget(path)
        self._size, self._unpacked, self._is_measured = path.stat().st_size, 0, False

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        block = self._content.read(min(len(buffer), _BLOCK))
        buffer[: len(block)] = block
        self._unpacked += len(block)
        self._budget.spend(len(block))
        # Unpacking is far quicker than parsing, so at the first sign of excess the whole file is measured.
        if not self._is_measured and self._unpacked > _BLOCK + MAX_EXPANSION * self._file.tell():
            self._is_measured = True
            _measure(self._path, self._decompress)
        if self._on_block:
            self._on_block(self._file.tell() / max(self._size, 1))
        return len(block)

    def close(self) -> None:
        self._file.close()
        super().close()
