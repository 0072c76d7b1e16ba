import random
from datetime import date, timedelta
from itertools import accumulate

import pytest

from dashboard.analysis.blocks.fields import field_for
from dashboard.analysis.filters.phrases import filter_phrase
from dashboard.analysis.formatting import writer
from dashboard.analysis.roles import role_of
from dashboard.analysis.selection import selected
from dashboard.analysis.total_rows import TotalRows, counted_twice
from dashboard.analysis.views import first_view
from dashboard.view import View
from dashboard.view.filters import Filter
from tests.editing import Editor
from tests.samples import after, source_of

CHANCE = random.Random(1)
SKEWED = [round(CHANCE.expovariate(0.01), 2) for _ in range(200)]
COUNTS = list(map(round, SKEWED))


@pytest.mark.parametrize(
    ("name", "cells", "role"),
    [
        ("Sales", SKEWED, "amount"),
        ("Umsatz", SKEWED, "amount"),
        ("Quantity", [1, 2, 2, 3, 5] * 40, "amount"),
        ("Mar", [1200, 1200, 35, 35], "amount"),
        ("2024-Q1", [3, 3, 4, 4], "amount"),
        ("age_20_24", COUNTS, "amount"),
        ("Sales this year", [1900, 2000, 2010] * 9, "amount"),
        ("Unit price", SKEWED, "rate"),
        ("Orders per day", COUNTS, "rate"),
        ("Age", [n % 90 for n in COUNTS], "rate"),
        ("Rabatt", [0, 0.1, 0.2] * 9, "rate"),
        ("Alcohol", [12 + n % 3 for n in SKEWED], "rate"),
        ("cumulative_deaths", COUNTS, "level"),
        ("Closing balance", SKEWED, "level"),
        ("Survived", [0, 1] * 9, "category"),
        ("Month", [1, 2, 3], "category"),
        ("Segment", ["a", "b"], "category"),
        ("Jahr", [2014, 2015, 2016] * 9, "date"),
        ("Year built", [1890, 2001], "date"),
        ("Postal Code", COUNTS, "place"),
        ("latitude", SKEWED, "place"),
        ("State", ["Ohio"], "place"),
        ("Invoice No", COUNTS, "id"),
        ("pupil", list(range(200)), "id"),
    ],
)
def test_a_role_is_guessed_from_the_name_and_the_cells(name, cells, role):
    assert role_of(source_of(**{name: cells}), name) == role


def daily(by_date):
    """Four towns and their county, whose running count has no telling name."""
    chance = random.Random(2)
    towns = {
        town: [chance.randrange(9 + 20 * at) for _ in range(300)] for at, town in enumerate("abcd")
    }
    towns["Shire"] = list(map(sum, zip(*towns.values(), strict=True)))
    rows = [
        (date(2024, 1, 1) + timedelta(day), town, so_far, new)
        for town, counts in towns.items()
        for day, (new, so_far) in enumerate(zip(counts, accumulate(counts), strict=True))
    ]
    columns = zip(*(sorted(rows) if by_date else rows), strict=True)
    return source_of(**dict(zip(("day", "area", "deaths", "cases"), columns, strict=True)))


@pytest.mark.parametrize("by_date", [False, True])
def test_a_count_that_only_rises_is_not_summed_by_any_default(by_date):
    source = daily(by_date)
    assert [field_for(source, name).function for name in ("deaths", "cases")] == ["MAX", "SUM"]
    [summary] = first_view(source).overview.aggregates
    assert (summary.function, summary.column) == ("SUM", "cases")


def test_a_value_that_is_the_sum_of_the_others_is_named_until_it_is_left_out():
    source = daily(by_date=True)
    assert counted_twice(source, View()) == TotalRows("area", "Shire")
    for filters in ([], [{"column": "area", "values": ["a", "Shire"]}]):
        leaving = "leave_out", {"column": "area", "value": "Shire"}
        view = after(source, {"filters": filters}, leaving)
        assert source.table.count(selected(source, view)) == (300 if filters else 1200)
        assert counted_twice(source, view) is None


def test_a_large_customer_is_no_total():
    source = source_of(customer=[*"abcd", *"eeee"], sales=[10, 20, 30, 40] * 2)
    assert counted_twice(source, View()) is None


def test_a_calculated_column_takes_its_role_from_its_formula(tmp_path):
    (tmp_path / "a.csv").write_text("day,gain,sales\n2016-05-01,1,8\n1987-01-02,5,4\n")
    editor = Editor(tmp_path / "home", tmp_path / "a.csv")
    editor.calculate("When", "=YEAR([@day])")
    editor.calculate("Return", "=[@gain]/[@sales]")
    assert (writer(editor.source, "When")(2016), role_of(editor.source, "Return")) == (
        "2016",
        "rate",
    )
    assert filter_phrase(editor.source, Filter(column="When", ranges=[{"from": 2016}])) == (
        "When is 2016 or more"
    )
