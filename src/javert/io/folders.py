"""Finding and fingerprinting data files, without importing what reads them."""

import hashlib
import os
from pathlib import Path

# Documentation. Anything else must be data, so that an extract in an unknown format is reported.
_NOT_DATA = (".md", ".yaml", ".yml", ".pdf", ".log", ".r", ".py", ".do", ".ini", ".db", ".crc")


def extension(path: Path) -> str:
    return Path(path.name.lower().removesuffix(".gz")).suffix


def file_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def data_files(folder: Path) -> list[Path]:
    """Files at any depth, in a fixed order, less hidden ones, notes, and the simulator's truth."""
    found = []
    for parent, folders, names in os.walk(folder, followlinks=True):
        folders[:] = [name for name in folders if not name.startswith((".", "_")) and name != "truth"]
        for name in names:
            note = name.lower().startswith(("readme", "leia", "license", "simulated.txt"))
            if not (note or name.startswith((".", "_", "~$")) or name.lower().endswith(_NOT_DATA)):
                found.append(Path(parent, name))
    return sorted(found)
