"""What each job wrote, for which data, and how long it took."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from javert.io.write import read_json

JOBS = Path("intermediate/jobs")
GENERATED = ("intermediate", "output", "figures")


def record_path(log: Path) -> Path:
    return JOBS / f"{log.stem}.json"


def records() -> Iterator[tuple[Path, dict[str, Any]]]:
    for path in sorted(JOBS.glob("*.json")):
        yield path, read_json(path)
