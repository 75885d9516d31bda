"""The rule by which `robust` reads every term in P from the instrument's lottery alone. docs/robust.md derives it.

Write P = P0 + u. P0 is what the cell, the follow-up and the controls predict, and is not random. u is what the
instrument adds, and is random. A term such as P² or age × P mixes the two. So each term f becomes a pair:

    its instrument, f(P0 + u) less its mean over the other values that u takes in the cell   (R.3)
    its regressor, f(P) + f'(P) (D - P), in which D makes up for any error in P   (R.4)

For the term P itself these are u and D, which is 2SLS.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from javert.estimator.arrays import COLLINEAR_SHARE, Array, Integers, within
from javert.estimator.inputs.sample import Sample
from javert.estimator.leniency.leave_out import crossed
from javert.estimator.model.basis import Basis
from javert.estimator.model.first_stage import LEAST_F, FirstStage, Propensity

# Beyond a quadratic, the lottery in a cell is described by this many equally likely values of u.
_LOTS = 64


@dataclass(frozen=True)
class Instrumented:
    """Terms in P, as [term, row]."""

    instruments: Array
    regressors: Array


@dataclass(frozen=True)
class SlopeEvidence:
    """What the lottery can say of a slope in v, whatever the outcome is."""

    noise: float  # the slope's standard error, in standard deviations of the outcome
    across_cells: float  # the share of it that compares rows with different P0, and so assumes that they share a curve


class Lottery:
    def __init__(self, sample: Sample, first_stage: FirstStage, first: Propensity, controls: Array) -> None:
        """`controls` are all the regressors that do not depend on the instrument, with similar scales."""
        self._sample = sample
        weight = sample.weight
        self._controls = controls
        self._within = sample.demean(controls, weight)
        self._inverse = np.linalg.pinv((self._within * weight) @ self._within.T, COLLINEAR_SHARE, hermitian=True)
        # Rescaling changes nothing after least squares. After a logit, it puts u on the scale of a probability.
        strictness = self.residual(first.strictness)
        scale = (weight * strictness) @ sample.d / max(weight @ strictness**2, 1e-300)
        self.u = scale * strictness
        p0 = self._predicted_without_own_case(sample.d - self.u)
        self.p0 = p0 - self._own_part_in_cell(scale * first.strictness)
        self._p = first.scores if first_stage.is_logit else first_stage.scores(p0 + first.compliance * self.u)[0]

    def residual(self, values: Array) -> Array:
        """What the cells and the controls leave unexplained."""
        return self._sample.demean(values, self._sample.weight) - self._slopes(values) @ self._within

    def _slopes(self, values: Array) -> Array:
        return (values * self._sample.weight) @ self._within.T @ self._inverse

    def _predicted_without_own_case(self, d: Array) -> Array:
        """P0, by (R.2). A row's own treatment is kept out of it, since P0 × u would otherwise bring that back."""
        sample, weight = self._sample, self._sample.weight
        of_controls = self._slopes(d) @ self._controls
        leverage = weight * np.einsum("kn,kn->n", self._inverse @ self._within, self._within)
        mean = np.average(d - of_controls, weights=weight)
        left = d - of_controls - mean

        case = _cases_in_cells(sample)
        others = sample.rows_of(sample.group_sums(weight)) - np.bincount(case, weight)[case]
        their_sum = sample.rows_of(sample.group_sums(weight * left)) - np.bincount(case, weight * left)[case]
        of_cell = np.divide(their_sum, others, out=np.zeros(len(d)), where=others > 1e-9)
        return mean + of_controls - leverage * self.residual(d) + sample.rows_of(reliability(sample, left)) * of_cell

    def _own_part_in_cell(self, leniency: Array) -> Array | float:
        """A row's treatment enters the leniency of its judge's other rows, and so the cell's mean of u². This offsets it."""
        sample = self._sample
        if sample.net is None or sample.judge is None:
            return 0.0
        bench = crossed(sample.group, sample.judge)
        own = np.bincount(bench, sample.weight)[bench]
        others = sample.rows_of(sample.group_sums(sample.weight)) - own
        odds = np.divide(own, others, out=np.zeros(len(own)), where=others > 1e-9)
        return odds * within(leniency, bench, sample.weight)

    @cached_property
    def _spread(self) -> Array:
        """The standard deviation of u in each cell."""
        sample = self._sample
        return np.sqrt(sample.group_sums(sample.weight * self.u**2) / sample.group_sums(sample.weight))

    def expected(self, basis: Basis) -> Array:
        """[term, row]: each term's mean over the values that u takes in the row's cell."""
        # A quadratic's mean depends only on the variance of u, so two values give it exactly.
        lots = np.array([-self._spread, self._spread]) if basis.size <= 2 else _equally_likely(self._sample, self.u)
        total = np.zeros((basis.size, len(self.u)))
        for lot in lots:
            total += basis.at(self.p0 + self._sample.rows_of(lot))
        return total / len(lots)

    def terms(self, basis: Basis, interacted: Array, times: Array | None = None) -> Instrumented:
        """The basis in P; then that basis multiplied by `times`, if given; then each interacted control times P."""
        recentred = basis.at(self.p0 + self.u) - self.expected(basis)
        values, slopes = basis.at(self._p), basis.slope(self._p)
        if times is not None:
            recentred, values, slopes = (np.vstack([one, one * times]) for one in (recentred, values, slopes))
        instruments = np.vstack([recentred, interacted * self.u])
        values = np.vstack([values, interacted * (self._p - basis.centre)])
        slopes = self._shrunk(np.vstack([slopes, interacted]), instruments)
        sizes = instruments.std(axis=1, keepdims=True).clip(min=1e-300)
        return Instrumented(instruments / sizes, values + slopes * (self._sample.d - self._p))

    def _shrunk(self, slopes: Array, instruments: Array) -> Array:
        """f'(P), moved towards its mean where a term's own first stage is weak, by (R.5).

        Otherwise a rare category, whose first stage can be near zero by chance, could give any average any value.
        """
        weight = self._sample.weight
        mean = (slopes @ (weight * self.u**2) / max(weight @ self.u**2, 1e-300))[:, None]
        left = self.residual(instruments)
        sizes = np.sqrt(instruments**2 @ weight).clip(min=1e-300)[:, None]  # so that no term is lost to rounding
        left, own = left / sizes, (slopes - mean) / sizes
        signal = (left * weight) @ left.T
        leverage = weight * np.einsum("kn,kn->n", np.linalg.pinv(signal, COLLINEAR_SHARE, hermitian=True) @ left, left)
        variance = np.average((self._sample.d - self._p) ** 2, weights=weight)
        noise = variance * (own * weight * leverage) @ own.T
        kept = signal @ np.linalg.pinv(signal + (LEAST_F + len(slopes)) * noise, 1e-14, hermitian=True)
        return mean + sizes * (kept @ own)

    def slope_evidence(self, interacted: Array) -> SlopeEvidence:
        """A slope in v is the coefficient of P²/2, whose instrument is P0 u + u²/2."""
        weight = self._sample.weight
        linear = self.residual(np.vstack([self.u, interacted * self.u]))
        parts = self.residual(np.array([self.p0 * self.u, self.u**2 / 2]))
        parts -= np.linalg.lstsq((linear * weight) @ linear.T, (linear * weight) @ parts.T, COLLINEAR_SHARE)[0].T @ linear
        whole = parts.sum(axis=0)
        if (size := weight @ whole**2) < 1e-300:
            return SlopeEvidence(np.inf, 0.0)
        across_cells = np.clip((weight * parts[0]) @ whole / size, 0, 1)
        return SlopeEvidence(float(np.linalg.norm(weight * whole) / size), float(across_cells))


def reliability(sample: Sample, values: Array) -> Array:
    """For each cell, the share of the variance in its mean of `values` that is not noise. Their overall mean is 0."""
    weight = sample.weight
    mass = sample.group_sums(weight)
    variance = weight @ sample.demean(values, weight) ** 2 / max(len(values) - sample.groups, 1)
    noise = variance * sample.group_sums(weight**2) / mass**2 + 1e-12
    between = np.average((sample.group_sums(weight * values) / mass) ** 2 - noise, weights=mass)
    # A variance below its own standard error cannot be told from that error.
    between = max(between, np.average(noise, weights=mass) * np.sqrt(2 / sample.groups))
    return np.asarray(between / (between + noise))


def _cases_in_cells(sample: Sample) -> Integers:
    """A code for the rows that are left out together. If they fill their cell, each row is left out alone."""
    rows = np.arange(len(sample.y))
    if sample.case is None:
        return rows
    case = crossed(sample.group, sample.case)
    fills_cell = np.bincount(case)[case] == sample.rows_of(np.diff(sample.starts))
    return np.where(fills_cell, len(rows) + rows, case)


def _equally_likely(sample: Sample, u: Array) -> Array:
    """[lot, cell]: the mean of u in each of the cell's lowest, next lowest, ..., highest slices of equal weight."""
    order = np.lexsort((u, sample.group))
    mass = np.append(0, np.cumsum(sample.weight[order]))
    total = np.append(0, np.cumsum((sample.weight * u)[order]))
    edges = np.linspace(mass[sample.starts[:-1]], mass[sample.starts[1:]], _LOTS + 1)
    return np.diff(np.interp(edges, mass, total), axis=0) / np.diff(edges, axis=0)
