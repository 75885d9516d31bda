"""R's serialisation format, as saveRDS() writes it. Data are parsed; code is skipped and never run.

Each item is a 32-bit word of flags (its type, and whether attributes and a tag follow), then its content.
"""

import codecs
import struct
from collections.abc import Sequence
from dataclasses import dataclass
from typing import IO, Any

import numpy as np

from javert.errors import InputError
from javert.io.budget import TOO_LONG, Budget
from javert.limits import MAX_FIELD

NA_INTEGER = -(2**31)
_HAS_ATTRIBUTES, _HAS_TAG, _LATIN1, _UTF8 = 1 << 9, 1 << 10, 1 << 14, 1 << 15
# A character takes up to four bytes, and R's ASCII format writes a byte as up to four.
_MOST_BYTES = 4 * MAX_FIELD
_LONGEST_LINE = 4 * _MOST_BYTES


class Kind:
    """R's own type codes. An Enum would be slower, and a nested file compares millions of them."""

    SYMBOL = 1
    PAIRLIST = 2
    ENVIRONMENT = 4
    CALL = 6
    LOGICAL = 10
    INTEGER = 13
    DOUBLE = 14
    COMPLEX = 15
    TEXT = 16
    LIST = 19
    EXPRESSION = 20
    BYTECODE = 21
    POINTER = 22
    WEAK_REFERENCE = 23
    RAW = 24
    S4 = 25
    COMPACT = 238
    NULL = 254
    REFERENCE = 255


_NUMBERS = {Kind.LOGICAL: "i4", Kind.INTEGER: "i4", Kind.DOUBLE: "f8", Kind.COMPLEX: "c16"}
_BYTES = {kind: int(dtype[1:]) for kind, dtype in _NUMBERS.items()}
_PAIRS = {2, 3, 5, 6, 17}  # pair lists, and the functions, promises, calls and dots made of them
_BUILT_IN = {7, 8}
_WITHOUT_CONTENT = {241, 242, 250, 251, 252, 253, 254}  # NULL, and R's fixed environments and markers
_NAMED_ENVIRONMENTS = {247, 248, 249}


@dataclass(slots=True)
class Item:
    """An R object. `values` is an array of numbers, or a list of strings or of items."""

    kind: int
    values: Any
    attributes: dict[str, "Item"]

    def attribute(self, name: str) -> Sequence[Any]:
        return self.attributes[name].values if name in self.attributes else ()


_NULL = Item(Kind.NULL, (), {})


def parse(stream: IO[bytes], budget: Budget) -> Item:
    """The object in an unpacked file. Raises ValueError if it is damaged."""
    form = stream.readline(8).strip()
    if form.startswith(b"RD"):
        raise ValueError("it was written by save(), not by saveRDS()")
    if form not in (b"X", b"B", b"A"):
        raise ValueError("R did not write it")
    parser = _AsciiParser if form == b"A" else _Parser
    try:
        item = parser(stream, budget, "<" if form == b"B" else ">").document()
    except (struct.error, EOFError):
        raise ValueError("it is cut short") from None
    stream.read(1)  # a compressed file's checksum is tested only at its end
    return item


class _Parser:
    def __init__(self, stream: IO[bytes], budget: Budget, byte_order: str) -> None:
        self._budget = budget
        self._stream, self._read, self._byte_order = stream, stream.read, byte_order
        self._one = struct.Struct(f"{byte_order}i").unpack
        self._two = struct.Struct(f"{byte_order}ii").unpack
        self._seen: list[Item] = []  # symbols and environments are written once, then referred to by position
        self._native = "utf-8"

    def document(self) -> Item:
        version, _writer, _oldest_reader = self._integer(), self._integer(), self._integer()
        if version not in (2, 3):
            raise ValueError(f"version {version} of R's format is not known")
        if version == 3:
            self._native = _codec(self._bytes(self._length()).decode("ascii"))
        return self._next()

    def _integer(self) -> int:
        return self._one(self._read(4))[0]

    def _bytes(self, count: int) -> bytes:
        if len(data := self._read(count)) != count:
            raise EOFError
        return data

    def _numbers(self, count: int, dtype: str) -> np.ndarray:
        return np.frombuffer(self._bytes(count * int(dtype[1:])), self._byte_order + dtype)

    def _raw(self, count: int) -> np.ndarray:
        return self._numbers(count, "u1")

    def _strings(self, count: int) -> list[str | None]:
        """Nearly all the time of a real file is spent in this loop."""
        strings = []
        for _ in range(count):
            flags, size = self._two(self._read(8))
            if size > _MOST_BYTES:
                raise self._too_long()
            strings.append(None if size < 0 else self._decode(self._read(size), flags))
        return strings

    def _decode(self, data: bytes, flags: int) -> str:
        try:
            return data.decode("utf-8" if flags & _UTF8 else "cp1252" if flags & _LATIN1 else self._native)
        except UnicodeDecodeError:
            return _western(data)

    def _too_long(self) -> InputError:
        return InputError(f"{self._budget.path}: {TOO_LONG}. Shorten or remove it.")

    def _length(self, bytes_each: int = 1) -> int:
        """A vector's declared length, checked against the budget before any memory is allocated."""
        if (length := self._integer()) == -1:  # a length of 2^31 or more follows, as two 32-bit halves
            length = (self._integer() << 32) + self._integer() % 2**32
        if length < 0:
            raise ValueError("a vector's length is negative")
        if length * bytes_each > self._budget.limit:
            self._budget.check(length * bytes_each)
        return length

    def _item(self, flags: int) -> Item:
        kind = flags & 0xFF
        values: Any = ()
        if kind == Kind.TEXT:
            values = self._strings(self._length(8))
        elif kind in _NUMBERS:
            values = self._numbers(self._length(_BYTES[kind]), _NUMBERS[kind])
        elif kind == Kind.REFERENCE:
            return self._seen[(flags >> 8 or self._integer()) - 1]
        elif kind in (Kind.LIST, Kind.EXPRESSION):
            values = [self._next() for _ in range(self._length(8))]
        elif kind in _WITHOUT_CONTENT:
            return _NULL
        elif kind in _PAIRS:
            return Item(Kind.PAIRLIST, self._pairs(flags), {})
        elif kind == Kind.SYMBOL:
            self._seen.append(Item(kind, self._strings(1), {}))
            return self._seen[-1]
        elif kind == Kind.COMPACT:
            return self._compact()
        elif kind == Kind.RAW:
            values = self._raw(self._length())
        else:
            self._skip(kind)
        return Item(kind, values, self._attributes() if flags & _HAS_ATTRIBUTES else {})

    def _next(self) -> Item:
        return self._item(self._integer())

    def _attributes(self) -> dict[str, Item]:
        return dict(self._pairs(self._integer()))

    def _pairs(self, flags: int) -> list[tuple[str, Item]]:
        """A chain of tagged values, which ends at NULL or at a last, untagged value."""
        pairs = []
        while flags & 0xFF in _PAIRS:
            if flags & _HAS_ATTRIBUTES:
                self._next()
            tag = self._next() if flags & _HAS_TAG else _NULL
            pairs.append((tag.values[0] if tag.values else "", self._next()))
            flags = self._integer()
        if flags != Kind.NULL:
            pairs.append(("", self._item(flags)))
        return pairs

    def _compact(self) -> Item:
        """A vector that R keeps as a recipe (ALTREP), such as 1:n."""
        recipe = self._next().values[0][1].values[0]
        state, attributes = self._next(), self._attributes()
        if recipe in ("compact_intseq", "compact_realseq"):
            count, first, step = state.values
            largest = 2**31 if recipe == "compact_intseq" else 2**53
            if not (count >= 0 and abs(step) == 1 and abs(first) < largest):
                raise ValueError("a sequence has an impossible length, start or step")
            self._budget.spend(4 * count)
            values = first + step * np.arange(count)
            if recipe == "compact_intseq":
                return Item(Kind.INTEGER, values.astype(np.int32), attributes)
            return Item(Kind.DOUBLE, values, attributes)
        if recipe != "deferred_string" and not recipe.startswith("wrap_"):
            raise ValueError(f"it holds a vector of the unknown kind {recipe}")
        inner = state.values[0][1] if state.kind == Kind.PAIRLIST else state.values[0]
        if recipe == "deferred_string":  # as.character() of numbers
            missing = inner.values == NA_INTEGER if inner.kind == Kind.INTEGER else np.isnan(inner.values)
            texts = [None if gap else _digits(x) for x, gap in zip(inner.values.tolist(), missing, strict=True)]
            return Item(Kind.TEXT, texts, attributes)
        return Item(inner.kind, inner.values, attributes)

    def _skip(self, kind: int) -> None:
        """Pass over what is not data. Tables from data.table and readr carry such things as attributes."""
        if kind in (Kind.ENVIRONMENT, Kind.POINTER, Kind.WEAK_REFERENCE, *_NAMED_ENVIRONMENTS):
            self._seen.append(_NULL)
        if kind == Kind.ENVIRONMENT:
            self._integer()  # whether it is locked
            for _part in ("parent", "variables", "hash table", "attributes"):
                self._next()
        elif kind == Kind.POINTER:
            self._next()
            self._next()
        elif kind in _NAMED_ENVIRONMENTS:
            self._integer()
            self._strings(self._length())
        elif kind in _BUILT_IN:
            self._bytes(self._length())
        elif kind == Kind.BYTECODE:
            self._integer()  # how many calls are shared
            self._skip_bytecode()
        elif kind not in (Kind.S4, Kind.WEAK_REFERENCE):
            raise ValueError(f"it holds an object of the unknown type {kind}")

    def _skip_bytecode(self) -> None:
        self._next()  # the instructions; their constants follow
        for _ in range(self._length()):
            if (kind := self._integer()) == Kind.BYTECODE:
                self._skip_bytecode()
            else:
                self._skip_constant(kind)

    def _skip_constant(self, kind: int) -> None:
        shared_again, shared_first, with_attributes = 243, 244, (239, 240)
        if kind == shared_again:
            self._integer()
            return
        if kind == shared_first:
            _position, kind = self._integer(), self._integer()
        if kind in with_attributes:
            self._next()
        self._next()  # a plain constant, or the tag of a call
        if kind in (Kind.CALL, Kind.PAIRLIST, *with_attributes):
            self._skip_constant(self._integer())
            self._skip_constant(self._integer())


class _AsciiParser(_Parser):
    """saveRDS(ascii = TRUE) writes the same items, one value a line."""

    def _line(self) -> bytes:
        if not (line := self._stream.readline(_LONGEST_LINE)):
            raise EOFError
        if len(line) == _LONGEST_LINE:
            raise self._too_long()
        return line.strip()

    def _integer(self) -> int:
        return NA_INTEGER if (line := self._line()) == b"NA" else int(line)

    def _double(self) -> float:
        line = self._line().decode("ascii")
        if line == "NA":
            return np.nan
        return float.fromhex(line) if "x" in line else float(line)

    def _bytes(self, count: int) -> bytes:
        return self._line().replace(rb"\?", b"?").decode("unicode_escape").encode("latin-1")

    def _numbers(self, count: int, dtype: str) -> np.ndarray:
        if dtype == "i4":
            return np.array([self._integer() for _ in range(count)], dtype)
        doubles = 2 * count if dtype == "c16" else count
        return np.array([self._double() for _ in range(doubles)], "f8").view(dtype)

    def _raw(self, count: int) -> np.ndarray:
        return np.array([int(self._line(), 16) for _ in range(count)], "u1")

    def _strings(self, count: int) -> list[str | None]:
        return [self._string() for _ in range(count)]

    def _string(self) -> str | None:
        flags, size = self._integer(), self._integer()
        return None if size < 0 else self._decode(self._bytes(size), flags)


def _codec(native: str) -> str:
    """The encoding of unmarked text. Where R declares ASCII or nothing useful, accents are most often UTF-8."""
    try:
        name = codecs.lookup(native).name
    except LookupError:
        return "utf-8"
    return {"ascii": "utf-8", "iso8859-1": "cp1252"}.get(name, name)


def _western(data: bytes) -> str:
    """Decode text whose declared encoding is wrong. Older files from Windows declare none."""
    for encoding in ("utf-8", "cp1252"):
        try:
            return data.decode(encoding)
        except UnicodeDecodeError:
            continue
    return data.decode("latin-1")


def _digits(number: float) -> str:
    return str(int(number)) if abs(number) < 1e15 and number == int(number) else f"{number:.15g}"
