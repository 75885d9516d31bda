"""Progress messages during a slow read."""

import sys
import time
from pathlib import Path

FIRST_SECONDS = 3.0
_LONGEST_WAIT = {"terminal": 5.0, "log": 120.0}


class Progress:
    """A quick read prints nothing. A slow one prints a line now and then, ever more rarely if it goes to a log."""

    def __init__(self, path: Path) -> None:
        self._path, self._wait = path, FIRST_SECONDS
        self._due = time.monotonic() + self._wait

    def show(self, state: str) -> None:
        if (now := time.monotonic()) >= self._due:
            print(f"Reading {self._path}: {state}", file=sys.stderr, flush=True)
            self._wait = min(2 * self._wait, _LONGEST_WAIT["terminal" if sys.stderr.isatty() else "log"])
            self._due = now + self._wait
