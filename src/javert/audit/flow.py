"""The sample flow, gathered from each rule's ledger."""

from collections.abc import Iterable
from typing import Any

import pandas as pd


def flow_tables(steps: Iterable[dict[str, Any]]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Rows in, dropped and out by step, and rows dropped by reason."""
    flow, reasons = [], []
    for step in steps:
        dropped = sum(step["reasons"].values())
        if step["rows_in"] != step["rows_out"] + dropped:
            raise AssertionError(f"step '{step['step']}' lost rows without a reason")
        flow.append((step["rule"], step["step"], step["unit"], step["rows_in"], dropped, step["rows_out"]))
        reasons += [(step["step"], reason, count) for reason, count in step["reasons"].items()]
    return (
        pd.DataFrame(flow, columns=["rule", "step", "unit", "rows_in", "dropped", "rows_out"]),
        pd.DataFrame(reasons, columns=["step", "reason", "rows"]),
    )
