"""Figures that set the estimator against other methods."""

from statistics import NormalDist

import pandas as pd

from javert.exhibits.exhibit import exhibit
from javert.exhibits.marks import (
    DARK_BLUE,
    LIGHT_BLUE,
    ORANGE,
    Drawing,
    Mark,
    between,
    curve,
    effect_name,
    effect_panel,
    horizons_of,
    line,
    of_effect,
    short_and_long,
)
from javert.exhibits.notes import (
    GAPS,
    MODEL,
    RIVALS,
)
from javert.io.results import Results


def _rival(label: str, rows: pd.DataFrame, colour: str, style: str = "-") -> list[Mark]:
    return [line(label, rows, colour, style=style), between("shade", f"{label}: interval", rows, colour)]


def _draws_remark(results: Results) -> str:
    draws = results.info("naive.info")["draws"]
    return f"The naive estimator's intervals come from {draws} draws." if draws else ""


def _marks(results: Results, effect: str, at: float) -> tuple[list[Mark], str]:
    ours = curve(results[effect], effect, at)
    other = of_effect(results["comparisons"], effect, at).iloc[0]
    naive = curve(results[f"naive.{effect}"], effect, at)
    width = NormalDist().inv_cdf((1 + results.info()["level"]) / 2) * other["se"]
    flat = ours.assign(estimate=other["estimate"], lower=other["estimate"] - width, upper=other["estimate"] + width)
    marks = [
        line("Estimate", ours),
        between("band", "", ours),
        *_rival("Naive", naive, LIGHT_BLUE, "--"),
        *_rival(other["method"], flat, ORANGE),
    ]
    subject = f"{other['method']} for the {effect_name(effect, at)}"
    if isinstance(other["note"], str):
        return marks, f"{subject} is missing: {other['note']}"
    if effect != "qmte":
        return marks, f"{subject} uses {other['n']:,.0f} rows."
    remark = f"{subject} has a bandwidth of {other['bandwidth']:.0f} days"
    if other["bandwidth"] > other["plug_in_bandwidth"]:
        remark += f", raised from {other['plug_in_bandwidth']:.0f} to find a solution"
    return marks, f"{remark}."


@exhibit(
    "The estimator against other methods",
    question="model",
    results=["info", "dmte", "qmte", "naive.dmte", "naive.qmte", "comparisons", "naive.info"],
    note=(
        "The naive estimator drops every censoring term. 2SLS uses only those followed for the whole horizon. "
        "IVQR is smoothed IV quantile regression of the censored duration. All have {district} effects. "
        f"{RIVALS} {GAPS}"
    ),
)
def figure_3(results: Results) -> Drawing:
    points = [*(("dmte", y) for y in short_and_long(horizons_of(results.info()))), ("qmte", 0.25), ("qmte", 0.5)]
    panels, remarks = [], []
    for effect, at in points:
        marks, remark = _marks(results, effect, at)
        panels.append(effect_panel(effect, at, marks))
        remarks.append(remark)
    return Drawing(panels, remark=" ".join([*remarks, _draws_remark(results)]).strip())


@exhibit(
    "RMTE against other methods",
    question="model",
    results=["info", "rmte", "naive.rmte", "comparisons", "parametric_mte", "naive.info"],
    note=(
        "The RMTE is the effect of {treatment} on the mean time to {event}, counted up to the day in the title. "
        "The other methods ignore that follow-ups end. The naive estimator is the same model without its censoring "
        "terms. 2SLS, which gives one effect for all v, and the parametric MTE, which gives a straight line, "
        f"treat the end of a follow-up as an event. {RIVALS} {MODEL}"
    ),
)
def figure_h3(results: Results) -> Drawing:
    marks, remark = _marks(results, "rmte", 0)
    title = f"RMTE up to day {results.info()['grid_end']:g}"
    marks += _rival("Parametric MTE", results["parametric_mte"], DARK_BLUE)
    return Drawing([effect_panel("rmte", 0, marks, title)], remark=f"{remark} {_draws_remark(results)}".strip())
