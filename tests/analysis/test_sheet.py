import csv
import io
from datetime import date, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dashboard.analysis.sheet.clipboard import copy_cells
from dashboard.analysis.sheet.find import next_hit
from dashboard.analysis.sheet.layout import shown_columns
from dashboard.analysis.sheet.profile import profiles_of
from dashboard.analysis.sheet.rows import block
from dashboard.errors import InputError
from dashboard.view import View
from tests.samples import after, source_of

SOURCE = source_of(
    team=["b", "a", "b", "a"], price=[1400.5, 2.0, None, 14.25], day=[date(2024, 1, 14)] * 4
)


@pytest.mark.parametrize(
    ("name", "values", "shown"),
    [
        ("units", [1234567, None, -5], ["1,234,567", "", "-5"]),
        ("Order ID", [1234567], ["1234567"]),
        ("fiscalYear", [2024], ["2024"]),
        ("long", [2**60 + 1], ["1,152,921,504,606,846,977"]),
        ("price", [1.5, 1234.25, 3.0], ["1.50", "1,234.25", "3.00"]),
        ("ratio", [1 / 3, 1e-9, float("inf")], ["0.3333", "1e-09", "∞"]),
        (
            "at",
            [datetime(2024, 1, 2, 3, 4), datetime(2024, 1, 2, 3, 4, 5)],
            ["2024-01-02 03:04", "2024-01-02 03:04:05"],
        ),
        ("paid", [True, False], ["TRUE", "FALSE"]),
    ],
)
def test_cells_are_written_by_type(name, values, shown):
    assert [row["c0"] for row in block(source_of(**{name: values}), View(), range(9))] == shown


def test_cells_that_meet_a_condition_or_hold_the_text_are_marked():
    condition = {"function": "COUNTIF", "column": "price", "criteria": ">10"}
    view = after(SOURCE, {"overview": {"aggregates": [condition]}, "sheet": {"find": "B"}})
    marks = [(row.get("meets"), row.get("found")) for row in block(SOURCE, view, range(4))]
    assert marks == [(["c1"], ["c0"]), (None, None), (None, ["c0"]), (["c1"], None)]


@pytest.mark.parametrize(
    ("text", "total"),
    [("14", 6), ("1,400.50", 1), ("1,4", None), ("2.00", 1), ("01-14", 4), ("zz", None)],
)
def test_find_takes_text_as_the_sheet_shows_it(text, total):
    hit = next_hit(SOURCE, View().with_sheet(find=text), 0, None, False)
    assert (hit and hit.total) == total


def test_find_skips_hidden_columns():
    assert (
        next_hit(SOURCE, View().with_sheet(find="14", hidden=["day"]), 0, "price", False).row == 3
    )


def test_a_sort_goes_up_then_down_then_away_and_stays_in_the_group():
    view, click = (
        {"overview": {"by": ["team"]}, "sheet": {"start": 3}},
        ("cycle_sort", {"column": "price"}),
    )
    sorts = [[s.descending for s in after(SOURCE, view, *[click] * n).sort] for n in (1, 2, 3)]
    assert sorts == [[False], [True], []]
    assert after(SOURCE, view, click).sheet.start == 2


@given(st.permutations(list("abcde")))
def test_columns_stand_where_they_were_put(order):
    source = source_of(**{name: [1] for name in "abcde"})
    view = after(source, {}, ("arrange_columns", {"order": order[1:], "pinned": order[:1]}))
    assert shown_columns(source, view) == order


def test_the_last_column_cannot_be_hidden():
    with pytest.raises(InputError, match="last column"):
        after(
            SOURCE, {}, *[("toggle_column", {"column": name}) for name in ("team", "price", "day")]
        )


def test_copied_rows_are_whole_values_in_the_sheets_order():
    view = after(
        SOURCE, {"sort": [{"column": "price"}], "sheet": {"pinned": ["price"], "hidden": ["day"]}}
    )
    copied = copy_cells(SOURCE, view, [range(1), range(2, 9)], None, header=True)
    assert (copied.text, copied.rows) == ("price\tteam\r\n2\ta\r\n1400.5\tb\r\n\tb", 3)


def test_copied_text_stays_text():
    words = ["=1+1", "@x", "-", "a\tb", 'say "hi"', '"quoted"', "two\nlines", "<b>", "007"]
    copied = copy_cells(source_of(t=words), View(), [range(9)], "t", header=False)
    read = [cell for [cell] in csv.reader(io.StringIO(copied.text, newline=""), delimiter="\t")]
    assert read == ["'=1+1", "'@x", *words[2:]]
    assert "<b>" not in copied.html
    assert """<td style='mso-number-format:"\\@"'>007</td>""" in copied.html


def test_copying_too_much_names_the_limit():
    with pytest.raises(InputError, match="at most 333,333"):
        copy_cells(SOURCE, View(), [range(400_000)], None, header=False)


def test_a_histogram_gathers_a_long_tail_and_says_so():
    [profile] = profiles_of(source_of(n=[*range(100)] * 2 + [10**6, None]), View(), ["n"])
    assert profile.captions == ["0", "≥95"]
    assert [bar.tip for bar in profile.bars][::19] == [
        "0 – 4: 10 rows (5%)",
        "95 – 1,000,000: 11 rows (5.4%)",
    ]
    assert profile.tip == "0 – 1,000,000\n101 different values, 1 blank"


def test_words_show_their_commonest_values():
    [profile] = profiles_of(source_of(t=["a", "b", "b", None]), View(), ["t"])
    assert [(bar.left, bar.width, bar.tip) for bar in profile.bars] == [
        (0, 0.5, "b: 2 rows (50%)"),
        (0.5, 0.25, "a: 1 row (25%)"),
    ]
