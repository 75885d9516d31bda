"""Setting aside results from other data, so that they are neither lost nor mistaken for this run's."""

import shutil
import time
from itertools import count
from pathlib import Path

from javert.errors import InputError
from javert.io.records import GENERATED, MANIFEST, records
from javert.io.write import read_json
from javert.pipeline.plan import Plan

SET_ASIDE = Path("earlier_runs")
# The settings that say which data a run uses.
_DATA_SETTINGS = ("raw", "analysis", "profile")


def _of_other_data(plan: Plan) -> list[Path]:
    """The files to move. A job's record comes after its files, so that an interrupted move can be finished."""
    files = []
    for path, record in records():
        if record["source"] not in ("", plan.source_id):
            files += [*map(Path, record["outputs"]), Path("logs", f"{path.stem}.log"), path]
    ours = (file for file in dict.fromkeys(files) if file.parts[0] in (*GENERATED, "logs") and ".." not in file.parts)
    return [file for file in ours if file.is_file()]


def _are_supplied(files: list[Path]) -> bool:
    """The first step of any run writes its count of rows, which says whether the data are simulated."""
    return any(read_json(file)["data_source"] == "supplied" for file in files if file.parent.name == "flow")


def _their_command() -> str:
    if not MANIFEST.is_file():
        return "give the same --config as before"
    settings = read_json(MANIFEST)["settings"]
    named = [f"{name}={settings[name]}" for name in _DATA_SETTINGS if settings.get(name)]
    return f"add --config {' '.join(named)} and any other settings of that run" if named else "put them back in raw/"


def _refuse_accidents(plan: Plan, files: list[Path], is_touch: bool) -> None:
    """Stop if the user has probably changed the data by mistake, as by forgetting raw=DIR."""
    if is_touch:
        raise InputError(
            "The results in this folder are from other data, and --touch would pass them off as this run's. "
            f"To keep to those data, {_their_command()}."
        )
    if plan.source.kind == "simulation" and _are_supplied(files) and not plan.settings.switch_data:
        raise InputError(
            "This folder holds results from your own data, but this command names no data, so it would run the "
            f"simulated court. To go on with your data, {_their_command()}. To run the simulated court, add --config "
            f"switch_data=true, which moves those results to {SET_ASIDE}/."
        )


def set_aside(plan: Plan, is_touch: bool) -> list[str]:
    """Move the results of other data to a folder of their own, and say where."""
    if not (files := _of_other_data(plan)):
        return []
    _refuse_accidents(plan, files, is_touch)
    day = time.strftime("%Y-%m-%d")
    folder = next(path for number in count(1) if not (path := SET_ASIDE / f"{day}_{number}").exists())
    for file in files:
        (folder / file).parent.mkdir(parents=True, exist_ok=True)
        shutil.move(file, folder / file)
    return [f"The results that were here are from other data, so they have been moved to {folder}/."]
