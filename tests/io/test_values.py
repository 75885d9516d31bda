import datetime

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from javert.errors import InputError
from javert.io.dates import parse_dates
from javert.io.values import parse_numbers


def numbers(delimiter=";", **columns):
    table = pd.DataFrame(columns, dtype="str")
    table.attrs["delimiter"] = delimiter
    return parse_numbers(table, "f")


@given(st.lists(st.floats(-1e9, 1e9), min_size=1, max_size=6), st.booleans(), st.sampled_from(["", ","]))
def test_numbers_in_either_convention(values, brazilian, grouping):
    texts = [f"{value:{grouping}.4f}" for value in values]
    texts = [text.translate(str.maketrans(".,", ",.")) for text in texts] if brazilian else texts
    assert numbers(x=texts)["x"].tolist() == [float(f"{value:.4f}") for value in values]


def test_a_lone_separator_is_settled_by_the_rest_of_the_file_or_refused():
    assert numbers(x=["1.234"], z=["0,5"])["x"].item() == 1234
    assert numbers(x=["1.234"], z=["0.5"])["x"].item() == 1.234
    assert numbers(",", x=["1.234"])["x"].item() == 1.234
    for delimiter, values in ((";", ["1.234"]), (",", ["1,234"]), (";", ["0,5", "0.5"])):
        with pytest.raises(InputError, match="cannot tell decimal marks"):
            numbers(delimiter, x=values)


def test_missing_values_and_truth_values():
    np.testing.assert_array_equal(numbers(x=["", "NA", ".", "TRUE", "Não", "1e3"])["x"], [np.nan] * 3 + [1, 0, 1000])


@given(
    st.dates(datetime.date(1950, 1, 1), datetime.date(2100, 1, 1)),
    st.sampled_from(
        [
            "%d/%m/%Y",
            "%Y-%m-%d",
            "%d.%m.%Y",
            "%d %b %Y",
            "%B %d, %Y",
            "%Y-%m-%dT23:59:00-03:00",
            " %d/%m/%Y às 10:13 - Livre | 1ª Vara",
            "%d/%m/%Y 08:00",
        ]
    ),
)
def test_dates(day, form):
    found = parse_dates(pd.Series([day.strftime(form), "", "31/02/2015", None, day]), "f")
    assert found.tolist() == [pd.Timestamp(day), pd.NaT, pd.NaT, pd.NaT, pd.Timestamp(day)]


def test_portuguese_month_names():
    assert parse_dates(pd.Series(["3 de março de 2015", "03-dez-2019"]), "f").tolist() == [
        pd.Timestamp("2015-03-03"),
        pd.Timestamp("2019-12-03"),
    ]


def test_a_declared_format_settles_them():
    assert parse_dates(pd.Series(["02/01"]), "f", "%m/%d").isna().all()
    assert parse_dates(pd.Series(["02/01/15"]), "f", "%m/%d/%y").item() == pd.Timestamp("2015-02-01")
