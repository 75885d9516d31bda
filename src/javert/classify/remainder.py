"""Whether a summary that undoes one conviction leaves another: of another count, or of another defendant."""

from javert.classify.clauses import UNDOING, ClauseReader, Patterns
from javert.classify.findings import Case, text_of


class Remainder:
    def __init__(self, patterns: Patterns, wording: ClauseReader) -> None:
        self._says, self._offences, self._wording = patterns.says, patterns["offence"].findall, wording

    def __call__(self, case: Case, kind: str) -> bool:
        """Whether another count, or another defendant's conviction, survives the undoing."""
        undone = self.undone(case, kind)
        if self._defendant_left(case, undone):
            return True
        in_part = case.sentenced or case.refuses("acquits") or case.rules("penalty")
        if not in_part and not case.lost:
            return False
        return self._says("remainder", f"{undone} {text_of(case.sentenced)}") or self.count_left(case, undone)

    def undone(self, case: Case, kind: str) -> str:
        """All the words that say what is undone."""
        found = case.found(kind, "stated", "named") or case.found(kind)
        besides = [finding for other in UNDOING if other != kind for finding in case.found(other, "stated")]
        return f"{text_of(case.rules(*UNDOING))} {text_of(found + besides)}".strip()

    def _defendant_left(self, case: Case, undone: str) -> bool:
        wording, kept = self._wording, case.convictions
        freed = wording.people(undone)
        if wording.says("extended", undone) or (wording.says("several", undone) and not freed):
            return False
        others = [person for finding in kept for person in wording.people(finding.text)]
        if not case.rules(*UNDOING):  # or else the clauses have been weighed already
            lost = case.lost
            if case.rules("granted") and lost and (case.sentenced or case.defence_lost("denied")):
                return True
            if lost and (
                wording.says("codefendant", undone) or (len(freed) == 1 and wording.says("several", text_of(lost)))
            ):
                return True
            others += wording.people(text_of(lost))
        if any(wording.says("codefendant", finding.text) for finding in kept):
            return True
        return bool(freed) and not all(wording.mentions(undone, person) for person in others)

    def count_left(self, case: Case, undone: str) -> bool:
        """Whether the title names an offence that the undoing leaves out."""
        if self._wording.says("all_counts", undone):
            return False
        kept = case.convictions
        reclassified = case.found("reclassifies", "stated", "named")
        if ended := set(self._offences(undone)):
            # An offence of the title may have been changed into the one that ends.
            return len(case.charged - ended) > (1 if reclassified else 0)
        if not reclassified and self._wording.says("one_count", undone):
            return True
        last = max(case.last(kind) for kind in UNDOING)
        if self._wording.says("names_count", undone) and any(finding.at > last >= 0 for finding in case.sentenced):
            return True
        upheld = set(self._offences(text_of(kept)))
        kept_later = any(finding.at > last >= 0 for finding in kept)
        return len(case.charged) > 1 and (kept_later or bool(upheld and case.charged - upheld))
