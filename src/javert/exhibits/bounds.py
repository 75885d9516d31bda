"""Figures of bounds, and of effects conditional on the follow-up."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np
import pandas as pd

from javert.durations import duration
from javert.errors import InputError
from javert.exhibits.exhibit import exhibit
from javert.exhibits.marks import (
    CSV_ROUNDING,
    DARK_BLUE,
    FIRST_SIX,
    GREY,
    LIGHT_BLUE,
    LONGER,
    ORANGE,
    PALETTE,
    PURPLE,
    SHORTER,
    TIME_AXIS,
    UNITS,
    Drawing,
    Mark,
    Panel,
    between,
    curve,
    effect_panel,
    horizons_of,
    line,
    of_effect,
    select,
    short_and_long,
)
from javert.exhibits.notes import (
    BOUNDS,
    GAPS,
    RELAXED,
)
from javert.io.results import Results

Kinds = Mapping[str, tuple[str, str, str]]  # value in the table -> label, colour, line style
BREAKDOWN: Kinds = {
    "breakdown": ("Bounds at B", DARK_BLUE, "--"),
    "half breakdown": ("Bounds at B/2", ORANGE, ":"),
}
DIRECTIONS: Kinds = {
    "negative": ("Negative dependence", ORANGE, "--"),
    "positive": ("Positive dependence", DARK_BLUE, ":"),
}
_SELECTION: Kinds = {
    "none": ("No assumption", LIGHT_BLUE, "--"),
    "monotone": ("{Treatment} makes prosecution no less likely", ORANGE, "--"),
    "equal": ("It leaves prosecution as likely", PURPLE, "-"),
}


def _bounds(rows: pd.DataFrame, column: str, kinds: Kinds) -> list[Mark]:
    """Where bounds cross or a test rejects them, draw a ring or a cross at the foot of the panel instead."""
    marks = []
    for row, (kind, (label, colour, style)) in enumerate(kinds.items()):
        own = select(rows, **{column: kind})
        crossed, rejected = own["lower"] > own["upper"] + CSV_ROUNDING, own["refuted"]
        shown = own.assign(**{side: own[side].mask(crossed | rejected) for side in ("lower", "upper")})
        limits = own.assign(**{side: own[f"{side}_limit"].mask(rejected) for side in ("lower", "upper")})
        marks += [
            between("band", "", shown, colour),
            between("interval", label, shown, colour, style),
            between("limits", "", limits, colour, "-"),
            Mark("rings", "Bounds cross", own["v"][crossed & ~rejected].iloc[::2], colour=colour, row=row),
            Mark("crosses", "A test rejects", own["v"][rejected].iloc[::2], colour=colour, row=row),
        ]
    return marks


def bounds_panel(results: Results, table: str, kinds: Kinds, effect: str, at: float, prefix: str = "") -> Panel:
    column = "direction" if table == "dependence" else table
    bounds = _bounds(of_effect(results[prefix + table], effect, at), column, kinds)
    estimate = line("Estimate", curve(results[prefix + effect], effect, at))
    return effect_panel(effect, at, [estimate, *bounds])


def _dmte_bounds(results: Results, table: str, kinds: Kinds, part: slice) -> list[Panel]:
    return [bounds_panel(results, table, kinds, "dmte", y) for y in horizons_of(results.info(), part)]


def _cohorts(table: pd.DataFrame) -> list[tuple[float, str, str]]:
    return [(c, f"C = {duration(c)}", colour) for c, colour in zip(sorted(table["c"].unique()), cycle(PALETTE))]


@exhibit(
    "Random censoring: the DMTE at fixed follow-up",
    question="censoring",
    results=["info", "conditional"],
    note=(
        "Each line is the DMTE, before sorting and clipping, at one length of follow-up C. Only lengths that reach "
        "the horizon are shown. Under random censoring the lines coincide."
    ),
    needs=["c"],
)
def figure_d2(results: Results) -> Drawing:
    table = results["conditional"]
    panels = []
    for y in horizons_of(results.info(), FIRST_SIX):
        marks = [line(label, select(table, y=y, c=c), colour, "dmte") for c, label, colour in _cohorts(table) if c >= y]
        if marks:
            panels.append(effect_panel("dmte", y, marks))
    return Drawing(panels, columns=3, shares_y=True)


@exhibit(
    "Breakdown points",
    question="censoring",
    results=["info", "breakdown"],
    note=(
        "Suppose that the length of follow-up changes the chance of {event} by at most B. The breakdown point is the "
        "smallest B at which the DMTE bounds contain zero for every v. It has a conservative {level} interval. For B "
        "below the dotted line, the bounds cross. Below the dashed one, a test at 1% rejects B and the model together."
    ),
    needs=["c"],
)
def figure_g1(results: Results) -> Drawing:
    rows = results["breakdown"]
    rows = rows[rows["y"] <= horizons_of(results.info())[-1] * (1 + CSV_ROUNDING)]
    marks = [
        line("Breakdown point", rows, x="y", y="breakdown"),
        between("band", "Interval", rows, x="y"),
        line("Bounds cross", rows, GREY, "least_tenable", ":", x="y"),
        line("A test rejects", rows, GREY, "refuted_below", "--", x="y"),
    ]
    return Drawing([Panel("", TIME_AXIS, "B (probability)", marks, zero_line=True)])


@exhibit(
    "DMTE bounds: shorter horizons",
    question="censoring",
    results=["info", "dmte", "relaxation"],
    note=RELAXED,
    needs=["c"],
)
def figure_g2(results: Results) -> Drawing:
    return Drawing(_dmte_bounds(results, "relaxation", BREAKDOWN, SHORTER))


@exhibit(
    "DMTE bounds: longer horizons",
    question="censoring",
    results=["info", "dmte", "relaxation"],
    note=RELAXED,
    needs=["c"],
)
def figure_g3(results: Results) -> Drawing:
    return Drawing(_dmte_bounds(results, "relaxation", BREAKDOWN, LONGER))


@exhibit(
    "DMTE bounds under regression dependence",
    question="censoring",
    results=["info", "dmte", "dependence"],
    note=f"Negative dependence means that those followed longer reoffend sooner; positive, later. {BOUNDS}",
    needs=["c"],
)
def figure_s1(results: Results) -> Drawing:
    return Drawing(_dmte_bounds(results, "dependence", DIRECTIONS, FIRST_SIX), columns=3)


@exhibit(
    "QMTE and RMTE bounds",
    question="censoring",
    results=["info", "qmte", "rmte", "dependence", "relaxation"],
    note=(
        "Bounds on the effects on two quantiles and on the mean of the time to {event}, if the length of follow-up "
        "is not random. Each row makes one assumption. In the first, those followed longer reoffend sooner; in the "
        "second, later. In the others, the length of follow-up changes the chance of {event} by at most B. A bound "
        f"that stops with no ring or cross below it is infinite. {BOUNDS}"
    ),
    needs=["c"],
)
def figure_s2(results: Results) -> Drawing:
    fixed = [name for name in results["relaxation"]["relaxation"].unique() if name not in BREAKDOWN]
    relaxed = {name: (name, colour, "--") for name, colour in zip(fixed, (LIGHT_BLUE, GREY), strict=False)} or BREAKDOWN
    # Two sets of bounds in one panel cannot be told apart, so each assumption has a row.
    panels = [
        bounds_panel(results, table, {kind: look}, *point)
        for table, kinds in (("dependence", DIRECTIONS), ("relaxation", relaxed))
        for kind, look in kinds.items()
        for point in (("qmte", 0.1), ("qmte", 0.25), ("rmte", 0))
    ]
    return Drawing(panels, columns=3)


@exhibit(
    "The DMTE conditional on follow-up",
    question="censoring",
    results=["info", "conditional"],
    note=(
        "The effect for each length of follow-up C, at the horizons that it covers, before sorting and clipping. It "
        "needs no assumption on censoring (Appendix F)."
    ),
    needs=["c"],
)
def figure_s3(results: Results) -> Drawing:
    table = results["conditional"]
    panels = []
    for v in np.unique(np.quantile(table["v"].unique(), [0.25, 0.5, 0.75], method="nearest")):
        marks = [line(label, select(table, v=v, c=c), colour, "dmte", x="y") for c, label, colour in _cohorts(table)]
        panels.append(Panel(f"v = {v:.2f}", TIME_AXIS, UNITS["dmte"], marks, zero_line=True))
    return Drawing(panels, columns=3, shares_y=True)


@exhibit(
    "Bounds for true criminal behaviour",
    question="measurement",
    results=["info", "always_observed"],
    note=(
        "A crime that is never prosecuted leaves no record. These bound the DMTE of those whose next crime would "
        "be prosecuted with or without {treatment} (Appendix K), under three assumptions on what {treatment} does "
        f"to the chance of prosecution. Bounds of −1 and 1 say nothing. {BOUNDS}"
    ),
    needs=["c"],
)
def figure_s4(results: Results) -> Drawing:
    table, years = results["always_observed"], horizons_of(results.info())
    rejected = [y for y in years if select(table, y=y)["refuted"].all()]
    why = "a test rejects all three assumptions, since the model has more people reoffend than are ever prosecuted"
    years = [y for y in years if y not in rejected]
    if not years:
        raise InputError(f"At every horizon {why}.")
    panels = [
        effect_panel("dmte", y, _bounds(select(table, y=y), "selection", _SELECTION))
        for y in sorted({years[0], short_and_long(years)[-1]})
    ]
    if not rejected:
        return Drawing(panels)
    when = f"From {duration(rejected[0])} on" if rejected[0] > years[-1] else f"At {', '.join(map(duration, rejected))}"
    return Drawing(panels, remark=f"{when} there are no bounds to draw: {why}.")


@exhibit(
    "The QMTE conditional on follow-up",
    question="censoring",
    results=["info", "conditional_qmte"],
    note=f"The effect for each length of follow-up C. It needs no assumption on censoring (Appendix F). {GAPS}",
    needs=["c"],
)
def figure_s17(results: Results) -> Drawing:
    table = results["conditional_qmte"]
    panels = []
    for tau in (0.1, 0.25):
        marks = [line(label, select(table, tau=tau, c=c), colour, "qmte") for c, label, colour in _cohorts(table)]
        panels.append(effect_panel("qmte", tau, marks))
    return Drawing(panels)
