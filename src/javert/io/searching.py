"""Running a profile's patterns under a limit on their time. On some texts, `(\\w+ ?)+:` would search for years.

Python's `re` has no timeout, but it does answer signals. So a timer looks in on the program now and then, and charges
the time to the pattern that it finds at work. Only the main thread gets signals, and only it runs a profile's patterns.
"""

import atexit
import os
import re
import signal
import sys
import threading
from functools import lru_cache
from types import FrameType
from typing import Any

from javert.errors import InputError
from javert.io.records import peak_megabytes
from javert.limits import PATTERN_MEGABYTES, PATTERN_SECONDS, PATTERN_SECONDS_PER_CHARACTER

# Seconds of processor time between two looks, so that a busy machine makes no pattern seem slow.
_TICK = 0.02
_is_timing = False


class KeyedPattern(str):
    """A pattern's text, which knows where in the profile it stands."""

    key = ""


def built_from(text: str, *parts: str | None) -> KeyedPattern:
    """A pattern that is made of a profile's own, and answers to their keys."""
    pattern = KeyedPattern(text)
    pattern.key = " or ".join(dict.fromkeys(part.key for part in parts if isinstance(part, KeyedPattern)))
    return pattern


class SlowPatternError(InputError):
    """It ends a check at once: the fault is the profile's, and every other file would take as long."""


class TimedPattern:
    """Has the methods of `re.Pattern`. Each counts the characters that it searches, and keeps the timer running."""

    def __init__(self, text: str, key: str, flags: int) -> None:
        shown = text if len(text) <= 80 else f"{text[:77]}..."
        self._name = f"The profile's pattern '{shown}'" + (f" under {key}" if key else "")
        try:
            self._pattern = re.compile(text, flags)
        except re.error as error:  # a part that is valid alone, such as (?i), may not be within a larger pattern
            raise InputError(f"{self._name} cannot be used there: {error}. Rewrite it.") from None
        self.groups = self._pattern.groups
        self._characters = 0  # searched since it was last charged; an empty text counts as one
        self._seconds_over = 0.0
        self._megabytes_before = peak_megabytes()

    def _begin(self, text: str) -> None:
        self._characters += len(text) + 1
        if not _is_timing:
            _start_timer()

    def search(self, text: str, start: int = 0, end: int = sys.maxsize) -> re.Match[str] | None:
        self._begin(text)
        return self._pattern.search(text, start, end)

    def match(self, text: str, start: int = 0) -> re.Match[str] | None:
        self._begin(text)
        return self._pattern.match(text, start)

    def fullmatch(self, text: str) -> re.Match[str] | None:
        self._begin(text)
        return self._pattern.fullmatch(text)

    def findall(self, text: str) -> list[Any]:
        self._begin(text)
        return self._pattern.findall(text)

    def finditer(self, text: str) -> list[re.Match[str]]:
        self._begin(text)
        return list(self._pattern.finditer(text))

    def split(self, text: str) -> list[Any]:
        self._begin(text)
        return self._pattern.split(text)

    def sub(self, replacement: str, text: str, count: int = 0) -> str:
        self._begin(text)
        return self._pattern.sub(replacement, text, count)

    def charge(self, length: int) -> None:
        """For one tick, spent on a text of this length. Time saved on earlier texts is not carried over."""
        if self._characters:  # another search than at the last tick
            self._megabytes_before = peak_megabytes()
        elif peak_megabytes() - self._megabytes_before > PATTERN_MEGABYTES:
            raise SlowPatternError(
                f"{self._name} takes more memory than the limit of {PATTERN_MEGABYTES} MB. Lower its counts in braces."
            )
        over = self._seconds_over + _TICK - self._characters * PATTERN_SECONDS_PER_CHARACTER
        self._seconds_over, self._characters = max(over, -length * PATTERN_SECONDS_PER_CHARACTER), 0
        if self._seconds_over > PATTERN_SECONDS:
            raise SlowPatternError(
                f"{self._name} searches for longer than the limit of {PATTERN_SECONDS} seconds. Rewrite it without "
                r"a .* at its start or a repeat within a repeat: [\w ]+ can stand for (\w+ ?)+."
            )


def compiled(pattern: str, flags: int = 0) -> TimedPattern:
    return _compiled(pattern, getattr(pattern, "key", ""), flags)


_compiled = lru_cache(maxsize=1024)(TimedPattern)
_METHODS = ("search", "match", "fullmatch", "findall", "finditer", "split", "sub")
_SEARCHES = frozenset(getattr(TimedPattern, name).__code__ for name in _METHODS)


def _start_timer() -> None:
    global _is_timing
    if threading.current_thread() is threading.main_thread():
        if signal.getsignal(signal.SIGVTALRM) is not _look_in:
            signal.signal(signal.SIGVTALRM, _look_in)
            signal.siginterrupt(signal.SIGVTALRM, False)
        _is_timing = True
        signal.setitimer(signal.ITIMER_VIRTUAL, _TICK)


def _look_in(_signal: int, frame: FrameType | None) -> None:
    """The timer goes off once. If no pattern is at work, it rests until the next search."""
    global _is_timing
    _is_timing = False
    if frame and frame.f_code in _SEARCHES:
        frame.f_locals["self"].charge(len(frame.f_locals["text"]))
        _start_timer()


def _stop_timer() -> None:
    global _is_timing
    if _is_timing:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    _is_timing = False


# Without its handler, which Python removes as it exits, the signal would kill the process. A fork inherits no timer.
atexit.register(_stop_timer)
os.register_at_fork(after_in_child=_stop_timer)
