"""Drawing texts to label, and the spreadsheet to label them in."""

from collections.abc import Iterable
from pathlib import Path

import pandas as pd
from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment
from openpyxl.worksheet.datavalidation import DataValidation

from javert.classify.tasks import TASKS, Task
from javert.court import extracts
from javert.court.appeals import final_appeals
from javert.court.eligible import Eligible
from javert.court.inventory import take_inventory
from javert.errors import InputError, raise_all
from javert.io.ledger import Ledger
from javert.io.write import atomic
from javert.profile import Profile

# Excel's cells hold 32,767 characters. A longer text keeps its end, where the ruling is.
CELL_LIMIT = 32_000
_EXISTS = "{} exists, and may hold labels. Move it, or choose another --out."


def draw_texts(batches: Iterable[pd.DataFrame], years: pd.Series, per_year: int, seed: int) -> pd.DataFrame:
    """`per_year` texts for each year in which cases started, holding no more than that in memory."""
    kept = pd.DataFrame({"id": [], "year": [], "text": [], "lot": []})
    for batch in batches:
        rows = pd.DataFrame(
            {"id": batch["case_number"], "year": batch["case_number"].map(years), "text": batch["text"]}
        )
        rows["lot"] = pd.util.hash_pandas_object(rows["id"] + f"/{seed}", index=False)
        kept = pd.concat([kept, rows]) if len(kept) else rows
        kept = kept.sort_values(["year", "lot", "text"]).drop_duplicates("id").groupby("year").head(per_year)
    return kept.drop(columns="lot")


def write_sheet(sample: pd.DataFrame, task: Task, path: Path) -> None:
    book = Workbook()
    sheet = book.active
    sheet.append(["id", "year", "label", "text"])
    for row in sample.itertuples():
        sheet.append([row.id, int(row.year), None, ILLEGAL_CHARACTERS_RE.sub(" ", row.text)[-CELL_LIMIT:]])
        for place, number_format in ((1, "@"), (4, "General")):
            cell = sheet.cell(sheet.max_row, place)
            cell.data_type = "s"  # never a formula
            cell.number_format = number_format
            cell.alignment = Alignment(wrap_text=True, vertical="bottom")
    choices = DataValidation(type="list", formula1=f'"{",".join(task.labels)}"', showErrorMessage=True)
    choices.add(f"C2:C{len(sample) + 2}")
    sheet.add_data_validation(choices)
    sheet.freeze_panes = "A2"
    for column, width in zip("ABCD", (27, 7, 12, 140), strict=True):
        sheet.column_dimensions[column].width = width
    with atomic(path) as temporary:
        book.save(temporary)
        if path.exists():
            raise InputError(_EXISTS.format(path))


def draw_sheets(folder: Path, profile: Profile, out: Path, seed: int) -> list[tuple[Path, int]]:
    """A spreadsheet for each kind of label that `folder` lacks, drawn from the cases that pass the five filters."""
    if not profile.texts:
        raise InputError(f"The profile {profile.name} reads coded decisions, so there is nothing to label.")
    inventory, ledger = take_inventory(folder, profile.files, profile.texts), Ledger()
    raise_all(inventory.problems)
    kinds = [kind for kind in profile.texts if f"{kind}_labels" not in inventory.tables]
    paths = {kind: out / f"{kind}_labels.xlsx" for kind in kinds}
    if not paths:
        raise InputError(f"{folder} already has label files. Add rows to them, or move them away to draw new ones.")
    raise_all([_EXISTS.format(path) for path in paths.values() if path.exists()])

    court = Eligible(inventory, profile, profile.settings.get("offences"), ledger)
    cases, read = court.eligible, court.read
    years = cases.set_index("case_number")["start_date"].dt.year
    written = []
    for kind, path in paths.items():
        if kind == "sentence":
            texts = extracts.distinct_sentences(read("sentences"), cases["case_number"], ledger)
        else:
            assert profile.appeals is not None  # a profile whose appeals are texts has their wording
            appeals = extracts.whole(read("appeals"), "appeals")
            texts = iter([final_appeals(appeals, cases["case_number"], profile.appeals, ledger)])
        task = TASKS[f"{kind}s"]
        sample = draw_texts(texts, years, task.per_year, seed)
        if sample.empty:
            problem = f"No eligible case in {folder} has any {kind} to label. Each step kept and dropped these rows:"
            raise InputError("\n".join([problem, *ledger.lines()]))
        write_sheet(sample, task, path)
        written.append((path, len(sample)))
    return written
