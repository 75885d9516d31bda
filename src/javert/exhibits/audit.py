"""The sample flow."""

import pandas as pd

from javert.exhibits.exhibit import exhibit
from javert.exhibits.marks import DARK_BLUE, GREY, Drawing, Mark, Panel, select
from javert.io.results import Results

PAPERS_COUNTS = "The paper's counts are from its Appendix C."
# Steps that tidy a side table, and remove no case or pair from the study.
_SIDE_RULES = ("read_case_rows", "read_sentences", "read_decisions", "read_appeals", "find_defendants")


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


@exhibit(
    "Sample flow",
    question="data",
    results=["sample_flow", "comparison"],
    note="The steps that remove cases or pairs from the study.",
)
def figure_s9(results: Results) -> Drawing:
    flow = flow_with_paper(results)
    flow = flow[~flow["rule"].isin(_SIDE_RULES) & ~flow["unit"].isin(["sentences", "decisions", "appeals"])]
    first = flow.iloc[0]
    boxes = [Mark("box", f"Input: {first.rows_in:,} {first.unit}", 0, first.rows_in, colour=DARK_BLUE)]
    unit = ""
    for step in flow.itertuples():
        # Cases become pairs by a join, not by dropping rows.
        if (unit, step.unit) != ("cases", "pairs"):
            boxes.append(Mark("box", f"{step.dropped:,} dropped", 1, step.dropped, colour=GREY))
        unit = step.unit
        label = f"{step_label(step.step)}: {step.rows_out:,} {unit}"
        if "paper" in flow and pd.notna(step.paper):
            label += f"  (paper: {step.paper:,.0f})"
        boxes.append(Mark("box", label, 0, step.rows_out, colour=DARK_BLUE))
    return Drawing([Panel(marks=boxes)], remark=PAPERS_COUNTS if "paper" in flow else "")
