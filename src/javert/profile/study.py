"""A profile's description of the study: its period, its cases and their people."""

import datetime
from typing import Annotated, Self

from pydantic import Field, model_validator

from javert.profile.patterns import Pattern
from javert.settings import Strict


class Period(Strict):
    first_start: datetime.date
    last_start_year: int
    follow_up_end: datetime.date
    later_sample_from: int
    horizon_years: Annotated[int, Field(ge=1, le=8)]

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if not self.first_start.year <= self.last_start_year <= self.follow_up_end.year:
            raise ValueError("first_start, last_start_year and follow_up_end must be in that order")
        return self


class Filters(Strict):
    status_tags: Pattern
    decided_status: Pattern
    prosecution_class: Pattern
    random_distribution: Pattern
    other_distribution: Pattern
    offences: str
    theft_subject: Pattern


class Movements(Strict):
    drawn_by_lot: Pattern
    red_handed: Pattern


class Parties(Strict):
    defendant_role: Pattern
    counsel_label: Pattern
    public_defender: Pattern
    name_noise: list[Pattern]
    not_a_person: Pattern
