"""Descriptive figures."""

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
    select,
)
from javert.exhibits.notes import (
    CURVE,
    YEARLY,
)
from javert.io.results import Results

_FOLLOW_UP = "Follow-up, C (days)"


def _period(table: pd.DataFrame) -> tuple[int, str]:
    """The length of the periods that `cohort` and `year` count, and its unit."""
    months = int(table["months"].iloc[0])
    return (1, "year") if months == 12 else (months, "month")


def _cohort_remark(table: pd.DataFrame) -> str:
    step, unit = _period(table)
    periods = f"{unit}s" if step == 1 else f"periods of {step} months"
    return f"A cohort holds the defendants whose follow-up, in whole {periods}, is the same."


def _cohort_bars(table: pd.DataFrame, column: str, xlabel: str, ylabel: str, title: str = "") -> Panel:
    """Bars side by side, centred on each period for the cohorts that reach it."""
    by_year, width = table.groupby("year"), 0.84 / table["cohort"].nunique()
    table = table.assign(x=table["year"] + width * (by_year.cumcount() - (by_year["year"].transform("size") - 1) / 2))
    marks, (step, unit) = [], _period(table)
    for (cohort, rows), colour in zip(table.groupby("cohort"), PALETTE, strict=False):
        limits = {"lower": rows["lower"], "upper": rows["upper"]} if column == "cdf" else {}
        marks.append(
            Mark(
                "bars",
                f"C: {cohort * step}–{(cohort + 1) * step} {'y' if unit == 'year' else 'mo'}",
                rows["x"],
                rows[column],
                colour=colour,
                width=width,
                **limits,
            )
        )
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
        Mark("line", "Local linear fit", rows["c"], rows["estimate"], colour=DARK_BLUE),
        Mark(
            "interval",
            f"{level}% interval",
            rows["c"],
            lower=rows["lower"],
            upper=rows["upper"],
            colour=DARK_BLUE,
            style=":",
        ),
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
    def cdf() -> Panel:
        table = results["cohorts"]
        return _cohort_bars(
            table[table["year"] <= 4],
            "cdf",
            f"{_period(table)[1].title()}s since the final ruling",
            "Share with a later case",
            "{Event} by cohort",
        )

    def male() -> Panel:
        rows = results["curve_male"]
        overall = Mark("line", "Overall share", rows["c"], rows["mean"], colour=ORANGE, style="--")
        title, ylabel = "Male names by follow-up", "Share with a male name"
        if isinstance(label := rows["label"].iloc[0], str):  # the profile defines the covariate
            title, ylabel = f"{label}, by follow-up", "Share"
        return Panel(title, _FOLLOW_UP, ylabel, [*_smooth(rows, 99), overall])

    panels, remarks = [], []
    for panel, what in ((cdf, "panel of cohorts"), (male, "panel of male names")):
        try:
            panels.append(panel())
        except InputError as error:
            remarks.append(f"There is no {what}. {error}")
        else:
            remarks.append(_cohort_remark(results["cohorts"]) if panel is cdf else "")
    if not panels:
        raise InputError(" ".join(remarks))
    return Drawing(panels, remark=" ".join(filter(None, remarks)))


@exhibit(
    "Propensity score by arm",
    question="judges",
    results=["propensity"],
    note=(
        "Vertical lines are the 5th and 95th percentiles over both arms, between which effects are reported by default."
    ),
)
def figure_d3(results: Results) -> Drawing:
    table, marks = results["propensity"], []
    for arm, label, colour in ((1, "{Treated}", LIGHT_BLUE), (0, "{Untreated}", WHITE)):
        rows = select(table, d=arm)
        marks.append(
            Mark(
                "bars",
                label,
                rows["start"] + rows["width"] / 2,
                rows["density"],
                colour=colour,
                width=rows["width"],
            )
        )
    marks.append(
        Mark(
            "vertical",
            "5th and 95th percentiles",
            table[["p05", "p95"]].iloc[0].to_numpy(),
            colour=BLACK,
            style="--",
        )
    )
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
    half = -(-len(years) // 2)
    if not (years := years[half:] if later else years[:half]):
        raise InputError("The cases started in too few years.")
    # Both figures' panels have the same axes.
    xlim, ylim = (0.3, table["start"].max() + 0.7), (0, 1.05 * table["count"].max())
    panels = [
        replace(_histogram(rows, f"{year:.0f}", "Judges", "{Districts}"), xlim=xlim, ylim=ylim)
        for year, rows in years[:26]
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
    return Drawing(
        [
            _histogram(
                select(results["judges"], measure="processing_days"),
                "",
                "Mean processing time (days)",
                "Judges",
            )
        ]
    )
