"""Descriptive figures."""

import pandas as pd

from javert.errors import InputError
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
    attempt,
    select,
)
from javert.io.results import Results

_FOLLOW_UP = "Follow-up, C (days)"


def _cohort_bars(table: pd.DataFrame, column: str, xlabel: str, ylabel: str, title: str = "") -> Panel:
    """Bars side by side, centred on each year for the cohorts that reach it."""
    by_year, width = table.groupby("year"), 0.84 / table["cohort"].nunique()
    table = table.assign(x=table["year"] + width * (by_year.cumcount() - (by_year["year"].transform("size") - 1) / 2))
    marks = []
    for (cohort, rows), colour in zip(table.groupby("cohort"), PALETTE, strict=False):
        limits = {"lower": rows["lower"], "upper": rows["upper"]} if column == "cdf" else {}
        marks.append(
            Mark(
                "bars",
                f"C: {cohort}–{cohort + 1} y",
                rows["x"],
                rows[column],
                colour=colour,
                width=width,
                **limits,
            )
        )
    return Panel(title, xlabel, ylabel, marks, ticks={year: str(year) for year in sorted(table["year"].unique())})


def figure_1(results: Results) -> Drawing:
    table = results["cohorts"]
    table = table[table["year"] >= (3 if table["cohort"].min() >= 3 else 1)]
    return Drawing([_cohort_bars(table, "share", "Year of first recidivism", "Share of the cohort")])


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


def figure_d1(results: Results) -> Drawing:
    def cdf() -> Panel:
        table = results["cohorts"]
        return _cohort_bars(
            table[table["year"] <= 4],
            "cdf",
            "Years since the final ruling",
            "Share with a later case",
            "Recidivism by cohort",
        )

    def male() -> Panel:
        rows = results["curve_male"]
        overall = Mark("line", "Overall share", rows["c"], rows["mean"], colour=ORANGE, style="--")
        return Panel("Male names by follow-up", _FOLLOW_UP, "Share with a male name", [*_smooth(rows, 99), overall])

    panels = [attempt(cdf), attempt(male)]
    return Drawing(panels, remark=" ".join(f"A panel is missing. {panel.message}" for panel in panels if panel.message))


def figure_d3(results: Results) -> Drawing:
    table, marks = results["propensity"], []
    for arm, label, colour in ((1, "Punished", LIGHT_BLUE), (0, "Not punished", WHITE)):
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


def figure_d10(results: Results) -> Drawing:
    judges, cases = (select(results["judges"], measure=name) for name in ("judges_per_district", "cases_per_judge"))
    panels = [
        _histogram(judges, "Judges per district", "Judges", "Districts"),
        _histogram(cases, "Cases per judge", "Cases", "Judges"),
    ]
    return Drawing(
        panels,
        remark=f"The means are {judges['mean'].iloc[0]:.1f} judges and {cases['mean'].iloc[0]:.0f} cases.",
    )


def _by_year(results: Results, later: bool) -> Drawing:
    years = list(select(results["judges"], measure="judges_in_year").groupby("year"))
    half = -(-len(years) // 2)
    if not (years := years[half:] if later else years[:half]):
        raise InputError("The cases started in too few years.")
    return Drawing(
        [_histogram(rows, f"{year:.0f}", "Judges", "Districts") for year, rows in years[:26]],
        columns=2 + (half > 4),
    )


def figure_d11(results: Results) -> Drawing:
    return _by_year(results, later=False)


def figure_d12(results: Results) -> Drawing:
    return _by_year(results, later=True)


def figure_h1(results: Results) -> Drawing:
    return Drawing([Panel("", _FOLLOW_UP, "Share with no later case", _smooth(results["curve_no_recidivism"], 95))])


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
