import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from javert.classify.labels import read_labels
from javert.classify.tasks import TASKS, classify, make_reader
from javert.classify.training import Options, train

CONVICTION = "Ante o exposto, JULGO PROCEDENTE a ação e CONDENO o réu a um ano de reclusão."
ACQUITTAL = "Ante o exposto, JULGO IMPROCEDENTE a ação e ABSOLVO o réu (art. 386, VII, do CPP)."
EXTINCT = "Julgo extinta a punibilidade do réu"
REVOKED = "A suspensão condicional do processo (art. 89 da Lei 9.099/95) foi revogada. "
FOOTER = (
    "\nEste documento é cópia do original, assinado digitalmente por FULANO. Para conferir o original, acesse "
    "o site, informe o processo 1 e código AB12.\nfls. 9\n"
)


@pytest.fixture(scope="module")
def decide(court, profile):
    trained = {}
    for kind, task in TASKS.items():
        section = getattr(profile, kind)
        labels = read_labels([court / f"{kind[:-1]}_labels.csv"], task)
        trained[kind] = train(labels, task, make_reader(section), section.phrases, Options()).model
    return lambda kind, text, reading="operative": classify(
        [text], make_reader(getattr(profile, kind), reading), trained[kind]
    ).iloc[0]


@pytest.mark.parametrize(
    ("text", "label", "by"),
    [
        (REVOKED + "A defesa pediu a absolvição. " + CONVICTION, "guilty", "model"),
        (
            "Recusada a transação penal, a acusação pediu que se julgue procedente a ação para condenar. " + ACQUITTAL,
            "acquitted",
            "model",
        ),
        (f"{EXTINCT} falecido (art. 107, I, do CP). Quanto ao outro: {CONVICTION}", "guilty", "model"),
        (CONVICTION + " Paga a multa, julgo extinta a pena.", "guilty", "model"),
        (ACQUITTAL + " Condeno o querelante ao pagamento das custas.", "acquitted", "model"),
        ("Absolvo o réu.", "acquitted", "model"),
        ("Condeno o réu.", "guilty", "model"),
        (
            "Isto posto, absolvo o primeiro réu e condeno o segundo a um ano de reclusão.",
            "guilty",
            "rule:split_verdict",
        ),
        (f"{EXTINCT}, nos termos do art. 107, I, do Código Penal.", "died", "rule:death"),
        (f"{EXTINCT}, nos termos do inciso I do artigo 107.", "died", "rule:death"),
        (f"{EXTINCT}, nos termos do art. 107, IV, do Código Penal.", "acquitted", "rule:prescription"),
        (f"{EXTINCT}, nos termos do art. 107, III, do Código Penal.", "acquitted", "rule:other_extinction"),
        (f"{REVOKED}{EXTINCT} pela prescrição.", "acquitted", "rule:prescription"),
        (f"{EXTINCT} quanto ao crime do art. 89 da Lei 8.666/93, pela prescrição.", "acquitted", "rule:prescription"),
        (f"{EXTINCT}, na forma do art. 89, § 5º, da Lei 9.099/95.", "dismissed", "rule:suspension"),
        ("Homologo a proposta de suspensão condicional do processo, por dois anos.", "dismissed", "rule:suspension"),
        ("Homologo a transação penal.", "agreement", "rule:agreement"),
        (f"Cumprido o acordo de não persecução penal, {EXTINCT}.", "agreement", "rule:agreement"),
        ("Declaro extinta a pena de multa, pelo pagamento.", "guilty", "rule:penalty_served"),
        (f"{EXTINCT} pela prescrição da pretensão executória.", "guilty", "rule:penalty_served"),
        (" \n", "", "rule:no_text"),
    ],
)
def test_sentences(decide, text, label, by):
    assert decide("sentences", text)[["label", "decided_by"]].tolist() == [label, by]


@given(
    st.sampled_from([CONVICTION, ACQUITTAL, f"{EXTINCT}, nos termos do art. 107, I, do CP."]),
    st.integers(0, 11),
    st.sampled_from(["\n", " \r\n", FOOTER, "\n0000001-11.2015.8.26.0001 - lauda 3\n"]),
    st.sampled_from(["NFC", "NFD"]),
)
def test_wraps_and_footers_change_nothing(decide, text, gap, break_, form):
    words = text.split(" ")
    broken = unicodedata.normalize(form, " ".join(words[: gap + 1]) + break_ + " ".join(words[gap + 1 :]))
    assert (
        decide("sentences", broken)[["label", "decided_by"]].tolist()
        == decide("sentences", text)[["label", "decided_by"]].tolist()
    )


def test_the_literal_reading_fires_on_any_mention(decide):
    assert decide("sentences", REVOKED + CONVICTION, "literal")["label"] == "dismissed"
    assert decide("sentences", f"{EXTINCT} (art. 107, IV).", "literal")["label"] == "died"


@pytest.mark.parametrize(
    ("text", "label", "flags"),
    [
        ("", "returned", "no_decision"),
        ("Converteram o julgamento em diligência. V. U.", "returned", "sent_back"),
        ("NEGARAM PROVIMENTO ao recurso. V.U.", "affirmed", ""),
        ("Por maioria, negaram provimento, vencido o relator, que dava provimento para absolver.", "affirmed", ""),
        ("Deram provimento ao recurso para absolver o réu.", "reversed", ""),
        ("Deram parcial provimento ao recurso para reduzir a pena.", "affirmed", "partial_grant"),
        ("Deram provimento em parte para absolver de um dos crimes e reduzir a pena.", "affirmed", "partial_grant"),
        ("Deram parcial provimento ao recurso para condenar o réu.", "reversed", "partial_conviction partial_grant"),
        ("Deram provimento ao recurso para reduzir a pena.", "affirmed", "penalty_only"),
        ("Julgaram extinta a punibilidade, pela prescrição.", "reversed", "extinguished"),
        ("Deram provimento para afastar a extinção da punibilidade.", "reversed", ""),
        ("Anularam a sentença.", "reversed", "annulled"),
        ("Não conheceram do recurso.", "affirmed", "not_heard"),
    ],
)
def test_appeals(decide, text, label, flags):
    assert decide("appeals", text)[["label", "flags"]].tolist() == [label, flags]
