"""The averages, the effect of a policy, and the optimal rule."""

import numpy as np
import pandas as pd

from javert.exhibits.latex import Table, number
from javert.exhibits.marks import (
    GREY,
    ORANGE,
    PURPLE,
    UNITS,
    V_AXIS,
    Drawing,
    Mark,
    Panel,
    between,
    effect_name,
    line,
    select,
    short_and_long,
)
from javert.exhibits.overview import PARAMETERS
from javert.io.results import Results


def _interval(row: pd.Series, digits: int) -> str:
    if np.isnan(row["lower"]):
        return ""
    return (
        f"[{number(row['lower'], digits)}, {number(row['upper'], digits)}]"
        if np.isfinite(row["lower"])
        else "unbounded"
    )


def table_s6(results: Results) -> Table:
    table, info = results["averages"], results.info("averages.info")
    years = sorted({info["horizons"][0], *short_and_long(info["horizons"])})
    rows, shown = [], []
    for effect, at in [*(("dmte", y) for y in years), ("qmte", 0.1), ("qmte", 0.25), ("rmte", info["grid_end"])]:
        own, digits = select(table, effect=effect, at=at), 2 if effect == "dmte" else 0
        label = {"dmte": effect_name(effect, at).replace("DMTE at", "By"), "qmte": f"Quantile {at:g}", "rmte": "Mean"}
        rows.append([label[effect], *(number(value, digits) or "not reached" for value in own["estimate"])])
        rows.append(["", *(_interval(row, digits) for _, row in own.iterrows())])
        shown.append(own)
    for column, name in (("extrapolated", "Extrapolated"), ("beyond_instrument", "Beyond Z's reach")):
        rows.append([name, *(f"{share:.0%}" for share in shown[0][column])])
    remark = f"The mean is restricted to day {info['grid_end']:g}."
    return Table(["", *PARAMETERS.values()], rows, pd.concat(shown), [len(rows) - 2], remark)


def _policy_in_words(policy: str) -> str:
    kind, _, text = policy.partition(":")
    if kind == "shift":
        return f"Every propensity score changes by {float(text):+g}, within [0, 1]."
    judge = "the median judge" if float(text) == 0.5 else f"the judge at quantile {float(text):g}"
    side = "stricter" if kind == "cap" else "milder"
    return f"Every judge {side} than {judge}, each relative to their own {{district}}, becomes that judge."


def figure_s14(results: Results) -> Drawing:
    table, info, panels = results["policy"], results.info("averages.info"), []
    for parameter, title in (("total", "Everyone"), ("prte", "Those moved")):
        rows = select(table, parameter=parameter, effect="dmte")
        marks = [
            Mark("line", "Estimate", rows["at"], rows["estimate"]),
            Mark("band", f"{info['level']:.0%} interval", rows["at"], lower=rows["lower"], upper=rows["upper"]),
        ]
        panels.append(Panel(title, "Time to {event} (days)", UNITS["dmte"], marks, zero_line=True))
    mean = select(table, parameter="total", effect="rmte").iloc[0]
    remark = (
        f"{_policy_in_words(info['policy'])} The share {{treated}} changes by {number(100 * mean['moved'], 1)} points, "
        f"and the mean time up to day {mean['at']:g} by {number(mean['estimate'], 1)} days {_interval(mean, 1)}; "
        f"{mean['extrapolated']:.0%} of the weight is extrapolated."
    )
    return Drawing(panels, remark=remark.replace(" ;", ";"))


def figure_s15(results: Results) -> Drawing:
    rule, info = results["rule"], results.info("averages.info")
    rule = rule[rule["supported"]]
    effect = [line("RMTE", rule, PURPLE), between("band", f"{info['level']:.0%} interval", rule, PURPLE)]
    treated = [
        line("Optimal rule", rule.astype({"treat": float}), ORANGE, "treat"),
        line("Today", rule, GREY, "treated_today", "--"),
    ]
    gain = select(results["gain"], scope="support", against="today").iloc[0]
    remark = (
        f"The aim is a {'longer' if info['longer_is_better'] else 'shorter'} time to {{event}}. Against today's "
        f"decisions the rule gains {number(gain['estimate'], 1)} days {_interval(gain, 1)}"
    )
    panels = [
        Panel(f"RMTE up to day {info['grid_end']:g}", V_AXIS, UNITS["rmte"], effect, zero_line=True),
        Panel("Who is {treated}", V_AXIS, "Share {treated}", treated, ylim=(-0.05, 1.05)),
    ]
    return Drawing(panels, remark=f"{remark.strip()}.")
