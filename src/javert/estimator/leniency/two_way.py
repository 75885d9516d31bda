"""Least squares on two sets of fixed effects, such as judges and cells."""

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from javert.errors import InputError
from javert.estimator.arrays import Array, crossed, within
from javert.jit import exact_kernel

# Levels linked by shared rows, such as a district's judges, form one dense system. At this size it takes several GB.
MOST_LINKED = 15_000


class TwoWayEffects:
    """The means of one set of effects are subtracted, and the other's normal equations are solved.

    Those equations fall apart into blocks of linked levels, such as the judges who share a district. The set with the
    smaller blocks is the one solved, so either set may have any number of levels.
    """

    def __init__(self, first: np.ndarray, second: np.ndarray, weights: Array) -> None:
        first, second = (pd.factorize(codes, sort=True)[0] for codes in (first, second))
        joint = sparse.csr_array((weights, (first, second)))
        blocks, block = connected_components(sparse.block_array([[None, joint], [joint.T, None]]), directed=False)
        first_block, block = np.split(block, [joint.shape[0]])
        if np.bincount(first_block).max() < np.bincount(block).max():
            first, second, joint, block = second, first, joint.T.tocsr(), first_block
        self.rank = sum(joint.shape) - blocks
        self._absorbed, self._solved, self._weights, self._block = first, second, weights, block
        self._mass = np.bincount(first, weights)
        self._shares = sparse.csr_array(sparse.diags_array(1 / self._mass) @ joint)
        self._is_nested = blocks == len(block)  # the absorbed effects then span the others
        if not self._is_nested:
            self._invert(sparse.diags_array(np.bincount(second, weights)) - joint.T @ self._shares)

    def _invert(self, equations: sparse.sparray) -> None:
        """Store the blocks' inverses in one flat array, with entry (j, k) at `_row_start[j] + _place[k]`."""
        size = np.bincount(self._block)[self._block]
        if size.max() > MOST_LINKED:
            raise InputError(
                f"Over {MOST_LINKED:,} judges and as many cells are linked by shared cases, which is the limit for "
                "one system of equations. Use coarser fixed effects, or split the judges, as in judge='region:judge'."
            )
        order = np.lexsort((self._block, size))
        self._row_start, self._place = np.empty((2, len(size)), dtype=np.int64)
        self._row_start[order] = np.cumsum(size[order]) - size[order]
        self._members = [order[size[order] == count].reshape(-1, count) for count in np.unique(size)]
        for members in self._members:
            self._place[members] = np.arange(members.shape[1])
        self._inverse, entries = np.zeros(size.sum()), equations.tocoo()
        self._inverse[self._row_start[entries.row] + self._place[entries.col]] = entries.data
        for members in self._members:
            # Effects are identified only up to a constant. Adding a constant to the block picks one, with the same fit.
            self._blocks(members)[:] = np.linalg.inv(self._blocks(members) + self._weights.mean())

    def _blocks(self, members: np.ndarray) -> Array:
        count, size = members.shape
        return self._inverse[self._row_start[members[0, 0]] :][: count * size * size].reshape(count, size, size)

    def alike(self, case: np.ndarray) -> np.ndarray:
        """A code for the rows of one case that share both effects."""
        return crossed(case, self._absorbed, self._solved)

    def residuals(self, values: Array) -> Array:
        left = within(values, self._absorbed, self._weights)
        if self._is_nested:
            return left
        effects = np.bincount(self._solved, self._weights * left)
        for members in self._members:
            effects[members] = (self._blocks(members) @ effects[members][:, :, None])[:, :, 0]
        return left - within(effects[self._solved], self._absorbed, self._weights)

    def influence(self, rows: np.ndarray, others: np.ndarray) -> Array:
        """Entries (rows[i], others[i]) of the hat matrix, each divided by the weight of others[i]."""
        a, b = self._absorbed, self._solved
        found = (a[rows] == a[others]) / self._mass[a[rows]]
        if self._is_nested:
            return found
        # A row's demeaned indicator is that of its own solved level, less the shares in its absorbed level.
        count = len(self._block)
        vectors = sparse.vstack([sparse.eye_array(count), self._shares], format="csr")
        stored = vectors.indptr.astype(np.int64), vectors.indices.astype(np.int64), vectors.data
        linked = np.flatnonzero(self._block[b[rows]] == self._block[b[others]])
        for left, left_sign in ((b, 1), (a + count, -1)):
            for right, right_sign in ((b, 1), (a + count, -1)):
                position, pairs = pd.factorize(left[rows[linked]] * vectors.shape[0] + right[others[linked]])
                ends = np.divmod(pairs, vectors.shape[0])
                products = _products(*ends, *stored, self._inverse, self._row_start, self._place)
                found[linked] += left_sign * right_sign * products[position]
        return found


@exact_kernel
def _products(
    left: np.ndarray, right: np.ndarray, starts: np.ndarray, levels: np.ndarray, values: Array,
    inverse: Array, row_start: np.ndarray, place: np.ndarray,
) -> Array:  # fmt: skip
    """u' inverse v for each pair of sparse vectors, which are given by their rows in one compressed matrix."""
    out = np.zeros(len(left))
    for pair in range(len(left)):
        for i in range(starts[left[pair]], starts[left[pair] + 1]):
            for k in range(starts[right[pair]], starts[right[pair] + 1]):
                out[pair] += values[i] * values[k] * inverse[row_start[levels[i]] + place[levels[k]]]
    return out
