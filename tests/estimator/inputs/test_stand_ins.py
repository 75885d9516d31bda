"""A word or a number that stands for "not known" or "no event" is not taken at face value."""

import pandas as pd
import pytest

import javert
from javert.errors import DoubtfulInputWarning
from tests.samples import judges_table

TABLE = judges_table(1500)
JUDGES = "J" + TABLE["district"].astype(str) + (TABLE["z"] * 5).astype(int).astype(str)
SOME = TABLE.index % 10 == 0
pytestmark = pytest.mark.filterwarnings("ignore:Dropped")


def estimate(table, **options):
    return javert.estimate(table, **{"spec": "robust", "grid": [200, 365], "v": 0.5, "bootstrap": 0} | options)


@pytest.mark.parametrize(
    ("label", "judge"),
    [
        ("Unknown", "judge"),
        ("UNASSIGNED JUDGE", "judge"),
        ("(TBD)", "judge"),
        ("Não informado", "judge"),
        ("Unknown", "district:judge"),
    ],
)
def test_a_stand_in_for_a_judge_is_a_blank(label, judge):
    blank = estimate(TABLE.assign(judge=JUDGES.mask(SOME)), judge=judge, group="district")
    with pytest.warns(DoubtfulInputWarning) as caught:
        found = estimate(TABLE.assign(judge=JUDGES.mask(SOME, label)), judge=judge, group="district")
    assert f"'{label}' is read as a blank" in str(caught.pop(DoubtfulInputWarning).message)
    assert found.info["dropped"] == {f"missing {judge}": 150}
    pd.testing.assert_frame_equal(found.dmte, blank.dmte)


def test_a_name_that_holds_a_stand_in_is_a_judge():
    table = TABLE.assign(judge=JUDGES.mask(SOME, "Fulano Blankenship"))
    assert not estimate(table, judge="judge", group="district").info["dropped"]
