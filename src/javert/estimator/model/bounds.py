"""The formulas of partial identification: Appendices G, H and K of the paper.

`g[arm, y, c, v]` is the response conditional on C = c, and NaN where c <= y.
"""

from typing import Any

import numpy as np

from javert.durations import InWords
from javert.errors import InputError
from javert.estimator.arrays import Array
from javert.estimator.inputs.sample import Sample
from javert.estimator.model import effects
from javert.estimator.model.distribution_regression import Fit, Model
from javert.estimator.model.grids import Grid
from javert.estimator.model.survival import kaplan_meier, share_by

DIRECTIONS = ("negative", "positive")
SELECTION = ("none", "monotone", "equal")
# The support assumption is rejected if more than this share has had no event by the end of the grid.
SUPPORT_TOLERANCE = 0.01

Pair = tuple[Array, Array]  # a lower and an upper bound


def conditional_response(model: Model, fit: Fit) -> tuple[Array, Array]:
    """Values in the support of C (41 quantiles, and the first above each y), and g at them."""
    support = np.unique(model.sample.c)
    values = np.quantile(model.sample.c, np.linspace(0, 1, 41), method="lower")
    values = np.union1d(values, support[np.searchsorted(support, model.grid, side="right")])
    return values, np.where((values > model.grid[:, None])[:, :, None], model.given_censoring(fit, values), np.nan)


def dependence_terms(
    grid: Array, values: Array, c: Array, weights: Array, direction: str
) -> tuple[Array, Array, Array]:
    """a, b and k in the bounds [a g, k + b g] that each c gives. `values` are [c] or [y, c]."""
    order = np.argsort(c)
    cdf = np.append(0, np.cumsum(weights[order])) / weights.sum()

    def share(points: Array, side: Any) -> Array:
        return cdf[np.searchsorted(c[order], points, side=side)][..., None]

    below, at_most = share(values, "left"), share(values, "right")
    if direction == "negative":
        return 1 - below, at_most - share(grid, "left")[:, None], share(grid, "right")[:, None] + 1 - below
    return at_most, 1 - below, below


def regression_dependence(g: Array, terms: tuple[Array, Array, Array]) -> Pair:
    """Proposition G.1: max over c of a g <= DMTR <= min over c of k + b g.

    P(Y* <= y | C) rises with C under "negative" dependence, and falls with it under "positive".
    """
    (a, b, k), g = terms, g.clip(0, 1)
    return np.fmax.reduce(a * g, axis=2), np.fmin.reduce(k + b * g, axis=2).clip(0, 1)


def extremes(model: Model, fit: Fit, ends: Array) -> Pair:
    """The highest and lowest response over c, [arm, y, v].

    They replace the mean in step 5 of Algorithm B.2, so they are found in each group, then sorted, clipped and averaged
    like the estimate. If the specification does not sort the estimate, they are not sorted either.
    """
    highest, lowest = (
        effects.average(extreme.clip(0, 1) if model.spec.unclipped else effects.rearrange(extreme), fit.shares)
        for extreme in model.extremes_given_censoring(fit, ends)
    )
    return highest, lowest


def relaxation(highest: Array, lowest: Array, slack: Array) -> Pair:
    """Proposition G.2: max g - B <= DMTR <= min g + B, with one B for each y."""
    return (highest - slack[:, None]).clip(0, 1), (lowest + slack[:, None]).clip(0, 1)


def breakdown_points(highest: Array, lowest: Array) -> Array:
    """For each y, the smallest B at which the DMTE bounds contain zero at every v. Arrays are [arm, y, ..., v]."""
    return np.maximum(highest[1] - lowest[0], highest[0] - lowest[1]).max(axis=-1) / 2


def made_monotone(lower: Array, upper: Array) -> Pair:
    """Monotone bounds, for bounds that widen with y: a CDF is above all its earlier lower bounds."""
    return np.fmax.accumulate(lower, axis=1), np.fmin.accumulate(upper[:, ::-1], axis=1)[:, ::-1]


def rearranged(lower: Array, upper: Array) -> Pair:
    """Monotone bounds, sorted and clipped like the point estimate, so that bounds of zero width equal it."""
    return effects.rearrange(lower), effects.rearrange(upper)


def latest_quantiles(low: Array, grid: Array, quantiles: Array) -> Array:
    """[arm, tau, ...], and infinite where the CDF does not reach the quantile."""
    return np.nan_to_num(effects.quantile_response(low, grid, quantiles), nan=np.inf)


def effect_bounds(limits: Pair, monotone: Pair, steps: Grid, quantiles: Array) -> dict[str, Pair]:
    """DMTE, QMTE and RMTE bounds from DMTR bounds [arm, y, ...]. Crossed bounds are never swapped."""
    (lower, upper), (low, high), grid = limits, monotone, steps.points
    # A quantile that even the highest CDF does not reach lies somewhere beyond the grid.
    early = np.minimum(latest_quantiles(high, grid, quantiles), grid[-1])
    late = latest_quantiles(low, grid, quantiles)
    short = effects.restricted_mean(high, steps)[:, None]
    long = effects.restricted_mean(low, steps)[:, None]
    return {
        "dmte": (lower[1] - upper[0], upper[1] - lower[0]),
        "qmte": (early[1] - late[0], late[1] - early[0]),
        "rmte": (short[1] - long[0], long[1] - short[0]),
    }


def always_observed(dmtr: Array, seen: Array, selection: str) -> tuple[Array, Array, Array]:
    """Appendix K: DMTE bounds [y, ...] for those whose next crime is prosecuted either way, and their least share.

    `seen[arm, ...]` is P(S(d) = 1 | v).
    """
    share = {"none": seen[0] + seen[1] - 1, "monotone": seen[0], "equal": seen.min(axis=0)}[selection]
    with np.errstate(divide="ignore", invalid="ignore"):
        cdf = np.minimum(dmtr / seen[:, None], 1)
        q = np.ones_like(seen) if selection == "equal" else np.minimum(share / seen, 1)
        lower = np.maximum(0, (cdf - 1 + q[:, None]) / q[:, None])
        upper = np.minimum(1, cdf / q[:, None])
    informative = (share > 0) & (seen > 0).all(axis=0)
    least = np.where(informative, lower[1] - upper[0], -1.0)
    most = np.where(informative, upper[1] - lower[0], 1.0)
    return least, most, np.maximum(share, 0)


def check_support(sample: Sample, grid: Array, when: InWords) -> None:
    """The RMTE is the MTE only if everyone has the event within the grid."""
    if (left := 1 - share_by(kaplan_meier(sample), grid[-1])) > SUPPORT_TOLERANCE:
        raise InputError(
            f"The MTE is not identified: an estimated {left:.0%} have had no event by {when(grid[-1])}, the "
            "end of the grid, which contradicts the support assumption. Use the RMTE."
        )
