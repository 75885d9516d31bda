"""The judge's leave-one-out rate of punishment."""

import datetime

import pandas as pd

from javert.court.identity import clock_start, pair_keys
from javert.errors import InputError
from javert.estimator.inputs.columns import Columns
from javert.estimator.inputs.rates import case_codes, net_rates
from javert.estimator.leniency.plain import leave_out_rate
from javert.sample.restrictions import analysis_table
from javert.settings import InstrumentRule


def build_instrument(
    pairs: pd.DataFrame, last_year: int, rule: InstrumentRule, end: datetime.date | None = None
) -> pd.DataFrame:
    """Each pair's Z, plain and net of the district, and the caseload of its judge. `end` is the end of follow-up."""
    counted = pairs
    if rule.caseload_years != "all":
        counted = counted[counted["start_date"].dt.year <= last_year]
    if rule.caseload_years == "followed":
        counted = counted[(pd.Timestamp(end) - clock_start(counted)).dt.days >= rule.min_follow_up_days]
    decision = "t" if rule.instrument_decision == "trial" else "d"
    case = "case_number" if rule.leave_out == "case" else rule.left_out_column
    if case and case not in counted:  # such as the defendant, whom only the analysis table numbers
        derived = analysis_table(counted)
        if case not in derived:
            raise InputError(
                f"leave_out: '{case}' is not known when Z is built. Name a column that describes the case."
            )
        counted = counted.assign(**{case: derived[case]})
    columns = Columns(treatment=decision, group="district" if "district" in counted else None, case=case)
    return pairs[pair_keys(pairs)].assign(
        judge_cases=pairs["judge"].map(counted["judge"].value_counts()).fillna(0).astype(int),
        z=leave_out_rate(counted[decision], counted["judge"], case_codes(counted[case]) if case else None),
        z_net=pd.Series(net_rates(counted, columns, "judge", "The pairs")[0], counted.index),
    )
