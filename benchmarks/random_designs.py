"""Random study designs with a known truth, to find where the estimator is wrong before a user does.

Every design meets the paper's assumptions, with an effect that is linear in v. Unless `follows_cell` is given, the
effect is also unrelated to a cell's rate of treatment, as `robust` assumes. What varies is all the rest.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri

from javert.estimator.arrays import Array

# An event comes at a time that is uniform up to this many days, or periods.
DAYS, PERIODS = 1000, 10
_SITTINGS_A_DAY, _YEARS = 3, 4


@dataclass(frozen=True)
class StudyDesign:
    # How treatment is assigned
    instrument: str = "judges"  # or binary, one-sided, levels, category, uniform or normal
    layout: str = "nested"  # of judges: nested, numbered, succession, years or rotation
    rows: int = 10_000
    cell_size: int = 200
    judges: int = 3  # in a group; under rotation, in all
    strength: float = 0.12  # the s.d. of the instrument's part in P
    rate: float = 0.5
    cell_spread: float = 0.05  # the s.d. of a shock that a cell's rows share, in P and in the outcome
    sitting_shock: float = 0.0  # the same for one judge's cases on one day
    is_probit: bool = False
    # The control
    control: str = "none"  # or binary, category or number
    moves_treatment: float = 0.0  # these four are per standard deviation
    moves_compliance: float = 0.0
    moves_effect: float = 0.0
    bends_outcome: float = 0.0
    # The outcome
    selection: float = 0.3  # its slope in v without treatment
    level: float = 0.0
    slope: float = 0.0
    follows_cell: float = 0.0  # how much of a cell's shock is also in its effect
    times: str = "days"  # or periods, or amounts, which are on any scale and never censored
    censoring: str = "staggered"  # or fixed, flag or none
    weights: str = "none"  # or random, or outcome, for a sample that favours those with no event

    @property
    def horizon(self) -> float:
        return 5.0 if self.times == "periods" else 600.0

    def options(self) -> dict[str, Any]:
        """What a careful user would pass to `javert.estimate`."""
        options: dict[str, Any] = {"spec": "robust", "controls": [] if self.control == "none" else ["x"]}
        options["group"] = "group" if self.cell_size < self.rows else None
        if self.instrument == "judges":
            options["judge"] = "judge"
        if self.censoring == "flag":
            options["event"] = "event"
        if self.weights != "none":
            options["weights"] = "w"
        if self.times == "days":
            options["grid"] = [self.horizon]
        return options

    @property
    def fixed_effects(self) -> list[str]:
        return ["group:year"] if self.instrument == "judges" and self.layout == "years" else []


def draw_design(seed: int, follows_cell: float = 0.0) -> StudyDesign:
    rng = np.random.default_rng([seed, 0])

    def one_of(*values: Any) -> Any:
        return values[rng.integers(len(values))]

    rows = one_of(4_000, 10_000, 25_000)
    instrument = one_of(*["judges"] * 8, "binary", "one-sided", "levels", "category", "uniform", "normal")
    layout = one_of("nested", "numbered", "succession", "years", "rotation")
    is_rotation = instrument == "judges" and layout == "rotation"
    control = one_of("none", "none", "binary", "category", "number")
    has_control, times = control != "none", one_of("days", "days", "periods", "amounts")
    cell_size = one_of(12, 40, 120, 400, 1000, rows)
    if instrument == "judges" and layout != "nested":
        cell_size = one_of(12, 40, 120) if is_rotation else one_of(12, 40, 120, 400, 1000)
    judges = one_of(2, 3, 5, 10) if cell_size < rows else one_of(4, 10, 50, 300)
    return StudyDesign(
        instrument=instrument,
        layout=layout,
        rows=rows,
        cell_size=cell_size,
        judges=one_of(5, 8, 30) if is_rotation else min(judges, cell_size // 4),
        strength=one_of(0.08, 0.12, 0.16),
        rate=one_of(0.35, 0.5, 0.65),
        cell_spread=one_of(0.0, 0.04, 0.08),
        sitting_shock=one_of(0.0, 0.04, 0.08) * is_rotation,
        is_probit=one_of(False, False, True),
        control=control,
        moves_treatment=one_of(0.0, 0.06, 0.12) * has_control,
        moves_compliance=one_of(0.0, 0.0, 0.3) * has_control,
        moves_effect=one_of(0.0, 0.04, 0.08) * has_control,
        bends_outcome=one_of(0.0, 0.03) * (control == "number"),
        selection=one_of(-0.4, 0.2, 0.4),
        level=one_of(-0.1, 0.0, 0.1),
        slope=one_of(-0.3, 0.0, 0.0, 0.3),
        follows_cell=follows_cell,
        times=times,
        censoring="none" if times == "amounts" else one_of("fixed", "staggered", "staggered", "flag"),
        weights=one_of("none", "none", "none", "random", "outcome"),
    )


@dataclass(frozen=True)
class DrawnStudy:
    """A table, and its true effects on the chance of ever having the event (or on the amount, in its own scale)."""

    table: pd.DataFrame
    averages: dict[str, float]
    at_middle: float  # the effect at v = 0.5, averaged over the rows
    scale: float  # what turns those into effects on an event by the horizon, or on the amount


def _assignment(design: StudyDesign, rng: np.random.Generator) -> tuple[pd.DataFrame, Array, Array]:
    """The columns of the assignment; the instrument's push, with a variance of 1; and the sittings' shocks."""
    n = design.rows
    cell, when = np.arange(n) // design.cell_size, rng.random(n)
    table, shock = pd.DataFrame({"cell": cell, "group": cell, "when": when}), np.zeros(n)
    if design.instrument != "judges":
        if design.instrument in ("uniform", "normal"):
            z = rng.standard_normal(n) if design.instrument == "normal" else rng.uniform(-(3**0.5), 3**0.5, n)
            return table.assign(z=z), z, shock
        count = {"levels": 4, "category": 6}.get(design.instrument, 2)
        level = rng.integers(count, size=n)
        labels = np.char.add("office ", level.astype(str)) if design.instrument == "category" else level
        return table.assign(z=labels), (level - (count - 1) / 2) / np.sqrt((count**2 - 1) / 12), shock
    seat = rng.integers(design.judges, size=n)
    if design.layout == "rotation":
        sitting = cell * _SITTINGS_A_DAY + rng.integers(_SITTINGS_A_DAY, size=n)
        judge = np.argsort(rng.random((cell.max() + 1, design.judges)))[:, :_SITTINGS_A_DAY].ravel()[sitting]
        shock = design.sitting_shock * rng.uniform(-(3**0.5), 3**0.5, sitting.max() + 1)[sitting]
    else:
        if design.layout == "succession":
            seat = (when * design.judges).astype(int)
        if design.layout == "years":
            table = table.assign(group=cell // _YEARS, year=cell % _YEARS)
        judge = table["group"].to_numpy() * design.judges + seat
    push = rng.uniform(-(3**0.5), 3**0.5, judge.max() + 1)
    # A handful of judges could happen to be alike, which would make the design another in each sample.
    push = (push - push.mean()) / push.std()
    return table.assign(judge=seat if design.layout == "numbered" else judge), push[judge], shock


def _control(design: StudyDesign, rng: np.random.Generator) -> tuple[np.ndarray, Array]:
    """As the user has it, and as a score with a variance of 1."""
    if design.control == "number":
        score = rng.uniform(-(3**0.5), 3**0.5, design.rows)
        return np.round(40 + 10 * score, 1), score
    shares = [0.5, 0.25, 0.15, 0.1] if design.control == "category" else [0.7, 0.3]
    level = rng.choice(len(shares), design.rows, p=shares)
    score = np.array([0.0, 1, -1, 0.5])[level]
    given = np.char.add("kind ", level.astype(str)) if design.control == "category" else level
    return given, (score - score.mean()) / score.std() * (design.control != "none")


def draw_study(design: StudyDesign, rng: np.random.Generator) -> DrawnStudy:
    (table, push, shock), (x, score) = _assignment(design, rng), _control(design, rng)
    cell = table["cell"].to_numpy()
    of_cell = design.cell_spread * rng.uniform(-(3**0.5), 3**0.5, cell.max() + 1)[cell] * (cell.max() > 0)
    p = (
        design.strength * push * (1 + design.moves_compliance * score)
        + design.moves_treatment * score
        + of_cell
        + shock
    )
    p = ndtr(ndtri(design.rate) + 3 * p) if design.is_probit else (design.rate + p).clip(0.01, 0.99)
    p = p * (table["z"].to_numpy() == 1) if design.instrument == "one-sided" else p
    v = rng.random(design.rows)
    untreated = 0.5 + design.selection * (v - 0.5) + 0.5 * (of_cell + shock) + 0.03 * score
    untreated += design.bends_outcome * (score**2 - 1)
    own = design.level + design.moves_effect * score + design.follows_cell * of_cell
    # Every chance stays within [0, 1] by one shrinking for all rows, which keeps the effect linear in v.
    arms = np.array([untreated, untreated + own + design.slope * (v - 0.5)]) - 0.5
    shrink = 1.0 if design.times == "amounts" else min(1.0, 0.5 / np.abs(arms).max())
    risk = 0.5 + shrink * np.where(v < p, arms[1], arms[0])
    table, scale = _outcomes(design, table.assign(d=v < p, x=x), risk, rng)

    def up_to(end: Array | float) -> Array:
        return own * end + design.slope * (end**2 - end) / 2

    moves = push - pd.Series(push).groupby(cell).transform("mean").to_numpy()
    averages = {
        "late": moves @ up_to(p) / (moves @ p),
        "ate": own.mean(),
        "att": up_to(p).sum() / p.sum(),
        "atu": (own - up_to(p)).sum() / (1 - p).sum(),
    }
    return DrawnStudy(_weighted(design, table, rng), averages, float(own.mean()), scale * shrink)


def _outcomes(
    design: StudyDesign, table: pd.DataFrame, risk: Array, rng: np.random.Generator
) -> tuple[pd.DataFrame, float]:
    when, table = table["when"].to_numpy(), table.drop(columns=["when", "cell"])
    if design.times == "amounts":
        return table.assign(y=10_000 * (risk - 0.7 + 0.4 * rng.standard_exponential(len(risk)))), 10_000.0
    longest = PERIODS if design.times == "periods" else DAYS
    time = np.where(rng.random(len(risk)) < risk, np.ceil(longest * rng.random(len(risk))), np.inf)
    # With a flag the follow-up must be alike for every judge, so it does not follow their order of service.
    when = rng.random(len(risk)) if design.censoring == "flag" else when
    c = np.ceil(longest * (0.9 if design.censoring == "fixed" else 0.3 + 1.2 * when))
    follow_up = {"event": time <= c} if design.censoring == "flag" else {"c": c}
    return table.assign(y=np.minimum(time, c), **follow_up), design.horizon / longest


def _weighted(design: StudyDesign, table: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    if design.weights != "outcome":
        return table.assign(w=rng.lognormal(0, 0.5, len(table)))
    table = table.assign(w=np.where(table["y"] < table["y"].median(), 2.0, 1.0))
    return table[rng.random(len(table)) < 1 / table["w"]]
