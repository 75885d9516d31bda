"""A profile's description of the court's files."""

import re
from typing import Literal, Self

from pydantic import Field, field_validator, model_validator

from javert.profile.patterns import Pattern
from javert.profile.sources import Derived, FieldSource, columns_of, lookups_of
from javert.yaml_files import Many, Strict

TableName = Literal["cases", "parties", "movements", "sentences", "appeals", "appeal_parties", "decisions", "unused"]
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
        "origin_number",  # the case from which an incident or an appeal arises
    ),
    "parties": ("case_number", "page_key", "party", "party_id", "role", "capacity", "counsel", "person_id"),
    "movements": ("case_number", "page_key", "movement"),
    "sentences": ("case_number", "date", "judge", "district", "text"),
    "appeals": ("case_number", "page_key", "origin_number", "case_class", "session", "date", "text", "appellant"),
    "appeal_parties": ("case_number", "page_key", "origin_number", "party", "role", "capacity"),
    "decisions": ("case_number", "date", "judge", "district"),
    "unused": (),
}
# The role of every party in a layout that has no column of roles.
ACCUSED = "(defendant)"
# The tables to which a profile can add fields of its own, for its decisions, identity and covariates.
OPEN_TABLES = ("cases", "parties", "decisions")

# The `scraper` of a layout that its user wrote.
OWN = "the profile"
_BIRTH = re.compile(r"birth|born|(?:^|_)dob(?:_|$)|nasc")


def is_date_field(field: str) -> bool:
    return field == "date" or field.endswith("_date")


def is_of_birth(field: str) -> bool:
    return _BIRTH.search(field) is not None


class Layout(Strict):
    scraper: str = OWN
    table: TableName
    requires: Many[str] = Field(default_factory=list)
    excludes: Many[str] = Field(default_factory=list)
    file_name: Pattern | None = None  # the file's name must match it; a group in it captures the page key
    nested: str | None = None
    long: tuple[str, str] | None = None
    case_key: Many[FieldSource] = Field(default_factory=list)  # columns that together make the case number
    columns: dict[str, Many[FieldSource]] = Field(default_factory=dict)
    note: str = ""

    @model_validator(mode="after")
    def _requires_its_columns(self) -> Self:
        """Without `requires`, a file must have every column that the layout names without an alternative."""
        if "requires" not in self.model_fields_set:
            if not self.columns:
                raise ValueError("give `columns`, or for a file to pass over, `requires`")
            single = [*self.case_key, *(sources[0] for sources in self.columns.values() if len(sources) == 1)]
            names = dict.fromkeys(name for source in single for name in columns_of(source))
            self.requires.extend(name for name in names if name not in self.requires)
        return self

    @model_validator(mode="after")
    def _known_fields(self) -> Self:
        if self.own_fields and self.table not in OPEN_TABLES:
            raise ValueError(f"{self.table} has no field {self.own_fields}; it has {', '.join(FIELDS[self.table])}")
        if self.case_key and "case_number" in self.columns:
            raise ValueError("give case_key or columns.case_number, not both")
        return self

    @property
    def own_fields(self) -> list[str]:
        return [name for name in self.columns if name not in FIELDS[self.table]]

    @property
    def sources(self) -> list[str | Derived]:
        return [*self.case_key, *(source for alternatives in self.columns.values() for source in alternatives)]


def _with_parties(layout: Layout) -> list[Layout]:
    """Split a layout of cases that names the defendant into cases and parties. Added fields go to the parties."""
    if layout.table != "cases" or not {"party", "person_id"}.intersection(layout.columns):
        return [layout]
    of_case = {name: sources for name, sources in layout.columns.items() if name in FIELDS["cases"]}
    of_party = {
        name: sources for name, sources in layout.columns.items() if name in FIELDS["parties"] or name not in of_case
    }
    return [
        layout.model_copy(update={"columns": of_case}),
        layout.model_copy(update={"table": "parties", "columns": of_party}),
    ]


class AppealPages(Strict):
    """How to tell an appeal's page, parties and movements from first-instance ones that have the same columns."""

    labels: Many[str] = Field(default_factory=list)  # columns that only an appeal's page fills
    values: dict[str, Pattern] = Field(default_factory=dict)  # by column, what marks an appeal's row
    page_key: Pattern | None = None
    case_class: Pattern | None = None
    role: Pattern | None = None  # roles are searched with everything but letters removed
    trial_role: Pattern | None = None
    movement: Pattern | None = None
    trial_movement: Pattern | None = None
    main_origin: Pattern | None = None  # marks the appealed case, where a page lists several


class Appellants(Strict):
    """The words that tell who appealed. Roles are searched with everything but letters removed."""

    appellant_role: Pattern
    respondent_role: Pattern
    prosecution_name: Pattern
    prosecution_role: Pattern | None = None  # a private prosecutor, or an assistant to the public one
    defendant_role: Pattern | None = None
    stated: dict[Literal["defence", "prosecution"], Pattern] = Field(default_factory=dict)  # in a column `appellant`


class Files(Strict):
    case_numbers: Literal["cnj", "text"] = "text"
    tribunal: str | None = None  # J.TR in the court's CNJ numbers
    date_format: str | None = None
    date_order: Literal["day_first", "month_first"] | None = None
    last_birth_year: int | None = None  # settles the century of a two-digit year; the profile's period gives a default
    has_appeals: bool = False
    judge_within_district: bool = False
    district_in_distribution: Pattern | None = None
    district_prefix: Pattern | None = None
    judge_prefix: Pattern | None = None
    appeal_pages: AppealPages | None = None
    appellants: Appellants | None = None
    layouts: list[Layout]

    @field_validator("tribunal")
    @classmethod
    def _as_in_a_number(cls, tribunal: str | None) -> str | None:
        if tribunal and not re.fullmatch(r"\d\.\d\d?", tribunal):
            raise ValueError("give the J.TR of the court's case numbers, such as 8.26")
        return tribunal and tribunal.ljust(4, "0")  # YAML reads 8.10 as the number 8.1

    @field_validator("layouts")
    @classmethod
    def _split_off_parties(cls, layouts: list[Layout]) -> list[Layout]:
        return [part for layout in layouts for part in _with_parties(layout)]

    def own_fields(self, table: str) -> list[str]:
        """The fields that the profile adds to a table, in any of its layouts."""
        return list(dict.fromkeys(name for one in self.layouts if one.table == table for name in one.own_fields))

    @property
    def lookups(self) -> list[str]:
        """The second files in which fields are looked up."""
        return list(dict.fromkeys(name for one in self.layouts for part in one.sources for name in lookups_of(part)))

    def supplies(self, table: str, field: str) -> bool:
        return any(one.table == table and field in one.columns for one in self.layouts)
