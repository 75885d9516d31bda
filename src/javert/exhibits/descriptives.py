"""Descriptive figures."""

import math
from dataclasses import replace

import pandas as pd

from javert.errors import InputError
from javert.exhibits.exhibit import exhibit
from javert.exhibits.marks import (
    BLACK,
    DARK_BLUE,
    LIGHT_BLUE,
    ORANGE,
    PALETTE,
    WHITE,
    Drawing,
    Mark,
    Panel,
    between,
    line,
    select,
)
from javert.exhibits.notes import (
    CURVE,
    YEARLY,
)
from javert.io.results import Results

_FOLLOW_UP = "Follow-up, C (days)"
_MOST_PANELS = 26  # one for each letter


def _period(table: pd.DataFrame) -> tuple[int, str]:
    """The length of the periods that `cohort` and `year` count, and its unit."""
    months = int(table["months"].iloc[0])
    return (1, "year") if months == 12 else (months, "month")


def _cohort_remark(table: pd.DataFrame) -> str:
    step, unit = _period(table)
    periods = f"{unit}s" if step == 1 else f"periods of {step} months"
    return f"A cohort holds the defendants whose follow-up, in whole {periods}, is the same."


def _cohort_bars(table: pd.DataFrame, column: str, xlabel: str, ylabel: str, title: str = "") -> Panel:
    """For each period, a centred group of bars: one for each cohort that is followed that long."""
    by_year, width = table.groupby("year"), 0.84 / table["cohort"].nunique()
    table = table.assign(x=table["year"] + width * (by_year.cumcount() - (by_year["year"].transform("size") - 1) / 2))
    step, unit = _period(table)
    marks = []
    for (cohort, rows), colour in zip(table.groupby("cohort"), PALETTE, strict=False):
        limits = {"lower": rows["lower"], "upper": rows["upper"]} if column == "cdf" else {}
        label = f"C: {cohort * step}–{(cohort + 1) * step} {'y' if unit == 'year' else 'mo'}"
        marks.append(Mark("bars", label, rows["x"], rows[column], colour=colour, width=width, **limits))
    ends = {period: period * step for period in sorted(table["year"].unique())}
    spans = column == "share" and step > 1
    ticks = {period: f"{end - step}–{end}" if spans else str(end) for period, end in ends.items()}
    return Panel(title, xlabel, ylabel, marks, ticks=ticks)


@exhibit(
    "Time of first {event}, by cohort",
    question="data",
    results=["cohorts"],
    note=(
        "Share whose first later case falls in each period after the ruling. Only periods that the whole "
        "cohort completed are shown."
    ),
    needs=["c"],
)
def figure_1(results: Results) -> Drawing:
    table = results["cohorts"]
    step, unit = _period(table)
    if unit == "year" and table["cohort"].min() >= 3:  # as the paper draws it
        table = table[table["year"] >= 3]
    xlabel = f"{unit.title()} of first {{event}}" if step == 1 else "Months to the first {event}"
    return Drawing([_cohort_bars(table, "share", xlabel, "Share of the cohort")], remark=_cohort_remark(table))


def _smooth(rows: pd.DataFrame, level: int) -> list[Mark]:
    return [
        line("Local linear fit", rows, DARK_BLUE, x="c"),
        between("interval", f"{level}% interval", rows, DARK_BLUE, ":", x="c"),
    ]


@exhibit(
    "Random censoring: outcomes and sex by follow-up",
    question="censoring",
    results=["cohorts", "curve_male"],
    note=(
        f"Bars: share with a later case by each time, with 99% intervals. Curve: {CURVE}, its bias-corrected 99% "
        "interval, and the overall share."
    ),
    needs=["c"],
)
def figure_d1(results: Results) -> Drawing:
    panels, remarks = [], []
    try:
        table = results["cohorts"]
        xlabel = f"{_period(table)[1].title()}s since the final ruling"
        early = table[table["year"] <= 4]
        panels.append(_cohort_bars(early, "cdf", xlabel, "Share with a later case", "{Event} by cohort"))
        remarks.append(_cohort_remark(table))
    except InputError as error:
        remarks.append(f"There is no panel of cohorts. {error}")
    try:
        rows = results["curve_male"]
        overall = line("Overall share", rows, ORANGE, "mean", "--", x="c")
        title, ylabel = "Male names by follow-up", "Share with a male name"
        if isinstance(label := rows["label"].iloc[0], str):  # the profile defines the covariate
            title, ylabel = f"{label}, by follow-up", "Share"
        panels.append(Panel(title, _FOLLOW_UP, ylabel, [*_smooth(rows, 99), overall]))
    except InputError as error:
        remarks.append(f"There is no panel of male names. {error}")
    if not panels:
        raise InputError(" ".join(remarks))
    return Drawing(panels, remark=" ".join(remarks))


@exhibit(
    "Propensity score by arm",
    question="judges",
    results=["propensity"],
    note=(
        "Vertical lines are the 5th and 95th percentiles over both arms, between which effects are reported by default."
    ),
)
def figure_d3(results: Results) -> Drawing:
    table = results["propensity"]
    marks = []
    for arm, label, colour in ((1, "{Treated}", LIGHT_BLUE), (0, "{Untreated}", WHITE)):
        rows = select(table, d=arm)
        centre = rows["start"] + rows["width"] / 2
        marks.append(Mark("bars", label, centre, rows["density"], colour=colour, width=rows["width"]))
    percentiles = table[["p05", "p95"]].iloc[0].to_numpy()
    marks.append(Mark("vertical", "5th and 95th percentiles", percentiles, colour=BLACK, style="--"))
    return Drawing([Panel("", "Estimated propensity score", "Density", marks)])


def _histogram(rows: pd.DataFrame, title: str, xlabel: str, ylabel: str) -> Panel:
    centre = rows["start"] + rows["width"].where(rows["width"] > 1, 0) / 2
    return Panel(
        title,
        xlabel,
        ylabel,
        [Mark("bars", ylabel, centre, rows["count"], colour=DARK_BLUE, width=rows["width"])],
    )


@exhibit(
    "Judges per {district} and cases per judge",
    question="data",
    results=["judges"],
    note=(
        "Before the sample restrictions. With court extracts, the left panel counts only the judges who have "
        "enough cases for the sample, as the paper's mean of 2.2 appears to. A case counts once for each "
        "defendant."
    ),
    needs=["judge"],
)
def figure_d10(results: Results) -> Drawing:
    judges, cases = (select(results["judges"], measure=name) for name in ("judges_per_district", "cases_per_judge"))
    panels = [
        _histogram(judges, "Judges per {district}", "Judges", "{Districts}"),
        _histogram(cases, "Cases per judge", "Cases", "Judges"),
    ]
    return Drawing(
        panels,
        remark=f"The means are {judges['mean'].iloc[0]:.1f} judges and {cases['mean'].iloc[0]:.0f} cases.",
    )


def _by_year(results: Results, later: bool) -> Drawing:
    table = select(results["judges"], measure="judges_in_year")
    years = list(table.groupby("year"))
    half = math.ceil(len(years) / 2)
    years = years[half:] if later else years[:half]
    if not years:
        raise InputError("The cases started in too few years.")
    # Both figures' panels have the same axes.
    xlim, ylim = (0.3, table["start"].max() + 0.7), (0, 1.05 * table["count"].max())
    panels = [
        replace(_histogram(rows, f"{year:.0f}", "Judges", "{Districts}"), xlim=xlim, ylim=ylim)
        for year, rows in years[:_MOST_PANELS]
    ]
    return Drawing(panels, columns=3 if half > 4 else 2)


@exhibit(
    "Judges per {district}: earlier years",
    question="data",
    results=["judges"],
    note=YEARLY,
    needs=["judge", "start_year"],
)
def figure_d11(results: Results) -> Drawing:
    return _by_year(results, later=False)


@exhibit(
    "Judges per {district}: later years",
    question="data",
    results=["judges"],
    note=YEARLY,
    needs=["judge", "start_year"],
)
def figure_d12(results: Results) -> Drawing:
    return _by_year(results, later=True)


@exhibit(
    "No {event}, by follow-up",
    question="censoring",
    results=["curve_no_recidivism"],
    note=(
        "The share with no later case, among those followed for each length of time. If it levels off above zero, "
        f"some never have one, and the mean time to it does not exist. The line is a {CURVE}. The interval is "
        "corrected for the fit's bias, so the line need not lie in its middle. Few are followed longest, so a turn "
        "at the right end is likely to be noise."
    ),
    needs=["c"],
)
def figure_h1(results: Results) -> Drawing:
    return Drawing([Panel("", _FOLLOW_UP, "Share with no later case", _smooth(results["curve_no_recidivism"], 95))])


@exhibit(
    "Judges' mean processing time",
    question="data",
    results=["judges"],
    note="Judges by their mean time from assignment to final ruling, before the sample restrictions.",
    needs=["judge", "processing_days"],
)
def figure_j1(results: Results) -> Drawing:
    rows = select(results["judges"], measure="processing_days")
    return Drawing([_histogram(rows, "", "Mean processing time (days)", "Judges")])
