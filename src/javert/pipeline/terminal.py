"""What a run shows: our own lines and one progress bar, while Snakemake's log goes to a file."""

import atexit
import os
import re
import shutil
import sys
import tempfile
import threading
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import IO

from tqdm import tqdm

# `javert run` sets this. Plain `snakemake` keeps its usual output.
BRIEF = "JAVERT_BRIEF"
LOG = Path("logs/snakemake.log")
_STOPPED = "The run was stopped. The same command resumes it."
_STEPS = re.compile(r"^(\d+) of (\d+) steps|^total +(\d+)$", re.MULTILINE)
_FAILED_RULE = re.compile(r"^Error in rule (\w+):\n(?:    .*\n)*?    log: (\S+)", re.MULTILINE)


class Terminal:
    def __init__(self) -> None:
        self._screen: IO[str] | None = None  # the real standard error, while it is diverted
        self._held: IO[bytes] | None = None  # Snakemake's output before the run starts
        self._progress: threading.Thread | None = None
        self._finished = threading.Event()

    def say(self, lines: Iterable[str]) -> None:
        for line in lines:
            print(line, file=self._screen or sys.stderr, flush=True)

    def divert(self, if_idle: Callable[[], list[str]]) -> None:
        """Hold Snakemake's output back. If no run starts, as in a dry run, it is shown on exit."""
        if os.environ.pop(BRIEF, None) is None:
            return
        with suppress(OSError):
            self._held = tempfile.TemporaryFile()  # noqa: SIM115
            self._screen = os.fdopen(os.dup(2), "w", encoding=sys.stderr.encoding, errors="backslashreplace")
            os.dup2(self._held.fileno(), 2)
            atexit.register(self._on_exit, if_idle)

    def start_progress(self) -> None:
        if self._held is None:
            return
        with suppress(OSError):  # without room for the log, the first job will say so
            LOG.parent.mkdir(exist_ok=True)
            with LOG.open("wb") as log:
                self._held.seek(0)
                shutil.copyfileobj(self._held, log)
                log.flush()
                os.dup2(log.fileno(), 2)
            self._progress = threading.Thread(target=self._follow_log, daemon=True)
            self._progress.start()

    def _follow_log(self) -> None:
        """A bar on a terminal; in a pipe or a file, a line for each quarter."""
        assert self._screen is not None
        look = "{percentage:3.0f}%|{bar}| {n} of {total} steps, {elapsed}"
        bar = tqdm(total=1, file=self._screen, bar_format=look, leave=False, disable=not self._screen.isatty())
        quarters, text, is_last = 0, "", False
        with bar, LOG.open(encoding="utf-8", errors="replace") as log:
            while not is_last:
                is_last = self._finished.wait(0.5)
                lines, _, text = (text + log.read()).rpartition("\n")
                for done, of, total in _STEPS.findall(lines):
                    bar.n, bar.total = int(done or 0), int(of or total)
                    if bar.disable and 4 * bar.n // bar.total > quarters:
                        quarters = 4 * bar.n // bar.total
                        self.say([f"{bar.n} of {bar.total} steps done"])
                bar.refresh()

    def end_progress(self) -> None:
        self._finished.set()
        if self._progress:
            self._progress.join()

    def failures(self) -> list[str]:
        """What the log says of a failure that is not the input's fault."""
        if not self._progress:
            return []
        text, lines = LOG.read_text(encoding="utf-8", errors="replace"), []
        if "on user request" in text:
            return [_STOPPED]
        for rule, log in list(dict.fromkeys(_FAILED_RULE.findall(text)))[:2]:
            own = Path(log).read_text(encoding="utf-8", errors="replace") if Path(log).is_file() else ""
            lines += [f"Error in the rule {rule}. Its log, {log}, ends:", *own.splitlines()[-15:]]
        lines += dict.fromkeys(re.findall(r"^Error: .*", text, re.MULTILINE))
        shown = lines or text.splitlines()[-20:]
        return [*(line[:300] for line in shown), f"The run failed. Snakemake's own log is {LOG}."]

    def _on_exit(self, if_idle: Callable[[], list[str]]) -> None:
        assert self._held is not None
        if self._progress:
            if not self._finished.is_set():
                self.end_progress()
                self.say([_STOPPED])
            return
        self._held.seek(0)
        held = self._held.read().decode(errors="replace")
        self.say(["Nothing to be done.", *if_idle()] if "Nothing to be done" in held else held.splitlines())
