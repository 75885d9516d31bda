"""The L1 logit, which minimises the total log loss plus a penalty times the sum of the absolute weights.

scikit-learn retires its solver, liblinear, from version 1.10, and SciPy's then takes over. Where both exist liblinear
is used: it is quicker, and it stops with more phrases in the model, so fewer texts have none.
"""

import warnings

import numpy as np
import sklearn
from numpy.typing import NDArray
from scipy.optimize import Bounds, minimize
from scipy.sparse import csr_array, csr_matrix
from scipy.special import expit
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import LogisticRegression

Array = NDArray[np.float64]
# The intercept is the coefficient on a constant of this size, so it is penalised a tenth as much as the weights.
_CONSTANT = 10.0
_SOLVER = {"ftol": 1e-10, "gtol": 1e-6, "maxiter": 5000}


def lasso_path(x: Array, positive: NDArray[np.bool_], penalties: Array, seed: int) -> tuple[Array, Array]:
    """The intercepts [penalty] and the weights [penalty, column]."""
    has_liblinear = tuple(map(int, sklearn.__version__.split(".")[:2])) < (1, 10)
    return _by_liblinear(x, positive, penalties, seed) if has_liblinear else by_scipy(x, positive, penalties)


def _by_liblinear(x: Array, positive: NDArray[np.bool_], penalties: Array, seed: int) -> tuple[Array, Array]:
    logit = LogisticRegression(
        l1_ratio=1, solver="liblinear", intercept_scaling=_CONSTANT, max_iter=300, random_state=seed
    )
    sparse = csr_matrix(x)
    intercepts, weights = np.zeros(len(penalties)), np.zeros((len(penalties), x.shape[1]))
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        for i, penalty in enumerate(penalties):
            logit.set_params(C=1 / penalty).fit(sparse, positive)
            intercepts[i], weights[i] = logit.intercept_[0], logit.coef_[0]
    return intercepts, weights


def by_scipy(x: Array, positive: NDArray[np.bool_], penalties: Array) -> tuple[Array, Array]:
    """The same path by L-BFGS-B. Each fit starts from the solution for the previous penalty."""
    # Identical columns split their weight equally, so that a new text with only one of those phrases still counts.
    distinct, kind, copies = np.unique(x, axis=1, return_inverse=True, return_counts=True)
    signed = csr_array(np.where(positive, 1, -1)[:, None] * np.column_stack([np.full(len(x), _CONSTANT), distinct]))
    transposed, size = signed.T.tocsr(), signed.shape[1]

    # Write each weight as u - v with u, v >= 0. The penalty is then linear, and the bounds give exact zeros.
    def loss(parts: Array, penalty: float) -> tuple[float, Array]:
        margins = signed @ (parts[:size] - parts[size:])
        slope = -(transposed @ expit(-margins))
        return np.logaddexp(0, -margins).sum() + penalty * parts.sum(), np.concatenate([slope, -slope]) + penalty

    parts = np.zeros(2 * size)
    intercepts, weights = np.zeros(len(penalties)), np.zeros((len(penalties), x.shape[1]))
    for i, penalty in enumerate(penalties):
        parts = minimize(loss, parts, (penalty,), "L-BFGS-B", jac=True, bounds=Bounds(0, np.inf), options=_SOLVER).x
        found = parts[:size] - parts[size:]
        intercepts[i], weights[i] = _CONSTANT * found[0], (found[1:] / copies)[kind.ravel()]
    return intercepts, weights
