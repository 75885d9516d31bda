"""The sections of a draft for a court with coded decisions."""

import re
from collections.abc import Iterator

import pandas as pd

from javert.drafting.headers import DATES, RawTable, is_dated, is_numeric
from javert.drafting.lines import CHOOSE, GUESS, comment, quoted, seen
from javert.io.values import matches
from javert.profile.texts import NOTHING

_OF_CASES = ("start_date", "district", "judge", "case_class", "subject", "offence_date")
_OF_PEOPLE = ("birth_date", "sex", "race", "age")
_OUTCOMES = ("result", "sanction", "custody")
# Fields whose values a draft may show. The others can identify someone.
_SHOWN = ("district", "case_class", "subject", "sex", "race", "role")
_PUNISHED = r"guilty|convict|prison|jail|custod|correction|incarcer|conden|^proced"
_NOT_PUNISHED = r"\bnot?\b|\bnao\b|withh|stayed|suspended|acquit|dismiss"
# An unused column's values are listed only if there are few of them, and its header does not suggest personal data.
_MOST_CODES = 60
_PERSONAL = r"name|nome|judge|juiz|attorney|atty|counsel|advog|officer|address|street|phone|birth|defend|party|victim"
_FEWEST_CLUSTERS = 10


def tables_of(table: RawTable) -> list[str]:
    """Which of cases, parties and decisions the court's table supplies."""
    if "case_number" not in table:
        return []
    found = []
    if "start_date" in table:
        found.append("cases")
    elif _name(table) or "person_id" in table:
        found.append("parties")
    if "date" in table:
        found.append("decisions")
    return found


def _name(table: RawTable) -> str:
    if "party" in table:
        return quoted(table.header("party"))
    if "first" in table and "last" in table:
        return f"{{join: [{quoted(table.header('first'))}, {quoted(table.header('last'))}]}}"
    return ""


def _found(alternatives: str, values: pd.Series) -> str:
    """Keep the alternatives that match some value: "guilty|jail" becomes "guilty" if no value says "jail"."""
    return "|".join(word for word in alternatives.split("|") if matches(values, word).any())


def _has(name: str, tables: list[RawTable]) -> bool:
    return any(name in table for table in tables)


def _pooled(name: str, tables: list[RawTable]) -> pd.Series:
    """A field's values, in all the tables that have it."""
    return pd.concat([table[name] for table in tables if name in table], ignore_index=True)


def _seen(name: str, tables: list[RawTable]) -> str:
    having = [table for table in tables if name in table]
    return seen(_pooled(name, having), _pooled("case_number", having))


class CodedDraft:
    def __init__(self, tables: list[RawTable]) -> None:
        self._tables = tables
        self._used = [table for table in tables if tables_of(table)]
        self._cases = [table for table in self._used if "start_date" in table]
        self._deciding = [table for table in self._used if "date" in table]
        self._people = [table for table in self._used if _name(table)]
        self._by_id = not self._people and _has("person_id", tables)
        if self._by_id:
            self._people = [table for table in self._used if "person_id" in table]
        # The draft uses the first column that says what was decided, and lists the others.
        self._outcome = next((name for name in _OUTCOMES if _has(name, self._deciding)), "")
        self._has_key = all("district" in table for table in self._used) and any(
            (table["district"].groupby(table["case_number"]).nunique() > 1).mean() > 0.01 for table in self._used
        )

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

    def _fields(self, table: RawTable, kind: str) -> list[str]:
        if kind == "decisions":
            wanted = ["date", self._outcome] if table in self._cases else ["date", "judge", self._outcome]
        else:
            wanted = list(_OF_CASES) if kind == "cases" else []
            if table in self._people:
                wanted += ["person_id"] if self._by_id else []
                wanted += ["role", *(name for name in _OF_PEOPLE if name != "age" or "birth_date" not in table)]
        return [name for name in wanted if name in table]

    def _layout(self, table: RawTable, kind: str) -> Iterator[str]:
        yield f"    - table: {kind}"
        number = quoted(table.header("case_number"))
        if self._has_key:
            yield f"      case_key: [{quoted(table.header('district'))}, {number}]  # {GUESS}: numbers repeat"
        yield "      columns:"
        if not self._has_key:
            yield f"        case_number: {number}  # {GUESS}: {table['case_number'].nunique():,} cases"
        if kind != "decisions" and table in self._people and not self._by_id:
            yield f"        party: {_name(table)}  # {GUESS}"
        for name in self._fields(table, kind):
            values = table[name]
            count = "" if name in DATES else f": {values[values != ''].nunique():,} values"
            yield f"        {name}: {quoted(table.header(name))}  # {GUESS}{count}"
            if name in _SHOWN:
                yield from comment(seen(values, table["case_number"], 6), 10)
        if kind == "decisions" and not self._outcome:
            yield f"        result: {CHOOSE}  # the column that says what was decided"
        if kind == "decisions" and not _has("judge", self._used):
            yield f"        judge: {CHOOSE}  # the column of the judge, or of the bench that stands for one"

    def _unused(self, table: RawTable) -> Iterator[str]:
        used = {table.columns[name] for kind in tables_of(table) for name in self._fields(table, kind)}
        used |= {table.columns[name] for name in ("case_number", "party", "first", "last") if name in table}
        if self._has_key and "district" in table:
            used.add(table.columns["district"])
        personal = {column for name, column in table.columns.items() if name not in _OUTCOMES}
        for column in (column for column in table.rows if column not in used):
            values = table.rows[column]
            text = f"Not used: {table.headers[column]}"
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
        name = self._outcome or "result"
        test, unless = CHOOSE, ""
        if self._outcome:
            values = _pooled(name, self._deciding)
            yield from comment(f"{name}: {_seen(name, self._deciding)}", 4)
            words = _found(_PUNISHED, values)
            negations = _found(_NOT_PUNISHED, values[matches(values, words or NOTHING)])
            if name == "custody" and is_numeric(values):
                test = "{above: 0}"
            elif words:
                test = f"'{words}'"
            unless = f", unless: {{{name}: '{negations}'}}" if negations else ""
        yield from comment(
            f"{CHOOSE}: which rows are rulings. Without `only`, every dated row is one, dismissals too.", 4
        )
        yield f"    # only: {{when: {{{name}: [one value, another]}}}}"
        yield f"    punished: {{when: {{{name}: {test}}}{unless}}}  # {CHOOSE}: what counts as punishment"

    def identity(self) -> Iterator[str]:
        if _has("role", self._people):
            roles = comment(_seen("role", self._people), 2)
            yield from ["parties:", *roles, f"  defendant_role: defendant  # {GUESS}", ""]
        yield "identity:"
        if self._by_id:
            yield f"  match_on: person_id  # {GUESS}: no names were found"
            return
        if not self._people:
            yield from comment(f"{CHOOSE}: no column of names was found. Add `party` to the layout of cases.", 2)
        if _has("party", self._people) and _pooled("party", self._people).str.contains(",").mean() > 0.5:
            yield f"  name_order: last_first  # {GUESS}: most names have a comma"
        yield f"  letters_only: true  # {GUESS}"
        if _has("birth_date", self._people):
            yield f"  must_agree: [birth_date]  # {GUESS}"

    def covariates(self) -> Iterator[str]:
        found = []
        if _has("sex", self._people):
            found.append("male: {label: Male, when: {sex: '^(?:m|male|masculino)$'}}")
        if _has("race", self._people):
            races = _pooled("race", self._people)
            usual = str(races[races != ""].mode().iloc[0])
            label, pattern = quoted(f"Race: {usual}"), quoted(f"^{re.escape(usual)}$")
            found.append(f"commonest_race: {{label: {label}, when: {{race: {pattern}}}}}")
        if _has("birth_date", self._people):
            found.append("age: {label: Age, years_since: birth_date}")
        elif _has("age", self._people):
            found.append("age: {label: Age, number: age}")
        if found:
            yield from ["covariates:", *(f"  {line}  # {GUESS}" for line in found), ""]

    def design(self) -> Iterator[str]:
        """Suggest fixed effects, so that judges are compared within a district, class of case and year."""
        sources = {"district": self._used, "case_class": self._cases}
        parts = [name for name, tables in sources.items() if _has(name, tables)] + ["start_year"]
        yield f"  fixed_effects: ['{':'.join(parts)}']  # {CHOOSE}: the cell within which cases are assigned at random"
        if "district" not in parts or _pooled("district", self._used).nunique() < _FEWEST_CLUSTERS:
            yield f"  cluster: defendant  # {GUESS}: there are too few districts to cluster on"
