"""How much of the noise in treatments and outcomes is shared within a case, a cluster, a sitting or a judge."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import ndtr

from javert.estimator.arrays import Array, Integers, crossed
from javert.estimator.inputs.sample import Sample
from javert.estimator.model.distribution_regression import Model
from javert.estimator.model.survival import telling_outcome

# Sets of made-up noise, which show what taking out the cells and controls does to each level's sums of squares.
_PROBES = 8


@dataclass(frozen=True)
class Sharing:
    """A normal copula for each row's resistance and its luck. A row's two are independent of each other."""

    levels: list[Integers]  # each row's code at each level; the first level is the row itself
    covariances: Array  # [level, 2, 2], which add up to the identity

    def draw(self, rng: np.random.Generator) -> Array:
        """[2, row], each uniform."""
        total = np.zeros((2, len(self.levels[0])))
        for codes, covariance in zip(self.levels, self.covariances, strict=True):
            shocks = rng.multivariate_normal(np.zeros(2), covariance, codes.max() + 1, check_valid="ignore")
            total += shocks[codes].T
        return np.asarray(ndtr(total))


def _levels(sample: Sample) -> list[Integers]:
    """Each distinct way of grouping the rows, the judges last. One that holds whole cells is absorbed by them."""
    judge = np.zeros(len(sample.y), dtype=int) if sample.judge is None else sample.judge
    sitting = crossed(sample.group, judge)
    case = [] if sample.case is None else [sample.case, crossed(sample.case, sitting)]
    candidates = [np.arange(len(judge)), *case, sample.cluster, crossed(sample.cluster, sitting), sitting, judge]
    levels: list[Integers] = []
    for codes in (pd.factorize(codes)[0] for codes in candidates):
        is_absorbed = crossed(codes, sample.group).max() == sample.groups - 1
        if not levels or not (is_absorbed or any(np.array_equal(codes, other) for other in levels)):
            levels.append(codes)
    return levels


def learn_sharing(model: Model) -> Sharing:
    """Variance components of the treatment, and of the outcome less its 2SLS effect, by the method of moments."""
    sample, levels = model.sample, _levels(model.sample)
    _, outcome, followed = telling_outcome(sample)
    if len(levels) == 1 or np.count_nonzero(followed) < 2:
        return Sharing(levels[:1], np.eye(2)[None])

    def left(values: Array) -> Array:
        return sample.residual(values, model.others, followed) * (followed > 0)

    def products(one: Array, other: Array) -> Array:
        return np.array([np.bincount(codes, one) @ np.bincount(codes, other) for codes in levels])

    z, d, y = left(np.array([model.first.strictness, sample.d, outcome]))
    if abs(first_stage := (followed * z) @ d) > 1e-9:
        y = y - d * np.clip((followed * z) @ y / first_stage, -1, 1)
    rng = np.random.default_rng(0)
    probes = [left(rng.standard_normal((_PROBES, codes.max() + 1))[:, codes]) for codes in levels]
    expected = np.array([np.mean([products(noise, noise) for noise in own], axis=0) for own in probes]).T
    seen = np.array([products(d, d), products(y, y), products(d, y)]).T
    of_d, of_y, joint = np.linalg.lstsq(expected, seen, rcond=1e-10)[0][1:].T
    variances = np.maximum(seen[0, :2] / expected[0, 0], 1e-12)
    if sample.judge is not None:  # what a judge's cases share in their treatment is the judge's leniency
        of_d[[np.array_equal(codes, pd.factorize(sample.judge)[0]) for codes in levels[1:]]] = 0
    return Sharing(levels, _copula(of_d / variances[0], of_y / variances[1], joint / np.sqrt(variances.prod())))


def _copula(of_d: Array, of_y: Array, joint: Array) -> Array:
    """From each level's correlations of 0/1 outcomes to those of the normal variables behind them."""
    of_d, of_y, joint = np.sin(np.pi / 2 * np.clip([of_d, of_y, np.abs(joint)], 0, 1))
    of_d, of_y = (shares / max(shares.sum(), 1) for shares in (of_d, of_y))
    joint = np.minimum(joint, np.sqrt(of_d * of_y))
    room = np.sqrt(max(1 - of_d.sum(), 0) * max(1 - of_y.sum(), 0))
    # The sign is the one that adds to the rehearsal's own selection, so that the two cannot hide each other.
    joint = -joint * min(1, room / max(joint.sum(), 1e-12))
    shared = np.array([[of_d, joint], [joint, of_y]]).transpose(2, 0, 1)
    return np.concatenate([(np.eye(2) - shared.sum(axis=0))[None], shared])
