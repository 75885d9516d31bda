"""The judge's leave-one-out rate of punishment."""

from dataclasses import dataclass

import pandas as pd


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


def build_instrument(pairs: pd.DataFrame, last_year: int, rule: InstrumentRule) -> pd.DataFrame:
    """Each pair's Z, and the caseload of its judge."""
    counted = pairs[(pairs["start_date"].dt.year <= last_year) | (rule.caseload_years == "all")]
    decision = counted["t" if rule.instrument_decision == "trial" else "d"]
    return pairs[["case_number", "name"]].assign(
        judge_cases=pairs["judge"].map(counted["judge"].value_counts()).fillna(0).astype(int),
        z=leave_out_rate(decision, counted["judge"], counted["case_number"] if rule.leave_out == "case" else None),
    )
