"""Sums over the rows of a curve's value, or of its integral, as weights on the curve's nodes.

The plain versions are the closed forms and regressions in tests/estimator/test_answers.py.
"""

import numpy as np

from javert.estimator.arrays import Array
from javert.jit import exact_kernel


@exact_kernel
def node_weights(p: Array, mass: Array, group: np.ndarray, nodes: int, is_integral: bool) -> Array:
    """Weights [group, node] that sum, over the rows, a curve's value at each row's p or its integral up to there."""
    gaps = nodes - 1
    weights, in_gap = np.zeros((group.max() + 1, nodes)), np.zeros((group.max() + 1, nodes))
    for i in range(len(p)):
        if np.isnan(p[i]):  # a draw whose first stage failed
            return weights * np.nan
        gap = min(int(p[i] * gaps), gaps - 1)
        part = p[i] * gaps - gap
        on_right = part**2 / 2 / gaps if is_integral else part
        weights[group[i], gap] += mass[i] * ((part / gaps if is_integral else 1) - on_right)
        weights[group[i], gap + 1] += mass[i] * on_right
        in_gap[group[i], gap] += mass[i]
    if is_integral:  # each gap that a row has passed is a whole trapezoid
        for own in range(len(weights)):
            passed = 0.0
            for gap in range(gaps - 1, -1, -1):
                passed += in_gap[own, gap + 1]
                weights[own, gap] += passed / 2 / gaps
                weights[own, gap + 1] += passed / 2 / gaps
    return weights
