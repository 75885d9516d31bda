"""How much parallel work this process may start."""

import os


def usable_cores() -> int:
    """The cores this process may run on, which a scheduler can set below the machine's."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
