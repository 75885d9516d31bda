"""A profile's legal wording, by which sentences and appeals are read."""

from typing import Literal, Self

from pydantic import Field, model_validator

from javert.profile.patterns import Pattern
from javert.settings import Many, Strict


class Ground(Strict):
    name: str
    label: Literal["died", "dismissed", "agreement", "guilty", "acquitted"]
    pattern: Pattern
    yields_to: Many[str] = Field(default_factory=list)


class Sentences(Strict):
    furniture: list[Pattern]
    verbs: list[str]
    closing_formula: Pattern
    merits: Pattern
    merits_words: Pattern
    extinction: Pattern
    other_ending: Pattern
    convicts: Pattern
    acquits: Pattern
    grounds: list[Ground]
    literal: dict[Literal["died", "dismissed", "agreement"], Pattern]
    phrases: list[str]


class AppealRule(Strict):
    name: str
    label: Literal["returned", "affirmed", "reversed"] | None = None
    when: Many[str]
    unless: Many[str] = Field(default_factory=list)


class Appeals(Strict):
    other_proceeding: Pattern
    decided_session: Pattern
    asides: list[Pattern]
    patterns: dict[str, Pattern]
    rules: list[AppealRule]
    phrases: list[str]

    @model_validator(mode="after")
    def _known_patterns(self) -> Self:
        if unknown := {name for rule in self.rules for name in rule.when + rule.unless} - set(self.patterns):
            raise ValueError(f"rules name patterns that do not exist: {sorted(unknown)}")
        return self
