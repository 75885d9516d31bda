"""The first seeds of benchmarks/fuzz.py, and the faults that longer runs have found."""

from collections import Counter

import pandas as pd
import pytest

from benchmarks.fuzz import TARGETS, outcome, r_files
from javert.classify.tasks import make_reader
from javert.errors import InputError
from javert.io import nested
from javert.io.dates import parse_dates
from javert.io.read import read_table
from javert.profile import load_profile


@pytest.mark.parametrize("target", TARGETS)
def test_damaged_input_is_read_or_refused(tmp_path, target):
    outcomes = Counter(outcome(target, seed, tmp_path) for seed in range(60))
    assert set(outcomes) == ({"read"} if target == "decisions" else {"read", "refused"})


def test_an_r_file_whose_parts_disagree_is_refused_in_plain_words(tmp_path):
    with_factor = next(content for content in r_files() if content.startswith(b"X") and b"levels" in content)
    (tmp_path / "a.rds").write_bytes(with_factor.replace(b"levels", b"others"))
    with pytest.raises(InputError, match="its parts do not fit together"):
        read_table(tmp_path / "a.rds", [])


def test_half_an_emoji_in_json_becomes_a_replacement_character(tmp_path):
    (tmp_path / "a.json").write_text(r'[{"text": "cut \ud83d"}, {"text": "\ud83d\ude00 \\ud83d \uDE00"}]')
    assert read_table(tmp_path / "a.json", ["text"])["text"].tolist() == ["cut \ufffd", "\U0001f600 \\ud83d \ufffd"]
    assert nested.cell_rows(r"[{'name': 'Abel\ud83d'}]") == [{"name": "Abel\ufffd"}]


def test_a_date_format_with_a_part_twice_is_refused():
    with pytest.raises(InputError, match=r"files\.date_format, '%d/%d/%Y', has a part twice"):
        parse_dates(pd.Series(["03/04/2015"]), "dates", "%d/%d/%Y")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("extends: " + "x" * 999, "No profile"),
        ("extends: ~no-such-user/x", "No profile"),
        ("name: !!bool maybe", "does not fit its type"),
        ("name: !!timestamp x", "does not fit its type"),
        ("extends: wisconsin\nsettings: {fixed_effects: [[]]}", "fixed_effects|no other section uses"),
        ("extends: wisconsin\nfiles: {judge_prefix: 'x{99999999999}'}", "judge_prefix.*not a regular expression"),
        ("extends: wisconsin\nfiles: {judge_prefix: '" + "(" * 999 + "'}", "judge_prefix.*nested too deeply"),
    ],
    ids=lambda value: value[:30],
)
def test_an_odd_profile_is_refused_with_the_cause(tmp_path, text, message):
    (tmp_path / "profile.yaml").write_text(text)
    with pytest.raises(InputError, match=message):
        load_profile(tmp_path / "profile.yaml")


def test_an_appeal_with_thousands_of_rulings_is_read(profile):
    assert make_reader(profile.appeals)("negaram provimento ao recurso " * 5000).label != "reversed"
