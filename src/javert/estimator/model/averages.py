"""Weighted integrals of the DMTR over v: LATE, ATE, ATT, ATU, and the effects of policies.

Each row contributes a stretch of v that is moved into treatment: from 0 to its P for the ATT, or from its P to its new
P for a policy. The DMTRs are averaged over those stretches, and only then inverted for quantiles. If the effect varies
with the controls, each row's controls are weighted by the length of its stretch.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from javert.estimator.arrays import Array
from javert.estimator.kernels.integrals import node_weights
from javert.estimator.model import effects
from javert.estimator.model.distribution_regression import Fit, Model
from javert.estimator.model.intervals import Replicates, anderson_rubin, interval
from javert.estimator.model.tables import replicated_effects, tidy, with_columns

# The DMTR is interpolated linearly between these v. That is exact up to degree 2, and within 1e-4 of a smooth curve.
NODES = np.linspace(0, 1, 51)
PARAMETERS = ("late", "ate", "att", "atu", "mprte")


@dataclass(frozen=True)
class Stretches:
    """For each row, its mass and the ends of its stretch of v. If stop < start, the row's weight is negative."""

    mass: Array
    start: Array
    stop: Array

    def weights(self, group: np.ndarray) -> Array:
        """Weights [group, node] that integrate a curve over the stretches."""
        return _up_to(self.stop, self.mass, group) - _up_to(self.start, self.mass, group)

    @property
    def moved(self) -> Array:
        """What each row adds to the total weight."""
        return self.mass * (self.stop - self.start)

    def share_outside(self, low: Array | float, high: Array | float) -> float:
        inside = np.abs(self.stop.clip(low, high) - self.start.clip(low, high))
        return max(float(1 - np.abs(self.mass) @ inside / (np.abs(self.mass) @ np.abs(self.stop - self.start))), 0.0)


def _at(p: Array, mass: Array, group: np.ndarray) -> Array:
    return node_weights(p, mass, group, len(NODES), False)


def _up_to(p: Array, mass: Array, group: np.ndarray) -> Array:
    return node_weights(np.ascontiguousarray(p), np.ascontiguousarray(mass), group, len(NODES), True)


def curve_of(model: Model, fit: Fit) -> np.ndarray:
    """For each row, the index of its DMTR curve: its group, or 0 if all groups share one curve."""
    return model.sample.group if len(fit.shares) > 1 else np.zeros(len(fit.weights), dtype=int)


def stretches(model: Model, fit: Fit) -> dict[str, Stretches]:
    """The LATE has the weights of 2SLS with the first stage's prediction as the instrument."""
    p, w = fit.propensity, model.weights_in_population(fit.weights)
    if model.spec.lottery:
        instrument = model.sample.demean(model.lottery.u, w)
    else:
        instrument = model.sample.residual(fit.first_stage.strictness, model.others, w)
    nobody, everyone = np.zeros(len(p)), np.ones(len(p))
    return {
        "late": Stretches(w * instrument, np.full(len(p), p.min()), p),
        "ate": Stretches(w, nobody, everyone),
        "att": Stretches(w, nobody, p),
        "atu": Stretches(w, p, everyone),
    }


def integrate(model: Model, fit: Fit, weights: Array, moved: Array) -> Array:
    """[arm, y, parameter], from weights [parameter, group, node] and each row's part in them, [parameter, row].

    `model` has NODES for its v.
    """
    at_mean_controls = np.tensordot(model.group_responses(fit), weights, ((2, 3), (1, 2)))
    if fit.tilts is None or fit.offsets is None:
        return at_mean_controls
    return at_mean_controls + fit.tilts @ (fit.offsets @ moved.T)


def average_responses(model: Model, fit: Fit) -> Array:
    """[arm, y, parameter]. The marginal policy adds a little to everyone's P, so it moves those with V = P."""
    group = curve_of(model, fit)
    parts = stretches(model, fit).values()
    w = model.weights_in_population(fit.weights)
    weights = np.array([*(stretch.weights(group) for stretch in parts), _at(fit.propensity, w, group)])
    moved = np.array([*(stretch.moved for stretch in parts), w])
    # A draw can leave the instrument without variation, and so the LATE without weight.
    totals = moved.sum(axis=1, keepdims=True)
    totals[totals == 0] = np.nan
    return integrate(model, fit, weights / totals[:, :, None], moved / totals)


def effects_table(
    model: Model, names: list[str], point: Array, draws: Replicates, quantiles: Array, level: float, raw: bool
) -> pd.DataFrame:
    """From averaged DMTRs [arm, y, parameter]."""
    grid = model.grid
    found = effects.treatment_effects(point, model.steps, quantiles, raw)
    drawn = replicated_effects(model, draws, quantiles, raw)
    points = {"dmte": grid, "qmte": quantiles, "rmte": grid[-1:]}
    parts = [interval(found[name], drawn[name], level, name == "qmte") for name in points]
    table = tidy(
        {"parameter": names, "at": np.concatenate(list(points.values()))},
        **{column: np.vstack([part[column] for part in parts]).T for column in parts[0]},
    )
    table.insert(1, "effect", np.tile(np.repeat(list(points), [len(at) for at in points.values()]), len(names)))
    return table


def averages_table(
    model: Model, fit: Fit, point: Array, draws: Replicates, quantiles: Array, level: float
) -> pd.DataFrame:
    table = effects_table(model, list(PARAMETERS), point, draws, quantiles, level, model.spec.unclipped)
    p = fit.propensity if model.population.rows is None else fit.propensity[model.population.rows]
    ranges = {"extrapolated": (p.min(), p.max()), "beyond_instrument": _reach(model, fit)}
    for column, (low, high) in ranges.items():
        outside = {name: one.share_outside(low, high) for name, one in stretches(model, fit).items()}
        # These two weight only those whom the instrument moves.
        table = with_columns(table, **{column: table["parameter"].map(outside | {"late": 0.0, "mprte": 0.0})})
    return table.assign(ar_lower=np.nan, ar_upper=np.nan)


def with_anderson_rubin(
    table: pd.DataFrame, model: Model, pair: Array, draws: Replicates, level: float
) -> pd.DataFrame:
    """The averages, with the LATE's interval that a weak instrument cannot spoil. A quantile has none.

    `pair` is [arm, y, 2]: the responses' reduced form, and the first stage.
    """

    def effect_and_first_stage(values: Array) -> Array:
        """From [..., arm, y, 2] to [..., 2, effect]: the DMTE at each y, and then the RMTE."""
        reduced = np.moveaxis(values[..., 0], (-2, -1), (0, 1))
        found = effects.treatment_effects(reduced, model.steps, np.array([0.5]), raw=True)
        stacked = np.moveaxis(np.concatenate([found["dmte"], found["rmte"]]), 0, -1)
        return np.stack(np.broadcast_arrays(stacked, values[..., 0, :1, 1]), axis=-2)

    limits = anderson_rubin(effect_and_first_stage(pair), draws.map(effect_and_first_stage), level)
    rows = (table["parameter"] == "late") & (table["effect"] != "qmte")
    table = table.copy()
    table.loc[rows, ["ar_lower", "ar_upper"]] = np.transpose(limits)
    table.loc[table["estimate"].isna(), ["ar_lower", "ar_upper"]] = np.nan
    return table


def _reach(model: Model, fit: Fit) -> tuple[Array, Array]:
    """Each row's P under its group's mildest and strictest instrument. Controls can spread P far wider than this."""
    first, sample = fit.first_stage, model.sample
    ends = (
        extreme.reduceat(first.strictness, sample.starts[:-1])[sample.group] for extreme in (np.minimum, np.maximum)
    )
    indices = (first.index + first.compliance * (end - first.strictness) for end in ends)
    low, high = (first.link(index).clip(0, 1) for index in indices)
    return low, high
