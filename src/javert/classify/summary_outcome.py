"""What a summary leaves behind: its ruling, completed by its findings.

The ruling is often a bare "appeal granted", and the result stands elsewhere. Findings come in no fixed order, so they
are weighed together, where clauses are read in turn.
"""

from dataclasses import dataclass, replace

from javert.classify.clauses import GRANTS, ON_APPEAL, UNDOING, Clause, Patterns, Wording
from javert.classify.findings import Finding, FindingReader
from javert.classify.outcome import UNDONE, Outcome, OutcomeReader
from javert.classify.summary import Summary

# An outcome and its label.
Result = tuple[str, str]
_STANDS, _UNCLEAR = ("conviction_stands", "affirmed"), ("unclear", "affirmed")
_PENALTY_ONLY = ("penalty_only", "affirmed")


@dataclass(frozen=True)
class _Case:
    summary: Summary
    ruled: Result  # by the ruling alone
    clauses: list[Clause]  # of the ruling
    findings: list[Finding]
    charged: set[str]

    def found(self, kind: str, *statuses: str) -> list[Finding]:
        """The findings of a kind; by default, all that are not refused."""
        return [f for f in self.findings if f.kind == kind and f.status in (statuses or ("stated", "named", "asked"))]

    def last(self, kind: str, *statuses: str) -> int:
        """The place of the last such finding outside an argument, or -1."""
        return max((f.at for f in self.found(kind, *statuses) if not f.argued), default=-1)

    def refuses(self, kind: str) -> bool:
        return any(not finding.argued for finding in self.found(kind, "refused"))

    def rules(self, *kinds: str) -> list[Clause]:
        return [clause for clause in self.clauses if clause.kind in kinds]

    @property
    def bare(self) -> bool:
        """The ruling says who won, and not what."""
        return len(self.rules(*ON_APPEAL, "keeps_rest")) == len(self.clauses)

    @property
    def ended_early(self) -> bool:
        """The trial ended without a verdict, rightly or not."""
        return any(finding.kind == "reopens" for finding in self.findings)

    @property
    def convictions(self) -> list[Finding]:
        return self.found("keeps_conviction", "stated") + self.found("convicts", "stated")

    @property
    def sentenced(self) -> list[Finding]:
        """Findings that make sense only if someone is convicted."""
        return self.convictions + self.found("penalty", "stated")


def _text(found: list[Finding] | list[Clause]) -> str:
    return " ".join(one.text for one in found)


class SummaryReader:
    def __init__(self, patterns: Patterns, wording: Wording, read_ruling: OutcomeReader) -> None:
        self._says, self._offences = patterns.says, patterns["offence"].findall
        self._wording, self._read_ruling = wording, read_ruling
        self._find = FindingReader(patterns, read_ruling.find)

    def __call__(self, summary: Summary) -> tuple[str, Outcome]:
        """The words that decide, and the outcome."""
        ruled = self._read_ruling(summary.ruling)
        if ruled.name == "no_decision":
            return summary.ruling, ruled
        clauses = self._read_ruling.find(summary.ruling)
        case = self._trusted(_Case(summary, ruled[:2], clauses, self._find(summary), self._find.charged(summary)))
        result = self._result(case)
        if result == case.ruled:
            return summary.ruling or summary.title, ruled
        undoings = [finding for kind, name in UNDONE.items() if name == result[0] for finding in case.found(kind)]
        shown = [finding.text for finding in undoings or case.sentenced or case.found("penalty")][:2]
        evidence = "; ".join(filter(None, dict.fromkeys([ruled.evidence, *(text[:100] for text in shown)])))
        operative = f"{summary.ruling} {_text(undoings)}".strip()
        return operative or summary.title, Outcome(*result, evidence)

    def _trusted(self, case: _Case) -> _Case:
        """The reasons argue both ways. So they count in full only where nothing else explains a grant."""
        plain = [f for f in case.findings if not f.argued]
        if case.summary.headed:
            plain = [f for f in plain if f.part != "reasons" or f.kind not in UNDOING]
        explained = not case.bare or case.rules("denied", "partly") or any(f.status == "stated" for f in plain)
        return replace(case, findings=plain) if explained else case

    def _result(self, case: _Case) -> Result:
        if case.rules(*UNDOING):
            return self._check_undoing(case) if case.ruled[0] in (*UNDONE.values(), "died") else case.ruled
        if self._contradicts_itself(case):
            return _UNCLEAR
        by_prosecution = self._prosecution_won(case)
        if by_prosecution and case.ended_early and not case.rules("convicts", "penalty"):
            return "reopened", "reversed"
        for kind in ("extinguishes", "annuls", "acquits"):
            if self._undoes(case, kind, by_prosecution):
                return self._after_undoing(case, kind)
        if self._defence_lost(case, "denied", "partly") and (result := self._if_extinction_is_named(case)):
            return result
        if case.ruled[0] == "convicted" and self._says("trial_convicted", case.summary.context):
            return "convicted", "affirmed"
        if not case.clauses and case.found("keeps_conviction", "stated"):
            return "upheld", "affirmed"
        if not case.bare or not case.rules(*GRANTS):
            return case.ruled
        return self._won_by_prosecution(case) if by_prosecution else self._won_by_defence(case)

    def _contradicts_itself(self, case: _Case) -> bool:
        """Whether the headnote grants what the ruling denies, or the other way round."""
        earlier = " ".join(p.text for p in case.summary.phrases if p.disposes and p.part == "headnote")
        first, last = (
            {c.kind for c in clauses} & {*GRANTS, "denied"}
            for clauses in (self._read_ruling.find(earlier), case.clauses)
        )
        return len(first) == len(last) == 1 and first | last == {"granted", "denied"}

    def _prosecution_won(self, case: _Case) -> bool:
        grants, context = case.rules(*GRANTS), case.summary.context
        if not grants or any(map(self._wording.sides, grants)):
            return any(map(self._wording.prosecution_won, grants))
        acquitted = self._says("trial_acquitted", context) and not self._says("trial_convicted", context)
        appealed = (
            acquitted or self._says("prosecution_appealed", context) or (case.ended_early and not case.found("acquits"))
        )
        # "Acquittal. Evidence sufficient. Conviction." tells the case in order.
        turned = bool(case.found("acquits")) and case.last("convicts", "stated", "named") > case.last("acquits")
        return (appealed or turned) and not self._says("defence_appealed", context)

    def _defence_lost(self, case: _Case, *kinds: str) -> bool:
        return any(map(self._wording.defence_lost, case.rules(*kinds)))

    def _undoes(self, case: _Case, kind: str, by_prosecution: bool) -> bool:
        """Whether the findings of that kind are the court's own result."""
        stated = case.found(kind, "stated")
        if self._says("ex_officio", _text(stated)):
            return True
        if kind == "acquits" and (by_prosecution or (case.rules("denied") and not case.rules(*GRANTS))):
            return False  # it is the trial's acquittal
        if stated or (self._implied(case, kind) and not self._defence_lost(case, "denied", "partly")):
            return True
        if not case.rules("denied", *GRANTS):
            return kind == "extinguishes" and bool(case.rules("not_heard") and case.found(kind, "named"))
        if by_prosecution and (kind != "annuls" or case.found("convicts", "stated")):
            return False
        # A grant in full grants what was asked, unless the summary shows that it went to the penalty.
        in_full = case.bare and case.rules("granted") and not case.rules("partly")
        to_penalty = case.sentenced or case.refuses(kind) or case.last("penalty", "named") > case.last(kind)
        if kind == "extinguishes" and case.found(kind, "named"):
            to_penalty = case.refuses(kind)  # the penalty sets the time limit
        return bool(in_full and case.found(kind) and not to_penalty)

    def _implied(self, case: _Case, kind: str) -> bool:
        return any(self._says("implied", finding.phrase) for finding in case.found(kind, "named"))

    def _check_undoing(self, case: _Case) -> Result:
        """The ruling undoes a conviction, but the rest may show that there was another."""
        kind = case.rules(*UNDOING)[-1].kind
        if self._something_left(case, kind):
            return _STANDS
        ruled = _text(case.rules(*UNDOING))
        if len(self._wording.people(ruled)) == 1 and self._says("several_convicted", case.summary.context):
            ruling = case.summary.ruling
            if not self._wording.says("extended", ruling) and not self._wording.says("several", ruled):
                return _STANDS if case.rules("partly") and kind == "acquits" else _UNCLEAR
        ended = set(self._offences(ruled))
        unsaid = kind != "annuls" and bool(ended) and self._count_left(case, self._undone(case, kind))
        return _UNCLEAR if unsaid or (kind == "acquits" and case.found("keeps_conviction", "stated")) else case.ruled

    def _after_undoing(self, case: _Case, kind: str) -> Result:
        found = case.found(kind, "stated", "named") or case.found(kind)
        # Courts uphold a conviction and fix its penalty only to find it time-barred. Not so when they acquit or annul.
        resentenced = case.rules("penalty", "keeps_conviction", "convicts") or case.found("keeps_conviction", "stated")
        if self._defence_lost(case, "denied", "partly"):
            resentenced = resentenced or case.found("penalty", "stated")
        if self._something_left(case, kind) or (resentenced and kind != "extinguishes"):
            if case.ruled[0] == "convicted":
                return case.ruled
            return self._won_by_prosecution(case) if self._prosecution_won(case) else _STANDS
        if kind == "extinguishes":
            died = self._wording.says("death", case.summary.text("headnote", "ruling"))
            if died and not self._wording.says("time_barred", _text(found)):
                return "died", "returned"
        elif not self._says("ex_officio", _text(found)):
            # An acquittal would have granted the appeal in full, and an annulment at least in part.
            if self._defence_lost(case, "denied") or (kind == "acquits" and self._defence_lost(case, "partly")):
                return _UNCLEAR
        return UNDONE[kind], "reversed"

    def _if_extinction_is_named(self, case: _Case) -> Result | None:
        """Where a defendant loses, a bare "Extinction" may be his plea, the trial's ruling or the court's own."""
        implied, denied = self._implied(case, "extinguishes"), not case.rules(*GRANTS)
        if not case.found("extinguishes", "named") or case.refuses("extinguishes"):
            return None
        if denied and (case.convictions or not implied):
            return None
        if implied and not denied:
            return self._after_undoing(case, "extinguishes")
        return _STANDS if self._something_left(case, "extinguishes") else _UNCLEAR

    def _undone(self, case: _Case, kind: str) -> str:
        """All the words that say what is undone."""
        found = case.found(kind, "stated", "named") or case.found(kind)
        besides = [finding for other in UNDOING if other != kind for finding in case.found(other, "stated")]
        return f"{_text(case.rules(*UNDOING))} {_text(found + besides)}".strip()

    def _something_left(self, case: _Case, kind: str) -> bool:
        """Whether another count, or another defendant's conviction, survives the undoing."""
        undone = self._undone(case, kind)
        if self._defendant_left(case, undone):
            return True
        in_part = case.sentenced or case.refuses("acquits") or case.rules("penalty")
        if not in_part and not self._defence_lost(case, "denied", "partly"):
            return False
        return self._says("remainder", f"{undone} {_text(case.sentenced)}") or self._count_left(case, undone)

    def _defendant_left(self, case: _Case, undone: str) -> bool:
        wording, kept = self._wording, case.convictions
        freed = wording.people(undone)
        if wording.says("extended", undone) or (wording.says("several", undone) and not freed):
            return False
        others = [person for finding in kept for person in wording.people(finding.text)]
        if not case.rules(*UNDOING):  # or else the clauses have been weighed already
            lost = [clause for clause in case.clauses if wording.defence_lost(clause)]
            if case.rules("granted") and lost and (case.sentenced or self._defence_lost(case, "denied")):
                return True
            if lost and (
                wording.says("codefendant", undone) or (len(freed) == 1 and wording.says("several", _text(lost)))
            ):
                return True
            others += wording.people(_text(lost))
        if any(wording.says("codefendant", finding.text) for finding in kept):
            return True
        return bool(freed) and not all(wording.mentions(undone, person) for person in others)

    def _count_left(self, case: _Case, undone: str) -> bool:
        """Whether the title names an offence that the undoing leaves out."""
        if self._wording.says("all_counts", undone):
            return False
        kept = case.convictions
        if ended := set(self._offences(undone)):
            # An offence of the title may have been changed into the one that ends.
            return len(case.charged - ended) > bool(case.found("reclassifies", "stated", "named"))
        if not case.found("reclassifies", "stated", "named") and self._wording.says("one_count", undone):
            return True
        last = max(case.last(kind) for kind in UNDOING)
        if self._wording.says("names_count", undone) and any(finding.at > last >= 0 for finding in case.sentenced):
            return True
        upheld = set(self._offences(_text(kept)))
        kept_later = any(finding.at > last >= 0 for finding in kept)
        return len(case.charged) > 1 and (kept_later or bool(upheld and case.charged - upheld))

    def _won_by_prosecution(self, case: _Case) -> Result:
        context = case.summary.context
        convicted_before = self._says("defence_appealed", context) or self._says("trial_convicted", context)
        acquitted = self._says("trial_acquitted", context)
        if self._says("jury", context) and (acquitted or case.found("acquits")) and not case.found("penalty"):
            return "annulled", "reversed"  # only a new jury can convict
        if acquitted or case.found("convicts", "stated", "asked"):
            return "convicted", "affirmed" if convicted_before else "reversed"
        if case.found("penalty") and (convicted_before or not case.found("acquits")):
            return _PENALTY_ONLY
        return "prosecution_won", "affirmed" if convicted_before or case.rules("partly") else "reversed"

    def _won_by_defence(self, case: _Case) -> Result:
        """An appeal that may be the defence's is granted, and nothing is found undone."""
        kept = case.found("keeps_conviction") or case.refuses("acquits")
        if case.found("convicts", "stated") and not self._says("defence_appealed", case.summary.context):
            in_full = not case.rules("partly", "denied") and not kept
            return ("convicted", "reversed") if in_full else case.ruled
        if not (kept or case.sentenced or self._defence_lost(case, "denied", "partly")) and case.found("innocence"):
            return _UNCLEAR if any(not finding.argued for finding in case.found("penalty", "named")) else case.ruled
        if case.found("acquits", "stated", "named") and case.found("keeps_conviction"):
            return _STANDS
        if case.found("penalty"):
            asked_for_more = any(case.last(kind) >= 0 and not case.refuses(kind) for kind in UNDOING)
            settled = kept or case.rules("partly", "denied") or case.found("reclassifies")
            return _UNCLEAR if asked_for_more and not settled else _PENALTY_ONLY
        if not kept:
            return case.ruled
        return _STANDS if case.rules("partly", "denied") else _UNCLEAR
