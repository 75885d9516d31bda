"""A court's own words in the exhibits, whose texts say {treatment} or {Event} where a word goes."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from javert.io.schemas import PAPERS_WORDS

_WARNINGS = {
    "weak_instrument": "weak instrument",
    "instrument_is_labels": "the instrument's numbers look like labels",
    "leniency_disagrees": "pooled and split leniency disagree",
    "own_treatment_leaks": "own treatment leaks into the instrument",
    "small_cells": "small cells",
    "effect_varies_by_group": "the effect varies with the group's rate",
    "biased_on_this_design": "biased in a rehearsal",
    "dropped_rows_differ": "the dropped rows differ from the rest",
    "follow_up_ends_at_event": "follow-up ends at the event",
    "flag_may_be_reversed": "the event flag may be reversed",
    "doubtful_numbers": "some values may be misread",
    "contradicts_kaplan_meier": "contradicts Kaplan-Meier",
    "specification_bias": "the model can make this slope by itself",
    "censoring_differs": "censoring differs between rows",
    "outside_support": "v outside the support",
    "few_clusters": "few clusters",
    "few_draws": "few draws",
    "clipped": "clipped at 0 or 1",
}
_POWERS = {1: "linear", 2: "quadratic", 3: "cubic"}


def fill(text: str, words: Mapping[str, Any] = PAPERS_WORDS) -> str:
    """Other braces are a user's text, and stay. A capital in the braces capitalises the word."""

    def word(match: re.Match[str]) -> str:
        if (found := words.get(match[1].lower())) is None:
            return match[0]
        return str(found)[:1].upper() + str(found)[1:] if match[1][0].isupper() else str(found)

    return re.sub(r"\{(\w+)\}", word, text)


def describe_model(info: Mapping[str, Any]) -> str:
    """The model that was fitted, which settings can move away from the specification's name."""
    link = "a logit" if info["link"] == "logit" else "least squares"
    degree = _POWERS.get(info["degree"], f"of degree {info['degree']}")
    if knots := info.get("knots"):
        degree = f"a spline of degree {info['degree']} with {knots} knot{'s' * (knots > 1)}"
    rows = "all rows" if info["fitted_rows"] == "all" else "those still followed"
    if info.get("event_flag"):
        rows = "events weighted by the inverse chance of still being followed"
    net = ", with leniency net of the {district}" if info.get("net_leniency") else ""
    return f"{link}, {degree} in the propensity score, on {rows}{net}"


def warning_lines(infos: Iterable[Mapping[str, Any]], has_intervals: bool = True) -> list[str]:
    """For a figure: a line for each specification that has warnings, which `info.json` gives in full."""
    by_spec: dict[str, dict[str, None]] = {}
    for info in infos:
        for code in info.get("warnings", {}):
            if has_intervals or code not in ("few_clusters", "few_draws"):
                by_spec.setdefault(info["spec"], {})[_WARNINGS[code]] = None
    return [f"Warning, {spec}: {'; '.join(found)}." for spec, found in by_spec.items()]
