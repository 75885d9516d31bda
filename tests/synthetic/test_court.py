"""The simulated records against the simulator's own truth."""

import datetime

import pandas as pd
import pytest

from javert.classify.labels import read_labels
from javert.classify.tasks import TASKS, classify, make_reader
from javert.classify.training import train
from javert.classify.treatment import assign_treatment
from javert.io.ledger import Ledger
from javert.settings import Training, TreatmentRule
from javert.synthetic.decisions import LABEL_OF, WITHOUT_VERDICT
from javert.synthetic.design import NO_OFFENCE
from javert.synthetic.simulate import simulate

END = datetime.date(2019, 12, 3)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Large enough to hold every kind of decision."""
    simulate(folder := tmp_path_factory.mktemp("kinds"), 0.06, seed=1, layout="plain")
    return folder


@pytest.fixture(scope="module")
def cases(folder):
    return pd.read_csv(folder / "cases.csv", parse_dates=["start_date"]).drop_duplicates("case_number")


@pytest.fixture(scope="module")
def truth(folder):
    return pd.read_parquet(folder / "truth/pairs.parquet")


def classes(folder, profile, kind, column):
    section, rows = getattr(profile, kind), pd.read_csv(folder / f"{kind}.csv", parse_dates=["date"])
    rows = rows.dropna(subset="case_number").reset_index(drop=True)
    labels, reader = read_labels([folder / f"{kind[:-1]}_labels.csv"], TASKS[kind]), make_reader(section)
    model = train(labels, TASKS[kind], reader, section.phrases, Training(phrases="fixed")).model
    return rows.join(classify(rows[column].fillna(""), reader, model)).assign(district="x", file="f", row=1)


def test_every_kind_of_decision_is_read_as_it_was_meant(folder, profile, cases, truth):
    truth = truth.drop_duplicates("case_number").set_index("case_number")
    assert {*LABEL_OF, *WITHOUT_VERDICT} - {"fine_paid"} <= {*truth["sentence"], *truth["appeal"]}
    appeals = classes(folder, profile, "appeals", "decision").query("decision != 'Sobra.'")
    choices = TreatmentRule()
    sentences, study = classes(folder, profile, "sentences", "sentence"), cases[cases["case_number"].isin(truth.index)]
    rulings = assign_treatment(study, sentences, appeals, END, choices, Ledger())
    rulings = rulings.merge(truth, on="case_number", suffixes=("", "_true"))
    assert set(rulings["fate"]) == {"kept"}
    assert len(rulings) >= 0.998 * (truth["fate"] == "kept").sum()
    assert (rulings["t"] == rulings["t_true"]).mean() > 0.998
    read = rulings[rulings["t"] == rulings["t_true"]]
    assert (read["d"] == read["d_true"]).all()
    assert ((pd.Timestamp(END) - read["final_date"]).dt.days == read["c"]).mean() > 0.999


def test_later_cases_that_are_no_offence(folder, cases, truth):
    people = pd.read_parquet(folder / "truth/people.parquet").merge(cases, on="case_number")
    ruled = truth.assign(final=pd.Timestamp(END) - pd.to_timedelta(truth["c"], unit="D"))
    first_ruling = people["person"].map(ruled.groupby("person")["final"].min())
    last_ruling = people["person"].map(ruled.groupby("person")["final"].max())
    kind, year = people["later_kind"], people["case_number"].str[11:15].astype(int)
    assert set(kind) == {"", "offence", *NO_OFFENCE}
    assert (people["start_date"] > first_ruling)[kind != ""].all()
    assert (people["class"] == "Execução da Pena").equals(kind == "execution")
    assert people["person"][kind == "execution"].isin(truth.query("d == 1")["person"]).all()
    assert (people["class"] == "Carta Precatória Criminal")[kind != ""].equals((kind == "letter")[kind != ""])
    assert (year != people["start_date"].dt.year).equals(kind == "redistributed")
    assert (year < last_ruling.dt.year)[kind == "redistributed"].all()


def test_every_number_has_valid_check_digits(cases):
    for number in cases["case_number"]:
        assert int(number[:7] + number[11:].replace(".", "") + number[8:10]) % 97 == 1
