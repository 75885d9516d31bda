"""The judge's leave-one-out rate of punishment."""

import datetime

import numpy as np
import pandas as pd

from javert.court.identity import clock_start, pair_keys
from javert.estimator.leniency.labels import read_labels
from javert.estimator.leniency.net import NetLeniency, crossed
from javert.estimator.leniency.plain import leave_out_rate
from javert.settings import InstrumentRule


def net_leniency(
    decision: pd.Series,
    judge: pd.Series,
    group: pd.Series | None,
    case: pd.Series | None = None,
) -> pd.Series:
    """The judge's treatment rate minus the group's, both computed without the row's own case.

    Group fixed effects subtract the group's mean, which brings a row's own decision back into the plain leave-one-out
    rate. The net rate avoids that. See `NetLeniency`.
    """
    decisions, judges = decision.to_numpy(dtype=float), pd.factorize(judge)[0]
    groups = np.zeros(len(judges), dtype=int) if group is None else pd.factorize(group)[0]
    cases = None if case is None else case.to_numpy()
    if read_labels(decisions, judges, groups).numbering:
        judges = crossed(groups, judges)
    return pd.Series(NetLeniency(judges, groups, case=cases)(decisions), decision.index)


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
