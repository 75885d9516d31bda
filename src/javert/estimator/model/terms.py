"""The regressors that `robust` has beyond the paper's.

The controls are interacted with P, so that the effect may vary with them. But those interactions and the powers of P
would also pick up any nonlinearity (a "bend") in the first stage, or in how the outcome depends on the controls, and
report it as an effect. So the outcome's regression always gets the products of controls that the interactions imply.
Other likely bends are added if a test finds them. The terms are chosen once, and every draw keeps them.
"""

from dataclasses import replace

import numpy as np
from scipy.special import chdtri, expit, logit

from javert.errors import NeedsRobustError
from javert.estimator.arrays import COLLINEAR_SHARE, Array, standardise
from javert.estimator.inputs.sample import Sample
from javert.estimator.model.distribution_regression import Model, Terms
from javert.estimator.model.first_stage import FirstStage
from javert.estimator.model.survival import telling_outcome
from javert.estimator.specification import ModelSpec

# A level with fewer rows has no effect of its own, since a slope through so few can take any value.
LEAST_ROWS = 30
# The name of the interacted control that stands for the groups.
GROUP_RATE = "the group's rate of treatment"
# The suffix of the names of terms that are added without a test.
ALWAYS_ADDED = " times the controls' part in P"
_LARGE_CELL = 100  # rows
# The chance that a set of candidates adds a term where none is needed.
_FALSE_ALARM = 0.01
# A candidate term is collinear if the regressors leave less than this share of its variance unexplained.
_NOTHING_LEFT = 1e-8


def build_model(sample: Sample, spec: ModelSpec, grid: Array, v: Array | None, is_leniency: bool) -> Model:
    """`is_leniency` says that the instrument is built from other rows' treatments.

    Such an instrument averages to zero in a cell, but its square does not, and would bring a row's own treatment back.
    """
    terms = Terms(_interacted(sample, spec))
    adds_terms = spec.adds_terms and spec.link == "identity"
    first_stage_is_open = spec.first_stage == "linear" and not (spec.first_stage_degree or spec.first_stage_knots)
    if spec.net and is_leniency and not spec.first_stage_degree:
        spec = replace(spec, first_stage_degree=1)
    if adds_terms and first_stage_is_open and (terms.interacted or not is_leniency):
        terms = _with_bends_in_first_stage(sample, spec, terms, is_leniency)
    if not (adds_terms and terms.interacted):
        return Model(sample, spec, grid, v, terms)
    model = Model(sample, spec, grid, v, replace(terms, of_outcome=_products_of_controls(sample, terms)))
    if bends := _bends_in_outcome(model):
        return model.changed(terms=replace(terms, of_outcome={**model.terms.of_outcome, **bends}))
    return model


def _products_of_controls(sample: Sample, terms: Terms) -> dict[str, Array]:
    """Each control times the controls' part in P. If P rises with age, for example, age times P contains age squared.

    Without these, a bend too slight for any test to find can shift the slope in v by more than its standard error.
    """
    w, x = sample.weight, standardise(sample.controls)
    within = sample.demean(x, w)
    part = np.linalg.lstsq((within * w) @ within.T, (within * w) @ sample.d, rcond=COLLINEAR_SHARE)[0] @ x
    products = standardise(standardise(np.array(list(terms.interacted.values()))) * part)
    # Products of one category's indicators are collinear with the indicators themselves.
    is_new = np.mean(w * sample.residual(products, x, w) ** 2, axis=1) > _NOTHING_LEFT
    names = [f"{name}{ALWAYS_ADDED}" for name in terms.interacted]
    return {name: product for name, product, new in zip(names, products, is_new, strict=True) if new}


def group_rate(sample: Sample) -> Array:
    """The chance of treatment that the fixed effects alone give each row."""
    effects = sample.controls[[column is None for column in sample.control_columns]]
    return sample.d - sample.residual(sample.d, effects, sample.weight)


def _interacted(sample: Sample, spec: ModelSpec) -> dict[str, Array]:
    if spec.link != "identity":
        if spec.interact:
            raise NeedsRobustError("`interact` needs least squares")
        return {}
    found = {
        name: x
        for name, column, x in zip(sample.control_names, sample.control_columns, sample.controls, strict=True)
        if column is not None and (spec.interact is None or column in spec.interact) and _is_common(x)
    }
    if GROUP_RATE in (spec.interact or ()) and np.ptp(rate := group_rate(sample)) > 1e-9:
        found[GROUP_RATE] = rate
    return found


def _is_common(x: Array) -> bool:
    """Whether enough rows differ from a control's usual value."""
    return bool(np.count_nonzero(x != np.partition(x, len(x) // 2)[len(x) // 2]) >= LEAST_ROWS)


def _powers(controls: dict[str, Array]) -> dict[str, Array]:
    numbers = {name: x for name, x in controls.items() if ((x > x.min()) & (x < x.max())).any()}
    return {f"{name}^{power}": x**power for name, x in numbers.items() for power in (2, 3)}


def _with_bends_in_first_stage(sample: Sample, spec: ModelSpec, terms: Terms, is_leniency: bool) -> Terms:
    """The instrument may move some rows more than others, and P may flatten towards 0 and 1, as a probit's does."""
    w = sample.weight
    controls = {name: standardise(x) for name, x in terms.interacted.items()}
    straight = FirstStage(sample, replace(spec, first_stage_degree=1)).fit(w)
    push = sample.demean(straight.strictness, w)
    rest = straight.index - push
    # A small cell's rate holds much of the row's own treatment, and a judge's rate already allows for the cell.
    if is_leniency or len(w) < _LARGE_CELL * sample.groups:
        rest = sample.demean(rest, w) + np.average(sample.d, weights=w)
    if np.ptp(rest) < _NOTHING_LEFT:  # rounding, which standardising would blow up into a regressor
        rest = np.full(len(w), rest.mean())
    bent = _s_curve(rest + push, sample)
    bent_rest = _s_curve(rest + push, sample, rest)
    middle = rest - rest.mean()
    of_instrument = {f"instrument times {name}": push * x for name, x in controls.items()}
    of_instrument["instrument times the rest of P"] = push * middle
    if is_leniency:
        of_instrument["S-curve of P"] = push * bent_rest * (1 - bent_rest)
    else:
        of_instrument["S-curve of P"] = bent - bent_rest
        of_instrument |= {f"P^{power}": (middle + push) ** power - middle**power for power in (2, 3)}
    of_controls = {"S-curve of the rest of P": bent_rest, **_powers({**controls, "the rest of P": middle})}
    candidates = of_instrument | (of_controls if len(sample.controls) or sample.groups > 1 else {})
    needed = _needed(sample, sample.d, w, FirstStage(sample, spec).regressors, candidates)
    of_instrument, of_controls = (
        {n: x for n, x in kind.items() if n in needed} for kind in (of_instrument, of_controls)
    )
    return replace(terms, of_instrument=of_instrument, of_controls=of_controls)


def _s_curve(index: Array, sample: Sample, at: Array | None = None) -> Array:
    """A logit of the treatment on the index, in the closed form of linear discriminant analysis."""
    means = np.array([np.average(index, weights=sample.weight * (sample.d == arm)) for arm in (0, 1)])
    variance = max(np.average((index - means[sample.d.astype(int)]) ** 2, weights=sample.weight), 1e-6)
    odds = logit(np.average(sample.d, weights=sample.weight))
    return expit(odds + (means[1] - means[0]) / variance * ((index if at is None else at) - means.mean()))


def _bends_in_outcome(model: Model) -> dict[str, Array]:
    """The candidates are the parts of P's square and of its products that the instrument does not move."""
    sample = model.sample
    first = model.first_stage.fit(sample.weight)
    rest = standardise(first.index - sample.demean(first.strictness, sample.weight))
    controls = {name: standardise(x) for name, x in model.terms.interacted.items()}
    candidates = _powers({**controls, "the rest of P": rest})
    candidates |= {f"{name} times the rest of P": x * rest for name, x in controls.items()}
    regressors = model.regressors(first.scores, model.offsets(sample.weight))
    _, outcome, weights = telling_outcome(sample)
    needed = _needed(sample, outcome, weights, regressors, candidates)
    if sample.is_complete:  # its mean is reported too
        needed += _needed(sample, sample.y, sample.weight, regressors, candidates)
    return {name: x for name, x in candidates.items() if name in needed}


def _needed(sample: Sample, outcome: Array, weights: Array, regressors: Array, terms: dict[str, Array]) -> list[str]:
    """Forward selection: add the term with the largest heteroskedasticity-robust score test, while any rejects."""
    if not terms:
        return []
    names, root = list(terms), np.sqrt(weights)
    left = sample.residual(standardise(np.array([outcome, *terms.values()])), regressors, weights) * root
    critical = chdtri(1, _FALSE_ALARM / len(terms))
    needed: list[str] = []
    while True:
        sizes = np.einsum("kn,kn->k", left, left)
        usable = (sizes[1:] > _NOTHING_LEFT * weights.sum()) & (sizes[0] > _NOTHING_LEFT * weights.sum())
        variances = np.einsum("kn,kn,n->k", left[1:], left[1:], left[0] ** 2)
        scores = np.divide((left[1:] @ left[0]) ** 2, variances, out=np.zeros(len(names)), where=usable)
        # Two candidates can be identical. Take the first, so that rounding does not decide.
        if scores[best := int(np.argmax(scores >= scores.max() * (1 - 1e-6)))] < critical:
            return needed
        needed.append(names[best])
        left -= np.outer(left @ left[best + 1] / sizes[best + 1], left[best + 1])
