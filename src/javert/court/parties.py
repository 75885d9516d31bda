"""Finding the defendants among a case's parties."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from javert.court.identity import SEPARATOR, identify, incomplete, known, match_keys, persons
from javert.io.ledger import Ledger
from javert.io.lookup import among, positions
from javert.io.searching import built_from
from javert.io.strings import contains, fold_column, replace
from javert.io.values import map_distinct, matches
from javert.profile import Identity, Parties
from javert.profile.files import ACCUSED
from javert.text import fold

# "Name  Mayor of Town": an office typed after a person's name.
_OFFICE = r"^(\S+ \S.*?) \S+ (?:do municipio|municipal) d[aeo] .*"


def _letters(role: str) -> str:
    return re.sub("[^a-z]", "", fold(role))


def clean_names(parties: pd.Series, profile: Parties) -> pd.Series:
    """Normalised names without the lawyers, tags and titles that get typed into them."""
    names = fold_column(replace(parties, "&nbsp;?", " "))
    label = profile.counsel_label
    edits: list[tuple[str, str]] = [(built_from(f"(?:{label}).*", label), "")] if label else []
    edits += [(_OFFICE, r"\1"), *((noise, "") for noise in profile.name_noise)]
    # Few names need cleaning, and one search is far cheaper than several replacements.
    dirty = contains(names, built_from("|".join(f"(?:{one})" for one, _ in edits), label, *profile.name_noise))
    cleaned = names[dirty]
    for pattern, replacement in edits:
        cleaned = replace(cleaned, pattern, replacement).str.strip()
    names[dirty] = replace(cleaned, " +", " ").array
    return names


def defendant_rows(
    parties: Iterable[pd.DataFrame], profile: Parties, ledger: Ledger, identity: Identity, carried: Sequence[str]
) -> pd.DataFrame:
    """The rows that name a defendant, from batches of parties. `carried` are the fields that the profile uses."""
    kept, defended = [], []
    for batch in parties:
        role, capacity = (map_distinct(batch[name], _letters) for name in ("role", "capacity"))
        accused = is_accused(batch["role"], profile)
        reasons = {
            "a lawyer or representative": (capacity != "") & (capacity != role),
            "not on the defence's side": ~accused,
        }
        rows = ledger.keep(batch, "On the defence's side", "parties", reasons)
        rows = _people(rows, profile, identity, ledger)
        if pattern := profile.public_defender:
            # Where lawyers have rows of their own, a public defender's row marks the client with the same party_id.
            defence = batch[accused]
            public = contains(fold_column(defence["party"] + " " + defence["capacity"]), pattern)
            rows["public_defender"] = public[rows.index] | contains(fold_column(rows["counsel"]), pattern)
            defended.append(_client(defence[public & ~defence.index.isin(rows.index)]))
        wanted = ["case_number", "party_id", "name", "match_key", "identity", "public_defender", "file", "row"]
        kept.append(rows[rows.columns.intersection([*wanted, *carried])])
    rows = pd.concat(kept, ignore_index=True)
    del kept
    if profile.public_defender:
        rows["public_defender"] = (rows["public_defender"] | among(_client(rows), pd.concat(defended))).astype(int)
    return rows


def one_row_each(
    rows: pd.DataFrame, cases: pd.DataFrame, prosecution_class: str | None, ledger: Ledger, identity: Identity
) -> pd.DataFrame:
    """One row per case and defendant, with the case's start."""
    if "public_defender" in rows:
        rows = rows.sort_values("public_defender", ascending=False, kind="stable")
    twice = {"listed twice in the case": _listed_twice(rows, identity)}
    rows = ledger.keep(rows, "One row per case and defendant", "parties", twice)
    position = positions(rows["case_number"], cases["case_number"])
    return rows.assign(
        start_date=cases["start_date"].to_numpy()[position],
        prosecution=matches(cases["case_class"], prosecution_class or "").to_numpy(dtype=int)[position],
    ).sort_index()


def owners(rows: pd.DataFrame, defendants: pd.DataFrame) -> np.ndarray:
    """For each row, the position in `defendants` of the person that `one_row_each` merged it into."""
    found = np.full(len(rows), -1)
    for person in (persons, lambda table: persons(table.drop(columns="match_key", errors="ignore")), match_keys):
        ours, theirs = (table["case_number"] + SEPARATOR + person(table) for table in (rows[found < 0], defendants))
        found[found < 0] = positions(ours, theirs)
    return found


def is_accused(written: pd.Series, profile: Parties) -> pd.Series:
    accused = written == ACCUSED
    if profile.defendant_role:
        whole = built_from(f"^(?:{profile.defendant_role})$", profile.defendant_role)
        accused |= matches(map_distinct(written, _letters), whole) | matches(written, whole)
    return accused


def _people(rows: pd.DataFrame, profile: Parties, identity: Identity, ledger: Ledger) -> pd.DataFrame:
    """The rows of people who can be looked for in other cases."""
    names = clean_names(rows["party"], profile)
    reasons = {}
    if profile.not_a_person:
        reasons["not a person"] = contains(names, profile.not_a_person)
    if identity.match_on == "name":
        has_a_word = contains(replace(names, r"\b(?:d[aeo]s?|e)\b"), r"\pL\pL")
        reasons["no name, or initials only"] = ~has_a_word | (known(names, identity.unknown) == "")
    rows = identify(ledger.keep(rows.assign(name=names), "A named person", "parties", reasons), identity)
    if identity.if_missing == "drop" and (lacking := incomplete(rows, identity)):
        rows = ledger.keep(rows, "Can be identified", "parties", {f"no {name}": mask for name, mask in lacking.items()})
    return rows


def _listed_twice(rows: pd.DataFrame, identity: Identity) -> pd.Series:
    case = rows["case_number"] + SEPARATOR
    twice = (case + persons(rows)).duplicated()
    if "match_key" in rows:
        twice |= (case + persons(rows.drop(columns="match_key"))).duplicated()
    if identity.if_missing == "ignore" and (lacking := incomplete(rows, identity)):
        # A row that lacks the field repeats a row of the same name that has it.
        partial, named = pd.DataFrame(lacking).any(axis=1), case + match_keys(rows)
        twice |= partial & among(named, named[~partial])
    return twice


def _client(rows: pd.DataFrame) -> pd.Series:
    return rows["case_number"] + "/" + rows["party_id"]
