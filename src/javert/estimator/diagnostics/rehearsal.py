"""The rehearsal: the model is fitted to made-up treatments and outcomes, with a known effect, on the user's own design.

The judges, cells, controls, weights and follow-ups are the user's, and so is how much the cases of a cluster or a judge
share. Outcomes depend on the resistance V: without such selection, a row's own treatment could leak into its
instrument and cause no bias for the rehearsal to find.
"""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from javert.errors import InputError
from javert.estimator.analysis import Analysis
from javert.estimator.arrays import Array
from javert.estimator.diagnostics.placebo import observed
from javert.estimator.diagnostics.sharing import learn_sharing
from javert.estimator.model import jackknife
from javert.estimator.model.distribution_regression import Model
from javert.estimator.model.lottery import reliability
from javert.estimator.model.survival import kaplan_meier, share_by, time_of
from javert.estimator.model.tables import tidy
from javert.estimator.model.terms import build_model


@dataclass(frozen=True)
class Scenario:
    """With F the data's own Kaplan-Meier curve, DMTR_d(y, v) = F(y) + tilt(d, v) min(F(y), 1 - F(y))."""

    level: float
    slope: float
    selection: float = 1.2

    def effect(self, v: Array) -> Array:
        return self.level + self.slope * (v - 0.5)

    def tilt(self, d: Array, v: Array) -> Array:
        return self.selection * (v - 0.5) + d * self.effect(v)


SCENARIOS = {"no effect": Scenario(0.0, 0.0), "slope": Scenario(0.2, -1.0)}
QUANTITIES = ("level", "slope")
REHEARSAL_WARNING = "biased_on_this_design"
_POWER = 0.8
# Warn only of a bias that, less two of its own standard errors, still exceeds half the estimate's s.d.
_ERRORS, _SHARE_OF_SD = 2.0, 0.5
_BY_CHANCE = 1e-4
_LEAST_BIAS = 0.02  # in the DMTE, at the ends of v


class Rehearsal:
    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        model = analysis.model
        self._curve = kaplan_meier(model.sample)
        self._sharing = learn_sharing(model)
        self._propensity, push = _true_propensity(analysis)
        # The level is taken at the mean v of those whom the instrument moves, where it is the LATE.
        weights = model.sample.weight * push
        moved = weights @ self._propensity
        centre = weights @ self._propensity**2 / 2 / moved if moved > 1e-9 else self._propensity.mean()
        self._reach = max(min(np.ptp(model.default_v()) / 2, centre, 1 - centre), 1e-3)
        self._v = centre + self._reach * np.linspace(-1, 1, 5)
        # An unclipped DMTE is not sorted along y, so only the horizons need to be fitted.
        self._grid = analysis.horizons if model.spec.unclipped else model.grid

    def _summaries(self, dmte: Array) -> Array:
        """The level and slope in v of a DMTE [horizon, v], as [horizon, quantity]."""
        centred = self._v - self._v.mean()
        return np.column_stack([dmte.mean(axis=1), dmte @ centred / (centred @ centred)])

    def _truth(self) -> Array:
        share = share_by(self._curve, self._analysis.horizons)
        room = np.minimum(share, 1 - share)[:, None]
        return np.array([self._summaries(room * scenario.effect(self._v)) for scenario in SCENARIOS.values()])

    def draw(self, number: int, seed: int) -> Array:
        """[scenario, horizon, quantity]; NaN where the model cannot be fitted."""
        analysis, rng = self._analysis, np.random.default_rng([seed, number, 4])
        v, lot = self._sharing.draw(rng)
        sample = analysis.with_treatment((v < self._propensity).astype(float))
        found = np.full((len(SCENARIOS), len(analysis.horizons), len(QUANTITIES)), np.nan)
        try:
            design = build_model(sample, analysis.spec, self._grid, self._v, analysis.is_leniency)
        except InputError:
            return found
        for row, scenario in zip(found, SCENARIOS.values(), strict=True):
            tilt = scenario.tilt(sample.d, v)
            rank = np.where(lot < (1 + tilt) / 2, lot / (1 + tilt), (lot - tilt) / (1 - tilt))
            model = design.changed(sample=observed(sample, time_of(self._curve, rank), rng))
            dmtr = model.response(model.fit(is_draw=True))[:, np.searchsorted(self._grid, analysis.horizons)]
            row[:] = self._summaries(dmtr[1] - dmtr[0])
        return found

    def table(self, draws: int, seed: int, level: float, jobs: int = 1) -> pd.DataFrame:
        with ThreadPoolExecutor(jobs) as pool:
            found = np.array(list(pool.map(lambda number: self.draw(number, seed), range(draws))))
        truth = self._truth()
        degrees = max(jackknife.degrees(self._analysis.model), 1)
        errors = pd.DataFrame((found - truth).reshape(draws, -1))
        axes: dict[str, Any] = {"scenario": list(SCENARIOS), "y": self._analysis.horizons, "quantity": QUANTITIES}
        table = tidy(axes, truth=truth).assign(bias=errors.mean(), bias_error=errors.sem(), sd=errors.std())
        table["detectable"] = table["sd"] * (stdtrit(degrees, (1 + level) / 2) + stdtrit(degrees, _POWER))
        if self._analysis.model.spec.is_flat:
            table.loc[table["quantity"] == "slope", "detectable"] = np.inf
        return table.assign(draws=errors.count())

    def warnings(self, table: pd.DataFrame) -> dict[str, str]:
        """A model that is flat by assumption is judged only where the truth is flat too."""
        size, is_slope = table["bias"].abs(), table["quantity"] == "slope"
        in_dmte = size * np.where(is_slope, self._reach, 1)
        biased = (size - _ERRORS * table["bias_error"] > _SHARE_OF_SD * table["sd"]) & (in_dmte > _LEAST_BIAS)
        # With few draws the errors are themselves uncertain, and the table has many rows.
        biased &= size > stdtrit(table["draws"] - 1, 1 - _BY_CHANCE) * table["bias_error"]
        if self._analysis.model.spec.is_flat:
            biased &= table["scenario"] == "no effect"
        if not biased.any():
            return {}
        only_slope = is_slope[biased].all()
        worst = table.loc[in_dmte[biased & (is_slope == only_slope)].idxmax()]
        remedy = "name what the cases share, such as the sitting, as `leave_out`, or use judges with more cases each"
        if not self._analysis.model.spec.net:
            remedy = "use 'robust'"
        elif only_slope:
            remedy = "rely on the LATE rather than on the shape in v, or use larger cells"
        sentence = (
            f"On this design, with made-up outcomes, the model misses the DMTE's {worst['quantity']} at "
            f"{self._analysis.when(worst['y'])} by {worst['bias']:+.3f} on average, where the truth is "
            f"{worst['truth']:z.3f} and the s.d. {worst['sd']:.3f}; {remedy}."
        )
        return {REHEARSAL_WARNING: sentence}


def _true_propensity(analysis: Analysis) -> tuple[Array, Array]:
    """Each row's chance of treatment in the rehearsal, and the instrument's part in it.

    Estimated rates are spread more widely than the true ones, so each part is shrunk to the spread that is not noise.
    """
    model, first = analysis.model, analysis.fit.first_stage
    sample, w = model.sample, model.sample.weight
    noise = float(np.average((sample.d - analysis.fit.propensity) ** 2, weights=w))
    if sample.net is not None and sample.judge is not None:
        rest = sample.d - sample.residual(sample.d, model.others, w)
        push = _judges_push(model, noise)
    else:
        index = first.scores if model.spec.first_stage == "logit" else first.index
        push = sample.residual(index, model.others, w)
        terms = len(analysis.regression_rows.terms)
        rest, push = index - push, push * np.sqrt(max(1 - terms * noise * np.mean(w**2) / (w @ push**2), 0))
    excess = sample.d - np.mean(w * sample.d)
    noise_in_cells = (1 - reliability(sample, excess)) * sample.group_sums(w * excess) / sample.group_sums(w)
    return (rest - sample.rows_of(noise_in_cells) + push).clip(0, 1), push


def _judges_push(model: Model, noise: float) -> Array:
    sample, w = model.sample, model.sample.weight
    assert sample.net is not None
    assert sample.judge is not None
    net, judge = sample.residual(sample.net, model.others, w), sample.judge + 1
    # A leave-out rate shares no noise with the row's own treatment, so their covariance is the judges' true variance.
    if (variance := float(np.mean(w * net * sample.d))) <= 0:
        return np.zeros(len(w))
    mass, squares, total = (np.bincount(judge, values)[judge] for values in (w, w**2, w * net))
    push = sample.residual(total / mass * np.sqrt(variance / (variance + noise * squares / mass**2)), model.others, w)
    return push * np.sqrt(variance / max(float(np.mean(w * push**2)), 1e-12))
