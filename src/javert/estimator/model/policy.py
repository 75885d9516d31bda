"""The effect of a stated policy, and the optimal rule of Appendix E.1. Models here have `NODES` for their v."""

import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from javert.errors import InputError
from javert.estimator.arrays import ROUNDING, Array
from javert.estimator.model import averages
from javert.estimator.model.averages import NODES, Stretches
from javert.estimator.model.distribution_regression import Fit, Model
from javert.estimator.model.effects import treatment_effects
from javert.estimator.model.intervals import Replicates, critical_value, interval
from javert.estimator.model.tables import with_columns

# From a fit to each row's new propensity score.
Policy = Callable[[Fit], Array]
# A rule's edges and the gains are found on these midpoints.
_FINE = (np.arange(900) + 0.5) / 900


def _strictness(model: Model, fit: Fit) -> Array:
    """How much stricter each row's judge is than the group's average. Without judges, each row's own Z is used."""
    sample = model.sample
    own = sample.demean(fit.first_stage.strictness, fit.weights)
    if sample.judge is None:
        return own
    # A leave-out rate differs a little from row to row, but a policy acts on the judge.
    by_judge = pd.Series(own).groupby(sample.judge).transform("mean").to_numpy()
    return np.where(sample.judge >= 0, by_judge, own)


def stated_policy(model: Model, fit: Fit, rule: str | Callable[[Array], Array]) -> Policy:
    """From text such as cap:0.5, floor:0.25 or shift:0.05; or from a function from propensity scores to new ones."""
    if callable(rule):
        return lambda fit: _checked(rule, model.sample.order, fit.propensity)
    parsed = re.fullmatch(r"(cap|floor|shift)[:= ] *([+-]?\d*\.?\d+)", str(rule).strip())
    kind, amount = (parsed[1], float(parsed[2])) if parsed else ("", np.nan)
    if not (-1 if kind == "shift" else 0) <= amount <= 1:
        raise InputError(
            f"There is no policy {rule!r}. Give cap:Q or floor:Q, with a quantile of the judges such as 0.5, or "
            "shift:A, with a change in the propensity score such as -0.05."
        )
    if kind == "shift":
        return lambda fit: (fit.propensity + amount).clip(0, 1)
    sample, strictness = model.sample, _strictness(model, fit)
    if sample.judge is None:
        limit = float(sample.quantile(strictness, amount))
    else:
        known = sample.judge >= 0
        limit = float(pd.Series(strictness[known]).groupby(sample.judge[known]).mean().quantile(amount))

    def limited(fit: Fit) -> Array:
        own = _strictness(model, fit)
        change = (np.minimum if kind == "cap" else np.maximum)(own, limit) - own
        first = fit.first_stage
        moved = first.link(first.index + first.compliance * change).clip(0, 1)
        return np.where(np.abs(change) < ROUNDING, fit.propensity, moved)

    return limited


def _checked(rule: Callable[[Array], Array], order: np.ndarray, propensity: Array) -> Array:
    """The user's function sees the scores in the order of the user's rows."""
    new = np.asarray(rule(propensity[np.argsort(order)]), dtype=float)
    if new.shape != propensity.shape or not ((new >= 0) & (new <= 1)).all():
        raise InputError("A policy must return one new propensity score, from 0 to 1, for each that it is given.")
    return new[order]


def _moves(fit: Fit, policy: Policy) -> Stretches:
    return Stretches(fit.weights / fit.weights.sum(), fit.propensity, policy(fit))


def policy_responses(model: Model, fit: Fit, policy: Policy) -> Array:
    """[arm, y, parameter]: per person moved into treatment, on balance; and per person in the population."""
    moves = _moves(fit, policy)
    weights = moves.weights(averages.curve_of(model, fit))
    total = weights.sum() if abs(weights.sum()) > 1e-9 else np.nan
    per = np.array([[1 / total], [1.0]])
    return averages.integrate(model, fit, per[:, :, None] * weights, per * moves.moved)


def policy_table(
    model: Model, fit: Fit, policy: Policy, draws: Replicates, quantiles: Array, level: float
) -> pd.DataFrame:
    moves, p = _moves(fit, policy), fit.propensity
    change = moves.stop - moves.start
    if not change.any():
        raise InputError("That policy changes nobody's chance of treatment.")
    point = policy_responses(model, fit, policy)
    table = averages.effects_table(model, ["prte", "total"], point, draws, quantiles, level, raw=True)
    # Quantiles need a distribution. "total" is a change in one, and a policy that moves people both ways gives none.
    has_quantiles = (table["parameter"] == "prte") & (change.min() * change.max() >= 0)
    table = table[(table["effect"] != "qmte") | has_quantiles].reset_index(drop=True)
    return with_columns(table, extrapolated=moves.share_outside(p.min(), p.max()), moved=moves.mass @ change)


def rule_inputs(model: Model, fit: Fit) -> Array:
    """On a fine grid of v: the RMTE; the share treated today; and what their own controls add to today's effect."""

    rmte = model.effects(model.response(fit), np.array([0.5]))["rmte"][0]

    def among_treated(values: Array | float) -> Array:
        """The mean over all rows, counting only those whose P is above v."""
        below = np.bincount(np.searchsorted(_FINE, fit.propensity), fit.weights * values, len(_FINE) + 1).cumsum()
        return (below[-1] - below[:-1]) / fit.weights.sum()

    own: Array | float = 0.0
    if fit.tilts is not None and fit.offsets is not None and len(fit.offsets):
        own = treatment_effects(fit.tilts, model.steps, np.array([0.5]), raw=True)["rmte"][0] @ fit.offsets
    return np.array([np.interp(_FINE, NODES, rmte), among_treated(1.0), among_treated(own)])


def optimal_rule(model: Model, fit: Fit, found: Replicates, level: float, sign: float) -> dict[str, pd.DataFrame]:
    """Treat those whose RMTE has that sign. The tables are the rule by v, and its gain in the restricted mean."""
    draws = found.draws
    rmte, treated, selected = rule_inputs(model, fit)
    benefit, errors = sign * rmte, sign * (draws[:, 0] - rmte)
    supported = (fit.propensity.min() <= _FINE) & (fit.propensity.max() >= _FINE)
    gains = []
    for scope, changed in (("support", supported), ("all", np.ones(len(_FINE), dtype=bool))):
        others = {"today": (treated, draws[:, 1], 1), "nobody": (0.0, 0.0, 0), "everyone": (1.0, 1.0, 0)}
        for against, (other, drawn_other, selects) in others.items():
            moved = ((benefit > 0) - other) * changed
            # The rule is chosen on the same data, so its gain is biased upwards and appears even with no effect.
            # The interval therefore allows for the largest error that any rule's gain could have.
            lost, drawn_lost = (selects * sign * (one * changed).mean(axis=-1) for one in (selected, draws[:, 2]))
            shift = (benefit * (drawn_other - other) * changed).mean(axis=-1) + drawn_lost - lost
            above, below = (
                ((errors * (rule - other)) * changed).mean(axis=1) - shift for rule in (errors > 0, errors < 0)
            )
            width = float(critical_value(np.maximum(np.abs(above), np.abs(below)), level))
            gain = float(np.mean(benefit * moved) - lost)
            size = np.abs(moved).sum()
            outside = np.abs(moved[~supported]).sum() / size if size else 0.0
            gains.append((scope, against, gain, gain - width, gain + width, outside))
    shown = slice(4, None, 9)  # v = 0.005, 0.015 and so on
    curve = {"v": _FINE[shown], **interval(rmte[shown], found.map(lambda values: values[:, 0, shown]), level)}
    rule = {"treat": benefit[shown] > 0, "treated_today": treated[shown], "supported": supported[shown]}
    return {
        "rule": with_columns(pd.DataFrame(curve), **rule),
        "gain": pd.DataFrame(gains, columns=["scope", "against", "estimate", "lower", "upper", "extrapolated"]),
    }
