"""Least squares on two sets of fixed effects and any controls, predicting each row without its own case."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

from javert.errors import InputError
from javert.estimator.arrays import Array
from javert.estimator.leniency.two_way import TwoWayEffects

# The tolerance below which a row's leverage counts as 1, or a control as collinear.
_NOTHING = 1e-8
# One case that is left out is a dense system too, with an equation for each judge in each cell.
MOST_IN_CASE = 5_000


class Projection:
    """Least squares on the fixed effects and the controls."""

    def __init__(self, effects: TwoWayEffects, controls: Array, weights: Array) -> None:
        self._effects, self._root = effects, np.sqrt(weights)
        self._basis = self._orthonormal(controls)
        self.rank = effects.rank + self._basis.shape[1]

    def _orthonormal(self, controls: Array) -> Array:
        """An orthonormal basis of the controls net of the fixed effects, with rows scaled by their weights' roots."""
        varying = [(x - x.mean()) / x.std() for x in controls if np.ptp(x) > 0]
        left = np.array([self._root * self._effects.residuals(x) for x in varying]).reshape(-1, len(self._root))
        lengths, directions = np.linalg.eigh(left @ left.T)
        kept = lengths > _NOTHING**1.5 * (self._root @ self._root) * max(len(left), 1)
        return left.T @ (directions[:, kept] / np.sqrt(lengths[kept]))

    def residuals(self, values: Array) -> Array:
        """Residuals of the fit to all rows, with no case left out."""
        scaled = self._root * self._effects.residuals(values)
        return (scaled - self._basis @ (self._basis.T @ scaled)) / self._root


@dataclass(frozen=True)
class _Cases:
    """Cases with the same number of directions."""

    directions: np.ndarray  # [case, direction]
    added: Array  # [case, direction, direction]: (I - H)^-1 - I
    unknown: Array  # the same shape: projects on what the other cases cannot predict, such as a cell within the case


class LeaveOut(Projection):
    """Leave-one-case-out predictions from one fit: a left-out case's residuals are (I - H)^-1 times the full fit's.

    A case is any set of rows, and H is its block of the hat matrix. H acts in few directions, however many rows the
    case has: one for each judge in each cell, and one for each control. `known` marks the rows that the other cases
    can predict.
    """

    def __init__(self, effects: TwoWayEffects, controls: Array, weights: Array, case: np.ndarray) -> None:
        super().__init__(effects, controls, weights)
        bench = effects.alike(case)
        self._span, row, root_mass = self._directions(case, bench, weights)
        of_controls = self._span.T @ self._basis
        owner = case[row]
        order, size = np.argsort(owner, kind="stable"), np.bincount(owner)[owner]
        if size.max() > MOST_IN_CASE:
            raise InputError(
                f"Some rows that are left out together span over {MOST_IN_CASE:,} pairs of a judge and a cell. Give a "
                "finer column as `leave_out`."
            )
        self._cases: list[_Cases] = []
        is_known = np.zeros(len(row), dtype=bool)
        for count in np.unique(size):
            own = order[size[order] == count].reshape(-1, count)
            hat = effects.influence(np.repeat(row[own], count, axis=1).ravel(), np.tile(row[own], count).ravel())
            hat = hat.reshape(-1, count, count) * root_mass[own][:, :, None] * root_mass[own][:, None, :]
            inverse, unknown = _inverted(np.eye(count) - hat - of_controls[own] @ of_controls[own].mT)
            self._cases.append(_Cases(own, inverse - np.eye(count), unknown))
            is_known[own] = np.diagonal(unknown, axis1=1, axis2=2) < 1 - _NOTHING
        self.known = is_known[bench]

    def _directions(
        self, case: np.ndarray, bench: np.ndarray, weights: Array
    ) -> tuple[sparse.csc_array, np.ndarray, Array]:
        """Orthonormal columns, each within one case; a row of that case; and the root of a bench's weight, else 0."""
        rows = np.arange(len(case))
        root_mass = np.sqrt(np.bincount(bench, weights))
        of_benches = sparse.csc_array((self._root / root_mass[bench], (rows, bench)))
        first_rows = np.unique(bench, return_index=True)[1]
        # Within a bench, rows differ only in their controls.
        left = self._basis - of_benches @ (of_benches.T @ self._basis)
        varying = np.flatnonzero(np.abs(left).max(axis=1, initial=0) > _NOTHING**1.5)
        values, places = [], []
        for own in pd.Series(varying).groupby(case[varying]).indices.values():
            vectors, lengths, _ = np.linalg.svd(left[varying[own]], full_matrices=False)
            values += list(vectors.T[lengths > _NOTHING])
            places += [varying[own]] * int((lengths > _NOTHING).sum())
        if not values:
            return of_benches, first_rows, root_mass
        starts = np.cumsum([0, *map(len, places)])
        within_benches = sparse.csc_array(
            (np.concatenate(values), np.concatenate(places), starts), (len(rows), len(values))
        )
        return (
            sparse.hstack([of_benches, within_benches], format="csc"),
            np.concatenate([first_rows, [own[0] for own in places]]),
            np.concatenate([root_mass, np.zeros(len(values))]),
        )

    def _by_case(self, matrices: list[Array], values: Array) -> Array:
        """Each case's values, multiplied by its matrix."""
        along = self._span.T @ (self._root * values)
        for cases, matrix in zip(self._cases, matrices, strict=True):
            along[cases.directions] = np.einsum("cik,ck->ci", matrix, along[cases.directions])
        return np.asarray(self._span @ along / self._root)

    def errors(self, values: Array) -> Array:
        """The values less their prediction from the other cases."""
        residuals = self.residuals(values)
        return residuals + self._by_case([cases.added for cases in self._cases], residuals)

    def added_to(self, fewer: "LeaveOut", values: Array) -> Array:
        """What this fit adds to the prediction of one with `fewer` regressors, as far as the other cases can tell."""
        added = fewer.errors(values) - self.errors(values)
        return added - self._by_case([cases.unknown for cases in self._cases], added)


def _inverted(matrices: Array) -> tuple[Array, Array]:
    """For symmetric matrices: their pseudo-inverses, and the projections on their null spaces."""
    if matrices.shape[1] == 1:
        values, vectors = matrices[:, 0], np.ones_like(matrices)
    else:
        values, vectors = np.linalg.eigh(matrices)
    is_null = values <= _NOTHING
    inverse = vectors * (1 / np.where(is_null, np.inf, values))[:, None, :] @ vectors.mT
    return inverse, vectors * is_null[:, None, :] @ vectors.mT
