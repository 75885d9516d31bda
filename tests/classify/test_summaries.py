from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from javert.classify.tasks import classify, make_reader
from javert.classify.treatment import punished_in_the_end
from javert.profile.texts import OUTCOMES
from javert.settings import TreatmentRule

DATA = Path(__file__).parents[1] / "data/court"
MADE_UP = pd.read_csv(DATA / "summaries.csv")
ONCE_MISREAD = pd.read_csv(DATA / "texts.csv").query("kind == 'appeal'")
CHOICES = TreatmentRule()
# Words that would rule, were they not in a recital or a note.
NOISE = st.sampled_from(
    [
        "O réu pede que se venha a absolvê-lo ou a anular o processo.",
        "Deve ser reconhecida a prescrição e declarada extinta a punibilidade.",
        "Mantida a condenação, é possível reduzir a pena.",
        "Deu-se provimento ao recurso para condenar o acusado, já falecido.",
    ]
)


@pytest.fixture(scope="module")
def read(profile):
    return make_reader(profile.appeals)


def outcome_of(reading):
    return set(reading.flags.split()) & {*OUTCOMES, "interlocutory"}


def final_decisions(rows, read, models):
    appeals = classify(rows["text"], read, models["appeals"]).add_prefix("appeal_").set_axis(rows.index)
    appeals = appeals.assign(appeal_appellant="", sentence_label="", sentence_flags="")
    return appeals.assign(d=punished_in_the_end(appeals, rows["t"] == 1, CHOICES).astype(int))


@pytest.mark.parametrize(("outcome", "text"), MADE_UP.to_numpy().tolist())
def test_outcomes(read, outcome, text):
    assert outcome_of(read(text)) == {outcome} - {"upheld"}


@pytest.mark.parametrize("name", ONCE_MISREAD["id"])
def test_appeals_once_misread(read, models, name):
    rows = ONCE_MISREAD[ONCE_MISREAD["id"] == name]
    row, found = rows.iloc[0], final_decisions(rows, read, models).iloc[0]
    assert (found["appeal_label"], found["d"]) == (row["label"], row["d"])
    assert row["flag"] in found["appeal_flags"].split()


@settings(derandomize=True, max_examples=80)
@given(
    st.sampled_from(MADE_UP["text"][MADE_UP["text"].str.contains("DISPOSITIVO")].tolist()),
    NOISE,
    NOISE,
    st.sampled_from([str, str.upper, str.lower, lambda text: text.replace(" ", " \n")]),
)
def test_questions_theses_and_spelling_change_nothing(read, text, question, thesis, spell):
    dressed = text.replace("DISCUSSÃO 2.", f"DISCUSSÃO 2. {question}").replace("julgamento:", f"julgamento: {thesis}")
    assert dressed != text
    assert outcome_of(read(spell(dressed))) == outcome_of(read(text))


@settings(derandomize=True, max_examples=80)
@given(
    st.permutations(["José Fulano", "José Beltrano", "Valdemar", "Sicrana Machado", "J. F."]),
    st.sampled_from(["Recurso de {} desprovido", "Negaram provimento ao apelo de {}", "Improvido o recurso de {}"]),
    st.sampled_from(["recurso de {} provido para absolvê-lo", "deram provimento ao recurso de {} para absolvê-lo"]),
    st.sampled_from([" e ", "; ", ". "]),
    st.booleans(),
)
def test_one_defendants_acquittal_never_undoes_anothers_conviction(read, names, denial, grant, join, denial_first):
    rulings = [denial.format(names[0]), grant.format(names[1])]
    assert read(join.join(rulings if denial_first else rulings[::-1])).label == "affirmed"


def test_a_profile_may_switch_summaries_off(profile):
    text = "Recurso provido para reduzir a pena. Tese de julgamento: cabe anular o processo."
    whole = make_reader(profile.appeals.model_copy(update={"summaries": None}))
    assert outcome_of(whole(text)) == {"annulled"}


@pytest.mark.parametrize("words", ["tese ", "recurso de josé ", "nulidade por ", "Prescrição. ", "declaro o ", "1. "])
def test_a_long_repetitive_text_decides_nothing(read, profile, words):
    read_sentence, text = make_reader(profile.sentences), words * (30_000 // len(words))
    assert read(f"Apelação. Absolvição. {text}. Recurso desprovido.").label == "affirmed"
    assert read_sentence(f"{text} Intimem-se.").label == ""


def test_real_summaries(real, read, models):
    texts = pd.read_csv(real / "appeal_summaries.csv")
    held_out = pd.read_csv(DATA / "held_out_summaries.csv").merge(texts[["id", "text"]])
    rows = pd.concat([texts, held_out], ignore_index=True).dropna(subset="d")
    assert len(rows) == 140
    assert (final_decisions(rows, read, models)["d"] == rows["d"]).all()
    assert sum("unclear" in read(text).flags for text in texts["text"]) <= 0.02 * len(texts)
