import numpy as np
import pandas as pd
import pytest

from javert.durations import duration
from javert.estimator.model.calendar import grid_in_days, horizons
from javert.study.descriptives import cohorts


@pytest.mark.parametrize(
    ("follow_up", "expected"),
    [
        (1200, ["1 year", "2 years", "3 years"]),
        (728, ["3 months", "6 months", "9 months", "1 year", "15 months", "18 months", "21 months"]),
        (370, ["3 months", "6 months", "9 months", "1 year"]),
        (365, ["2 months", "4 months", "6 months", "8 months", "10 months"]),
        (100, ["1 month", "2 months", "3 months"]),
    ],
)
def test_horizons_suit_the_follow_up(follow_up, expected):
    rng = np.random.default_rng(0)
    c = np.linspace(20, follow_up, 3000).round()
    y = np.minimum(rng.exponential(follow_up, len(c)).round(), c)
    assert [duration(days) for days in horizons(grid_in_days(y, c, c.max()), 8, c.max())] == expected


def test_cohorts_of_a_short_follow_up_are_in_months():
    table = pd.DataFrame({"c": [200, 200, 200, 200, 400], "y": [91, 92, 190, 200, 400]})
    found = cohorts(table, 8).query("cohort == 2")
    assert found[["year", "months", "share", "cdf", "n"]].to_numpy().tolist() == [
        [1, 3, 0.25, 0.25, 4],
        [2, 3, 0.25, 0.5, 4],
    ]
