"""The model choices that a user can make, and the model that follows from them."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, fields, replace
from numbers import Real
from typing import Any

from javert.errors import InputError


@dataclass(frozen=True)
class ModelSpec:
    name: str
    link: str  # "logit" or "identity"
    degree: int  # of the polynomial in the propensity score
    rows: str  # fitted at y: "all", or "at_risk" for those with C > y
    grid_end: float  # the quantile of C at which the default grid stops
    censoring: bool = True  # False gives the naive estimator
    second_stage_only: int = 0  # how many of the last controls stay out of the first stage
    net: bool = False  # use the judge's leniency net of the group's, where it is known
    jackknife: bool = False  # resample by leaving out each cluster
    unclipped: bool = False  # the DMTE and RMTE come from the DMTR before sorting and clipping
    lowers_degree: bool = False  # to what the instrument can identify, where another would be refused
    interact: tuple[str, ...] | None = ()  # the controls that may change the effect; None for all
    adds_terms: bool = False  # that the data show to be missing; see `mte.terms`
    knots: int = 0  # with any, a B-spline of `degree` takes the polynomial's place
    first_stage: str = "linear"  # or "logit"
    first_stage_degree: int | None = None  # `mte.terms` chooses it, unless the user has
    first_stage_knots: int = 0
    trim: float = 0.01  # a propensity score below 0 becomes this, and one above 1 as far below 1

    @property
    def is_flat(self) -> bool:
        """Whether the model allows no effect to vary with v."""
        return self.link == "identity" and self.degree + self.knots == 1


PRESETS = {
    "paper": ModelSpec("paper", "logit", 1, "all", 1.0),
    "series": ModelSpec("series", "identity", 2, "at_risk", 0.9),
    "robust": ModelSpec(
        "robust",
        "identity",
        2,
        "at_risk",
        0.9,
        net=True,
        jackknife=True,
        unclipped=True,
        lowers_degree=True,
        interact=None,
        adds_terms=True,
    ),
}


QUANTILES = tuple(round(0.05 * i, 2) for i in range(1, 20))


_ALLOWED: dict[str, tuple[Any, ...]] = {
    "name": (*PRESETS, None),
    "link": ("logit", "identity", None),
    "degree": (1, 2, 3, 4, 5, None),
    "rows": ("all", "at_risk", None),
    "knots": tuple(range(11)),
    "first_stage": ("linear", "logit"),
    "first_stage_degree": (1, 2, 3, 4, 5, None),
    "first_stage_knots": tuple(range(11)),
}


@dataclass(frozen=True)
class Specification:
    """A preset with changes, for `estimate(spec=...)`. docs/estimator.md describes each field."""

    name: str | None = "robust"  # None leaves the preset open, as `spec=None` does
    _: KW_ONLY
    link: str | None = None
    degree: int | None = None
    rows: str | None = None
    knots: int = 0
    first_stage: str = "linear"
    first_stage_degree: int | None = None
    first_stage_knots: int = 0
    trim: float = 0.01
    fixed_effects: str | Sequence[str | Sequence[str]] = ()
    first_cases: str | None = None
    interact: str | Sequence[str] | None = None

    def __post_init__(self) -> None:
        for field, allowed in _ALLOWED.items():
            if (value := getattr(self, field)) not in allowed:
                choices = ", ".join(str(one) for one in allowed if one is not None)
                raise InputError(f"{'spec' if field == 'name' else field} must be one of {choices}, not {value!r}.")
        if not (isinstance(self.trim, Real) and 0 <= self.trim < 0.5):
            raise InputError(f"trim must be at least 0 and under 0.5, as 0.01 is, not {self.trim!r}.")
        effects = [self.fixed_effects] if isinstance(self.fixed_effects, str) else self.fixed_effects
        if not (
            isinstance(effects, list | tuple) and all(isinstance(one, str | list | tuple) and one for one in effects)
        ):
            raise InputError(f"fixed_effects must be a list such as ['district:year'], not {self.fixed_effects!r}.")
        object.__setattr__(self, "fixed_effects", tuple(one if isinstance(one, str) else tuple(one) for one in effects))
        if self.interact is not None:
            names = [self.interact] if isinstance(self.interact, str) else self.interact
            if not (isinstance(names, list | tuple) and all(isinstance(name, str) for name in names)):
                raise InputError(f"interact must be a list of controls, or [] for none, not {self.interact!r}.")
            object.__setattr__(self, "interact", tuple(names))

    def __repr__(self) -> str:
        changed = [field.name for field in fields(self)[1:] if getattr(self, field.name) != field.default]
        return (
            f"Specification({', '.join([repr(self.name), *(f'{name}={getattr(self, name)!r}' for name in changed)])})"
        )


def model_spec(choices: Specification) -> ModelSpec:
    preset = PRESETS[choices.name or "paper"]
    return replace(
        preset,
        link=choices.link or preset.link,
        degree=int(choices.degree or preset.degree),
        rows=choices.rows or preset.rows,
        knots=int(choices.knots),
        first_stage=choices.first_stage,
        first_stage_degree=int(choices.first_stage_degree) if choices.first_stage_degree else None,
        first_stage_knots=int(choices.first_stage_knots),
        trim=float(choices.trim),
        interact=preset.interact if choices.interact is None else tuple(choices.interact),
    )


def beside(choices: Specification, name: str) -> Specification:
    """Another preset, with the same first stage and sample. Only `robust` keeps the choice of interactions."""
    interact = choices.interact if name == "robust" else None
    return replace(choices, name=name, link=None, degree=None, rows=None, knots=0, interact=interact)
