"""The L1 logit, which minimises the sum of the log losses plus a penalty times the sum of the weights' sizes.

scikit-learn's solvers for it, and their arguments, change from version to version. SciPy's gives every version the
same classifier.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import Bounds, minimize
from scipy.sparse import csr_array
from scipy.special import expit

Array = NDArray[np.float64]
# The intercept is the weight of a constant this large, so it bears a tenth of the penalty.
_CONSTANT = 10.0
_SOLVER = {"ftol": 1e-10, "gtol": 1e-6, "maxiter": 5000}


def lasso_path(x: Array, positive: NDArray[np.bool_], penalties: Array) -> tuple[Array, Array]:
    """The intercepts [penalty] and the weights [penalty, column]. Each fit starts from the one before."""
    # Equal columns could share a weight in any way. It goes to the first.
    distinct = np.sort(np.unique(x, axis=1, return_index=True)[1])
    signed = csr_array(
        np.where(positive, 1, -1)[:, None] * np.column_stack([np.full(len(x), _CONSTANT), x[:, distinct]])
    )
    transposed, size = signed.T.tocsr(), signed.shape[1]

    # A weight is one non-negative part less another. That makes the penalty linear, and the bound gives exact zeros.
    def loss(parts: Array, penalty: float) -> tuple[float, Array]:
        margins = signed @ (parts[:size] - parts[size:])
        slope = -(transposed @ expit(-margins))
        return np.logaddexp(0, -margins).sum() + penalty * parts.sum(), np.concatenate([slope, -slope]) + penalty

    parts, intercepts, weights = np.zeros(2 * size), np.zeros(len(penalties)), np.zeros((len(penalties), x.shape[1]))
    for i, penalty in enumerate(penalties):
        parts = minimize(loss, parts, (penalty,), "L-BFGS-B", jac=True, bounds=Bounds(0, np.inf), options=_SOLVER).x
        found = parts[:size] - parts[size:]
        intercepts[i], weights[i, distinct] = _CONSTANT * found[0], found[1:]
    return intercepts, weights
