"""Each form of the profile's language gives the value that it says, against plain pandas."""

import datetime
import re

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from javert.court.conditions import meets
from javert.errors import InputError
from javert.io.ledger import Ledger
from javert.io.values import matches
from javert.profile import Condition, Filters, find_profile, load_profile
from javert.yaml_files import read_yaml
from tests.clerk import END, by_hand, follow_up, make_charges, save, study, write_profile

CHARGES = make_charges()
DECIDED = CHARGES[CHARGES["Decided"] <= END]
CASE = DECIDED["Case No."]


@pytest.fixture
def raw(tmp_path):
    return save(CHARGES, tmp_path / "raw")


def agree(found, expected):
    assert found.to_dict() == expected.to_dict()
    assert expected.nunique() > 1


def found_by(test, values):
    rows = pd.DataFrame({"x": pd.Series(values, dtype="str")})
    return rows["x"][meets(rows, [Condition(when={"x": test})])].tolist()


@pytest.mark.parametrize(
    ("test", "found", "others"),
    [
        (0, ["0", "0.00", "$0.00", "0 days", "00"], ["30", "100", "0.5", "", "1 year 0 months"]),
        (155, ["155", "0155", "art. 155", "155.0", "Furto (art. 155, § 4)"], ["1550", "155.5", "2155", "A155"]),
        (316.193, ["316.193", "316.193(1)"], ["316.1935", "322.34", "316193"]),
        ([219, "^abs"], ["219", "Absolvição"], ["2190", "220"]),
        ({"at_least": 10}, ["10", "30 days", "$1,050.00", "1e+05"], ["9.99", "-12", "", "life", "1 year 20 days"]),
        ({"above": 0, "below": 1000}, ["0,5", "R$ 999,99"], ["0,00", "1.000,00", "1.000"]),
        ({"at_most": 0}, ["0", "-5"], ["5", ""]),
        ({"at_least": datetime.date(2016, 1, 1)}, ["2016-01-01", "2020-05-05"], ["2015-12-31", ""]),
        (True, ["Y", "yes", "TRUE", "1", "Sim"], ["N", "", "10", "stayed"]),
        ("0", ["0", "30"], ["5"]),
    ],
)
def test_a_test_finds_what_it_says(test, found, others):
    assert found_by(test, found + others) == found


@given(st.lists(st.integers(0, 2_000_000), min_size=1), st.integers(0, 3000), st.booleans())
def test_comparisons_are_those_of_the_numbers_in_either_convention(cents, bound, brazilian):
    written = [f"{one / 100:,.2f}" for one in cents]
    written = [text.translate(str.maketrans(".,", ",.")) for text in written] if brazilian else written
    for test, holds in (({"above": bound}, int.__gt__), ({"at_most": bound}, int.__le__), (bound, int.__eq__)):
        assert found_by(test, written) == [
            text for text, one in zip(written, cents, strict=True) if holds(one, 100 * bound)
        ]


def test_a_number_in_place_of_a_pattern_is_that_number():
    values = pd.Series(["283", "283 - Ação Penal", "283.0", "10283", "2830", "1.283", "2015-283"], dtype="str")
    assert matches(values, Filters(prosecution_class=283).prosecution_class).tolist() == [True] * 3 + [False] * 4


def test_a_code_with_leading_zeros_is_not_octal(tmp_path):
    (tmp_path / "codes.yaml").write_text("codes: [010, 08, '010', 0, 0.5]")
    assert read_yaml(tmp_path / "codes.yaml") == {"codes": [10, 8, "010", 0, 0.5]}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"covariates": {"a": {"when": {"jail": ">0"}}}}, "write {above: 0}"),
        ({"covariates": {"a": {"when": {"jail": "<= 10"}}}}, "write {at_most: 10}"),
        ({"covariates": {"a": {"when": {"jail": {"over": 3}}}}}, "at_least, at_most, above or below"),
        ({"covariates": {"a": {"when": {"jail": {"above": "a lot"}}}}}, "compare with numbers"),
        ({"covariates": {"a": {"when": {"jail": None}}}}, "finds a blank"),
        ({"covariates": {"a": {"when": {"start_date": {"above": 2015}}}}}, "start_date is a date"),
        ({"covariates": {"a": {"years_since": "jail"}}}, "must end in _date"),
        ({"covariates": {"a": {"number": "jail", "combine": "any"}}}, "max, min, sum or mean for a number"),
        ({"covariates": {"a": {"number": "jail", "category": "jail"}}}, "or one of `number`"),
        ({"filters": {"keep": {"adults": {"when": {"age": 1}}}}}, "uses the field 'age'"),
        ({"recidivism": {"clock_starts": "release_date"}}, "uses the field 'release_date'"),
        ({"cases": {"district": {"column": "a", "value": "b"}}}, "columns.district.0: Value error, give one of"),
        ({"cases": {"district": {"column": "a", "lookup": "b.csv"}}}, "and `take`"),
        ({"cases": {"district": {"colum": "a"}}}, "unknown key 'files.layouts.0.columns.district.0.colum'"),
    ],
)
def test_what_does_not_say_what_it_means_is_refused(tmp_path, changes, message):
    with pytest.raises(InputError, match=re.escape(message)):
        load_profile(write_profile(tmp_path, **changes))


def test_zero_is_not_thirty_and_names_are_joined(raw):
    write_profile(raw, decisions={"final": {"punished": {"unless": {"jail": 0}}}})
    found = study(raw)
    agree(found["d"], (DECIDED["Jail Days"] > 0).groupby(CASE).any())
    agree(found["y"], by_hand(CHARGES))
    assert set(found["district"]) == {"the court"}


def test_derived_fields(raw):
    pd.DataFrame({"Name": ["judge a", "Judge B", "JUDGE C"], "Seat": ["North", "North", "South"]}).to_csv(raw / "j.csv")
    fields = {
        "case_class": {"column": "Case No.", "pattern": "-(.)$"},
        "status": {"value": 7},
        "district": [{"column": "Judge", "lookup": "j.csv", "key": "Name", "take": "Seat"}, {"value": "Else"}],
        "subject": {"join": [{"column": "Filed", "pattern": r"\d{4}"}, "Sex"], "separator": "/"},
    }
    write_profile(raw, fields)
    found, first = study(raw), DECIDED.groupby(CASE).first()
    agree(found["case_class"], first.index.to_series().str[-1])
    agree(found["district"], first["Judge"].str[-1].map({"A": "north", "B": "north", "C": "south", "D": "else"}))
    agree(found["subject"], first["Filed"].dt.year.astype(str) + "/" + first["Sex"])
    assert set(found["status"]) == {"7"}


def test_a_second_file_by_two_columns_beside_the_profile(raw, tmp_path):
    people = CHARGES[["First", "Last"]].drop_duplicates().assign(Priors=lambda rows: rows.index % 5)
    people.to_csv(tmp_path / "people.csv")
    priors = {"priors": {"join": ["First", "Last"], "lookup": "people.csv", "take": "Priors"}}
    path = write_profile(tmp_path, priors, covariates={"record": {"number": "priors"}})
    agree(study(raw, path)["record"], DECIDED.merge(people).groupby("Case No.")["Priors"].first())
    pd.concat([people, people.head(1).assign(Priors=9)]).to_csv(tmp_path / "people.csv")
    with pytest.raises(InputError, match="has two values of Priors"):
        study(raw, path)
    (tmp_path / "people.csv").unlink()
    with pytest.raises(InputError, match="neither beside it nor beside"):
        study(raw, path)


DRUG, FELONY = DECIDED["Charge"].str.contains("DRUG"), DECIDED["Level"] == "Felony"
YEARS = (
    DECIDED["Filed"].dt.strftime("%Y%m%d").astype(int) - DECIDED["D.O.B."].dt.strftime("%Y%m%d").astype(int)
) // 10_000
STARTS = CHARGES.drop_duplicates("Case No.").set_index("Case No.")
COVARIATES = {
    "any_drug": ({"when": {"subject": "drug"}}, DRUG.groupby(CASE).any()),
    "all_drugs": ({"when": {"subject": "drug"}, "combine": "all"}, DRUG.groupby(CASE).all()),
    "drug_felony": ({"when": {"subject": "drug", "level": "felony"}}, (DRUG & FELONY).groupby(CASE).any()),
    "jailed_for_drugs": (
        {"when": {"subject": "drug", "jail": 30}},
        (DRUG & (DECIDED["Jail Days"] == 30)).groupby(CASE).any(),
    ),
    "public": ({"when": {"counsel": "public"}}, DECIDED["Attorney"].str.contains("PUBLIC").groupby(CASE).any()),
    "most": ({"number": "fine"}, DECIDED["Fine"].groupby(CASE).max()),
    "total": ({"number": "fine", "combine": "sum"}, DECIDED["Fine"].groupby(CASE).sum()),
    "age": ({"years_since": "birth_date"}, YEARS.groupby(CASE).max()),
    "levels": ({"category": "level"}, DECIDED["Level"].groupby(CASE).agg(lambda x: " + ".join(sorted(set(x))).lower())),
    "month": ({"category": "start_date", "by": "month"}, DECIDED["Filed"].dt.strftime("%Y-%m").groupby(CASE).max()),
    "priors": (
        {"count": "earlier_cases"},
        STARTS.groupby(["First", "Last"])["Filed"].transform(lambda x: [(x < day).sum() for day in x])[CASE.unique()],
    ),
}


@pytest.mark.parametrize("seed", [0, 1])
def test_covariates_use_every_charge_in_any_order_and_in_any_file(tmp_path, seed):
    shuffled = CHARGES.sample(frac=1, random_state=seed)
    raw = save(shuffled[:700], save(shuffled[700:], tmp_path), "resaved.csv", "%-m/%-d/%y")
    fields = {"subject": "Charge", "level": "Level", "counsel": "Attorney", "fine": "Fine", "birth_date": "D.O.B."}
    write_profile(raw, fields, covariates={name: pair[0] for name, pair in COVARIATES.items()})
    found = study(raw)
    for name, (_, expected) in COVARIATES.items():
        agree(found[name], expected)


def test_co_defendants_keep_their_own_charges_and_a_blank_is_passed_over(tmp_path):
    rows = CHARGES.head(5).assign(**CHARGES.iloc[0][["Case No.", "Filed", "Decided"]], First="ZELVO")
    rows = rows.assign(Last=["A", "A", "B", "B", "C"], Charge=["THEFT", "DRUGS", "THEFT", "", "Unknown"])
    write_profile(save(rows, tmp_path), {"subject": "Charge"}, covariates={"drugs": {"when": {"subject": "drug"}}})
    assert study(tmp_path)["drugs"].fillna(-1).tolist() == [1, 0, -1]


def test_charges_in_a_file_of_their_own(tmp_path):
    CHARGES[["Case No.", "Filed", "Judge", "First", "Last"]].drop_duplicates().to_csv(tmp_path / "cases.csv")
    CHARGES[["Case No.", "Decided", "Jail Days", "Charge", "Offense Date"]].to_csv(tmp_path / "charges.csv")
    decided = {"charge": "Charge", "offence_date": "Offense Date"}
    write_profile(tmp_path, decided=decided, covariates={"drugs": {"when": {"charge": "drug"}}})
    found = study(tmp_path, count_earlier_offences=False)
    agree(found["drugs"], DRUG.groupby(CASE).any())
    agree(found["y"], by_hand(CHARGES, counts=lambda later: later["Offense Date"] > later["clock"]))


def test_a_field_that_a_setting_names_is_a_number_or_a_category(raw):
    fields = {"fine": "Fine", "sex": "Sex", "case_class": {"column": "Case No.", "pattern": ".$"}}
    write_profile(raw, fields, settings={"controls": ["fine", "sex"]})
    found = study(raw, fixed_effects="case_class:start_year")
    agree(found["fine"], DECIDED["Fine"].groupby(CASE).max())
    agree(found["sex"], DECIDED["Sex"].str.lower().groupby(CASE).max())
    assert set(found["case_class"]) == {"f", "m"}


def test_filters_leave_pairs_out_but_not_their_later_cases(raw):
    filters = {
        "keep": {"felonies": {"when": {"level": "felony"}}},
        "drop": {"a drug case": {"when": {"subject": "drug"}}},
    }
    write_profile(raw, {"subject": "Charge", "level": "Level"}, filters=filters)
    found, felony, drug = study(raw, ledger=(ledger := Ledger())), FELONY.groupby(CASE).any(), DRUG.groupby(CASE).any()
    agree(found["y"], by_hand(CHARGES)[felony & ~drug])
    assert ledger.steps["Passes the profile's filters"]["reasons"] == {
        "not kept as 'felonies'": (~felony).sum(),
        "a drug case": (felony & drug).sum(),
    }


def test_which_later_cases_count(raw):
    felonies = CHARGES.loc[CHARGES["Level"] == "Felony", "Case No."]
    write_profile(raw, {"level": "Level"}, recidivism={"later_cases": {"when": {"level": "felony"}}})
    agree(study(raw)["y"], by_hand(CHARGES, counts=lambda later: later["Case No. later"].isin(felonies)))


def test_the_clock_can_start_at_the_filing_or_at_a_release(tmp_path):
    write_profile(save(CHARGES, tmp_path), recidivism={"clock_starts": "start_date"})
    agree(study(tmp_path)["y"], by_hand(CHARGES, "Filed"))
    charges = CHARGES.assign(Out=CHARGES["Decided"] + pd.to_timedelta(CHARGES["Jail Days"], "D"))
    save(charges.assign(Out=charges["Out"].where(charges["Jail Days"] > 0)), tmp_path)
    write_profile(tmp_path, decided={"release_date": "Out"}, recidivism={"clock_starts": "release_date"})
    agree(study(tmp_path)["y"], by_hand(charges, "Out"))


@pytest.mark.parametrize(
    ("field", "files"), [("birth_date", {}), ("dob", {}), ("birth_date", {"date_format": "%m/%d/%y"})]
)
def test_people_are_found_across_two_and_four_digit_years(tmp_path, field, files):
    early = CHARGES["Filed"] < "2016-06"
    raw = save(CHARGES[early], save(CHARGES[~early], tmp_path), "resaved.csv", "%-m/%-d/%y")
    write_profile(raw, {field: "D.O.B."}, identity={"must_agree": field}, files=files)
    agree(study(raw)["y"], by_hand(CHARGES))


def test_a_later_charge_does_not_move_the_start_of_its_case(tmp_path):
    added = CHARGES.drop_duplicates("Case No.").assign(Charge="PERJURY", Filed=lambda rows: rows["Decided"])
    write_profile(save(pd.concat([CHARGES, added]), tmp_path), {"subject": "Charge"})
    agree(study(tmp_path)["start_date"], DECIDED["Filed"].groupby(CASE).min())


def test_st_johns_has_the_known_counts(real):
    measured = follow_up(real / "st_johns", find_profile("st_johns"))
    for counted, events, days in ((True, 6205, 10_680_217), (False, 5751, 11_132_268)):
        found = measured(count_earlier_offences=counted).query("c > 0")
        assert [len(found), *found[["d", "event", "y", "drugs"]].sum()] == [18_379, 12_617, events, days, 3526]


def test_co_defendants_can_have_their_own_rulings(tmp_path):
    charges = CHARGES.assign(First=CHARGES["First"].mask(CHARGES["Level"] == "Felony", "ZED"))
    profile = read_yaml(write_profile(save(charges, tmp_path)))
    for layout in profile["files"]["layouts"]:
        layout["case_key"] = [layout["columns"].pop("case_number"), {"join": ["First", "Last"]}]
    write_profile(tmp_path, files=profile["files"])
    decided = charges[charges["Decided"] <= END]
    key = decided["Case No."] + "/" + decided["First"] + " " + decided["Last"]
    agree(study(tmp_path)["d"], (decided["Jail Days"] > 0).groupby(key).any())
