"""A profile's legal wording, by which sentences and appeals are read, and the flags that reading can give."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from javert.profile.patterns import Pattern
from javert.yaml_files import Many, Strict

NOTHING = "(?!)"
SENTENCE_FLAGS = (
    "split_verdict",
    "other_extinction",
    "no_committal",
    "no_ruling_found",
    "cut_short",
    "committal",
    "reclassified",
    "verdicts_differ",
)
# The possible outcomes of an appeal. docs/decisions.md gives D for each.
OUTCOMES = (
    "conviction_stands",
    "convicted",
    "penalty_only",
    "acquitted",
    "extinguished",
    "annulled",
    "reopened",
    "prosecution_won",
    "defence_won",
    "bare_grant",
    "bare_partial_grant",
    "unrecognised",
    "unclear",
    "died",
)


def _any_of(value: Any) -> Any:
    return "|".join(value) if isinstance(value, list) and value and all(isinstance(v, str) for v in value) else value


# A pattern, or a list of patterns of which any may match.
Wording = Annotated[Pattern, BeforeValidator(_any_of)]


class Ground(Strict):
    name: str
    label: Literal["died", "dismissed", "agreement", "guilty", "acquitted"]
    pattern: Wording
    yields_to: Many[str] = Field(default_factory=list)


class Sentences(Strict):
    furniture: list[Pattern]
    verbs: list[str]
    closing_formula: Wording
    merits: Wording
    merits_words: Wording
    extinction: Wording
    other_ending: Wording
    convicts: Wording
    acquits: Wording
    grounds: list[Ground]
    literal: dict[Literal["died", "dismissed", "agreement"], Pattern]
    phrases: list[str]
    costs: Wording = NOTHING
    plea: Wording = NOTHING
    indirect: Wording = NOTHING
    committal: Wording = NOTHING
    no_committal: Wording = NOTHING
    reclassification: Wording = NOTHING
    sign_off: Wording = ""
    other_matters: dict[str, Wording] = Field(default_factory=dict)
    verdict_only_quoted: list[Pattern] = Field(default_factory=list)


class AppealRule(Strict):
    name: str
    label: Literal["returned", "affirmed", "reversed"] | None = None
    when: Many[str]
    unless: Many[str] = Field(default_factory=list)
    advisory: bool = False  # if true, the reading of the appeal's clauses overrides this rule's label


class Clauses(Strict):
    """The wording that qualifies an appeal's rulings. brazil_decisions.yaml explains each key."""

    negation: Wording
    pending: Wording
    keeps_conviction: Wording
    keeps_rest: Wording
    arrest_warrant: Wording
    death: Wording
    time_barred: Wording
    penalty_ended: Wording
    penalty_annulled: Wording
    penalty_amount: Wording
    earlier_conviction: Wording
    appeal_follows: Wording
    purpose: Wording
    prosecution: Wording
    defence: Wording
    topic: Wording
    before_name: Wording
    not_a_name: Wording
    name_particle: Wording
    conjunction: Wording
    several: Wording
    codefendant: Wording
    one_count: Wording
    only_one_count: Wording
    names_count: Wording
    all_counts: Wording
    appeal_precedes: Wording = NOTHING
    name_suffix: Wording = NOTHING
    extended: Wording = NOTHING
    others_kept: Wording = NOTHING


class Summaries(Strict):
    """The wording of an appeal's summary. brazil_decisions.yaml explains each key."""

    title: Wording = NOTHING
    minute: Wording = NOTHING
    abbreviation: Wording = NOTHING
    numbering: Wording = NOTHING
    recital_heading: Wording = NOTHING
    reasons_heading: Wording = NOTHING
    ruling_heading: Wording = NOTHING
    notes_heading: Wording = NOTHING
    disposition: Wording = NOTHING
    run_on: Wording = NOTHING
    continuation: Wording = NOTHING
    citation: Wording = NOTHING
    acquits: Wording = NOTHING
    extinguishes: Wording = NOTHING
    annuls: Wording = NOTHING
    reopens: Wording = NOTHING
    convicts: Wording = NOTHING
    keeps_conviction: Wording = NOTHING
    penalty: Wording = NOTHING
    reclassifies: Wording = NOTHING
    innocence: Wording = NOTHING
    plea: Wording = NOTHING
    recounted: Wording = NOTHING
    digression: Wording = NOTHING
    answer: Wording = NOTHING
    refused: Wording = NOTHING
    accepted: Wording = NOTHING
    stated: Wording = NOTHING
    implied: Wording = NOTHING
    ex_officio: Wording = NOTHING
    offence: Wording = NOTHING
    remainder: Wording = NOTHING
    prosecution_appealed: Wording = NOTHING
    defence_appealed: Wording = NOTHING
    trial_acquitted: Wording = NOTHING
    trial_convicted: Wording = NOTHING
    several_convicted: Wording = NOTHING
    jury: Wording = NOTHING


class Appeals(Strict):
    other_proceeding: Pattern
    decided_session: Pattern
    asides: list[Pattern]
    patterns: dict[str, Wording]
    rules: list[AppealRule]
    phrases: list[str]
    interlocutory: Wording = NOTHING
    clauses: Clauses | None = None
    summaries: Summaries | None = None

    @property
    def reads_clauses(self) -> bool:
        """False if the profile lacks the wording, or keeps its patterns under names that the clauses do not know."""
        return self.clauses is not None and {"granted", "denied"} <= self.patterns.keys()

    @model_validator(mode="after")
    def _known_patterns(self) -> Self:
        if unknown := {name for rule in self.rules for name in rule.when + rule.unless} - set(self.patterns):
            raise ValueError(f"rules name patterns that do not exist: {sorted(unknown)}")
        return self


def known_flags(sentences: Sentences | None, appeals: Appeals | None) -> set[str]:
    """Every flag that a setting may name."""
    flags = {*SENTENCE_FLAGS, *OUTCOMES, "interlocutory", "codefendant_died", "no_decision"}
    if sentences:
        flags |= set(sentences.other_matters)
        flags |= {ground.name for ground in sentences.grounds if ground.label in ("guilty", "acquitted")}
    if appeals:
        flags |= {rule.name for rule in appeals.rules}
    return flags
