"""Stray quotes, lines that do not fit, and the order and century of dates."""

import csv
import datetime

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from javert.errors import DoubtfulInputWarning, InputError
from javert.io.bad_lines import UnreadableLinesWarning
from javert.io.dates import DateReader, parse_dates
from javert.io.read import read_table

HEADER = ["case", "filed", "name", "charge", "fine", "note"]


def lines(quote=""):
    rows = [[f"C{n}", "01/13/2015", '"Purvanok, Z"', "THEFT", str(n), "none"] for n in range(40)]
    return [",".join(cell if '"' in cell else f"{quote}{cell}{quote}" for cell in row) for row in [HEADER, *rows]]


def read(tmp_path, text):
    (tmp_path / "a.csv").write_text(text)
    return read_table(tmp_path / "a.csv", HEADER)


@pytest.mark.parametrize("quote", ["", '"'])
@pytest.mark.parametrize("column", ["THEFT", "none"])
@pytest.mark.parametrize(
    ("written", "value"),
    [
        ('""retained""', "retained"),
        ('"A 6" KNIFE"', 'A 6" KNIFE'),
        ('A 6" KNIFE', 'A 6" KNIFE'),
        ('"KNIFE, 6""', 'KNIFE, 6"'),
        ('"A 6", FOLDING KNIFE"', 'A 6", FOLDING KNIFE'),
        ('"ALIAS "ZED", ARMED"', 'ALIAS "ZED", ARMED'),
        ('"ZED" AT LARGE', '"ZED" AT LARGE'),
        ('"BATTERY', "BATTERY"),
    ],
)
def test_a_stray_quote_costs_no_row_and_no_other_cell(tmp_path, quote, column, written, value):
    text, expected = lines(quote), read(tmp_path, "\n".join(lines()))
    for line in (3, 4, 36):
        text[line] = text[line].replace(f"{quote}{column}{quote}", written)
        expected.loc[line + 1] = expected.loc[line + 1].replace(column, value)
    pd.testing.assert_frame_equal(read(tmp_path, "\r\n".join(text) + "\r\n"), expected)


def test_two_stray_quotes_do_not_swallow_the_rows_between_them(tmp_path):
    text = [line.replace('"Purvanok, Z"', "Purvanok") for line in lines()]
    text[3], text[9] = text[3].replace("THEFT", '"THEFT'), text[9].replace("THEFT", 'BLADE 6"')
    assert read(tmp_path, "\n".join(text))["case"].tolist() == [f"C{n}" for n in range(40)]


@given(
    st.lists(st.text('ab1 ,"\n', max_size=30).map(lambda text: f"x{text}x"), min_size=1, max_size=6), st.integers(0, 5)
)
def test_well_quoted_text_is_never_repaired(tmp_path, texts, position):
    rows = [
        [*["7", "2015-01-13", "z", "8", "z"][:position], text, *["7", "2015-01-13", "z", "8", "z"][position:]]
        for text in texts
    ]
    with (tmp_path / "a.csv").open("w", newline="") as file:
        csv.writer(file).writerows([HEADER, *rows])
    assert read_table(tmp_path / "a.csv", HEADER).to_numpy().tolist() == rows


def test_lines_that_cannot_be_read_stay_as_blank_rows_and_are_shown(tmp_path):
    text = [*lines(), "(40 rows affected)"]
    text[5], text[20] = text[5].replace('"', ""), "C19,01/13/2015"
    with pytest.warns(UnreadableLinesWarning, match=r"3 of 41 rows cannot be read.*rows 6, 21, 42") as caught:
        table = read(tmp_path, "\n".join(text))
    assert table.index[table["case"] == ""].tolist() == [6, 21, 42]
    assert len(table) == 41
    assert "Purvanok" in caught[0].message.lines[6]
    assert "Purvanok" not in str(caught[0].message)


@pytest.mark.parametrize("quote", ["", '"'])
def test_a_file_cut_anywhere_before_its_last_field_is_refused(tmp_path, quote):
    whole = "\n".join(lines(quote))
    for cut in range(whole.rindex("\n") + 2, whole.rindex(",") + 1):
        with pytest.raises(InputError, match="cut short"):
            read(tmp_path, whole[:cut])


def test_a_file_cut_within_a_long_text_or_with_many_bad_lines_is_refused(tmp_path):
    with pytest.raises(InputError, match="line 42: the quotes do not pair up"):
        read(tmp_path, "\n".join([*lines(), 'C40,01/13/2015,Z,THEFT,5,"It began,\nand then\n']))
    with pytest.raises(InputError, match="5 of 40 rows cannot be read"):
        read(tmp_path, "\n".join(line + ",x" * (number % 8 == 3) for number, line in enumerate(lines())))


@pytest.mark.filterwarnings("ignore:.*rows cannot be read")
def test_bad_lines_add_up_over_the_batches(tmp_path, monkeypatch):
    monkeypatch.setattr("javert.io.formats.BATCH_ROWS", 10)
    bad = {5, 12, 22, 25}  # no batch has over a tenth of the rows read so far
    with pytest.raises(InputError, match="4 of 30 rows cannot be read"):
        read(tmp_path, "\n".join(line + ",x" * (number in bad) for number, line in enumerate(lines())))


def days(*columns, latest_year=2068, **stated):
    reader, series = DateReader(**stated), {str(n): pd.Series(column, dtype="str") for n, column in enumerate(columns)}
    reader.learn(series, "f")
    return reader.parse(series["0"], "f", latest_year).dt.strftime("%Y-%m-%d").fillna("").tolist()


FORMS = [
    "%m/%d/%Y",
    "%-m/%-d/%y",
    "%d/%m/%y",
    "%d.%m.%Y",
    "%d-%b-%y",
    "%Y%m%d",
    "%Y%m%d103000",
    "%-m/%-d/%y 0:00",
    "%m%d%Y",
]


@given(st.dates(datetime.date(1970, 1, 1), datetime.date(2060, 1, 1)), st.sampled_from(FORMS))
def test_any_form_gives_the_same_days(first, form):
    span = pd.date_range(first, periods=70)
    assert days(span.strftime(form)) == span.strftime("%Y-%m-%d").tolist()


def test_one_column_settles_the_order_for_a_file_and_a_profile_for_all():
    assert days(["03/04/2015"], ["04/13/1980"]) == days(["03/04/15"], order="month_first") == ["2015-03-04"]
    assert days(["3/4/15", "03/04/2015 10:00"], date_format="%m/%d/%Y") == ["2015-03-04"] * 2
    assert days(["15-03-04", "15-02-31"], date_format="%y-%m-%d", order="day_first") == ["2015-03-04", ""]
    with pytest.warns(DoubtfulInputWarning, match="read with the day first"):
        assert days(["03/04/2015"]) == ["2015-04-03"]


@pytest.mark.parametrize("stated", [{"order": "month_first"}, {"date_format": "%m/%d/%y"}])
def test_a_two_digit_year_of_birth_is_in_the_past(stated):
    assert days(["1/30/54", "1/30/25", "1/30/01"], latest_year=2009, **stated) == [
        "1954-01-30",
        "1925-01-30",
        "2001-01-30",
    ]


def test_a_rare_slip_is_unreadable_and_does_not_refuse_the_file():
    assert days(["13/02/2015"] * 200 + ["02/13/2015", "42036"])[-3:] == ["2015-02-13", "", ""]


@pytest.mark.parametrize(
    ("values", "stated", "message"),
    [
        (["13/02/2015", "02/13/2015"], {}, "has the day first, and '02/13/2015' the month"),
        (["02/13/2015"], {"order": "day_first"}, "the profile puts the day first"),
        (["13/02/2015"], {"date_format": "%m/%d/%Y"}, "the profile puts the month first"),
        (pd.date_range("2014", periods=800).strftime("%y/%m/%d"), {}, "may come first or last"),
        (["87/11/26", "95/05/01"], {}, "may come first or last"),
        (["13/02/2015", "42036"], {}, "rows 1: .*count of days"),
    ],
)
def test_dates_that_could_be_misread_are_refused(values, stated, message):
    with pytest.raises(InputError, match=message):
        days(values, **stated)


def test_a_later_batch_cannot_contradict_what_was_assumed():
    reader = DateReader()
    with pytest.warns(DoubtfulInputWarning):
        reader.learn({"a": pd.Series(["03/04/2015"])}, "f")
    with pytest.raises(InputError, match="unlike the rows before it"):
        reader.learn({"a": pd.Series(["03/14/2015"])}, "f")
    assert parse_dates(pd.Series(["03/14/2015"]), "f").item() == pd.Timestamp("2015-03-14")
