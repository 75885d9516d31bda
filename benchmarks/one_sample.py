"""One fit to one drawn study, set against the truth: each quantity's error, and whether its interval covers."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.drawn_studies import DrawnStudy
from benchmarks.random_designs import PERIODS, StudyDesign
from javert.errors import InputError

LEVEL = 0.9
NO_CURVE = "no_curve"
_V_APART = 0.1  # from the middle of P to each end of the curve
_WITH_INTERVALS = ("late", "low v", "high v", "subgroup")
_NEED_NO_SLOPE = ("late", "late, by Anderson-Rubin", "subgroup")


@dataclass(frozen=True)
class Marks:
    errors: dict[str, float]  # amounts are counted in units of their scale
    covers: dict[str, float]  # 1 or 0, and NaN where the result gives no interval
    half_widths: dict[str, float]  # of the intervals, in the errors' units
    codes: set[str]  # of the warnings, and NO_CURVE if the result says so


def fit(design: StudyDesign, study: DrawnStudy, estimate: Callable[..., Any], draws: int) -> Any:
    middle = design.rate / 2 if design.instrument == "one-sided" else design.rate
    v = [middle - _V_APART, middle + _V_APART]
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        return estimate(study.table, **design.options(), v=v, quantiles=0.25, bootstrap=draws, level=LEVEL, jobs=1)


def _at_horizon(design: StudyDesign, averages: pd.DataFrame) -> pd.DataFrame:
    if design.times == "amounts":
        return averages[averages["effect"] == "rmte"].set_index("parameter")
    return averages[(averages["effect"] == "dmte") & (averages["at"] == design.horizon)].set_index("parameter")


def _subgroup_late(design: StudyDesign, study: DrawnStudy, result: Any) -> pd.Series:
    """Blank if the subgroup is refused, which claims nothing wrong."""
    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            averages = result.subgroup({"x": study.subgroup})["averages"]
    except InputError:
        return pd.Series(np.nan, index=["estimate", "lower", "upper"])
    return _at_horizon(design, averages).loc["late"]


def _covers(row: pd.Series, truth: float, prefix: str = "") -> float:
    lower, upper = row.get(f"{prefix}lower", np.nan), row.get(f"{prefix}upper", np.nan)
    return np.nan if pd.isna(lower) or pd.isna(upper) else float(lower <= truth <= upper)


def _accepts_constancy(design: StudyDesign, result: Any) -> float:
    """By the joint test of the DMTE, or for amounts by the test of their mean."""
    tests = result.constancy
    is_joint = (tests["effect"] == "dmte") & tests["y"].isna()
    p_value = tests.loc[tests["effect"] == "rmte" if design.times == "amounts" else is_joint, "p_value"].min()
    return np.nan if pd.isna(p_value) else float(round(p_value + LEVEL, 9) > 1)


def _error_of_mean(design: StudyDesign, study: DrawnStudy, averages: pd.DataFrame) -> float:
    """Of the LATE's restricted mean in whole periods, as a share of the periods that it sums."""
    mean = averages[averages["effect"] == "rmte"].set_index("parameter").loc["late"]
    area = study.scale * np.minimum(np.arange(mean["at"]), PERIODS).sum() / design.horizon
    return (mean["estimate"] + area * study.averages["late"]) / mean["at"]


def mark(design: StudyDesign, study: DrawnStudy, result: Any) -> Marks:
    is_amount = design.times == "amounts"
    averages = result.averages()
    at_horizon = _at_horizon(design, averages)
    rows = {name: at_horizon.loc[name] for name in study.averages}
    truths = dict(study.averages)
    curve = result.rmte if is_amount else result.dmte[result.dmte["y"] == design.horizon]
    for end, (_, row) in zip(("low v", "high v"), curve.iterrows(), strict=True):
        rows[end] = row
        truths[end] = study.at_middle + design.slope * (row["v"] - 0.5)
    if study.subgroup:
        rows["subgroup"] = _subgroup_late(design, study, result)
        truths["subgroup"] = study.subgroup_late
    truths = {name: study.scale * truth for name, truth in truths.items()}

    unit = study.scale if is_amount else 1
    errors = {name: (rows[name]["estimate"] - truth) / unit for name, truth in truths.items()}
    errors["slope"] = (errors["high v"] - errors["low v"]) / 2  # what it adds at either end

    covers = {name: _covers(rows[name], truths[name]) for name in _WITH_INTERVALS if name in rows}
    covers["late, by Anderson-Rubin"] = _covers(rows["late"], truths["late"], "ar_")
    if not design.slope and not design.is_binary:
        covers["constancy"] = _accepts_constancy(design, result)

    # A binary instrument says nothing of the slope in v, and the result says that its model is flat.
    if design.slope and design.is_binary:
        errors = {name: error for name, error in errors.items() if name in _NEED_NO_SLOPE}
        covers = {name: covered for name, covered in covers.items() if name in _NEED_NO_SLOPE}
    if design.times == "periods":
        errors["mean"] = _error_of_mean(design, study, averages)
    half_widths = {name: (row["upper"] - row["lower"]) / 2 / unit for name, row in rows.items() if name in covers}
    codes = set(result.warnings) | ({NO_CURVE} if result.info.get("no_curve") else set())
    return Marks(errors, covers, half_widths, codes)
