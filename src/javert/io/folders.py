"""Finding and fingerprinting data files, without importing what reads them."""

import hashlib
import os
import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from urllib.parse import unquote

from javert.errors import InputError, first_few

# Files to skip. Every other file is taken for data, so that an extract in an unknown format is reported.
_NOT_DATA = (".md", ".yaml", ".yml", ".pdf", ".log", ".r", ".py", ".do", ".ini", ".db", ".crc")


def extension(path: Path) -> str:
    return Path(path.name.lower().removesuffix(".gz")).suffix


def digest(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()[:16]


def file_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def data_files(folder: Path) -> list[Path]:
    """The files at any depth, sorted. Hidden files, notes and the simulator's `truth` folder are skipped."""
    found = []
    for parent, folders, names in os.walk(folder, followlinks=True):
        folders[:] = [name for name in folders if not name.startswith((".", "_")) and name != "truth"]
        for name in names:
            note = name.lower().startswith(("readme", "leia", "license", "simulated.txt"))
            if not (note or name.startswith((".", "_", "~$")) or name.lower().endswith(_NOT_DATA)):
                found.append(Path(parent, name))
    return sorted(found)


def partitions(path: Path) -> dict[str, str]:
    """The columns that a partitioned table keeps in the names of a file's folders, as in district=Itu/."""
    found: dict[str, str] = {}
    for folder in path.absolute().parents:
        name, equals, value = folder.name.partition("=")
        if not (name and equals):
            break
        found.setdefault(unquote(name), "" if value == "__HIVE_DEFAULT_PARTITION__" else unquote(value))
    return found


def copies(files: Iterable[Path]) -> dict[Path, Path]:
    """Each file that has the same bytes as another, and that other. The shortest path is taken for the original."""
    readable = [file for file in files if file.is_file() and os.access(file, os.R_OK)]  # the reader reports the rest
    sizes = {file: file.stat().st_size for file in readable}
    files_of_size = Counter(sizes.values())
    originals: dict[object, Path] = {}
    found = {}
    for file in sorted(sizes, key=lambda file: len(str(file))):
        if files_of_size[sizes[file]] > 1:  # otherwise it has no copy, and need not be read
            # The same bytes under district=Itu/ and district=Tatui/ are different rows.
            content = file_digest(file), frozenset(partitions(file).items())
            original = originals.setdefault(content, file)
            if original != file:
                found[file] = original
    return found


def refuse_wildcards(files: Iterable[Path]) -> None:
    """Snakemake would fill in {name} and <name> in the path of a rule's input."""
    if unsafe := [file for file in files if re.search(r"[{}]|<[a-z][a-z0-9_]*>", str(file))]:
        raise InputError(
            f"{first_few(unsafe)}: Snakemake reads braces in a path as wildcards, and <word> as a variable. "
            "Rename it without them."
        )
