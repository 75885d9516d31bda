import numpy as np
import pandas as pd

from javert.io.ledger import Ledger
from javert.sample.instrument import build_instrument
from javert.sample.restrictions import restrict, trim
from javert.settings import InstrumentRule, Restrictions

PAIRS = pd.DataFrame(
    {
        "case_number": list("112345"),
        "name": list("abcdef"),
        "judge": list("AAAAAB"),
        "t": [1, 1, 0, 1, 0, 1],
        "d": [0, 0, 0, 1, 1, 1],
        "start_date": pd.to_datetime(["2012"] * 4 + ["2019"] * 2),
    }
)


def rates(decision, leave_out, years):
    rule = InstrumentRule(instrument_decision=decision, leave_out=leave_out, caseload_years=years)
    return build_instrument(PAIRS, 2017, rule)["z"]


def test_the_rate_leaves_out_the_whole_case_and_uses_the_trial_decision_of_all_years():
    np.testing.assert_allclose(rates("trial", "case", "all"), [1 / 3, 1 / 3, 3 / 4, 2 / 4, 3 / 4, np.nan])


def test_the_other_readings():
    np.testing.assert_allclose(rates("trial", "pair", "all")[:2], 2 / 4)
    np.testing.assert_allclose(rates("final", "case", "all")[:2], 2 / 3)
    np.testing.assert_allclose(rates("trial", "case", "sample"), [1 / 2, 1 / 2, 1, 2 / 3, np.nan, np.nan])


def test_any_column_can_be_left_out():
    pairs = PAIRS.assign(day=list("aaabbb"), final_date=pd.Timestamp("2019-06"))
    found = [build_instrument(pairs, 2017, InstrumentRule(leave_out=name))["z"] for name in ("day", "start_year")]
    np.testing.assert_allclose(found[0], [1 / 2] * 3 + [2 / 3] * 2 + [np.nan])
    np.testing.assert_allclose(found[1], [0] * 4 + [3 / 4, np.nan])  # which only the analysis table has


def test_each_restriction_at_its_edge():
    base = {
        "judge": "A",
        "district": "x",
        "judge_cases": 21,
        "start_date": pd.Timestamp("2017-12-31"),
        "c": 730,
        "d": 0,
        "z": 0.4,
    }
    changes = [
        {}, {"judge": "B", "d": 1}, {"z": 0.6}, {"d": 1, "z": 0.6},
        {"judge": "C", "district": "y", "judge_cases": 20}, {"judge": "D", "district": "y"},
        {"start_date": pd.Timestamp("2018-01-01")}, {"c": 729}, {"z": 0.39},
    ]  # fmt: skip
    ledger = Ledger()
    sample = restrict(pd.DataFrame([base | change for change in changes]), 2017, Restrictions(), ledger)
    kept, trimmed = trim(sample, True, ledger)
    assert list(kept.index) == [0, 1, 2, 3]
    assert list(trimmed.index) == [8]
    assert [step["rows_out"] for step in ledger.steps.values()] == [8, 7, 6, 5, 4]
