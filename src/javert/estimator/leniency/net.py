"""A judge's net leniency: the judge's treatment rate relative to that of the cell, such as a district and year."""

import numpy as np
import pandas as pd

from javert.estimator.arrays import Array
from javert.estimator.leniency.leave_out import LeaveOut
from javert.estimator.leniency.two_way import TwoWayEffects


class NetLeniency:
    """The first stage of UJIVE (Kolesár 2013), for one set of rows and any decisions on them.

    A row's decision is predicted twice without its case: from the judges, cells and controls, and from the cells and
    controls alone. The net leniency is the difference. Where each judge sits in one cell and there are no controls,
    that is the judge's leave-out rate less the cell's. `known` marks the rows that have a net leniency; a judge's only
    case has none.
    """

    def __init__(
        self,
        judge: np.ndarray,
        cell: np.ndarray,
        controls: Array | None = None,
        weights: Array | None = None,
        case: np.ndarray | None = None,
    ) -> None:
        size = len(judge)
        controls = np.empty((0, size)) if controls is None else controls
        weights = np.ones(size) if weights is None or size == 0 else weights / weights.mean()
        case = np.arange(size) if case is None else pd.factorize(case)[0]
        self.known = np.ones(size, dtype=bool)

        def fitted(first: np.ndarray) -> LeaveOut:
            rows = self.known
            effects = TwoWayEffects(first[rows], cell[rows], weights[rows])
            return LeaveOut(effects, controls[:, rows], weights[rows], case[rows])

        while self.known.any():
            self._with_judges = fitted(judge)
            if self._with_judges.known.all():
                self._without_judges = fitted(cell)
                break
            self.known[self.known] = self._with_judges.known

    def __call__(self, decision: Array) -> Array:
        """Each row's net leniency. Rows that are not `known` get 0, so they add nothing to the instrument."""
        net, own = np.zeros(len(decision)), decision[self.known]
        if len(own):
            net[self.known] = self._with_judges.added_to(self._without_judges, own)
        return net.round(12)  # so that rows which are alike tie, in whatever order they were summed
