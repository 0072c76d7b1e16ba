from datetime import date, datetime, timedelta
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dashboard.analysis.filters.advice import rescues, toward
from dashboard.analysis.filters.defaults import widget_for
from dashboard.analysis.filters.guidance import guides_of
from dashboard.analysis.filters.layout import layout_of
from dashboard.analysis.filters.phrases import filter_phrase
from dashboard.analysis.filters.scatter import marks_of
from dashboard.analysis.report import report
from dashboard.analysis.selection import selected
from dashboard.analysis.sheet.profile import profiles_of
from dashboard.analysis.source import Source
from dashboard.errors import InputError
from dashboard.tables.local import LocalTable
from dashboard.view import parse_view
from dashboard.view.filters import Filter, Scatter, Widget
from tests.samples import KINDS, after, arrow_table, rows_of_every_kind, source_of


def size(source, view):
    return source.table.count(selected(source, view))


def clicks_of(source, view):
    """Every click that the widgets offer, with what the report says of it."""
    for widget in report(source, view)["widgets"]:
        name, to_view = widget["column"], source.column(widget["column"]).to_view
        for entry in [*widget.get("domain", []), *widget.get("box", [])]:
            yield ("toggle_range", {"column": name, "range": entry["range"]}), entry
        for entry in [*widget.get("categories", []), widget["blank"]]:
            yield ("toggle_value", {"column": name, "value": to_view(entry.get("value"))}), entry


@st.composite
def filtered(draw):
    """A table, and a view that a run of gestures has led to."""
    source = Source(LocalTable(arrow_table(draw(rows_of_every_kind(3, 25))), "test"))
    names = draw(st.lists(st.sampled_from(list(KINDS)), min_size=1, max_size=3, unique=True))
    widgets = [
        {
            "column": name,
            "intervals": draw(st.integers(2, 4)),
            "round": draw(st.booleans()),
            "log": draw(st.booleans()),
            "search": draw(st.sampled_from(["", "a"])),
        }
        for name in names
    ]
    view = parse_view({"widgets": widgets})
    for _ in range(draw(st.integers(0, 6))):
        name = draw(st.sampled_from(names))
        column = source.column(name)
        value = column.to_json(draw(KINDS[name][1]))
        others = [("pause_filter", {}), ("keep_criteria", {"criteria": f"<>{value}"})]
        others += (
            [("type_range", {"texts": [str(value), ""]})]
            if column.is_scaled
            else [("tick_all", {}), ("keep_containing", {})]
        )
        other = st.sampled_from([(kind, {"column": name, **more}) for kind, more in others])
        clicks = st.sampled_from([click for click, _ in clicks_of(source, view)])
        view = after(source, view, draw(clicks | other))
    return source, view


@settings(max_examples=250)
@given(filtered())
def test_every_predicted_change_is_what_the_click_does(case):
    source, view = case
    for click, entry in clicks_of(source, view):
        assert size(source, after(source, view, click)) - size(source, view) == entry["change"], (
            click
        )


@given(filtered())
def test_rows_and_violations_of_each_interval(case):
    source, view = case
    where = selected(source, view)
    for (_, click), entry in clicks_of(source, view):
        only = {"ranges": [click["range"]]} if "range" in click else {"values": [click["value"]]}
        inside = selected(source, parse_view({"filters": [{"column": click["column"], **only}]}))
        window = source.table.window(inside, (), range(99), ["place"], where)
        failed = [
            sum(not passed[row] for passed in window.passed)
            for row in range(len(window.cells["place"]))
        ]
        assert [entry["selected"], *entry["violations"]] == [
            sum(min(n, 4) == level for n in failed) for level in range(5)
        ]


@settings(max_examples=250)
@given(filtered())
def test_an_empty_selection_is_never_a_dead_end(case):
    source, view = case
    if size(source, view):
        assert rescues(source, view) == []
        return
    fewest = next(
        count
        for count in range(len(view.filters) + 1)
        for kept in combinations(view.filters, len(view.filters) - count)
        if size(source, view.but(filters=kept))
    )
    proposals = rescues(source, view)
    assert proposals
    for proposal in proposals:
        assert size(source, view.but(filters=proposal.filters)) == proposal.rows > 0
        assert len(set(view.filters) - set(proposal.filters)) == len(proposal.steps) == fewest


@given(filtered(), st.integers(1, 25))
def test_proposals_end_nearer_the_target_and_no_single_click_beats_the_best(case, target):
    source, view = case

    def gap(rows):
        return abs(np.log(rows / target)) if rows else np.inf

    now, proposals = size(source, view), toward(source, view, target)
    for proposal in proposals:
        assert size(source, view.but(filters=proposal.filters)) == proposal.rows
        assert gap(proposal.rows) < gap(now)
    best = min(gap(now + entry["change"]) for _, entry in clicks_of(source, view))
    assert gap(proposals[0].rows if proposals else now) <= best + 1e-9


def edges(source, **widget):
    layout = layout_of(source, Widget(**widget))
    return [[piece.range.from_ for piece in pieces[1:]] for pieces in (layout.domain, layout.box)]


@given(st.lists(st.integers(-99, 999).map(lambda n: n / 7), min_size=1), st.integers(2, 9))
def test_edges_are_equal_widths_and_percentiles(values, intervals):
    domain, box = edges(source_of(x=[*values, None, float("inf")]), column="x", intervals=intervals)
    assert domain == pytest.approx(
        np.linspace(min(values), max(values), intervals + 1)[1:-1], 1e-11, 1e-11
    )
    assert box == pytest.approx(np.percentile(values, [2, 25, 50, 75, 98]), 1e-11, 1e-11)


def test_round_log_and_calendar_edges():
    source = source_of(
        price=[1, 37, 1_000_000], day=[date(2023, 1, 20), date(2023, 5, 1), date(2023, 12, 9)]
    )
    assert edges(source, column="price", round=True)[0] == [
        200_000,
        400_000,
        600_000,
        800_000,
        1_000_000,
    ]
    assert edges(source, column="price", log=True)[0] == pytest.approx(
        [10, 100, 1000, 10_000, 100_000]
    )
    assert edges(source, column="day", round=True, intervals=4)[0] == [
        "2023-04-01",
        "2023-07-01",
        "2023-10-01",
    ]


def test_a_column_with_a_long_tail_starts_on_a_log_scale():
    source = source_of(price=[*range(20, 219), 10_000], even=list(range(200)))
    assert (widget_for(source, "price").log, widget_for(source, "even").log) == (True, False)


WORDS = source_of(
    city=["Oslo", "Bern", "Bonn", None, "Rome"],
    n=[1, 2, 3, 4, None],
    x=[0.5] * 5,
    at=[datetime(2024, 3, 31, 14)] * 5,
)


@pytest.mark.parametrize(
    ("given", "phrase"),
    [
        ({"column": "city", "values": ["Oslo", "Bern", None]}, "city is Oslo, Bern or blank"),
        ({"column": "city", "values": list("abcdef")}, "city is a, b, c or 3 others"),
        ({"column": "city", "every": True, "without": ["Oslo"]}, "city is not Oslo"),
        (
            {"column": "city", "contains": "b", "without": ["Bonn"]},
            "city contains “b”, but is not Bonn",
        ),
        (
            {"column": "n", "ranges": [{"from": 1500.5, "below": 3000}, {"below": 1}]},
            "n is 0 or less or 1,501 to 2,999",
        ),
        (
            {"column": "x", "ranges": [{"from": 1, "below": 2}, {"from": 2, "through": 2.5}]},
            "x is 1 to 2.5",
        ),
        ({"column": "x", "ranges": [{"below": 1.58333333333}]}, "x is under 1.583"),
        ({"column": "at", "ranges": [{"from": "2024-01-01"}]}, "at is 2024-01-01 or later"),
        (
            {"column": "at", "ranges": [{"from": "2024-01-01", "below": "2025-01-01"}]},
            "at is in 2024",
        ),
        (
            {"column": "at", "ranges": [{"through": "2024-01-01"}]},
            "at is 2024-01-01 00:00 or earlier",
        ),
        ({"column": "n", "criteria": ">=2"}, "n ≥\N{NO-BREAK SPACE}2"),
    ],
)
def test_filters_read_as_plain_words(given, phrase):
    assert filter_phrase(WORDS, Filter.model_validate(given)) == phrase


def test_all_ticks_what_the_search_finds():
    view = after(
        WORDS, {"widgets": [{"column": "city", "search": "b"}]}, ("tick_all", {"column": "city"})
    )
    assert view.filters[0].values == ("Bern", "Bonn")


def test_a_typed_range_takes_in_both_ends_and_the_whole_last_day():
    assert size(WORDS, after(WORDS, {}, ("type_range", {"column": "n", "texts": ["2", "3"]}))) == 2
    assert (
        size(WORDS, after(WORDS, {}, ("type_range", {"column": "at", "texts": ["", "2024-03-31"]})))
        == 5
    )
    with pytest.raises(InputError, match="after its end"):
        after(WORDS, {}, ("type_range", {"column": "n", "texts": ["3", "2"]}))


def test_a_dragged_range_of_days_keeps_what_its_words_say():
    source = source_of(at=[datetime(2024, 1, 1, 12) + timedelta(day) for day in range(300)])
    view = after(
        source, {"widgets": [{"column": "at"}]}, ("drag_range", {"column": "at", "x": [0.1, 0.5]})
    )
    ends = filter_phrase(source, view.filters[0]).removeprefix("at is ").split(" to ")
    assert (
        size(source, view) == (date.fromisoformat(ends[1]) - date.fromisoformat(ends[0])).days + 1
    )


def test_a_hundred_thousand_values():
    source = source_of(
        code=[f"c{n % 100_000}" for n in range(100_010)], odd=[n % 2 for n in range(100_010)]
    )
    view = parse_view(
        {"filters": [{"column": "odd", "values": [0]}], "widgets": [{"column": "code"}]}
    )
    [guide] = guides_of(source, view.filters, view.widgets)
    assert (guide.value_at(0), guide.values.change[:2].tolist()) == ("c0", [2 - 50_005, -50_005])


def test_headers_show_the_selection_against_the_whole():
    view = parse_view({"filters": [{"column": "n", "ranges": [{"from": 3}]}]})
    numbers, cities = profiles_of(WORDS, view, ["n", "city"])
    assert [bar.selected for bar in numbers.bars] == [0, 0, 1, 1]
    assert [bar.tip for bar in cities.bars][:2] == [
        "Bern: 1 row (20%), 0 selected",
        "Bonn: 1 row (20%), 1 selected",
    ]


def test_many_rows_are_a_density_in_which_every_row_counts():
    source = source_of(x=[n / 10 for n in range(3000)], side=["left", "right"] * 1500)
    view = after(
        source,
        {"filter_panel": {"scatter": {"x": "x", "y": "side"}}},
        ("drag_box", {"x": [0, 0.5], "y": [0.6, 0.9]}),
    )
    assert [filter_phrase(source, one) for one in view.filters] == [
        "x is 150 or less",
        "side is right",
    ]
    density = marks_of(source, Scatter(x="x", y="side"), selected(source, view))
    assert (density.every.sum(), density.selected.sum(axis=1).tolist()) == (3000, [0, 750])
