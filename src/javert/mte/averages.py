"""Weighted integrals of the DMTR over v: LATE, ATE, ATT, ATU, and the effects of policies.

Each row moves the stretch of v between two points into treatment: from 0 to its P for the ATT, from its P to its new P
for a policy. The DMTRs are averaged over those stretches, and only then inverted for quantiles.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from javert.mte import effects
from javert.mte.bootstrap import interval
from javert.mte.model import Fit, Model
from javert.mte.spec import Array
from javert.mte.tables import tidy

# The DMTR is joined by straight lines between these, which is exact up to degree 2 and within 1e-4 of a smooth curve.
NODES = np.linspace(0, 1, 51)
PARAMETERS = ("late", "ate", "att", "atu", "mprte")


@dataclass(frozen=True)
class Stretches:
    """For each row, its mass and the ends of its stretch of v. One that runs backwards counts against."""

    mass: Array
    start: Array
    stop: Array

    def weights(self, group: np.ndarray) -> Array:
        """[group, node]."""
        return _up_to(self.stop, self.mass, group) - _up_to(self.start, self.mass, group)

    def share_outside(self, low: Array | float, high: Array | float) -> float:
        inside = np.abs(self.stop.clip(low, high) - self.start.clip(low, high))
        return max(float(1 - np.abs(self.mass) @ inside / (np.abs(self.mass) @ np.abs(self.stop - self.start))), 0.0)


def _split(p: Array, group: np.ndarray) -> tuple[np.ndarray, Array, tuple[int, int]]:
    """Each row's cell among [group, gap between nodes], how far through the gap it is, and the cells' shape."""
    gaps = len(NODES) - 1
    gap = np.minimum((p * gaps).astype(int), gaps - 1)
    return group * gaps + gap, p * gaps - gap, (int(group.max()) + 1, gaps)


def _to_nodes(cell: np.ndarray, left: Array, right: Array, shape: tuple[int, int]) -> np.ndarray:
    on_left, on_right = (np.bincount(cell, side, shape[0] * shape[1]).reshape(shape) for side in (left, right))
    return np.pad(on_left, ((0, 0), (0, 1))) + np.pad(on_right, ((0, 0), (1, 0)))


def _at(p: Array, mass: Array, group: np.ndarray) -> Array:
    """Weights [group, node] that sum a curve at each row's p."""
    cell, part, shape = _split(p, group)
    return _to_nodes(cell, mass * (1 - part), mass * part, shape)


def _up_to(p: Array, mass: Array, group: np.ndarray) -> Array:
    """Weights [group, node] that sum a curve's integrals from 0 to each row's p."""
    cell, part, shape = _split(p, group)
    in_gap = np.bincount(cell, mass, shape[0] * shape[1]).reshape(shape)
    past_gap = in_gap.sum(axis=1, keepdims=True) - in_gap.cumsum(axis=1)
    whole = (np.pad(past_gap, ((0, 0), (0, 1))) + np.pad(past_gap, ((0, 0), (1, 0)))) / 2
    return (whole + _to_nodes(cell, mass * (part - part**2 / 2), mass * part**2 / 2, shape)) / shape[1]


def curve_of(model: Model, fit: Fit) -> np.ndarray:
    """For each row, which of the fit's curves is its own."""
    return model.sample.group if len(fit.shares) > 1 else np.zeros(len(fit.weights), dtype=int)


def stretches(model: Model, fit: Fit) -> dict[str, Stretches]:
    """The LATE has the weights of 2SLS with the first stage's prediction as the instrument."""
    p, w = fit.propensity, fit.weights
    instrument = model.sample.residual(fit.first_stage.strictness, model.others, w)
    nobody, everyone = np.zeros(len(p)), np.ones(len(p))
    return {
        "late": Stretches(w * instrument, np.full(len(p), p.min()), p),
        "ate": Stretches(w, nobody, everyone),
        "att": Stretches(w, nobody, p),
        "atu": Stretches(w, p, everyone),
    }


def integrate(model: Model, fit: Fit, weights: Array) -> Array:
    """[arm, y, parameter], from weights [parameter, group, node]. `model` has NODES for its v."""
    response = fit.raw if model.spec.unclipped else effects.rearrange(fit.raw)
    return np.tensordot(response, weights, ((2, 3), (1, 2)))


def average_responses(model: Model, fit: Fit) -> Array:
    """[arm, y, parameter]. The marginal policy adds a little to everyone's P, so it moves those with V = P."""
    group = curve_of(model, fit)
    parts = [stretch.weights(group) for stretch in stretches(model, fit).values()]
    weights = np.array([*parts, _at(fit.propensity, fit.weights, group)])
    totals = weights.sum(axis=(1, 2), keepdims=True)
    # A draw can leave the instrument without variation, and so the LATE without weight.
    return integrate(model, fit, weights / np.where(totals == 0, np.nan, totals))


def effects_table(
    names: list[str], point: Array, draws: Array, grid: Array, quantiles: Array, level: float, raw: bool
) -> pd.DataFrame:
    """From averaged DMTRs [arm, y, parameter], and their draws on a first axis."""
    found = effects.treatment_effects(point, grid, quantiles, raw)
    drawn = effects.treatment_effects(np.moveaxis(draws, 0, 2), grid, quantiles, raw)
    parts = [
        tidy(
            {"parameter": [name], "effect": [effect], "at": at},
            **interval(found[effect][:, i], drawn[effect][:, :, i].T, level, unreached=effect == "qmte"),
        )
        for i, name in enumerate(names)
        for effect, at in (("dmte", grid), ("qmte", quantiles), ("rmte", grid[-1:]))
    ]
    return pd.concat(parts, ignore_index=True)


def averages_table(model: Model, fit: Fit, draws: Array, quantiles: Array, level: float) -> pd.DataFrame:
    point, p = average_responses(model, fit), fit.propensity
    table = effects_table(list(PARAMETERS), point, draws, model.grid, quantiles, level, model.spec.unclipped)
    ranges = {"extrapolated": (p.min(), p.max()), "beyond_instrument": _reach(model, fit)}
    for column, (low, high) in ranges.items():
        outside = {name: one.share_outside(low, high) for name, one in stretches(model, fit).items()}
        # These two weight only those whom the instrument moves.
        table[column] = table["parameter"].map(outside | {"late": 0.0, "mprte": 0.0})
    return table


def _reach(model: Model, fit: Fit) -> tuple[Array, Array]:
    """Each row's P under its group's mildest and strictest instrument. Controls can spread P far wider than this."""
    first, sample = fit.first_stage, model.sample
    ends = (
        extreme.reduceat(first.strictness, sample.starts[:-1])[sample.group] for extreme in (np.minimum, np.maximum)
    )
    low, high = (model.first_stage.scores(first.index - first.strictness + end)[0].clip(0, 1) for end in ends)
    return low, high
