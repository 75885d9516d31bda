"""Event flags, dates, categories, several instruments, fixed effects, weights and one-sided compliance."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.duration.survfunc import SurvfuncRight

import javert
from javert import InputError, Specification
from javert.estimator.inputs.columns import Columns
from javert.estimator.inputs.sample import build_sample
from javert.estimator.model.survival import CensoringWeights
from tests.samples import dependent_censoring, judge_design, judges_table

GRID, V = [200, 365, 730], [0.3, 0.5, 0.7]
QUICK = {"grid": GRID, "v": V, "bootstrap": 0}


def dmte(table, **options):
    return javert.estimate(table, **{"spec": "robust"} | QUICK | options).dmte["estimate"].to_numpy()


def by_statsmodels(table, first, others):
    """The DMTE of least squares on a quadratic in P, from formulas."""
    table = table.copy()
    p = smf.ols(f"d ~ {first} + {others}", table).fit().fittedvalues
    table["p"], found = np.where(p < 0, 0.01, np.where(p > 1, 0.99, p)), []
    for y in GRID:
        rows = table[table["c"] > y].assign(hit=(table["y"] <= y) * 1.0)
        b = smf.ols(f"hit ~ p + I(p**2) + {others}", rows).fit().params
        found += [b["p"] + 2 * b["I(p ** 2)"] * v for v in V]
    return found


def flagged(table):
    return table.assign(event=table["y"] < table["c"]).drop(columns="c")


def test_jtpa_gives_the_reference_values(real):
    table = pd.read_csv(real / "jtpa_durations.csv")
    result = javert.estimate(table, outcome="days", event="event", grid=[300, 600, 900], v=0.4, bootstrap=49)
    assert result.dmte["estimate"].round(4).tolist() == [0.0883, 0.0640, 0.0486]
    assert result.info["spec"] == "robust"
    assert "stands in for 'paper'" in result.summary()
    two_stage = result.comparisons().query("method == '2SLS' and effect == 'dmte'")
    np.testing.assert_allclose(two_stage["estimate"], result.dmte["estimate"])
    with pytest.raises(InputError, match=r"'days' \+ 1 in every row with an event.*`event`"):
        javert.estimate(table.assign(c=table["days"] + table["event"]), outcome="days")


@given(seed=st.integers(0, 1000))
def test_weighted_events_add_up_to_kaplan_meier(seed):
    rng = np.random.default_rng(seed)
    table = pd.DataFrame({"y": rng.integers(1, 15, 200), "event": rng.random(200) < 0.6, "w": rng.integers(1, 4, 200)})
    table = table.assign(d=table.index % 2, z=rng.random(200)).astype(float)
    sample = build_sample(table, Columns(event="event", weights="w"))
    expected = SurvfuncRight(table["y"], table["event"], freq_weights=table["w"])
    counts = CensoringWeights(sample)(sample.weight) * sample.weight / 200
    np.testing.assert_allclose([counts[sample.y <= y].sum() for y in expected.surv_times], 1 - expected.surv_prob)


def test_a_flag_recovers_the_truth_and_its_placebo_finds_nothing():
    table, share = dependent_censoring(0, 200_000)
    result = javert.estimate(flagged(table), event="event", spec="robust", grid=[300, 1200], v=[0.2, 0.8], bootstrap=0)
    rows = result.dmte
    np.testing.assert_allclose(rows["estimate"], (share(1, rows["v"]) - 0.6) * rows["y"] / 1500, atol=0.025)
    assert result.placebo(9).query("effect == 'dmte'")["median"].abs().max() < 0.02
    assert not result.warnings


def test_a_draw_refits_the_censoring_curve():
    model = javert.estimate(flagged(judges_table()), event="event", spec="series", **QUICK)._analysis.model
    sample, times = model.sample, np.random.default_rng(0).integers(1, 4, 900)
    repeated = pd.DataFrame({"y": sample.y, "event": sample.flag, "d": sample.d, "z": sample.z}).iloc[
        np.repeat(range(900), times)
    ]
    drawn = np.diff(model.response(model.fit(times * 1.0)), axis=0).ravel()
    np.testing.assert_allclose(drawn, dmte(repeated, event="event", spec="series"), atol=1e-9)


def test_censoring_that_differs_by_arm_or_group_is_warned_of():
    table = judges_table(4000)
    for shorter in (table["d"] == 1, table["district"] == 2):
        c = table["c"] * np.where(shorter, 0.7, 1)
        rows = flagged(table.assign(c=c, y=np.minimum(table["y"], c)))
        assert "censoring_differs" in javert.estimate(rows, event="event", group="district", **QUICK).warnings
    assert "censoring_differs" not in javert.estimate(flagged(table), event="event", group="district", **QUICK).warnings


def dated(table):
    start = pd.Timestamp("2019-12-03") - pd.to_timedelta(table["c"], "D")
    end = (start + pd.to_timedelta(table["y"], "D")).where(table["y"] < table["c"])
    return table.drop(columns=["y", "c"]).assign(start=start, end=end, cutoff=pd.Timestamp("2019-12-03"))


@pytest.mark.parametrize("censoring", ["cutoff", ("start", "cutoff"), "2019-12-03", "03/12/2019", "days"])
@pytest.mark.parametrize("written", [None, "%d/%m/%Y", "%Y-%m-%d"])
def test_dates_give_the_durations_and_a_blank_end_is_no_event(censoring, written):
    table = judges_table()
    rows = dated(table).assign(days=pd.to_timedelta(table["c"], "D"))
    rows.loc[rows["end"].isna() & (rows.index % 2 == 0), "end"] = pd.Timestamp("2021-01-01")  # after the follow-up
    if written:
        rows = rows.assign(**{name: rows[name].dt.strftime(written) for name in ("start", "end", "cutoff")})
    np.testing.assert_array_equal(dmte(rows, outcome=("start", "end"), censoring=censoring), dmte(table))


def test_dates_keep_their_time_of_day_and_work_with_a_flag():
    table = judges_table()
    start = pd.Series(pd.Timestamp("2015-03-01 08:00", tz="UTC"), index=table.index)
    rows = flagged(table).assign(start=start, end=start + pd.to_timedelta(table["y"] + 0.25, "D"))
    result = javert.estimate(rows, outcome="start,end", event="event", **QUICK)
    assert result.rows["end - start"].equals(table["y"] + 0.25)
    assert result.info["unit"] == "days"


def test_a_flag_beside_the_follow_up_fills_in_the_censored():
    table = judges_table()
    rows = table.assign(event=table["y"] < table["c"], y=table["y"].where(table["y"] < table["c"]))
    np.testing.assert_array_equal(dmte(rows, event="event", censoring="c"), dmte(table))


CASES = judges_table().assign(event=lambda t: t["y"] < t["c"])


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        (CASES, {"event": "event", "spec": "paper"}, "event flag.*Use 'robust'"),
        (CASES, {"event": "event", "link": "logit"}, "Use 'robust'"),
        (CASES.drop(columns="c"), {}, "no column 'c'.*`event`"),
        (CASES.assign(event=CASES["event"] + 1), {"event": "event"}, "neither 0 nor 1"),
        (CASES.assign(event=False), {"event": "event", "censoring": "c"}, "'event' is 0, yet 'y' is below"),
        (CASES.assign(c=CASES["c"].mask(CASES["event"], 9999)), {}, "9999 for every event"),
        (CASES.assign(y=CASES["y"].where(CASES["event"])), {}, "blank and none of the rest is censored"),
        (CASES.assign(y=CASES["y"].where(CASES["event"])), {"event": "event"}, "blank and none of the rest"),
        (dated(CASES), {"outcome": "end", "censoring": "cutoff"}, "a date is no duration"),
        (dated(CASES).assign(y=5), {"censoring": "cutoff"}, "a date is no follow-up"),
        (dated(CASES), {"outcome": "start,age", "censoring": "cutoff"}, "only one holds dates"),
        (
            dated(CASES).assign(end=lambda t: t["end"].dt.strftime("%d/%m/%Y").mask(t.index == 3, "31/02/2019")),
            {"outcome": "start,end", "censoring": "cutoff"},
            "rows 3: not dates",
        ),
        (CASES.assign(a=2e4, b=2e4 + CASES["y"], c=2e4 + CASES["c"]), {"outcome": "a,b"}, "censoring as a,c"),
        (CASES.assign(when=pd.Timestamp("2015-01-01")), {"controls": "when"}, "a date cannot be a control"),
        (CASES.assign(age=["31", "4O", "22"] * 300), {"controls": "age"}, "not numbers"),
        (CASES.assign(name=[f"n{i}" for i in range(900)]), {"controls": "name"}, "900 levels"),
        (CASES.assign(kind=[f"k{i % 30}" for i in range(900)]), {"controls": "kind", "spec": "paper"}, "'robust'"),
        (CASES, {"weights": "age"}, "negative weights"),
        (CASES, {"weights": CASES["z"]}, "name of a column"),
        (CASES.assign(w=CASES["district"]), {"instrument": ["z", "w"], "group": "district"}, "'w'.*constant"),
        (CASES, {"spec": Specification(fixed_effects="district:year")}, "no column 'year'"),
        (CASES, {"spec": Specification(first_cases="district"), "event": "event"}, "the cases' order"),
    ],
)
def test_what_cannot_be_done_is_refused_with_the_remedy(table, options, message):
    with pytest.raises(InputError, match=message):
        javert.estimate(table, **QUICK | options)


def test_bounds_need_the_follow_up():
    with pytest.raises(InputError, match="needs the follow-up"):
        javert.estimate(CASES, event="event", **QUICK).bounds()


@pytest.mark.parametrize(
    "kind",
    [pd.Categorical([3, 1, 20] * 300), ["theft", "fraud", "n.º 155"] * 300, ["yes", "no", "unknown"] * 300],
    ids=["category of numbers", "text", "yes, no and more"],
)
def test_a_category_is_one_indicator_for_each_level(kind):
    table = judges_table().assign(kind=kind)
    levels_only = dmte(table, controls=["kind"], spec="series")
    np.testing.assert_allclose(levels_only, by_statsmodels(table, "z + I(z**2)", "c + C(kind)"))
    by_hand = table.assign(a=table.index % 3 == 1, b=table.index % 3 == 2)
    np.testing.assert_allclose(
        dmte(table, controls="kind", spec="paper"), dmte(by_hand, controls=["a", "b"], spec="paper"), atol=1e-8
    )


def test_several_instruments_share_a_first_stage():
    table = judges_table(2000).rename(columns={"age": "w"})
    first = "z + I(z**2) + w + I(w**2) + z:w"
    result = javert.estimate(table, instrument=["z", "w"], spec="series", **QUICK)
    np.testing.assert_allclose(result.dmte["estimate"], by_statsmodels(table, first, "c"))
    assert result.first_stage["f_classical"].iloc[0] == pytest.approx(smf.ols("d ~ z + w", table).fit().fvalue)
    predicted = table.assign(p=smf.ols("d ~ z + w", table).fit().fittedvalues)
    found = result.comparisons().query("method == '2SLS' and effect == 'rmte'")["estimate"].item()
    assert found == pytest.approx(smf.ols("y ~ p", predicted).fit().params["p"])


@pytest.mark.parametrize(
    ("effects", "formula"),
    [
        (["district:year"], "C(district):C(year)"),
        (["year"], "C(district) + C(year)"),
        ([("district", "year"), "kind"], "C(district):C(year) + C(kind)"),
        (["cell"], "C(cell)"),
    ],
)
def test_further_fixed_effects(effects, formula):
    table = judges_table(2000).assign(year=lambda t: t.index % 4, kind=lambda t: t.index % 7)
    table["cell"] = 10 * table["district"] + table["year"]
    result = javert.estimate(table, group="district", spec=Specification("series", fixed_effects=effects), **QUICK)
    np.testing.assert_allclose(result.dmte["estimate"], by_statsmodels(table, "z + I(z**2)", f"c + {formula}"))
    assert (result.info["groups"], result.info["clusters"]) == (5, 5)


def test_a_district_is_the_average_of_its_cells():
    table = judges_table(2000).assign(year=lambda t: t.index % 2)
    table["cell"] = 10 * table["district"] + table["year"] + 10
    split = javert.estimate(
        table, group="district", spec=Specification("paper", fixed_effects="district#year"), **QUICK
    )
    cells = javert.estimate(table, group="cell", **QUICK).by_group()["rmte"]
    expected = cells.groupby([cells["group"].str[0], "v"]).apply(lambda t: np.average(t["rmte"], weights=t["share"]))
    np.testing.assert_allclose(split.by_group()["rmte"]["rmte"], expected)


def test_leniency_is_net_of_the_finest_fixed_effect():
    table = judge_design(10).assign(year=lambda t: t.index % 3)
    options = {"judge": "judge", "cluster": "district"}
    crossed = dmte(table, group="district", spec=Specification(fixed_effects="district:year"), **options)
    np.testing.assert_allclose(
        crossed, dmte(table.assign(cell=table.eval("3 * district + year")), group="cell", **options)
    )


@pytest.mark.parametrize("spec", ["paper", Specification(degree=1, interact=[], rows="at_risk", calendar_knots=0)])
def test_a_weight_counts_as_that_many_rows(spec):
    """Not so for a curve under `robust`, which leaves a row out of its own P0, but not that row's copies."""
    table = judges_table().assign(w=np.random.default_rng(0).integers(0, 4, 900))
    options = {"group": "district", "controls": "age", "spec": spec, "grid": GRID, "v": V, "bootstrap": 9}
    with pytest.warns(UserWarning, match="a weight of zero"):
        weighted = javert.estimate(table.assign(w=table["w"] / 7), weights="w", **options)
    repeated = javert.estimate(table.loc[table.index.repeat(table["w"])], **options)
    for name in ("dmte", "qmte", "rmte", "support"):
        pd.testing.assert_frame_equal(getattr(weighted, name), getattr(repeated, name), atol=1e-5)
    pd.testing.assert_frame_equal(weighted.averages(), repeated.averages(), atol=1e-5)
    np.testing.assert_allclose(weighted.first_stage["estimate"], repeated.first_stage["estimate"])
    linear = [one.comparisons().query("method == '2SLS'")["estimate"] for one in (weighted, repeated)]
    np.testing.assert_allclose(*linear)


def test_weights_undo_sampling_on_the_outcome():
    table = judge_design(100, cases=300, effect=0.2)
    table["w"] = np.where((table["y"] < table["c"]) & (table["d"] == 1), 3, 1)
    kept = table[np.random.default_rng(1).random(len(table)) < 1 / table["w"]]
    options = {"judge": "judge", "group": "district", "grid": 730, "v": 0.5}
    assert dmte(kept, weights="w", **options) == pytest.approx(0.2, abs=0.04)
    assert dmte(kept, **options) < 0


def test_one_sided_compliance_is_two_stage_least_squares():
    rng, table = np.random.default_rng(0), judges_table(4000).assign(c=2000.0)
    table["z"] = rng.integers(2, size=4000)
    table["d"] = table["z"] * (rng.random(4000) < 0.5 + 0.3 * table["age"])
    table["hit"] = (table["y"] <= 365) * 1
    reduced, first = (smf.ols(f"{name} ~ z + age + C(district)", table).fit() for name in ("hit", "d"))
    assert first.fittedvalues.min() < -0.1  # which trimming would move
    options = {"group": "district", "controls": "age", "grid": 365, "bootstrap": 0}
    late = javert.estimate(table, **options).averages().query("parameter == 'late' and effect == 'dmte'")
    assert late["estimate"].item() == pytest.approx(reduced.params["z"] / first.params["z"])
    for spec in (Specification(first_stage_degree=1, interact=[]), Specification("series", degree=1)):
        result = javert.estimate(table, spec=spec, **options)
        np.testing.assert_allclose(result.dmte["estimate"], reduced.params["z"] / first.params["z"])
        assert result.dmte["v"].min() == 0 == result.averages().query("parameter == 'att'")["extrapolated"].max()
    with pytest.raises(InputError, match=r"one-sided compliance.*Use 'robust'"):
        javert.estimate(table, spec="paper", **options)


def test_first_cases_are_each_persons_earliest():
    table = judges_table().assign(person=np.arange(900) // 3)
    table["c"] += table.index % 3 / 4  # no ties
    table["y"] = table["y"].where(judges_table().eval("y < c"), table["c"])
    with pytest.warns(UserWarning, match="Dropped 600 of 900.*not the first case of its person"):
        result = javert.estimate(table, spec=Specification(first_cases="person"), **QUICK)
    assert sorted(result.rows.index) == sorted(table.groupby("person")["c"].idxmax())


@pytest.mark.parametrize("kind", ["text", "category"])
def test_an_instrument_of_categories_enters_as_indicators(kind):
    table = judge_design(1, judges=6, cases=1000)
    office = table["judge"].astype("category") if kind == "category" else "office " + table["judge"].astype(str)
    expected = by_statsmodels(table, "C(judge)", "c")
    np.testing.assert_allclose(
        dmte(table.assign(office=office), instrument="office", spec="series"), expected, atol=1e-7
    )
    with pytest.warns(UserWarning, match="'missing office': 3"):
        dmte(table.assign(office=office.mask(table.index < 3)), instrument="office")


def test_categories_that_are_rates_stay_numbers_and_too_many_are_refused():
    table = judge_design(1, judges=6, cases=200)
    rates = javert.estimate(table, judge="judge", **QUICK).rows["leave-one-out rate by judge"]
    np.testing.assert_allclose(dmte(table.assign(z=rates.astype("category"))), dmte(table.assign(z=rates)))
    with pytest.raises(InputError, match="most categories hold one arm only"):
        dmte(table.assign(z=rates.map("{:.2%}".format)))
    with pytest.raises(InputError, match=r"20 categories, not 120.*`judge`"):
        dmte(judge_design().astype({"judge": "category"}), instrument="judge")


@pytest.mark.parametrize("options", [{"controls": "age"}, {"instrument": ["z", "age"]}])
def test_quantile_regression_without_groups_finds_a_shift(options):
    rng = np.random.default_rng(0)
    z, age, v, wait = rng.random((4, 20_000))
    table = pd.DataFrame({"y": 500 * wait + 100 * (v < z), "c": 1000, "d": v < z, "z": z, "age": age})
    result = javert.estimate(table, spec="robust", **QUICK, **options)
    np.testing.assert_allclose(result.comparisons().query("method == 'IVQR'")["estimate"], 100, atol=15)
    assert ("instruments together" in result.summary()) == ("instrument" in options)
