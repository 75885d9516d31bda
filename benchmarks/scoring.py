"""Scoring the estimator on a design with a known truth: right, warned of, refused or silently wrong.

Samples come in rounds, until each quantity is clearly sound or one is clearly wrong. Intervals cost five times as
much as an estimate, so only the first few samples get them, and more follow if their widths look too small for the
errors. A design is never called wrong on that guess, only on intervals that were computed and missed.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import binom

from benchmarks.drawn_studies import draw_study
from benchmarks.one_sample import NO_CURVE, Marks, fit, mark
from benchmarks.random_designs import StudyDesign
from javert.errors import InputError

# An estimate is biased if its mean error passes both of these.
LEAST_BIAS, SHARE_OF_SD = 0.02, 0.5
# An interval is too short if a true coverage of 80% would give so few hits only with this chance.
LEAST_COVERAGE, BY_CHANCE = 0.8, 0.025
DRAWS = 49  # the fewest that place a 90% interval without a warning
_FIRST_INTERVALS = 3
_SURELY = 4.5  # Monte Carlo errors by which a bias must pass its limit to end the rounds early
REHEARSAL_WARNING = "biased_on_this_design"
# These state a true fact about a design. They excuse a wrong one, and are no false alarm on a sound one.
FACTS = {"weak_instrument", "few_judges", "few_events"}
# These speak only of the intervals, and so excuse no bias.
_OF_INTERVALS = {"few_clusters", "few_draws"}
# This speaks of the v that the benchmark chose, and excuses nothing.
_OF_V = {"outside_support"}
VERDICTS = ("right", "warned of", "excused by a fact", "refused", "silently wrong")


def claims_of_bias(codes: set[str]) -> set[str]:
    return codes - FACTS - _OF_INTERVALS - _OF_V


@dataclass(frozen=True)
class Score:
    samples: int
    refused: bool
    quantity: str = ""  # the one whose bias is largest beside its limit
    bias: float = np.nan
    sd: float = np.nan
    warnings: tuple[str, ...] = ()  # those that at least half of the samples draw, and the first sample's rehearsal
    too_short: dict[str, float] = field(default_factory=dict)  # the coverage of each interval that fails
    # Later rounds are drawn because the first looked bad, so only the first can be averaged over designs.
    first_coverage: dict[str, float] = field(default_factory=dict)
    unanswered: tuple[str, ...] = ()  # quantities that most samples leave blank
    no_curve: bool = False  # most samples say that they show none
    is_rehearsed: bool = False

    @property
    def is_biased(self) -> bool:
        return abs(self.bias) > max(LEAST_BIAS, SHARE_OF_SD * self.sd)

    @property
    def is_wrong(self) -> bool:
        return self.is_biased or bool(self.too_short)

    def verdict(self, rehearsed: bool = True) -> str:
        if self.refused:
            return "refused"
        if not self.is_wrong:
            return "right"
        codes = set(self.warnings) if rehearsed else set(self.warnings) - {REHEARSAL_WARNING}
        if claims_of_bias(codes):
            return "warned of"
        excuses = FACTS if self.is_biased else FACTS | _OF_INTERVALS
        return "excused by a fact" if codes & excuses else "silently wrong"


def biases(errors: pd.DataFrame) -> pd.DataFrame:
    """A row for each quantity: its bias, its s.d., the bias that would be too much, and the Monte Carlo error.

    An IV estimate has heavy tails, and one wild sample could make up a bias, or hide one in a huge s.d. So errors are
    first pulled in to three robust s.d. from their median. A median would resist them too, but needs half as many
    samples again.
    """
    middle = errors.median()
    reach = 3 * 1.4826 * (errors - middle).abs().median()
    tamed = errors.clip(middle - reach, middle + reach, axis=1)
    limit = np.maximum(LEAST_BIAS, SHARE_OF_SD * tamed.std())
    return pd.DataFrame({"bias": tamed.mean(), "sd": tamed.std(), "limit": limit, "noise": tamed.sem()})


def too_short(covers: pd.DataFrame) -> dict[str, float]:
    chance = binom.cdf(covers.sum(), covers.count(), LEAST_COVERAGE)
    # A sound interval misses in all of the first three samples once in a thousand, and a design has several.
    is_tested = covers.count() > _FIRST_INTERVALS
    return covers.mean()[is_tested & (chance < BY_CHANCE)].to_dict()


def _answered(marks: list[dict[str, float]]) -> pd.DataFrame:
    """Without the quantities that most samples leave blank."""
    table = pd.DataFrame(marks, dtype=float)
    return table.loc[:, table.count() >= len(table) / 2]


@dataclass
class Evidence:
    """The marks of a design's samples so far."""

    with_intervals: list[Marks] = field(default_factory=list)
    without: list[Marks] = field(default_factory=list)

    @property
    def errors(self) -> pd.DataFrame:
        return _answered([marks.errors for marks in self.with_intervals + self.without])

    @property
    def covers(self) -> pd.DataFrame:
        return _answered([marks.covers for marks in self.with_intervals])

    def likely_coverage(self) -> pd.Series:
        """How often the widths seen in a few samples would cover the errors seen in all. It only picks suspects."""
        errors = self.errors
        half_widths = _answered([marks.half_widths for marks in self.with_intervals])
        names = half_widths.columns.intersection(errors.columns)
        pairs = {
            name: errors[name].dropna().abs().to_numpy()[:, None] <= half_widths[name].to_numpy() for name in names
        }
        return pd.Series({name: covered.mean() for name, covered in pairs.items()}, dtype=float)

    def usual_codes(self) -> set[str]:
        """Those that half of the samples draw. One that is never seen without intervals may need them."""
        of_few = Counter(code for marks in self.with_intervals for code in marks.codes)
        of_rest = Counter(code for marks in self.without for code in marks.codes)
        samples = len(self.with_intervals) + len(self.without)
        usual = {code for code in of_rest if of_few[code] + of_rest[code] >= samples / 2}
        return usual | {code for code in of_few if code not in of_rest and of_few[code] > len(self.with_intervals) / 2}

    def next_round(self, most: int) -> str:
        """What more samples must settle: "biases", "intervals" or "nothing"."""
        errors, covers = self.errors, self.covers
        found = biases(errors)
        excess = (found["bias"].abs() - found["limit"]) / found["noise"]
        # Stopping to condemn takes more evidence than stopping to clear, since any of ten quantities can condemn.
        if (excess > _SURELY).any():
            return "nothing"
        if (excess > -0.5).any() and len(errors) < most:
            return "biases"
        if (excess > 0).any() or too_short(covers) or len(covers) >= most / 2:
            return "nothing"
        if len(covers) > _FIRST_INTERVALS:
            return "intervals" if (covers.mean() < LEAST_COVERAGE).any() else "nothing"
        likely = self.likely_coverage()
        if (likely < LEAST_COVERAGE).any():
            return "biases" if len(errors) < most / 2 else "intervals"
        # A test has no width to borrow, so it is suspect if it failed in most of the first samples.
        tests = covers.drop(columns=likely.index, errors="ignore")
        return "intervals" if (tests.mean() < 0.5).any() else "nothing"


def gather(mark_sample: Callable[[int, bool], Marks | None], samples: int, most: int) -> Evidence | None:
    """Draw rounds until the verdict is clear. None if most samples are refused.

    `mark_sample` takes a sample's number and whether to give it intervals, and returns None if it is refused.
    """
    evidence, drawn = Evidence(), 0
    plan = [number < _FIRST_INTERVALS for number in range(samples)]
    while plan:
        for has_intervals in plan:
            marks = mark_sample(drawn, has_intervals)
            drawn += 1
            if marks is not None:
                (evidence.with_intervals if has_intervals else evidence.without).append(marks)
        if len(evidence.errors) < drawn / 2:
            return None
        plans = {"biases": [False] * (samples // 2), "intervals": [True] * (samples // 2), "nothing": []}
        # The second limit ends a design that is refused only when it is asked for intervals.
        plan = plans[evidence.next_round(most)] if drawn < 2 * most else []
    return evidence


def score(design: StudyDesign, estimate: Callable[..., Any], seed: int, samples: int, most: int = 0) -> Score:
    """`estimate` is `javert.estimate`. A close bias gets up to `most` samples, and a close coverage half as many."""

    def mark_sample(number: int, has_intervals: bool) -> Marks | None:
        study = draw_study(design, np.random.default_rng([seed, 1, number]))
        try:
            return mark(design, study, fit(design, study, estimate, DRAWS if has_intervals else 0))
        except InputError:
            return None

    evidence = gather(mark_sample, samples, most)
    if evidence is None:
        return Score(samples, refused=True)
    found = biases(evidence.errors)
    worst = (found["bias"].abs() / found["limit"]).idxmax()
    codes = evidence.usual_codes()
    asked = (evidence.with_intervals + evidence.without)[0].errors
    return Score(
        samples=len(evidence.errors),
        refused=False,
        quantity=worst,
        bias=found["bias"][worst],
        sd=found["sd"][worst],
        warnings=tuple(sorted(codes - {NO_CURVE})),
        too_short=too_short(evidence.covers),
        first_coverage=evidence.covers.head(_FIRST_INTERVALS).mean().to_dict(),
        unanswered=tuple(name for name in asked if name not in found.index),
        no_curve=NO_CURVE in codes,
    )


def rehearsal_warns(design: StudyDesign, estimate: Callable[..., Any], seed: int, draws: int = DRAWS) -> bool:
    """On the design's first sample."""
    study = draw_study(design, np.random.default_rng([seed, 1, 0]))
    try:
        result = fit(design, study, estimate, 0)
        result.rehearse(draws)
    except InputError:
        return False
    return REHEARSAL_WARNING in result.warnings
