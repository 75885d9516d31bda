"""Figures that test the specification and the measurement, and follow the sample."""

from collections.abc import Sequence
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
from javert.exhibits.wording import describe_model
from javert.io.results import Results

PAPERS_COUNTS = "The paper's counts are from its Appendix C."
_COLOURS = {"paper": PURPLE, "series": ORANGE}
# Steps that tidy a side table, and remove no case or pair from the study.
_SIDE_RULES = ("read_case_rows", "read_sentences", "read_decisions", "read_appeals", "find_defendants")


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
    infos = (results.info(), results.info("alternative.info"))
    fitted = " ".join(f"Here '{info['spec']}' is {describe_model(info)}." for info in infos)
    return Drawing(panels, columns=3, remark=f"{fitted} {remark}".strip())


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


def _variations(table: pd.DataFrame, points: Sequence[tuple[str, float]]) -> list[Panel]:
    """For each specification, a panel for each effect, with a line for each way of measuring."""
    panels = []
    for spec, own in table.groupby("spec"):
        for effect, at in points:
            groups = select(own, effect=effect, at=at).groupby("measurement", sort=False)
            marks = [line(str(name), rows, colour) for (name, rows), colour in zip(groups, cycle(PALETTE))]
            panels.append(effect_panel(f"{spec}: {effect_name(effect, at)}", effect, marks))
    return panels


def _measured(table: pd.DataFrame) -> Drawing:
    # The specifications' grids end at different days, and a row of panels needs horizons that both reach.
    reached = select(table, effect="dmte").groupby("at")["spec"].nunique()
    years = short_and_long(reached.index[reached == reached.max()].tolist())
    points = [*(("dmte", y) for y in years), ("qmte", 0.25)]
    return Drawing(_variations(table, points), columns=len(points))


def figure_s8(results: Results) -> Drawing:
    return _measured(results["sensitivity"])


def figure_s10(results: Results) -> Drawing:
    return _measured(results["new_offences"])


def flow_with_paper(results: Results) -> pd.DataFrame:
    """The sample flow, with a column `paper` if this is the paper's court."""
    flow = results["sample_flow"]
    if "comparison" not in results:
        return flow
    published = select(results["comparison"], result="flow")
    counts = dict(zip(published["row"].str.removeprefix("step="), published["published"], strict=True))
    return flow.assign(paper=flow["step"].map(counts))


def step_label(step: str) -> str:
    return step.replace("Districts", "{Districts}")


def figure_s9(results: Results) -> Drawing:
    flow = flow_with_paper(results)
    flow = flow[~flow["rule"].isin(_SIDE_RULES) & ~flow["unit"].isin(["sentences", "decisions", "appeals"])]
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
        paper, unit = "" if np.isnan(getattr(step, "paper", np.nan)) else f"  (paper: {step.paper:,.0f})", step.unit
        boxes.append(
            Mark("box", f"{step_label(step.step)}: {step.rows_out:,} {unit}{paper}", 0, step.rows_out, colour=DARK_BLUE)
        )
    return Drawing([Panel(marks=boxes)], remark=PAPERS_COUNTS if "paper" in flow else "")
