"""What happens around a run: one run at a time, no stale files, and errors in plain words."""

import os
import re
import sys
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NoReturn

from filelock import FileLock, Timeout

from javert.errors import InputError
from javert.exhibits.registry import EXHIBITS
from javert.exhibits.sources import RESULTS
from javert.io import conversions
from javert.io.records import GENERATED, records
from javert.io.write import PARTIAL, read_json
from javert.pipeline.plan import SAMPLE_WARNINGS, Plan

# Unlike Snakemake's own lock, this one is released by the system when a run is killed.
_lock = FileLock(".snakemake/javert.lock", thread_local=False)
_started = time.time()


def stop(message: str) -> NoReturn:
    """Exit with status 2. Snakemake would wrap any exception in a traceback."""
    print(f"Error: {message}", file=sys.stderr, flush=True)
    os._exit(2)


def _refuse_repeats(arguments: Sequence[str]) -> None:
    for flag, spellings in (("--config", r"--config(=.*)?|-C.*"), ("--configfile", r"--configfiles?(=.*)?")):
        if sum(bool(re.fullmatch(spellings, argument)) for argument in arguments) > 1:
            raise InputError(
                f"{flag} is given twice, and Snakemake keeps only the last. Put all its values after one {flag}, "
                "or use `javert run`, which joins them."
            )


def make_plan(config: Mapping[str, Any]) -> Plan:
    conversions.keep_on_disk()
    try:
        _refuse_repeats(sys.argv)
        return Plan(config)
    except InputError as error:
        stop(str(error))


def start(plan: Plan) -> None:
    try:
        _lock.acquire(timeout=0)
    except Timeout:
        stop("Another run is at work in this folder. Wait for it, or use another folder.")
    stale = [Path(file) for name in plan.skipped for file in EXHIBITS[name].files.values()]
    stale += [file for folder in GENERATED for file in Path(folder).rglob(f".*{PARTIAL}")]
    if not plan.is_papers_court:
        stale.append(Path(RESULTS["comparison"][0]))
    for path, record in records():
        if record["source"] not in ("", plan.source_id):
            stale += [*map(Path, record["outputs"]), Path("logs", f"{path.stem}.log"), path]
    for file in stale:
        if file.parts[0] in (*GENERATED, "logs") and ".." not in file.parts:
            file.unlink(missing_ok=True)
    print(*_about(plan), *(f"Note: {note}" for note in plan.notes), sep="\n", file=sys.stderr)


def _about(plan: Plan) -> list[str]:
    warning = " SIMULATED DATA: no number from this run is the paper's." * plan.source.simulated
    return [f"Data: {plan.describe()['description']}.{warning}", *(f"Warning: {one}" for one in plan.warnings)]


def _later_warnings() -> list[str]:
    """Those that the run has found: of the sample, the main model and `robust`."""
    sample = read_json(Path(SAMPLE_WARNINGS))["warnings"] if Path(SAMPLE_WARNINGS).is_file() else []
    paths = [Path("output/estimates", variant, "info.json") for variant in ("robust", "main")]
    infos = [read_json(path) for path in paths if path.is_file()]
    found = {info["spec"]: info["warnings"] for info in infos if "warnings" in info}
    return [
        *(f"Warning: {text}" for text in sample),
        *(f"Warning, {spec} [{code}]: {text}" for spec, own in sorted(found.items()) for code, text in own.items()),
    ]


def succeed(plan: Plan) -> None:
    conversions.discard()
    skipped = [f"Skipped {name}. {reason}" for name, reason in plan.skipped.items()]
    report = ["The report is output/report.html."] * Path("output/report.html").is_file()
    print(*skipped, *_about(plan), *_later_warnings(), *report, sep="\n", file=sys.stderr)


def fail() -> None:
    """If bad input stopped the run, say so last."""
    errors = [
        record["error"] for path, record in records() if "error" in record and path.stat().st_mtime >= _started - 1
    ]
    if errors:
        stop("\n".join(dict.fromkeys(errors)))
