"""Scoring the estimator on a design with a known truth: right, warned of, refused or silently wrong."""

import warnings
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.random_designs import PERIODS, DrawnStudy, StudyDesign, draw_study
from javert.errors import InputError
from javert.estimator.diagnostics.rehearsal import REHEARSAL_WARNING
from javert.estimator.specification import Specification

# An estimate is biased if its mean error passes both of these. Amounts are counted in units of their scale.
LEAST_BIAS, SHARE_OF_SD = 0.02, 0.5
# These speak of the intervals or of the values of v that were asked for, and so excuse no bias.
_NOT_OF_ESTIMATES = {"few_clusters", "few_draws", "outside_support"}
_V_APART = 0.1


@dataclass(frozen=True)
class Score:
    samples: int
    refused: bool
    quantity: str = ""  # the one whose bias is largest beside its limit
    bias: float = np.nan
    sd: float = np.nan
    warnings: tuple[str, ...] = ()  # those that at least half of the samples draw, and the first sample's rehearsal

    @property
    def is_biased(self) -> bool:
        return abs(self.bias) > max(LEAST_BIAS, SHARE_OF_SD * self.sd)

    def verdict(self, rehearsed: bool = True) -> str:
        if self.refused or not self.is_biased:
            return "refused" if self.refused else "right"
        return "warned of" if set(self.warnings) - (set() if rehearsed else {REHEARSAL_WARNING}) else "silently wrong"


def _errors(design: StudyDesign, study: DrawnStudy, result: Any) -> dict[str, float]:
    """Of the averages, of the curve at two values of v and, in whole periods, of the LATE's restricted mean."""
    averages, is_amount = result.averages().set_index("parameter"), design.times == "amounts"
    chosen = averages.query("effect == 'rmte'" if is_amount else f"effect == 'dmte' and at == {design.horizon}")
    curve = result.rmte if is_amount else result.dmte[result.dmte["y"] == design.horizon]
    errors = {name: chosen["estimate"][name] - study.scale * truth for name, truth in study.averages.items()}
    for side, row in zip(("low v", "high v"), curve.itertuples(), strict=True):
        errors[side] = row.estimate - study.scale * (study.at_middle + design.slope * (row.v - 0.5))
    # A binary instrument says nothing of the slope in v, and the result says that its model is flat.
    if design.slope and design.instrument in ("binary", "one-sided"):
        errors = {"late": errors["late"]}
    if design.times == "periods":
        mean = averages.query("effect == 'rmte'").loc["late"]
        area = study.scale * np.minimum(np.arange(mean["at"]), PERIODS).sum() / design.horizon
        errors["mean"] = (mean["estimate"] + area * study.averages["late"]) / mean["at"]
    return {name: error / (study.scale if is_amount else 1) for name, error in errors.items()}


def score(
    design: StudyDesign, estimate: Callable[..., Any], seed: int, samples: int, most: int = 0, rehearsal: int = 0
) -> Score:
    """`estimate` is `javert.estimate`. A design whose verdict is close after `samples` goes on to `most`."""
    middle = design.rate / 2 if design.instrument == "one-sided" else design.rate
    options = design.options() | {"v": [middle - _V_APART, middle + _V_APART], "quantiles": 0.25, "bootstrap": 0}
    options |= {"spec": Specification(fixed_effects=design.fixed_effects), "jobs": 1}
    errors: list[dict[str, float]] = []
    codes: Counter[str] = Counter()
    rehearsed: list[str] = []
    for number in range(max(samples, most)):
        if number >= samples and number % samples == 0 and not _is_close(pd.DataFrame(errors)):
            break
        study = draw_study(design, np.random.default_rng([seed, 1, number]))
        try:
            with warnings.catch_warnings(action="ignore", category=UserWarning):
                result = estimate(study.table, **options)
        except InputError:
            errors.append({})
            continue
        errors.append(_errors(design, study, result))
        codes.update(set(result.warnings) - _NOT_OF_ESTIMATES)
        if rehearsal and number == 0:
            result.rehearse(rehearsal)
            rehearsed = [REHEARSAL_WARNING] * (REHEARSAL_WARNING in result.warnings)
    table = pd.DataFrame(errors).dropna(how="all")
    if len(table) < len(errors) / 2:
        return Score(len(errors), refused=True)
    worst = _beside_limit(table).idxmax()
    usual = sorted(code for code, count in codes.items() if count >= len(table) / 2)
    return Score(len(errors), False, worst, table[worst].mean(), table[worst].std(), (*usual, *rehearsed))


def _beside_limit(errors: pd.DataFrame) -> pd.Series:
    return errors.mean().abs() / np.maximum(LEAST_BIAS, SHARE_OF_SD * errors.std())


def _is_close(errors: pd.DataFrame) -> bool:
    """Whether the largest bias is within one and a half Monte Carlo errors of its limit."""
    if errors.empty:
        return False
    ratio, limit = _beside_limit(errors), np.maximum(LEAST_BIAS, SHARE_OF_SD * errors.std())
    return bool(abs(ratio.max() - 1) < 1.5 * (errors.sem() / limit)[ratio.idxmax()])
