"""Partial identification: Appendices F, G, H and K of the paper.

`g[arm, y, c, v]` is the response conditional on C = c, and NaN where c <= y.
"""

from typing import Any

import numpy as np
import pandas as pd

from javert.errors import InputError
from javert.mte import effects
from javert.mte.data import Sample
from javert.mte.model import Fit, Model
from javert.mte.spec import Array
from javert.mte.tables import tidy

DIRECTIONS = ("negative", "positive")
SELECTION = ("none", "monotone", "equal")
# Most that may still be without an event at the end for the support assumption to stand.
SUPPORT_TOLERANCE = 0.01
_SLACK = 1e-9


def conditional_response(model: Model, fit: Fit) -> tuple[Array, Array]:
    """Values in the support of C (41 quantiles, and the first above each y), and g at them."""
    support = np.unique(model.sample.c)
    values = np.quantile(model.sample.c, np.linspace(0, 1, 41), method="lower")
    values = np.union1d(values, support[np.searchsorted(support, model.grid, side="right")])
    return values, np.where((values > model.grid[:, None])[:, :, None], model.given_censoring(fit, values), np.nan)


def regression_dependence(g: Array, grid: Array, values: Array, c: Array, direction: str) -> tuple[Array, Array]:
    """DMTR bounds when P(Y* <= y | C) rises with C ("negative" dependence) or falls with it."""
    c = np.sort(c)

    def share(points: Array, side: Any) -> Array:
        return np.searchsorted(c, points, side=side) / len(c)

    below, at_most = share(values, "left")[:, None], share(values, "right")[:, None]
    if direction == "negative":
        between = at_most - share(grid, "left")[:, None, None]
        lower, upper = (1 - below) * g, share(grid, "right")[:, None, None] + (1 - below) + between * g
    else:
        lower, upper = at_most * g, below + (1 - below) * g
    return np.fmax.reduce(lower, axis=2).clip(0, 1), np.fmin.reduce(upper, axis=2).clip(0, 1)


def relaxation(g: Array, slack: Array) -> tuple[Array, Array]:
    """DMTR bounds [max g - B, min g + B], with one B for each y."""
    return np.fmax.reduce(g, axis=2) - slack[:, None], np.fmin.reduce(g, axis=2) + slack[:, None]


def breakdown_points(g: Array) -> Array:
    """For each y, the smallest B at which the DMTE bounds contain zero at every v."""
    highest, lowest = relaxation(g, np.zeros(g.shape[1]))
    return np.maximum(highest[1] - lowest[0], highest[0] - lowest[1]).max(axis=1) / 2


def envelope(lower: Array, upper: Array) -> tuple[Array, Array]:
    """Monotone bounds, for bounds that widen with y: a CDF is above all its earlier lower bounds."""
    return np.fmax.accumulate(lower, axis=1), np.fmin.accumulate(upper[:, ::-1], axis=1)[:, ::-1]


def rearranged(lower: Array, upper: Array) -> tuple[Array, Array]:
    """Monotone bounds, made as the point estimate is, so that they collapse to it."""
    return effects.rearrange(lower), effects.rearrange(upper)


def effect_bounds(
    limits: tuple[Array, Array], monotone: tuple[Array, Array], grid: Array, v: Array, quantiles: Array
) -> pd.DataFrame:
    """DMTE, QMTE and RMTE bounds from DMTR bounds. Crossed bounds are flagged as refuted, never swapped."""
    (lower, upper), (low, high) = limits, monotone
    crossed = (lower > upper + _SLACK).any(axis=0)
    early, late = (np.nan_to_num(effects.quantile_response(f, grid, quantiles), nan=np.inf) for f in (high, low))
    # A quantile that even the highest CDF does not reach lies somewhere beyond the grid.
    floor = np.minimum(early, grid[-1])
    short, long = effects.restricted_mean(high, grid), effects.restricted_mean(low, grid)
    parts = {
        "dmte": (grid, lower[1] - upper[0], upper[1] - lower[0], crossed),
        "qmte": (quantiles, floor[1] - late[0], late[1] - floor[0], (early > late).any(axis=0)),
        "rmte": (grid[-1:], short[1] - long[0], long[1] - short[0], (short > long + _SLACK).any(axis=0)),
    }
    frames = [
        tidy({"effect": [name], "at": at, "v": v}, lower=least, upper=most, refuted=refuted)
        for name, (at, least, most, refuted) in parts.items()
    ]
    return pd.concat(frames, ignore_index=True)


def always_observed(dmtr: Array, selection: str) -> tuple[Array, Array, Array]:
    """DMTE bounds [y, v] for those whose next crime is prosecuted either way, and their least share [v]."""
    seen = np.fmax.reduce(dmtr, axis=1)
    share = {"none": seen[0] + seen[1] - 1, "monotone": seen[0], "equal": seen.min(axis=0)}[selection]
    with np.errstate(divide="ignore", invalid="ignore"):
        cdf = dmtr / seen[:, None]
        q = np.ones_like(seen) if selection == "equal" else np.minimum(share / seen, 1)
        lower, upper = np.maximum(0, (cdf - 1 + q[:, None]) / q[:, None]), np.minimum(1, cdf / q[:, None])
    informative = (share > 0) & (seen > 0).all(axis=0)
    least, most = (
        np.where(informative, lower[1] - upper[0], -1.0),
        np.where(informative, upper[1] - lower[0], 1.0),
    )
    return least, most, np.maximum(share, 0)


def kaplan_meier(y: Array, c: Array) -> tuple[Array, Array]:
    """The times of the events, and the estimated share who have had one by each. A row with Y = C is no longer seen."""
    times, events = np.unique(y[y < c], return_counts=True)
    ended = np.searchsorted(np.sort(y[y < c]), times) + np.searchsorted(np.sort(y[y >= c]), times, side="right")
    return times, 1 - np.cumprod(1 - events / (len(y) - ended))


def survival(sample: Sample, y: float) -> float:
    """The Kaplan-Meier share without an event by y."""
    times, cdf = kaplan_meier(sample.y, sample.c)
    return float(1 - np.append(0, cdf)[np.searchsorted(times, y, side="right")])


def check_support(sample: Sample, grid: Array) -> None:
    """The RMTE is the MTE only if everyone has the event within the grid."""
    if (left := survival(sample, grid[-1])) > SUPPORT_TOLERANCE:
        raise InputError(
            f"The MTE is not identified: an estimated {left:.0%} have had no event by {grid[-1]:g}, the end of "
            "the grid, which contradicts the support assumption. Use the RMTE."
        )
