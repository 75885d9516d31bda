"""The sections of a draft for a court with coded decisions."""

import re
from collections.abc import Iterator

import pandas as pd

from javert.drafting.headers import DATES, TEXTS, Table, is_dated, is_numeric
from javert.drafting.lines import CHOOSE, GUESS, comment, quoted, seen
from javert.io.values import matches

_OF_CASES = ("start_date", "district", "judge", "case_class", "subject", "offence_date")
_OF_PEOPLE = ("birth_date", "sex", "race", "age")
_OUTCOMES = ("result", "sanction", "custody")
# Fields whose values a draft may show. The others can identify someone.
_SHOWN = ("district", "case_class", "subject", "sex", "race", "role")
_PUNISHED = r"guilty|convict|prison|jail|custod|correction|incarcer|conden|^proced"
_NOT_PUNISHED = r"\bnot?\b|\bnao\b|withh|stayed|suspended|acquit|dismiss"
# A column is shown as one of codes only if it has few values, and no header that speaks of a person.
_MOST_CODES = 60
_PERSONAL = r"name|nome|judge|juiz|attorney|atty|counsel|advog|officer|address|street|phone|birth|defend|party|victim"


def tables_of(table: Table) -> list[str]:
    """Which of our tables it supplies."""
    if "case_number" not in table:
        return []
    found = ["cases"] if "start_date" in table else ["parties"] if _name(table) or "person_id" in table else []
    return found + (["decisions"] if "date" in table else [])


def _name(table: Table) -> str:
    if "party" in table:
        return quoted(table.header("party"))
    if "first" in table and "last" in table:
        return f"{{join: [{quoted(table.header('first'))}, {quoted(table.header('last'))}]}}"
    return ""


def _found(alternatives: str, values: pd.Series) -> str:
    """Those of a pattern's alternatives that some value has."""
    return "|".join(word for word in alternatives.split("|") if matches(values, word).any())


class CodedDraft:
    def __init__(self, tables: list[Table]) -> None:
        self._tables = tables
        self._people = [table for table in tables if {"cases", "parties"} & set(tables_of(table)) and _name(table)]
        self._by_id = not self._people and any("person_id" in table for table in tables)
        if self._by_id:
            self._people = [table for table in tables if "person_id" in table]
        self._deciding = [table for table in tables if "decisions" in tables_of(table)]
        self._has_key = all("district" in table for table in tables if tables_of(table)) and any(
            (table["district"].groupby(table["case_number"]).nunique() > 1).mean() > 0.01
            for table in tables
            if tables_of(table)
        )

    def _pooled(self, name: str, tables: list[Table] | None = None) -> tuple[pd.Series, pd.Series] | None:
        """A field's values and their cases, in all the tables that have it."""
        having = [table for table in (self._tables if tables is None else tables) if name in table and tables_of(table)]
        if not having:
            return None
        values, cases = (
            pd.concat([table[one] for table in having], ignore_index=True) for one in (name, "case_number")
        )
        return values, cases

    def layouts(self) -> Iterator[str]:
        yield "  layouts:"
        for table in self._tables:
            names = ", ".join(path.name for path in table.paths[:4]) + (", ..." if len(table.paths) > 4 else "")
            yield from comment(f"{names}: {len(table.rows):,} rows read", 4)
            for kind in tables_of(table):
                yield from self._layout(table, kind)
            if not tables_of(table):
                yield f"    - table: unused  # {GUESS}: no case number with a date or a name was found"
                yield f"      requires: [{', '.join(quoted(header) for header in table.headers.values())}]"
            yield from self._unused(table)

    def _fields(self, table: Table, kind: str) -> list[str]:
        if kind == "decisions":
            elsewhere = any("judge" in one and "cases" in tables_of(one) for one in self._tables)
            wanted = ["date", *([] if elsewhere and "cases" in tables_of(table) else ["judge"]), *self._outcomes()]
        else:
            wanted = list(_OF_CASES) if kind == "cases" else []
            if any(table is one for one in self._people):
                wanted += ["person_id"] if self._by_id else []
                wanted += ["role", *(name for name in _OF_PEOPLE if name != "age" or "birth_date" not in table)]
        return [name for name in wanted if name in table]

    def _outcomes(self) -> list[str]:
        """The first column that says what was decided. The draft uses that one, and lists the others."""
        return [name for name in _OUTCOMES if self._pooled(name, self._deciding)][:1]

    def _layout(self, table: Table, kind: str) -> Iterator[str]:
        yield f"    - table: {kind}"
        number = quoted(table.header("case_number"))
        if self._has_key:
            yield f"      case_key: [{quoted(table.header('district'))}, {number}]  # {GUESS}: numbers repeat"
        yield "      columns:"
        if not self._has_key:
            yield f"        case_number: {number}  # {GUESS}: {table['case_number'].nunique():,} cases"
        if kind != "decisions" and any(table is one for one in self._people) and not self._by_id:
            yield f"        party: {_name(table)}  # {GUESS}"
        for name in self._fields(table, kind):
            values, line = table[name], f"        {name}: {quoted(table.header(name))}  # {GUESS}"
            yield line + (f": {values[values != ''].nunique():,} values" if name not in DATES else "")
            if name in _SHOWN:
                yield from comment(seen(values, table["case_number"], 6), 10)
        if kind == "decisions" and not self._outcomes():
            yield f"        result: {CHOOSE}  # the column that says what was decided"
        if kind == "decisions" and not self._pooled("judge"):
            yield f"        judge: {CHOOSE}  # the column of the judge, or of the bench that stands for one"

    def _unused(self, table: Table) -> Iterator[str]:
        used = {table.columns[name] for kind in tables_of(table) for name in self._fields(table, kind)}
        used |= {table.columns[name] for name in ("case_number", "party", "first", "last") if name in table}
        used |= {table.columns["district"]} if self._has_key and "district" in table else set()
        personal = {table.columns[name] for name in [*DATES, *TEXTS] if name in table and name not in _OUTCOMES}
        for column in (column for column in table.rows if column not in used):
            values, text = table.rows[column], f"Not used: {table.headers[column]}"
            is_coded = values.nunique() <= _MOST_CODES and not re.search(_PERSONAL, column) and column not in personal
            if is_dated(values):
                text += " (dates)"
            elif is_coded and "case_number" in table:
                text += f": {seen(values, table['case_number'], 8)}"
            else:
                text += f" ({values.nunique():,} {'numbers' if is_numeric(values) else 'values'})"
            yield from comment(text, 4)

    def decisions(self) -> Iterator[str]:
        yield from ["decisions:", "  final:"]
        if not self._deciding:
            yield from comment(f"{CHOOSE}: no column of decision dates was found. Add a layout of decisions.", 4)
        name = next(iter(self._outcomes()), "result")
        test, unless = CHOOSE, ""
        if pooled := self._pooled(name, self._deciding):
            values, cases = pooled
            yield from comment(f"{name}: {seen(values, cases)}", 4)
            words = _found(_PUNISHED, values)
            negations = _found(_NOT_PUNISHED, values[matches(values, words or "(?!)")])
            test = "{above: 0}" if name == "custody" and is_numeric(values) else f"'{words}'" if words else CHOOSE
            unless = f", unless: {{{name}: '{negations}'}}" if negations else ""
        yield from comment(
            f"{CHOOSE}: which rows are rulings. Without `only`, every dated row is one, dismissals too.", 4
        )
        yield f"    # only: {{when: {{{name}: [one value, another]}}}}"
        yield f"    punished: {{when: {{{name}: {test}}}{unless}}}  # {CHOOSE}: what counts as punishment"

    def identity(self) -> Iterator[str]:
        if roles := self._pooled("role", self._people):
            yield from ["parties:", *comment(seen(*roles), 2), f"  defendant_role: defendant  # {GUESS}", ""]
        yield "identity:"
        if self._by_id:
            yield f"  match_on: person_id  # {GUESS}: no names were found"
            return
        if not self._people:
            yield from comment(f"{CHOOSE}: no column of names was found. Add `party` to the layout of cases.", 2)
        if (names := self._pooled("party", self._people)) and names[0].str.contains(",").mean() > 0.5:
            yield f"  name_order: last_first  # {GUESS}: most names have a comma"
        yield f"  letters_only: true  # {GUESS}"
        if self._pooled("birth_date", self._people):
            yield f"  must_agree: [birth_date]  # {GUESS}"

    def covariates(self) -> Iterator[str]:
        found = []
        if self._pooled("sex", self._people):
            found.append("male: {label: Male, when: {sex: '^(?:m|male|masculino)$'}}")
        if races := self._pooled("race", self._people):
            usual = str(races[0][races[0] != ""].mode().iloc[0])
            label, pattern = quoted(f"Race: {usual}"), quoted(f"^{re.escape(usual)}$")
            found.append(f"commonest_race: {{label: {label}, when: {{race: {pattern}}}}}")
        if self._pooled("birth_date", self._people):
            found.append("age: {label: Age, years_since: birth_date}")
        elif self._pooled("age", self._people):
            found.append("age: {label: Age, number: age}")
        if found:
            yield from ["covariates:", *(f"  {line}  # {GUESS}" for line in found), ""]

    def design(self) -> Iterator[str]:
        """Judges who hear different classes of case, or in different years, cannot be compared across them."""
        has_class = any("case_class" in table and "cases" in tables_of(table) for table in self._tables)
        parts = ["district"] * bool(self._pooled("district")) + ["case_class"] * has_class + ["start_year"]
        yield f"  fixed_effects: ['{':'.join(parts)}']  # {CHOOSE}: the cell within which cases are assigned at random"
        districts = self._pooled("district")
        if not districts or districts[0].nunique() < 10:
            yield f"  cluster: defendant  # {GUESS}: there are too few districts to cluster on"
