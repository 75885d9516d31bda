import numpy as np
import pandas as pd
import pytest

from javert.checks import descriptives
from javert.checks.example import worked_example
from javert.checks.placebo import placebo_dmte, shuffled
from javert.checks.smoothing import local_linear
from javert.checks.variants import Estimator, build_model, point_dmte
from javert.errors import InputError
from tests.samples import dependent_censoring, judges_table


def test_the_worked_example():
    values = worked_example().set_index("quantity")["value"]
    assert values[["effect_within_1", "effect_within_2", "median_effect", "mean_effect"]].tolist() == [
        0.05,
        0.1,
        7,
        5.55,
    ]
    assert values["margin_1"].tolist() == [0.2, 0.2, 0, 0.1, 0.5] and values["margin_0"].tolist() == [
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
    assert np.abs(curve["estimate"] - truth).max() < 0.05 and truth.between(curve["lower"], curve["upper"]).mean() > 0.9
    with pytest.raises(InputError, match="3 distinct values"):
        local_linear(x, (x * 3).astype(int), 0.95)


def test_a_shuffle_stays_within_district_and_follow_up():
    sample = build_model(judges_table(), Estimator("series", None, None, None, [], None, [], [])).sample
    mixed = shuffled(sample, 0, 1)
    origin = pd.Series(range(len(sample.z)), sample.z)[mixed.z].to_numpy()
    assert (sample.group[origin] == sample.group).all() and (sample.d[origin] == mixed.d).all()
    assert np.abs(sample.c[origin] - sample.c).max() < 250 and (origin != np.arange(len(origin))).mean() > 0.8


def test_the_placebo_removes_a_real_effect():
    model = build_model(
        dependent_censoring(0, 60_000)[0], Estimator("series", None, None, None, [], None, [1400], [0.1])
    )
    assert point_dmte(model).item() == pytest.approx(0.112, abs=0.04)
    assert np.mean([placebo_dmte(model, model.grid, 0, number) for number in range(20)]) == pytest.approx(0, abs=0.02)
