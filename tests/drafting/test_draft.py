"""What `javert profile` drafts. tests/audit/check/test_profile_fit.py tries its drafts on more courts."""

import pandas as pd

from tests.clerk import study
from tests.coded_court import by_hand as coded_by_hand
from tests.coded_court import make_court


def test_the_draft_of_two_tables_with_numbers_that_repeat(javert, tmp_path):
    raw, path = make_court(tmp_path / "raw", 900), tmp_path / "draft.yaml"
    path.write_text(javert("profile", raw)[1].replace("follow_up_end:", "follow_up_end: 2015-12-31 #"))
    found = study(raw, path).query("c >= 30")[["y", "c", "d"]].sort_index()
    pd.testing.assert_frame_equal(found, coded_by_hand(raw), check_dtype=False, check_names=False)


def test_files_that_are_no_courts_get_no_draft(javert, tmp_path):
    (tmp_path / "a.csv").write_text("x,y\n1,2\n")
    status, printed = javert("profile", tmp_path)
    assert status == 2
    assert "among: x, y" in printed
