"""Figures that test the specification and the measurement, and follow the sample."""

from contextlib import suppress
from itertools import cycle

import numpy as np
import pandas as pd

from javert.errors import InputError
from javert.exhibits.marks import (
    BLACK,
    DARK_BLUE,
    GREY,
    ORANGE,
    PALETTE,
    PURPLE,
    Drawing,
    Mark,
    Panel,
    between,
    curve,
    duration,
    effect_name,
    effect_panel,
    horizons,
    line,
    select,
    short_and_long,
)  # fmt: skip
from javert.io.results import Results

_COLOURS = {"paper": PURPLE, "series": ORANGE}
# Steps that tidy a side table, and remove no case or pair from the study.
_SIDE_RULES = ("read_case_rows", "read_sentences", "read_appeals", "find_defendants")


def figure_s6(results: Results) -> Drawing:
    models = {
        results.info()["spec"]: results["dmte"],
        results.info("alternative.info")["spec"]: results["alternative.dmte"],
    }
    panels, remark = [], ""
    for y in horizons(results.info(), slice(6)):
        marks = []
        for spec, table in models.items():
            if len(rows := curve(table, "dmte", y)):
                marks += [
                    line(spec, rows, _COLOURS[spec]),
                    between("band", f"{spec}: interval", rows, _COLOURS[spec]),
                ]
        with suppress(InputError):
            if len(truth := select(results["truth"], y=y)):
                v = marks[0].x
                marks.append(
                    Mark("line", "Truth", v, np.interp(v, truth["v"], truth["dmte"]), colour=BLACK, style="--")
                )
                remark = (
                    "The truth is the effect on real reoffending; the estimates also carry the errors of name matching."
                )
        panels.append(effect_panel(effect_name("dmte", y), "dmte", marks))
    return Drawing(panels, columns=3, remark=remark)


def figure_s7(results: Results) -> Drawing:
    table, panels = results["placebo"], []
    for spec, own in table.groupby("spec"):
        for y in short_and_long(own["y"].unique().tolist()):
            rows = select(own, y=y)
            marks = [
                line("Actual", rows, PURPLE, "actual"),
                line("Placebo median", rows, GREY, "median", "--"),
                between("band", "Placebo range", rows, GREY),
            ]
            panels.append(effect_panel(f"{spec}: DMTE at {duration(y)}", "dmte", marks))
    return Drawing(panels, remark=f"There are {table['shuffles'].max()} shuffles.")


def figure_s8(results: Results) -> Drawing:
    panels = []
    for spec, table in results["sensitivity"].groupby("spec"):
        years = short_and_long(sorted(select(table, effect="dmte")["at"].unique()))
        for effect, at in (*(("dmte", y) for y in years), ("qmte", 0.25)):
            groups = select(table, effect=effect, at=at).groupby("measurement", sort=False)
            marks = [line(str(name), rows, colour) for (name, rows), colour in zip(groups, cycle(PALETTE))]
            panels.append(effect_panel(f"{spec}: {effect_name(effect, at)}", effect, marks))
    return Drawing(panels, columns=len(panels) // 2)


def flow_with_paper(results: Results) -> pd.DataFrame:
    published = select(results["comparison"], result="flow")
    flow = results["sample_flow"]
    return flow.assign(
        paper=flow["step"].map(
            dict(zip(published["row"].str.removeprefix("step="), published["published"], strict=True))
        )
    )


def figure_s9(results: Results) -> Drawing:
    flow = flow_with_paper(results)
    flow = flow[~flow["rule"].isin(_SIDE_RULES) & (flow["unit"] != "sentences")]
    boxes = [
        Mark(
            "box",
            f"Input: {flow['rows_in'].iloc[0]:,} {flow['unit'].iloc[0]}",
            0,
            flow["rows_in"].iloc[0],
            colour=DARK_BLUE,
        )
    ]
    unit = ""
    for step in flow.itertuples():
        # Cases become pairs by a join, not by dropping rows.
        if (unit, step.unit) != ("cases", "pairs"):
            boxes.append(Mark("box", f"{step.dropped:,} dropped", 1, step.dropped, colour=GREY))
        paper, unit = "" if np.isnan(step.paper) else f"  (paper: {step.paper:,.0f})", step.unit
        boxes.append(Mark("box", f"{step.step}: {step.rows_out:,} {unit}{paper}", 0, step.rows_out, colour=DARK_BLUE))
    return Drawing([Panel(marks=boxes)])
