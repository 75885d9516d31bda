"""Specifications of the distribution regression, and default grids."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
YEAR = 365
# Up to this many, every event time can be a point of the grid.
MOST_EVENT_TIMES = 120
QUANTILES = tuple(round(0.05 * i, 2) for i in range(1, 20))


@dataclass(frozen=True)
class ModelSpec:
    name: str
    link: str  # "logit" or "identity"
    degree: int  # of the polynomial in the propensity score
    rows: str  # fitted at y: "all", or "at_risk" for those with C > y
    grid_end: float  # the quantile of C at which the default grid stops
    censoring: bool = True  # False gives the naive estimator
    second_stage_only: int = 0  # how many of the last controls stay out of the first stage
    net: bool = False  # use the judge's leniency net of the group's, where it is known
    jackknife: bool = False  # resample by leaving out each cluster
    unclipped: bool = False  # the DMTE and RMTE come from the DMTR before sorting and clipping
    lowers_degree: bool = False  # to what the instrument can identify, where another would be refused
    interact: tuple[str, ...] | None = ()  # the controls that may change the effect; None for all
    adds_terms: bool = False  # that the data show to be missing; see `mte.terms`
    knots: int = 0  # with any, a B-spline of `degree` takes the polynomial's place
    first_stage: str = "linear"  # or "logit"
    first_stage_degree: int | None = None  # `mte.terms` chooses it, unless the user has
    first_stage_knots: int = 0
    trim: float = 0.01  # a propensity score below 0 becomes this, and one above 1 as far below 1

    @property
    def is_flat(self) -> bool:
        """Whether the model allows no effect to vary with v."""
        return self.link == "identity" and self.degree + self.knots == 1


PRESETS = {
    "paper": ModelSpec("paper", "logit", 1, "all", 1.0),
    "series": ModelSpec("series", "identity", 2, "at_risk", 0.9),
    "robust": ModelSpec(
        "robust",
        "identity",
        2,
        "at_risk",
        0.9,
        net=True,
        jackknife=True,
        unclipped=True,
        lowers_degree=True,
        interact=None,
        adds_terms=True,
    ),
}


def could_be_days(end: float) -> bool:
    return YEAR < end <= 50 * YEAR


def default_grid(y: Array, c: Array, end: float) -> Array:
    """Weekly for a year, then monthly. Durations that cannot be days over years get a grid from the data."""
    if could_be_days(end):
        months = np.arange(12, 12 * end / YEAR + 1)
        grid = np.concatenate([np.arange(7.0, YEAR, 7), np.round(months * YEAR / 12)])
    else:
        grid = np.unique(y[(y < c) & (y <= end)])
        if len(grid) > MOST_EVENT_TIMES:
            spread = np.quantile(grid, np.linspace(0, 1, 61)[1:], method="lower")
            grid = np.union1d(spread, np.linspace(0, end, 61)[1:])
    return grid[(grid <= end) & (grid < c.max())]


def month_ends(count: int) -> Array:
    """The day on which each month ends. Every third is also a point of the weekly and monthly grid."""
    days = np.arange(1, count + 1) * YEAR / 12
    return np.where(days < YEAR, np.floor(days), np.round(days))


def grid_in_days(y: Array, c: Array, end: float) -> Array:
    """The default grid for durations known to be days. One that ends within a year gains the ends of months."""
    grid, months = default_grid(y, c, end), month_ends(12)
    return grid if end > YEAR or len(grid) == 0 else np.union1d(grid, months[(months <= end) & (months < c.max())])


def months_apart(follow_up: float) -> int:
    """The step between horizons, given the longest follow-up in days: a year, or less under two years."""
    if follow_up > 2 * YEAR:
        return 12
    return 3 if follow_up > YEAR else 2 if follow_up > 0.75 * YEAR else 1


def horizons(grid: Array, most: int = 8, follow_up: float | None = None) -> Array:
    """The durations to report: whole years if the grid has any, else a few spread over it.

    A `follow_up` of up to two years, in days, gets months instead.
    """
    if follow_up and (step := months_apart(follow_up)) < 12 and len(grid) > 8:
        months = np.intersect1d(grid, month_ends(12 * min(most, 2))[step - 1 :: step])
        if len(months) > 1:
            return months[:8]
    years = grid[(grid % YEAR == 0) & (grid > 0)]
    if len(years) and (len(grid) > most or len(years) == len(grid)):
        return years[:most]
    if len(grid) <= most:
        return grid
    return np.unique([grid[np.abs(grid - share * grid[-1]).argmin()] for share in (0.25, 0.5, 0.75, 1)])
