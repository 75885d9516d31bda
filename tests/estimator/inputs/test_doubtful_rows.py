"""No row changes the answer in silence: each is read rightly, warned of or refused."""

import datetime

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import javert
from javert import InputError
from tests.samples import judge_design, judges_table

QUICK = {"spec": "robust", "grid": [200, 365], "v": 0.5, "bootstrap": 0}
DATES = {"outcome": "start,end", "censoring": "last"}
TABLE = judges_table(1500).assign(ev=lambda t: (t["y"] < t["c"]) * 1)
MOST = TABLE.index % 10 < 7
pytestmark = pytest.mark.filterwarnings("ignore:Dropped")


def estimate(table, **options):
    return javert.estimate(table, **QUICK | options)


def assert_same(result, expected):
    np.testing.assert_allclose(result.dmte["estimate"], expected.dmte["estimate"], atol=1e-9)


def dated(table):
    start = pd.Timestamp("2019-12-03") - pd.to_timedelta(TABLE["c"], "D")
    end, last = (start + pd.to_timedelta(table[name], "D") for name in "yc")
    return table.drop(columns=["y", "c"]).assign(start=start, end=end.where(table["ev"] == 1), last=last)


@pytest.mark.parametrize("options", [{}, {"event": "ev"}, {"event": "ev", "censoring": "c"}, {"controls": "age"}])
def test_a_clean_table_draws_no_warning(options):
    assert not estimate(TABLE, **options).warnings


@pytest.mark.parametrize("flag", [{}, {"event": "ev"}])
@pytest.mark.parametrize("later", [0, 1 + TABLE.index % 30])
def test_a_follow_up_that_ends_at_the_event(later, flag):
    table = TABLE.assign(c=TABLE["c"].mask((TABLE["ev"] == 1) & MOST, TABLE["y"] + later))
    assert "`event` without `censoring`" in estimate(dated(table), **DATES, **flag).warnings["follow_up_ends_at_event"]


def test_events_in_the_last_of_a_few_periods_are_no_such_sign():
    rng = np.random.default_rng(0)
    time, c = rng.geometric(0.3, 1500), rng.integers(1, 6, 1500)
    table = TABLE.assign(y=np.minimum(time, c), c=c, ev=time <= c)
    assert not estimate(table, event="ev", censoring="c", grid=[1, 2]).warnings


@pytest.mark.parametrize(
    ("blank", "of", "options", "said"),
    [
        ("c", 1, {"event": "ev", "censoring": "c"}, "100% are events"),
        ("age", 1, {"controls": "age"}, "100% are events"),
        ("y", 0, {"event": "ev"}, "100% are censored"),
        ("ev", 0, {"event": "ev"}, "these are the censored rows"),
        ("y", 0, {}, "these are the censored rows"),
    ],
)
def test_dropped_rows_that_are_all_of_one_kind(blank, of, options, said):
    table = TABLE.assign(**{blank: TABLE[blank].mask((TABLE["ev"] == of) & MOST)})
    assert said in estimate(table, **options).warnings["dropped_rows_differ"]


def test_rows_dropped_at_random_are_only_counted():
    result = estimate(TABLE.assign(age=TABLE["age"].mask(MOST)), controls="age")
    assert (result.info["dropped"], result.warnings) == ({"missing age": 1050}, {})


@pytest.mark.parametrize("name", ["censored", "status"])
def test_a_flag_of_the_censored(name):
    assert (
        "may be the reverse"
        in estimate(TABLE.assign(**{name: 1 - TABLE["ev"]}), event=name).warnings["flag_may_be_reversed"]
    )


@pytest.mark.parametrize("spec", ["paper", "robust"])
@pytest.mark.parametrize("odd", [{"d": 9}, {"w": np.inf}, {"w": -3}])
def test_a_dropped_row_with_an_impossible_value_feeds_no_rate(spec, odd):
    table, options = (
        judge_design(6).assign(w=1.0),
        {"judge": "judge", "group": "district", "weights": "w", "spec": spec},
    )
    pending = table.head(40).assign(y=np.nan, **odd)
    assert_same(estimate(pd.concat([table, pending]), **options), estimate(table, **options))


def test_a_dropped_row_that_feeds_a_rate_is_counted():
    table = judge_design(6).assign(y=lambda t: t["y"].mask(t.index < 40))
    with pytest.warns(UserWarning, match="40 of them count in their judges' rates"):
        assert "40 of the dropped rows count" in estimate(table, judge="judge").summary()


def test_an_infinite_weight_is_refused_and_takes_no_other_row_with_it():
    with pytest.raises(InputError, match="'w', rows 0: infinite"):
        estimate(judge_design(6).assign(w=lambda t: 1 / t.index), judge="judge", weights="w")


@pytest.mark.parametrize("spec", ["paper", "robust"])
def test_one_row_groups_are_left_out_and_counted(spec):
    lone = judges_table(600, seed=1).assign(district=lambda t: 100 + t.index, ev=0)
    result = estimate(pd.concat([TABLE, lone]), group="district", spec=spec)
    assert_same(result, estimate(TABLE, group="district", spec=spec))
    assert (result.info["dropped"], result.info["clusters"]) == ({"the only row of its district": 600}, 5)


@pytest.mark.parametrize(
    "levels",
    [["None", "One", "More"], ["none", "1", "2"], ["0", "1", "2+"], ["<18", "18-25", "26"], ["yes", "no", "None"]],
)
def test_levels_that_look_like_something_else_are_levels(levels):
    found = estimate(TABLE.assign(prior=[levels[0], *levels] * 375), controls="prior")
    assert_same(found, estimate(TABLE.assign(prior=["a", "a", "b", "c"] * 375), controls="prior"))


def test_none_among_many_numbers_is_still_missing():
    table = TABLE.assign(age=(TABLE.index % 50 + 18).astype(str)).replace({"age": {"18": "None"}})
    assert estimate(table, controls="age").info["dropped"] == {"missing age": 30}


@pytest.mark.parametrize("written", ["{} anos", "{}%", "R$ {}"])
def test_numbers_with_a_unit(written):
    result = estimate(TABLE.assign(age=(TABLE.index % 40 + 18).map(written.format)), controls="age")
    assert "enters as 40 categories" in result.warnings["doubtful_numbers"]


@pytest.mark.parametrize("code", [999, -9, 99999])
def test_a_code_for_a_missing_value(code):
    table = TABLE.assign(age=np.where(TABLE.index % 20, TABLE.index % 40 + 18, code))
    assert f"{code} (75 rows)" in estimate(table, controls="age").warnings["doubtful_numbers"]


def test_a_labelled_code_among_plain_numbers(javert, tmp_path):
    table = TABLE.assign(age=np.where(TABLE.index % 20, TABLE.index % 40 + 18, 77))
    table.to_stata(tmp_path / "a.dta", value_labels={"age": {77: "Refused"}})
    printed = javert(
        "estimate", tmp_path / "a.dta", "--out", tmp_path / "out", "--controls", "age", "--bootstrap", 0, "--grid", 365
    )[1]
    assert "77 ('Refused', 75 rows)" in " ".join(printed.split())


@pytest.mark.parametrize("written", ["%Y-%m-%d", "%d/%m/%Y", "%Y%m%d", None])
def test_an_end_in_the_year_9999_is_no_event(written):
    table, never = dated(TABLE), datetime.date(9999, 12, 31)
    end = [never if pd.isna(day) else day.date() for day in table["end"]]
    table["end"] = [day.strftime(written) for day in end] if written else pd.to_datetime(end).as_unit("s")
    assert_same(estimate(table, **DATES), estimate(TABLE))


def test_an_event_on_the_day_of_a_timed_start_lasts_no_time():
    table = dated(TABLE.assign(y=TABLE["y"].mask(TABLE.index < 9, 0), ev=TABLE["ev"].mask(TABLE.index < 9, 1)))
    result = estimate(table.assign(start=table["start"] + pd.Timedelta(hours=14)), **DATES)
    assert result.rows["end - start"][:9].tolist() == [0] * 9


@pytest.mark.parametrize("last", [pd.Timestamp("2019-12-03"), datetime.date(2019, 12, 3), np.datetime64("2019-12-03")])
def test_the_last_date_may_be_a_date(last):
    assert_same(estimate(dated(TABLE), outcome="start,end", censoring=last), estimate(TABLE))


@pytest.mark.parametrize("length", [390, 390.0, "390", pd.Timedelta(days=390)])
def test_the_follow_up_may_be_one_length(length):
    assert_same(
        estimate(TABLE.drop(columns="c"), censoring=length), estimate(TABLE.assign(y=TABLE["y"].clip(upper=390), c=390))
    )


def test_a_table_that_can_convert_itself_does():
    assert_same(estimate(pa.Table.from_pandas(TABLE)), estimate(TABLE))


def test_clusters_may_be_crossed():
    assert estimate(TABLE, cluster="district:ev").info["clusters"] == 10


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"cluster": ["district", "ev"]}, "cluster='district:ev'"),
        ({"group": ["district", "ev"]}, "fixed_effects"),
        ({"judge": "district", "instrument": "nope"}, "no column 'nope'"),
        ({"censoring": TABLE["c"]}, "censoring must be"),
    ],
)
def test_arguments_that_cannot_work_are_refused_with_the_remedy(options, message):
    with pytest.raises(InputError, match=message):
        estimate(TABLE, **options)


def test_an_instrument_beside_a_judge_is_said_to_be_idle():
    with pytest.warns(UserWarning, match="not used beside `judge`"):
        estimate(judge_design(3).assign(w=1), judge="judge", instrument="w")


@pytest.mark.parametrize("in_index", [False, True])
def test_a_frames_row_of_totals_is_left_out(in_index):
    totals = TABLE.sum().to_frame("Total").T
    table = (
        pd.concat([TABLE, totals])
        if in_index
        else pd.concat([TABLE, totals.assign(district="TOTAL")], ignore_index=True)
    )
    with pytest.warns(UserWarning, match="holds totals"):
        assert_same(estimate(table), estimate(TABLE))


@pytest.mark.parametrize(
    "options", [DATES, DATES | {"censoring": "2019-12-03"}, {"censoring": "start,last"}, {"censoring": "c"}]
)
def test_rows_that_start_after_the_last_date(options):
    table = dated(TABLE).assign(y=TABLE["y"], c=TABLE["c"])
    table.loc[[3, 7], ["start", "end", "y", "c"]] = pd.Timestamp("2019-12-13"), pd.NaT, 0, -10
    with pytest.raises(InputError, match=r"rows 3, 7 \(2 in all\): they start after the last date"):
        estimate(table, **options)


def test_a_late_start_does_no_harm_in_a_row_that_is_dropped():
    table = dated(TABLE).assign(person=TABLE.index)
    later_case = table.head(1).assign(start=pd.Timestamp("2019-12-13"), end=pd.NaT)
    both = pd.concat([table, later_case], ignore_index=True)
    spec = javert.Specification("robust", first_cases="person")
    assert_same(estimate(both, **DATES, spec=spec), estimate(table, **DATES))
