"""Turning a registry entry into a drawing or a table, with its caption."""

from importlib import import_module
from typing import Any

from javert.errors import InputError
from javert.exhibits.registry import Exhibit
from javert.io.results import Results


def build(exhibit: Exhibit, results: Results) -> tuple[Any, dict[str, str]]:
    """The drawing or table, or None if the data do not allow it; the caption then says why."""
    note = exhibit.note
    if "info" in results:
        info = results.info()
        note = note.format(
            level=f"{info['level']:.0%}", draws=info["draws"], spec=info["spec"], clusters=info["clusters"]
        )
    try:
        content = getattr(import_module(f"javert.exhibits.{exhibit.module}"), exhibit.name.lower())(results)
    except InputError as error:
        return None, {"note": str(error), "skipped": str(error)}
    return content, {"note": f"{note} {content.remark}".strip(), "skipped": ""}
