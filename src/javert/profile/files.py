"""A profile's description of the court's files."""

from typing import Literal, Self

from pydantic import Field, model_validator

from javert.profile.patterns import Pattern
from javert.settings import Many, Strict

TableName = Literal["cases", "parties", "movements", "sentences", "appeals", "unused"]
# The fields that a layout can supply for each table.
FIELDS = {
    "cases": (
        "case_number",
        "page_key",
        "status",
        "case_class",
        "subject",
        "distribution",
        "start_date",
        "district",
        "judge",
    ),
    "parties": ("case_number", "page_key", "party", "party_id", "role", "capacity", "counsel"),
    "movements": ("case_number", "page_key", "movement"),
    "sentences": ("case_number", "date", "judge", "district", "text"),
    "appeals": ("case_number", "origin_number", "case_class", "session", "date", "text", "appellant"),
    "unused": (),
}


class Layout(Strict):
    scraper: str
    table: TableName
    requires: Many[str]
    excludes: Many[str] = Field(default_factory=list)
    nested: str | None = None
    long: tuple[str, str] | None = None
    columns: dict[str, Many[str]] = Field(default_factory=dict)
    note: str = ""

    @model_validator(mode="after")
    def _known_fields(self) -> Self:
        if unknown := set(self.columns) - set(FIELDS[self.table]):
            raise ValueError(f"{self.table} has no field {sorted(unknown)}; it has {', '.join(FIELDS[self.table])}")
        return self


class Files(Strict):
    case_numbers: Literal["cnj", "text"]
    date_format: str | None
    has_appeals: bool
    district_in_distribution: Pattern
    district_prefix: Pattern
    judge_prefix: Pattern
    layouts: list[Layout]
