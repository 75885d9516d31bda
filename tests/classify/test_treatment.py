import datetime

import pandas as pd
import pytest

from javert.classify.treatment import Choices, assign_treatment
from javert.io.ledger import Ledger


def ruling(sentences, appeal=None, several="merits", drop=()):
    """Decisions are (label, year, decided_by or flags); returns (T, D, final year), or why the case left."""
    case = pd.DataFrame({"case_number": ["1"], "start_date": pd.Timestamp("2012"), "judge": "page", "district": "x"})
    common = {"case_number": "1", "probability": 0.9, "judge": "signer", "district": "x", "file": "f", "row": 1}
    trial = pd.DataFrame(
        [
            common | {"label": label, "date": pd.Timestamp(str(year)), "decided_by": by, "flags": by.partition(":")[2]}
            for label, year, by in sentences
        ]
    )
    label, year, flags = appeal or ("", 2000, "")
    appeals = pd.DataFrame([common | {"label": label, "date": pd.Timestamp(str(year)), "flags": flags}]).head(
        int(bool(appeal))
    )
    choices, ledger = Choices(several, "sentence", drop, ["extinguished"], ["penalty_only"]), Ledger()
    rows = assign_treatment(case, trial, appeals, datetime.date(2019, 12, 3), choices, ledger)
    if rows.empty:
        return next(reason for step in ledger.steps.values() if step["unit"] == "cases" for reason in step["reasons"])
    assert rows["judge"].item() == "signer"
    return rows["t"].item(), rows["d"].item(), rows["final_date"].item().year


GUILTY, ACQUITTED, PAID = (
    ("guilty", 2013, "model"),
    ("acquitted", 2013, "model"),
    ("guilty", 2016, "rule:penalty_served"),
)


@pytest.mark.parametrize(
    ("sentences", "appeal", "expected"),
    [
        ([("agreement", 2013, "rule:agreement"), ("agreement", 2014, "rule:agreement")], None, (1, 1, 2013)),
        ([("dismissed", 2013, "rule:suspension")], None, (0, 0, 2013)),
        ([("dismissed", 2012, "rule:suspension"), GUILTY, PAID], None, (1, 1, 2013)),
        ([GUILTY], ("affirmed", 2015, ""), (1, 1, 2015)),
        ([GUILTY], ("reversed", 2015, ""), (1, 0, 2015)),
        ([ACQUITTED], ("reversed", 2015, ""), (0, 1, 2015)),
        ([GUILTY], ("returned", 2015, ""), (1, 1, 2013)),
        ([GUILTY], ("reversed", 2015, "penalty_only"), (1, 1, 2015)),
        ([GUILTY], ("affirmed", 2015, "extinguished"), (1, 0, 2015)),
        ([ACQUITTED], ("reversed", 2015, "extinguished"), (0, 0, 2015)),
        ([("died", 2013, "rule:death")], None, "the defendant died"),
        ([("guilty", 2011, "model")], None, "dates out of order"),
        ([GUILTY], ("affirmed", 2012, ""), "dates out of order"),
        ([GUILTY], ("affirmed", 2020, ""), "decided after the end of follow-up"),
    ],
)
def test_t_and_d(sentences, appeal, expected):
    assert ruling(sentences, appeal) == expected


def test_settings():
    assert ruling([GUILTY, PAID], several="last") == (1, 1, 2016)
    assert ruling([PAID], drop=["penalty_served"]) == "flagged penalty_served"
