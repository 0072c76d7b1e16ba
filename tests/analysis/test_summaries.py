from datetime import date

import pytest

from dashboard.analysis.functions import FUNCTIONS
from dashboard.analysis.overview.form import SummaryForm, aggregate_of, fitted
from dashboard.analysis.summaries import summary_of
from dashboard.errors import InputError
from dashboard.tables.arrow_values import value_at
from dashboard.view.overview import Aggregate
from tests.samples import source_of

SOURCE = source_of(
    room=["Private room", "private ROOM", "Shared", None, "a*b", "5", "m", "M"],
    price=[10, 20, 20, None, 50, 70, 70, 160],
    day=[date(2024, 1, d) for d in (1, 2, 3, 4, 5, 6, 7, 9)],
    paid=[True, False, True, None, True, True, False, True],
)


def summary(function, column, **more):
    return summary_of(SOURCE, Aggregate(function=function, column=column, **more))


def result(function, column, **more):
    return value_at(summary(function, column, **more).compute((), None), 0)


EXCEL = {
    "COUNT": ({}, 7, "=COUNT(B2:B9)"),
    "COUNTA": ({}, 7, "=COUNTA(B2:B9)"),
    "COUNTBLANK": ({}, 1, "=COUNTBLANK(B2:B9)"),
    "COUNTDISTINCT": ({}, 5, '=IFERROR(ROWS(UNIQUE(FILTER(B2:B9,B2:B9<>""))),0)'),
    "SUM": ({}, 400, "=SUM(B2:B9)"),
    "AVERAGE": ({}, 400 / 7, "=AVERAGE(B2:B9)"),
    "MIN": ({}, 10, "=MIN(B2:B9)"),
    "MAX": ({}, 160, "=MAX(B2:B9)"),
    "MEDIAN": ({}, 50, "=MEDIAN(B2:B9)"),
    "MODE": ({}, 20, "=MODE(B2:B9)"),
    "LARGE": ({"k": 3}, 70, "=LARGE(B2:B9,3)"),
    "SMALL": ({"k": 2}, 20, "=SMALL(B2:B9,2)"),
    "STDEV": ({}, 2657.142857**0.5, "=STDEV(B2:B9)"),
    "VAR": ({}, 2657.142857, "=VAR(B2:B9)"),
    "COUNTIF": ({"criteria": ">20"}, 4, '=COUNTIF(B2:B9,">20")'),
    "SUMIF": ({"criteria": ">20"}, 350, '=SUMIF(B2:B9,">20",B2:B9)'),
    "AVERAGEIF": ({"criteria": "<=20"}, 50 / 3, '=AVERAGEIF(B2:B9,"<=20",B2:B9)'),
}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_function_and_its_formula(name):
    arguments, value, formula = EXCEL[name]
    assert result(name, "price", **arguments) == pytest.approx(value)
    assert summary(name, "price", **arguments).formula(0, 8) == formula


@pytest.mark.parametrize(
    ("column", "criteria", "count"),
    [
        ("room", "private room", 2),
        ("room", "Private", 0),
        ("room", "priv*", 2),
        ("room", "*", 7),
        ("room", "?", 3),
        ("room", "a~*b", 1),
        ("room", "%", 0),
        ("room", "<>shared", 7),
        ("room", "<>", 7),
        ("room", "=", 1),
        ("room", "", 1),
        ("room", 5, 1),
        ("room", ">4", 0),
        ("room", ">M", 3),
        ("room", ">=m", 5),
        ("room", "<m", 2),
        ("room", "<=M", 4),
        ("price", 20, 2),
        ("price", "=20.0", 2),
        ("price", "<>20", 6),
        ("price", ">= 70", 3),
        ("price", "<19.5", 1),
        ("price", "<1,000", 7),
        ("price", ">2000%", 4),
        ("price", "2*", 0),
        ("price", ">abc", 0),
        ("price", "<>abc", 8),
        ("day", ">=2024-01-06", 3),
        ("day", "2024-01-02", 1),
        ("day", "<2024-01-02 12:00", 2),
        ("paid", "true", 5),
        ("paid", False, 2),
    ],
)
def test_criteria_follow_excel(column, criteria, count):
    assert result("COUNTIF", column, criteria=criteria) == count


def test_count_takes_dates_for_numbers_but_not_words_or_truths():
    assert [result("COUNT", name) for name in ("day", "room", "paid")] == [8, 0, 0]


def test_dates_summarise_to_dates():
    assert [result(name, "day") for name in ("MIN", "MEDIAN", "AVERAGE")] == [
        date(2024, 1, d) for d in (1, 4, 4)
    ]


def test_one_column_is_tested_and_another_summed():
    assert result("SUMIF", "room", criteria="private*", of="price") == 30
    assert (
        summary("SUMIF", "room", criteria='a"b', of="price").formula(10, 5)
        == '=SUMIF(A12:A16,"a""b",B12:B16)'
    )


def test_where_excel_has_an_error_there_is_no_result():
    assert result("MODE", "day") is None
    assert result("LARGE", "price", k=8) is None
    assert result("AVERAGEIF", "price", criteria=">999") is None


@pytest.mark.parametrize(
    ("function", "column", "more", "cause"),
    [
        ("TOTAL", "price", {}, "no function “TOTAL”"),
        ("SUM", "Prise", {}, "Did you mean “price”"),
        ("SUM", "room", {}, "SUM needs numbers"),
        ("LARGE", "price", {}, "needs “k”"),
        ("COUNTIF", "price", {}, "needs “criteria”"),
        ("SUM", "price", {"criteria": ">1"}, "takes no “criteria”"),
    ],
)
def test_a_bad_aggregate_names_its_fault(function, column, more, cause):
    with pytest.raises(InputError, match=cause):
        summary(function, column, **more)


@pytest.mark.parametrize(
    ("draft", "cause"),
    [
        (SummaryForm("COUNTIF", "price", ">abc"), "needs a number"),
        (SummaryForm("COUNTIF", "price", " "), "Type a condition"),
        (SummaryForm("COUNTIF", "price", ">"), "Type a condition"),
        (SummaryForm("COUNTIF", "room", ">5"), "is text"),
        (SummaryForm("LARGE", "price", k=1.5), "whole number"),
        (SummaryForm("SUM", None), "needs a column of numbers"),
    ],
)
def test_the_form_refuses_a_slip(draft, cause):
    with pytest.raises(InputError, match=cause):
        aggregate_of(SOURCE, draft)


def test_the_form_offers_only_columns_that_suit():
    draft, columns, _ = fitted(SOURCE, SummaryForm("SUM", "room"))
    assert (draft.column, columns) == ("price", ["price"])
