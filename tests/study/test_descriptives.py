import numpy as np
import pandas as pd
import pytest
from nprobust import lprobust

from javert.errors import InputError
from javert.study import descriptives
from javert.study.descriptives import judges
from javert.study.example import worked_example
from javert.study.smoothing import local_linear


def test_the_worked_example():
    values = worked_example().set_index("quantity")["value"]
    assert values[["effect_within_1", "effect_within_2", "median_effect", "mean_effect"]].tolist() == [
        0.05,
        0.1,
        7,
        5.55,
    ]
    assert values["margin_1"].tolist() == [0.2, 0.2, 0, 0.1, 0.5]
    assert values["margin_0"].tolist() == [
        0.15,
        0.15,
        0.2,
        0.5,
        0,
    ]


def test_cohorts_count_events_and_not_the_end_of_follow_up():
    table = pd.DataFrame({"y": [365, 366, 730, 900, 100], "c": [800, 800, 730, 1000, 300]})
    assert descriptives.cohorts(table, 8)[["cohort", "year", "share", "cdf"]].to_numpy().tolist() == [
        [2, 1, 0.25, 0.25],
        [2, 2, 0.25, 0.5],
    ]


def test_repeats_and_name_lengths():
    table = pd.DataFrame({"defendant": [1, 1, 1, 2, 3], "name_words": [9, 9, 9, 2, 2]})
    assert descriptives.repeats(table)["count"].tolist() == [2, 0, 1, 2, 0, 3]
    assert descriptives.name_lengths(table)["count"].tolist() == [0, 2, 0, 0, 0, 0, 1]


def test_the_local_linear_curve_follows_the_truth():
    rng = np.random.default_rng(0)
    x = pd.Series(rng.random(4000))
    curve = local_linear(np.sin(3 * x) + 0.2 * rng.normal(size=4000), x, 0.99, "hc1")
    truth = np.sin(3 * curve["c"])
    assert np.abs(curve["estimate"] - truth).max() < 0.05
    assert truth.between(curve["lower"], curve["upper"]).mean() > 0.9
    with pytest.raises(InputError, match="3 distinct values"):
        local_linear(x, (x * 3).astype(int), 0.95)


@pytest.mark.parametrize(("values", "variance"), [(40, "nn"), (400, "nn"), (10**6, "nn"), (400, "hc1"), (400, "hc3")])
def test_the_local_linear_curve_is_nprobusts(values, variance):
    rng = np.random.default_rng(0)
    x = pd.Series(rng.integers(values, size=500) / values)
    y = pd.Series((rng.random(500) < 0.3 + 0.4 * x**2) * 1.0)
    found, own = (
        local_linear(y, x, 0.95, variance),
        lprobust(y.to_numpy(), x.to_numpy(), kernel="epa", bwselect="imse-dpi", vce=variance).Estimate,
    )
    np.testing.assert_allclose(found[["estimate", "bandwidth"]], own[["tau.us", "h"]], rtol=1e-9)
    np.testing.assert_allclose(found["upper"], own["tau.bc"] + 1.959963984540054 * own["se.rb"], rtol=1e-9)


def test_judges_per_district_are_those_with_enough_cases():
    table = pd.DataFrame({"district": list("aaaaaabbb"), "judge": list("ppqqrsttu")})
    found = judges(table, [], min_cases=2).query("measure == 'judges_per_district'")
    assert found[["start", "count", "mean"]].to_numpy().tolist() == [[1, 1, 1.5], [2, 1, 1.5]]
