"""Other Brazilian courts: e-SAJ's layouts under `brazil`, and DataJud's pages."""

import json

import pandas as pd
import pytest

from javert.court.layouts import recognise
from javert.errors import InputError
from javert.io.ledger import Ledger
from javert.io.read import read_table
from javert.pipeline.plan import Plan
from javert.profile import load_profile
from tests.clerk import study

BRAZIL = "name: Another state\nextends: brazil\nperiod: {follow_up_end: 2019-12-31}\n"
THREAT, THEFT, ROBBERY = ({"codigo": code, "nome": "Um assunto"} for code in (3402, 3416, 3419))


def number(serial):
    return f"{serial:07}{98 - int(f'{serial}2015824007500') % 97:02}20158240075"


def case(serial, entries, subjects=(THREAT,), level="G1", by="sorteio"):
    """`entries` are codes, or a code and its name, one a month."""
    docket = [{"codigo": 26, "nome": "Distribuição", "dataHora": "2015-02-05T10:30:00.000Z"}]
    docket[0]["complementosTabelados"] = [{"codigo": 2, "nome": by, "descricao": "tipo_de_distribuicao"}]
    for month, entry in enumerate(entries, 1):
        code, name = entry if isinstance(entry, tuple) else (entry, "Um movimento")
        docket.append({"codigo": code, "nome": name, "dataHora": f"2016-{month:02}-09T23:30:00.000Z"})
    record = {
        "numeroProcesso": number(serial),
        "grau": level,
        "classe": {"codigo": 283, "nome": "Ação Penal - Procedimento Ordinário" if level == "G1" else "Habeas Corpus"},
        "dataAjuizamento": "20150205103000" if serial % 2 else "2015-02-05T10:30:00.000Z",
        "orgaoJulgador": {"codigo": serial % 2, "nome": f"Vara {level}", "codigoMunicipioIBGE": 4218707},
        "assuntos": list(subjects),
        "movimentos": docket,
    }
    return {"_id": str(serial), "_source": record}


def page(hits, **more):
    return {
        "took": 1,
        "timed_out": False,
        "_shards": {"failed": 0},
        "hits": {"total": {"value": 9}, "hits": hits},
    } | more


# By serial number: the records, and (D, month of the ruling, theft) or why the case leaves.
CASES = {
    1: ([case(1, [219])], (1, 1, 0)),
    2: ([case(2, [51, 220], [THREAT, [THEFT]])], (0, 2, 1)),
    3: ([case(3, [221, (11878, "Prescrição")]), case(3, [220], level="G2")], (1, 1, 0)),
    4: ([case(4, [264, 51, 219])], (1, 3, 0)),
    5: ([case(5, [264, 11411])], (0, 1, 0)),
    6: ([case(6, [12738, 12028], [THEFT, {"codigo": 1}])], (1, 1, 1)),
    7: ([case(7, [(11878, "Prescrição")])], (0, 1, 0)),
    8: ([case(8, [1042])], "the defendant died"),
    9: ([case(9, [219], [ROBBERY, THREAT])], "maximum penalty above four years"),
    10: ([case(10, [219], by="dependência")], "assignment unknown"),
    11: ([case(11, [219], [])], "no subject"),
    12: ([case(12, [51])], "no dated decision"),
}
HITS = [hit for hits, _ in CASES.values() for hit in hits]
SAVED = {
    "pages": {
        "1.json": json.dumps(page(HITS[:5])),
        "2.json": json.dumps(page(HITS[5:])),
        "3.json": json.dumps(page([])),
    },
    "a list of pages": {"a.json": json.dumps([page(HITS[:5]), page(HITS[5:])], indent=1)},
    "a page a line": {"a.jsonl": f"{json.dumps(page(HITS[:5]))}\n{json.dumps(page(HITS[5:]))}"},
    "hits": {"a.json": json.dumps(HITS)},
}


@pytest.fixture
def raw(tmp_path):
    (folder := tmp_path / "raw").mkdir()
    names = {
        "case_number": map(number, CASES),
        "name": [f"Zelvo Purvanok{'a' * n}" for n in CASES],
        "role": "defendant",
    }
    pd.DataFrame(names).to_csv(folder / "parties.csv", index=False)
    (folder / "profile.yaml").write_text(BRAZIL)
    return folder


@pytest.mark.parametrize("form", SAVED)
def test_datajud_gives_cases_and_coded_decisions(raw, form):
    for name, text in SAVED[form].items():
        (raw / name).write_text(text)
    found = study(raw, ledger=(ledger := Ledger()))
    rulings = {int(row.Index[:7]): (row.d, row.final_date.month, row.theft) for row in found.itertuples()}
    assert rulings == {serial: result for serial, (_, result) in CASES.items() if isinstance(result, tuple)}
    reasons = {
        why: n for step in ledger.steps.values() if step["unit"] == "cases" for why, n in step["reasons"].items()
    }
    assert reasons == {result: 1 for _, result in CASES.values() if isinstance(result, str)}
    assert set(found["judge"]) == {"0 vara g1", "1 vara g1"}
    assert set(found["start_date"]) == {pd.Timestamp("2015-02-05")}


def test_a_run_takes_the_codes_only_where_there_are_no_sentences(raw, court, monkeypatch):
    monkeypatch.chdir(raw.parent)
    (raw / "a.json").write_text(json.dumps(page(HITS)))
    assert Plan({}).is_coded
    assert not Plan({"raw": str(court), "profile": str(raw / "profile.yaml")}).is_coded


def test_a_profile_can_read_the_codes_in_its_own_way(raw):
    (raw / "a.json").write_text(json.dumps(page(HITS)))
    (raw / "profile.yaml").write_text(
        BRAZIL + "decisions: {trial: {only: {when: {code: [219, 221]}}, punished: {when: {code: 219}}}}"
    )
    assert study(raw)["d"].tolist() == [1, 0, 1]


def test_a_page_that_timed_out_is_refused(tmp_path):
    (tmp_path / "a.json").write_text(json.dumps(page(HITS, timed_out=True)))
    with pytest.raises(InputError, match="records are missing"):
        read_table(tmp_path / "a.json", ["numeroProcesso"])


def test_brazil_has_sao_paulos_layouts_and_a_users_own_still_decide(raw, profile):
    assert load_profile(raw / "profile.yaml").files.layouts == profile.files.layouts
    own = "files: {layouts: [{table: sentences, columns: {case_number: processo, date: data, text: dispositivo}}]}"
    (raw / "profile.yaml").write_text(BRAZIL + own)
    found = recognise(["processo", "data", "dispositivo"], load_profile(raw / "profile.yaml").files)
    assert [layout.table for layout in found] == ["sentences"]
