"""An estimate in a screenful of text: how far to trust it first, then the effects."""

import html
import textwrap
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

Tables = Mapping[str, pd.DataFrame]
SIMULATED = "SIMULATED DATA: these are not the paper's results."


def design_lines(info: Mapping[str, Any], support: pd.DataFrame) -> list[str]:
    """The first stage and the support."""
    stage, (low, high) = info["first_stage"], info["support"]
    if None in stage.values():
        first = "First stage: it cannot be tested on these rows"
    elif info["instruments"] > 1:
        first = f"First stage: clustered F = {stage['f']:.1f}, for the instruments together"
    else:
        first = (
            f"First stage{' on the net leniency' if stage['net'] else ''}: slope {stage['slope']:.3f} "
            f"({stage['se']:.3f}), clustered F = {stage['f']:.1f}"
        )
    second = f"Support: the propensity score runs from {low:.3f} to {high:.3f}"
    if info["groups"] > 1:
        shown = support[support["v"].isin(_shown_v(support["v"]))]
        shares = ", ".join(f"{row.share:.0%} at v = {row.v:.3f}" for row in shown.itertuples())
        second += f"; rows whose own group's range holds v: {shares}"
    return [first, second]


def warning_lines(info: Mapping[str, Any]) -> list[str]:
    return [
        textwrap.fill(f"WARNING, {info['spec']} [{code}]: {sentence}", 118, subsequent_indent="    ")
        for code, sentence in info["warnings"].items()
    ]


def model_line(info: Mapping[str, Any]) -> str:
    degree = f"degree {info['degree']}"
    if info["degree"] < info["degree_asked"]:
        degree += f" (lowered from {info['degree_asked']}, which the instrument cannot identify)"
    if info["knots_asked"]:
        fewer = f" of the {info['knots_asked']} asked for" if info["knots"] < info["knots_asked"] else ""
        degree += f", spline knots: {info['knots']}{fewer}"
    rows = "all, weighted for censoring" if info["event_flag"] else info["fitted_rows"]
    net = ", leniency net of the group" if info["net_leniency"] else ""
    line = f"Specification '{info['spec']}': {info['link']} link, {degree}, rows: {rows}{net}"
    if reason := info.get("instead_of_paper"):
        line += f"\nIt stands in for 'paper', the default, since {reason}."
    return line


def _size(info: Mapping[str, Any]) -> str:
    counts = [f"{info[name]:,} {name[:-1]}{'s' * (info[name] != 1)}" for name in ("groups", "clusters")]
    return ", ".join([f"{info['rows']:,} rows ({info['treated']:,} treated)", *counts])


def _additions(info: Mapping[str, Any]) -> list[str]:
    """What the model has beyond its preset."""
    first, found = info["propensity_model"], []
    if (first["link"], first["degree"], first["knots"]) != ("linear", 2, 0):
        found.append(f"a {first['link']} first stage of degree {first['degree']} with {first['knots']} knots")
    if info["instruments"] > 1:
        found.append(f"{info['instruments']} instruments")
    if info["fixed_effects"]:
        found.append(f"fixed effects for {', '.join(info['fixed_effects'])}")
    if info["indicators"]:
        found.append(f"indicators of categories ({info['indicators']})")
    if info["weighted"]:
        found.append("sampling weights")
    return [f"With {'; '.join(found)}"] if found else []


def sample_lines(info: Mapping[str, Any]) -> list[str]:
    points = info["fits"] // 2
    return [
        *_additions(info),
        _size(info),
        *(f"Dropped {count:,} rows: {reason}" for reason, count in info["dropped"].items()),
        f"Propensity scores moved into (0, 1): {info['propensity_trimmed']:,}",
        f"Failed fits: {info['failed_fits']} of {info['fits']}; in {info['draws']} {info['resampling']} draws: "
        f"{info['failed_bootstrap_fits']}",
        f"Raw DMTR outside [0, 1]: {info['share_below_zero'] + info['share_above_one']:.1%}; "
        f"out of order: {info['share_out_of_order']:.1%}",
        *([f"QMTEs and RMTEs are only as fine as the grid, which has {points} points."] if points < 20 else []),
        *([f"Brackets hold pointwise {info['level']:.0%} intervals."] if info["draws"] else []),
    ]


def _shown_v(values: pd.Series) -> np.ndarray:
    v = values.unique()
    return v[[len(v) // 4, len(v) // 2, 3 * len(v) // 4]]


def _cell(row: Any) -> str:
    if np.isnan(row.estimate):
        return "not identified"
    interval = "" if np.isnan(row.lower) else f" [{row.lower:.{row.digits}f}, {row.upper:.{row.digits}f}]"
    return f"{row.estimate:.{row.digits}f}{interval}"


def _rows(tables: Tables, horizons: list[float], beside_another: bool) -> pd.DataFrame:
    dmte, qmte = tables["dmte"], tables["qmte"]
    dmte = dmte[dmte["y"].isin(horizons)]
    if qmte["tau"].nunique() > 8:
        qmte = qmte[qmte["tau"].isin([0.25, 0.5, 0.75])]
    # Two specifications' grids can end apart, and their means with them.
    mean = f"RMTE({tables['dmte']['y'].max():g})" if beside_another else "RMTE"
    parts = [
        dmte.assign(effect=dmte["y"].map("DMTE({:g})".format), digits=3),
        qmte.assign(effect=qmte["tau"].map("QMTE({:g})".format), digits=1),
        tables["rmte"].assign(effect=mean, digits=1),
    ]
    return pd.concat([part for part in parts if len(part)])


def effects_table(by_spec: Mapping[str, Tables], horizons: list[float]) -> pd.DataFrame:
    """The effects at three values of v, with a row for each specification if there are several."""
    several = len(by_spec) > 1
    shown = pd.concat(_rows(tables, horizons, several).assign(spec=spec) for spec, tables in by_spec.items())
    shown = shown[shown["v"].isin(_shown_v(shown["v"]))]
    shown["cell"] = [_cell(row) for row in shown.itertuples()]
    table = shown.pivot(index=["effect", "spec"], columns="v", values="cell").loc[shown["effect"].unique()]
    table = table.rename(columns="v = {:.3f}".format).rename_axis(index=[None, None], columns=None)
    return table if several else table.droplevel(1)


def brief(info: Mapping[str, Any]) -> str:
    """A few lines that cost nothing to print."""
    return "\n".join(
        [
            f"<javert.Estimate: {_size(info)}",
            *([SIMULATED] if info["simulated"] else []),
            model_line(info),
            f"Warnings: {', '.join(info['warnings']) or 'none'}",
            "See .summary(), .plot(), .averages() and .tests(), or the tables .dmte, .qmte and .rmte>",
        ]
    ).replace("\n", "\n  ")


def as_html(info: Mapping[str, Any], support: pd.DataFrame, tables: Tables) -> str:
    """The summary of one specification, for a notebook."""
    alerts = [SIMULATED] if info["simulated"] else []
    alerts += [f"Warning [{code}]: {sentence}" for code, sentence in info["warnings"].items()]
    style = "border-left: 4px solid #B00020; padding-left: 0.6em"
    details = [*design_lines(info, support), *sample_lines(info)]
    return "".join(
        [
            f"<div><p><b>{html.escape(model_line(info))}</b></p>",
            *(f'<p style="{style}">{html.escape(alert)}</p>' for alert in alerts),
            effects_table({info["spec"]: tables}, info["horizons"]).to_html(border=0),
            f"<p><small>{'<br>'.join(map(html.escape, details))}</small></p></div>",
        ]
    )
