"""No profile can expand without end, and no pattern in one can search without end."""

import pickle
import subprocess
import sys
from itertools import count

import pandas as pd
import pytest
import yaml

from javert.classify.tasks import make_reader
from javert.court.parties import clean_names, is_accused
from javert.errors import InputError
from javert.io import searching
from javert.io.values import matches
from javert.profile import load_profile
from javert.yaml_files import read_yaml

SLOW = r"^(\w+ ?)+:"
WORDS = "honourable bartolomeu zarpa de vasconcelos quintanilha"


def repeated(first, form, times):
    """Each line has ten aliases of the line before."""
    lines = [f"a{i}: &a{i} " + form.format(", ".join([f"*a{i - 1}"] * 10)) for i in range(1, times + 1)]
    return "\n".join([f"a0: &a0 {first}", *lines])


TOO_MUCH = {
    "aliases": (repeated("[x]", "[{}]", 9), "line 6, it holds more than the limit of 100,000 values"),
    "merges": (repeated("{x: 1}", "{{<<: [{}]}}", 9), "limit of 100,000 values"),
    "long aliases": (repeated("x" * 10_000, "[{}]", 3), "limit of 2,000,000 characters"),
    "long file": ("#" * 2_000_001, "limit of 2,000,000 characters"),
    "within itself": ("name: &a [*a]", "limit of 20 levels"),
    "brackets": ("name: " + "[" * 500, "limit of 20 levels"),
    "lists in lists": ("- " * 500_000, "limit of 20 levels"),
    "chained aliases": ("a0: &a0 x\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}]\n" for i in range(30)), "20 levels"),
}


@pytest.mark.parametrize("kind", TOO_MUCH)
def test_yaml_beyond_a_limit_is_refused(tmp_path, kind):
    text, message = TOO_MUCH[kind]
    (tmp_path / "a.yaml").write_text(text)
    with pytest.raises(InputError, match=message):
        read_yaml(tmp_path / "a.yaml")


def test_aliases_and_merges_still_work(tmp_path):
    (tmp_path / "a.yaml").write_text("a: &a {x: [1, 2]}\nb: *a\nc: {<<: *a, y: 3}")
    assert read_yaml(tmp_path / "a.yaml") == {"a": {"x": [1, 2]}, "b": {"x": [1, 2]}, "c": {"x": [1, 2], "y": 3}}


def test_a_chain_of_profiles_has_an_end(tmp_path):
    for i in range(30):
        (tmp_path / f"{i}.yaml").write_text(f"extends: {f'{i - 1}.yaml' if i else 'wisconsin'}")
    assert load_profile(tmp_path / "10.yaml").decisions
    with pytest.raises(InputError, match="extends more than the limit of 20"):
        load_profile(tmp_path / "29.yaml")


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(searching, "PATTERN_SECONDS", 0.05)


def brazilian(folder, **sections):
    (folder / "profile.yaml").write_text(yaml.safe_dump({"extends": "sao_paulo", **sections}))
    return load_profile(folder / "profile.yaml")


@pytest.mark.parametrize(
    "key",
    [
        "files.judge_prefix",
        "files.district_prefix",
        "files.layouts.file_name",
        "files.layouts.columns.party.pattern",
        "decisions.final.punished.when.sanction",
        "filters.drop.odd.when.district",
        "parties.not_a_person",
    ],
)
def test_check_names_the_key_of_a_slow_pattern(tmp_path, javert, impatient, key):
    def at(place, otherwise=None):
        return SLOW + "(?<!x)" if place == key else otherwise  # Arrow's engine, never slow, has no look-arounds

    party = {"column": "name", "pattern": at("files.layouts.columns.party.pattern")}
    cases = {"case_number": "num", "start_date": "day", "district": "name", "party": party}
    decisions = {"case_number": "num", "date": "day", "judge": "name", "sanction": "name"}
    layouts = [
        {"table": "cases", "columns": cases, "file_name": at("files.layouts.file_name")},
        {"table": "decisions", "columns": decisions},
    ]
    profile = {
        "name": "Test",
        "period": {"follow_up_end": "2019-12-31"},
        "files": {name: at(f"files.{name}") for name in ("judge_prefix", "district_prefix")} | {"layouts": layouts},
        "decisions": {"final": {"punished": {"when": {"sanction": at("decisions.final.punished.when.sanction", "a")}}}},
        "filters": {"drop": {"odd": {"when": {"district": at("filters.drop.odd.when.district", "^$")}}}},
        "parties": {"not_a_person": at("parties.not_a_person")},
    }
    (tmp_path / "profile.yaml").write_text(yaml.safe_dump(profile))
    (tmp_path / f"{WORDS}.csv").write_text(f"num,day,name\nA1,2015-01-02,{WORDS}\n")
    status, printed = javert("check", tmp_path)
    assert status == 2
    assert f"under {key} searches for longer than the limit" in printed
    assert "problems" not in printed


@pytest.mark.parametrize(("kind", "name"), [("sentences", "furniture"), ("appeals", "asides")])
def test_a_reader_names_the_key_even_in_a_worker(tmp_path, impatient, kind, name):
    reader = make_reader(getattr(brazilian(tmp_path, **{kind: {name: [SLOW]}}), kind))
    with pytest.raises(InputError, match=f"under {kind}.{name} searches"):
        pickle.loads(pickle.dumps(reader))(WORDS)


def test_a_pattern_within_a_larger_one_keeps_its_key(tmp_path, impatient):
    parties = brazilian(tmp_path, parties={"defendant_role": SLOW, "name_noise": [SLOW + "(?<!x)"]}).parties
    with pytest.raises(InputError, match=r"under parties\.defendant_role searches"):
        is_accused(pd.Series([WORDS]), parties)
    with pytest.raises(InputError, match=r"parties\.name_noise searches"):
        clean_names(pd.Series([WORDS]), parties)


def test_a_loaded_profile_can_be_written_as_yaml_again(tmp_path):
    profile = brazilian(tmp_path, covariates={"drugs": {"when": {"subject": ["droga", 33, {"above": 3}]}}})
    written = yaml.safe_load(yaml.safe_dump(profile.model_dump(include={"covariates", "parties"})))
    assert written["covariates"]["drugs"]["when"]["subject"][:2] == ["droga", 33]
    assert written["parties"]["defendant_role"] == profile.parties.defendant_role


def test_searches_that_are_each_a_little_slow_add_up(impatient):
    with pytest.raises(InputError, match="longer than the limit"):
        matches(pd.Series([f"{i:017}" for i in range(10_000)]), r"^(\d+)+x")


def test_a_search_that_keeps_taking_memory_is_stopped(monkeypatch):
    monkeypatch.setattr(searching, "peak_megabytes", count(step=100).__next__)
    with pytest.raises(InputError, match="more memory than the limit of 500 MB"):
        matches(pd.Series([WORDS]), SLOW)


def test_a_sound_pattern_may_search_for_as_long_as_there_is_text(impatient):
    texts = pd.Series([f"{WORDS} " * 10_000 + str(i) for i in range(20)])
    assert matches(texts, r"(?<!not )\b\w+ 7$").sum() == 1


def test_a_process_that_ends_just_after_a_search_ends_well():
    code = "from javert.io.searching import compiled; import pandas; compiled('a').search('a')"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
