import re
import unicodedata
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from javert.classify.text import WordFinder, letters
from javert.profile.texts import known_flags

DATA = Path(__file__).parents[1] / "data/court"
RULINGS = pd.read_csv(DATA / "rulings.csv", keep_default_na=False)
ONCE_MISREAD = pd.read_csv(DATA / "texts.csv", keep_default_na=False).query("kind == 'sentence'")
PER_DEFENDANT = {
    "condeno Fulano.": "guilty",
    "declaro Sicrano condenado.": "guilty",
    "pronuncio Beltrano.": "",
    "absolvo Zutano.": "acquitted",
    "impronuncio Mengano.": "acquitted",
}
CONVICTION = "Ante o exposto, JULGO PROCEDENTE a ação e CONDENO o réu a um ano de reclusão."
ACQUITTAL = "Ante o exposto, JULGO IMPROCEDENTE a ação e ABSOLVO o réu (art. 386, VII, do CPP)."
EXTINCT = "Julgo extinta a punibilidade do réu"
REVOKED = "A suspensão condicional do processo (art. 89 da Lei 9.099/95) foi revogada. "
FOOTER = (
    "\nEste documento é cópia do original, assinado digitalmente por FULANO. Para conferir o original, acesse "
    "o site, informe o processo 1 e código AB12.\nfls. 9\n"
)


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
        (ACQUITTAL + " Condeno o réu, nos termos do art. 804 do CPP, a arcar com as custas.", "acquitted", "model"),
        (ACQUITTAL + " Condeno a Fazenda do Estado a pagar ao defensor dativo os honorários.", "acquitted", "model"),
        (f"{EXTINCT} pela prescrição. Condeno o réu a arcar com as custas.", "acquitted", "rule:prescription"),
        ("Condeno o réu a um ano de reclusão e ao pagamento das custas.", "guilty", "model"),
        ("Ante o exposto, a denúncia é improcedente, e vai o réu absolvido.", "acquitted", "model"),
        ("Fica o réu condenado à pena de um ano de reclusão.", "guilty", "model"),
        ("Acolho os embargos de declaração. Passa a constar: " + ACQUITTAL, "acquitted", "model"),
        (
            f"{EXTINCT}, nos termos dos arts. 76 e 84 da Lei nº 9.099/95 e do Código Penal.",
            "agreement",
            "rule:agreement",
        ),
        (f"{EXTINCT} quanto ao crime do art. 76 da Lei 8.078/90, por prescrição.", "acquitted", "rule:prescription"),
        (f"{EXTINCT}, nos termos do art. 89 da Lei de Execução Penal e do indulto.", "guilty", "rule:penalty_served"),
        (f"Vistas as fls. 28 a 35, {EXTINCT} pela decadência.", "acquitted", "rule:other_extinction"),
        (f"Homologo o acordo civil e {EXTINCT} pela renúncia.", "acquitted", "rule:other_extinction"),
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
    assert decide("sentences", REVOKED + CONVICTION, rule_reading="literal")["label"] == "dismissed"
    assert decide("sentences", f"{EXTINCT} (art. 107, IV).", rule_reading="literal")["label"] == "died"


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (REVOKED + "A defesa pediu a absolvição, e a acusação, que se julgue procedente a", "cut_short"),
        ("Disse o promotor: ante o exposto, requeiro seja julgada procedente a ação. A defesa", "cut_short"),
        ("O réu recusou a transação penal (art. 76 da Lei 9.099/95). Ouvida a vítima, que", "cut_short"),
        (f"{EXTINCT} falecido (art. 107, I, do CP). " + "A vítima reconheceu o outro réu. " * 99, "cut_short"),
        ("Suspendo o processo e o prazo prescricional, nos termos do art. 366 do CPP. Intime-se.", ""),
        ("Conheço dos embargos de declaração e nego-lhes provimento. Intimem-se.", "clarification"),
        (f"Constou da sentença: {CONVICTION} Não há omissão. Rejeito os embargos. Intimem-se.", "clarification"),
        ("Acolho os embargos e condeno o réu ao pagamento das custas.", "clarification"),
        ("Ante o exposto, julgo improcedentes os embargos de declaração.", "clarification"),
        ("A pena foi extinta pelo cumprimento. Ante o exposto, julgo procedente a reabilitação.", "rehabilitation"),
        ("Nos termos do art. 109, IV, da Constituição, declino da competência.", "change_of_court"),
        ("Ante o exposto, julgo procedente a exceção de incompetência.", "change_of_court"),
        ("Julgo improcedente o pedido de restituição do veículo.", "incidental_request"),
        ("Citado por edital, determino a suspensão do processo (art. 366 do CPP). Intime-se.", ""),
        ("Declaro extinto o crédito relativo à taxa judiciária, pela prescrição. Arquivem-se.", ""),
    ],
)
def test_a_text_without_a_verdict_gets_none(decide, text, reason):
    assert decide("sentences", text)[["label", "flags"]].tolist() == ["", f"no_ruling_found {reason}".strip()]


@given(st.sampled_from([CONVICTION, ACQUITTAL]), st.integers(1, 30))
def test_a_text_cut_before_its_ruling_gets_no_verdict(decide, ruling, kept):
    reasons = REVOKED + "A acusação pediu a condenação, e a defesa, a absolvição (art. 386 do CPP). Decido. "
    assert decide("sentences", " ".join((reasons + ruling).split()[:kept]))["label"] == ""


def test_the_known_faults(decide):
    for row in pd.read_csv(DATA / "sentences.csv").itertuples():
        assert decide("sentences", row.text)["label"] == ("acquitted" if row.right == "acquitted" else "")


@pytest.mark.parametrize(("label", "flags", "ruling"), RULINGS.to_numpy().tolist())
def test_rulings(decide, profile, label, flags, ruling):
    found = decide("sentences", f"Vistos. Fulano foi denunciado. É o relatório. {ruling} Intimem-se.")
    assert found[["label", "flags"]].tolist() == [label, flags]
    assert set(flags.split()) <= known_flags(profile.sentences, None)


@pytest.mark.parametrize("row", list(ONCE_MISREAD.itertuples()), ids=ONCE_MISREAD["id"])
def test_sentences_once_misread(decide, row):
    found = decide("sentences", row.text)
    assert found["label"] == row.label
    assert set(row.flag.split()) <= set(found["flags"].split())


@settings(derandomize=True, max_examples=60)
@given(
    st.lists(st.sampled_from(list(PER_DEFENDANT)), min_size=1, max_size=3),
    st.sampled_from([" ", " Ante o exposto, ", " Anote-se o que for de praxe." * 120 + " "]),
)
def test_a_conviction_outweighs_a_committal_and_both_outweigh_an_acquittal(decide, rulings, between):
    found = decide("sentences", "Ante o exposto, " + between.join(rulings) + " Intimem-se.")
    assert found["label"] == min(map(PER_DEFENDANT.get, rulings), key=["guilty", "", "acquitted"].index)


def test_a_committal_is_no_verdict_under_the_literal_reading_either(decide):
    text = "Julgo procedente a denúncia para pronunciar o réu."
    assert decide("sentences", text, rule_reading="literal")["label"] == ""


@settings(derandomize=True, max_examples=60)
@given(
    st.lists(st.sampled_from(["julgo", "julgou", "dou", "ou", "é", "hei", "por", ",", "\n"]), max_size=30),
    st.booleans(),
)
def test_words_are_found_as_a_pattern_finds_them(tokens, with_short):
    wanted, plain = ["julgo", "dou", "hei por", *["ou"] * with_short], letters(" ".join(tokens))
    assert WordFinder(wanted)(plain) == [m.start() for m in re.finditer(f" (?=(?:{'|'.join(wanted)}) )", plain)]
