"""Every partial-identification result of a fitted model, as tables with their sampling error.

A bound is a maximum over c, which the bootstrap does not mimic where several c tie. But its error is at most the
largest of their errors, so each draw moves the bounds outwards by that much. The limits are therefore conservative.
"""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from javert.estimator.arrays import Array
from javert.estimator.model import bounds, effects
from javert.estimator.model.bounds import Pair
from javert.estimator.model.calendar import YEAR, month_ends, months_apart
from javert.estimator.model.cohorts import Cohorts
from javert.estimator.model.distribution_regression import Fit, Model
from javert.estimator.model.inequalities import Inequalities
from javert.estimator.model.intervals import critical_value
from javert.estimator.model.tables import tidy

_ROUNDING = 1e-9
# An assumption is called refuted only at this confidence level, or at the intervals' if that is higher.
_REFUTING_LEVEL = 0.99


@dataclass(frozen=True)
class Bounds:
    """What `Estimate.bounds` returns. docs/results.md explains the columns.

    Attributes
    ----------
    dependence : DataFrame
        Bounds if those followed longer have the event sooner, or later (Appendix G.1).
    relaxation, breakdown : DataFrame
        Bounds if the follow-up changes the chance of the event by at most B, and the least B that allows no effect.
    conditional, conditional_qmte : DataFrame
        The effects at each length of follow-up (Appendix F).
    always_observed : DataFrame
        Bounds on the effect on crime itself, when only some crimes are prosecuted (Appendix K).

    Examples
    --------
    >>> result.bounds(draws=0).dependence["direction"].unique().tolist()
    ['negative', 'positive']
    """

    dependence: pd.DataFrame
    relaxation: pd.DataFrame
    breakdown: pd.DataFrame
    conditional: pd.DataFrame
    always_observed: pd.DataFrame
    conditional_qmte: pd.DataFrame = field(default_factory=pd.DataFrame)


@dataclass(frozen=True)
class Bounder:
    model: Model
    fit: Fit
    cohorts: Cohorts
    quantiles: Array
    level: float

    @property
    def _sure(self) -> float:
        return max(self.level, _REFUTING_LEVEL)

    def all_bounds(self, slack: Array, follow_up: Array) -> Bounds:
        """`slack` holds values of B to try beside the breakdown point; `follow_up`, values of C to condition on."""
        relaxation, breakdown = self._relaxation(slack)
        conditional, conditional_qmte = self._conditional(follow_up)
        return Bounds(self._dependence(), relaxation, breakdown, conditional, self._always_observed(), conditional_qmte)

    def _errors(self, lower_scale: Array | float = 1.0, upper_scale: Array | float = 1.0) -> Pair:
        """The most by which a lower bound is too high and an upper one too low, as [arm, y, draw, v]."""
        errors = self.cohorts.g.errors
        return (
            np.moveaxis((lower_scale * errors).max(axis=3), 0, 2),
            np.moveaxis((upper_scale * errors).min(axis=3), 0, 2),
        )

    def _limits(self, found: Pair, drawn: Pair) -> dict[str, Array]:
        """Limits that hold both bounds with the stated probability. Draws are on the second axis."""
        one_side = (1 + self.level) / 2
        return {
            "lower_limit": np.minimum(found[0], -critical_value(-np.moveaxis(drawn[0], 1, 0), one_side)),
            "upper_limit": np.maximum(found[1], critical_value(np.moveaxis(drawn[1], 1, 0), one_side)),
        }

    def _table(self, limits: Pair, monotone: Pair, errors: Pair, refuted: np.ndarray, **label: str) -> pd.DataFrame:
        """`refuted` is [y, v]. A quantile's or a mean's bounds are refuted if those at any y that it uses are."""
        grid, quantiles = self.model.grid, self.quantiles

        def moved(pair: Pair) -> Pair:
            return (pair[0][:, :, None] - errors[0]).clip(0, 1), (pair[1][:, :, None] - errors[1]).clip(0, 1)

        found = bounds.effect_bounds(limits, monotone, self.model.steps, quantiles)
        drawn = bounds.effect_bounds(moved(limits), bounds.rearranged(*moved(monotone)), self.model.steps, quantiles)
        so_far = np.logical_or.accumulate(refuted)
        last_used = np.searchsorted(grid[:-1], bounds.latest_quantiles(monotone[0], grid, quantiles).max(axis=0))
        parts = {
            "dmte": (grid, refuted),
            "qmte": (quantiles, np.take_along_axis(so_far, last_used, axis=0)),
            "rmte": (grid[-1:], so_far[-1]),
        }
        frames = []
        for effect, (at, flags) in parts.items():
            axes: dict[str, Any] = {name: [value] for name, value in label.items()}
            axes |= {"effect": [effect], "at": at, "v": self.model.v}
            lower, upper = found[effect]
            outer = self._limits(found[effect], drawn[effect])
            frames.append(tidy(axes, lower=lower, upper=upper, refuted=flags, **outer))
        return pd.concat(frames, ignore_index=True)

    def _least_change(self, direction: str) -> Array:
        """[y, v]: a lower confidence limit on how far g moves with c against `direction`, in either arm."""
        return np.fmax.reduce(self.cohorts.changes(direction).lower_limits(self._sure), axis=(0, 2))

    def _dependence(self) -> pd.DataFrame:
        model, sample, frames = self.model, self.model.sample, []
        values, g = bounds.conditional_response(model, self.fit)
        for direction in bounds.DIRECTIONS:
            terms = bounds.dependence_terms(model.grid, values, sample.c, sample.weight, direction)
            a, b, _ = bounds.dependence_terms(model.grid, self.cohorts.follow_up, sample.c, sample.weight, direction)
            limits = bounds.regression_dependence(g, terms)
            refuted = self._least_change(direction) > 0
            frames.append(
                self._table(limits, bounds.made_monotone(*limits), self._errors(a, b), refuted, direction=direction)
            )
        return pd.concat(frames, ignore_index=True)

    def _relaxation(self, slack: Array) -> tuple[pd.DataFrame, pd.DataFrame]:
        grid, errors = self.model.grid, self._errors()
        highest, lowest = bounds.extremes(self.model, self.fit, self.cohorts.follow_up[:, [0, -1]])
        breakdown = bounds.breakdown_points(highest, lowest)
        spread = (highest - lowest).max(axis=0)
        # Bounds cross if B is under half the spread of g over c. They are refuted if B is also under half of that
        # spread's lower confidence limit.
        sure_spread = np.minimum(spread, np.fmax(self._least_change("any"), 0))
        relaxations = {"breakdown": breakdown, "half breakdown": breakdown / 2}
        relaxations |= {f"B = {b:g}": np.full(len(grid), b) for b in slack}
        frames = []
        for name, b in relaxations.items():
            limits = bounds.relaxation(highest, lowest, b)
            refuted = sure_spread > 2 * b[:, None] + _ROUNDING
            frames.append(self._table(limits, bounds.rearranged(*limits), errors, refuted, relaxation=name))
        width = critical_value(bounds.breakdown_points(*errors).T, self.level)
        points = tidy(
            {"y": grid},
            breakdown=breakdown,
            least_tenable=spread.max(axis=1) / 2,
            lower=np.maximum(breakdown - width, 0),
            upper=np.minimum(breakdown + width, 0.5),
            refuted_below=sure_spread.max(axis=1) / 2,
        )
        return pd.concat(frames, ignore_index=True), points

    def _conditional(self, follow_up: Array) -> tuple[pd.DataFrame, pd.DataFrame]:
        """Appendix F. The quantiles given C = c use only the durations up to c."""
        grid, v = self.model.grid, self.model.v
        g = self.model.given_censoring(self.fit, follow_up)
        dmte = tidy({"y": grid, "c": follow_up, "v": v}, dmtr_0=g[0], dmtr_1=g[1], dmte=g[1] - g[0])
        completed = np.where((grid[:, None] <= follow_up)[:, :, None], g, np.nan)
        q = effects.quantile_response(effects.rearrange(completed), grid, self.quantiles)
        qmte = tidy({"tau": self.quantiles, "c": follow_up, "v": v}, qmtr_0=q[0], qmtr_1=q[1], qmte=q[1] - q[0])
        return dmte[dmte["c"] >= dmte["y"]].reset_index(drop=True), qmte

    def _always_observed(self) -> pd.DataFrame:
        """Appendix K. Each assumption is refuted where more have the event by y than are ever prosecuted."""
        raw, seen = self.cohorts.dmtr, self.cohorts.seen
        dmtr = raw.value.clip(0, 1) if self.model.spec.unclipped else self.fit.dmtr()
        drawn_dmtr = np.moveaxis(dmtr - raw.errors, 0, 2).clip(0, 1)
        drawn_seen = np.moveaxis(seen.value - seen.errors, 0, 1).clip(0, 1)
        excess = Inequalities(dmtr - seen.value[:, None], raw.errors - seen.errors[:, :, None])
        too_many = (excess.lower_limits(self._sure) > 0).any(axis=0)
        # `fewer`: a next crime is significantly less often prosecuted under treatment. `more`: the reverse.
        gaps = Inequalities(seen.value - seen.value[::-1], seen.errors - seen.errors[:, ::-1])
        fewer, more = gaps.lower_limits(self._sure) > 0
        refuted = {"none": too_many, "monotone": too_many | fewer, "equal": too_many | fewer | more}
        frames = []
        for selection in bounds.SELECTION:
            lower, upper, share = bounds.always_observed(dmtr, seen.value, selection)
            outer = self._limits((lower, upper), bounds.always_observed(drawn_dmtr, drawn_seen, selection)[:2])
            axes: dict[str, Any] = {"selection": [selection], "y": self.model.grid, "v": self.model.v}
            found = {"lower": lower, "upper": upper, "share": share, "refuted": refuted[selection]}
            frames.append(tidy(axes, **found, **outer, seen_0=seen.value[0], seen_1=seen.value[1]))
        return pd.concat(frames, ignore_index=True)


def default_cohorts(c: Array) -> Array:
    """Every second year within the support of C, else its quartiles."""
    years = np.arange(2, 9, 2) * YEAR
    inside = years[(years >= c.min() - YEAR / 12) & (years <= c.max())]
    return (
        inside.astype(float) if len(inside) > 1 else np.unique(np.quantile(c, [0, 0.25, 0.5, 0.75, 1], method="lower"))
    )


def cohorts_in_days(c: Array) -> Array:
    """Every second horizon within the support of C, where the follow-up is too short to count in years."""
    step = 2 * months_apart(c.max())
    months = month_ends(24)[step - 1 :: step]
    inside = months[(months >= c.min()) & (months <= c.max())]
    return inside if len(inside) > 1 else default_cohorts(c)
