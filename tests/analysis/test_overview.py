from datetime import date, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dashboard.analysis.overview.charts import charts_of
from dashboard.analysis.overview.children import children_of
from dashboard.analysis.overview.listing import listing_of
from dashboard.analysis.overview.nodes import step_label
from dashboard.analysis.report import report
from dashboard.analysis.selection import sheet_order
from dashboard.analysis.source import Source
from dashboard.analysis.views import first_view
from dashboard.errors import InputError
from dashboard.tables.cache import AnswerCache
from dashboard.tables.local import LocalTable
from dashboard.view import parse_view
from tests.samples import KINDS, after, arrow_table, in_order, rows_of_every_kind, source_of

NUMBERS = source_of(n=[*range(1, 13), None], odd=[n % 2 for n in range(13)])
BY_N = {"overview": {"by": ["n"], "bins": 3}}


def bins(source, view, *gestures):
    return report(source, after(source, view, *gestures))["overview"]["bins"]


def labels(source, view, *gestures):
    return [group["label"] for group in bins(source, view, *gestures)]


def group(first, last, column="n"):
    return {"column": column, "from": first, "through": last}


@given(
    rows_of_every_kind(1),
    st.lists(st.sampled_from(list(KINDS)), min_size=1, max_size=3, unique=True),
    st.integers(2, 4),
    st.booleans(),
    st.booleans(),
    st.data(),
)
def test_at_every_zoom_a_group_is_its_span_of_the_sheet(rows, by, count, flat, calendar, data):
    source = Source(LocalTable(arrow_table(rows), "test"))
    overview = {"by": by, "bins": count, "flat": flat, "calendar": by * calendar}
    view = parse_view(
        {"overview": {**overview, "aggregates": [{"function": "SUM", "column": "place"}]}}
    )
    sheet, span, children = in_order(rows, sheet_order(view)), (0, len(rows)), None
    for _ in range(6):
        node = listing_of(source, view).node
        groups = report(source, view)["overview"]["bins"]
        assert groups[0]["start"] == span[0]
        assert [g["start"] + g["rows"] for g in groups] == [g["start"] for g in groups[1:]] + [
            span[1]
        ]
        for one in groups:
            inside = sheet[one["start"] : one["start"] + one["rows"]]
            ends = [node.column.to_json(inside[end][node.column.name]) for end in (0, -1)]
            assert [one["first"], one["last"]] == ends
            assert one["values"] == [sum(row["place"] for row in inside)]
        if children and len(children) > 1:
            assert [(c.start, c.rows) for c in children] == [
                (g["start"], g["rows"]) for g in groups
            ]
        index = data.draw(st.integers(0, len(groups) - 1))
        [children] = children_of(node, [index])
        span = groups[index]["start"], groups[index]["start"] + groups[index]["rows"]
        view = parse_view(view.with_overview(zoom=node.path_into(index)).to_json())


def test_blanks_are_one_more_group():
    assert labels(NUMBERS, BY_N) == ["1 – 4", "5 – 8", "9 – 12", "(blank)"]


def test_cuts_win_and_leave_no_empty_group():
    view = {
        "overview": {"by": ["n"], "flat": True, "cuts": [{"zoom": [], "at": [99, 3.5, -1, 10]}]}
    }
    assert labels(NUMBERS, view) == ["1 – 3", "4 – 9", "10 – 12", "(blank)"]


def test_the_overview_sees_only_selected_rows():
    view = {**BY_N, "filters": [{"column": "odd", "values": [1]}]}
    assert [(b["first"], b["start"], b["rows"]) for b in bins(NUMBERS, view)] == [
        (2, 0, 2),
        (6, 2, 2),
        (10, 4, 2),
    ]


@pytest.mark.parametrize(
    ("gesture", "wanted"),
    [
        (("merge", {"group": group(5, 8), "upward": True}), ["1 – 8", "9 – 12"]),
        (("merge", {"group": group(5, 8), "upward": False}), ["1 – 4", "5 – 12"]),
        (("merge_all", {}), ["1 – 12"]),
        (("split_all", {}), [str(n) for n in range(1, 13)]),
        (
            ("split_evenly", {"group": group(5, 8), "parts": 2}),
            ["1 – 4", "5 – 6", "7 – 8", "9 – 12"],
        ),
        (("split_evenly", {"group": None, "parts": 2}), ["1 – 6", "7 – 12"]),
        (("split_fully", {"group": group(1, 4)}), ["1", "2", "3", "4", "5 – 8", "9 – 12"]),
        (("split_at", {"group": group(5, 8), "typed": "6"}), ["1 – 4", "5", "6 – 8", "9 – 12"]),
        (("split_at", {"group": None, "typed": "11, 2;3"}), ["1", "2", "3 – 10", "11 – 12"]),
    ],
)
def test_merging_and_splitting_and_reset(gesture, wanted):
    assert labels(NUMBERS, BY_N, gesture) == [*wanted, "(blank)"]
    assert after(NUMBERS, BY_N, gesture, ("reset_groups", {})) == parse_view(BY_N)


def test_a_comma_separates_typed_words_unless_it_is_part_of_one():
    source, view = source_of(t=["a", "b, c", "b, d", "e", "f"]), {"overview": {"by": ["t"]}}
    assert labels(source, view, ("split_at", {"group": None, "typed": "e, f"})) == [
        "a – b, d",
        "e",
        "f",
    ]
    assert labels(source, view, ("split_at", {"group": None, "typed": "b, d"})) == [
        "a – b, c",
        "b, d – f",
    ]


def test_the_same_merge_twice_takes_two_neighbours():
    twice = [("merge", {"group": group(1, 4), "upward": False})] * 2
    assert labels(NUMBERS, BY_N, *twice) == ["1 – 12", "(blank)"]


def test_a_merge_in_a_long_flat_list_keeps_the_view_short():
    source = source_of(n=list(range(3000)))
    view = after(
        source,
        {"overview": {"by": ["n"], "flat": True}},
        ("merge", {"group": group(1, 1), "upward": False}),
    )
    assert labels(source, view)[:3] == ["0", "1 – 2", "3"]
    assert len(str(view.to_json())) < 200


@pytest.mark.parametrize(
    ("gesture", "cause"),
    [
        (("merge", {"group": group(9, 12), "upward": False}), "no group on that side"),
        (("merge", {"group": {"column": "n", "blank": True}, "upward": True}), "Blanks"),
        (("split_at", {"group": None, "typed": "4,000"}), "4000 does not split 1 – 12"),
        (("split_at", {"group": None, "typed": "4,500"}), "Type 4500 or 4; 500"),
        (("split_at", {"group": None, "typed": "soon"}), "needs a number"),
        (("split_at", {"group": None, "typed": " ; "}), "at least one value"),
        (("split_evenly", {"group": None, "parts": 1}), "from 2 to 200"),
        (("group_by", {"level": 1, "column": "n"}), "already grouped"),
        (("zoom_to", {"path": [group(1, 1, "odd")]}), "not in “by”"),
        (("merge", {}), "cannot be used"),
        (("erase", {}), "no gesture"),
    ],
)
def test_an_impossible_gesture_says_why(gesture, cause):
    with pytest.raises(InputError, match=cause):
        after(NUMBERS, BY_N, gesture)


def test_a_zoom_cannot_skip_to_the_next_column():
    with pytest.raises(InputError, match="one value of “odd”"):
        bins(NUMBERS, {"overview": {"by": ["odd", "n"], "zoom": [group(1, 4)]}})


def test_dates_go_by_year_then_month_then_day():
    days = [(2023, 12, 31), (2024, 1, 5), (2024, 1, 5), (2024, 1, 31), (2024, 2, 29)]
    source = source_of(at=[datetime(*day, hour) for hour, day in enumerate(days)])
    view = after(source, {"overview": {"by": ["at"]}}, ("toggle_calendar", {}))
    for wanted, index in [
        (["2023", "2024"], 1),
        (["Jan 2024", "Feb 2024"], 0),
        (["5 Jan 2024", "31 Jan 2024"], 0),
    ]:
        assert labels(source, view) == wanted
        view = view.with_overview(zoom=listing_of(source, view).node.path_into(index))
        assert step_label(source, view.overview.zoom[-1]) == wanted[index]
    assert labels(source, view) == ["2024-01-05 01:00", "2024-01-05 02:00"]


def test_the_list_is_searched_and_sorted_with_no_result_last():
    source = source_of(city=["Oslo", "Bern", "Bonn", "Bonn", None], price=[3, None, 1, 9, 4])
    view = {
        "overview": {
            "by": ["city"],
            "flat": True,
            "aggregates": [{"function": "AVERAGE", "column": "price"}],
        }
    }
    by_price = ("order_groups", {"by": 0})
    assert labels(source, view, by_price) == ["Bonn", "(blank)", "Oslo", "Bern"]
    assert labels(source, view, by_price, by_price) == ["Oslo", "(blank)", "Bonn", "Bern"]
    assert labels(source, view, *[by_price] * 3) == ["Bern", "Bonn", "Oslo", "(blank)"]
    assert labels(source, view, ("order_groups", {"by": "value"})) == [
        "Oslo",
        "Bonn",
        "Bern",
        "(blank)",
    ]
    assert labels(source, view, by_price, ("search_groups", {"text": "O"})) == ["Bonn", "Oslo"]


def test_removing_a_summary_keeps_the_sort_on_the_right_one():
    first, second = ({"function": name, "column": "odd"} for name in ("SUM", "MAX"))
    view = {"overview": {"by": ["n"], "aggregates": [first, second], "order": {"by": 1}}}
    assert after(NUMBERS, view, ("remove_summary", {"summary": first})).overview.order.by == 0
    assert (
        after(NUMBERS, view, ("remove_summary", {"summary": second})).overview.order.by == "value"
    )


def test_long_ids_survive_the_browser():
    source = source_of(id=[2**60, 2**60 + 1, 2**60 + 2, 2**60 + 3])
    view = after(source, {"overview": {"by": ["id"], "bins": 2}})
    path = listing_of(source, view).node.path_into(1)
    assert path[0].from_ == str(2**60 + 2)
    assert [b["first"] for b in bins(source, view.with_overview(zoom=path))] == [
        2**60 + 2,
        2**60 + 3,
    ]


def test_a_node_that_was_visited_asks_the_table_nothing(tmp_path):
    view = parse_view(
        {"overview": {"by": ["n"], "bins": 3, "aggregates": [{"function": "SUM", "column": "n"}]}}
    )
    first = listing_of(Source(NUMBERS.table, AnswerCache(tmp_path)), view).columns

    class Unasked:
        version, columns = NUMBERS.table.version, NUMBERS.table.columns

    assert listing_of(Source(Unasked(), AnswerCache(tmp_path)), view).columns == first


@pytest.mark.parametrize(
    ("aggregate", "emphasised", "marker"),
    [
        ({"function": "COUNTIF", "criteria": ">2"}, [0, 0, 1, 0], None),
        ({"function": "MODE"}, [0, 3, 0, 0], None),
        ({"function": "MAX"}, [1, 3, 1, 0], 2.5 / 4),
        ({"function": "STDEV"}, [0, 3, 0, 0], 1.5 / 4),
    ],
)
def test_what_each_kind_of_chart_shows(aggregate, emphasised, marker):
    source = source_of(g=["a"] * 5 + ["b"], n=[1, 2, 2, 2, 3, 4])
    listing = listing_of(
        source,
        parse_view({"overview": {"by": ["g"], "aggregates": [{"column": "n", **aggregate}]}}),
    )
    charts = charts_of(listing, listing.summaries[0], [0])
    assert charts.counts.tolist() == [[1, 3, 1, 0]]
    assert charts.emphasised.tolist() == [emphasised]
    assert (None if charts.marker is None else charts.marker[0]) == marker


def test_the_first_view_averages_a_rating_before_numbers_that_name_people():
    rows = range(600)
    source = source_of(
        pupil=[n // 3 for n in rows],
        term=[n % 4 for n in rows],
        school=[f"school {n % 7}" for n in rows],
        rating=[1 + n % 5 for n in rows],
    )
    assert first_view(source).overview.aggregates[0].column == "rating"


def test_the_first_view_groups_by_repeated_words_and_averages_an_amount():
    rows = range(120)
    source = source_of(
        order_id=list(rows),
        note=[f"note {n}" for n in rows],
        country=["NO"] * 120,
        day=[date(2024, 1, 1 + n % 28) for n in rows],
        region=[f"region {n % 6}" for n in rows],
        sales=[n * 1.5 for n in rows],
    )
    view = first_view(source)
    assert (view.overview.by, view.overview.aggregates[0].column) == (("region",), "sales")
    assert len(labels(source, view)) == 6
    assert len(labels(source, view, ("group_by", {"level": 0, "column": "note"}))) == 8
