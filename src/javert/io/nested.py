"""Cells that hold a table of their own, such as a case's parties."""

import ast
import json
import re
from typing import Any

import numpy as np
import pandas as pd

from javert.io.delimited import MAX_FIELD
from javert.io.missing import MISSING

# Real records nest three deep.
MAX_DEPTH = 20


def check_limits(value: Any, depth: int = 0) -> None:
    if depth > MAX_DEPTH:
        raise ValueError(f"nested deeper than the limit of {MAX_DEPTH} levels")
    for item in value.values() if isinstance(value, dict) else value:
        if isinstance(item, str):
            if len(item) > MAX_FIELD:
                raise ValueError(f"a field is longer than the limit of {MAX_FIELD:,} characters")
        elif isinstance(item, dict | list):
            check_limits(item, depth + 1)


def parse_json(text: str) -> Any:
    try:
        value = json.loads(text)
    except RecursionError:
        raise ValueError(f"nested deeper than the limit of {MAX_DEPTH} levels") from None
    check_limits([value])
    return value


def records(cell: Any) -> list[dict[str, Any]]:
    """The rows of a nested cell: a list, an R data frame, or either one written out as text."""
    if isinstance(cell, str):
        cell = _parse(cell) if cell.strip().lower() not in MISSING else None
    if isinstance(cell, pd.DataFrame):
        return cell.to_dict("records")
    if isinstance(cell, dict):
        if not all(isinstance(value, list | np.ndarray) for value in cell.values()):
            return [cell]
        if len({len(value) for value in cell.values()}) > 1:
            raise ValueError("its columns differ in length")
        return [dict(zip(cell, row, strict=True)) for row in zip(*cell.values(), strict=True)]
    if isinstance(cell, list | np.ndarray):
        rows = [row for item in cell for row in (item if isinstance(item, list) else [item]) if row is not None]
        if all(isinstance(row, dict) for row in rows):
            return rows
    elif pd.isna(cell):
        return []
    raise ValueError("not a list of records")


def _parse(text: str) -> Any:
    try:
        return parse_json(text)
    except json.JSONDecodeError:
        pass
    try:  # pandas writes a list column to CSV as Python source
        value = ast.literal_eval(re.sub(r"(?<=': )nan(?=[,}])", "None", text))
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        raise ValueError("neither JSON nor a Python list") from None
    check_limits([value])
    return value
