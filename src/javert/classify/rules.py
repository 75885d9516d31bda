"""The legal rules that decide a sentence before the model sees it, and the `Reading` that they return."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from javert.classify.text import AFTER, BEFORE, ENDING, ON_THE_CHARGE, TAIL, Ruling, RulingFinder, words
from javert.io.searching import TimedPattern, compiled
from javert.profile import Sentences

# A ground is sought this far into the operative part; boilerplate follows.
_GROUND_REACH = 450
# A decision states its subject within this many characters of its start, or of its ruling verb.
_HEADING, _MATTER_REACH = 1500, 200


class Reading(NamedTuple):
    operative: str  # the words that the model counts
    rule: str = ""  # the rule that decided, if one did
    label: str = ""
    evidence: str = ""
    flags: str = ""
    overruling: str = ""  # the rule that overrides the model if the model disagrees with `label`


Reader = Callable[[str], Reading]


def _unlabelled(operative: str, reason: str, evidence: str = "") -> Reading:
    return Reading(operative, "no_ruling_found", "", evidence, f"no_ruling_found {reason}".strip())


def _first(pattern: TimedPattern, texts: Iterable[str]) -> re.Match[str] | None:
    return next(filter(None, map(pattern.search, texts)), None)


class SentenceReader:
    def __init__(self, profile: Sentences, literal: bool = False) -> None:
        self._find = RulingFinder(profile)
        self._grounds = {ground.name: ground for ground in profile.grounds}
        self._literal = {label: compiled(pattern) for label, pattern in profile.literal.items()} if literal else None
        self._patterns = {ground.name: compiled(ground.pattern) for ground in profile.grounds}
        self._convicts, self._acquits = compiled(profile.convicts), compiled(profile.acquits)
        self._extinction, self._sign_off = compiled(profile.extinction), compiled(profile.sign_off)
        self._committal, self._no_committal = compiled(profile.committal), compiled(profile.no_committal)
        self._reclassification = compiled(profile.reclassification)
        self._other_matters = {flag: compiled(pattern) for flag, pattern in profile.other_matters.items()}
        self._only_quoted = [compiled(pattern) for pattern in profile.verdict_only_quoted]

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
        if ruling.indirect and self._is_petition(heading := words(text[:_HEADING])):
            return self._no_verdict(operative[-TAIL + 1 :], heading)
        if ruling.kind in ON_THE_CHARGE:
            return self._on_the_charge(ruling, text)
        # In a truncated text, a ruling that closes the case long before the text ends is only the case's history.
        if len(operative) == AFTER and self._breaks_off(text):
            return _unlabelled(operative, "cut_short")
        return self._ending(ruling)

    def _ending(self, ruling: Ruling) -> Reading:
        operative = ruling.after
        if self._literal is not None:
            return Reading(operative)
        extinction, found = self._extinction.search(operative), self._ground(ruling)
        # A ground counts as a verdict only with an extinction: "I suspend the limitation period" acquits nobody.
        if found and (extinction or found.label not in ("guilty", "acquitted")):
            return found
        if extinction:
            return Reading(operative, "other_extinction", "acquitted", extinction[0], "other_extinction")
        return self._no_verdict(operative, operative)

    def _on_the_charge(self, ruling: Ruling, text: str) -> Reading:
        """A case has one T, so any conviction decides it. Without one, it has no label while anyone awaits trial."""
        operative, parts = ruling.after, (ruling.after, *ruling.others)
        # "I uphold the charge and commit him, for the jury to convict or acquit" convicts nobody.
        convicts = _first(self._convicts, (piece for part in parts for piece in self._committal.split(part)))
        if convicts:
            return self._conviction(ruling, convicts[0])
        if committal := _first(self._committal, parts):
            return _unlabelled(operative, "committal", committal[0])
        acquits, refused = self._acquits.search(operative), self._no_committal.search(operative)
        # An acquittal that follows a change of offence is of the new offence.
        if _first(self._reclassification, [operative[acquits.end() :]] if acquits else parts):
            return self._reclassified(operative, text)
        if refused and not acquits:
            return Reading(operative, "no_committal", "acquitted", refused[0], "other_extinction no_committal")
        # A petition is granted or refused in the same words as a charge.
        near = f"{ruling.before[-_MATTER_REACH:]} {operative[:_MATTER_REACH]}"
        if not acquits and self._is_petition(near):
            return self._no_verdict(operative, near)
        if acquits and acquits.start() == 0 and self._literal is None:
            return Reading(operative, "", "acquitted", acquits[0], overruling="verdict")
        return Reading(operative)

    def _conviction(self, ruling: Ruling, evidence: str) -> Reading:
        operative = ruling.after
        if self._literal is not None:
            return Reading(operative)
        if freed := self._acquits.search(operative) or self._no_committal.search(operative):
            return Reading(operative, "split_verdict", "guilty", f"convicts; {freed[0]}", "split_verdict")
        # The model may never have seen these words, as when a judge declares a jury's verdict.
        return Reading(operative, "", "guilty", evidence[-_MATTER_REACH:], overruling="verdict")

    def _reclassified(self, operative: str, text: str) -> Reading:
        """The offence is changed and nobody is convicted: the new one is time-barred, or is still to be tried."""
        if extinction := self._extinction.search(operative):
            at = extinction.start()
            return self._ending(Ruling("extinction", operative[max(at - BEFORE, 0) : at].strip(), operative[at:]))
        if len(operative) >= TAIL and self._breaks_off(text):
            return _unlabelled(operative, "cut_short")
        sent_on = self._other_matters.get("change_of_court")
        if sent_on and (match := sent_on.search(operative)):
            return _unlabelled(operative, "reclassified change_of_court", match[0])
        return _unlabelled(operative, "reclassified")

    def _breaks_off(self, text: str) -> bool:
        return not self._sign_off.search(words(text[-TAIL:]))

    def _is_petition(self, context: str) -> bool:
        return any(pattern.search(context) for pattern in self._other_matters.values())

    def _no_verdict(self, operative: str, context: str) -> Reading:
        """No label, and a flag for the reason where `context` gives one."""
        signed_off = self._sign_off.search(operative[-ENDING:])
        # A long text mentions many matters in passing, so if it has no sign-off it is flagged as cut short instead.
        if signed_off or len(operative) < TAIL:
            for flag, pattern in self._other_matters.items():
                if match := pattern.search(context):
                    return _unlabelled(operative, flag, match[0])
        return _unlabelled(operative, "" if signed_off else "cut_short")

    def _ground(self, ruling: Ruling) -> Reading | None:
        """The ground nearest the verb. Distance before the verb counts three times as much as distance after."""
        after = ruling.after[:_GROUND_REACH].rpartition(" ")[0] if len(ruling.after) > _GROUND_REACH else ruling.after
        window, verb = f"{ruling.before} {after}", len(ruling.before) + 1
        near = {}
        for name, pattern in self._patterns.items():
            found = [(max(m.start() - verb, 3 * (verb - m.end()), 0), m[0]) for m in pattern.finditer(window)]
            if found:
                near[name] = min(found)
        if not near:
            return None
        nearest = self._grounds[min(near, key=lambda name: near[name])]
        ground = next((self._grounds[name] for name in nearest.yields_to if name in near), nearest)
        # Death, suspension and agreement are the paper's own classes; other grounds are our reading.
        flag = ground.name if ground.label in ("guilty", "acquitted") else ""
        return Reading(ruling.after, ground.name, ground.label, near[ground.name][1], flag)
