"""The effects as text to print: in the summary, in a notebook, or in a paper."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

Tables = Mapping[str, pd.DataFrame]
_QUARTILES = (0.25, 0.5, 0.75)
_MOST_QUANTILES = 8
_COLUMNS = ["effect", "at", "v", "estimate", "se", "lower", "upper"]


def shown_v(values: pd.Series) -> np.ndarray:
    v = values.unique()
    return v[[len(v) // 4, len(v) // 2, 3 * len(v) // 4]]


def curve_rows(tables: Tables) -> pd.DataFrame:
    """The DMTE, QMTE and RMTE in one table, at three values of v, with the title of each row's `column`."""
    last = tables["dmte"]["y"].max()
    at = {"dmte": tables["dmte"]["y"], "qmte": tables["qmte"]["tau"], "rmte": last}
    rows = pd.concat(tables[effect].assign(effect=effect, at=points)[_COLUMNS] for effect, points in at.items())
    rows = rows[rows["v"].isin(shown_v(rows["v"]))]
    return rows.assign(column=rows["v"].map("v = {:.3f}".format))


def formatted(rows: pd.DataFrame, info: Mapping[str, Any], names: Mapping[str, str]) -> pd.DataFrame:
    """The rows to show, with a `label` and their numbers as text. `names` has a format for each effect's label."""
    taus = rows.loc[rows["effect"] == "qmte", "at"].unique()
    kept = {"dmte": info["horizons"], "qmte": _QUARTILES if len(taus) > _MOST_QUANTILES else taus}
    rows = pd.concat(
        own[own["at"].isin(kept[effect])] if effect in kept else own for effect, own in rows.groupby("effect")
    )
    # A probability gets three decimals, and an outcome as many as give its range four digits, or at least one.
    span = info["grid_end"] - min(info["grid_start"], 0)
    decimals = max(1, 3 - int(np.floor(np.log10(span or 1))))
    cells = [_cells(row, 3 if row.effect == "dmte" else decimals) for row in rows.itertuples()]
    labels = [names[row.effect].format(row.at) for row in rows.itertuples()]
    return pd.DataFrame(cells, columns=["estimate", "se", "interval"]).assign(label=labels, column=rows["column"].array)


def _cells(row: Any, decimals: int) -> tuple[str, str, str]:
    estimate, se, lower, upper = (f"{x:z.{decimals}f}" for x in (row.estimate, row.se, row.lower, row.upper))
    if np.isnan(row.estimate) or np.isnan(row.lower):
        return "not identified" if np.isnan(row.estimate) else estimate, "", ""
    return (estimate, "", "unbounded") if np.isinf(row.lower) else (estimate, f"({se})", f"[{lower}, {upper}]")


def curve_names(info: Mapping[str, Any], with_end: bool) -> dict[str, str]:
    restricted = "RMTE({:g})" if with_end else "RMTE"
    return {"dmte": "DMTE({:g})", "qmte": "QMTE({:g})", "rmte": "MTE" if info["unrestricted"] else restricted}


def average_names(info: Mapping[str, Any]) -> dict[str, str]:
    return {
        "dmte": "Chance of Y ≤ {:g}",
        "qmte": "Quantile {:g}",
        "rmte": "Mean" if info["unrestricted"] else "Mean up to {:g}",
    }


def results_table(text: pd.DataFrame, info: Mapping[str, Any]) -> pd.DataFrame:
    """Each effect has a line for its estimate, its standard error and its interval."""
    lines = {"estimate": "estimate"}
    if info["draws"]:
        lines |= {"se": "standard error", "interval": f"{info['level']:.0%} interval"}
    long = text.drop_duplicates(["label", "column"]).set_index(["label", "column"])[list(lines)].rename(columns=lines)
    index = pd.MultiIndex.from_product([text["label"].unique(), lines.values()])
    table = long.stack().unstack("column").reindex(index=index, columns=text["column"].unique())
    return table.rename_axis(index=[None, None], columns=None)
