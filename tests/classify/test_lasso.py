import numpy as np
import pytest
import sklearn
import statsmodels.api as sm
from scipy.special import expit

from javert.classify.lasso import by_scipy, lasso_path


def sample(seed, rows, columns):
    rng = np.random.default_rng(seed)
    x = rng.random((rows, columns)) * (rng.random((rows, columns)) < 0.3)
    return x, rng.random(rows) < expit(4 * x[:, 0] - 3 * x[:, 1] + 0.3)


@pytest.mark.parametrize("version", [sklearn.__version__, "1.12.0"])
def test_it_agrees_with_statsmodels_with_and_without_liblinear(monkeypatch, version):
    monkeypatch.setattr(sklearn, "__version__", version)
    x, positive = sample(0, 300, 8)
    intercepts, weights = lasso_path(x, positive, np.array([10.0, 2.0]), 0)
    expected = sm.Logit(positive, sm.add_constant(x)).fit_regularized(alpha=[0.2, *[2] * 8], disp=False, acc=1e-12)
    assert [intercepts[1], *weights[1]] == pytest.approx(expected.params, abs=0.01)
    assert 0 < (weights[1] == 0).sum() < 7


@pytest.mark.parametrize("seed", range(5))
def test_with_more_phrases_than_texts_no_weight_can_be_improved(seed):
    """At the minimum, the loss's slope is the penalty for a weight that is not zero, and no more for the rest."""
    x, positive = sample(seed, 60, 200)
    x[:, -1] = x[:, 0]
    penalties = np.array([1, 0.1, 0.01])
    for penalty, intercept, weights in zip(penalties, *by_scipy(x, positive, penalties), strict=True):
        slope = x.T @ (positive - expit(intercept + x @ weights)) / penalty
        assert np.abs(slope).max() < 1.01
        assert weights[-1] == weights[0]
        assert slope[weights != 0] == pytest.approx(np.sign(weights[weights != 0]), abs=0.01)
