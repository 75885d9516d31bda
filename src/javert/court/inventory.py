"""Which file in a raw folder is which."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from javert.court.layouts import LABEL_COLUMNS, nearest, peek, recognise
from javert.errors import InputError, first_few
from javert.io.folders import data_files
from javert.io.schemas import APPEAL_LABELS, SENTENCE_LABELS
from javert.io.values import as_text
from javert.profile import Files, Layout
from javert.text import fold

# The simulator numbers its cases in a tribunal that does not exist.
SIMULATED_TRIBUNAL = "99"
_TRIBUNAL = r"^\d{7}-?\d\d\.?\d{4}\.?(\d)\.?(\d\d)\.?\d{4}"
_EXTRACTS = {
    "cases": "first-instance cases (CPOPG)",
    "parties": "their parties (CPOPG)",
    "sentences": "sentences (CJPG)",
    "decisions": "coded decisions",
    "appeals": "appeals (CPOSG); if the court has none, set files.has_appeals to false in its profile",
}


@dataclass
class Inventory:
    tables: dict[str, list[str]] = field(default_factory=dict)  # also sentence_labels and appeal_labels
    layouts: list[tuple[Path, Layout]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    simulated: bool = False
    tribunals: set[str] = field(default_factory=set)  # in the first CNJ numbers of each file of cases, as "8.26"


def take_inventory(folder: Path, files: Files, texts: Sequence[str] | None = None) -> Inventory:
    """Sort the files by their columns. Labels may be missing; anything else missing is a problem.

    `texts` are the kinds of decision that are read from their text, where the profile codes some.
    """
    texts = ("sentence", "appeal")[: 1 + files.has_appeals] if texts is None else texts
    needed = ["cases", "parties", *(f"{kind}s" for kind in texts), *([] if "sentence" in texts else ["decisions"])]
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder. Give the folder that holds the extracts.")
    inventory = Inventory()
    for path in data_files(folder):
        try:
            for table in _identify(path, fold(str(path.relative_to(folder))), files, inventory):
                inventory.tables.setdefault(table, []).append(str(path))
        except InputError as error:
            inventory.problems.append(str(error))
    for table in needed:
        if table not in inventory.tables:
            inventory.problems.append(f"{folder} has no usable table of {_EXTRACTS[table]}. See docs/your-data.md.")
    if "decisions" in needed:
        for table in ("sentences", "sentence_labels", "appeals", "appeal_labels"):
            if not table.startswith(tuple(texts)) and (paths := inventory.tables.pop(table, None)):
                inventory.layouts = [pair for pair in inventory.layouts if pair[1].table != table]
                inventory.notes.append(f"{first_few(paths)}: not needed, since the profile codes these decisions.")
    if "movements" not in inventory.tables and files.supplies("movements", "movement"):
        inventory.notes.append("There are no movements, so the red-handed covariate is left out.")
    inventory.notes = list(dict.fromkeys(inventory.notes))
    return inventory


def _identify(path: Path, name: str, files: Files, inventory: Inventory) -> list[str]:
    head = peek(path, files)
    if set(LABEL_COLUMNS) <= set(head):
        labels = set(as_text(head["label"]).str.lower())
        for kind, known, hint in (
            ("appeal", APPEAL_LABELS, "appeal|cposg"),
            ("sentence", SENTENCE_LABELS, "senten|cjpg"),
        ):
            if labels.intersection(known) or (not labels - {""} and re.search(hint, name)):
                return [f"{kind}_labels"]
        raise InputError(f"{path}, column 'label': use {', '.join(SENTENCE_LABELS + APPEAL_LABELS)}.")
    if not (layouts := recognise(head.columns, files)):
        layout, lacking = nearest(head.columns, files)
        raise InputError(
            f"{path} fits no known layout (columns: {first_few(head.columns, 12)}). It is nearest to "
            f"{layout.scraper}'s {layout.table}, but lacks {', '.join(lacking)}. Add what it lacks, describe it in a "
            "profile, or start its name with _ to leave it out."
        )
    # Appeal pages have parties and movements with the same columns as first-instance pages.
    used = [one for one in layouts if one.table != "unused" and (one.table == "appeals" or "cposg" not in name)]
    if not used:
        inventory.notes.append(f"{path} is not needed.")
    inventory.layouts += [(path, layout) for layout in used]
    inventory.notes += [layout.note for layout in used if layout.note]
    if any(layout.table == "cases" for layout in used):
        for _, column in head.head(5).items():
            found = as_text(column).str.extract(_TRIBUNAL).dropna()
            inventory.tribunals.update(found[0] + "." + found[1])
        inventory.simulated = f"8.{SIMULATED_TRIBUNAL}" in inventory.tribunals
    return list(dict.fromkeys(layout.table for layout in used))
