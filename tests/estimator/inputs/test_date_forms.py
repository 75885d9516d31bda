"""However two dates are written, they give the same duration or a refusal."""

import numpy as np
import pandas as pd
import pytest

from javert import InputError
from javert.estimator.inputs.request import Request

DAYS = [
    "%Y-%m-%d",
    "%d/%m/%Y",
    "%m/%d/%Y",
    "%-m/%-d/%Y",
    "%-m/%-d/%y",
    "%d-%b-%y",
    "%d%b%Y",
    "%d-%b-%Y",
    "%Y%m%d",
    "%d%m%Y",
    "%m%d%Y",
]
TIMES = ["%Y-%m-%dT%H:%MZ", "%d/%m/%Y %H:%M", "%m/%d/%Y %I:%M %p", "%d%b%Y %H:%M:%S", "%Y%m%d%H%M", "%Y%m%d%H%M%S"]


def durations(start, end, cutoff="2020-01-01"):
    table = pd.DataFrame({"start": start, "end": end}).assign(d=1, z=0.5)
    prepared = Request(outcome=("start", "end"), censoring=cutoff).prepare(table, "the table")
    return prepared.table[prepared.columns.outcome], prepared.table[prepared.columns.censoring]


@pytest.mark.parametrize("form", DAYS + TIMES)
@pytest.mark.parametrize(("seed", "as_number"), [(0, False), (1, True)])
def test_each_form_gives_the_duration(form, seed, as_number):
    rng, cutoff = np.random.default_rng(seed), pd.Timestamp("2019-12-31")
    y, c = (rng.integers(low * 24, high * 24, 30) / 24 for low, high in ((1, 400), (400, 900)))
    y, c = (y, c) if form in TIMES else (np.ceil(y), np.ceil(c))
    start = pd.Series(cutoff - pd.to_timedelta(c, "D")).dt.round("min")
    end = (start + pd.to_timedelta(y, "D")).dt.round("min").mask(start.index < 10)
    written = [dates.dt.strftime(form) for dates in (start, end)]
    if as_number and written[0].str.isdigit().all():
        written = [column.astype(float) for column in written]
    found = durations(*written, cutoff.strftime(form))
    np.testing.assert_allclose(found, [np.where(end.isna(), c, y), c], atol=1e-6)


def test_one_column_settles_the_order_for_the_others():
    assert durations(["03/01/2014"], ["04/15/2014"])[0].tolist() == [45]
    assert durations(["03/01/2014"], ["15/04/2014"])[0].tolist() == [102]


@pytest.mark.parametrize(("form", "first"), [("%d/%m/%Y", "day"), ("%m/%d/%Y", "month")])
def test_monthly_dates_are_read_by_their_pattern_with_a_warning(form, first):
    months = pd.date_range("2014-01-01", periods=7, freq="MS").strftime(form)
    with pytest.warns(UserWarning, match=f"is read with the {first} first"):
        assert durations(months[:-1], months[1:])[0].tolist() == [31, 28, 31, 30, 31, 30]


@pytest.mark.parametrize(
    ("start", "end", "message"),
    [
        (["13/01/2014"], ["04/15/2014"], "'13/01/2014' has the day first, and '04/15/2014' the month"),
        (["15/01/14"], ["15/04/20"], "two-digit year, which may come first or last. Save dates as yyyy-mm-dd.$"),
        (range(201301, 201307), range(201401, 201407), "years and months"),
        (range(130121, 130127), range(140121, 140127), "two-digit years"),
        ([*pd.date_range("2014-01-03", periods=5), "03/25/2014"], ["2015-01-20"] * 6, "a spreadsheet may have swapped"),
        ([20140103] * 3, [20140201, 20140202, 0], "not dates"),
    ],
)
def test_doubtful_dates_are_refused(start, end, message):
    with pytest.raises(InputError, match=message):
        durations(start, end)


def test_large_numbers_that_are_no_dates_stay_numbers():
    start = np.random.default_rng(0).integers(19_000_000, 21_000_000, 200)
    table = pd.DataFrame({"start": start, "end": start + 500, "last": 22_000_000, "d": 1, "z": 0.5})
    prepared = Request(outcome="start,end", censoring="start,last").prepare(table, "the table")
    assert (prepared.table["end - start"] == 500).all()
    assert not prepared.from_dates
