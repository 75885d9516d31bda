"""Decisions as plain words, and the operative part of a sentence."""

import re
import unicodedata
from dataclasses import dataclass

from javert.profile import Sentences
from javert.text import fold

_FOLDED = [fold(chr(code)) for code in range(256)]
_TABLE = bytes(ord(c) if len(c) == 1 and c.isascii() and c.isalnum() else 32 for c in _FOLDED)
# Characters kept before and after the ruling's verb, and from the end of a text that has none.
BEFORE, AFTER, TAIL = 500, 2500, 1500
_ANCHOR = 250
# Room for a page break inside a window.
_PAGE_BREAK = 700


def letters(text: str) -> str:
    """Lower-case letters and digits, with a space for all else. Bytes make it quick enough for long texts."""
    data = unicodedata.normalize("NFC", text).encode("latin-1", "replace").replace(b"-\r\n", b"").replace(b"-\n", b"")
    return " " + data.translate(_TABLE, b"\xad").decode("ascii") + " "


def words(text: str) -> str:
    return " ".join(letters(text).split())


@dataclass(frozen=True)
class Ruling:
    kind: str  # "merits", "extinction", "other_ending", or "none", when `after` is the end of the text
    before: str
    after: str  # from the verb on: the operative part, free of the pleas that the reasons recount


class RulingFinder:
    def __init__(self, profile: Sentences) -> None:
        self._verbs = [words(verb) for verb in profile.verbs if words(verb)]
        self._furniture = [re.compile(pattern) for pattern in (*profile.furniture, profile.costs)]
        self._formula = re.compile(profile.closing_formula)
        self._merits_words, self._plea = re.compile(profile.merits_words), re.compile(profile.plea)
        self._kinds = {kind: re.compile(getattr(profile, kind)) for kind in ("merits", "extinction", "other_ending")}

    def _clean(self, window: str) -> str:
        window = " ".join(window.split())
        for pattern in self._furniture:
            window = pattern.sub("", window)
        return " ".join(window.split()) if "  " in window else window

    def __call__(self, text: str) -> Ruling:
        """A verdict wins over another ending; one introduced by a closing formula, over one that is not."""
        plain, starts = letters(text), []
        for verb in self._verbs:
            at = plain.find(verb)  # much faster than with the spaces around it, which match everywhere
            while at >= 0:
                if plain[at - 1] == plain[at + len(verb)] == " ":
                    starts.append(at - 1)
                at = plain.find(verb, at + 1)
        best: tuple[int, int, str, str] | None = None
        for at in sorted(starts):
            opening = self._clean(plain[at : at + _PAGE_BREAK + 200])
            kind = next((kind for kind, pattern in self._kinds.items() if pattern.match(opening)), None)
            if kind is None or plain.endswith(" nao", 0, at):
                continue
            before = self._clean(plain[max(at - BEFORE - _PAGE_BREAK, 0) : at])[-BEFORE:]
            rank = 2 * (kind == "merits") + bool(self._formula.search(before[-_ANCHOR:]))
            if best is None or rank > best[0]:
                best = (rank, at, kind, before)
            if rank == 3:
                break
        if best:
            _, at, kind, before = best
            return Ruling(kind, before, self._clean(plain[at : at + AFTER + _PAGE_BREAK])[:AFTER])
        tail = self._clean(plain[-(AFTER + _PAGE_BREAK) :])
        for formula in reversed(list(self._formula.finditer(tail))):
            verdict = self._merits_words.search(tail, formula.end(), formula.end() + _ANCHOR)
            if verdict and not self._plea.search(tail, formula.end(), verdict.start()):
                return Ruling("merits", tail[: formula.start()][-BEFORE:], tail[formula.start() :])
        return Ruling("none", "", tail[-TAIL:])
