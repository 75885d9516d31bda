"""What tells one defendant from another: the name, the fields that must agree, or a person id."""

import re
from functools import reduce

import pandas as pd

from javert.io.missing import is_placeholder
from javert.io.strings import contains, fold_column, replace
from javert.profile import Identity

# Separates the fields within `identity`. No field can contain it.
SEPARATOR = "|"
# Placeholders for a missing value in any court: a string of zeros, or the usual words.
_ZEROS, _WORDS = r"^0[0\W]*0$", r"^(?:unknown|not known|not given)$"


def known(values: pd.Series, unknown: str | None, is_trait: bool = False) -> pd.Series:
    """The values, with '' for placeholders. Two people whose mother is "unknown" do not have the same one.

    For a trait, such as a fine or a lawyer, 0.00 and "None" are real values.
    """
    folded = fold_column(values)
    placeholder = is_placeholder(folded) | contains(folded, _WORDS)
    if is_trait:
        placeholder &= folded != "none"
    else:
        placeholder |= contains(folded, _ZEROS)
    if unknown:
        placeholder |= contains(folded, unknown)
    return values.mask(placeholder, "")


def without_leading_zeros(values: pd.Series) -> pd.Series:
    """Spreadsheets drop leading zeros, so 007 must equal 7."""
    return replace(values, r"^0+(\d+)$", r"\1")


def concatenated(parts: list[pd.Series], separator: str) -> pd.Series:
    return reduce(lambda left, right: left + separator + right, parts)


def person_ids(values: pd.Series, unknown: str | None) -> pd.Series:
    """Normalise person ids. Punctuation and case are kept, because two ids may differ only in those."""
    ids = known(values.mask(values == "0", ""), unknown)
    # Brazil's CPF, which comes with or without its punctuation.
    ids = replace(ids, r"^(\d{3})\.(\d{3})\.(\d{3})-(\d\d)$", r"\1\2\3\4")
    return without_leading_zeros(ids)


def readable_names(names: pd.Series, profile: Identity) -> pd.Series:
    """Cleaned names with the first name first: "roe, jo a., jr." becomes "jo a roe jr"."""
    if profile.name_order == "last_first":
        names = replace(replace(names, r"^([^,]*),([^,]*)", r"\2 \1"), "[.,]", " ")
    if profile.letters_only:
        names = replace(replace(names, "'"), r"[^\pL]", " ")
    return replace(names, "  +", " ").str.strip()


def identify(rows: pd.DataFrame, profile: Identity) -> pd.DataFrame:
    """Add `match_key` and `identity` where the profile calls for them. `name` comes in as the court writes it."""
    out = rows.assign(name=readable_names(rows["name"], profile))
    if profile.match_on == "person_id":
        ids = person_ids(rows["person_id"], profile.unknown)
        return out.assign(match_key=ids, identity=ids)
    if profile.letters_only:
        # Use the name in the order written, so that a misplaced comma does not change the key.
        out["match_key"] = replace(rows["name"], r"[^\pL]")
    if profile.must_agree:
        # Only letters and digits are compared.
        parts = [replace(fold_column(known(rows[name], profile.unknown)), r"[^\pL\pN]") for name in profile.must_agree]
        out["identity"] = concatenated([without_leading_zeros(part) for part in parts], SEPARATOR)
    return out


def incomplete(rows: pd.DataFrame, profile: Identity) -> dict[str, pd.Series]:
    """For each field that identifies a person, the rows that lack it."""
    if profile.match_on == "person_id":
        return {"person_id": rows["identity"] == ""}
    bar = re.escape(SEPARATOR)
    return {
        field: contains(rows["identity"], f"^(?:[^{bar}]*{bar}){{{position}}}(?:{bar}|$)")
        for position, field in enumerate(profile.must_agree)
    }


def match_keys(rows: pd.DataFrame) -> pd.Series:
    """The values that the name join compares: `match_key` if there is one, else the name."""
    return rows["match_key" if "match_key" in rows else "name"]


def persons(rows: pd.DataFrame) -> pd.Series:
    """A key for each person: rows with equal keys are always treated as the same person."""
    return match_keys(rows) + SEPARATOR + rows["identity"] if "identity" in rows else match_keys(rows)


def pair_keys(rows: pd.DataFrame) -> list[str]:
    """The columns that identify a case-defendant pair: a father and son can share a name and a case."""
    return [name for name in ("case_number", "name", "identity") if name in rows]


def clock_start(pairs: pd.DataFrame) -> pd.Series:
    """The day from which the outcome Y and the follow-up C are counted."""
    return pairs["clock_starts_on" if "clock_starts_on" in pairs else "final_date"]
