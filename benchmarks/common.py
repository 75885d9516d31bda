"""Timing whole processes, and printing results the same way."""

import os
import platform
import subprocess
import sys
import time
from pathlib import Path

JAVERT = [sys.executable, "-m", "javert"]


def timed(command: list[str | Path], folder: Path | None = None, cores: int | None = None) -> float:
    """Wall seconds of a command, confined to the first `cores` cores."""

    def confine() -> None:
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:cores])

    started = time.perf_counter()
    done = subprocess.run(command, cwd=folder, preexec_fn=confine, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr[-3000:])
    return time.perf_counter() - started


def report(title: str, **values: object) -> None:
    print(f"{title} ({platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()})")
    for name, value in values.items():
        print(f"  {name.replace('_', ' ')}: {f'{value:,.4g}' if isinstance(value, float) and value < 1000 else value}")
