"""The averages, the effect of a policy, and the optimal rule."""

from contextlib import suppress

import numpy as np
import pandas as pd

from javert.durations import duration
from javert.errors import InputError
from javert.exhibits.exhibit import exhibit
from javert.exhibits.latex import Table, number, percent
from javert.exhibits.marks import (
    GREY,
    ORANGE,
    TIME_AXIS,
    UNITS,
    V_AXIS,
    Drawing,
    Panel,
    between,
    first_short_and_long,
    line,
    select,
)
from javert.exhibits.notes import DRAWS, IMPOSSIBLE
from javert.exhibits.overview import PARAMETER_LABELS
from javert.exhibits.wording import counts_new_offences, require_curve
from javert.io.results import Results


def _without_commas(value: float, digits: int) -> str:
    """Drop the thousands separator, which would be confusing in an interval such as [1,200, 1,500]."""
    return number(value, digits).replace(",", "")


def _interval(row: pd.Series, digits: int = 1, times: float = 1) -> str:
    if np.isnan(row["lower"]):
        return ""
    lower, upper = (_without_commas(times * row[end], digits) for end in ("lower", "upper"))
    return f"[{lower}, {upper}]" if np.isfinite(row["lower"]) else "unbounded"


def _estimates(label: str, own: pd.DataFrame) -> list[list[str]]:
    """A row of estimates and a row of intervals. Probabilities are in percentage points."""
    times, digits = (100, 1) if (own["effect"] == "dmte").all() else (1, 0)
    return [
        [label, *(_without_commas(times * value, digits) or "not reached" for value in own["estimate"])],
        ["", *(_interval(row, digits, times) for _, row in own.iterrows())],
    ]


@exhibit(
    "Average effects",
    question="effects",
    results=["averages.info", "averages", "all_later_cases", "truth_late"],
    note=(
        "Effects of {treatment} on the chance of {event} by a horizon (in percentage points), and on quantiles and "
        "the mean of the time to it (in days). LATE is the average for those whom the instrument moves, as "
        "2SLS weighs them; ATE, for everyone; ATT, for the {treated}; ATU, for the rest; and MPRTE, for those whom "
        "slightly stricter decisions would move. The last two rows give the share of each average that is "
        "extrapolated: first to values of v that no propensity score reaches, and then to those that the "
        f"instrument does not reach in a person's own {{district}}. {DRAWS}"
    ),
)
def table_s6(results: Results) -> Table:
    table, info = results["averages"], results.info("averages.info")
    # The other averages integrate the curve.
    parameters = ["late"] if info.get("no_curve") else list(PARAMETER_LABELS)
    table, blanks = table[table["parameter"].isin(parameters)], [""] * (len(parameters) - 1)
    years = first_short_and_long(info["horizons"])
    labels = {("dmte", y): f"By {duration(y)}" for y in years}
    labels |= {("qmte", tau): f"Quantile {tau:g}, days" for tau in (0.1, 0.25)}
    labels["rmte", info["grid_end"]] = "Mean, days"
    shown = [select(table, effect=effect, at=at) for effect, at in labels]
    remarks = [f"The mean is counted up to day {info['grid_end']:g}.", *filter(None, [info.get("no_curve")])]
    rows = []
    for (effect, at), own in zip(labels, shown, strict=True):
        rows += _estimates(labels[effect, at], own)
        if effect != "qmte" and not np.isnan((late := own.iloc[0]).get("ar_lower", np.nan)):
            times, digits = (100, 1) if effect == "dmte" else (1, 0)
            limits = pd.Series({"lower": late["ar_lower"], "upper": late["ar_upper"]})
            rows.append(["– Anderson-Rubin", _interval(limits, digits, times), *blanks])
            remarks.append("The Anderson-Rubin interval holds even if the instrument is weak.")
        if effect != "dmte":
            continue
        if (own["estimate"].abs() > 1).any():
            remarks.append(IMPOSSIBLE)
        if counts_new_offences(info) and len(paper := select(results["all_later_cases"], effect=effect, at=at)):
            rows += _estimates("– any later case", paper[paper["parameter"].isin(parameters)])
            remarks.append("'Any later case' is the paper's definition, which counts letters and executions too.")
        with suppress(InputError):  # only a simulated court has a truth
            for true in select(results["truth_late"], y=at)["late"]:
                rows.append(["– true value", percent(true), *blanks])
                remarks.append("The true value is that of the simulation.")
    for column, name in (("extrapolated", "Outside the scores"), ("beyond_instrument", "Beyond Z's reach")):
        rows.append([name, *(f"{share:.0%}" for share in shown[0][column])])
    remark = " ".join(dict.fromkeys(remarks))
    return Table(
        ["", *(PARAMETER_LABELS[name] for name in parameters)], rows, pd.concat(shown), [len(rows) - 2], remark
    )


def _policy_in_words(policy: str) -> str:
    kind, _, text = policy.partition(":")
    if kind == "shift":
        return f"Every propensity score changes by {float(text):+g}, within [0, 1]."
    judge = "the median judge" if float(text) == 0.5 else f"the judge at quantile {float(text):g}"
    side = "stricter" if kind == "cap" else "milder"
    return f"Every judge {side} than {judge} rules as that judge does. Strictness is relative to the {{district}}."


@exhibit(
    "The effect of a policy",
    question="effects",
    results=["averages.info", "policy"],
    note=(
        "Left: the change in the whole sample's chance of {event} by each day. Right: the effect of "
        f"{{treatment}} on those whom the policy moves. {DRAWS}"
    ),
)
def figure_s14(results: Results) -> Drawing:
    table, info = results["policy"], results.info("averages.info")
    panels = []
    for parameter, title in (("total", "Everyone"), ("prte", "Those moved")):
        rows = select(table, parameter=parameter, effect="dmte")
        marks = [
            line("Estimate", rows, x="at"),
            between("band", f"{info['level']:.0%} interval", rows, x="at"),
        ]
        panels.append(Panel(title, TIME_AXIS, UNITS["dmte"], marks, zero_line=True))
    mean = select(table, parameter="total", effect="rmte").iloc[0]
    remark = (
        f"{_policy_in_words(info['policy'])} The share {{treated}} changes by {percent(mean['moved'])} points, "
        f"and the mean time up to day {mean['at']:g} by {number(mean['estimate'], 1)} days {_interval(mean)}; "
        f"{mean['extrapolated']:.0%} of the weight is extrapolated."
    )
    return Drawing(panels, remark=remark.replace(" ;", ";"))


@exhibit(
    "The optimal rule",
    question="effects",
    results=["averages.info", "rule", "gain"],
    note=(
        "The rule of Appendix E.1 gives {treatment} at each v where the RMTE is beneficial. Outside the range of "
        "the propensity score it changes nothing. It requires v, which judges may sense but the data do not record. "
        "Its gain is in days per person, and is biased upwards, since the same data chose the rule; the "
        f"gain's interval allows for that. {DRAWS}"
    ),
)
def figure_s15(results: Results) -> Drawing:
    rule, info = results["rule"], results.info("averages.info")
    require_curve(info)
    rule = rule[rule["supported"]]
    effect = [line("RMTE", rule), between("band", f"{info['level']:.0%} interval", rule)]
    rmte = Panel(f"RMTE up to day {info['grid_end']:g}", V_AXIS, UNITS["rmte"], effect, zero_line=True)
    treated = [
        line("Optimal rule", rule.astype({"treat": float}), ORANGE, "treat"),
        line("Today", rule, GREY, "treated_today", "--"),
    ]
    gain = select(results["gain"], scope="support", against="today").iloc[0]
    remark = (
        f"The aim is a {'longer' if info['longer_is_better'] else 'shorter'} time to {{event}}. Against today's "
        f"decisions the rule gains {number(gain['estimate'], 1)} days {_interval(gain)}"
    )
    who = Panel("Who is {treated}", V_AXIS, "Share {treated}", treated, ylim=(-0.05, 1.05))
    return Drawing([rmte, who], remark=f"{remark.strip()}.")
