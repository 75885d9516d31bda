"""Finding every problem in a folder of extracts before a long run starts."""

import shlex
import warnings
from pathlib import Path

import pandas as pd

from javert.audit.completeness import find_shortfalls
from javert.audit.survey import Survey, essential_fields
from javert.classify.labels import read_labels
from javert.classify.tasks import TASKS
from javert.court.inventory import Inventory, take_inventory
from javert.court.offences import find_offence, load_offences
from javert.errors import DoubtfulInputWarning, InputError, first_few
from javert.profile import Profile


def check_folder(folder: Path, profile: Profile, thorough: bool = False) -> Inventory:
    """Read each extract once, to its end; of the movements, only the first batch unless `thorough`."""
    survey = Survey(profile, thorough)
    with warnings.catch_warnings(record=True, action="always", category=DoubtfulInputWarning) as caught:
        inventory = take_inventory(folder, profile.files, profile.texts, survey.add)
    inventory.notes += dict.fromkeys(str(one.message) for one in caught if one.category is DoubtfulInputWarning)
    inventory.problems += survey.problems
    inventory.notes += survey.notes
    tables = {name: rows for name, rows in survey.tables().items() if name in inventory.tables}
    _check_fields(survey, profile, inventory)
    if "cases" in tables:
        _note_unknown_subjects(tables["cases"], profile, inventory)
    for finding in find_shortfalls(tables, profile):
        (inventory.warnings if finding.serious else inventory.notes).append(finding.text)
    _check_labels(folder, profile, inventory)
    inventory.problems = list(dict.fromkeys(inventory.problems))
    return inventory


def _check_fields(survey: Survey, profile: Profile, inventory: Inventory) -> None:
    """A table with no rows, or with a field that it cannot do without blank in all of them."""
    for table, essential in essential_fields(profile).items():
        # A file that could not be read has been reported, and may well have the rows.
        paths = inventory.tables.get(table)
        if not paths or any(problem.startswith(tuple(paths)) for problem in inventory.problems):
            continue
        if not survey.rows[table]:
            inventory.problems.append(f"{first_few(paths)}: no rows of {table}. Export them again.")
            continue
        for name in essential:
            if not survey.filled[table, name]:
                inventory.problems.append(
                    f"{first_few(paths)}: no row has a readable {name}. Check that column, and the profile's files "
                    "section."
                )


def _note_unknown_subjects(cases: pd.DataFrame, profile: Profile, inventory: Inventory) -> None:
    if profile.filters.offences:
        try:
            offences = load_offences(Path(profile.filters.offences))
        except InputError as error:
            inventory.problems.append(str(error))
            return
        if unknown := [s for s in cases["subject"].value_counts().index if s and not find_offence(s, offences)]:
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
