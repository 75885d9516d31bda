"""A cache of converted .rds files. Such a file can only be parsed whole, and a run reads each one several times.

Nothing is kept unless a command or the workflow asks for it, since the copies hold personal data.
"""

import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from javert.io.folders import digest, file_digest
from javert.io.write import atomic

if TYPE_CHECKING:
    import pyarrow as pa

FOLDER = Path("intermediate/converted")
_MEMORY_BYTES = 1 << 30


@dataclass
class _Kept:
    on_disk: bool = False
    in_memory: "dict[str, pa.Table] | None" = None


_kept = _Kept()


def keep_on_disk() -> None:
    """From now on, share conversions with the other processes of the workflow run in this folder."""
    _kept.on_disk = True


def discard() -> None:
    """Remove the copies, when a run has no more use for them."""
    shutil.rmtree(FOLDER, ignore_errors=True)


@contextmanager
def kept_in_memory() -> Iterator[None]:
    """Reuse conversions for the length of one command, as far as a gigabyte allows."""
    _kept.in_memory = {}
    try:
        yield
    finally:
        _kept.in_memory = None


def converted(path: Path, convert: Callable[[Path], "pa.Table"]) -> "pa.Table":
    """`convert(path)`, or what it gave before if the file has not changed since."""
    if _kept.on_disk:
        return _from_disk(path, convert)
    if (tables := _kept.in_memory) is None:
        return convert(path)
    if (name := _name(path)) in tables:
        return tables[name]
    table = convert(path)
    if table.nbytes + sum(one.nbytes for one in tables.values()) <= _MEMORY_BYTES:
        tables[name] = table
    return table


def _name(path: Path) -> str:
    """The cache key: a hash of the path, then a hash that changes when the file or the reader's code does."""
    stat = path.stat()
    code = [file_digest(file) for file in sorted(Path(__file__).parent.glob("rds*.py"))]
    state = (stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns, code)
    return f"{digest(path.resolve())}-{digest(state)}"


def _from_disk(path: Path, convert: Callable[[Path], "pa.Table"]) -> "pa.Table":
    import pyarrow as pa
    from filelock import FileLock

    copy = FOLDER / f"{_name(path)}.arrow"
    file_key = copy.name.partition("-")[0]
    FOLDER.mkdir(parents=True, exist_ok=True)
    with FileLock(FOLDER / f"{file_key}.lock"):  # jobs that start together wait for the first
        try:
            return pa.ipc.open_file(pa.memory_map(str(copy))).read_all()
        except (OSError, pa.ArrowInvalid):  # not made yet, or damaged
            table = convert(path)
        for outdated in FOLDER.glob(f"{file_key}-*.arrow"):
            outdated.unlink()
        with atomic(copy) as temporary, pa.ipc.new_file(str(temporary), table.schema) as writer:
            writer.write_table(table)
    return table
