"""The judge's leave-one-out rate of punishment."""

import datetime
from dataclasses import dataclass

import pandas as pd

from javert.court.identity import pair_keys


def leave_out_rate(decision: pd.Series, judge: pd.Series, case: pd.Series | None = None) -> pd.Series:
    """The mean decision in the judge's other cases; NaN if there are none.

    With `case`, all of a case's rows are left out together, since co-defendants share one sentence.
    """
    table = pd.DataFrame({"decision": decision.to_numpy(dtype=float), "judge": judge.to_numpy()})
    table["case"] = table.index if case is None else case.to_numpy()
    docket, own = (table.groupby(keys, sort=False)["decision"] for keys in (["judge"], ["judge", "case"]))
    others = docket.transform("size") - own.transform("size")
    rate = (docket.transform("sum") - own.transform("sum")) / others.where(others > 0)
    return rate.set_axis(decision.index)


@dataclass(frozen=True)
class InstrumentRule:
    instrument_decision: str
    leave_out: str
    caseload_years: str
    min_follow_up_days: int = 0


def build_instrument(
    pairs: pd.DataFrame, last_year: int, rule: InstrumentRule, end: datetime.date | None = None
) -> pd.DataFrame:
    """Each pair's Z, and the caseload of its judge. `end` is the end of follow-up."""
    counted = pairs
    if rule.caseload_years != "all":
        counted = counted[counted["start_date"].dt.year <= last_year]
    if rule.caseload_years == "followed":
        counted = counted[(pd.Timestamp(end) - counted["final_date"]).dt.days >= rule.min_follow_up_days]
    decision = counted["t" if rule.instrument_decision == "trial" else "d"]
    return pairs[pair_keys(pairs)].assign(
        judge_cases=pairs["judge"].map(counted["judge"].value_counts()).fillna(0).astype(int),
        z=leave_out_rate(decision, counted["judge"], counted["case_number"] if rule.leave_out == "case" else None),
    )
