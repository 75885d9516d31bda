"""The list of offences, and the reading of subjects as extracts write them."""

import json
import re
from pathlib import Path

import pandas as pd
import pytest

from javert.court import extracts
from javert.court.filters import filter_cases
from javert.court.offences import SCOPES, find_offence, load_offences
from javert.errors import InputError
from javert.io.ledger import Ledger
from javert.profile import COURTS
from javert.synthetic.records import FELONIES, MINOR, THEFT
from javert.text import fold

LIST = COURTS / "offences.csv"


def read(path):
    return pd.read_csv(path, dtype=str, keep_default_na=False)


@pytest.fixture(scope="module")
def offences():
    return load_offences(LIST)


@pytest.fixture(scope="module")
def penal_code():
    return load_offences(LIST, "codigo_penal")


@pytest.fixture
def own_list(tmp_path):
    def load(text, selection=None):
        (tmp_path / "own.csv").write_text(text, encoding="utf-8")
        return load_offences(tmp_path / "own.csv", selection)

    return load


def scope(subject, offences):
    found = find_offence(subject, offences)
    return found and found.scope


def paths(table, name):
    """For each code, the codes and names from the root down to it."""
    rows = {row["code"]: row for row in table.to_dict("records") if row["code"]}

    def path(code):
        return [*path(rows[code]["parent"]), (code, rows[code][name])] if code else []

    return {code: path(code) for code in rows}


@pytest.mark.parametrize(
    ("subject", "code"),
    [
        ("3416", "3416"),
        ("03416", "3416"),
        ("3416.0", "3416"),
        (" FURTO\u00a0", "3416"),
        ("3416 - Furto", "3416"),
        ("3416-Furto", "3416"),
        ("3416 Furto", "3416"),
        ("Furto (3416)", "3416"),
        ("Furto [3416]", "3416"),
        ("Furto – 3416", "3416"),
        ("Furto (art. 155)", "3416"),
        ("Furto (Art.155, caput, do CP)", "3416"),
        ("3416 - Furto (art. 155)", "3416"),
        ("Furto (art. 155) (3416)", "3416"),
        ("Furto (Crime Tentado)", "3416"),
        ("Furto (art. 155) (Crime Tentado)", "3416"),
        ("Furto Qualificado (COVID-19)", "3417"),
        ("Furto Qualificado (art. 155, § 4º, I e IV)", "3417"),
        ("Furto (Qualificado)", "3417"),
        ("Dano Qualificado (art. 163, parágrafo único)", "5571"),
        ("Ameaça (Violência Doméstica Contra a Mulher)", "3402"),
        ("Crimes de Trânsito (Crime Culposo)", "3632"),
        ("Porte de arma (branca)", "12344"),
        ("Ação Penal - Procedimento Ordinário - Furto", "3416"),
        ("DIREITO PENAL - Crimes contra o Patrimônio - Furto", "3416"),
        ("DIREITO PENAL (287) > Crimes contra o Patrimônio (3415) > Furto (3416)", "3416"),
        ("DIREITO PENAL-Crimes contra a Paz Pública-Dano Qualificado contra a Administração Pública", "14698"),
        ("DIREITO PENAL - Crimes contra os Costumes - Estupro", "3465"),
        ("DIREITO PENAL - Periclitação da Vida e da Saúde e Rixa - Rixa", "3393"),
        ("DIREITO PENAL - Rixa", "3393"),
        ("Crimes de &quot;Lavagem&quot; ou Ocultação de Bens, Direitos ou Valores", "3628"),
        ("Simples", "12544"),
        ("Crimes contra a Honra / Injúria / Simples", "12544"),
        ("Contra a Mulher", "12194"),
        ("Leve", "3386"),
        ("Lesão corporal leve", "3386"),
        ("Crimes Militares - Lesões Corporais - Leve", "10847"),
        ("10847 - Leve", "10847"),
        ("Calúnia", "3395"),
        ("Crimes Eleitorais - Calúnia", "10748"),
    ],
)
def test_ways_of_writing_a_subject(offences, subject, code):
    assert find_offence(subject, offences).code == code


@pytest.mark.parametrize(
    "subject",
    [
        "",
        "-",
        "99999",
        "Furto de gado",
        "Furto (art. 155, § 4º)",
        "Furto (art. 157)",
        "Furto (art. 155 do CPM)",
        "Furto (de gado)",
        "3417 - Furto",
        "Roubo (3416)",
        "9999 - Furto",
        "3419 - 3416",
        "3416 - Fraudes em Certames de Interesse Público",
        "Estelionato - Simples",
        "Crimes contra a vida - Simples",
        "Crimes contra a vida - Privilegiada",
        "Lesão Corporal - Grave - Contra a Mulher",
        "Roubo - Furto",
        "Roubo | Furto",
        "Crimes Militares - Furto",
        "Crimes de Trânsito - Omissão de socorro",
        "Ato Infracional - Contra o Patrimônio - Furto",
        "DIREITO PENAL MILITAR - Crimes contra o Patrimônio - Furto",
        "DIREITO CIVIL - Responsabilidade Civil - Dano",
        "Homicídio Simples (Crime Culposo)",
        pytest.param("Furto" + " (Crime Tentado)" * 2000, id="very long"),
    ],
)
def test_a_subject_in_doubt_is_unknown(offences, subject):
    assert find_offence(subject, offences) is None


def test_domestic_violence_and_contraventions_are_kept(profile):
    path = Path(__file__).parents[1] / "data/subjects.csv"
    cases = extracts.whole(extracts.read_extract([path], "cases", profile.files), "cases")
    by_lot, ledger = pd.Series([], dtype="str"), Ledger()
    kept, unknown = filter_cases(cases, by_lot, profile.filters, profile.period.first_start, ledger)
    assert len(kept) == 10
    assert kept["theft"].sum() == 1
    assert unknown.empty
    # This subject marks a threat and a rape alike.
    assert set(cases["subject"]) - set(kept["subject"]) == {"Violência Doméstica Contra a Mulher"}


@pytest.mark.parametrize(
    ("subject", "right"),
    [
        ("Crime de Descumprimento de Medida Protetiva de Urgência", "in"),
        ("14098", "in"),  # an offence, under a parent that is none
        ("Preconceituosa - Raça", "in"),
        ("Entrada de aparelho telefônico de comunicação móvel em estabelecimento prisional", "in"),
        ("Corrupção Praticada por Prefeitos e Vereadores", "mixed"),  # its parent is "in"
        ("Contrabando ou descaminho", "mixed"),
        ("Crime Tentado", "mixed"),
        ("Importunação Sexual", "above"),
        ("Estelionato contra Idoso", "above"),
        ("Exploração Sexual", "above"),  # two subjects, one scope
        ("Deserção", "other_court"),
    ],
)
def test_a_child_has_the_scope_of_its_own_article(offences, subject, right):
    assert scope(subject, offences) == right


def test_scopes_follow_from_the_penalties():
    table = pd.read_csv(LIST)
    inside = table.query("scope == 'in'")
    assert (inside["max_years"] <= 4).all()
    assert inside[["statute", "article"]].notna().all(axis=None)
    assert (table.query("scope == 'above'")["max_years"] > 4).all()
    assert table["code"].is_unique
    assert table["checked"].dropna().isin(["text", "summary", "part"]).all()


def test_every_row_is_found_by_its_code_and_its_path(offences):
    for code, path in paths(read(LIST), "subject").items():
        name = path[-1][1]
        written = [code, f"{code} - {name}", f"{name} ({code})", " > ".join(f"{n} ({c})" for c, n in path)]
        assert [find_offence(subject, offences).code for subject in written] == [code] * 4
        for separator in (" - ", "-", " / "):
            assert scope(separator.join(name for _, name in path), offences) == offences[code].scope


@pytest.mark.parametrize("selection", [None, "codigo_penal"])
def test_every_name_of_the_ordinary_courts_keeps_its_scope(selection):
    offences = load_offences(LIST, selection)
    for row in read(LIST).query("code != '' and scope != 'other_court'").itertuples():
        assert scope(row.subject, offences) == offences[row.code].scope, row.subject


def test_the_simulators_subjects_keep_their_scopes(offences):
    codes = {
        offence.subject: key for key, offence in offences.items() if key.isdigit()
    }  # the simulator's last row wins
    right = dict.fromkeys([THEFT, *MINOR], "in") | dict.fromkeys(FELONIES, "above") | {"Homicídio Simples": "jury"}
    assert {name: scope(name, offences) for name in right} == right
    assert {name: scope(codes[fold(name)], offences) for name in right} == right


@pytest.mark.parametrize(
    ("subject", "right"),
    [
        ("Furto", "in"),
        ("Furto Qualificado", "in"),
        ("5565", "in"),
        ("Contra a Mulher", "in"),
        ("Calúnia", "in"),
        ("Crimes contra o Patrimônio", "mixed"),
        ("Receptação Qualificada", "above"),
        ("Tráfico de Drogas e Condutas Afins", "above"),
        ("Crimes de Trânsito", "other_statute"),
        ("Posse de Drogas para Consumo Pessoal", "other_statute"),
        ("Vias de fato", "other_statute"),
    ],
)
def test_the_codigo_penal_selection(penal_code, subject, right):
    assert scope(subject, penal_code) == right
    assert right in SCOPES


def test_qualified_theft_counts_as_theft(penal_code, profile):
    assert re.search(profile.filters.theft_subject, find_offence("3417", penal_code).subject)


def test_a_list_of_subjects_and_scopes_is_enough(own_list):
    offences = own_list("subject,scope\nFurto,in\nRoubo,above\n")
    for subject in ("furto", "Direito Penal - Patrimônio - Furto", "3416 - Furto", "Furto (3416)"):
        assert scope(subject, offences) == "in"


def test_a_list_with_its_own_codes_and_articles(own_list):
    offences = own_list("code,subject,article,scope\n7,Furto,155,in\nB-2,Roubo,157,above\n")
    subjects = ["7", "B-2", "7 - Furto", "Patrimônio - Furto (art. 155)", "Furto (art. 157)", "Roubo - 7"]
    assert [scope(subject, offences) for subject in subjects] == ["in", "above", "in", "in", None, None]


def test_a_copy_of_the_list_saved_by_pandas(own_list, offences):
    assert own_list(pd.read_csv(LIST).to_csv(index=False)) == offences


@pytest.mark.parametrize("step", [1, -1])
def test_a_name_with_two_scopes_needs_its_code_or_path(own_list, step):
    rows = ["1001,Injúria,in,", "1002,Simples,in,1001", "2001,Roubo,above,", "2002,Simples,above,2001"]
    offences = own_list("\n".join(["code,subject,scope,parent", *rows[::step]]))
    subjects = ["Simples", "Injúria - Simples", "Roubo - Simples", "1002 - Simples", "Simples (2002)"]
    assert [scope(subject, offences) for subject in subjects] == [None, "in", "above", "in", "above"]


def test_two_codes_are_not_one_subject_in_a_list_without_a_tree(own_list):
    offences = own_list("code,subject,scope\n3416,Furto,in\n3419,Roubo,above\n")
    assert scope("3419 | 3416", offences) is None
    assert scope("Crimes contra o Patrimônio (3415) - Furto (3416)", offences) == "in"


def test_the_selection_works_on_a_users_list(own_list):
    rows = "subject,statute,article,scope\nFurto Qualificado,CP,155 § 4º,above\nJogo de azar,LCP,50,in\n"
    offences = own_list(rows, "codigo_penal")
    assert (scope("Furto Qualificado", offences), scope("Jogo de azar", offences)) == ("in", "other_statute")


@pytest.mark.parametrize(
    ("text", "selection", "message"),
    [
        ("subject,scope\nFurto,yes\n", None, "column 'scope', rows 2: use in, above"),
        ("code,subject,scope\n1,Furto,in\n1,Furto,above\n", None, "rows 2, 3: one code has two scopes"),
        ("code,subject,scope,parent\n1,Furto,in,2\n", None, "column 'parent', rows 2: no row has this code"),
        ("code,subject,scope,parent\n1,Furto,in,2\n2,Dano,in,1\n", None, "is under itself"),
        ("subject,scope\nFurto,in\n", "codigo_penal", "column 'statute', rows 2: the selection codigo_penal needs"),
        ("subject,statute,scope\nFurto,Código Penal,in\n", "codigo_penal", "no row for qualified theft"),
        ("subject,scope\nFurto,in\n", "penal", "no selection of offences called 'penal'"),
    ],
)
def test_a_faulty_list_is_refused(own_list, text, selection, message):
    with pytest.raises(InputError, match=message):
        own_list(text, selection)


def test_every_subject_of_cnjs_tree_is_known(offences, real):
    tree = read(real / "cnj_subject_tree.csv")
    for code, path in paths(tree, "name").items():
        name = path[-1][1]
        assert find_offence(f"{code} - {name}", offences).code == code
        assert scope(" - ".join(name for _, name in path), offences) == offences[code].scope
        assert find_offence(name, offences)
    in_tjsp = tree.query("in_tjsp == '1'")
    assert [scope(name, offences) for name in in_tjsp["name"]] == [offences[code].scope for code in in_tjsp["code"]]
    print(f"\nKnown: all {len(tree)} subjects of CNJ's tree, {len(in_tjsp)} of them in TJ-SP's list")


def test_every_offence_of_cnjs_older_table_is_known(offences, real):
    table = pd.read_csv(real / "cnj_criminal_subjects.csv").query("N1 == 'DIREITO PENAL'")
    for code, (_, levels) in zip(table["Código"], table.filter(regex=r"N\d").iterrows(), strict=True):
        assert find_offence(f"{' - '.join(levels.dropna())} ({code})", offences).code == str(code)


def test_real_cases_are_unknown_only_where_the_subject_is_no_offence(offences, real):
    lines = (real / "cpopg_nested.jsonl").read_text(encoding="utf-8").splitlines()
    subjects = {json.loads(line)["assunto"] for line in lines} - {None}
    steps = {
        "Citação",
        "Intimação",
        "Diligências",
        "Oitiva",
        "Livramento Condicional",
        "Acordo de Não Persecução Penal",
    }
    assert {subject for subject in subjects if not find_offence(subject, offences)} == steps


@pytest.mark.parametrize(("selection", "percent"), [(None, 25), ("codigo_penal", 55)])
def test_share_of_theft_in_real_appeals(real, profile, selection, percent):
    offences = load_offences(LIST, selection)
    appeals = pd.read_csv(real / "vocabularies.csv").query("field == 'cposg.assunto'").set_index("value")["n"]
    found = {subject: find_offence(subject, offences) for subject in appeals.index}
    assert [subject for subject in found if not found[subject]] == ["Outros assuntos"]
    kept = [subject for subject, offence in found.items() if offence and offence.scope == "in"]
    thefts = [subject for subject in kept if re.search(profile.filters.theft_subject, found[subject].subject)]
    share = appeals[thefts].sum() / appeals[kept].sum()
    print(f"\n{selection or 'default'}: {appeals[kept].sum():,} of {appeals.sum():,} appeals kept, theft {share:.1%}")
    assert round(100 * share) == percent
