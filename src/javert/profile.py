"""A court's profile: all that is particular to its files, vocabularies, law and dates."""

import datetime
import re
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from javert.errors import InputError
from javert.resources import CONFIG
from javert.settings import Many, Strict, read_yaml, validated

COURTS = CONFIG / "courts"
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
    "appeals": ("case_number", "origin_number", "case_class", "session", "date", "text"),
    "unused": (),
}


def _compiles(pattern: str) -> str:
    try:
        re.compile(pattern)
    except re.error as error:
        raise ValueError(f"not a regular expression: {error}") from None
    return pattern


Pattern = Annotated[str, AfterValidator(_compiles)]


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


class Profile(Strict):
    name: str
    period: Period
    files: Files
    filters: Filters
    movements: Movements
    parties: Parties
    sentences: Sentences
    appeals: Appeals


def find_profile(name: str | None, folder: Path | None = None, relative_to: Path = Path()) -> Path:
    """A shipped profile or a path. With neither, `folder`'s profile.yaml, else São Paulo's."""
    if not name:
        return folder / "profile.yaml" if folder and (folder / "profile.yaml").is_file() else COURTS / "sao_paulo.yaml"
    for path in (relative_to / Path(name).expanduser(), COURTS / f"{name}.yaml"):
        if path.is_file():
            return path
    shipped = ", ".join(sorted(path.stem for path in COURTS.glob("*.yaml")))
    raise InputError(f"No profile '{name}'. Give the path of a YAML file, or one of: {shipped}.")


def load_profile(path: Path) -> Profile:
    return validated(Profile, _inherited(path, ()), f"Profile {path}")


def _inherited(path: Path, seen: tuple[Path, ...]) -> dict[str, Any]:
    """A profile over the one it extends: keys replace the parent's, but layouts go before them."""
    if path.resolve() in seen:
        raise InputError(f"Profile {path} extends itself. Remove the loop.")
    own = read_yaml(path)
    if isinstance(own.get("filters"), dict) and "offences" in own["filters"]:
        own["filters"]["offences"] = str(path.parent / str(own["filters"]["offences"]))
    if not (parent := own.pop("extends", None)):
        return own
    merged = _inherited(find_profile(str(parent), relative_to=path.parent), (*seen, path.resolve()))
    for key, value in own.items():
        if isinstance(value, dict) and isinstance(merged.get(key), dict):
            if key == "files" and isinstance(value.get("layouts"), list):
                value = value | {"layouts": value["layouts"] + merged[key].get("layouts", [])}
            value = merged[key] | value
        merged[key] = value
    return merged
