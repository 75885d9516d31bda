"""The responses at a few values of the follow-up, with their sampling errors. Bounds and tests rest on these."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import permutations

import numpy as np

from javert.errors import InputError
from javert.estimator.arrays import Array
from javert.estimator.model import effects
from javert.estimator.model.bootstrap import Statistic
from javert.estimator.model.distribution_regression import Fit, Model
from javert.estimator.model.inequalities import Inequalities
from javert.estimator.model.intervals import Replicates

_SHARES = (0, 0.25, 0.5, 0.75, 1)
_EARLIER, _LATER = np.array(list(permutations(range(len(_SHARES)), 2))).T


@dataclass(frozen=True)
class WithErrors:
    value: Array
    errors: np.ndarray  # each draw less the value, on a first axis


@dataclass(frozen=True)
class Cohorts:
    follow_up: Array  # [y, c]
    g: WithErrors  # [arm, y, c, v]
    dmtr: WithErrors  # [arm, y, v], before sorting and clipping
    seen: WithErrors  # [arm, v]: Appendix K's P(S(d) = 1 | v)

    def changes(self, direction: str = "any", at: np.ndarray | slice = slice(None)) -> Inequalities:
        """The null that g never falls with c ("negative"), never rises, or never changes, as [arm, y, pair, v]."""
        pairs = {"negative": _EARLIER < _LATER, "positive": _EARLIER > _LATER, "any": _EARLIER != _LATER}[direction]
        return Inequalities(*(_gaps(x[..., at, :, :], pairs) for x in (self.g.value, self.g.errors)))

    def effect_changes(self, at: np.ndarray) -> Inequalities:
        """The null that the DMTE never changes with c."""
        effect = (np.diff(x[..., at, :, :], axis=-4) for x in (self.g.value, self.g.errors))
        return Inequalities(*(_gaps(x, slice(None)) for x in effect))

    def within_range(self, at: np.ndarray) -> Inequalities:
        """The null that every response, given c or not, lies in [0, 1]."""
        value, errors = (
            np.concatenate([given, overall[..., None, :]], axis=-2)[..., at, :, :]
            for given, overall in ((self.g.value, self.dmtr.value), (self.g.errors, self.dmtr.errors))
        )
        return Inequalities(np.stack([-value, value - 1], axis=-1), np.stack([-errors, errors], axis=-1))


def _gaps(g: Array, pairs: np.ndarray | slice) -> Array:
    return g[..., _EARLIER[pairs], :] - g[..., _LATER[pairs], :]


def require_follow_up(model: Model) -> None:
    if not model.sample.has_follow_up:
        raise InputError("This relaxes the assumption on censoring, but the outcome here is never censored.")
    if model.sample.flag is not None:
        raise InputError(
            "This needs the follow-up of every row, and an event flag leaves it unknown for those with an event. "
            "Give `censoring` if the data have it."
        )


def follow_up_above(model: Model) -> Array:
    """[y, c]: the least, the quartiles and the greatest of the C above each y."""
    ordered = np.sort(model.sample.c)
    first_above = np.searchsorted(ordered, model.grid, side="right")
    return ordered[(first_above[:, None] + np.outer(len(ordered) - 1 - first_above, _SHARES)).astype(int)]


def estimate_cohorts(model: Model, fit: Fit, resample: Callable[[Statistic, Array], Replicates]) -> Cohorts:
    """`resample` gives a statistic's draws, from the statistic and its value."""
    require_follow_up(model)
    sample = model.sample
    follow_up = follow_up_above(model)
    # The same model, with 1{Y < C} for its only outcome.
    ever = replace(sample, y=np.where(sample.event, 0.0, 1.0))
    seen_model = model.changed(sample=ever, spec=replace(model.spec, rows="all"), grid=np.zeros(1))
    seen_fit = seen_model.fit()

    def packed(fit: Fit, seen_fit: Fit) -> Array:
        dmtr, seen = np.broadcast_arrays(*(effects.average(one.raw, one.shares) for one in (fit, seen_fit)))
        return np.concatenate([model.given_censoring(fit, follow_up), np.stack([dmtr, seen], axis=2)], axis=2)

    value = packed(fit, seen_fit)
    draws = resample(lambda weights: packed(model.fit(weights, fit), seen_model.fit(weights, seen_fit)), value)
    errors = (draws.draws - value).astype(np.float32)  # which halves the memory that the bounds need
    return Cohorts(
        follow_up,
        g=WithErrors(value[:, :, :-2], errors[:, :, :, :-2]),
        dmtr=WithErrors(value[:, :, -2], errors[:, :, :, -2]),
        seen=WithErrors(seen_fit.dmtr()[:, 0], errors[:, :, 0, -1]),
    )
