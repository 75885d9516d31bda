"""Which column of a court's table is which, guessed from its header and its values."""

import re
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from javert.io.amounts import amounts
from javert.io.dates import holds_dates, unpack
from javert.io.values import map_distinct
from javert.text import slug

_NUMBER = r"(?:n|no|nbr|nr|num|number|numero|id)"
_OTHER_PEOPLE = r"judge|juiz|magistr|attorney|atty|counsel|defender|prosecut|advogad|officer|victim|vitima|mother|mae"
# For each field, patterns for its header, the most reliable first. A header is searched as lower-case words.
# Fields are tried in this order, and each column is given to at most one field.
DATES = {
    "birth_date": [r"birth|\bdob\b|\bd o b\b|\bborn\b|nasc"],
    "offence_date": [r"offen[cs]e|violation|incident|\bcrime|\bfato", r"arrest"],
    "start_date": [r"\bfil(?:e|ed|ing)\b|\bopen|ajuiz|distribu|autua|initiat", r"\bstart|receiv|\bcase date|\bentrada"],
    "date": [r"dispo|adjud|judge?ment|decid|decis|verdict|ruling|julg", r"senten|convict|\border|action|resol", "clos"],
}
TEXTS = {
    "case_number": [
        rf"^(?:case|docket|processo|autos) ?{_NUMBER}?$|^{_NUMBER} (?:d[eo] )?processo$|^ucn$",
        rf"\b(?:case|docket|file|cause) ?{_NUMBER}\b",
    ],
    "judge": [
        r"^(?:\w+ )?(?:judge|juiz|magistrad[oa]|magistrate)(?: name)?$",
        r"judge|juiz|magistr|prolator|\bjud\w* off",
    ],
    "counsel": [
        r"(?:defen[cs]e|def) (?:attorney|atty|counsel)",
        r"^(?!.*(?:state|prosec))(?:.*attorney|counsel|advogad)",
    ],
    "first": [r"\b(?:first|given|f) ?name|name first|^first$|\bfirst$|forename"],
    "middle": [r"\bmiddle|\bm ?name$"],
    "last": [r"\b(?:last|family|l) ?name|name last|^last$|\blast$|surname|sobrenome"],
    "party": [
        r"^(?:defendant|def|party|full|accused|person)? ?(?:full )?name$|^(?:defendant|party|accused|nome|reu|parte)$",
        r"defendant.*name|nome d[oa] (?:reu|parte)",
    ],
    "person_id": [rf"\b(?:defendant|def|person|party|offender) ?{_NUMBER}$|^(?:sid|spn|cpf)$"],
    "role": [r"^(?:party )?(?:role|type of party)$|^party type$|^polo$|tipo (?:de )?parte"],
    "district": [r"^(?:county|district|circuit|parish|comarca|foro)(?: name)?$"],
    "result": [
        r"^(?:charge |final |court )?(?:disposition|dispo?|outcome|result|verdict|finding|action)(?: desc\w*)?$",
        r"dispos|\bdispo$|court action|outcome|result|verdict|adjudic|judge?ment|decis",
    ],
    "sanction": [r"^(?:sanction|sentence|supervision|penalty|pena)(?: type| desc\w*)?$"],
    "custody": [r"jail|prison|confine|custody|incarcer"],
    "subject": [
        r"(?:charge|offen[cs]e|statute|crime) ?(?:desc|name|lit|text)",
        r"^(?:\w+ )?(?:charges?|offen[cs]e|crime)$|assunto",
        r"statute|\bcls\b|description",
    ],
    "case_class": [r"^(?:case|court) (?:type|class|category)|^class?e?$", r"division"],
    "sex": [r"\b(?:sex|gender|sexo)\b"],
    "race": [r"\b(?:race|raca)\b", r"ethnic"],
    "age": [r"\b(?:age|idade)\b"],
}
_A_NAME = r"[^\d,]+, [^\d,]+"
_OF_THE_DEFENDANT = ("first", "middle", "last", "party", "sex", "race", "age", "birth_date")


@dataclass(eq=False)
class RawTable:
    """The rows of the files that have the same columns, as text."""

    paths: list[Path]
    rows: pd.DataFrame
    headers: dict[str, str]  # our spelling of a column -> the court's
    columns: dict[str, str] = field(default_factory=dict)  # field -> column

    def __getitem__(self, name: str) -> pd.Series:
        return self.rows[self.columns[name]]

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def header(self, name: str) -> str:
        return self.headers[self.columns[name]]

    @property
    def unused(self) -> list[str]:
        return [column for column in self.rows if column not in self.columns.values()]


def is_dated(values: pd.Series) -> bool:
    return holds_dates(map_distinct(values[values != ""].head(200), unpack))


def guess_columns(table: RawTable) -> None:
    words = {column: _words(header) for column, header in table.headers.items() if (table.rows[column] != "").any()}
    dated = {column for column in words if is_dated(table.rows[column])}
    for fields, of_dates in ((DATES, True), (TEXTS, False)):
        for name, patterns in fields.items():
            free = [column for column in table.unused if column in words and (column in dated) == of_dates]
            if name in _OF_THE_DEFENDANT:
                free = [column for column in free if not re.search(_OTHER_PEOPLE, words[column])]
            found = (column for pattern in patterns for column in free if re.search(pattern, words[column]))
            if column := next((column for column in found if _suits(name, table.rows[column])), None):
                table.columns[name] = column
    if "date" in table and "judge" not in table:  # no header fits, so look for values like "Smith, John"
        names = (column for column in table.unused if table.rows[column].str.match(_A_NAME).mean() > 0.8)
        if column := next((column for column in names if not re.search(_OTHER_PEOPLE, words[column])), None):
            table.columns["judge"] = column
    if "date" not in table and "start_date" not in table and len(left := dated.intersection(table.unused)) == 1:
        table.columns["date" if "result" in table or "sanction" in table else "start_date"] = left.pop()
    if "start_date" not in table and "offence_date" in table and ("party" in table or "last" in table):
        table.columns["start_date"] = table.columns.pop("offence_date")  # no filing date was found


def _words(header: str) -> str:
    """Both filingDate and FILING_DATE become "filing date"."""
    return slug(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header)).replace("_", " ")


def is_numeric(values: pd.Series) -> bool:
    return bool(amounts(values[values != ""]).notna().mean() > 0.9)


def _suits(name: str, values: pd.Series) -> bool:
    if name == "age":
        return is_numeric(values)
    return name not in ("party", "first", "last") or not is_numeric(values)
