"""From the case-defendant pairs to the estimation sample."""

from dataclasses import dataclass

import pandas as pd

from javert.io.ledger import Ledger


@dataclass(frozen=True)
class Restrictions:
    min_judge_cases: int
    min_district_judges: int
    min_follow_up_days: int
    trim_instrument: bool


def restrict(pairs: pd.DataFrame, last_year: int, rules: Restrictions, ledger: Ledger) -> pd.DataFrame:
    """`pairs` carries its outcome and instrument."""
    busy = {
        f"the judge has fewer than {rules.min_judge_cases} cases": pairs["judge_cases"] < rules.min_judge_cases,
        "no other case to compute Z from": pairs["z"].isna(),
    }
    pairs = ledger.keep(pairs, "Judges with enough cases", "pairs", busy)
    few = pairs.groupby("district")["judge"].transform("nunique") < rules.min_district_judges
    pairs = ledger.keep(
        pairs,
        "Districts with enough judges",
        "pairs",
        {f"fewer than {rules.min_district_judges} such judges": few},
    )
    late = {f"started after {last_year}": pairs["start_date"].dt.year > last_year}
    pairs = ledger.keep(pairs, "Started in the sample years", "pairs", late)
    short = {f"followed for less than {rules.min_follow_up_days} days": pairs["c"] < rules.min_follow_up_days}
    pairs = ledger.keep(pairs, "Followed long enough", "pairs", short)
    by_arm = pairs.groupby("d")["z"]
    outside = ~pairs["z"].between(by_arm.min().max(), by_arm.max().min()) & rules.trim_instrument
    return ledger.keep(pairs, "Common range of the instrument", "pairs", {"Z outside the other arm's range": outside})


def analysis_table(pairs: pd.DataFrame) -> pd.DataFrame:
    """Numbers in place of defendants' names, and the derived columns."""
    pairs = pairs.sort_values(["case_number", "name"])
    return pairs.assign(
        defendant=pd.factorize(pairs["name"])[0],
        name_words=pairs["name"].str.count(" ") + 1,
        start_year=pairs["start_date"].dt.year,
        processing_days=(pairs["final_date"] - pairs["start_date"]).dt.days.astype(float),
    )
