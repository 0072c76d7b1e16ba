from datetime import date, datetime, time
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dashboard.reading.choices import Choices
from tests.reading.files import contents, read, values

INFINITY = float("inf")


def column(folder, cells, **how):
    text = "a,b\n" + "".join(f'"{cell}",w{row}\n' for row, cell in enumerate(cells))
    return read(folder, text, **how)


@pytest.mark.parametrize("repeats", [1, 3], ids=["distinct", "repeated"])
@pytest.mark.parametrize(
    ("cells", "kind", "wanted"),
    [
        (["1", " -2 ", "+3", "", "−4", "\uff15"], "integer", [1, -2, 3, None, -4, 5]),
        (["4", "NA", "n/a", "[c]", "<=5", "***", "#DIV/0!", "$ -"], "integer", [4, *[None] * 7]),
        (["9007199254740993", "1" * 23], "integer", [9007199254740993, int("1" * 23)]),
        (["2.5", ".5", "1e3", "-0.0", "inf", "NaN"], "number", [2.5, 0.5, 1000, 0, INFINITY, None]),
        (["1,234", "12,34,567", "1'000", "5"], "integer", [1234, 1234567, 1000, 5]),
        (["1.234,5", "1\u202f000", "-7,25", "1.234"], "number", [1234.5, 1000, -7.25, 1234]),
        (["0,123", "1,234"], "number", [0.123, 1.234]),
        (["$(1,200.00)", "($3)", "-$4", "$-5", "6-"], "number", [-1200, -3, -4, -5, -6]),
        (["1.200,50 €", "7 €"], "number", [1200.5, 7]),
        (["12.5%", "7 %", "(0.1%)"], "number", [0.125, 0.07, -0.001]),
        (["TRUE", "false", "Yes", "NO", "n/a"], "boolean", [True, False, True, False, None]),
        (["Y", "N"], "boolean", [True, False]),
        (["2024-02-29", "", "2024/3/1"], "date", [date(2024, 2, 29), None, date(2024, 3, 1)]),
        (["01/02/2024", "13/02/2024"], "date", [date(2024, 2, 1), date(2024, 2, 13)]),
        (["01/02/24", "02/13/99"], "date", [date(2024, 1, 2), date(1999, 2, 13)]),
        (
            ["3-Jan-24", "January 3rd, 2024", "Wed, 3 Jan 2024", "3. Januar 2024", "2024年1月3日"],
            "date",
            [date(2024, 1, 3)] * 5,
        ),
        (["Oct-14", "März 2020"], "date", [date(2014, 10, 1), date(2020, 3, 1)]),
        (
            ["2024-01-02T03:04:05.5", "2024-01-03"],
            "datetime",
            [datetime(2024, 1, 2, 3, 4, 5, 500_000), datetime(2024, 1, 3)],
        ),
        (
            ["1/13/2024 12:05 AM", "1/13/2024 1:05:09 pm"],
            "datetime",
            [datetime(2024, 1, 13, 0, 5), datetime(2024, 1, 13, 13, 5, 9)],
        ),
        (
            ["2024-01-02 03:00+02:00", "2024-01-02T01:00:00Z", "1 Jan 2024 20:00 EST"],
            "datetime",
            [datetime(2024, 1, 2, 1)] * 3,
        ),
        (["9:30", "23:59:59", "12:00 PM"], "time", [time(9, 30), time(23, 59, 59), time(12)]),
        (["NA", "None", " x ", " "], "text", ["NA", "None", " x ", None]),
        (["", ""], "text", [None, None]),
    ],
)
def test_types(tmp_path, cells, kind, wanted, repeats):
    assert contents(column(tmp_path, cells * repeats))["a"] == (kind, wanted * repeats)


@pytest.mark.parametrize(
    "cells",
    [
        ["007", *["12"] * 99],
        ["0x1F", "12"],
        ["+4712345678", "12"],
        ["12E456", "3"],
        ["12E3", "45E2"],
        ["CAD100", "CAD101"],
        ["9007199254740993", "1.5"],
        ["1" * 40, "2"],
        ["$5", "€5"],
        ["NO", "NO"],
        ["1.2.10", "1.3.11"],
        ["2023-02-30", "2023-02-01"],
        ["0000-01-01"],
        ["13/01/2024", "01/13/2024"],
        ["25:00", "09:00"],
        ["2024-01-02T03:00Z", "2024-01-02T03:00"],
        [*map(str, range(5000, 5200)), "C5301", "C5302", "C5303"],
    ],
)
def test_what_no_type_holds_exactly_stays_text(tmp_path, cells):
    assert contents(column(tmp_path, cells))["a"] == ("text", cells)


@pytest.mark.parametrize(("numbers", "kind"), [(98, "integer"), (97, "text")])
def test_up_to_two_percent_may_be_words(tmp_path, numbers, kind):
    found = column(tmp_path, ["7"] * numbers + ["soon", "ask Finance"])
    assert contents(found)["a"][0] == kind
    assert "“soon” and “ask Finance”" in found.notes[0]
    if kind == "integer":
        assert found.odd["a"].to_pylist()[-3:] == [None, "soon", "ask Finance"]


def test_the_whole_column_decides_across_blocks(tmp_path):
    found = values(read(tmp_path, "a,b\n" + "12345678,87654321\n" * 300_000 + "00000001,0.5\n"))
    assert (found["a"][-2:], found["b"][-2:]) == (["12345678", "00000001"], [87654321, 0.5])


def test_a_column_in_doubt_follows_its_neighbours(tmp_path):
    found = read(tmp_path, "a\tb\tc\td\n1.234\t0,5\t01/02/2024\t01/13/2024\n")
    assert (values(found)["a"], values(found)["c"]) == ([1234], [date(2024, 1, 2)])


@pytest.mark.parametrize(
    ("text", "value", "note"),
    [
        ('a,b\n"1,234",x\n', 1234, "“1,234” can be read in two ways, and is taken as 1234"),
        ("a;b\n1,234;x\n", 1.234, "a little more than 1"),
        ("a;b\n1.234;x\n", 1.234, "“1.234” can be read in two ways"),
        ("a\n01/02/2024\n", date(2024, 2, 1), "1 February 2024: day first"),
        ("a\n1/2/2024\n", date(2024, 1, 2), "2 January 2024: month first"),
        ("a\n2/1/2023\n3/1/2024\n", date(2023, 2, 1), "month first"),
        ("a\n31-Jan-60\n", date(1960, 1, 31), "31 January 1960"),
        ("a\n2024-01-02T03:00Z\n", datetime(2024, 1, 2, 3), "shown in UTC"),
        ("a\tb\n1.200\tx\n850\ty\n", 1200, "is taken as 1234"),
        ("a\n1.1\n1.10\n", 1.1, "“1.1” and “1.10” are read as one number"),
        ("a,b\n01/02/2024,$5\n", date(2024, 1, 2), "month first"),
        ("a\n03/04/2024\n03/05/2024\n", date(2024, 3, 4), "month first"),
        ("a\n(5)\n", -5, "brackets"),
        ("Due date\n45322\n", 45322, "may be dates"),
    ],
)
def test_a_guess_is_stated(tmp_path, text, value, note):
    found = read(tmp_path, text)
    assert next(iter(values(found).values()))[0] == value
    assert note in " ".join(found.notes)


@pytest.mark.parametrize(
    ("choice", "cells", "wanted"),
    [
        ("text", ["1.50", "2"], ["1.50", "2"]),
        ("number", ["007", "soon"], [7, None]),
        ("number_comma", ["1.234", "5"], [1234, 5]),
        ("month_first", ["01/02/2024", "13/02/2024"], [date(2024, 1, 2), None]),
        ("day_first", ["45322", "20240131", "59"], [*[date(2024, 1, 31)] * 2, date(1900, 2, 28)]),
        ("date_1904", ["43860.5"], [datetime(2024, 1, 31, 12)]),
        ("time", ["9:30", "late"], [time(9, 30), None]),
        ("boolean", ["1", "0", "2"], [True, False, None]),
        ("day_first", ["soon"], [None]),
    ],
)
def test_a_chosen_type_wins(tmp_path, choice, cells, wanted):
    choices = Choices(tables={"#1": {"types": {"a": choice}}})
    assert values(column(tmp_path, cells, choices=choices))["a"] == wanted


@given(
    st.lists(st.decimals(-(10**9), 10**9, places=2), min_size=1, max_size=6),
    st.sampled_from([("", "."), (",", "."), (".", ","), (" ", ","), ("'", "."), ("", ",")]),
    st.sampled_from(["{}", "${}", "{} €", "CHF {}", "{}%"]),
    st.sampled_from(["-{}", "({})", "−{}"]),
)
def test_numbers_in_any_spelling(tmp_path_factory, numbers, marks, dress, minus):
    def spell(number):
        digits = f"{abs(number):,}".translate({ord(","): marks[0], ord("."): marks[1]})
        return (minus if number < 0 else "{}").format(dress.format(digits))

    found = column(tmp_path_factory.getbasetemp(), map(spell, numbers))
    scale = Decimal(100 if "%" in dress else 1)
    assert values(found)["a"] == [float(number / scale) for number in numbers]


@given(
    st.lists(st.datetimes(datetime(1950, 1, 1), datetime(2049, 12, 31)), max_size=5),
    st.sampled_from(
        ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%d.%m.%Y", "%d-%b-%y", "%B %d, %Y", "%a %d %b %Y"]
    ),
    st.sampled_from(["", " %H:%M:%S", " %I:%M:%S %p"]),
    st.sampled_from([str, str.upper, str.lower]),
)
def test_dates_in_any_spelling(tmp_path_factory, moments, day, clock, case):
    moments = [moment.replace(microsecond=0) for moment in [*moments, datetime(2024, 3, 25)]]
    found = column(tmp_path_factory.getbasetemp(), [case(f"{m:{day}{clock}}") for m in moments])
    assert values(found)["a"] == [moment if clock else moment.date() for moment in moments]
