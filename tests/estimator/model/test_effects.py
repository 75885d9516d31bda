import numpy as np
import pytest

from javert.estimator.model import effects
from javert.estimator.model.grids import Grid


def test_effects_equal_their_closed_forms():
    """Times are exponential, with a mean of 1 without treatment and 2 with it."""
    y, means = np.linspace(0, 3, 3001), np.array([1.0, 2.0])
    widths = np.r_[0.5, np.ones(len(y) - 2), 0.5] * 0.001
    dmtr = 1 - np.exp(-y / means[:, None])
    found = effects.treatment_effects(dmtr[:, :, None], Grid(y, widths), np.array([0.25, 0.5, 0.9]))
    np.testing.assert_allclose(found["dmte"][:, 0], np.exp(-y) - np.exp(-y / 2), atol=1e-12)
    # The treated do not reach the last quantile by y = 3.
    np.testing.assert_allclose(found["qmte"][:, 0], [-np.log(0.75), -np.log(0.5), np.nan], atol=0.001)
    assert found["rmte"].item() == pytest.approx(np.diff(means * (1 - np.exp(-3 / means))).item(), abs=1e-6)


def test_rearranging_sorts_along_y_and_skips_failed_fits():
    raw = np.array([[0.5, np.nan, 1.2, -0.1], [0.3, 0.2, 0.1, 0]])[:, :, None]
    np.testing.assert_array_equal(effects.rearrange(raw)[..., 0], [[0, np.nan, 0.5, 1], [0, 0.1, 0.2, 0.3]])
