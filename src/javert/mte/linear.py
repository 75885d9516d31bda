"""Least-squares distribution regression at every y at once, from cumulative sums."""

import numpy as np

from javert.mte.data import Integers, Sample
from javert.mte.spec import Array

COLLINEAR = 1e-10


def fit_path(
    sample: Sample,
    x: Array,
    weights: Array,
    first_event: Integers,
    leaves: Integers,
    points: int,
    degree: int,
) -> Array:
    """Slopes [arm, y, regressor] of 1{Y <= y, D = arm} on `x` and group effects; NaN where P is collinear.

    Row i is fitted at grid positions below leaves[i], and is an event from first_event[i] on.
    """
    width, k = points + 1, len(x)
    x = sample.demean(x, weights)  # changes no slope, and spares the sums from cancelling
    first_event = np.minimum(first_event, leaves)

    def since(position: Integers, values: Array, cell: Integers | int, cells: int) -> Array:
        """For each cell and y, the sum over rows whose position is beyond y."""
        sums = np.bincount(cell * width + position, values, cells * width).reshape(cells, width)
        return np.cumsum(sums[:, :0:-1], axis=1, dtype=float)[:, ::-1]

    def events(values: Array, cell: Integers, cells: int) -> Array:
        return since(leaves, values, cell, cells) - since(first_event, values, cell, cells)

    weighted, arm = x * weights, sample.d.astype(np.int64)
    mass = since(leaves, weights, sample.group, sample.groups)
    sums = np.array([since(leaves, row, sample.group, sample.groups) for row in weighted])
    means = np.divide(sums, mass, out=np.zeros_like(sums), where=mass > 0)
    counts = events(weights, arm * sample.groups + sample.group, 2 * sample.groups).reshape(2, -1, points)
    gram = np.empty((points, k, k))
    for j in range(k):
        for m in range(j + 1):
            gram[:, j, m] = gram[:, m, j] = since(leaves, weighted[j] * x[m], 0, 1)[0]
    scale = np.maximum(np.einsum("tjj->tj", gram), 1e-6 * mass.sum(axis=0)[:, None])
    gram -= np.einsum("jgt,mgt->tjm", sums, means)
    moments = np.array([events(row, arm, 2) for row in weighted]).transpose(2, 0, 1)
    moments = moments - np.einsum("jgt,dgt->tjd", means, counts)
    return _solve(gram, moments, scale, degree).transpose(2, 0, 1)


def _solve(a: Array, b: Array, scale: Array, degree: int) -> Array:
    """Gauss-Jordan at every y, controls first: a collinear control is skipped, a collinear P fails."""
    system, failed = np.concatenate([a, b], axis=2), np.zeros(len(a), dtype=bool)
    k = a.shape[1]
    for j in reversed(range(k)):
        usable = system[:, j, j] > COLLINEAR * scale[:, j]
        if j < degree:
            failed |= ~usable
        row = np.divide(system[:, j], system[:, j, j, None], out=np.zeros_like(system[:, j]), where=usable[:, None])
        system -= system[:, :, j, None] * row[:, None, :]
        system[:, j] = row
    system[failed] = np.nan
    return system[:, :, k:]
