import datetime

import pandas as pd
import pytest

from javert.classify import coded
from javert.io.ledger import Ledger
from javert.profile import Decisions

JAIL = {"when": {"sanction": "jail"}, "unless": {"sanction": "stayed"}}


def decisions(rows):
    frame = pd.DataFrame(rows, columns=["date", "judge", "sanction", "level"])
    return frame.assign(date=pd.to_datetime(frame["date"]), case_number="1", district="", file="f", row=frame.index + 1)


def ruling(rows, **stages):
    """(T, D, judge, final year), or why the case left."""
    cases = pd.DataFrame({"case_number": ["1"], "start_date": pd.Timestamp("2012"), "judge": "page", "district": "x"})
    found = coded.coded_rulings(cases, decisions(rows), Decisions(**stages), ledger := Ledger())
    found = coded.coded_treatment(found, datetime.date(2019, 1, 1), "sentence", ledger)
    assert all(step["rows_in"] == step["rows_out"] + step["reasons"].total() for step in ledger.steps.values())
    if found.empty:
        return next(why for step in ledger.steps.values() if step["unit"] == "cases" for why in step["reasons"])
    return found["t"].item(), found["d"].item(), found["judge"].item(), found["final_date"].item().year


ROWS = [
    ("2015", "later", "Jail", "1"),
    ("2013", "", "Jail, stayed", "1"),
    ("2013", "first", "", "1"),
    ("2013", "second", "Fine", "1"),
    (None, "undated", "Fine", "1"),
]


@pytest.mark.parametrize(
    ("coding", "expected"),
    [
        ({}, (0, 0, "first", 2013)),
        ({"date": "last"}, (1, 1, "later", 2015)),
        ({"rows": "all"}, (1, 1, "first", 2013)),
        ({"rows": "all", "combine": "all"}, (0, 0, "first", 2013)),
        ({"only": {"when": {"sanction": "^jail$"}}}, (1, 1, "later", 2015)),
        ({"only": {"when": {"sanction": "stayed"}}}, (0, 0, "page", 2013)),
        ({"punished": [JAIL, {"when": {"sanction": "fine"}}]}, (1, 1, "first", 2013)),
        ({"drop": {"fined": {"when": {"sanction": "fine"}}}}, "fined"),
        ({"drop": {"jailed": JAIL}}, (0, 0, "first", 2013)),
        ({"only": {"when": {"level": "2"}}}, "no dated decision"),
    ],
)
@pytest.mark.parametrize("stage", ["trial", "final"])
def test_rows_are_combined_as_the_profile_says(stage, coding, expected):
    assert ruling(ROWS, **{stage: {"punished": JAIL} | coding}) == expected


@pytest.mark.parametrize(
    ("appeal", "expected"),
    [
        ([], (1, 1, "trial", 2013)),
        ([("2015", "appellate", "Fine", "2")], (1, 0, "trial", 2015)),
        ([("2015", "appellate", "Jail", "2")], (1, 1, "trial", 2015)),
        ([("2020", "appellate", "Jail", "2")], "decided after the end of follow-up"),
        ([(None, "appellate", "Fine", "2")], "a decision has no readable date"),
    ],
)
def test_a_final_ruling_replaces_the_trials_but_not_its_judge(appeal, expected):
    stages = {
        name: {"punished": JAIL, "only": {"when": {"level": level}}} for name, level in (("trial", "1"), ("final", "2"))
    }
    assert ruling([*appeal, ("2013", "trial", "Jail", "1")], **stages) == expected


def test_rare_values_are_counted_but_not_published():
    rows = decisions([("2013", "j", "Jail", "1")] * 10 + [("2013", "j", "Fine for Zelvino Purvanok", "1")])
    tally = coded.tally_codes(rows.assign(case_number=rows.index.astype(str)), Decisions(final={"punished": JAIL}))
    assert tally[["value", "read_as", "rows"]].to_numpy().tolist() == [
        ["Jail", "punished", 10],
        [coded.RARE_VALUES, "not punished", 1],
    ]
