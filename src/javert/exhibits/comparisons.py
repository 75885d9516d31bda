"""Figures that set the estimator against other methods."""

from javert.exhibits.marks import (
    DARK_BLUE,
    LIGHT_BLUE,
    ORANGE,
    PURPLE,
    Drawing,
    Mark,
    curve,
    effect_name,
    effect_panel,
    horizons,
    line,
    select,
    short_and_long,
)  # fmt: skip
from javert.io.results import Results


def _marks(results: Results, effect: str, at: float) -> tuple[list[Mark], str]:
    ours, other = curve(results[effect], effect, at), select(results["comparisons"], effect=effect)
    other = (other if effect == "rmte" else select(other, at=at)).iloc[0]
    marks = [
        line("Estimate", ours, PURPLE),
        line("Naive", curve(results[f"naive.{effect}"], effect, at), LIGHT_BLUE, style="--"),
        line(other["method"], ours.assign(estimate=other["estimate"]), ORANGE),
    ]
    subject = f"{other['method']} for the {effect_name(effect, at)}"
    if isinstance(other["note"], str):
        return marks, f"{subject} is missing: {other['note']}"
    if effect != "qmte":
        return marks, f"{subject} uses {other['n']:,.0f} rows."
    raised = f", raised from {other['plug_in_bandwidth']:.0f} to find a solution" * bool(
        other["bandwidth"] > other["plug_in_bandwidth"]
    )
    return marks, f"{subject} has a bandwidth of {other['bandwidth']:.0f} days{raised}."


def figure_3(results: Results) -> Drawing:
    points = [*(("dmte", y) for y in short_and_long(horizons(results.info()))), ("qmte", 0.25), ("qmte", 0.5)]
    parts = [(effect, at, *_marks(results, effect, at)) for effect, at in points]
    return Drawing(
        [effect_panel(effect_name(e, at), e, marks) for e, at, marks, _ in parts],
        remark=" ".join(part[-1] for part in parts),
    )


def figure_h3(results: Results) -> Drawing:
    marks, remark = _marks(results, "rmte", 0)
    return Drawing(
        [effect_panel("", "rmte", [*marks, line("Parametric MTE", results["parametric_mte"], DARK_BLUE)])],
        remark=remark,
    )
