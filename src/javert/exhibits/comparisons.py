"""Figures that set the estimator against other methods."""

from statistics import NormalDist

import pandas as pd

from javert.exhibits.exhibit import exhibit
from javert.exhibits.marks import (
    DARK_BLUE,
    LIGHT_BLUE,
    ORANGE,
    PURPLE,
    Drawing,
    Mark,
    between,
    curve,
    effect_name,
    effect_panel,
    horizons,
    line,
    select,
    short_and_long,
)  # fmt: skip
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
    ours, other = curve(results[effect], effect, at), select(results["comparisons"], effect=effect)
    other = (other if effect == "rmte" else select(other, at=at)).iloc[0]
    naive = curve(results[f"naive.{effect}"], effect, at)
    width = NormalDist().inv_cdf((1 + results.info()["level"]) / 2) * other["se"]
    flat = ours.assign(estimate=other["estimate"], lower=other["estimate"] - width, upper=other["estimate"] + width)
    marks = [
        line("Estimate", ours, PURPLE),
        between("band", "", ours, PURPLE),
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
    points = [*(("dmte", y) for y in short_and_long(horizons(results.info()))), ("qmte", 0.25), ("qmte", 0.5)]
    parts = [(effect, at, *_marks(results, effect, at)) for effect, at in points]
    return Drawing(
        [effect_panel(effect_name(e, at), e, marks) for e, at, marks, _ in parts],
        remark=" ".join([*(remark for *_, remark in parts), _draws_remark(results)]).strip(),
    )


@exhibit(
    "RMTE against other methods",
    question="model",
    results=["info", "rmte", "naive.rmte", "comparisons", "parametric_mte", "naive.info"],
    note=(
        "The RMTE is the effect of {treatment} on the mean time to {event}, counted up to the day in the title. "
        "The other methods ignore that follow-ups end. The naive estimator is the same model without its terms "
        "for that. 2SLS, which gives one effect for all v, and the parametric MTE, which gives a straight line, "
        f"take the end of a follow-up for an event. {RIVALS} {MODEL}"
    ),
)
def figure_h3(results: Results) -> Drawing:
    marks, remark = _marks(results, "rmte", 0)
    title = f"RMTE up to day {results.info()['grid_end']:g}"
    return Drawing(
        [effect_panel(title, "rmte", [*marks, *_rival("Parametric MTE", results["parametric_mte"], DARK_BLUE)])],
        remark=f"{remark} {_draws_remark(results)}".strip(),
    )
