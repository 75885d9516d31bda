"""One table drawn from a design of random_designs.py, with the true effects of its own rows."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import expit, ndtr, ndtri

from benchmarks.random_designs import DAYS, PERIODS, YEARS, StudyDesign
from javert.estimator.arrays import Array, Integers

_SITTINGS_A_DAY = 3
_TENURE = 2  # under "overlap", how many judges serve at once
_DATES = 12  # the lengths that a staggered follow-up takes, in whole periods
_TIME_SHAPES = {
    "line": lambda t: t,
    "bump": lambda t: np.exp(-(((t - 0.55) / 0.18) ** 2)),
    "cycle": lambda t: np.sin(3 * np.pi * t),
    "step": lambda t: expit((t - 0.6) / 0.05),
    "plateau": lambda t: expit((t - 0.35) / 0.04) - expit((t - 0.7) / 0.04),
    "bowl": lambda t: (t - 0.55) ** 2,
}


@dataclass(frozen=True)
class DrawnStudy:
    """A table, and its true effects on the chance of ever having the event (or on the amount, in its own scale).

    The table's column `lottery` is the instrument's true push, net of its cell's mean. Only tests may read it.
    """

    table: pd.DataFrame
    averages: dict[str, float]
    at_middle: float  # the effect at v = 0.5, averaged over the rows
    scale: float  # what turns those into effects on an event by the horizon, or on the amount
    subgroup: list[Any]  # values of the control; empty if there is none
    subgroup_late: float


def _unit_uniform(rng: np.random.Generator, size: int) -> Array:
    return rng.uniform(-(3**0.5), 3**0.5, size)


def _standardised(values: Array) -> Array:
    return (values - values.mean()) / values.std()


def _other_instrument(design: StudyDesign, rng: np.random.Generator) -> dict[str, np.ndarray]:
    n = design.rows
    if design.instrument in ("uniform", "normal"):
        z = rng.standard_normal(n) if design.instrument == "normal" else _unit_uniform(rng, n)
        return {"z": z, "push": z}
    count = {"levels": 4, "category": 6}.get(design.instrument, 2)
    level = rng.integers(count, size=n)
    labels = np.char.add("office ", level.astype(str)) if design.instrument == "category" else level
    return {"z": labels, "push": (level - (count - 1) / 2) / np.sqrt((count**2 - 1) / 12)}


def _judges(design: StudyDesign, table: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    cell, when = table["cell"].to_numpy(), table["when"].to_numpy()
    seat = rng.integers(design.judges, size=design.rows)
    if design.layout == "succession":
        seat = (when * design.judges).astype(int)
    if design.layout == "overlap":
        table = table.assign(when=(seat + _TENURE * when) / (design.judges - 1 + _TENURE))
    if design.layout == "years":
        table = table.assign(group=cell // YEARS, year=cell % YEARS)
    judge = table["group"].to_numpy() * design.judges + seat
    if design.layout == "rotation":
        sitting = cell * _SITTINGS_A_DAY + rng.integers(_SITTINGS_A_DAY, size=design.rows)
        judge = np.argsort(rng.random((cell.max() + 1, design.judges)))[:, :_SITTINGS_A_DAY].ravel()[sitting]
        table = table.assign(shock=design.sitting_shock * _unit_uniform(rng, sitting.max() + 1)[sitting])
    push = _unit_uniform(rng, judge.max() + 1)
    if design.one_stands_out:
        push[0] = 6
    direct = design.direct_effect * rng.standard_normal(len(push))
    # A handful of judges could happen to be alike, which would make the design another in each sample.
    push = _standardised(push)
    return table.assign(judge=seat if design.layout == "numbered" else judge, push=push[judge], direct=direct[judge])


def _assignment(design: StudyDesign, rng: np.random.Generator) -> pd.DataFrame:
    """Each row's cell, date, instrument and batch. `push` is the instrument's part in P, with a variance of 1."""
    row = np.arange(design.rows)
    cell = row // design.cell_size
    table = pd.DataFrame({"cell": cell, "group": cell, "when": rng.random(design.rows), "shock": 0.0, "direct": 0.0})
    if design.instrument == "judges":
        table = _judges(design, table, rng)
    else:
        table = table.assign(**_other_instrument(design, rng))
    # A batch is a run of rows in one cell, which all take the assignment of the first.
    starts_batch = (rng.random(design.rows) < 1 / design.batch_size) | (row % design.cell_size == 0)
    first = np.maximum.accumulate(row * starts_batch)
    return table.iloc[first].reset_index(drop=True).assign(batch=first)


def _control(design: StudyDesign, rng: np.random.Generator) -> tuple[np.ndarray, Array]:
    """As the user has it, and as a score with a variance of 1."""
    if design.control == "number":
        score = _unit_uniform(rng, design.rows)
        return np.round(40 + 10 * score, 1), score
    if design.control == "codes":
        code = rng.integers(1, 4, design.rows)
        return code, _standardised(code)
    shares = [0.5, 0.25, 0.15, 0.1] if design.control == "category" else [0.7, 0.3]
    level = rng.choice(len(shares), design.rows, p=shares)
    score = np.array([0.0, 1, -1, 0.5])[level]
    given = np.char.add("kind ", level.astype(str)) if design.control == "category" else level
    return given, _standardised(score) * (design.control != "none")


def _is_within(x: np.ndarray, band: tuple[float, float]) -> np.ndarray:
    return (band[0] <= x) & (x < band[1])


def _in_subgroup(design: StudyDesign, x: np.ndarray) -> np.ndarray:
    if design.control in ("number", "codes"):
        return _is_within(x, design.asked_band)
    if design.control == "none":
        return np.zeros(len(x), dtype=bool)
    return x == ("kind 1" if design.control == "category" else 1)


def _calendar(design: StudyDesign, when: Array) -> Array:
    """The shape of calendar time, with a variance of 1. It uses no more of the date than the follow-up shows."""
    if design.times == "periods":
        when = (np.floor(when * _DATES) + 0.5) / _DATES
    return _standardised(_TIME_SHAPES[design.time_shape](when))


def _cell_shocks(design: StudyDesign, cell: Integers, rng: np.random.Generator) -> Array:
    return design.cell_spread * _unit_uniform(rng, cell.max() + 1)[cell] * (cell.max() > 0)


def _propensity(design: StudyDesign, index: Array) -> Array:
    if design.is_probit:
        return ndtr(ndtri(design.rate) + 3 * index)
    return (design.rate + index).clip(0.01, 0.99)


def draw_study(design: StudyDesign, rng: np.random.Generator) -> DrawnStudy:
    table = _assignment(design, rng)
    push, shock, direct = (table.pop(name).to_numpy() for name in ("push", "shock", "direct"))
    cell, batch = table["cell"].to_numpy(), table["batch"].to_numpy()
    x, score = _control(design, rng)
    calendar = _calendar(design, table["when"].to_numpy())
    of_cell = _cell_shocks(design, cell, rng)
    of_batch = design.batch_shock * _unit_uniform(rng, design.rows)[batch]
    is_mild = table["group"].to_numpy() % 2 == 0
    of_division = design.division_gap * (0.5 - is_mild)
    if design.time_shape != "line" and design.instrument in ("uniform", "normal"):
        table["z"] += 0.5 * calendar  # so that, like a judge's rate, it is random only at a given date

    # Treatment. `p_without` is what P would be if the lottery had given the row its cell's mean.
    usual_push = pd.Series(push).groupby(cell).transform("mean").to_numpy()
    compliance = design.strength * (1 + design.moves_compliance * score)
    rest = of_cell + of_division + of_batch + shock
    rest += design.moves_treatment * score + design.time_moves_treatment * calendar
    p = _propensity(design, rest + compliance * push)
    p_without = _propensity(design, rest + compliance * usual_push)
    if design.instrument == "one-sided":
        p, p_without = p * (table["z"].to_numpy() == 1), np.zeros(design.rows)
    v = rng.random(design.rows)
    if design.batch == "case":
        v = v[batch]

    # The outcome
    untreated = design.selection * (v - 0.5) + 0.5 * (of_cell + of_division + shock) + of_batch + direct
    untreated += 0.03 * score + design.bends_outcome * (score**2 - 1) + design.time_moves_outcome * calendar
    untreated += is_mild * (design.follow_up_by_division * calendar + design.control_by_division * score)
    own = design.level + design.moves_effect * score + design.follows_cell * of_cell
    if design.band_effect:
        own += design.band_effect * _is_within(x, design.band)
    treated = untreated + own + design.slope * (v - 0.5)
    # Every chance stays within [0, 1] by one shrinking for all rows, which keeps the effect linear in v.
    shrink = 1.0 if design.times == "amounts" else min(1.0, 0.5 / np.abs([untreated, treated]).max())
    risk = 0.5 + shrink * np.where(v < p, treated, untreated)
    lottery = push - usual_push
    table, scale = _outcomes(design, table.assign(d=v < p, x=x, lottery=lottery), risk, rng)

    def up_to(end: Array) -> Array:
        """Each row's effect, integrated over v from 0."""
        return own * end + design.slope * (end**2 - end) / 2

    # Changes from `p_without` keep the lottery's chance correlation with the date or the control out of the truth.
    moves_outcome = lottery * (up_to(p) - up_to(p_without))
    moves_treatment = lottery * (p - p_without)
    averages = {
        "late": moves_outcome.sum() / moves_treatment.sum(),
        "ate": own.mean(),
        "att": up_to(p).sum() / p.sum(),
        "atu": (own - up_to(p)).sum() / (1 - p).sum(),
    }
    chosen = _in_subgroup(design, x)
    return DrawnStudy(
        table=_weighted(design, table, rng),
        averages=averages,
        at_middle=float(own.mean()),
        scale=scale * shrink,
        subgroup=np.unique(x[chosen]).tolist(),
        subgroup_late=moves_outcome[chosen].sum() / moves_treatment[chosen].sum() if chosen.any() else np.nan,
    )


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
    shortest = 0.6 if design.censoring == "long" else 0.3
    c = np.ceil(longest * (0.9 if design.censoring == "fixed" else shortest + 1.2 * when))
    follow_up = {"event": time <= c} if design.censoring == "flag" else {"c": c}
    return table.assign(y=np.minimum(time, c), **follow_up), design.horizon / longest


def _weighted(design: StudyDesign, table: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    if design.weights != "outcome":
        return table.assign(w=rng.lognormal(0, 0.5, len(table)))
    table = table.assign(w=np.where(table["y"] < table["y"].median(), 2.0, 1.0))
    return table[rng.random(len(table)) < 1 / table["w"]]
