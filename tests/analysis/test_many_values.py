"""Columns with more values than a warehouse lists, against the same table held locally."""

import random
from datetime import datetime, timedelta

import pyarrow as pa
import pytest

from dashboard.analysis.buckets import buckets_of
from dashboard.analysis.filters.scatter import marks_of
from dashboard.analysis.limiting import limited
from dashboard.analysis.report import report
from dashboard.analysis.sheet.profile import profiles_of
from dashboard.analysis.source import Source
from dashboard.analysis.views import checked_view
from dashboard.errors import InputError
from dashboard.panels.filters import filters_drawing
from dashboard.tables.local import LocalTable
from dashboard.tables.questions import within
from dashboard.view.filters import Scatter
from tests import warehouses
from tests.samples import after

ROWS, MOST_VALUES = 2400, 100
TOTAL = [{"function": "SUM", "column": "place"}]


@pytest.fixture(scope="module")
def both():
    chance = random.Random(3)
    columns = {
        "place": range(ROWS),
        "amount": [
            chance.choice([None, 0.0, *[chance.lognormvariate(3, 1)] * 8]) for _ in range(ROWS)
        ],
        "when": [
            datetime(2023, 11, 5) + timedelta(seconds=chance.randrange(10**7)) for _ in range(ROWS)
        ],
        "name": pa.array(
            [f"{chance.choice('aÁbBçz')}{chance.randrange(900)}" for _ in range(ROWS)],
            pa.large_string(),
        ),
        "side": pa.array([chance.choice(["east", "west"]) for _ in range(ROWS)], pa.large_string()),
    }
    data = pa.table(columns)
    return Source(warehouses.duck().opened(data, MOST_VALUES)), Source(LocalTable(data, "local"))


def reported(source, view, *gestures):
    return report(source, after(source, view, *gestures))


def assert_same(both, view, *gestures):
    remote, local = (reported(source, view, *gestures) for source in both)
    assert remote == local


@pytest.mark.parametrize("column", ["amount", "when", "name"])
def test_split_points_are_approximate_and_counts_exact_down_to_single_values(both, column):
    remote, local = both
    overview, labelled = {"by": [column], "bins": 4, "aggregates": TOTAL}, []
    for _ in range(4):
        found = reported(remote, {"overview": overview})["overview"]
        labelled.append(found.get("approximate", False))
        cuts = [
            {
                "zoom": overview.get("zoom", []),
                "at": [b["first"] for b in found["bins"] if b["first"]],
            }
        ]
        assert (
            found["bins"]
            == reported(local, {"overview": overview | {"cuts": cuts}})["overview"]["bins"]
        )
        group = found["bins"][2]
        step = {"column": column, "from": group["first"], "through": group["last"]}
        overview["zoom"] = [*overview.get("zoom", []), step]
    assert (labelled[0], labelled[-1]) == (True, False)


def test_own_groups_calendars_and_searches_are_exact(both):
    by_amount = {"overview": {"by": ["amount"], "aggregates": TOTAL}, "sheet": {"start": 1234}}
    assert_same(both, by_amount, ("split_at", {"group": None, "typed": "10; 10.5; 300"}))
    by_month = {"by": ["when"], "calendar": ["when"], "aggregates": TOTAL}
    assert_same(both, {"overview": by_month})
    year = {"column": "when", "from": "2024-01-01", "below": "2025-01-01"}
    assert_same(both, {"overview": by_month | {"zoom": [year]}})
    named = {"by": ["name"], "cuts": [{"at": ["b", "c", "z"]}], "search": "Á12"}
    assert_same(both, {"overview": named})


def test_a_range_filter_is_guided_exactly(both):
    filters = [
        {"column": "amount", "ranges": [{"from": 12.5, "through": 40}]},
        {"column": "side", "values": ["east"]},
    ]
    view = {"filters": filters, "widgets": [{"column": "amount"}]}
    remote, local = (reported(source, view)["widgets"][0] for source in both)
    assert (remote["domain"], remote["blank"]) == (local["domain"], local["blank"])
    assert remote["approximate"]
    selected = reported(both[1], view)["selection"]["rows"]
    for interval in remote["box"]:
        click = ("toggle_range", {"column": "amount", "range": interval["range"]})
        assert reported(both[1], view, click)["selection"]["rows"] == selected + interval["change"]


@pytest.mark.parametrize("own", [{"values": ["z7", "b12"]}, {"contains": "1"}])
def test_a_filter_of_words_lists_only_single_values_and_searches_them_all(both, own):
    view = {
        "filters": [{"column": "name", **own}],
        "widgets": [{"column": "name", "search": "ç88"}],
    }
    remote, local = (reported(source, view)["widgets"][0]["categories"] for source in both)
    assert [entry for entry in remote if entry not in local] == []
    found = {entry["value"] for entry in local if "ç88" in entry["value"]}
    assert found and found <= {entry["value"] for entry in remote}  # noqa: PT018
    shown = checked_view(both[0], view | {"filter_panel": {"open": True}})
    assert all(value in str(filters_drawing(both[0], shown)["widgets"]) for value in found)


@pytest.mark.parametrize("column", ["amount", "when", "name"])
def test_the_bars_of_a_header_hold_what_they_say(both, column):
    remote, local = both
    view = checked_view(remote, {"filters": [{"column": "side", "values": ["east"]}]})
    groups, [profile] = buckets_of(remote, column).groups, profiles_of(remote, view, [column])
    assert profile.bars
    for bar, first, last in zip(profile.bars, groups.firsts, groups.lasts, strict=True):
        inside = within(column, first.as_py(), last.as_py())
        rows, east = (
            local.table.count((inside, *more)) for more in ([], [within("side", "east", "east")])
        )
        assert bar.selected == east / rows


def test_a_scatter_plot_has_every_row(both):
    density = marks_of(both[0], Scatter(x="when", y="place"), ())
    assert density.every.sum() == ROWS


def test_distributions(both):
    spread = {"name": "d", "from_values": "amount", "edges": [5, 20, 50]}
    assert_same(both, {"distributions": {"group_by": "side", "columns": [spread]}})
    slices = {"column": "when", "every": "week", "covers": 2}
    assert_same(both, {"distributions": {"slices": slices, "columns": [spread]}})
    for spec, cause in [({"group_by": "name"}, "too many different"), ({}, "Group them")]:
        columns = [spread if spec else {"name": "d", "from_columns": ["place", "amount"]}]
        with pytest.raises(InputError, match=cause):
            reported(both[0], {"distributions": spec | {"columns": columns}})


def test_a_limited_link_keeps_its_zoom_within_its_rows(both):
    view = {
        "filters": [{"column": "side", "values": ["east"]}],
        "overview": {"by": ["amount"], "zoom": [{"column": "amount", "from": 3, "through": 90}]},
    }
    remote, local = (limited(s, checked_view(s, view), ["amount"])[1] for s in both)
    assert remote.overview.zoom == local.overview.zoom
