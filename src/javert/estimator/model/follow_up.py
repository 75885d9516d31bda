"""Which rows are fitted at each y, given that follow-ups end at different times.

"all": every row, as the paper's likelihood is printed.
"at_risk": the rows with C > y.
"increments": time is cut into intervals. Each interval's events are fitted on the rows followed through it, and
    the fits are added up. So a row that is followed for three years still informs the effect at five.
"""

import numpy as np

from javert.estimator.arrays import Array
from javert.estimator.inputs.sample import Sample
from javert.estimator.kernels.least_squares import Spans
from javert.estimator.specification import ModelSpec

# An interval ends each time that the rows still followed fall to this share. So the cuts do not depend on the grid.
_STILL_FOLLOWED = 0.9


def last_fitted(sample: Sample, spec: ModelSpec) -> Array:
    """The time from which each row is no longer fitted."""
    if spec.rows == "all" or not spec.censoring:
        return np.full(len(sample.y), np.inf)
    # A group leaves once only one judge's rows remain, since Z then varies only with the row's own treatment.
    return np.minimum(sample.c, sample.compared_until()) if spec.net else sample.c


def interval_ends(ends: Array) -> Array:
    """The instant before the first follow-up ends; before a tenth have ended; before a tenth of the rest; and so on."""
    steps = np.arange(np.log(len(ends)) / -np.log(_STILL_FOLLOWED))
    ended = np.floor(len(ends) * (1 - _STILL_FOLLOWED**steps)).astype(int)
    return np.nextafter(np.unique(np.sort(ends)[ended]), -np.inf)


class FittedRows:
    """The regressions behind a grid: one on every row, in which nobody has the event; then one at each y and cut."""

    def __init__(self, sample: Sample, grid: Array, ends: Array, in_increments: bool = False) -> None:
        cuts = interval_ends(ends) if in_increments else np.empty(0)
        cuts = cuts[cuts < grid[-1]]
        points = np.concatenate([[-np.inf], np.union1d(grid, cuts)])
        self._at_grid = np.searchsorted(points, grid)
        self._at_cuts = np.searchsorted(points, cuts)
        self._cuts_before = np.searchsorted(cuts, grid)
        leaves = np.searchsorted(points, ends)
        interval_over = np.append(self._at_cuts + 1, len(points))[np.searchsorted(cuts, sample.y)]
        self.spans = Spans(len(points), leaves, np.searchsorted(points, sample.y), np.minimum(leaves, interval_over))

    def on_grid(self, slopes: Array) -> Array:
        """From [arm, regression, regressor] to [arm, y, regressor]: the fit at y, plus those of earlier intervals."""
        earlier = np.cumsum(slopes[:, self._at_cuts], axis=1)
        earlier = np.concatenate([np.zeros_like(slopes[:, :1]), earlier], axis=1)
        return slopes[:, self._at_grid] + earlier[:, self._cuts_before]


def everyone(sample: Sample) -> Spans:
    """One regression on every row, for an outcome that is given directly."""
    first = np.zeros(len(sample.y), dtype=np.int64)
    return Spans(1, first + 1, first, first + 1)
