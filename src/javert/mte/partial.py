"""Every partial-identification result of a fitted model, as tables."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from javert.errors import InputError
from javert.mte import bounds
from javert.mte.model import Fit, Model
from javert.mte.spec import YEAR, Array, month_ends, months_apart
from javert.mte.tables import tidy


@dataclass(frozen=True)
class Bounds:
    """Results that need less than random censoring. docs/estimator.md describes each column."""

    dependence: pd.DataFrame
    relaxation: pd.DataFrame
    breakdown: pd.DataFrame
    conditional: pd.DataFrame
    always_observed: pd.DataFrame


def all_bounds(model: Model, fit: Fit, quantiles: Array, slack: Array, cohorts: Array) -> Bounds:
    """`slack` holds values of B to try beside the breakdown point; `cohorts`, values of C to condition on."""
    if not (np.isfinite(slack) & (slack >= 0)).all():
        raise InputError("relaxations must be numbers of at least 0.")
    grid, v, c = model.grid, model.v, model.sample.c
    values, g = bounds.conditional_response(model, fit)
    breakdown = bounds.breakdown_points(g)

    def table(limits: tuple[Array, Array], monotone: Callable[..., tuple[Array, Array]], **labels: str) -> pd.DataFrame:
        frame = bounds.effect_bounds(limits, monotone(*limits), grid, v, quantiles)
        return frame.assign(**labels)[[*labels, *frame.columns]]

    relaxations = {"breakdown": breakdown, "half breakdown": breakdown / 2}
    relaxations |= {f"B = {b:g}": np.full(len(grid), b) for b in slack}
    dependence = [
        table(bounds.regression_dependence(g, grid, values, c, d), bounds.envelope, direction=d)
        for d in bounds.DIRECTIONS
    ]
    highest, lowest = bounds.relaxation(g, np.zeros(len(grid)))
    return Bounds(
        dependence=pd.concat(dependence, ignore_index=True),
        relaxation=pd.concat(
            [table(bounds.relaxation(g, b), bounds.rearranged, relaxation=name) for name, b in relaxations.items()],
            ignore_index=True,
        ),
        breakdown=tidy({"y": grid}, breakdown=breakdown, least_tenable=(highest - lowest).max(axis=(0, 2)) / 2),
        conditional=_conditional(model, fit, cohorts),
        always_observed=_always_observed(model, fit),
    )


def _conditional(model: Model, fit: Fit, cohorts: Array) -> pd.DataFrame:
    g = model.given_censoring(fit, cohorts)
    frame = tidy({"y": model.grid, "c": cohorts, "v": model.v}, dmtr_0=g[0], dmtr_1=g[1], dmte=g[1] - g[0])
    return frame[frame["c"] >= frame["y"]].reset_index(drop=True)


def _always_observed(model: Model, fit: Fit) -> pd.DataFrame:
    dmtr = fit.dmtr()
    seen = np.fmax.reduce(dmtr, axis=1)
    refuted = {"none": False, "monotone": seen[1] < seen[0] - 1e-9, "equal": False}
    frames = []
    for selection in bounds.SELECTION:
        lower, upper, share = bounds.always_observed(dmtr, selection)
        axes: dict[str, Any] = {"selection": [selection], "y": model.grid, "v": model.v}
        frames.append(tidy(axes, lower=lower, upper=upper, share=share, refuted=refuted[selection]))
    return pd.concat(frames, ignore_index=True)


def default_cohorts(c: Array, year: float) -> Array:
    """Every second year within the support of C, else its quartiles."""
    years = np.arange(2, 9, 2) * year
    inside = years[(years >= c.min() - year / 12) & (years <= c.max())]
    return (
        inside.astype(float) if len(inside) > 1 else np.unique(np.quantile(c, [0, 0.25, 0.5, 0.75, 1], method="lower"))
    )


def cohorts_in_days(c: Array) -> Array:
    """Every second horizon within the support of C, where the follow-up is too short to count in years."""
    step = 2 * months_apart(c.max())
    months = month_ends(24)[step - 1 :: step]
    inside = months[(months >= c.min()) & (months <= c.max())]
    return inside if len(inside) > 1 else default_cohorts(c, YEAR)
