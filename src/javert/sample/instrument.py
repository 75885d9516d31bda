"""The judge's leave-one-out rate of punishment."""

import datetime
from dataclasses import dataclass

import numpy as np
import pandas as pd

from javert.court.identity import clock_start, pair_keys
from javert.judges.labels import read_labels
from javert.judges.leniency import NetLeniency, crossed


def leave_out_rate(
    decision: pd.Series, judge: pd.Series, case: pd.Series | None = None, weights: pd.Series | None = None
) -> pd.Series:
    """The mean decision in the judge's other cases; NaN if there are none.

    With `case`, all of a case's rows are left out together, since co-defendants share one sentence.
    """
    weight = 1.0 if weights is None else weights.to_numpy()
    table = pd.DataFrame({"treated": decision.to_numpy(dtype=float) * weight, "weight": weight, "rows": 1})
    judges, cases = judge.to_numpy(), table.index if case is None else case.to_numpy()
    docket, own = (table.groupby(keys, sort=False).transform("sum") for keys in ([judges], [judges, cases]))
    others = docket - own
    return (others["treated"] / others["weight"].where(others["rows"] > 0)).set_axis(decision.index)


def net_leniency(
    decision: pd.Series,
    judge: pd.Series,
    group: pd.Series | None,
    case: pd.Series | None = None,
    weights: pd.Series | None = None,
) -> pd.Series:
    """How much more the judge treats than the others in the group, without the row's own case. See `NetLeniency`.

    Group effects subtract the group's mean, which brings a row's own decision back into the plain rate. The net rate
    has no such term.
    """
    decisions, judges = decision.to_numpy(dtype=float), pd.factorize(judge)[0]
    groups = np.zeros(len(judges), dtype=int) if group is None else pd.factorize(group)[0]
    weight, cases = (None if column is None else column.to_numpy() for column in (weights, case))
    if read_labels(decisions, judges, groups, weight).numbering:
        judges = crossed(groups, judges)
    return pd.Series(NetLeniency(judges, groups, None, weight, cases)(decisions), decision.index)


@dataclass(frozen=True)
class InstrumentRule:
    instrument_decision: str
    leave_out: str
    caseload_years: str
    min_follow_up_days: int = 0


def build_instrument(
    pairs: pd.DataFrame, last_year: int, rule: InstrumentRule, end: datetime.date | None = None
) -> pd.DataFrame:
    """Each pair's Z, plain and net of the district, and the caseload of its judge. `end` is the end of follow-up."""
    counted = pairs
    if rule.caseload_years != "all":
        counted = counted[counted["start_date"].dt.year <= last_year]
    if rule.caseload_years == "followed":
        counted = counted[(pd.Timestamp(end) - clock_start(counted)).dt.days >= rule.min_follow_up_days]
    decision = counted["t" if rule.instrument_decision == "trial" else "d"]
    case = counted["case_number"] if rule.leave_out == "case" else None
    return pairs[pair_keys(pairs)].assign(
        judge_cases=pairs["judge"].map(counted["judge"].value_counts()).fillna(0).astype(int),
        z=leave_out_rate(decision, counted["judge"], case),
        z_net=net_leniency(decision, counted["judge"], counted.get("district"), case),
    )
