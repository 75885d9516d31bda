"""Warnings that come from how the cases were assigned: the judges' labels, the cells, and the groups' own rates."""

import numpy as np
import pandas as pd
from scipy.special import stdtr

from javert.durations import InWords
from javert.estimator.arrays import Array, Integers, standardise
from javert.estimator.inputs.sample import Sample
from javert.estimator.judges import Judges
from javert.estimator.model.distribution_regression import Fit, Model
from javert.estimator.model.survival import telling_outcome
from javert.estimator.model.terms import GROUP_RATE, group_rate

# These tests run on every estimate, so their level is low, to keep false alarms rare.
_LEVEL = 0.01
# A bias in the DMTE's slope in v matters if it exceeds both this share of its standard error and this size.
_SHARE_OF_ERROR, _LEAST_SLOPE = 0.6, 0.07
_SURE = 3.0  # standard errors
# In simulations, cells of under 50 rows gave a spurious slope of about 0.2 times the share of noise in P.
_SMALL_CELL, _MADE_UP_SLOPE = 50, 0.2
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


def leniency_disagrees(model: Model, judges: Judges, when: InWords) -> str | None:
    """The test of overidentification, with the leniency that was not used as a second instrument."""
    sample = model.sample
    if not model.spec.net or sample.net is None:
        return None
    if judges.labels.doubtful:
        return (
            "A judge label's leniency in one group hardly predicts it in the next, so each group is taken to have its "
            "own judges. If they are the same people, what varies is the sitting and not the judge, and the estimates "
            "can be far off; in that case give the groups as fixed_effects, and otherwise write judge='group:judge'."
        )
    if (other := judges.other_leniency()) is None:
        return None
    y, outcome, w = telling_outcome(sample)
    used, other, outcome, d = sample.residual(np.array([sample.net, other, outcome, sample.d]), model.others, w)
    if min(abs(w * used @ d), abs(w * other @ d)) < 1e-9:
        return None
    effect, other_effect = (w * z @ outcome / (w * z @ d) for z in (used, other))
    unshared = other - used * (w * other @ d) / (w * used @ d)
    if _p_value(w * unshared * (outcome - effect * d), _clusters(sample)) > _LEVEL:
        return None
    if judges.is_split_by_cells:
        return (
            f"The effect by {when(y)} is {effect:.3f} with one leniency for each judge, as used here, but "
            f"{other_effect:.3f} with one for each judge in each cell, so the cases of one sitting share more than "
            "their judge; keep the first, unless a label stands for different people in different cells."
        )
    return (
        f"The effect by {when(y)} is {effect:.3f} with each group's judges kept apart, as here, but "
        f"{other_effect:.3f} with each label as one judge; if the labels are the same people, give the groups as "
        "fixed_effects."
    )


def small_cells(model: Model, fit: Fit) -> str | None:
    """Warn if noise in the cells' treatment rates can bias the DMTE's slope in v.

    P includes its cell's rate, which is noisy and contains the row's own treatment. Neither affects the LATE. But the
    noise flattens a true slope, and in very small cells the row's own treatment can create a false one.
    """
    sample, w, first = model.sample, model.sample.weight, fit.first_stage
    if not model.spec.net or model.spec.is_flat or sample.groups == 1:
        return None
    rows_in_cell = w.sum() / np.sum(sample.group_sums(w**2) / sample.group_sums(w))
    push = sample.demean(first.strictness, w)
    # The slope is identified by the instrument's part of P (`push`) times the rest of P, and by that part squared.
    shown_by = np.cov(first.index - push, aweights=w) + np.mean(w * push**2) / 2
    noise = min(float(np.mean(w * (sample.d - first.index) ** 2) / rows_in_cell / shown_by), 0.9)
    _, outcome, followed = telling_outcome(sample)
    if np.count_nonzero(followed) < 2:
        return None
    slope, error = _slope_in_v(model, fit)
    flattened = abs(slope) * noise / (1 - noise) if abs(slope) > _SURE * error else 0
    # A row's weight also enters its cell's rate, which adds bias if the weights are correlated with the outcome.
    through_weights = abs(np.cov(w / np.mean(w**2), outcome, aweights=followed)[0, 1]) / np.var(sample.d)
    made_up = noise * (through_weights + (_MADE_UP_SLOPE if rows_in_cell < _SMALL_CELL else 0))
    if max(flattened, made_up) < max(_SHARE_OF_ERROR * error, _LEAST_SLOPE):
        return None
    return (
        f"A cell has in effect {rows_in_cell:.0f} rows, so about {noise:.0%} of the spread in P that identifies the "
        "slope in v is noise. That slope and the ATE, ATT and ATU can be biased; rely on the LATE, use larger cells, "
        "or measure the bias with a rehearsal."
    )


def _slope_in_v(model: Model, fit: Fit, *given: Array) -> tuple[float, float]:
    """The slope of a DMTE that is linear in v, with a rough standard error."""
    sample, scores = model.sample, fit.first_stage.scores
    _, outcome, w = telling_outcome(sample)
    others = model.regressors(scores, model.offsets(sample.weight))[model.basis.size :]
    square, outcome = sample.residual(
        np.array([scores**2 / 2, outcome]), np.vstack([standardise(scores), others, *given]), w
    )
    if (spread := w @ square**2) < 1e-12:
        return 0.0, np.inf
    return float(w * square @ outcome / spread), float(np.linalg.norm(w * square * outcome) / spread)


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


def effect_varies_by_group(model: Model, fit: Fit, when: InWords) -> str | None:
    """Whether the product of P and the group's own rate belongs in the model, and would change its slope."""
    sample = model.sample
    if not (model.spec.net and model.spec.link == "identity") or GROUP_RATE in model.terms.interacted:
        return None
    if model.spec.is_flat or np.ptp(rate := group_rate(sample)) < 1e-9:
        return None
    y, outcome, w = telling_outcome(sample)
    scores = fit.first_stage.scores
    regressors = model.regressors(scores, model.offsets(sample.weight))
    product = standardise(rate) * scores
    left, outcome = sample.residual(np.array([product, outcome]), regressors, w)
    if w @ left**2 < 1e-10 * len(w) or (p_value := _p_value(w * left * outcome, _clusters(sample))) > _LEVEL:
        return None
    slope, _ = _slope_in_v(model, fit)
    allowing, _ = _slope_in_v(model, fit, product)
    if abs(slope - allowing) < _LEAST_SLOPE:
        return None
    return (
        f"The effect by {when(y)} differs between groups that treat more and groups that treat less "
        f"(p = {p_value:.1g}), which moves its slope in v from {allowing:z.2f} to {slope:z.2f}; rely on the LATE, or "
        "add the group's column to `interact`."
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
