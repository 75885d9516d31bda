"""What a figure shows, as data. The canvas draws it, and the same objects give the figure's CSV."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from javert.errors import InputError

# The paper's colours, in its order.
ORANGE, PURPLE, LIGHT_BLUE, DARK_BLUE, GREY = PALETTE = (
    "#E67E00",
    "#8E3FA8",
    "#5DB8E8",
    "#14307F",
    "#7F7F7F",
)
BLACK, WHITE = "#000000", "#FFFFFF"
V_AXIS = "Resistance to {treatment}, v"
UNITS = {"dmte": "Effect on probability", "qmte": "Effect (days)", "rmte": "Effect (days)"}


@dataclass(frozen=True)
class Mark:
    kind: str  # line, band, interval (two lines), limits (two thin ones), bars, points, crosses, rings, vertical or box
    label: str
    x: Any
    y: Any = np.nan
    lower: Any = np.nan
    upper: Any = np.nan
    colour: str = PURPLE
    style: str = "-"
    width: Any = 0.8  # of bars


@dataclass(frozen=True)
class Panel:
    title: str = ""
    xlabel: str = ""
    ylabel: str = ""
    marks: Sequence[Mark] = ()
    zero_line: bool = False
    ylim: tuple[float, float] | None = None
    xlim: tuple[float, float] | None = None
    ticks: dict[float, str] = field(default_factory=dict)
    message: str = ""  # shown in place of the marks


@dataclass(frozen=True)
class Drawing:
    panels: Sequence[Panel]
    columns: int = 2
    remark: str = ""
    shares_y: bool = False  # the panels are meant for comparison, so they have one vertical axis
    warnings: Sequence[str] = ()  # lines printed above the panels

    def numbers(self) -> pd.DataFrame:
        frames = [
            pd.DataFrame({"x": np.atleast_1d(m.x)}).assign(
                panel=panel.title,
                series=m.label,
                **{name: np.asarray(getattr(m, name)) for name in ("y", "lower", "upper")},
            )
            for panel in self.panels
            for m in panel.marks
        ]
        columns = ["panel", "series", "x", "y", "lower", "upper"]
        return (
            pd.concat(frames)[columns]
            if frames
            else pd.DataFrame({"unavailable": [panel.message for panel in self.panels]})
        )


def duration(days: float) -> str:
    days = float(days)
    years, months = days / 365, round(days * 12 / 365)
    # Months end on whole days: rounded down in the first year, and to the nearest after it.
    if 0 < months < 24 and months != 12 and days == (int if months < 12 else round)(months * 365 / 12):
        return f"{months} month{'s' * (months != 1)}"
    return f"{years:g} year{'s' * (years != 1)}" if years.is_integer() else f"{days:.4g} day{'s' * (days != 1)}"


def effect_name(effect: str, at: float) -> str:
    return (
        f"DMTE at {duration(at)}" if effect == "dmte" else f"QMTE at quantile {at:.2f}" if effect == "qmte" else "RMTE"
    )


def select(table: pd.DataFrame, **values: Any) -> pd.DataFrame:
    """Rows with the given values; numbers may have been rounded on the way through CSV."""
    for name, value in values.items():
        table = table[
            table[name] == value if isinstance(value, str) else np.isclose(table[name], value, rtol=1e-9, atol=0)
        ]
    return table


def curve(table: pd.DataFrame, effect: str, at: float) -> pd.DataFrame:
    """The rows of one effect's table for one horizon or quantile."""
    return table if effect == "rmte" else select(table, **{"y" if effect == "dmte" else "tau": at})


def line(label: str, rows: pd.DataFrame, colour: str, column: str = "estimate", style: str = "-") -> Mark:
    return Mark("line", label, rows["v"], rows[column], colour=colour, style=style)


def between(kind: str, label: str, rows: pd.DataFrame, colour: str, style: str = "--") -> Mark:
    return Mark(kind, label, rows["v"], lower=rows["lower"], upper=rows["upper"], colour=colour, style=style)


def effect_panel(title: str, effect: str, marks: Sequence[Mark], ylim: tuple[float, float] | None = None) -> Panel:
    return Panel(title, V_AXIS, UNITS[effect], marks, zero_line=True, ylim=ylim)


def horizons(info: dict[str, Any], part: slice = slice(None)) -> list[float]:
    if not (chosen := info["horizons"][part]):
        raise InputError(f"The follow-up allows no horizon beyond {duration(info['horizons'][-1])}.")
    return list(chosen)


def short_and_long(available: Sequence[float]) -> list[float]:
    """The second and fifth horizons (two and five years, in the paper), or the nearest there are."""
    return sorted({available[min(i, len(available) - 1)] for i in (1 if len(available) > 2 else 0, 4)})


def attempt(panel: Callable[[], Panel]) -> Panel:
    """One panel that the data do not allow leaves the others standing."""
    try:
        return panel()
    except InputError as error:
        return Panel(message=str(error))
