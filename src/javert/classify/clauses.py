"""An appeal's decision as a run of clauses, each of which holds one ruling."""

import re
from dataclasses import dataclass
from itertools import takewhile

from javert.profile.texts import Appeals, Clauses

# Rulings on an appeal itself, and rulings that take a conviction away.
ON_APPEAL = ("denied", "partly", "granted", "not_heard")
UNDOING = ("acquits", "extinguishes", "annuls")
# The kind of ruling that each of the profile's patterns finds. Where two overlap, the earlier one here wins.
_KINDS = {
    "denied": "denied",
    "partly": "partly",
    "granted": "granted",
    "revives": "reopens",
    "extinguishes": "extinguishes",
    "annuls": "annuls",
    "acquits": "acquits",
    "reopens": "reopens",
    "convicts": "convicts",
    "not_heard": "not_heard",
    "reduces": "penalty",
    "penalty": "penalty",
}
# Characters before a ruling that can negate it, or say whom and what it concerns.
_LEAD = 80


@dataclass(frozen=True)
class Clause:
    kind: str
    ruling: str  # the words that rule
    lead: str  # the words just before them, back to the previous ruling at most
    rest: str  # the words after them, up to the next ruling

    @property
    def text(self) -> str:
        return self.ruling + self.rest


class Wording:
    """The profile's patterns for clauses, compiled."""

    def __init__(self, clauses: Clauses) -> None:
        self._patterns = {name: re.compile(pattern) for name, pattern in clauses}

    def __getitem__(self, name: str) -> re.Pattern[str]:
        return self._patterns[name]

    def says(self, name: str, text: str) -> bool:
        return self[name].search(text) is not None

    def negated(self, text: str, start: int) -> bool:
        """Whether the ruling that starts there is refused or recounted, rather than made."""
        return self.says("negation", text[max(start - _LEAD, 0) : start])

    def people(self, text: str) -> list[str]:
        """The first names of the people whom `text` rules on."""
        found = []
        for cue in self["before_name"].finditer(text):
            name_starts = True
            for word in takewhile(lambda word: not self["not_a_name"].fullmatch(word), text[cue.end() :].split()):
                if self["conjunction"].fullmatch(word):
                    name_starts = True
                elif name_starts and not self["name_particle"].fullmatch(word):
                    found.append(word)
                    name_starts = False
        return list(dict.fromkeys(found))

    def topic(self, clause: Clause) -> str:
        """The words ahead of a ruling that say whom it concerns, as in "as for the first appellant"."""
        match = self["topic"].search(clause.lead)
        return clause.lead[match.start() :] if match else ""

    def sides(self, clause: Clause) -> set[str]:
        """Whose appeal a ruling concerns: the prosecution's, the defence's, both, or unsaid."""
        whose = self["purpose"].split(clause.rest)[0] if self["appeal_follows"].match(clause.rest) else clause.lead
        sides = {side for side in ("prosecution", "defence") if self.says(side, f"{clause.ruling} {whose}")}
        return sides or ({"defence"} if self.people(whose) else set())


class ClauseFinder:
    def __init__(self, profile: Appeals, wording: Wording) -> None:
        self._wording = wording
        self._patterns = [
            ("keeps_conviction", wording["keeps_conviction"]),
            *((kind, re.compile(profile.patterns[name])) for name, kind in _KINDS.items() if name in profile.patterns),
            ("extinguishes", wording["death"]),
            ("keeps_rest", wording["keeps_rest"]),
        ]

    def __call__(self, text: str) -> list[Clause]:
        rulings = self._rulings(text)
        clauses = []
        for i, (start, end, kind) in enumerate(rulings):
            previous_end = rulings[i - 1][1] if i else 0
            next_start = rulings[i + 1][0] if i + 1 < len(rulings) else len(text)
            lead = text[max(previous_end, start - _LEAD) : start]
            clause = Clause(kind, text[start:end], lead, text[end:next_start])
            if self._touches_penalty_only(clause):
                clause = Clause("penalty", clause.ruling, lead, clause.rest)
            clauses.append(clause)
        return clauses

    def _rulings(self, text: str) -> list[tuple[int, int, str]]:
        """Start, end and kind of each ruling that the court makes."""
        spans: list[tuple[int, int, str]] = []
        for kind, pattern in self._patterns:
            for match in pattern.finditer(text):
                if all(match.end() <= start or end <= match.start() for start, end, _ in spans):
                    spans.append((*match.span(), kind))
        rulings: list[tuple[int, int, str]] = []
        for start, end, kind in sorted(spans):
            negated = kind not in ON_APPEAL and self._wording.negated(text, start)
            # "They find the case time-barred and declare it extinct" is one ruling.
            repeated = kind == "extinguishes" and bool(rulings) and rulings[-1][2] == kind
            if not negated and not repeated:
                rulings.append((start, end, kind))
        return rulings

    def _touches_penalty_only(self, clause: Clause) -> bool:
        """A penalty that is served, pardoned or to be set anew leaves the conviction in place."""
        if clause.kind == "extinguishes":
            return self._wording.says("penalty_ended", clause.text)
        return clause.kind == "annuls" and self._wording.says("penalty_annulled", clause.text)
