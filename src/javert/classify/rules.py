"""What a reader makes of a text, and the legal rules that decide a sentence before the model sees it."""

import re
from collections.abc import Callable
from typing import NamedTuple

from javert.classify.text import AFTER, TAIL, Ruling, RulingFinder, words
from javert.profile import Sentences

# A ground is sought this far into the operative part; boilerplate follows.
_GROUND_REACH = 450
# What a decision is about is said in its opening or around its verb, and it is signed off in its last lines.
_HEADING, _MATTER_REACH, _ENDING = 1500, 200, 600


class Reading(NamedTuple):
    operative: str  # the words that the model counts
    rule: str = ""  # the rule that decided, if one did
    label: str = ""
    evidence: str = ""
    flags: str = ""
    overruling: str = ""  # the rule that decides after all, should the model's label differ from `label`


Reader = Callable[[str], Reading]


def _unlabelled(operative: str, reason: str, evidence: str = "") -> Reading:
    return Reading(operative, "no_ruling_found", "", evidence, f"no_ruling_found {reason}".strip())


class SentenceReader:
    def __init__(self, profile: Sentences, literal: bool = False) -> None:
        self._find, self._grounds = RulingFinder(profile), profile.grounds
        self._literal = {label: re.compile(pattern) for label, pattern in profile.literal.items()} if literal else None
        self._patterns = {ground.name: re.compile(ground.pattern) for ground in profile.grounds}
        self._convicts, self._acquits = re.compile(profile.convicts), re.compile(profile.acquits)
        self._extinction, self._sign_off = re.compile(profile.extinction), re.compile(profile.sign_off)
        self._other_matters = {flag: re.compile(pattern) for flag, pattern in profile.other_matters.items()}
        self._only_quoted = [re.compile(pattern) for pattern in profile.verdict_only_quoted]

    def __call__(self, text: str) -> Reading:
        ruling = self._find(text)
        operative = ruling.after
        if not operative:
            return Reading("", "no_text", flags="no_text")
        if self._literal is not None:
            whole = words(text)
            for label, pattern in self._literal.items():
                if match := pattern.search(whole):
                    return Reading(operative, f"mention_{label}", label, match[0])
        if ruling.kind == "none" or any(pattern.search(operative) for pattern in self._only_quoted):
            return self._no_verdict(operative, f"{words(text[:_HEADING])} {operative}")
        if ruling.kind == "merits":
            return self._verdict(ruling)
        # An ending far from the end of a text that breaks off was only part of the case's history.
        if len(operative) == AFTER and not self._sign_off.search(words(text[-TAIL:])):
            return _unlabelled(operative, "cut_short")
        if self._literal is not None:
            return Reading(operative)
        extinction, found = self._extinction.search(operative), self._ground(ruling)
        # Only an extinction can stand for a verdict: "I suspend the limitation period" acquits nobody.
        if found and (extinction or found.label not in ("guilty", "acquitted")):
            return found
        if extinction:
            return Reading(operative, "other_extinction", "acquitted", extinction[0], "other_extinction")
        return self._no_verdict(operative, operative)

    def _verdict(self, ruling: Ruling) -> Reading:
        operative = ruling.after
        acquits, convicts = self._acquits.search(operative), self._convicts.search(operative)
        if acquits and convicts and self._literal is None:
            return Reading(operative, "split_verdict", "guilty", f"convicts; {acquits[0]}", "split_verdict")
        # A petition is granted or refused in the same words as a charge.
        near = f"{ruling.before[-_MATTER_REACH:]} {operative[:_MATTER_REACH]}"
        if not acquits and not convicts and any(pattern.search(near) for pattern in self._other_matters.values()):
            return self._no_verdict(operative, near)
        return Reading(operative)

    def _no_verdict(self, operative: str, context: str) -> Reading:
        """No label, and a flag for the reason where `context` gives one."""
        signed_off = self._sign_off.search(operative[-_ENDING:])
        # A long text mentions many matters in passing, so its missing end is the better reason.
        if signed_off or len(operative) < TAIL:
            for flag, pattern in self._other_matters.items():
                if match := pattern.search(context):
                    return _unlabelled(operative, flag, match[0])
        return _unlabelled(operative, "" if signed_off else "cut_short")

    def _ground(self, ruling: Ruling) -> Reading | None:
        """The ground nearest the verb. What follows the verb counts as nearer than what precedes it."""
        after = ruling.after[:_GROUND_REACH].rpartition(" ")[0] if len(ruling.after) > _GROUND_REACH else ruling.after
        window, verb = f"{ruling.before} {after}", len(ruling.before) + 1
        near = {}
        for name, pattern in self._patterns.items():
            found = [(max(m.start() - verb, 3 * (verb - m.end()), 0), m[0]) for m in pattern.finditer(window)]
            if found:
                near[name] = min(found)
        if not near:
            return None
        grounds = {ground.name: ground for ground in self._grounds}
        nearest = grounds[min(near, key=near.__getitem__)]
        ground = next((grounds[name] for name in nearest.yields_to if name in near), nearest)
        # Death, suspension and agreement are the paper's own classes; other grounds are our reading.
        flag = ground.name if ground.label in ("guilty", "acquitted") else ""
        return Reading(ruling.after, ground.name, ground.label, near[ground.name][1], flag)
