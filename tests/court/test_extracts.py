import json
from collections import Counter

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from javert.court import extracts, layouts
from javert.court.appeals import final_appeals
from javert.court.cases import distinct_cases
from javert.court.filters import filter_cases
from javert.io.ledger import Ledger
from javert.text import fold
from tests.court.conftest import find_defendants

A, B = "0000001-11.2015.8.26.0001", "0000002-22.2015.8.26.0001"
LIVRE = "02/03/2015 às 10:13 - Livre"
PAGE = {
    "Classe": "Ação Penal - Procedimento Sumário",
    "Assunto": "Furto",
    "Distribuição": f"{LIVRE} | 1ª Vara - Foro de Lugar",
}


@pytest.mark.parametrize(
    "rows",
    [
        [{"processo": A, "codigo_processo": "K", "situacao": "Extinto ", **PAGE, "foro": "-1"}],
        [
            {"processo": f"{A} Extinto", "cd_processo": "K", "variavel": key, "valor": value}
            for key, value in PAGE.items()
        ],
        [{"id_processo": A, "status": "Extinto", **PAGE, "juiz": None}],
    ],
    ids=["tjsp", "tjsp, long and old", "ABJ 2020"],
)
def test_case_pages(read, rows):
    case = read("cases", rows).iloc[0]
    assert case[["case_number", "status", "subject", "district", "judge"]].tolist() == [
        A,
        "Extinto",
        "Furto",
        "lugar",
        "",
    ]
    assert case["start_date"] == pd.Timestamp("2015-03-02")


def test_juscrapers_api_takes_random_assignment_from_the_docket(read, profile):
    page = {
        "classe": "Termo Circunstanciado",
        "assunto": "Ameaça",
        "nmForo": "Foro de Lugar",
        "dataRecebimento": "02/03/2015",
        "distribuicao": "1ª Vara",
    }
    cases = read("cases", [{"cdProcesso": key, "numeProcesso": number, **page} for key, number in (("K", A), ("L", B))])
    kept, _ = filter_cases(cases, pd.Series([B]), profile.filters, profile.period.first_start, ledger := Ledger())
    assert kept["case_number"].tolist() == [B]
    assert ledger.steps["Randomly assigned"]["reasons"] == {"assignment unknown": 1}


def test_repeats_orphans_and_blank_rows_are_counted(read):
    page, ledger = {"processo": A, "codigo_processo": "K", **PAGE}, Ledger()
    cases, keys, _ = distinct_cases(
        read("cases", [page, page, page | {"Assunto": "Dano", "codigo_processo": "L"}, page | {"processo": None}]),
        ledger,
    )
    assert cases["subject"].tolist() == ["Dano"]
    assert set(ledger.steps["Read cases"]["reasons"].values()) == {1}
    party = {"processo": None, "cd_processo": "K", "tipo_parte": "Réu", "parte": "Fulano"}
    rows = read(
        "parties",
        [party, party | {"cd_processo": "X", "processo": A}, party | {"cd_processo": "X"}, party | {"parte": None}],
    )
    (kept,) = extracts.attach_to_cases([rows], "parties", cases["case_number"], keys, ledger)
    assert kept["case_number"].tolist() == [A, A]
    assert ledger.steps["Read parties"]["reasons"] == {"blank row": 1, "its case is not in the extract": 1}


@given(st.lists(st.sets(st.sampled_from([*PAGE, "juiz"]), min_size=1), min_size=1, max_size=4), st.integers(0, 4))
def test_no_retry_replaces_a_complete_row(read, blanked, position):
    page = {"processo": A, **PAGE, "juiz": "Um"}
    rows = [page | dict.fromkeys(columns) for columns in blanked]
    rows.insert(position := min(position, len(rows)), page)
    cases, *_ = distinct_cases(read("cases", rows), ledger := Ledger())
    assert cases["row"].tolist() == [position + 1]
    assert sum(ledger.steps["Read cases"]["reasons"].values()) == len(blanked)


def test_a_later_scrape_can_lift_a_status(read):
    page = {"processo": A, **PAGE}
    cases, *_ = distinct_cases(read("cases", [page | {"situacao": "Suspenso"}, page]), Ledger())
    assert cases["status"].tolist() == [""]


def test_a_blank_retry_in_the_long_layout_erases_nothing(read):
    rows = [{"processo": A, "variavel": key, "valor": value} for key, value in PAGE.items()]
    retries = [row | {"valor": None} for row in rows]
    assert read("cases", [*rows, *retries, retries[0] | {"processo": B}])["subject"].tolist() == ["Furto", ""]


def test_an_incident_does_not_replace_its_case(read):
    page = {"file_path": "a.html", "id_processo": A, "classe": "Ação Penal", "assunto": "Furto"}
    incident = {"file_path": "b.html", "classe": "Restituição", "juiz": "Dois", "processo_principal": A}
    rows = [page | {"data_distribuicao": LIVRE}, page | incident | {"data_distribuicao": "01/02/2017"}]
    cases, *_ = distinct_cases(read("cases", rows), Ledger())
    assert cases["case_class"].tolist() == ["Ação Penal"]


@pytest.mark.parametrize("judges", [[None, "Um"], ["Um", None], ["Um", None, "Um"]])
def test_the_last_copy_of_a_sentence_that_is_kept_has_its_judge(read, judges):
    rows = [{"case_number": A, "date": "2016-01-01", "sentence": "Condeno.", "judge": judge} for judge in judges]
    (kept,) = extracts.distinct_sentences([read("sentences", rows)], pd.Series([A]), Ledger())
    assert kept["judge"].iloc[-1] == "um"


@given(st.lists(st.lists(st.sampled_from([None, "", " ", "-", "Furto", "Dano"]), min_size=3, max_size=3), min_size=1))
def test_alternatives_give_the_first_filled_in_each_row(read, subjects):
    page = {"cdProcesso": "K", "numeProcesso": A, "dataRecebimento": "02/03/2015"}
    rows = [page | dict(zip(["assunto", "assunto_x", "assunto_y"], row, strict=True)) for row in subjects]
    expected = [next((value for value in row if value in ("Furto", "Dano")), "") for row in subjects]
    assert read("cases", rows)["subject"].replace("-", "").tolist() == expected


def test_a_file_is_opened_once(read, monkeypatch):
    opened, original = [], layouts.read_batches
    monkeypatch.setattr(layouts, "read_batches", lambda *given, **named: opened.append(1) or original(*given, **named))
    read("movements", [{"id_processo": A, "movimentacoes": [{"movimento": "a"}], "delegacia": [{"documento": "b"}]}])
    assert len(opened) == 1


def test_nested_tables_saved_as_text_or_parquet(tmp_path, profile):
    people = [{"id_parte": 1, "nome": "Fulano d'Ébano", "parte": "Réu", "papel": None}]
    table = pd.DataFrame({"id_processo": [A, B], "partes": [people, None]})
    table.to_csv(tmp_path / "python.csv")
    table.to_parquet(tmp_path / "arrow.parquet")
    table.assign(partes=[json.dumps(people), ""]).to_excel(tmp_path / "json.xlsx")
    found = extracts.whole(extracts.read_extract(sorted(tmp_path.iterdir()), "parties", profile.files), "parties")
    assert found[["case_number", "party", "party_id"]].to_numpy().tolist() == [[A, "Fulano d'Ébano", "1"]] * 3


def test_the_appeal_that_counts(read, profile):
    own, habeas, pending = (f"000000{i}-33.2016.8.26.0000" for i in (3, 4, 5))
    page = {"orgao_julgador": "1ª Câmara", "relator": "X", "classe": " Apelação Criminal\n"}
    pages = [
        page | {"processo": own, "processo_pg": A},
        page | {"processo": habeas, "processo_pg": A, "classe": "Habeas Corpus"},
        page | {"processo": pending, "processo_pg": B},
    ]
    sessions = [
        {"processo": number, "data_julgamento": f"0{day}/01/2017", "situacao_julgamento": status, "dispositivo": text}
        for day, (number, status, text) in enumerate(
            [
                (own, "Sobra", "Sobra."),
                (own, "Julgado", "Deram provimento."),
                (own, "Julgado", "Rejeitaram os embargos. V. U."),
                (own, "Julgado", "a decisão não foi disponibilizada no andamento"),
                (habeas, "Julgado", "Denegaram a ordem."),
                (pending, "Adiado", "Adiado."),
            ],
            1,
        )
    ]
    found = final_appeals(read("appeals", pages, sessions), pd.Series([A, B]), profile.appeals, Ledger())
    assert found[["case_number", "text"]].to_numpy().tolist() == [[A, "Deram provimento."], [B, ""]]


def test_every_real_case_is_kept_or_dropped_for_a_true_reason(real, profile):
    path, dropped = real / "cpopg_nested.jsonl", []
    records = {record["id_processo"]: record for record in map(json.loads, path.read_text().splitlines())}
    ledger = Ledger("", dropped.append)
    cases, *_ = distinct_cases(extracts.whole(extracts.read_extract([path], "cases", profile.files), "cases"), ledger)
    kept, unknown = filter_cases(cases, pd.Series([], dtype="str"), profile.filters, profile.period.first_start, ledger)
    reasons = pd.concat(dropped).set_index("case_number")["reason"]
    assert sorted([*kept["case_number"], *reasons.index]) == sorted(records)
    minor = {"Calúnia", "Difamação", "Injúria", "Simples", "Dano", "Ameaça", "Fraudes em Certames de Interesse Público"}
    for number, record in records.items():
        subject, reason = record["assunto"] or "", reasons.get(number, "kept")
        if "Suspenso" in (record["status"] or ""):
            assert reason.startswith("suspended")
        elif subject not in minor and "Dano Qualificado" not in subject:
            assert "subject" in reason or "penalty above" in reason
        elif not record["classe"].startswith(("Ação Penal", "Crimes de Calúnia", "Queixa")):
            assert "class" in reason
        elif not record["distribuicao"].endswith("Livre"):
            assert reason == "not assigned by lot"
        else:
            assert reason == ("kept" if int(record["distribuicao"][6:10]) >= 2010 else "started before 2010-01-01")
    assert len(kept) > 15
    assert "Citação" in set(unknown["subject"])


def test_no_real_lawyer_or_institution_is_a_defendant(real, profile):
    path = real / "cpopg_nested.jsonl"
    cases = extracts.whole(extracts.read_extract([path], "cases", profile.files), "cases")
    found = find_defendants(
        extracts.read_extract([path], "parties", profile.files), cases, profile.parties, "acao", Ledger()
    )
    accused = {
        "Réu",
        "Ré",
        "Querelado",
        "Querelada",
        "Indiciado",
        "Averiguado",
        "AutordoFato",
        "AutoradoFato",
        "BenArtACPP",
        "Exectdo",
    }
    expected = Counter()
    for record in map(json.loads, path.read_text().splitlines()):
        names = {fold(p["nome"]) for p in record["partes"] if p["papel"] == p["parte"] in accused}
        names = {name for name in names if not name.startswith(("defensoria", "jornal", "i d "))}
        expected[record["id_processo"]] += len(names)
        assert all(
            any(name in raw for raw in names) for name in found["name"][found["case_number"] == record["id_processo"]]
        )
    assert Counter(found["case_number"]) == expected
    assert not found["name"].str.contains("municipio|preso|^sr ").any()
