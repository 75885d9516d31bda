"""Warnings that come from how the cases were assigned: the judges' labels, the cells, and the groups' own rates."""

import numpy as np
import pandas as pd
from scipy.special import stdtr

from javert.durations import InWords
from javert.estimator.arrays import Array, Integers
from javert.estimator.inputs.sample import Sample
from javert.estimator.judges import Judges
from javert.estimator.model.distribution_regression import Fit, Model
from javert.estimator.model.survival import telling_outcome
from javert.estimator.model.terms import GROUP_RATE

# These tests run on every estimate, so their level is low, to keep false alarms rare.
_LEVEL = 0.01
# Warn if the rows' own treatments shift a plain leave-out rate's first stage by this share or more.
_MOST_LEAK = 0.1
_MANY_CELLS = 30
# Whole numbers are taken for labels if their polynomial explains under this share of what one dummy per value would.
_LEAST_CAPTURED, _ROWS_A_VALUE = 0.5, 5


def _p_value(scores: Array, clusters: Integers) -> float:
    """Test that the scores have mean zero, using the larger of their clustered and unclustered variances."""
    sums = np.bincount(clusters, scores)
    if (variance := max(sums @ sums, scores @ scores)) < 1e-18:
        return 1.0
    return float(2 * stdtr(max(len(sums) - 1, 1), -abs(scores.sum()) / np.sqrt(variance)))


def _clusters(sample: Sample) -> Integers:
    """The clusters for these tests: the user's if there are enough; else the cells if there are enough; else rows."""
    if _MANY_CELLS <= sample.clusters < len(sample.y):
        return sample.cluster
    return sample.group if sample.groups >= _MANY_CELLS else np.arange(len(sample.y))


def leniency_disagrees(model: Model, judges: Judges) -> str | None:
    if not (model.spec.net and model.sample.net is not None and judges.labels.doubtful):
        return None
    return (
        "A judge label's leniency in one group hardly predicts it in the next, so each group is taken to have its "
        "own judges. If they are the same people, what varies is the sitting and not the judge, and the estimates "
        "can be far off; in that case give the groups as fixed_effects, and otherwise write judge='group:judge'."
    )


def own_treatment_leaks(model: Model, is_leniency: bool) -> str | None:
    """Fixed effects subtract the cell's mean of a plain leave-out rate, and that mean includes the row's own D."""
    sample, w = model.sample, model.sample.weight
    if not (model.spec.net and is_leniency and sample.net is None):
        return None
    z, d = (sample.demean(values, w) for values in (sample.z, sample.d))
    of_cell = sample.rows_of(sample.group_sums(w * sample.z) / sample.group_sums(w))
    is_plain = sample.z.min() >= 0 and np.abs(of_cell - (sample.d - d)).mean() < 0.1
    leak = sample.groups * np.mean(w * d**2)
    if not is_plain or leak < _MOST_LEAK * abs(w * z @ d):
        return None
    return (
        "The instrument looks like a judge's leave-one-out rate, into which the fixed effects bring back each row's "
        f"own treatment ({leak / (leak + abs(w * z @ d)):.0%} of its strength), so the estimates are biased; name the "
        "judge's column as `judge`."
    )


def effect_varies_by_group(model: Model, when: InWords) -> str | None:
    """A test of overidentification: P0 × u, which compares cells, must show the slope that the model has found."""
    sample, spec = model.sample, model.spec
    if not spec.lottery or spec.link != "identity" or spec.is_flat or sample.groups == 1:
        return None
    if GROUP_RATE in model.terms.interacted:
        return None
    y, outcome, w = telling_outcome(sample)
    pairs, lottery = model.instrumented(), model.lottery
    z, x, (across, outcome) = (
        sample.residual(values, model.others, w)
        for values in (pairs.instruments, pairs.regressors, np.array([lottery.p0 * lottery.u, outcome]))
    )
    inverse = np.linalg.pinv((z * w) @ x.T)
    errors = outcome - inverse @ (z * w) @ outcome @ x
    unshared = across - x @ (w * across) @ inverse @ z
    if (p_value := _p_value(w * unshared * errors, _clusters(sample))) > _LEVEL:
        return None
    return (
        f"The effect by {when(y)} differs between groups that treat more and groups that treat less, in a way that the "
        f"judges within a group do not bear out (p = {p_value:.1g}), so the slope in v can be wrong; rely on the LATE, "
        "or add the group's column to `interact`."
    )


def instrument_is_labels(model: Model, fit: Fit, names: list[str]) -> str | None:
    """Warn of whole numbers, such as judges' IDs, that predict the treatment but not through their order."""
    sample, w = model.sample, model.sample.weight
    for name, z in zip(names, sample.instruments, strict=False):
        if (z % 1).any() or not 3 < (count := len(np.unique(z))) <= len(z) / _ROWS_A_VALUE:
            continue
        value = pd.factorize(z)[0]
        left = sample.d - (fit.first_stage.scores if model.spec.first_stage == "logit" else fit.first_stage.index)
        sums = np.bincount(value, w * left)
        noise = np.bincount(value, w**2) * np.mean(w * left**2)
        missed = np.sum((sums**2 - noise) / np.bincount(value, w))
        found = w @ sample.demean(fit.first_stage.strictness, w) ** 2
        is_significant = np.sum(sums**2 / noise.clip(min=1e-12)) > count + 3 * np.sqrt(2 * count)
        if is_significant and found < _LEAST_CAPTURED * (found + missed):
            return (
                f"The {count} whole numbers in '{name}' are used as a quantity, though the treatment does not follow "
                "their order; if they are judges, give the column as `judge`, and if other labels, as text."
            )
    return None
