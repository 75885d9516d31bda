import numpy as np
import pytest

import javert
from javert.estimator.leniency.plain import leave_out_rate
from tests.samples import judge_design, judges_table

BY_JUDGE = {"judge": "judge", "group": "district"}


def codes(table, **options):
    return set(javert.estimate(table, **{"spec": "robust", "bootstrap": 49, **options}).warnings)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("succession", [False, True])
def test_a_sound_design_draws_no_warning(seed, succession):
    assert codes(judge_design(effect=0.1, succession=succession, seed=seed), **BY_JUDGE) == set()


@pytest.mark.parametrize("spec", ["paper", "series", "robust"])
def test_identical_judges_are_no_instrument(spec):
    for seed in range(5):
        table = judge_design(40, 2, 250, spread=0, seed=seed)
        assert "weak_instrument" in codes(table, spec=spec, bootstrap=0, grid=730, **BY_JUDGE)


def test_a_leave_one_out_rate_is_recognised_without_its_judge():
    table = judge_design(40, 2, 250, spread=0)
    table["z"] = leave_out_rate(table["d"], table["judge"])
    warning = javert.estimate(table, spec="series", group="district", bootstrap=0).warnings["weak_instrument"]
    assert "slope is -" in warning
    assert "name the judge's column" in warning


def test_any_other_instrument_may_slope_down():
    assert codes(judges_table(4000).assign(z=lambda t: -t["z"])) == set()


@pytest.mark.filterwarnings("error")
def test_full_compliance_is_no_weak_instrument():
    assert codes(judges_table(districts=40).assign(z=lambda t: t["d"]), group="district") == set()
    assert "weak_instrument" not in codes(judges_table().assign(z=lambda t: t["d"]), group="district")


def test_events_that_never_happened():
    table = judge_design().assign(c=lambda t: t["c"] - 720, y=lambda t: np.minimum(t["y"], t["c"]))
    assert {"contradicts_kaplan_meier", "specification_bias"} <= codes(table, spec="paper", v=0.5, **BY_JUDGE)
    assert codes(table, **BY_JUDGE) == set()


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"spec": "paper", "grid": 730}, {"specification_bias"}),
        ({"spec": "paper", "grid": 730, "degree": 2}, set()),
        ({"spec": "series", "grid": 1000, "rows": "all"}, {"specification_bias"}),
        ({"v": [0.001, 0.5]}, {"outside_support"}),
        ({"bootstrap": 19}, {"few_draws"}),
        ({"level": 0.99}, {"few_draws"}),
        ({"cluster": "region"}, {"few_clusters"}),
    ],
)
def test_each_cause_draws_its_own_warning(options, expected):
    table = judge_design(spread=0.1).assign(region=lambda t: t["district"] % 3)
    assert codes(table, **BY_JUDGE, **options) == expected


def test_a_zero_that_comes_from_clipping_both_arms():
    # Events fall steeply with v, so a straight response goes below zero in both arms.
    rng = np.random.default_rng(0)
    table = judges_table(20_000)
    v = rng.random(len(table))
    table = table.assign(d=(v < table["z"]) * 1, y=np.where(v < 0.4, 100, table["c"]))
    options = {"grid": 365, "v": 0.8, "bootstrap": 49}
    series, robust = (javert.estimate(table, spec=spec, **options) for spec in ("series", "robust"))
    assert series.dmte[["estimate", "lower", "upper"]].eq(0).all(axis=None)
    assert "clipped" in series.warnings
    assert robust.dmte["lower"].item() < robust.dmte["upper"].item()
    assert not robust.warnings
    assert "cut off at 0 or 1" in series.plot().get_suptitle()
    assert robust.plot().get_suptitle() == ""


@pytest.mark.parametrize("spec", ["paper", "robust"])
@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        (lambda t: t.assign(district=t["judge"]), BY_JUDGE, "no two judges to compare within any 'district'"),
        (lambda t: t.assign(judge=1), {"judge": "judge"}, "no two judges"),
        (lambda t: t.assign(z=leave_out_rate(t["d"], t["judge"])), {"group": "judge"}, "rate of a single judge"),
        (lambda t: t.assign(z=t["judge"], x=3 - 2 * t["judge"]), {"controls": ["x"]}, "absorb the instrument"),
        (lambda t: t.assign(z=t["c"] / 7), {}, "absorb the instrument"),
        (lambda t: t.assign(x=1 - t["d"]), {"controls": ["x"], **BY_JUDGE}, "'x' is the treatment"),
        (
            lambda t: t.assign(a=t["d"] + t["y"], b=t["y"]),
            {"controls": ["a", "b"], **BY_JUDGE},
            "determine the treatment",
        ),
    ],
)
def test_what_identifies_nothing_is_refused(spec, change, options, message):
    with pytest.raises(javert.InputError, match=message):
        javert.estimate(change(judge_design(groups=6)), spec=spec, bootstrap=0, **options)


def test_series_refuses_a_degree_that_the_instrument_cannot_identify():
    with pytest.raises(javert.InputError, match="Use the specification 'robust'"):
        javert.estimate(judges_table().assign(z=lambda t: t["z"] > 0.5), spec="series", bootstrap=0)
