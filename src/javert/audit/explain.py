"""One case's path from its raw rows to its rows of the analysis table."""

import re
from pathlib import Path

import pandas as pd

from javert.court.case_numbers import parse_case_numbers
from javert.errors import InputError, first_few
from javert.io import store
from javert.io.strings import fold_column
from javert.text import fold

_SECTIONS = {
    "cases": "Case",
    "charges": "Its charges",
    "parties": "Parties",
    "movements": "Movements",
    "sentences": "Sentences",
    "sentence_classes": "How the sentences were classified",
    "decisions": "Coded decisions",
    "appeals": "Appeal",
    "appeal_classes": "How the appeal was classified",
    "rulings": "Trial decision T and final decision D",
    "outcomes": "Match and later case",
    "instrument": "The judge's rate Z, leaving this case out",
    "analysis": "Rows of the analysis table",
}
_EXCERPT = 1500  # characters
# These steps drop spare rows, such as repeated sentences, and keep the case.
_SPARE_ROWS = ("One sentence per case", "Rows that decide a case", "Defendants of the study's cases")


def explain(case: str, folder: Path, full_text: bool = False) -> str:
    """Describe the case at each stage that has run so far. The text holds names, so it is for the screen only."""
    intermediate = folder / "intermediate"
    cases = intermediate / "cases.parquet"
    if not cases.is_file():
        raise InputError(f"{intermediate} has no cases.parquet. Run the workflow on extracts in this folder first.")
    numbers = _stored_numbers(case, cases)

    def rows(path: Path) -> pd.DataFrame:
        return store.load(path, filters=[("case_number", "in", numbers)]) if path.is_file() else pd.DataFrame()

    found = {name: rows(intermediate / f"{name}.parquet") for name in _SECTIONS}
    if not found["outcomes"].empty:
        found["outcomes"] = _with_later_cases(found["outcomes"], cases)
    scores, analysis = intermediate / "propensity.parquet", intermediate / "analysis.parquet"
    if len(found["analysis"]) and scores.is_file() and scores.stat().st_mtime >= analysis.stat().st_mtime:
        found["analysis"] = found["analysis"].merge(rows(scores), how="left")
    dropped = pd.concat([rows(path) for path in sorted(intermediate.glob("dropped/*.parquet"))] or [pd.DataFrame()])
    if found["cases"].empty and dropped.empty:
        raise InputError(f"No case {case} is in {intermediate}. Give its number, or the parts of its key joined by /.")
    simulated = store.describe(cases).get("data_source") == "simulated"
    number = found["cases"]["case_number"].iloc[0] if len(found["cases"]) else case
    lines = [f"Case {number} (SIMULATED DATA)" if simulated else f"Case {number}"]
    for name, title in _SECTIONS.items():
        if not found[name].empty:
            brief = name in ("charges", "parties", "decisions")
            lines += ["", f"== {title}", _show(found[name].drop(columns="case_number"), full_text, brief)]
    if not dropped.empty:
        lines += ["", "== Rows dropped", _show(dropped[["step", "reason", "file", "row"]], True)]
    return "\n".join([*lines, "", f"== Result\n{_result(found, dropped)}"])


def _with_later_cases(outcomes: pd.DataFrame, cases: Path) -> pd.DataFrame:
    wanted = [("case_number", "in", outcomes["later_case"].tolist())]
    later = store.load(cases, ["case_number", "start_date", "case_class"], wanted)
    later.columns = pd.Index(["later_case", "later_date", "later_class"])
    return outcomes.merge(later, how="left")


def _stored_numbers(case: str, cases: Path) -> list[str]:
    """The ways in which the number may be stored. The last part of a key is enough, if only one case has it."""
    typed = {case.strip(), parse_case_numbers(pd.Series([case]), "The case number").iloc[0]} - {""}
    stored = store.load(cases, ["case_number"])["case_number"]
    if not typed or stored.isin(typed).any():
        return sorted(typed) or [" "]
    folded, wanted = fold_column(stored), tuple(re.sub(" ?/ ?", "/", fold(number)) for number in typed)
    found = stored[folded.isin(wanted) | folded.str.endswith(tuple(f"/{number}" for number in wanted))]
    if len(found) > 1:
        raise InputError(f"{len(found)} cases have the number {case}: {first_few(found)}. Give one of them in full.")
    return [*typed, *found]


def _show(frame: pd.DataFrame, full_text: bool, brief: bool = False) -> str:
    def cell(value: object) -> str:
        if isinstance(value, pd.Timestamp):
            return str(value.date())
        text = f"{value:.6g}" if isinstance(value, float) else " ".join(str(value).split())
        text = "".join(c for c in text if c.isprintable())
        return text if full_text or len(text) <= _EXCERPT else f"[...] {text[-_EXCERPT:]}"

    cells = [{str(k): cell(v) for k, v in row.items() if pd.notna(v) and v != ""} for row in frame.to_dict("records")]
    if brief or len(frame.columns) <= 4:
        return "\n".join("; ".join(f"{key}: {value}" for key, value in row.items()) for row in cells)
    return "\n\n".join("\n".join(f"{key:>16}: {value}" for key, value in row.items()) for row in cells)


def _result(found: dict[str, pd.DataFrame], dropped: pd.DataFrame) -> str:
    if not found["analysis"].empty:
        return "\n".join(
            f"In the sample: Y = {row.y:g}, C = {row.c:g}, D = {row.d}, Z = {row.z:.4f}"
            + (f", P = {row.propensity:.4f}" if hasattr(row, "propensity") else "")
            for row in found["analysis"].itertuples()
        )
    for rule in ("filter_cases", "code_treatment", "assign_treatment", "build_pairs", "restrict_sample"):
        if len(dropped) and len(exits := dropped[(dropped["rule"] == rule) & ~dropped["step"].isin(_SPARE_ROWS)]):
            return f"Left the sample at '{exits['step'].iloc[0]}': {exits['reason'].iloc[0]}."
    if found["cases"].empty:
        return "Not among the first-instance cases."
    return "Not dropped so far; the run has not reached the analysis table."
