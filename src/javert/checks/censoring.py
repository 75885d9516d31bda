"""Whether the follow-up is alike for everyone, as weighting by one Kaplan-Meier curve of it assumes."""

import numpy as np
import pandas as pd
from scipy import stats

from javert.checks.regression import regress
from javert.io.schemas import WEIGHT
from javert.mte.data import Sample
from javert.mte.spec import Array
from javert.mte.survival import censoring_curve, share_by


def _expected(sample: Sample) -> Array:
    """Each row's cumulative hazard of being censored, while it was at risk of that."""
    times, cdf = censoring_curve(sample)
    left = 1 - np.append(0, cdf)
    hazard = (times, np.cumsum(1 - np.divide(left[1:], left[:-1], out=np.ones(len(cdf)), where=left[:-1] > 0)))
    return share_by(hazard, np.where(sample.event, np.nextafter(sample.y, -np.inf), sample.y))


def common_censoring_test(sample: Sample) -> float:
    """A p-value from log-rank tests against the treatment, instruments and controls, and against the groups."""
    if sample.event.all():
        return 1.0
    expected = _expected(sample)
    excess = ~sample.event - expected
    terms = {f"x{i}": values for i, values in enumerate([sample.d, *sample.instruments, *sample.controls])}
    rows = pd.DataFrame({"excess": excess, WEIGHT: sample.weight, **terms})
    p_values = [regress(rows, "excess", list(terms)).joint_test(list(terms))[1]]
    gaps, variances = sample.group_sums(sample.weight * excess), sample.group_sums(sample.weight**2 * expected)
    if (enough := variances >= 5).sum() > 1:  # as for any chi-squared test of counts
        p_values.append(
            float(stats.chi2.sf((gaps[enough] ** 2 / variances[enough]).sum(), enough.sum() - enough.all()))
        )
    return min(1.0, len(p_values) * min(p_values))
