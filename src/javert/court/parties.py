"""Finding the defendants among a case's parties."""

import re
from collections.abc import Iterable

import pandas as pd

from javert.io.ledger import Ledger
from javert.io.lookup import among, positions
from javert.io.strings import contains, fold_column, replace
from javert.io.values import map_distinct, matches
from javert.profile import Parties
from javert.text import fold

# "Name  Mayor of Town": an office typed after a person's name.
_OFFICE = r"^(\S+ \S.*?) \S+ (?:do municipio|municipal) d[aeo] .*"


def _letters(role: str) -> str:
    return re.sub("[^a-z]", "", fold(role))


def clean_names(parties: pd.Series, profile: Parties) -> pd.Series:
    """Normalised names without the lawyers, tags and titles that get typed into them."""
    names = fold_column(replace(parties, "&nbsp;?", " "))
    edits = [(f"(?:{profile.counsel_label}).*", ""), (_OFFICE, r"\1"), *((noise, "") for noise in profile.name_noise)]
    # Few names need cleaning, and one search is far cheaper than several replacements.
    dirty = contains(names, "|".join(f"(?:{pattern})" for pattern, _ in edits))
    cleaned = names[dirty]
    for pattern, replacement in edits:
        cleaned = replace(cleaned, pattern, replacement).str.strip()
    names[dirty] = replace(cleaned, " +", " ").array
    return names


def find_defendants(
    parties: Iterable[pd.DataFrame],
    cases: pd.DataFrame,
    profile: Parties,
    prosecution_class: str,
    ledger: Ledger,
) -> pd.DataFrame:
    """One row per case and defendant, from batches of parties."""
    kept, defended = [], []
    for batch in parties:
        role, capacity = (map_distinct(batch[name], _letters) for name in ("role", "capacity"))
        accused = matches(role, f"^(?:{profile.defendant_role})$")
        lawyer = (capacity != "") & (capacity != role)
        reasons = {"a lawyer or representative": lawyer, "not on the defence's side": ~accused}
        # Where lawyers have rows of their own, a public defender's row marks the client with the same party_id.
        defence = batch[accused]
        public = contains(fold_column(defence["party"] + " " + defence["capacity"]), profile.public_defender)
        rows = ledger.keep(batch, "On the defence's side", "parties", reasons)
        names = clean_names(rows["party"], profile)
        reasons = {
            "not a person": contains(names, profile.not_a_person),
            "no name, or initials only": ~contains(replace(names, r"\b(?:d[aeo]s?|e)\b"), "[a-z]{2}"),
        }
        own = public[rows.index] | contains(fold_column(rows["counsel"]), profile.public_defender)
        rows = ledger.keep(rows.assign(name=names, public_defender=own), "A named person", "parties", reasons)
        defended.append(_client(defence[public & ~defence.index.isin(rows.index)]))
        kept.append(rows[["case_number", "party_id", "name", "public_defender", "file", "row"]])
    rows = pd.concat(kept, ignore_index=True)
    del kept
    rows["public_defender"] |= among(_client(rows), pd.concat(defended))
    rows = rows.sort_values("public_defender", ascending=False, kind="stable")
    twice = (rows["case_number"] + rows["name"]).duplicated()
    rows = ledger.keep(rows, "One row per case and defendant", "parties", {"listed twice in the case": twice})
    position = positions(rows["case_number"], cases["case_number"])
    return rows.assign(
        start_date=cases["start_date"].to_numpy()[position],
        prosecution=matches(cases["case_class"], prosecution_class).to_numpy(dtype=int)[position],
        public_defender=rows["public_defender"].astype(int),
    ).sort_index()


def _client(rows: pd.DataFrame) -> pd.Series:
    return rows["case_number"] + "/" + rows["party_id"]
