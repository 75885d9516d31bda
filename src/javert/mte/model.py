"""From a weighted sample to the distributional marginal treatment response of each group."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from javert.errors import InputError, first_few
from javert.mte import linear, logit
from javert.mte.data import Sample
from javert.mte.effects import average, rearrange
from javert.mte.propensity import first_stage_regressors, fit_propensity, standardise
from javert.mte.spec import Array, Specification, default_grid, default_v

# Newton decrements at which to stop. The step that follows squares the error, to below 1e-7 in a draw.
_POINT_TOLERANCE, _DRAW_TOLERANCE = 1e-12, 1e-6


@dataclass(frozen=True)
class Fit:
    propensity: Array
    trimmed: int
    effects: Array  # [arm, y, group]; logit only
    slopes: Array  # [arm, y, regressor]
    raw: Array  # DMTR before sorting and clipping, [arm, y, group, v]; one group if all are alike
    shares: Array  # of the groups in `raw`

    def dmtr(self) -> Array:
        """[arm, y, v]: each group sorted and clipped, then all averaged."""
        return average(rearrange(self.raw), self.shares)


class Model:
    """A sample, a specification and grids: all that stays the same across bootstrap draws."""

    def __init__(self, sample: Sample, spec: Specification, grid: Array | None = None, v: Array | None = None) -> None:
        self.sample, self.spec = sample, spec
        self._first_stage = first_stage_regressors(sample, spec)
        propensity, _ = fit_propensity(sample, self._first_stage, np.ones(len(sample.y)))
        if np.ptp(sample.demean(propensity, np.ones(len(sample.y)))) < 1e-10:
            raise InputError("The instrument does not move the treatment within any group. Check both columns.")
        self.propensity = propensity
        self._centre, self._spread = propensity.mean(), propensity.std()
        self.grid = default_grid(sample.y, sample.c, spec.grid_end) if grid is None else grid
        self.v = default_v(propensity) if v is None else v
        if len(self.grid) == 0:
            raise InputError("No event falls early enough in the follow-up to build a grid. Give one with grid.")
        if len(late := self.grid[self.grid >= sample.c.max()]):
            raise InputError(
                f"grid: {first_few(f'{y:g}' for y in late)} is not below the longest follow-up, "
                f"{sample.c.max():g}. Nothing is identified there; shorten the grid."
            )
        # Without censoring terms, a row of zeros keeps C's place.
        self._others = standardise(np.array([sample.c * spec.censoring, *sample.controls]))
        points = len(self.grid)
        followed = np.searchsorted(self.grid, sample.c) if spec.censoring else np.full(len(sample.c), points)
        self._leaves = followed if spec.rows == "at_risk" else np.full(len(sample.c), points)
        if spec.net and spec.rows == "at_risk" and spec.censoring:
            # Once one judge's rows are all that a group has left, its Z varies only with each row's own treatment.
            self._leaves = np.minimum(self._leaves, np.searchsorted(self.grid, sample.compared_until()))
        self._first_event = np.searchsorted(self.grid, sample.y)
        self._at_risk, self._stops = self._row_limits(followed), self._row_limits(self._leaves)
        self._arms = (1 - sample.d, sample.d.copy())
        scaled, powers = (self.v - self._centre) / self._spread, np.arange(1, spec.degree + 1)[:, None]
        self._basis = scaled**powers
        self._basis_slope = powers * scaled ** (powers - 1) / self._spread

    def _row_limits(self, leaves: np.ndarray) -> np.ndarray:
        """[y, group]: one past the last row still in at y."""
        width = len(self.grid) + 1
        gone = np.bincount(self.sample.group * width + leaves, minlength=self.sample.groups * width)
        return np.ascontiguousarray(self.sample.starts[1:] - np.cumsum(gone.reshape(-1, width), axis=1).T[:-1])

    def _regressors(self, propensity: Array) -> Array:
        """The powers of the standardised propensity score, then C and the controls."""
        degree = self.spec.degree
        x = np.empty((degree + len(self._others), len(propensity)))
        x[0], x[degree:] = (propensity - self._centre) / self._spread, self._others
        for power in range(1, degree):
            np.multiply(x[power - 1], x[0], out=x[power])
        return x

    def response(self, fit: Fit) -> Array:
        """[arm, y, v]: the averaged DMTR from which this specification takes its effects."""
        return average(fit.raw, fit.shares) if self.spec.unclipped else fit.dmtr()

    def fit(self, weights: Array | None = None, guide: Fit | None = None) -> Fit:
        """DMTR_d(y, v, x) = (2d - 1) times the mean of dGamma/dv over the rows of arm d with C > y."""
        sample, degree = self.sample, self.spec.degree
        w = np.ones(len(sample.y)) if weights is None else weights
        propensity, trimmed = fit_propensity(sample, self._first_stage, w)
        x = self._regressors(propensity)
        if self.spec.link == "identity":
            slopes = linear.fit_path(sample, x, w, self._first_event, self._leaves, len(self.grid), degree)
            raw = self._signed_slope(slopes[..., :degree])[:, :, None, :]
            return Fit(propensity, trimmed, np.empty(0), slopes, raw, np.ones(1))
        effects = np.full((2, len(self.grid), sample.groups), np.nan) if guide is None else guide.effects.copy()
        slopes = np.full((2, len(self.grid), len(x)), np.nan) if guide is None else guide.slopes.copy()
        tolerance = _POINT_TOLERANCE if guide is None else _DRAW_TOLERANCE
        for d, arm in enumerate(self._arms):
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
        index_v, signed = slopes[..., :degree] @ self._basis, self._signed_slope(slopes[..., :degree])
        raw = np.empty((2, len(self.grid), sample.groups, len(self.v)))
        for d, arm in enumerate(self._arms):
            density = logit.mean_density(
                x, arm, w, sample.starts, self._at_risk, degree, effects[d], slopes[d], index_v[d]
            )
            np.multiply(density, signed[d][:, None, :], out=raw[d])
        shares = sample.group_sums(w) / w.sum()
        if self.spec.rows == "at_risk":
            _fill_empty_groups(raw, shares)
        return Fit(propensity, trimmed, effects, slopes, raw, shares)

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
        return (coefficients @ self._basis_slope) * np.array([-1.0, 1.0])[:, None, None]

    def given_censoring(self, fit: Fit, values: Array) -> Array:
        """g_d(c), the group average of (2d - 1) gamma_d(y, v, c), as [arm, y, c, v].

        Controls are held at their group means. An additive linear model would make g flat in c by
        construction, so under the identity link the polynomial is interacted with C.
        """
        sample, degree = self.sample, self.spec.degree
        scaled = (values - sample.c.mean()) / (sample.c.std() or 1.0)
        if self.spec.link == "identity":
            x = self._regressors(fit.propensity)
            x = np.concatenate([x[:degree], x[:degree] * x[degree], x[degree:]])
            ones = np.ones(len(sample.y))
            slopes = linear.fit_path(sample, x, ones, self._first_event, self._leaves, len(self.grid), degree)
            level, tilt = (
                self._signed_slope(slopes[..., :degree]),
                self._signed_slope(slopes[..., degree : 2 * degree]),
            )
            return level[:, :, None, :] + scaled[:, None] * tilt[:, :, None, :]
        controls = sample.group_sums(self._others[1:]) / np.diff(sample.starts)
        out = np.full((2, len(self.grid), len(values), len(self.v)), np.nan)
        for d, t in zip(*np.nonzero(np.isfinite(fit.slopes[..., 0])), strict=True):
            slopes, known = fit.slopes[d, t], ~np.isnan(fit.effects[d, t])
            groups = (fit.effects[d, t] + slopes[degree + 1 :] @ controls)[known]
            probability = expit((slopes[degree] * scaled[:, None] + slopes[:degree] @ self._basis)[..., None] + groups)
            out[d, t] = (probability * (1 - probability)) @ (fit.shares[known] / fit.shares[known].sum())
        return out * self._signed_slope(fit.slopes[..., :degree])[:, :, None, :]


def _fill_empty_groups(raw: Array, shares: Array) -> None:
    """A group with no row to fit has no effect of its own, and takes the others' average."""
    empty = np.isnan(raw[..., 0])
    for d, t in zip(*np.nonzero(empty.any(axis=2) & ~empty.all(axis=2)), strict=True):
        known = ~empty[d, t]
        raw[d, t, ~known] = np.average(raw[d, t, known], axis=0, weights=shares[known])
