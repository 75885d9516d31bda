"""Decisions as plain words, and the operative part of a sentence."""

import unicodedata
from dataclasses import dataclass, replace

import numpy as np

from javert.io.searching import compiled
from javert.profile import Sentences
from javert.text import fold

_FOLDED = [fold(chr(code)) for code in range(256)]
_TABLE = bytes(ord(c) if len(c) == 1 and c.isascii() and c.isalnum() else ord(" ") for c in _FOLDED)
# Characters kept before and after the ruling's verb, and from the end of a text that has none.
BEFORE, AFTER, TAIL = 500, 2500, 1500
_ANCHOR = 250  # characters between a closing formula and the verdict, at most
_OPENING = 200  # characters that tell the kind of a ruling
# A whole text is signed off in its last lines.
ENDING = 600
_RANKS = {"merits": 4, "extinction": 2, "other_ending": 2, "reclassification": 0}
ON_THE_CHARGE = ("merits", "reclassification")
# Room for a page break inside a window.
_PAGE_BREAK = 700


def letters(text: str) -> str:
    """Lower-case letters and digits, with a space for all else. Bytes make it quick enough for long texts."""
    data = unicodedata.normalize("NFC", text).encode("latin-1", "replace").replace(b"-\r\n", b"").replace(b"-\n", b"")
    return " " + data.translate(_TABLE, b"\xad").decode("ascii") + " "


def words(text: str) -> str:
    return " ".join(letters(text).split())


class WordFinder:
    """Finds many words in one pass, by their first four bytes. A regular expression takes several times as long."""

    _SLOTS = 65521

    def __init__(self, wanted: list[str]) -> None:
        self._wanted = tuple(f" {plain} " for plain in map(words, wanted) if plain)
        # A word of under three letters does not fill four bytes, so then every word is a candidate.
        self._possible = np.full(self._SLOTS, any(len(word) < 5 for word in self._wanted))
        for word in self._wanted:
            self._possible[int.from_bytes(word[1:5].encode(), "little") % self._SLOTS] = True

    def __call__(self, plain: str) -> list[int]:
        """The place of the space before each, in the output of `letters`."""
        data = plain.encode() + b"    "
        spaces = np.flatnonzero(np.frombuffer(data, np.uint8, len(plain)) == ord(" "))
        following = np.ndarray(len(plain), "<u4", data, offset=1, strides=1)[spaces]
        candidates = spaces[self._possible[following % self._SLOTS]].tolist()
        return [at for at in candidates if plain.startswith(self._wanted, at)]


@dataclass(frozen=True)
class Ruling:
    kind: str  # one of _RANKS, or "none", when `after` is the end of the text
    before: str
    after: str  # from the verb on: the operative part, free of the pleas that the reasons recount
    others: tuple[str, ...] = ()  # the openings of other rulings on the charge, which may concern other defendants
    indirect: bool = False  # found without a verb that only a judge would use


class RulingFinder:
    def __init__(self, profile: Sentences) -> None:
        self._verbs = WordFinder(profile.verbs)
        self._furniture = [compiled(pattern) for pattern in (*profile.furniture, profile.costs)]
        self._formula, self._sign_off = compiled(profile.closing_formula), compiled(profile.sign_off)
        self._merits_words, self._plea = compiled(profile.merits_words), compiled(profile.plea)
        self._indirect, self._convicts = compiled(profile.indirect), compiled(profile.convicts)
        self._kinds = {kind: compiled(getattr(profile, kind)) for kind in _RANKS}

    def __call__(self, text: str) -> Ruling:
        plain = letters(text)
        by_verb = self._by_verb(plain)
        if by_verb and by_verb.kind != "reclassification":
            return by_verb
        tail = self._clean(plain[-(AFTER + _PAGE_BREAK) :])
        ruling = self._by_formula(tail)
        # In a text that breaks off, anything earlier belongs to the reasons.
        if not ruling and self._sign_off.search(tail[-ENDING:]):
            whole = self._clean(plain)
            ruling = self._by_infinitive(whole) or self._by_formula(whole, indirect=True)
        if ruling and by_verb:
            return replace(ruling, others=(by_verb.after,), indirect=False)
        return ruling or by_verb or Ruling("none", "", tail[-TAIL:])

    def _clean(self, window: str) -> str:
        window = " ".join(window.split())
        for pattern in self._furniture:
            window = pattern.sub("", window)
        return " ".join(window.split()) if "  " in window else window

    def _kind(self, opening: str) -> str | None:
        return next((kind for kind, pattern in self._kinds.items() if pattern.match(opening)), None)

    def _starts(self, plain: str) -> list[int]:
        return [at for at in self._verbs(plain) if not plain.endswith(" nao", 0, at)]

    def _by_verb(self, plain: str) -> Ruling | None:
        """The first ruling of the highest rank. Within a kind, one that a closing formula introduces ranks higher."""
        best: tuple[int, int, str, str] | None = None
        on_charge = {}
        for at in self._starts(plain):
            opening = self._clean(plain[at : at + _PAGE_BREAK + _OPENING])
            if (kind := self._kind(opening)) is None:
                continue
            before = self._clean(plain[max(at - BEFORE - _PAGE_BREAK, 0) : at])[-BEFORE:]
            introduced = bool(self._formula.search(before[-_ANCHOR:]))
            rank = _RANKS[kind] + 1 if introduced else _RANKS[kind]
            if best is None or rank > best[0]:
                best = (rank, at, kind, before)
            if kind in ON_THE_CHARGE:
                on_charge[at] = opening
            if kind == "merits" and introduced and self._convicts.search(opening):
                break  # nothing that follows can undo a conviction
        if best is None:
            return None
        _, at, kind, before = best
        others = tuple(opening for start, opening in on_charge.items() if start != at)
        return Ruling(kind, before, self._clean(plain[at : at + AFTER + _PAGE_BREAK])[:AFTER], others)

    def _by_formula(self, text: str, indirect: bool = False) -> Ruling | None:
        for formula in reversed(list(self._formula.finditer(text))):
            verdict = self._merits_words.search(text, formula.end(), formula.end() + _ANCHOR)
            if verdict and not self._plea.search(text, formula.end(), verdict.start()):
                at = formula.start()
                return Ruling("merits", text[max(at - BEFORE, 0) : at], text[at : at + AFTER], indirect=indirect)
        return None

    def _by_infinitive(self, text: str) -> Ruling | None:
        for match in reversed(list(self._indirect.finditer(text))):
            before, after = text[max(match.end() - BEFORE, 0) : match.end()], text[match.end() : match.end() + AFTER]
            # A plea ends where the judge speaks again.
            lead = f" {self._formula.split(before)[-1][-_ANCHOR:]}"
            lead = lead[max(self._starts(lead), default=0) :]
            if not self._plea.search(lead) and (kind := self._kind(after)):
                return Ruling(kind, before.strip(), after, indirect=True)
        return None
