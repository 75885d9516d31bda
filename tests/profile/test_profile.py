"""A profile's keys and the settings are honoured or refused, never lost."""

import re
import sys

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from javert.errors import InputError
from javert.pipeline import hooks
from javert.pipeline.plan import Plan
from javert.profile import COURTS, Filters, Words, find_profile, load_profile
from javert.resources import PACKAGE
from javert.text import fold
from tests.coded_court import make_court
from tests.samples import judges_table


@pytest.fixture
def load(tmp_path):
    def call(text, encoding="utf-8"):
        (tmp_path / "profile.yaml").write_text(text, encoding=encoding)
        return load_profile(tmp_path / "profile.yaml")

    return call


@given(st.text("aZÉçÃõº ª-", min_size=1).map(str.strip).filter(lambda text: "  " not in text))
def test_a_pattern_finds_the_words_that_it_spells(text):
    assert re.fullmatch(Filters(decided_status=re.escape(text)).decided_status, fold(text))


def test_capitals_that_are_syntax_stay():
    assert Filters(decided_status=r"\S\D(?P<Name>[A-Z]É)\W\Z").decided_status == r"\S\D(?P<Name>[a-z]e)\W\Z"


def test_a_profile_in_utf16(load):
    assert load("extends: sao_paulo\nname: Goiás\n", "utf-16").name == "Goiás"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("period: {horizon_years: 6}\nperiod: {later_sample_from: 2015}", "'period' is given twice, on lines 2 and 3"),
        ("settings: {bootstraps: 9}", "settings: unknown key 'bootstraps'. Did you mean 'bootstrap'?"),
        ("settings: {raw: elsewhere}", "settings cannot hold raw"),
        ("identity: {must_agree: [birthdate]}", "identity.must_agree uses the field 'birthdate'"),
        ("identity: {must_agree: []}", "parties has no field ['birth_date'], and no other section uses it"),
        ("identity: {match_on: person_id}", "must_agree and if_missing do not apply"),
        ("covariates: {old: {when: {age: '6'}}}", "covariates uses the field 'age'"),
        ("covariates: {event: {when: {sex: f}}}", "'event' cannot name a field or covariate"),
        ("covariates: {old: {label: Old}}", "give `when` or `unless`"),
        ("decisions: {final: {punished: {when: {sentence: jail}}}}", "decisions uses the field 'sentence'"),
        ("decisions: {final: {punished: {when: {sanction: '('}}}}", "not a regular expression"),
        ("decisions: null", "nothing says how to read sentences"),
        ("words: {district: parish, districts: ''}", "words.districts"),
        ("files: {layouts: [{table: parties, columns: {party: a, role: b}}]}", "defendant_role must say"),
    ],
)
def test_what_cannot_be_honoured_is_refused(load, text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        load(f"extends: wisconsin\n{text}\n")


def test_an_inherited_filter_or_section_can_be_switched_off(load):
    some = load("extends: sao_paulo\nfilters: {offences: null, theft_subject: null}\n")
    assert some.filters.offences is None
    assert some.filters.decided_status
    assert "theft" not in some.covariate_labels
    assert load("extends: sao_paulo\nfilters: null\n").filters == Filters()


def test_words_follow_from_those_given():
    assert Words(treated="fined").untreated == "not fined"
    assert Words(treatment="bail").treated == "treated"


def test_a_profile_beside_the_data_is_never_passed_over(tmp_path):
    (tmp_path / "notes.yaml").write_text("scraper: 1")
    assert find_profile(None, tmp_path) == COURTS / "sao_paulo.yaml"
    (tmp_path / "perfil.yaml").write_text("extends: brazil")
    with pytest.raises(InputError, match="looks like a court's profile"):
        find_profile(None, tmp_path)
    (tmp_path / "Profile.YML").touch()
    assert find_profile(None, tmp_path).name == "Profile.YML"
    (tmp_path / "profile.yaml").touch()
    with pytest.raises(InputError, match="two profiles"):
        find_profile(None, tmp_path)


def test_nothing_in_the_source_knows_one_court():
    layouts = yaml.safe_load((COURTS / "wisconsin.yaml").read_text())["files"]["layouts"]
    own = ["wisconsin", "dispoctofc", "johns", "florida", "case open date", *map(str.lower, layouts[0]["case_key"])]
    assert not [path for path in PACKAGE.rglob("*.py") if any(word in path.read_text().lower() for word in own)]


def test_only_the_papers_court_is_compared_with_the_paper(tmp_path, monkeypatch, court):
    monkeypatch.chdir(tmp_path)
    judges_table().to_csv("table.csv")
    (tmp_path / "other.yaml").write_text("extends: sao_paulo\nname: Santa Catarina\n")
    compared = [{}, {"raw": court}, {"analysis": "table.csv", "profile": "sao_paulo"}]
    others = [{"analysis": "table.csv"}, {"raw": court, "profile": "other.yaml"}]
    found = [Plan({key: str(value) for key, value in config.items()}).is_papers_court for config in compared + others]
    assert found == [True] * 3 + [False] * 2


def test_a_setting_that_the_court_cannot_use(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    config = {"raw": str(make_court(tmp_path / "data", 600)), "profile": "wisconsin"}
    plan = Plan(config | {"min_follow_up_days": 60, "phrases": "fixed"})
    assert plan.settings.min_follow_up_days == 60
    assert plan.notes[-1] == "No effect here, since no text is classified: phrases."
    with pytest.raises(InputError, match=r"needs filters\.prosecution_class"):
        Plan(config | {"recidivism_classes": "prosecutions"})
    with pytest.raises(InputError, match="Give its data with raw=DIR"):
        Plan({"profile": "wisconsin"})


def test_only_the_papers_profile_trims_unless_asked(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    other = {"raw": str(make_court(tmp_path / "data", 600)), "profile": "wisconsin"}
    configs = [{}, other | {"trim_instrument": True}, other, {"trim_instrument": False}]
    assert [Plan(config).trims for config in configs] == [True, True, False, False]


def test_plain_snakemake_does_not_lose_a_first_config(monkeypatch):
    monkeypatch.setattr(hooks, "stop", sys.exit)
    monkeypatch.setattr(hooks.conversions, "keep_on_disk", lambda: None)
    monkeypatch.setattr("sys.argv", ["snakemake", "--config", "seed=1", "--cores", "1", "-C", "shards=1"])
    with pytest.raises(SystemExit, match="--config is given twice"):
        hooks.make_plan({"shards": 1})
