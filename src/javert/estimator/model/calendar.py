"""Default grids and horizons, in weeks, months and years."""

import numpy as np

from javert.estimator.arrays import Array

YEAR = 365
# Up to this many, every event time can be a point of the grid.
MOST_EVENT_TIMES = 120


def could_be_days(end: float) -> bool:
    return YEAR < end <= 50 * YEAR


def default_grid(y: Array, c: Array, end: float) -> Array:
    """Weekly for a year, then monthly. If `end` is not 1 to 50 years in days, the grid comes from the event times."""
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
