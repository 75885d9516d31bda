"""output/report.html: every exhibit on one page that needs no network."""

import base64
from contextlib import suppress
from pathlib import Path
from typing import Any

import pandas as pd
from jinja2 import Environment, StrictUndefined

from javert import __version__
from javert.errors import InputError
from javert.exhibits.registry import EXHIBITS, Exhibit
from javert.io.results import Results
from javert.io.write import read_json

TEMPLATE = Path(__file__).with_name("report.html")


def _section(exhibit: Exhibit, skipped: dict[str, str]) -> dict[str, Any]:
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


def render_report(results: Results, data: dict[str, Any], simulated: bool) -> str:
    comparison = results["comparison"]
    details = {}
    titles = {
        "drop_reasons": "Why rows were dropped",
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
    columns = ["quantity", "published", "reproduced", "difference", "verdict"]
    template = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True).from_string(
        TEMPLATE.read_text("utf-8")
    )
    return template.render(
        version=__version__,
        simulated=simulated,
        data=data,
        info=results.info(),
        sections=[_section(exhibit, data["skipped"]) for exhibit in EXHIBITS.values()],
        verdicts=comparison["verdict"].value_counts().to_dict(),
        comparison={source: _cells(rows[columns]) for source, rows in comparison.groupby("source", sort=False)},
        details=details,
    )
