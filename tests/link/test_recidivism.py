import datetime

import numpy as np
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz.distance import JaroWinkler

from javert.link.join import match_names
from javert.link.recidivism import time_to_recidivism
from javert.settings import FollowUp
from javert.study.later_cases import count_later_cases

ORIGIN, END = pd.Timestamp("2019-01-01"), datetime.date(2019, 1, 21)
MATCHES = pd.DataFrame({"left": list("aabc"), "right": list("abbc"), "similarity": [1, 0.95, 1, 1]})


@given(st.integers(0, 10_000), st.sampled_from([0.95, 0.97]), st.sampled_from(["all", "prosecutions"]), st.booleans())
def test_equals_a_plain_loop(seed, threshold, classes, same_day):
    rng = np.random.default_rng(seed)
    defendants = pd.DataFrame(
        {"case_number": rng.integers(12, size=14).astype(str), "name": rng.choice(list("abcd"), 14)}
    )
    defendants = defendants.assign(
        start_date=ORIGIN + pd.to_timedelta(rng.integers(25, size=14), "D"), prosecution=rng.integers(2, size=14)
    )
    pairs = defendants.head(6).assign(final_date=ORIGIN + pd.to_timedelta(rng.integers(20, size=6), "D"))
    found = time_to_recidivism(
        pairs,
        defendants,
        MATCHES,
        FollowUp(end=END, match_threshold=threshold, recidivism_classes=classes, same_day_recidivism=same_day),
    )
    for pair, row in zip(pairs.itertuples(), found.itertuples(), strict=True):
        names = {m.right for m in MATCHES.itertuples() if m.left == pair.name and m.similarity >= threshold}
        c = (pd.Timestamp(END) - pair.final_date).days
        gaps = [
            (other.start_date - pair.final_date).days
            for other in defendants.itertuples()
            if other.name in names and other.case_number != pair.case_number and (classes == "all" or other.prosecution)
        ]
        gaps = [gap for gap in gaps if (0 if same_day else 1) <= gap <= c]
        assert (row.y, row.c, row.event) == (min(gaps, default=c), c, bool(gaps))
        assert (row.matched_name in names) == (row.later_case != "") == bool(gaps)


@given(st.integers(0, 10_000), st.sampled_from([0.85, 0.95, 1]), st.booleans())
def test_fields_that_must_agree_lose_no_match(seed, threshold, last_day):
    rng = np.random.default_rng(seed)
    people = pd.DataFrame(
        {
            "case_number": np.arange(30).astype(str),
            "name": rng.choice(["zelvo purvanok", "zelvo purvanek", "zelva purvanok", "mirel tobun"], 30),
            "identity": [f"{a}|{b}" for a, b in rng.choice(["", "1", "2", "2"], (30, 2))],
            "start_date": ORIGIN + pd.to_timedelta(rng.integers(22, size=30), "D"),
            "derived": rng.integers(2, size=30),
        }
    )
    pairs = people.head(10).assign(final_date=ORIGIN + pd.to_timedelta(rng.integers(20, size=10), "D"))
    matches = match_names(pairs["name"], people["name"], threshold)
    found = time_to_recidivism(
        pairs,
        people,
        matches,
        FollowUp(end=END, match_threshold=threshold, recidivism_classes="new_offences", last_day_recidivism=last_day),
    )
    for pair, row in zip(pairs.itertuples(), found.itertuples(), strict=True):
        gaps = [
            (other.start_date - pair.final_date).days
            for other in people.itertuples()
            if JaroWinkler.similarity(pair.name, other.name) >= threshold - 1e-9
            and all(
                a == b or not a or not b
                for a, b in zip(pair.identity.split("|"), other.identity.split("|"), strict=True)
            )
            and other.case_number != pair.case_number
            and not other.derived
        ]
        gaps = [gap for gap in gaps if 0 < gap < row.c + last_day]
        assert (row.y, row.event) == (min(gaps, default=row.c), bool(gaps))


def numbered(year):
    return f"0000001-00.{year}.8.26.0999"


def test_later_cases_by_class_and_an_old_case_that_is_redistributed():
    classes = {2009: "Ação Penal", 2015: "Execução da Pena", 2016: "Ação Penal"}
    cases = pd.DataFrame({"case_number": map(numbered, classes), "case_class": classes.values()})
    starts = pd.to_datetime(["2015-03-01", "2015-04-01", "2016-02-02"])
    people = cases.assign(name="a", start_date=starts, derived=[0, 1, 0], prosecution=[1, 0, 1])
    pairs = pd.DataFrame(
        {"case_number": [numbered(2014)], "name": "a", "final_date": pd.Timestamp("2015-02-02"), "d": 1}
    )

    def days(**rule):
        return time_to_recidivism(pairs, people, MATCHES, FollowUp(end=END, match_threshold=1, **rule))["y"].item()

    assert (days(count_redistributed=True), days(), days(recidivism_classes="new_offences")) == (27, 58, 365)
    counts = count_later_cases(
        pairs, people, MATCHES, cases, FollowUp(end=END, match_threshold=1, recidivism_classes="new_offences")
    )
    assert counts[["kind", "case_class", "treated", "untreated"]].to_numpy().tolist() == [
        ["letter or execution", "Execução da Pena", 1, 0],
        ["not counted", "Old cases redistributed", 1, 0],
    ]
