"""output/report.html: every exhibit on one page that needs no network."""

import base64
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd
from jinja2 import Environment, StrictUndefined

from javert import __version__
from javert.errors import InputError
from javert.exhibits.registry import EXHIBITS, Exhibit
from javert.exhibits.wording import describe_model, fill
from javert.io.results import Results
from javert.io.schemas import PAPERS_WORDS
from javert.io.write import read_json

TEMPLATE = Path(__file__).with_name("report.html")


def _section(exhibit: Exhibit, skipped: dict[str, str], words: Mapping[str, str]) -> dict[str, Any]:
    exhibit = replace(exhibit, title=fill(exhibit.title, words))
    if exhibit.name in skipped:
        return {"exhibit": exhibit, "skipped": skipped[exhibit.name]}
    section = {"exhibit": exhibit, **read_json(Path(exhibit.files["caption"]))}
    if exhibit.is_figure:
        section["image"] = base64.b64encode(Path(exhibit.files["png"]).read_bytes()).decode()
    return section


def _cells(table: pd.DataFrame) -> dict[str, Any]:
    def cell(value: Any) -> str:
        if pd.isna(value) or isinstance(value, str):
            return "" if pd.isna(value) else value
        return (
            f"{value:z,.0f}" if abs(value) >= 1000 or value == round(value) else f"{value:z.3f}".rstrip("0").rstrip(".")
        )

    return {
        "header": [name.replace("_", " ") for name in table],
        "rows": [list(map(cell, row)) for row in table.to_numpy(object)],
    }


def _comparison(table: pd.DataFrame) -> dict[str, Any]:
    columns = ["quantity", "published", "reproduced", "difference", "verdict"]
    return {
        "verdicts": table["verdict"].value_counts().to_dict(),
        "tables": {source: _cells(rows[columns]) for source, rows in table.groupby("source", sort=False)},
    }


def _letters_share(results: Results) -> dict[str, float] | None:
    """The share of each arm whose first later case is a letter or an execution, if any is."""
    if "later_cases" not in results:
        return None
    rows = results["later_cases"].query("kind == 'letter or execution'")
    return rows[["treated_share", "untreated_share"]].sum().to_dict() if len(rows) else None


def _models(results: Results) -> list[dict[str, Any]]:
    """The main model and `robust`, each with its warnings; or why `robust` could not be estimated."""
    models = [results.info()]
    if "robust_info" in results and models[0]["spec"] != "robust":
        try:
            models.append(results.info("robust_info"))
        except InputError as error:
            models.append({"spec": "robust", "warnings": {"not estimated": str(error)}})
    return models


def render_report(
    results: Results, data: dict[str, Any], simulated: bool, words: Mapping[str, str] = PAPERS_WORDS
) -> str:
    details = {}
    titles = {
        "drop_reasons": "Why rows were dropped",
        "codes": "How the coded decisions were read",
        "unknown_subjects": "Subjects that the offence list lacks",
    }
    for kind in ("sentence", "appeal"):
        titles |= {
            f"{kind}_scores": f"Classifier of {kind}s: accuracy on held-out labels",
            f"{kind}_confusion": f"Classifier of {kind}s: held-out labels (rows) against predictions",
            f"{kind}_phrases": f"Classifier of {kind}s: selected phrases",
            f"{kind}_counts": f"Classifier of {kind}s: texts by class, rule and flag",
        }
    for name, title in titles.items():
        with suppress(InputError):
            if name in results:
                details[title] = _cells(results[name])
    template = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True).from_string(
        TEMPLATE.read_text("utf-8")
    )
    return template.render(
        version=__version__,
        simulated=simulated,
        data=data,
        info=results.info(),
        sections=[_section(exhibit, data["skipped"], words) for exhibit in EXHIBITS.values()],
        comparison=_comparison(results["comparison"]) if "comparison" in results else None,
        letters=_letters_share(results),
        words=words,
        model=fill(describe_model(results.info()), words),
        models=_models(results),
        details=details,
    )
