"""The paper's estimator (section 4.2, Algorithm B.2): from a sample to the DMTR of each group.

The DMTR, or distributional marginal treatment response, is the chance of the event by time y for someone with
resistance v, with treatment (d = 1) or without (d = 0). With X the groups and the controls:

1. The first stage gives each row's propensity score P; see first_stage.py.
2. For each y and d, a regression fits equation (4.4):
       Γ(P, C, X) = P(Y <= y, D = d | P, C, X) = Λ(β0 + X'βX + C βC + P βP),  with Λ the logistic function.
3. Its derivative in P, at P = v, is equation (4.5), estimated by (4.6):
       γ_d(y, v, c, x) = βP Γ(v, c, x) (1 - Γ(v, c, x)).
4. Over the rows i of group x that have D = d and are followed beyond y, equation (4.7) is:
       DMTR_d(y, v, x) = (2d - 1) mean of γ_d(y, v, C_i, x).
5. effects.py sorts each group's DMTR along y, averages the groups, and takes differences and quantiles.

That is the preset `paper`. In the others, P βP becomes a polynomial in P, so that βP in step 3 becomes its slope at v;
and Λ is the identity, so that Γ (1 - Γ) drops out.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy.special import expit

from javert.errors import InputError, first_few
from javert.estimator.arrays import Array, standardise
from javert.estimator.inputs.sample import Sample
from javert.estimator.kernels import chebyshev, least_squares, logit
from javert.estimator.model.basis import Basis
from javert.estimator.model.effects import average, rearrange, treatment_effects
from javert.estimator.model.first_stage import FirstStage, Propensity
from javert.estimator.model.grids import Grid, own_grid
from javert.estimator.model.survival import CensoringWeights
from javert.estimator.specification import ModelSpec

# Newton's method stops at these decrements. Its last step then squares the error, to below 1e-7 in a draw.
_POINT_TOLERANCE, _DRAW_TOLERANCE = 1e-12, 1e-6
# The default v: this many points, between these quantiles of the propensity score.
_POINTS_OF_V, _CENTRAL_SCORES = 41, (0.05, 0.95)
_SIGNS = np.array([-1.0, 1.0])[:, None, None]  # 2d - 1


@dataclass(frozen=True)
class Terms:
    """Regressors beyond the paper's, by name. terms.py chooses them."""

    interacted: Mapping[str, Array] = field(default_factory=dict)  # controls that are multiplied by P
    of_instrument: Mapping[str, Array] = field(default_factory=dict)  # in the first stage
    of_controls: Mapping[str, Array] = field(default_factory=dict)  # in both stages
    of_outcome: Mapping[str, Array] = field(default_factory=dict)  # in the distribution regression alone


@dataclass(frozen=True)
class Population:
    """Whose effects are reported: those of some rows or all, with any interacted controls set to given values."""

    rows: np.ndarray | None = None
    values: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Fit:
    first_stage: Propensity
    weights: Array  # of the rows
    effects: Array  # [arm, y, group]; logit only
    slopes: Array  # [arm, y, regressor]
    raw: Array  # DMTR before sorting and clipping, [arm, y, group, v]; one group if all are alike
    shares: Array  # of the groups in `raw`
    mean: Array | None = None  # [arm, 1, 1, v]: the mean response, where it is fitted directly
    # `tilts` [arm, y, control] is the response's slope in each interacted control; `offsets` is from `Model.offsets`.
    tilts: Array | None = None
    offsets: Array | None = None

    @property
    def propensity(self) -> Array:
        """Within [0, 1], even where the model regresses on untrimmed scores."""
        return self.first_stage.scores.clip(0, 1)

    def dmtr(self) -> Array:
        """[arm, y, v]: each group sorted and clipped, then all averaged by their shares (section 4.3)."""
        # A few groups at a time stay in the processor's cache.
        batches = [slice(first, first + 16) for first in range(0, len(self.shares), 16)]
        return np.sum([average(rearrange(self.raw[:, :, batch]), self.shares[batch]) for batch in batches], axis=0)


class Model:
    """A sample, a specification and grids: all that stays the same across bootstrap draws."""

    def __init__(
        self,
        sample: Sample,
        spec: ModelSpec,
        grid: Array | None = None,
        v: Array | None = None,
        terms: Terms | None = None,
        population: Population | None = None,
    ) -> None:
        self.sample, self.spec = sample, spec
        self.terms, self.population = terms or Terms(), population or Population()
        self.first_stage = FirstStage(sample, spec, self.terms.of_instrument.values(), self.terms.of_controls.values())
        self.propensity = self.first_stage.fit(sample.weight).scores
        if np.isnan(self.propensity).any():
            raise InputError("The logit first stage does not converge. Use the linear one, or fewer terms.")
        if np.ptp(sample.demean(self.propensity, sample.weight)) < 1e-10:
            raise InputError("The instrument does not move the treatment within any group. Check both columns.")
        self.grid = own_grid(sample, spec) if grid is None else grid
        self.v = self.default_v() if v is None else v
        if len(self.grid) == 0:
            raise InputError("No event falls early enough in the follow-up to build a grid. Give one with grid.")
        if len(late := self.grid[self.grid >= sample.c.max()]):
            raise InputError(
                f"grid: {first_few(f'{y:g}' for y in late)} is not below the longest follow-up, "
                f"{sample.c.max():g}. Nothing is identified there; shorten the grid."
            )
        # The naive estimator zeroes C, so that the coefficients keep their positions.
        bends = [*self.terms.of_controls.values(), *self.terms.of_outcome.values()]
        levels = [sample.c * spec.censoring, *sample.controls, *bends]
        self.others = standardise(np.array(levels))
        self.steps = Grid.over(self.grid, sample)
        self._interacted = np.reshape(list(self.terms.interacted.values()), (-1, len(sample.y)))
        self._spreads = self._interacted.std(axis=1, keepdims=True)
        # Where nothing is censored, a regression of the outcome itself gives the mean with no error from the grid.
        self.fits_mean = spec.unclipped and spec.link == "identity" and sample.is_complete
        points = len(self.grid)
        followed = np.searchsorted(self.grid, sample.c) if spec.censoring else np.full(len(sample.c), points)
        self._leaves = followed if spec.rows == "at_risk" else np.full(len(sample.c), points)
        if spec.net and spec.rows == "at_risk" and spec.censoring:
            # A group leaves once only one judge's rows remain, since Z then varies only with the row's own treatment.
            self._leaves = np.minimum(self._leaves, np.searchsorted(self.grid, sample.compared_until()))
        self._first_event = np.searchsorted(self.grid, sample.y)
        self._at_risk = self._row_limits(followed)
        self._stops = self._row_limits(self._leaves)
        self._arms = (1 - sample.d, sample.d.copy())
        self._counts = CensoringWeights(sample) if sample.flag is not None and spec.censoring else None
        self.basis = Basis(self.propensity, spec.degree, spec.knots)
        self._basis = self.basis.at(self.v)
        self._basis_slope = self.basis.slope(self.v)

    def default_v(self) -> Array:
        low, high = self.sample.quantile(self.propensity, _CENTRAL_SCORES).clip(0, 1)
        return np.linspace(low, high, _POINTS_OF_V)

    def changed(self, **changes: Any) -> "Model":
        """The same model, with other values for some of the arguments that built it."""
        names = ("sample", "spec", "grid", "v", "terms", "population")
        return Model(**{name: getattr(self, name) for name in names} | changes)

    def _row_limits(self, leaves: np.ndarray) -> np.ndarray:
        """[y, group]: the end (exclusive) of the group's rows that have not left the sample by y."""
        width = len(self.grid) + 1
        gone = np.bincount(self.sample.group * width + leaves, minlength=self.sample.groups * width)
        return np.ascontiguousarray(self.sample.starts[1:] - np.cumsum(gone.reshape(-1, width), axis=1).T[:-1])

    def weights_in_population(self, weights: Array) -> Array:
        return weights if self.population.rows is None else weights * self.population.rows

    def offsets(self, weights: Array) -> Array:
        """The interacted controls less their values in the population, in standard deviations."""
        if len(self._interacted) == 0:
            return self._interacted
        own = self.weights_in_population(weights)
        means = self._interacted @ own / (own.sum() or np.nan)  # a draw can leave a subgroup out
        centres = [self.population.values.get(*pair) for pair in zip(self.terms.interacted, means, strict=True)]
        return (self._interacted - np.array(centres)[:, None]) / self._spreads

    def regressors(self, propensity: Array, offsets: Array) -> Array:
        """The terms in the propensity score, then C and the controls, then each interacted control times the score."""
        return np.concatenate([self.basis.at(propensity), self.others, offsets * (propensity - self.basis.centre)])

    @property
    def response_shape(self) -> tuple[int, int, int]:
        return 2, len(self.grid) + self.fits_mean, len(self.v)

    def group_responses(self, fit: Fit) -> Array:
        """[arm, y, group, v]: the DMTR from which this specification takes its effects, then any fitted mean."""
        if not self.spec.unclipped:
            return rearrange(fit.raw)
        return fit.raw if fit.mean is None else np.concatenate([fit.raw, fit.mean], axis=1)

    def response(self, fit: Fit) -> Array:
        """[arm, y, v]: the average of `group_responses`."""
        return average(self.group_responses(fit), fit.shares) if self.spec.unclipped else fit.dmtr()

    def effects(self, response: Array, quantiles: Array) -> dict[str, Array]:
        return treatment_effects(response, self.steps, quantiles, self.spec.unclipped)

    def fit(self, weights: Array | None = None, guide: Fit | None = None, is_draw: bool = False) -> Fit:
        """Steps 1 to 4. `weights` are a draw's, and multiply the sampling weights. A `guide` gives starting values."""
        w = self.sample.weight if weights is None else weights * self.sample.weight
        first = self.first_stage.fit(w)
        return self._least_squares(first, w) if self.spec.link == "identity" else self._logit(first, w, guide, is_draw)

    def _least_squares(self, first: Propensity, w: Array) -> Fit:
        """With the identity link, DMTR_d(y, v) = (2d - 1) times the polynomial's slope at v, in every group alike."""
        sample = self.sample
        degree = self.basis.size
        points = len(self.grid)
        offsets = self.offsets(w)
        x = self.regressors(first.scores, offsets)
        counts = self._counts(w) if self._counts else None
        slopes = least_squares.fit_path(
            sample, x, w, self._first_event, self._leaves, points, degree, counts, len(offsets)
        )
        if self.fits_mean:  # fit the mean as one more grid point, whose outcome is Y, cut at the grid's end
            always = np.zeros(len(w), dtype=np.int64)
            outcome = np.minimum(sample.y, self.grid[-1]) - sample.y.min()
            of_mean = least_squares.fit_path(sample, x, w, always, always + 1, 1, degree, outcome, len(offsets))
            slopes = np.concatenate([slopes, of_mean], axis=1)
        raw, mean = np.split(self._signed_slope(slopes[..., :degree])[:, :, None, :], [points], axis=1)
        tilts = slopes[..., len(x) - len(offsets) :] * _SIGNS
        return Fit(first, w, np.empty(0), slopes, raw, np.ones(1), mean if self.fits_mean else None, tilts, offsets)

    def _logit(self, first: Propensity, w: Array, guide: Fit | None, is_draw: bool) -> Fit:
        """DMTR_d(y, v, x) = (2d - 1) βP times the mean of Γ (1 - Γ): equations (4.6) and (4.7)."""
        sample = self.sample
        degree = self.basis.size
        x = self.regressors(first.scores, self.offsets(w))
        effects = np.full((2, len(self.grid), sample.groups), np.nan) if guide is None else guide.effects.copy()
        slopes = np.full((2, len(self.grid), len(x)), np.nan) if guide is None else guide.slopes.copy()
        tolerance = _DRAW_TOLERANCE if guide or is_draw else _POINT_TOLERANCE
        for d, arm in enumerate(self._arms):  # the logits of (4.4), at every y
            effects[d], slopes[d] = logit.fit_path(
                x,
                sample.y,
                arm,
                w,
                sample.starts,
                self._stops,
                self.grid,
                degree,
                effects[d],
                slopes[d],
                tolerance,
            )
        index_v = slopes[..., :degree] @ self._basis
        signed = self._signed_slope(slopes[..., :degree])
        raw = np.empty((2, len(self.grid), sample.groups, len(self.v)))
        for d, arm in enumerate(self._arms):
            nodes, weights_of_nodes = chebyshev.interpolation(index_v[d]) or (index_v[d], None)
            # The mean of Γ (1 - Γ), as [y, group, v], or at a few nodes from which every v follows.
            density = logit.mean_density(x, arm, w, sample.starts, self._at_risk, degree, effects[d], slopes[d], nodes)
            if weights_of_nodes is None:
                np.multiply(density, signed[d][:, None, :], out=raw[d])
            else:
                np.matmul(density, weights_of_nodes * signed[d][:, None, :], out=raw[d])
        shares = sample.group_sums(w) / w.sum()
        if self.spec.rows == "at_risk":
            _fill_empty_groups(raw, shares)
        return Fit(first, w, effects, slopes, raw, shares)

    def checked_fit(self) -> Fit:
        """The point estimate, refused if an arm could not be fitted at any y."""
        fit = self.fit()
        if np.isnan(fit.raw).all(axis=(1, 2, 3)).any():
            raise InputError(
                "No regression could be fitted: the propensity score has too few distinct values for degree "
                f"{self.spec.degree}, or there are too few rows. Lower the degree or drop controls."
            )
        return fit

    def _signed_slope(self, coefficients: Array) -> Array:
        """(2d - 1) times the derivative in v of the polynomial, as [arm, y, v]."""
        return (coefficients @ self._basis_slope) * _SIGNS

    def given_censoring(self, fit: Fit, values: Array) -> Array:
        """g_d(c), the groups' average of (2d - 1) γ_d(y, v, c), as [arm, y, c, v]. `values` are [c] or [y, c].

        g_1 - g_0 is the DMTE given C, as in Appendix D.1. Controls are held at their group means. An additive linear
        model would make g flat in c by construction, so under the identity link the polynomial is interacted with C.
        """
        degree, scaled = self.basis.size, self._scaled_follow_up(values)
        if self.spec.link == "identity":
            x = self.regressors(fit.first_stage.scores, offsets := self.offsets(fit.weights))
            x = np.concatenate([x[:degree], x[:degree] * x[degree], x[degree:]])
            slopes = least_squares.fit_path(
                self.sample, x, fit.weights, self._first_event, self._leaves, len(self.grid), degree, None, len(offsets)
            )
            level = self._signed_slope(slopes[..., :degree])
            tilt = self._signed_slope(slopes[..., degree : 2 * degree])
            return level[:, :, None, :] + scaled[:, :, None] * tilt[:, :, None, :]
        by_group, by_v, by_c = self._index_parts(fit, scaled)
        density = logit.group_density(by_group, fit.shares, by_c, by_v)
        return density * self._signed_slope(fit.slopes[..., :degree])[:, :, None, :]

    def extremes_given_censoring(self, fit: Fit, ends: Array) -> tuple[Array, Array]:
        """Each group's highest and lowest response [arm, y, group, v] for c between the two `ends` [y, 2]."""
        if self.spec.link == "identity":
            g = self.given_censoring(fit, ends)
            return g.max(axis=2, keepdims=True), g.min(axis=2, keepdims=True)
        by_group, by_v, by_c = self._index_parts(fit, self._scaled_follow_up(ends))
        index = by_group[:, :, :, None] + by_v[:, :, None, :]
        low = index + by_c.min(axis=2)[:, :, None, None]
        high = index + by_c.max(axis=2)[:, :, None, None]
        signed = self._signed_slope(fit.slopes[..., : self.basis.size])[:, :, None, :]
        # The logistic density peaks at an index of 0, and falls on either side.
        nearest = np.clip(0, low, high)
        farthest = np.maximum(np.abs(low), np.abs(high))
        one, other = (signed * expit(at) * expit(-at) for at in (nearest, farthest))
        highest, lowest = np.maximum(one, other), np.minimum(one, other)
        for extreme in (highest, lowest):
            _fill_empty_groups(extreme, fit.shares)
        return highest, lowest

    def _scaled_follow_up(self, values: Array) -> Array:
        c = self.sample.c
        return np.broadcast_to((values - c.mean()) / (c.std() or 1.0), (len(self.grid), values.shape[-1]))

    def _index_parts(self, fit: Fit, scaled: Array) -> tuple[Array, Array, Array]:
        """The logit's index is the sum of these: [arm, y, group], [arm, y, v] and [arm, y, c]."""
        sample, degree = self.sample, self.basis.size
        controls = sample.group_sums(self.others[1:] * sample.weight) / sample.group_sums(sample.weight)
        by_group = fit.effects + fit.slopes[..., degree + 1 :] @ controls
        return by_group, fit.slopes[..., :degree] @ self._basis, fit.slopes[..., degree, None] * scaled


def _fill_empty_groups(raw: Array, shares: Array) -> None:
    """A group with no row to fit has no effect of its own, and takes the others' average."""
    empty = np.isnan(raw[..., 0])
    for d, t in zip(*np.nonzero(empty.any(axis=2) & ~empty.all(axis=2)), strict=True):
        known = ~empty[d, t]
        raw[d, t, ~known] = np.average(raw[d, t, known], axis=0, weights=shares[known])
