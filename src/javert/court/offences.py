"""Looking up a case's subject in the profile's list of offences."""

import re
from pathlib import Path
from typing import NamedTuple

from javert.errors import InputError, first_few
from javert.io.read import read_table
from javert.io.values import as_text
from javert.text import fold

# Why each scope is outside the study; "in" is inside.
SCOPES = {
    "in": "",
    "above": "maximum penalty above four years",
    "mixed": "the subject does not fix the maximum penalty",
    "jury": "crime against life",
}


class Offence(NamedTuple):
    subject: str
    article: str
    scope: str


def load_offences(path: Path) -> dict[str, Offence]:
    """Offences by CNJ code and by name."""
    table = read_table(path, ["subject", "scope"], ["code", "article"]).apply(as_text)
    if (bad := ~table["scope"].isin(SCOPES)).any():
        raise InputError(f"{path}, column 'scope', rows {first_few(table.index[bad])}: use {', '.join(SCOPES)}.")
    offences: dict[str, Offence] = {}
    for row in table.to_dict("records"):
        offence = Offence(fold(row["subject"]), fold(row.get("article", "")), row["scope"])
        offences |= {key: offence for key in (row.get("code"), offence.subject) if key}
    return offences


def find_offence(subject: str, offences: dict[str, Offence]) -> Offence | None:
    """Match a code, a name, the end of a full path, or a name followed by its own article. Never guess."""
    text = fold(subject)
    for start in [0, *(dash.end() for dash in re.finditer(r" ?[->] ?", text))]:
        if found := offences.get(text[start:]):
            return found
        cited = re.fullmatch(r"(.+?) ?\(art\.? ?([\w-]+)(?:,? caput)?(?:,? (?:do )?cp)?\)", text[start:])
        if cited and (found := offences.get(cited[1])) and found.article == cited[2]:
            return found
    return None
