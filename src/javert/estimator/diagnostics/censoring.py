"""Test that censoring has one distribution for everyone, as the Kaplan-Meier censoring weights assume."""

import numpy as np
from scipy import stats

from javert.estimator.arrays import Array, standardise
from javert.estimator.inputs.sample import Sample
from javert.estimator.model.survival import censoring_curve, share_by
from javert.estimator.regression import is_rare

# A category is tested only if it has this many expected censorings, as in any chi-squared test of counts.
_LEAST_EXPECTED = 5


def _expected(sample: Sample) -> Array:
    """Each row's cumulative hazard of being censored, while it was at risk of that."""
    times, cdf = censoring_curve(sample)
    left = 1 - np.append(0, cdf)
    hazard = (times, np.cumsum(1 - np.divide(left[1:], left[:-1], out=np.ones(len(cdf)), where=left[:-1] > 0)))
    return share_by(hazard, np.where(sample.event, np.nextafter(sample.y, -np.inf), sample.y))


def common_censoring_test(sample: Sample) -> float:
    """A p-value from log-rank tests against the treatment, instruments and controls, and against the groups."""
    expected = _expected(sample)
    excess = sample.weight * (~sample.event - expected)
    variance = sample.weight**2 * expected
    tests = []
    terms = [x for x in (sample.d, *sample.instruments, *sample.controls) if not is_rare(x, expected, _LEAST_EXPECTED)]
    if terms and expected.sum() >= _LEAST_EXPECTED:
        x = standardise(np.array(terms))
        x -= np.average(x, axis=1, weights=sample.weight * expected)[:, None]
        information = (x * variance) @ x.T
        tests.append(
            (
                x @ excess @ np.linalg.pinv(information, 1e-10) @ x @ excess,
                np.linalg.matrix_rank(information, rtol=1e-10),
            )
        )
    if (enough := sample.group_sums(expected) >= _LEAST_EXPECTED).sum() > 1:
        by_group = sample.group_sums(excess)[enough] ** 2 / sample.group_sums(variance)[enough]
        tests.append((by_group.sum(), enough.sum() - enough.all()))
    return min([1.0, *(len(tests) * float(stats.chi2.sf(*test)) for test in tests)])
