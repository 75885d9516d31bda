"""The figure that `Estimate.plot` returns."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from javert.exhibits.build import in_words
from javert.exhibits.canvas import draw
from javert.exhibits.marks import (
    PALETTE,
    Drawing,
    between,
    curve,
    duration,
    effect_panel,
    line,
    short_and_long,
)
from javert.exhibits.wording import warning_lines


def overview(dmte: pd.DataFrame, qmte: pd.DataFrame, rmte: pd.DataFrame, info: Mapping[str, Any]) -> Figure:
    taus = qmte["tau"].unique()
    taus = [tau for tau in taus if tau in (0.25, 0.5)] or taus[:2]
    panels = []
    for effect, table, labels in (
        ("dmte", dmte, {y: duration(y) for y in short_and_long(info["horizons"])}),
        ("qmte", qmte, {tau: f"Quantile {tau:g}" for tau in taus}),
        ("rmte", rmte, {0.0: f"Up to {duration(dmte['y'].max())}"}),
    ):
        marks = []
        for (at, label), colour in zip(labels.items(), PALETTE, strict=False):
            rows = curve(table, effect, at)
            marks += [between("band", "", rows, colour), line(label, rows, colour)]
        panels.append(effect_panel(effect.upper(), effect, marks))
    return draw(in_words(Drawing(panels, columns=3, warnings=warning_lines([info]))), info["simulated"])
