"""A whole profile, and the checks that span its sections."""

import re
from typing import Any, Self

from pydantic import Field, model_validator

from javert.io.schemas import COLUMNS, COVARIATES
from javert.profile.coding import Covariate, Decisions
from javert.profile.files import FIELDS, Files
from javert.profile.study import Filters, Identity, Movements, Parties, Period, Words
from javert.profile.texts import Appeals, Sentences
from javert.settings import Strict

# Standard fields of a case on which a covariate can be defined.
CASE_FIELDS = ("status", "case_class", "subject", "distribution", "district")
# Stata's limit is 32 characters.
_NAME = re.compile(r"[a-z][a-z0-9_]{0,31}")


class Profile(Strict):
    name: str
    period: Period
    files: Files
    filters: Filters = Filters()
    movements: Movements = Movements()
    parties: Parties = Parties()
    identity: Identity = Identity()
    decisions: Decisions | None = None
    sentences: Sentences | None = None
    appeals: Appeals | None = None
    covariates: dict[str, Covariate] = Field(default_factory=dict)
    settings: dict[str, Any] = Field(default_factory=dict)
    words: Words = Words()

    @property
    def texts(self) -> list[str]:
        """The kinds of decision that are read from their text, and so need labels and a classifier."""
        kinds = [] if self.decisions else ["sentence"]
        if self.files.has_appeals and not (self.decisions and self.decisions.final):
            kinds.append("appeal")
        return kinds

    @property
    def has_names(self) -> bool:
        return self.identity.match_on == "name" or any(
            {"person_id", "party"} <= set(layout.columns) for layout in self.files.layouts
        )

    @property
    def covariate_labels(self) -> dict[str, str]:
        """Those of the paper's covariates that the profile can tell, then its own."""
        in_brazil = self.files.case_numbers == "cnj" or self.sentences is not None
        can_tell = {
            "male": in_brazil and self.has_names,  # by Brazil's census of first names
            "public_defender": self.parties.public_defender,
            "theft": self.filters.theft_subject,
            "red_handed": self.movements.red_handed,
        }
        own = {name: one.label or name.replace("_", " ").capitalize() for name, one in self.covariates.items()}
        return {name: label for name, label in COVARIATES.items() if can_tell[name]} | own

    @model_validator(mode="after")
    def _sections_agree(self) -> Self:
        for kind in self.texts:
            if getattr(self, f"{kind}s") is None:
                remedy = "give coded `decisions`" if kind == "sentence" else "set files.has_appeals to false"
                raise ValueError(f"nothing says how to read {kind}s: {remedy}, or write `extends: brazil`")
        if bool(self.decisions) != any(layout.table == "decisions" for layout in self.files.layouts):
            raise ValueError("coded decisions need both a `decisions` section and a layout with `table: decisions`")
        if (self.identity.match_on == "person_id") != self.files.supplies("parties", "person_id"):
            raise ValueError("a person id needs both `identity: {match_on: person_id}` and a layout's person_id column")
        if self.files.supplies("parties", "role") and not self.parties.defendant_role:
            raise ValueError("a layout of parties has roles, so parties.defendant_role must say which are defendants")
        return self

    @model_validator(mode="after")
    def _fields_are_defined_and_used(self) -> Self:
        """A misspelt field would otherwise be blank in every row, and a misspelt column would be ignored."""
        of_cases, of_parties, of_decisions = map(self.files.own_fields, ("cases", "parties", "decisions"))
        in_covariates = [name for covariate in self.covariates.values() for name in covariate.fields]
        in_decisions = self.decisions.fields if self.decisions else []
        for section, used, defined in (
            ("identity.must_agree", self.identity.must_agree, of_parties),
            ("covariates", in_covariates, [*CASE_FIELDS, *of_cases, *of_parties]),
            ("decisions", in_decisions, of_decisions),
        ):
            if absent := [name for name in used if name not in defined]:
                raise ValueError(
                    f"{section} uses the field '{absent[0]}', which no layout gives it. Add it to the layout's "
                    f"columns, or use one of: {', '.join(defined) or 'none so far'}"
                )
        for table, own, used in (
            ("cases", of_cases, in_covariates),
            ("parties", of_parties, [*in_covariates, *self.identity.must_agree]),
            ("decisions", of_decisions, in_decisions),
        ):
            if unused := [name for name in own if name not in used]:
                raise ValueError(
                    f"{table} has no field {unused}, and no other section uses it; it has {', '.join(FIELDS[table])}"
                )
        if twice := set(of_cases) & set(of_parties):
            raise ValueError(f"cases and parties both have a field {sorted(twice)}; rename one")
        for name in [*of_cases, *of_parties, *of_decisions, *self.covariates.keys() - COVARIATES.keys()]:
            if name in COLUMNS or not _NAME.fullmatch(name):
                raise ValueError(
                    f"'{name}' cannot name a field or covariate. Use up to 32 lower-case letters, digits and _, "
                    "and no column name of docs/codebook.md"
                )
        return self
