import datetime

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from javert.classify.treatment import assign_treatment
from javert.io.ledger import Ledger
from javert.profile.texts import OUTCOMES
from javert.settings import TreatmentRule


def ruling(sentences, appeal=None, several="merits", drop=(), reading="outcome", appellant=None, shared=()):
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
    if appellant is not None:
        appeals["appellant"] = appellant
    choices, ledger = (
        TreatmentRule(
            several_sentences=several, drop_flags=drop, unpunished_appeal_flags=["extinguished"], appeal_reading=reading
        ),
        Ledger(),
    )
    rows = assign_treatment(
        case, trial, appeals, datetime.date(2019, 12, 3), choices, ledger, pd.Series(shared, dtype="str")
    )
    if rows.empty:
        return next(reason for step in ledger.steps.values() if step["unit"] == "cases" for reason in step["reasons"])
    assert rows["judge"].item() == "signer"
    return rows["t"].item(), rows["d"].item(), rows["final_date"].item().year


GUILTY, ACQUITTED, PAID = (
    ("guilty", 2013, "model"),
    ("acquitted", 2013, "model"),
    ("guilty", 2016, "rule:penalty_served"),
)
NO_VERDICT = ("", 2014, "rule:no_ruling_found")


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
        ([GUILTY], ("reversed", 2012, "bare_grant"), (1, 1, 2013)),
        ([GUILTY], ("returned", 2021, "interlocutory"), (1, 1, 2013)),
        ([GUILTY], ("returned", 2015, "died"), "the defendant died on appeal"),
        ([NO_VERDICT], None, "the sentence holds no verdict"),
        ([("", 2013, "rule:no_text")], None, "the sentence has no text"),
        ([GUILTY, NO_VERDICT], None, (1, 1, 2013)),
        ([GUILTY], ("affirmed", 2020, ""), "decided after the end of follow-up"),
    ],
)
def test_t_and_d(sentences, appeal, expected):
    assert ruling(sentences, appeal) == expected


def test_a_conviction_and_an_acquittal_in_one_case_are_flagged():
    later = ("acquitted", 2015, "rule:verdict")
    assert ruling([GUILTY, later]) == (0, 0, 2015)
    assert ruling([GUILTY, later], drop=["verdicts_differ"]) == "flagged verdicts_differ"
    assert ruling([GUILTY, GUILTY, PAID, NO_VERDICT], drop=["verdicts_differ"]) == (1, 1, 2013)


def test_a_co_defendants_later_acquittal_leaves_the_conviction():
    later = ("acquitted", 2015, "model")
    assert ruling([GUILTY, later], shared=["1"]) == (1, 1, 2013)
    assert ruling([GUILTY, later], shared=["2"]) == (0, 0, 2015)
    assert ruling([GUILTY, later], shared=["1"], several="last") == (0, 0, 2015)


def test_settings():
    assert ruling([GUILTY, PAID], several="last") == (1, 1, 2016)
    assert ruling([PAID], drop=["penalty_served"]) == "flagged penalty_served"
    assert ruling([GUILTY, NO_VERDICT], several="last") == (1, 1, 2013)
    assert ruling([GUILTY], ("affirmed", 2012, ""), drop=["interlocutory"]) == "flagged interlocutory"


@pytest.mark.parametrize(
    ("label", "outcome", "appellant", "if_guilty", "if_acquitted", "if_suspended"),
    [
        ("reversed", "convicted", "", 1, 1, 1),
        ("affirmed", "convicted", "", 1, 1, 1),
        ("affirmed", "conviction_stands", "", 1, 0, 0),
        ("reversed", "acquitted", "", 0, 0, 0),
        ("reversed", "annulled", "", 0, 0, 0),
        ("reversed", "reopened", "", 1, 0, 0),
        ("affirmed", "unrecognised", "defence", 1, 0, 0),
        ("affirmed", "unclear", "both", 1, 0, 0),
        ("reversed", "prosecution_won", "defence", 1, 1, 0),
        ("reversed", "defence_won", "both", 0, 0, 0),
        ("reversed", "bare_grant", None, 0, 1, 0),
        ("reversed", "bare_grant", "", 0, 1, 0),
        ("reversed", "bare_grant", "defence", 0, 0, 0),
        ("reversed", "bare_grant", "prosecution", 1, 1, 0),
        ("reversed", "bare_grant", "both", 1, 1, 0),
        ("affirmed", "bare_partial_grant", "defence", 1, 0, 0),
        ("affirmed", "bare_partial_grant", "prosecution", 1, 1, 0),
    ],
)
def test_d_by_outcome(label, outcome, appellant, if_guilty, if_acquitted, if_suspended):
    trials = (GUILTY, ACQUITTED, ("dismissed", 2013, "rule:suspension"))
    found = [ruling([trial], (label, 2015, outcome), appellant=appellant)[1] for trial in trials]
    assert found == [if_guilty, if_acquitted, if_suspended]


@given(
    st.sampled_from([GUILTY, ACQUITTED]),
    st.sampled_from(["affirmed", "reversed"]),
    st.sampled_from(sorted(set(OUTCOMES) - {"died", "extinguished", "penalty_only"})),
)
def test_the_papers_reading_goes_by_the_label_alone(trial, label, flag):
    t, d, _ = ruling([trial], (label, 2015, flag), reading="flip", appellant="prosecution")
    assert d == (1 - t if label == "reversed" else t)
