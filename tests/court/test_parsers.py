from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from javert.court.case_numbers import fails_check_digits, parse_case_numbers
from javert.court.covariates import has_male_name, scan_movements
from javert.court.offences import find_offence, load_offences
from javert.court.parties import clean_names
from javert.errors import InputError
from javert.io.ledger import Ledger
from javert.io.read import read_table
from tests.court.conftest import find_defendants


def cnj(sequence, year, origin, error=0):
    check = (98 - int(f"{sequence}{year}826{origin:04}00") % 97 + error) % 100
    return f"{sequence:07}-{check:02}.{year}.8.26.{origin:04}"


@given(st.integers(1, 9_999_999), st.integers(1990, 2030), st.integers(0, 9999))
def test_a_case_number_in_any_form(sequence, year, origin):
    number = cnj(sequence, year, origin)
    digits = number.replace("-", "").replace(".", "")
    forms = [
        number,
        digits,
        f" {number} ",
        f"{number} Extinto",
        f"{digits} Segredo de Justiça",
        int(digits),
        digits.lstrip("0"),
        f"raw/{digits}.html",
        number.lstrip("0"),
    ]
    found = parse_case_numbers(pd.Series([*forms, None, "", "123", "sem número"], dtype=object), "f")
    assert found.tolist() == [number] * len(forms) + [""] * 4


@given(st.integers(1, 999_999), st.integers(1990, 2030), st.integers(0, 9999), st.integers(1, 2))
def test_wrong_check_digits_are_kept_at_full_length_and_never_padded(sequence, year, origin, error):
    right, wrong = cnj(sequence, year, origin), cnj(sequence, year, origin, error)
    digits = wrong.replace("-", "").replace(".", "")
    found = parse_case_numbers(pd.Series([wrong, digits, digits.lstrip("0"), wrong[1:], right]), "f")
    assert found.tolist() == [wrong, wrong, "", "", right]
    assert fails_check_digits(found).tolist() == [True, True, False, False, False]


def test_no_old_number_becomes_a_cnj_number():
    old = pd.Series([f"583502010{serial:06}" for serial in range(12_000, 13_000)] + ["583.50.2010.012345-6"])
    assert set(parse_case_numbers(old, "f")) == {""}


@pytest.mark.parametrize("value", ["2.582017e+13", "2,58202E+18", 1.0000025820178e18, "1500025820178260000.0"])
def test_numbers_that_were_floats_are_refused(value):
    with pytest.raises(InputError, match="loses digits"):
        parse_case_numbers(pd.Series([value]), "f")


def test_a_number_that_a_spreadsheet_rounded_is_refused(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["processo"])
    book.active.append([15000258201782600000])
    book.save(tmp_path / "a.xlsx")
    with pytest.raises(InputError, match="loses digits"):
        parse_case_numbers(read_table(tmp_path / "a.xlsx", ["processo"])["processo"], "f")


@pytest.mark.parametrize(
    ("subject", "scope"),
    [
        ("Furto", "in"),
        ("FURTO (art. 155)", "in"),
        ("3416", "in"),
        ("Receptação", "in"),
        ("Auto-acusação falsa", "in"),
        ("DIREITO PENAL - Crimes contra o Patrimônio - Furto", "in"),
        ("DIREITO PENAL-Lesão Corporal-Leve", "in"),
        ("Furto Qualificado", "above"),
        ("Roubo", "above"),
        ("Estelionato", "above"),
        ("Homicídio Simples", "jury"),
        ("Crimes do Sistema Nacional de Armas", "mixed"),
        ("Furto (art. 155, § 4º)", None),
        ("Furto de gado", None),
        ("Simples", "in"),
    ],
)
def test_offences(profile, subject, scope):
    found = find_offence(subject, load_offences(Path(profile.filters.offences)))
    assert (found and found.scope) == scope


def test_the_offence_list_is_consistent(profile):
    table = pd.read_csv(profile.filters.offences)
    assert (table.query("scope == 'in'")["max_years"] <= 4).all()
    assert (table.query("scope == 'above'")["max_years"] > 4).all()
    assert table.query("scope == 'in'")[["statute", "article"]].notna().all(axis=None)


@given(
    st.sampled_from(["", "Sr. ", "Dr ", "Sr Prefeito "]),
    st.sampled_from(["Fulâno de Tal", "FULANO  DE TAL", "fulano&nbspde tal"]),
    st.sampled_from(
        [
            "",
            " Advogada: Beltrana Tal",
            "Advogado:&nbsp;Sicrano",
            "\n\tDef. Público: Sicrano",
            " Réu Preso",
            " e outro",
            " (Segredo de Justiça)",
            " - Prefeito do Município de Lugar",
            ", vulgo Tal",
        ]
    ),
)
def test_names_lose_what_was_typed_around_them(profile, before, name, after):
    assert clean_names(pd.Series([before + name + after]), profile.parties).item() == "fulano de tal"


def test_defendants_and_their_defenders(profile):
    rows = [
        ("Fulano Câmara", "1", "Réu", "Réu", ""),
        ("Defensoria Pública do Estado de São Paulo", "1", "Réu", "Advogado", ""),
        ("Beltrano Igreja", "2", "AutordoFato", "AutordoFato", ""),
        ("Causídico de Tal", "2", "AutordoFato", "Advogado", ""),
        ("Sicrana de Tal", "", "Ré:", "", "Def. Público:&nbspCausídica"),
        ("SICRANA DE TAL", "", "Indiciada", "", ""),
        ("Zutano de Tal Def. Público: Causídica", "", "Ru", "", ""),
        *(
            (name, "", "Réu", "", "")
            for name in ("Autor Desconhecido", "A Apurar", "Padaria Tal Ltda", "JUSTIÇA PÚBLICA", "F. de T.")
        ),
        ("Vítima de Tal", "", "Autor", "", ""),
    ]
    parties = pd.DataFrame(rows, columns=["party", "party_id", "role", "capacity", "counsel"]).assign(
        case_number="1", file="f", row=1
    )
    cases = pd.DataFrame({"case_number": ["1"], "case_class": "Inquérito Policial", "start_date": pd.Timestamp("2015")})
    found = find_defendants([parties], cases, profile.parties, profile.filters.prosecution_class, Ledger())
    expected = {"fulano camara": 1, "beltrano igreja": 0, "sicrana de tal": 1, "zutano de tal": 1}
    assert dict(zip(found["name"], found["public_defender"], strict=True)) == expected
    assert len(found) == 4


def test_covariates(profile):
    assert has_male_name(pd.Series(["joao x", "maria x", "darci x", "zzzz"]), 0.9).tolist() == [1, 0, 0, 0]
    # The census's share of men is between 90% and 95% for this name.
    assert [has_male_name(pd.Series(["valdecir x"]), threshold).item() for threshold in (0.9, 0.95)] == [1, 0]
    entries = [
        "Comunicação de Prisão em Flagrante",
        "IP-Flagr.",
        "Distribuído Livremente (por Sorteio)",
        "Petição Juntada",
    ]
    events = scan_movements([pd.DataFrame({"case_number": list("1234"), "movement": entries})], profile.movements)
    assert events.to_numpy().tolist() == [["1", 0, 1], ["2", 0, 1], ["3", 1, 0]]
