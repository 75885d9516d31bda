"""The legal rules, which decide a text before the model sees it."""

import re
from collections.abc import Callable
from typing import NamedTuple

from javert.classify.text import Ruling, RulingFinder, words
from javert.profile import Appeals, Sentences

# A ground is sought this far into the operative part; boilerplate follows.
_GROUND_REACH = 450


class Reading(NamedTuple):
    operative: str  # the words that the model counts
    rule: str = ""  # the rule that decided, if one did
    label: str = ""
    evidence: str = ""
    flags: str = ""


Reader = Callable[[str], Reading]


class SentenceReader:
    def __init__(self, profile: Sentences, literal: bool = False) -> None:
        self._find, self._grounds = RulingFinder(profile), profile.grounds
        self._literal = {label: re.compile(pattern) for label, pattern in profile.literal.items()} if literal else None
        self._patterns = {ground.name: re.compile(ground.pattern) for ground in profile.grounds}
        self._convicts, self._acquits = re.compile(profile.convicts), re.compile(profile.acquits)
        self._merits_words = re.compile(profile.merits_words)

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
            return Reading(operative)
        if (
            ruling.kind in ("merits", "none")
            and (acquits := self._acquits.search(operative))
            and self._convicts.search(operative)
        ):
            return Reading(operative, "split_verdict", "guilty", f"convicts; {acquits[0]}", "split_verdict")
        if ruling.kind == "merits":
            return Reading(operative)
        if (ruling.kind != "none" or not self._merits_words.search(operative)) and (found := self._ground(ruling)):
            return found
        if ruling.kind == "extinction":
            return Reading(
                operative,
                "other_extinction",
                "acquitted",
                " ".join(operative.split()[:3]),
                "other_extinction",
            )
        return Reading(operative, flags="no_ruling_found")

    def _ground(self, ruling: Ruling) -> Reading | None:
        """The ground nearest the verb. What follows the verb counts as nearer than what precedes it."""
        after = ruling.after if ruling.kind == "none" else ruling.after[:_GROUND_REACH].rpartition(" ")[0]
        after = after if len(ruling.after) > _GROUND_REACH else ruling.after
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


class AppealReader:
    def __init__(self, profile: Appeals) -> None:
        self._asides = [re.compile(pattern) for pattern in profile.asides]
        self._patterns = {name: re.compile(pattern) for name, pattern in profile.patterns.items()}
        self._rules = profile.rules

    def __call__(self, text: str) -> Reading:
        operative = words(text)
        for aside in self._asides:
            operative = aside.sub("", operative).strip()
        found = {name: match[0] for name, pattern in self._patterns.items() if (match := pattern.search(operative))}
        applying = [
            rule for rule in self._rules if found.keys() >= set(rule.when) and found.keys().isdisjoint(rule.unless)
        ]
        flags = " ".join(dict.fromkeys(rule.name for rule in applying))
        for rule in applying:
            if rule.label:
                return Reading(operative, rule.name, rule.label, "; ".join(found[name] for name in rule.when), flags)
        return Reading(operative, flags=flags)
