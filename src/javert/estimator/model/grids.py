"""The durations at which the model is fitted, and how the area under a curve is summed over them."""

from dataclasses import dataclass

import numpy as np

from javert.estimator.arrays import Array
from javert.estimator.inputs.sample import Sample
from javert.estimator.model.calendar import MOST_EVENT_TIMES, could_be_days, default_grid, grid_in_days, horizons
from javert.estimator.model.survival import censoring_curve, time_of
from javert.estimator.specification import ModelSpec

# If event times repeat this often on average, they are taken to be recorded in whole periods, such as months.
_REPEATS = 5
# A weekly grid is too coarse if one of its steps holds this share of the events.
_CROWDED = 0.25
_MOST_HORIZONS = 8


@dataclass(frozen=True)
class Grid:
    points: Array
    widths: Array  # the area under a distribution function is the sum of its values times these

    @classmethod
    def over(cls, points: Array, sample: Sample) -> "Grid":
        """Integrate as a step function if every event time is a grid point, and otherwise by trapezoids."""
        times = sample.y[sample.event & (sample.y <= points[-1])]
        after = np.diff(points, append=points[-1])
        if len(times) and (points[np.searchsorted(points, times)] == times).all():
            return cls(points, after)
        return cls(points, (np.diff(points, prepend=min(0, sample.y.min(), points[0])) + after) / 2)


def own_grid(sample: Sample, spec: ModelSpec, in_days: bool = False) -> Array:
    """The default grid. It ends at the specification's quantile of the follow-up, or at the last Y if all are seen."""
    if sample.is_complete and not _is_calendar(sample, in_days):
        return _of_outcomes(sample.y)
    if sample.flag is None:
        end = float(sample.quantile(sample.c, spec.grid_end))
    else:
        end = min(float(time_of(censoring_curve(sample), spec.grid_end)), sample.y.max())
    end = sample.y.max() if sample.is_complete else end
    y = np.where(sample.event, sample.y, sample.c)
    grid = (grid_in_days if in_days else default_grid)(y, sample.c, end)
    times = y[(y < sample.c) & (y <= end)]
    if could_be_days(end) and len(times) and _escape(times, grid):
        grid = np.union1d(grid, _of_outcomes(times))
    return np.union1d(grid, end) if sample.is_complete else grid


def _is_calendar(sample: Sample, in_days: bool) -> bool:
    """For outcomes that are all observed: whether they are days. Without a follow-up they could be anything."""
    return in_days or (sample.has_follow_up and could_be_days(sample.y.max()))


def _escape(times: Array, grid: Array) -> bool:
    """Whether the calendar grid is too coarse: times come in whole periods, or one step holds too many events."""
    in_periods = len(np.unique(times)) <= min(MOST_EVENT_TIMES, len(times) / _REPEATS)
    return bool(in_periods or np.bincount(np.searchsorted(grid, times)).max() > _CROWDED * len(times) > _REPEATS)


def _of_outcomes(y: Array) -> Array:
    """Each value if there are few; else 200 quantiles, with 40 even steps to fill the tails."""
    if len(distinct := np.unique(y)) <= MOST_EVENT_TIMES:
        return distinct
    even = distinct[np.searchsorted(distinct, np.linspace(distinct[0], distinct[-1], 41)[:-1])]
    return np.union1d(np.quantile(y, np.linspace(0, 1, 201), method="lower"), even)


def own_horizons(sample: Sample, grid: Array, in_days: bool, most: int, follow_up: float | None) -> Array:
    """The points to report: those of `horizons` for durations, and the quartiles for any other outcome."""
    if not sample.is_complete or _is_calendar(sample, in_days):
        return horizons(grid, most, follow_up)
    # By the highest outcome everyone has had the event, so the effect there is zero.
    below = grid[grid < sample.y.max()] if grid[0] < sample.y.max() else grid[:1]
    if len(below) <= _MOST_HORIZONS:
        return below
    return np.unique([below[np.abs(below - y).argmin()] for y in sample.quantile(sample.y, [0.25, 0.5, 0.75])])
