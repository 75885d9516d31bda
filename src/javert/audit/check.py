"""Finding every problem in a folder of extracts before a long run starts."""

import shlex
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import pandas as pd

from javert.classify.labels import read_labels
from javert.classify.tasks import TASKS
from javert.court.extracts import parse_field
from javert.court.inventory import Inventory, take_inventory
from javert.court.layouts import read_fields
from javert.court.offences import find_offence, load_offences
from javert.errors import InputError, first_few
from javert.profile import FIELDS, Layout, Profile


def _essential(profile: Profile) -> dict[str, list[str]]:
    """Fields without which a table's rows are of no use."""
    filters, own = profile.filters, profile.files.own_fields
    filtered = {"case_class": filters.prosecution_class, "subject": filters.offences}
    person = "party" if profile.identity.match_on == "name" else "person_id"
    return {
        "cases": ["case_number", "start_date", *(name for name, used in filtered.items() if used), *own("cases")],
        "parties": [person, "role", *own("parties")],
        "sentences": ["case_number", "date", "text"],
        "decisions": ["case_number", "date", *own("decisions")],
        "appeals": ["case_number"],
        "movements": [],
    }


def check_folder(folder: Path, profile: Profile, thorough: bool = False) -> Inventory:
    """Read the labels, and the first batch of each extract (all of it, if `thorough`)."""
    inventory = take_inventory(folder, profile.files, profile.texts)
    for table, essential in _essential(profile).items():
        filled: Counter[str] = Counter()
        for path, layout in (pair for pair in inventory.layouts if pair[1].table == table):
            try:
                for frame in islice(_parsed(path, layout, profile, inventory), None if thorough else 1):
                    filled.update(
                        {name: int((column.notna() & (column != "")).sum()) for name, column in frame.items()}
                    )
                    filled["rows"] += len(frame)
                    _note_gaps(frame, path, table, profile, inventory)
            except InputError as error:
                inventory.problems.append(str(error))
                filled["rows"] += 1
        if table in inventory.tables and essential and not filled["rows"]:
            inventory.problems.append(f"{first_few(inventory.tables[table])}: no rows of {table}. Export them again.")
        for name in essential:
            if filled["rows"] and not filled[name] and (name in filled or name not in FIELDS[table]):
                inventory.problems.append(
                    f"{first_few(inventory.tables[table])}: no row has a readable {name}. Check that column, and the "
                    "profile's files section."
                )
    _check_labels(folder, profile, inventory)
    inventory.problems, inventory.notes = (
        list(dict.fromkeys(lines)) for lines in (inventory.problems, inventory.notes)
    )
    return inventory


def _parsed(path: Path, layout: Layout, profile: Profile, inventory: Inventory) -> Iterator[pd.DataFrame]:
    """Field by field, so that one bad column does not hide another."""
    for frame in read_fields(path, layout):
        fields = {}
        for name in frame:
            try:
                fields[name] = parse_field(frame, name, layout, path, profile.files).array
            except InputError as error:
                inventory.problems.append(str(error))
        yield pd.DataFrame(fields, index=frame.index)


def _note_gaps(frame: pd.DataFrame, path: Path, table: str, profile: Profile, inventory: Inventory) -> None:
    needed = [name for name in _essential(profile)[table] if name in FIELDS[table]]  # own fields may be blank
    for name in frame.columns.intersection(needed) if table != "parties" else []:
        if (gap := frame[name].isna() | (frame[name] == "")).any():
            inventory.notes.append(
                f"{path}: no readable {name} in rows {first_few(frame.index[gap])}; the run counts such rows."
            )
    if table == "cases" and profile.filters.offences:
        offences = load_offences(Path(profile.filters.offences))
        if unknown := [s for s in frame["subject"].value_counts().index if s and not find_offence(s, offences)]:
            inventory.notes.append(
                f"Subjects that the offence list lacks are counted and left out: {first_few(unknown)}."
            )


def _check_labels(folder: Path, profile: Profile, inventory: Inventory) -> None:
    if not profile.files.has_appeals and "appeals" in inventory.tables:
        inventory.problems.append(
            f"{folder} holds appeals, but the profile sets files.has_appeals to false. Change one."
        )
    missing = []
    for kind in profile.texts:
        if not (paths := inventory.tables.get(f"{kind}_labels")):
            missing.append(f"{kind} labels")
            continue
        try:
            read_labels([Path(path) for path in paths], TASKS[f"{kind}s"])
        except InputError as error:
            inventory.problems.append(str(error))
    if missing:
        inventory.problems.append(
            f"{folder} has no {' or '.join(missing)}. Next step: run `javert label {shlex.quote(str(folder))} --out "
            "labels`, "
            f"fill in the spreadsheets' label column, and move them to {folder}."
        )
