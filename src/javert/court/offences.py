"""Looking up a case's subject in the profile's list of offences. See docs/offences.md."""

import html
import re
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from javert.errors import InputError, first_few
from javert.io.read import read_table
from javert.io.values import as_text
from javert.text import fold

# The reason for dropping a case, by its offence's scope. The scope "in" is kept.
SCOPES = {
    "in": "",
    "above": "maximum penalty above four years",
    "mixed": "the subject does not fix the maximum penalty",
    "jury": "crime against life",
    "other_court": "a subject of the military or electoral courts",
    "other_statute": "not an offence of the Código Penal",
}
CODIGO_PENAL = "codigo_penal"
_LONGEST_SUBJECT = 600  # characters; no path comes near it, and longer text would be slow to take apart

# The patterns and words below are compared with folded text.
_PENAL_CODE = ("codigo penal", "cp")
_QUALIFIED_THEFT = re.compile(r"155 [4-7]\b")
# CNJ's criminal codes have four or five digits, except the root. Shorter numbers are articles.
_CODE = re.compile(r"[(\[]?(?<![\w.])0*(287|\d{4,5})(?:\.0)?(?![\w.])[)\]]?")
_CITATION_FILLERS = ("art", "arts", "artigo", "caput", "par", "paragrafo", "inc", "inciso", "do")
_SEPARATOR = re.compile(r"[-–—>]")
# The header of a sentence gives the case's class before its subject.
_CASE_CLASS = re.compile(
    r"^(?:acao penal(?: ?- ?procedimento \w+| de competencia do juri)?|termo circunstanciado|inquerito policial"
    r"|auto de prisao em flagrante|queixa.crime) ?- ?"
)
# Bracketed notes after a subject that do not change the offence.
_CIRCUMSTANCES = (
    "crime tentado",
    "covid 19",
    "violencia domestica contra a mulher",
    "crime contravencao contra idoso",
    "crime contravencao contra crianca adolescente",
)


class Offence(NamedTuple):
    """A row of the list, with its text folded."""

    subject: str
    article: str
    scope: str
    code: str = ""
    statute: str = ""
    other_name: str = ""
    headings: tuple["Offence", ...] = ()  # the subjects above it in the tree, nearest first


def load_offences(path: Path, selection: str | None = None) -> dict[str, Offence]:
    """Offences by code, and by each name or path that leaves no doubt about the scope.

    The selection "codigo_penal" keeps only the offences of the Código Penal, and adds qualified theft.
    """
    if selection not in (None, CODIGO_PENAL):
        raise InputError(f"There is no selection of offences called {selection!r}. Use {CODIGO_PENAL}.")
    optional = ["code", "article", "statute", "parent", "other_name"]
    table = read_table(path, ["subject", "scope"], optional).apply(as_text)
    table = table.reindex(columns=["subject", "scope", *optional], fill_value="")
    for column in ("code", "parent"):  # pandas saves 3416 as 3416.0 if its column has gaps
        table[column] = table[column].str.removesuffix(".0")
    _refuse(path, "scope", ~table["scope"].isin(SCOPES), f"use {', '.join(SCOPES)}")
    twice = (table["code"] != "") & (table.groupby("code")["scope"].transform("nunique") > 1)
    _refuse(path, "code", twice, "one code has two scopes. Keep one row")
    if selection:
        table["scope"] = _penal_code_scopes(table, path)

    listed = _place_in_tree(table, path)
    meanings = defaultdict(list)
    for offence in listed:
        for spelling in _spellings(offence):
            meanings[spelling].append(offence)
    offences = {}
    for spelling, namesakes in meanings.items():
        # Military and electoral law reuse names such as "Leve" and "Calúnia", but have courts of their own.
        namesakes = [offence for offence in namesakes if offence.scope != "other_court"] or namesakes
        if len({offence.scope for offence in namesakes}) == 1:
            offences[spelling] = namesakes[0]
    return offences | {offence.code: offence for offence in listed if offence.code}


def find_offence(subject: str, offences: dict[str, Offence]) -> Offence | None:
    """The offence that a code, a name, a path or a mix of them stands for. None if the parts disagree."""
    if len(subject) > _LONGEST_SUBJECT:
        return None
    text = _CASE_CLASS.sub("", fold(html.unescape(subject)))
    if found := offences.get(_words(text)) or _find_with_note(text, offences):
        return found
    return _find_with_codes(text, offences) if _CODE.search(text) else _find_at_end_of_path(text, offences)


def _refuse(path: Path, column: str, bad: pd.Series, advice: str) -> None:
    if bad.any():
        raise InputError(f"{path}, column '{column}', rows {first_few(bad.index[bad])}: {advice}.")


def _penal_code_scopes(table: pd.DataFrame, path: Path) -> pd.Series:
    inside = table["scope"] == "in"
    unstated = inside & (table["statute"] == "")
    _refuse(path, "statute", unstated, f"the selection {CODIGO_PENAL} needs the statute, such as Código Penal")
    penal_code = table["statute"].map(fold).isin(_PENAL_CODE)
    qualified_theft = penal_code & table["article"].map(_citation).str.match(_QUALIFIED_THEFT)
    if not qualified_theft.any():
        raise InputError(
            f"{path} has no row for qualified theft, which the selection {CODIGO_PENAL} adds. "
            "Add one with the statute Código Penal and the article 155 §4."
        )
    return table["scope"].mask(inside & ~penal_code, "other_statute").mask(qualified_theft, "in")


def _place_in_tree(table: pd.DataFrame, path: Path) -> list[Offence]:
    """Each row as an offence that knows the headings above it."""
    orphan = (table["parent"] != "") & ~table["parent"].isin(table["code"])
    _refuse(path, "parent", orphan, "no row has this code. Add that row, or delete the column")
    rows = table.to_dict("records")
    by_code = {row["code"]: row for row in rows}

    def place(row: dict, below: tuple[str, ...] = ()) -> Offence:
        headings: tuple[Offence, ...] = ()
        if row["parent"]:
            if row["parent"] in below:
                raise InputError(f"{path}, column 'parent': code {row['parent']} is under itself. Change its parent.")
            parent = place(by_code[row["parent"]], (*below, row["code"]))
            headings = (parent, *parent.headings)
        text = {column: fold(row[column]) for column in ("subject", "article", "statute", "other_name")}
        return Offence(**text, scope=row["scope"], code=_words(row["code"]), headings=headings)

    return [place(row) for row in rows]


def _words(text: str) -> str:
    """Folded text without punctuation, which is all that differs between ways of writing a path."""
    return " ".join(re.findall(r"[^\W_]+", fold(text)))


def _names(offence: Offence) -> set[str]:
    return {_words(offence.subject), _words(offence.other_name)} - {""}


def _spellings(offence: Offence) -> set[str]:
    """Its name, alone and after any of its headings: "leve", "lesao corporal leve", "direito penal leve"..."""
    spellings = _names(offence)
    for heading in offence.headings:
        spellings |= {f"{name} {rest}" for name in _names(heading) for rest in spellings}
    return spellings


def _citation(text: str) -> str:
    """An article in one form: "Art. 155, § 4º, do CP" and "155 §4" both become "155 4"."""
    without_ordinals = re.sub(r"(?<=\d)o\b", "", _words(text))
    return " ".join(word for word in without_ordinals.split() if word not in _CITATION_FILLERS)


def _find_with_note(text: str, offences: dict[str, Offence]) -> Offence | None:
    """A subject followed in brackets by a circumstance, or by its own article."""
    parts = re.fullmatch(r"(.+)\(([^()]+)\)", text)
    if not parts or not (found := find_offence(parts[1], offences)):
        return None
    note = _words(parts[2])
    if note in _CIRCUMSTANCES:
        return found
    if note == "crime culposo":  # negligence lowers the maximum, and takes a homicide away from the jury
        return None if found.scope in ("above", "jury") else found
    if not note.startswith("art") or not (article := _citation(found.article)):
        return None
    # An item (I, II...) shares its paragraph's penalty; another paragraph is another offence.
    items = r"(?: [ivx]+| e)*"
    statute = r"(?: cp| codigo penal)?" if found.statute in ("", *_PENAL_CODE) else ""
    return found if re.fullmatch(re.escape(article) + items + statute, _citation(note)) else None


def _find_with_codes(text: str, offences: dict[str, Offence]) -> Offence | None:
    """A name or a path with its codes: "3416 - Furto", "Lesão Corporal (3385) > Leve (3386)"."""
    *earlier, last = _CODE.findall(text)
    name = _CODE.sub(" ", text).strip(" -–—>:/|")
    named = find_offence(name, offences) if name else None
    if not (found := offences.get(last)):
        # The code is unlisted, so trust the name only if its row has no code. Otherwise the text is a different
        # offence with the same name, such as a juvenile's act.
        return named if named and not named.code else None
    if named == found and not found.headings:  # the list has no headings to check the earlier codes against
        return found
    codes_agree = set(earlier) <= {heading.code for heading in found.headings}
    name_agrees = not name or named == found or _words(name) in _spellings(found)
    return found if codes_agree and name_agrees else None


def _find_at_end_of_path(text: str, offences: dict[str, Offence]) -> Offence | None:
    """Find the subject at the end of a path whose headings differ from those in the list."""
    for separator in _SEPARATOR.finditer(text):
        name = _words(text[separator.end() :])
        if not (found := offences.get(name)) or name == found.code:
            continue
        if not found.headings:  # the list has no headings to check the path against
            return found
        # Courts file some crimes under another chapter of the Código Penal. But "Simples" or "Leve" needs its heading.
        written, listed = offences.get(_words(text[: separator.start()])), found.headings[0]
        if written and _is_chapter(written) and _is_chapter(listed):
            return found
    return None


def _is_chapter(offence: Offence) -> bool:
    return offence.subject.startswith("crimes ") and offence.statute in _PENAL_CODE
