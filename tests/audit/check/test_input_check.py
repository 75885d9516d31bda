import shutil


def test_a_sound_court_has_no_problems(javert, court):
    status, printed = javert("check", court)
    assert status == 0
    assert "These are SIMULATED data." in printed


def test_a_missing_table_is_named(javert, court, tmp_path):
    shutil.copytree(court, tmp_path / "raw", ignore=shutil.ignore_patterns("sentences.csv"))
    status, printed = javert("check", tmp_path / "raw")
    assert status == 2
    assert "no usable table of sentences" in printed
