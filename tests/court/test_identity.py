import pandas as pd
import pytest

from javert.court.case_numbers import join_key
from javert.io.ledger import Ledger
from javert.profile import Identity, Parties
from javert.profile.files import ACCUSED
from tests.court.conftest import find_defendants


def texts(values):
    return pd.Series(values, dtype="str")


def defendants(identity, **columns):
    blank = dict.fromkeys(["party_id", "capacity", "counsel", "file"], "")
    rows = pd.DataFrame(columns).assign(case_number="1", role=ACCUSED, row=1, **blank)
    cases = pd.DataFrame({"case_number": ["1"], "case_class": "", "start_date": pd.Timestamp("2014")})
    found = find_defendants([rows], cases, Parties(), None, ledger := Ledger(), Identity(**identity))
    return found, {why: count for step in ledger.steps.values() for why, count in step["reasons"].items()}


@pytest.mark.parametrize(
    ("written", "name", "key"),
    [
        ("Purvanok, Zelvo Q.", "zelvo q purvanok", "purvanokzelvoq"),
        ("PURVANOK ,ZELVO Q., Jr.", "zelvo q purvanok jr", "purvanokzelvoqjr"),
        ("O'Lundar-Tébo #0415, Zelvo", "zelvo olundar tebo", "olundartebozelvo"),
        ("Zelvo Purvanok", "zelvo purvanok", "zelvopurvanok"),
        ("Null, Na", "na null", "nullna"),
    ],
)
def test_last_name_first(written, name, key):
    found, _ = defendants({"name_order": "last_first", "letters_only": True}, party=[written])
    assert found[["name", "match_key"]].iloc[0].tolist() == [name, key]
    if "#" not in written:
        assert defendants({"name_order": "last_first"}, party=[written])[0]["name"].item() == name


NAMESAKES = {
    "party": ["Zelvo Purvanok"] * 4 + ["Mirel Tobun"],
    "mother": ["Ásla D'Orv", "ASLA DORV", "Belna Orv", "Unknown", "Não informada"],
    "born": ["1950", "1950", "1980", "1980", "1990"],
}
BOTH = {"must_agree": ["born", "mother"], "unknown": "Não informad"}


def test_namesakes_in_a_case_are_two_people_and_those_without_a_field_are_counted():
    found, reasons = defendants(BOTH, **NAMESAKES)
    assert found["identity"].tolist() == ["1950|asladorv", "1980|belnaorv"]
    assert reasons == {"no mother": 2, "listed twice in the case": 1}


def test_a_missing_field_can_be_ignored():
    found, reasons = defendants(BOTH | {"if_missing": "ignore"}, **NAMESAKES)
    assert found["identity"].tolist() == ["1950|asladorv", "1980|belnaorv", "1990|"]
    assert reasons == {"listed twice in the case": 2}


def test_person_ids():
    ids = ["012.345.678-00", "1234567800", "1-23", "12-3", "aB", "Ab", "000.000.000-00", "N/A", ""]
    found, reasons = defendants({"match_on": "person_id"}, party=[""] * len(ids), person_id=ids)
    assert found["match_key"].tolist() == ["1234567800", "1-23", "12-3", "aB", "Ab"]
    assert reasons == {"no person_id": 3, "listed twice in the case": 1}


def test_a_key_of_several_columns():
    keys = join_key([texts(["1/2", "1", " Big\xa0 Lake ", "", "A"]), texts(["3", "2/3", "7", "7", ""])])
    assert keys.tolist() == ["1%2F2/3", "1/2/3", "Big Lake/7", "", ""]
