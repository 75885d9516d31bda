"""Whole folders as scrapers leave them: which file is which, and of which instance."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

from javert.court import extracts
from javert.court.appeals import final_appeals
from javert.court.cases import distinct_cases
from javert.court.instance import has_role, has_words
from javert.court.inventory import take_inventory
from javert.io.ledger import Ledger

EXTRACTS = Path(__file__).parents[1] / "data/extracts"
A, B = "0000001-10.2014.8.26.0999", "0000002-92.2014.8.26.0999"
TRIAL_KEY, APPEAL_KEY = "ZZ0000AAA0000", "RI0000AAA0000"


@pytest.fixture
def load(profile):
    def call(folder, files=profile.files):
        inventory, ledger = take_inventory(folder, files), Ledger()
        assert not [problem for problem in inventory.problems if "no usable table" not in problem]

        def read(table):
            return extracts.read_extract(map(Path, inventory.tables.get(table, [])), table, files)

        cases, keys, _ = distinct_cases(extracts.whole(read("cases"), "cases"), ledger)
        numbers = cases["case_number"]
        tables = {
            table: extracts.whole(extracts.attach_to_cases(read(table), table, numbers, keys, ledger), table)
            for table in ("parties", "movements")
        }
        appeals = final_appeals(extracts.whole(read("appeals"), "appeals"), numbers, profile.appeals, ledger)
        return tables | {"cases": cases, "appeals": appeals, "inventory": inventory}

    return call


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(EXTRACTS / "cposg_long", tmp_path / "raw")


def save(path, rows):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join(map(json.dumps, rows)) + "\n")


@pytest.mark.parametrize(
    ("name", "decisions"),
    [
        ("cposg_blank_number", {A: "Negaram", B: "Deram"}),
        ("cposg_no_origin", {A: "Negaram", B: "Negaram"}),
        ("cposg_long", {A: "Negaram"}),
    ],
)
def test_appeals_reach_their_own_case_and_leave_it_as_it_is(load, name, decisions):
    found = load(EXTRACTS / name)
    assert found["appeals"].set_index("case_number")["text"].str.split().str[0].to_dict() == decisions
    assert found["cases"]["case_class"].str.startswith("Ação Penal").tolist() == [True, True]


def test_juscrapers_api_tables_and_searches_without_results(load, tmp_path):
    folder = shutil.copytree(EXTRACTS / "juscraper_api", tmp_path / "raw")
    pd.DataFrame().to_csv(folder / "cjpg.csv")
    pd.DataFrame().to_parquet(folder / "cjpg.parquet")
    pd.DataFrame(columns=["file_path", "data", "movimento"]).to_csv(folder / "movimentacoes.csv")
    found = load(folder)
    assert found["cases"][["case_number", "subject", "district"]].to_numpy().tolist() == [[A, "Furto", "lorana"]]
    assert list(found["inventory"].tables) == ["cases"]


def test_a_file_of_no_bytes_is_still_refused(folder, profile):
    (folder / "more_cases.csv").touch()
    assert "is empty" in take_inventory(folder, profile.files).problems[0]


def test_juscrapers_downloads_have_their_page_key_in_their_names(load, tmp_path):
    page = {"numeProcesso": A, "assunto": "Furto", "dataRecebimento": "10/03/2014"}
    for name, rows in {
        "a/1": [page | {"cdProcesso": TRIAL_KEY, "classe": "Ação Penal"}],
        f"a/{TRIAL_KEY}_basicos": [{"codigo": TRIAL_KEY, "classe": "Ação Penal"}],
        f"a/{TRIAL_KEY}_partes": [{"nome": "Fulano", "participacao": "Réu", "advogados": ["Sicrano"]}],
        f"a/{TRIAL_KEY}_movimentacao": [{"movimento": "Distribuído Livremente", "dtMovimento": "10/03/2014"}],
        f"a/{TRIAL_KEY}_audiencia": [],
        "b/1": [page | {"cdProcesso": APPEAL_KEY, "classe": "Habeas Corpus"}],
    }.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / f"{name}.json").write_text(json.dumps(rows))
    found = load(tmp_path)
    assert found["cases"]["case_class"].tolist() == ["Ação Penal"]
    assert found["appeals"].empty
    assert found["parties"][["case_number", "party", "counsel"]].to_numpy().tolist() == [[A, "Fulano", "Sicrano"]]
    assert found["movements"]["case_number"].tolist() == [A]


def test_pages_of_both_instances_in_one_wide_table(load, tmp_path):
    page = {"processo": A, "classe": "Ação Penal", "assunto": "Furto", "distribuicao": "10/03/2014 - Livre"}
    appeal = {"classe": "Petição", "relator": "Um", "orgao_julgador": "1ª Câmara", "distribuicao": "01/01/2016"}
    save(tmp_path / "pages.jsonl", [page, page | {"processo": B}, page | appeal])
    found = load(tmp_path)
    assert found["cases"]["case_class"].tolist() == ["Ação Penal"] * 2
    assert found["appeals"]["case_number"].tolist() == [A]


@pytest.mark.parametrize("place", ["more", "cposg", "cpopg_e_cposg"])
@pytest.mark.parametrize("keys", [(None, None), (TRIAL_KEY, APPEAL_KEY)])
@pytest.mark.parametrize("together", [False, True])
def test_parties_and_movements_are_told_apart_by_content(load, folder, place, keys, together):
    (folder / "parties.csv").unlink()
    trial, appeal = ({"processo": A, "cd_processo": key} for key in keys)
    tables = {
        "a": (
            [trial | {"tipo_parte": "Réu", "parte": "Fulano"}],
            [appeal | {"tipo_parte": role, "parte": "Justiça Pública"} for role in ("Apelante:", "Interessado:")],
        ),
        "b": (
            [trial | {"movimentacao": "Recebida a denúncia"}],
            [appeal | {"movimentacao": title} for title in ("Conclusos para o Relator", "Concedida a Liberdade")],
        ),
    }
    for name, (of_trial, of_appeal) in tables.items():
        # Without keys, one file gives no way to place a row that could be of either instance.
        parts = [of_trial + of_appeal[: 2 if keys[0] else 1]] if together else [of_trial, of_appeal]
        for i, rows in enumerate(parts):
            save(folder / place / f"{name}{i}.jsonl", rows)
    found = load(folder)
    assert found["parties"]["party"].tolist() == ["Fulano"]
    assert found["movements"]["movement"].tolist() == ["Recebida a denúncia"]
    assert found["appeals"]["appellant"].tolist() == ["prosecution"]


def test_the_path_decides_where_the_content_cannot(load, folder, profile):
    save(folder / "cposg/movements.jsonl", [{"processo": A, "movimentacao": "Juntada"}])
    assert load(folder)["movements"].empty
    save(folder / "cposg/parties.jsonl", [{"processo": A, "tipo_parte": "Corréu:", "parte": "Fulano"}])
    without_marks = profile.files.model_copy(update={"appeal_pages": None, "appellants": None})
    found = load(folder, without_marks)
    assert "Fulano" not in set(found["parties"]["party"])
    assert found["cases"]["start_date"].notna().all()


def test_no_real_first_instance_wording_passes_for_an_appeals(real, profile):
    words, marks = pd.read_csv(real / "vocabularies.csv", index_col="field").iloc[:, 0], profile.files.appeal_pages
    assert not has_words(words["cpopg.movimento"], marks.movement).any()
    assert not has_role(words["cpopg.parte"], marks.role).any()
