"""The rule by which `robust` reads every term in P from the instrument's lottery alone. docs/robust.md derives it.

Write P = P0 + u. P0 is what the cell, the follow-up and the controls predict, and is not random. u is what the
instrument adds, and is random. A term such as P² or age × P mixes the two. So each term f becomes a pair:

    its instrument, f(P0 + u) less its mean over the other values that u takes in the cell   (R.3)
    its regressor, f(P) + f'(P) (D - P), in which D makes up for any error in P   (R.4)

For the term P itself these are u and D, which is 2SLS.
"""

from dataclasses import dataclass

import numpy as np

from javert.estimator.arrays import COLLINEAR_SHARE, Array, Integers, crossed, standardise, within
from javert.estimator.inputs.sample import Sample
from javert.estimator.model.basis import Basis
from javert.estimator.model.first_stage import LEAST_F, FirstStage, Propensity

# Beyond a quadratic, the lottery in a cell is described by this many equally likely values of u.
_LOTS = 64
# A standardised control adds nothing if the others leave less of it than this.
_ALREADY_CONTROLLED = 1e-4


@dataclass(frozen=True)
class Instrumented:
    """Terms in P, as [term, row]."""

    instruments: Array
    regressors: Array


@dataclass(frozen=True)
class SlopeEvidence:
    """What the lottery can say of a slope in v, whatever the outcome is."""

    noise: float  # the slope's standard error, in s.d. of the outcome, without the judge who matters most
    across_cells: float  # the share of it that compares rows with different P0, and so assumes that they share a curve


@dataclass(frozen=True)
class _Rates:
    """What each row drew in the lottery. Only a judge's leniency has the last three."""

    beside_others: Array  # measured from the mean of the cell's other rows
    drawn: Array  # measured from the cell's mean
    share: Array | float = 0.0  # of the cell's rows, that the row's judge has
    shift: Array | float = 0.0  # what leaving the row out adds to that judge's rate
    spread: Array | float = 0.0  # the standard deviation of that shift, over the judge's rows

    @classmethod
    def of(cls, sample: Sample, u: Array, strictness: Array) -> "_Rates":
        """A net leniency is a judge's leave-out rate less the cell's. This recovers the first alone."""
        if sample.net is None or sample.judge is None:
            return cls(u, u)
        weight, bench, case = sample.weight, crossed(sample.group, sample.judge), _cases_in_cells(sample)
        in_cell, in_bench = sample.rows_of(sample.group_sums(weight)), np.bincount(bench, weight)[bench]
        share = np.where(in_bench < in_cell - 1e-9, in_bench / in_cell, 0)
        # Measuring from the other rows' mean scales a leniency up by the inverse of their share. Where a whole cell is
        # left out, the leniency is measured from the cell's mean already.
        others = np.maximum(1 - np.bincount(case, weight)[case] / in_cell, 1e-9)
        to_mean = np.where(_fills_cell(sample), 1, others)
        shift = within(to_mean * strictness, bench, weight) / (1 - share)
        uncentred = u + strictness - sample.demean(strictness, weight)
        drawn = sample.demean(to_mean * uncentred, weight) + share * shift
        spread = np.sqrt(np.bincount(bench, weight * shift**2)[bench] / in_bench)
        return cls(u * to_mean / others, drawn, share, shift, spread)


class Lottery:
    def __init__(self, sample: Sample, first_stage: FirstStage, first: Propensity, controls: Array) -> None:
        """`controls` are all the regressors that do not depend on the instrument, with similar scales."""
        self._sample = sample
        weight = sample.weight
        self._controls = controls
        self._within = sample.demean(controls, weight)
        self._inverse = np.linalg.pinv((self._within * weight) @ self._within.T, COLLINEAR_SHARE, hermitian=True)
        # Rescaling changes nothing after least squares. After a logit, it puts u on the scale of a probability.
        left = self.residual(first.strictness)
        scale = (weight * left) @ sample.d / max(float(weight @ left**2), 1e-300)
        strictness, self.u = scale * first.strictness, scale * left
        self.p0 = strictness - self.u + self._predicted_without_own_case(strictness)
        self._p = first.scores if first_stage.is_logit else first.link(self.p0 + first.compliance * self.u)
        self._rates = _Rates.of(sample, self.u, strictness)

    def residual(self, values: Array) -> Array:
        """What the cells and the controls leave unexplained."""
        return self._sample.demean(values, self._sample.weight) - self._slopes(values) @ self._within

    def _slopes(self, values: Array) -> Array:
        return (values * self._sample.weight) @ self._within.T @ self._inverse

    def _predicted_without_own_case(self, strictness: Array) -> Array:
        """The last two parts of (R.2). A row's own treatment stays out, or P0 × u would bring it back."""
        sample, weight = self._sample, self._sample.weight
        d = sample.d - strictness
        of_controls = self._slopes(d) @ self._controls
        leverage = weight * np.einsum("kn,kn->n", self._inverse @ self._within, self._within)
        left = d - of_controls
        if sample.net is not None:
            # The other rows' leniencies hold this row's treatment, so only their mean is taken out. That mean is zero
            # unless the judges' rates come from further rows, or weights put the row's treatment into it too.
            left += strictness if sample.is_weighted else sample.demean(strictness, weight)
        mean = np.average(left, weights=weight)
        left = left - mean

        case = _cases_in_cells(sample)
        others = sample.rows_of(sample.group_sums(weight)) - np.bincount(case, weight)[case]
        their_sum = sample.rows_of(sample.group_sums(weight * left)) - np.bincount(case, weight * left)[case]
        of_cell = np.divide(their_sum, others, out=np.zeros(len(d)), where=others > 1e-9)
        return mean + of_controls - leverage * self.residual(d) + sample.rows_of(reliability(sample, left)) * of_cell

    def _over_lots(self, basis: Basis, origin: Array, drawn: Array) -> Array:
        """[term, row]: the mean of each term at `origin` plus each value that is `drawn` in the row's cell."""
        sample = self._sample
        spread = np.sqrt(sample.group_sums(sample.weight * drawn**2) / sample.group_sums(sample.weight))
        # A quadratic's mean depends only on the variance, so two values give it exactly.
        lots = np.array([-spread, spread]) if basis.size <= 2 else _equally_likely(sample, drawn)
        total = np.zeros((basis.size, len(origin)))
        for lot in lots:
            total += basis.at(origin + sample.rows_of(lot))
        return total / len(lots)

    def _recentred(self, basis: Basis) -> Array:
        """Equation (R.3)."""
        rates, p = self._rates, self.p0 + self._rates.beside_others
        if basis.size == 1:  # so that a straight line is exactly 2SLS
            return basis.slope(p) * self.u
        # The other rows of the row's own judge have its treatment in their Z, so the row's own Z stands in for theirs.
        theirs = (basis.at(p - rates.shift - rates.spread) + basis.at(p - rates.shift + rates.spread)) / 2
        mean = self._over_lots(basis, p - rates.drawn, rates.drawn) + rates.share * (basis.at(p) - theirs)
        return basis.at(p) - mean

    def as_controls(self, basis: Basis) -> Array:
        """Each term's mean over the lottery, unless the controls hold it already. For a model with no instruments.

        P0 here leaves out no row: beside the cell's effect, a rate without the row would give its treatment away.
        """
        p0 = self._sample.d - self.residual(self._sample.d)
        means = standardise(self._over_lots(basis, p0, self.u).round(12))
        return np.asarray(means[self.residual(means).std(axis=1) > _ALREADY_CONTROLLED])

    def terms(self, basis: Basis, interacted: Array, times: Array | None = None) -> Instrumented:
        """The basis in P; then that basis multiplied by `times`, if given; then each interacted control times P."""
        recentred = self._recentred(basis)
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
        mean = (slopes @ (weight * self.u**2) / max(float(weight @ self.u**2), 1e-300))[:, None]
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
        sample, weight = self._sample, self._sample.weight
        across, whole = self._instrument_of_slope(interacted, weight)
        size = max(weight @ whole**2, 1e-300)
        share = float(np.clip((weight * across) @ whole / size, 0, 1))
        if sample.judge is not None:  # a slope that only one judge shows could be anything else about that judge
            weight = weight * (sample.judge + 1 != np.bincount(sample.judge + 1, weight * self.u**2).argmax())
            _, whole = self._instrument_of_slope(interacted, weight)
        size = weight @ whole**2
        return SlopeEvidence(float(np.linalg.norm(weight * whole) / size) if size > 1e-300 else np.inf, share)

    def _instrument_of_slope(self, interacted: Array, weight: Array) -> Array:
        """A slope in v is the coefficient of P²/2. Its instrument's part P0 u, and the whole, P0 u + u²/2."""
        sample = self._sample
        u = sample.demean(self.u, weight)
        others = np.vstack([standardise(np.vstack([u, interacted * u])), self._controls])
        return sample.residual(np.array([self.p0 * u, self.p0 * u + u**2 / 2]), others, weight)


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


def _fills_cell(sample: Sample) -> np.ndarray:
    """Mark the rows whose whole cell is left out with them."""
    if sample.case is None:
        return np.zeros(len(sample.y), dtype=bool)
    return sample.is_constant_in_group(sample.case)


def _cases_in_cells(sample: Sample) -> Integers:
    """A code for the rows that are left out together. If they fill their cell, each row is left out alone."""
    rows = np.arange(len(sample.y))
    if sample.case is None:
        return rows
    return np.where(_fills_cell(sample), len(rows) + rows, crossed(sample.group, sample.case))


def _equally_likely(sample: Sample, u: Array) -> Array:
    """[lot, cell]: the mean of u in each of the cell's lowest, next lowest, ..., highest slices of equal weight."""
    order = np.lexsort((u, sample.group))
    mass = np.append(0, np.cumsum(sample.weight[order]))
    total = np.append(0, np.cumsum((sample.weight * u)[order]))
    edges = np.linspace(mass[sample.starts[:-1]], mass[sample.starts[1:]], _LOTS + 1)
    return np.diff(np.interp(edges, mass, total), axis=0) / np.diff(edges, axis=0)
