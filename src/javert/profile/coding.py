"""A profile's reading of coded fields: decisions and covariates."""

from typing import Literal, Self

from pydantic import Field, model_validator

from javert.profile.patterns import AnyOf, Condition
from javert.settings import Strict


class Coding(Strict):
    """How a case's rows of decisions become one ruling."""

    punished: AnyOf
    only: AnyOf | None = None  # the rows that are decisions; by default, all
    date: Literal["first", "last"] = "first"  # which of their dates is the ruling's
    rows: Literal["that_date", "all"] = "that_date"  # which of them decide it
    combine: Literal["any", "all"] = "any"  # how many of those must be punished
    drop: dict[str, AnyOf] = Field(default_factory=dict)  # by reason: one such deciding row removes the case

    @property
    def fields(self) -> list[str]:
        conditions = [*self.punished, *(self.only or []), *(one for anyof in self.drop.values() for one in anyof)]
        return list(dict.fromkeys(name for condition in conditions for name in condition.fields))


class Decisions(Strict):
    trial: Coding | None = None
    final: Coding | None = None

    @model_validator(mode="after")
    def _one_at_least(self) -> Self:
        if not self.codings:
            raise ValueError("give `trial` for T, `final` for D, or both")
        return self

    @property
    def codings(self) -> dict[str, Coding]:
        return {stage: coding for stage, coding in self if coding}

    @property
    def fields(self) -> list[str]:
        return list(dict.fromkeys(name for coding in self.codings.values() for name in coding.fields))


class Covariate(Condition):
    """1 where the condition holds, else 0; missing where one of its fields is blank or unknown."""

    label: str = ""

    @model_validator(mode="after")
    def _stated(self) -> Self:
        if not self.fields:
            raise ValueError("give `when` or `unless`, each as field: pattern")
        return self
