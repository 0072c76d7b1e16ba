"""What the tab chooses by itself: bins, clusters, colours, summaries and suggestions."""

from collections import Counter
from datetime import date, timedelta
from itertools import product

import numpy as np
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dashboard.analysis.distributions import frame as frames
from dashboard.analysis.distributions.added import with_added
from dashboard.analysis.distributions.current import frame_of
from dashboard.analysis.distributions.picture import Shading
from dashboard.analysis.distributions.suggestions import suggestions
from dashboard.analysis.pruning import pruned_view
from dashboard.analysis.report import report
from dashboard.analysis.source import Source
from dashboard.panels.distributions import distributions_drawing
from dashboard.view.column_names import renamed
from dashboard.view.distributions import Look
from tests import warehouses
from tests.analysis.test_distributions import reported, table_of
from tests.samples import after, source_of

MONDAY = date(2024, 1, 1)
WEIGHED = {"name": "v", "from_values": "v", "weight": "w"}


def shown(source, view):
    return report(source, view)["distributions"]


def first_shown(source):
    return shown(source, after(source, {}, ("show_tab", {"tab": "distributions"})))


@given(st.lists(st.tuples(st.sampled_from("abcdef"), st.none() | st.integers(0, 50)), max_size=20))
def test_the_heaviest_values_get_the_bins(rows):
    rows, totals = [("a", 1), *rows], Counter()
    for value, weight in rows:
        totals[value] += weight or 0
    source = source_of(g=["x"] * len(rows), v=[v for v, _ in rows], w=[w for _, w in rows])
    found = reported(source, group_by="g", columns=[WEIGHED | {"bins": 3}])
    bins = dict(zip(found["bins"]["v"], found["total"]["v"], strict=True))
    other = bins.pop("(other)", 0)
    assert sorted(bins.values()) == sorted(totals.values())[-3:]
    assert (bins, other) == ({v: totals[v] for v in bins}, totals.total() - sum(bins.values()))


def test_a_tail_of_few_rows_and_much_weight_is_not_gathered():
    values = [*np.linspace(0, 100, 2000), *np.linspace(200, 1000, 15)]
    source = source_of(g=["x"] * 2015, v=values, w=[1] * 2000 + [100] * 15)
    totals = reported(source, group_by="g", columns=[WEIGHED])["total"]["v"]
    assert totals[-1] < 0.1 * sum(totals)


def test_runs_of_values_stand_where_their_weight_is(monkeypatch):
    monkeypatch.setattr(frames, "_MOST_FINE_CELLS", 1)
    values, weights = np.arange(400.0), np.tile([9, 0, 0, 0, 0, 0, 0, 0, 0, 0], 40)
    source = source_of(g=["x"] * 400, v=values, w=weights)
    [row] = reported(source, group_by="g", columns=[WEIGHED], order={"by": "mean"})["rows"]
    assert row["score"] == pytest.approx(np.average(values, weights=weights))


def test_overlapping_slices_count_a_row_once_even_a_correction():
    days = [MONDAY + timedelta(day) for day in range(4)]
    source = source_of(d=days, v=["a"] * 4, w=[5, -1, 4, 2])
    spec = {"slices": {"column": "d", "covers": 3}, "columns": [WEIGHED]}
    frame = frame_of(source, after(source, {"distributions": spec}))
    assert frame.parted("v", np.array([True, False])).totals.tolist() == [8, 2]


def test_a_slice_of_several_years_names_its_last():
    source = source_of(d=[date(2020, 5, 1), date(2022, 5, 1)], v=[1, 2], w=[1, 1])
    spec = {"slices": {"column": "d", "every": "year", "covers": 3}, "columns": [WEIGHED]}
    assert (
        frame_of(source, after(source, {"distributions": spec})).label(0)
        == "2020-01-01 to 2022-12-31"
    )


@pytest.mark.parametrize("curve", ["power", "sigmoid", "log"])
@given(st.floats(0.5, 8), st.floats(0, 0.9))
def test_the_legend_reverses_the_curve(curve, strength, share):
    shading = Shading(curve, strength, None)
    assert shading.share_at(shading.bend(np.array(share))) == pytest.approx(share, abs=1e-6)


def test_one_scale_tells_large_rows_apart_and_shows_small_ones():
    source = table_of([[size] * 4 for size in [20] * 9 + [2000, 6000, 20_000]])
    spec = {"columns": [{"name": "n", "from_columns": ["c0", "c1", "c2", "c3"]}]}
    counted = frame_of(source, after(source, {"distributions": spec})).counted()
    shades = Shading.of(Look(), "global", [counted]).intensities(counted)[8:, 0]
    assert shades[0] > 0.2
    assert np.diff(shades).min() > 0.1


def by_humps(*rows):
    columns = [{"name": "n", "from_columns": [f"c{at}" for at in range(len(rows[0]))]}]
    found = reported(table_of(rows), columns=columns, order={"by": "humps", "descending": True})
    return [(row["counts"]["n"], row["score"]) for row in found["rows"]]


def test_two_humps_come_before_a_lopsided_row_and_two_stray_values():
    rows = [0, 0, 2, 1, 7], [1, 0, 0, 0, 1], [4, 0, 1, 2, 4], [40, 3, 2, 5, 45]
    assert [row for row, _ in by_humps(*rows)] == list(rows[::-1])


@given(st.lists(st.integers(0, 9), min_size=2, max_size=7).filter(any))
def test_only_a_row_with_a_valley_has_two_humps(row):
    trios = product(range(len(row)), repeat=3)
    has_valley = any(a < b < c and row[a] > row[b] < row[c] for a, b, c in trios)
    [(_, score)] = by_humps(row)
    assert (score > 0, score < 1) == (has_valley, True)


def towns_of_every_size():
    chance, sizes = np.random.default_rng(4), np.append(np.geomspace(1, 300, 56), [3e3, 6e3, 2e4])
    cases = (sizes[:, None] * chance.lognormal(0, 0.7, (59, 120))).round()
    return source_of(town=np.repeat([f"t{at:02}" for at in range(59)], 120), cases=cases.ravel())


def test_a_first_clustering_parts_rows_that_look_different():
    sizes = [cluster["rows"] for cluster in first_shown(towns_of_every_size())["clusters"]]
    assert 5 <= min(sizes) <= max(sizes) <= 25


def test_a_few_odd_rows_do_not_use_up_the_clusters():
    chance = np.random.default_rng(1)
    shapes = [[9, 8, 7, 6, 0], [6, 9, 8, 7, 0], [7, 6, 8, 9, 0]] * 15
    odd = [[1, 0, 0, 0, 0], [0, 0, 0, 0, 1], [0, 0, 0, 1, 0]]
    source = table_of([*(np.array(shapes) * 100 + chance.integers(0, 9, (45, 5))).tolist(), *odd])
    spec = {"columns": [{"name": "n", "from_columns": [f"c{at}" for at in range(5)]}]}
    ordering = ("set_order", {"changes": {"by": "cluster", "clusters": 3}})
    clusters = shown(source, after(source, {"distributions": spec}, ordering))["clusters"]
    assert [15 <= cluster["rows"] <= 18 for cluster in clusters] == [True] * 3


def test_groups_of_a_few_rows_are_not_suggested_first():
    sizes = np.geomspace(1, 1500, 50).astype(int)
    state = np.repeat([f"s{at}" for at in range(50)], sizes)
    chance = np.random.default_rng(1)
    kind = [f"k{at}" for at in chance.integers(0, 17, len(state))]
    source = source_of(state=state, kind=kind, sales=chance.lognormal(4, 1, len(state)))
    assert suggestions(source)[0].group_by == "kind"


def daily_counts():
    rows = list(product(["north", "south", "east", "west"], range(200)))
    cases = np.random.default_rng(1).poisson(30, len(rows))
    return source_of(
        county=[county for county, _ in rows],
        day=[MONDAY + timedelta(day) for _, day in rows],
        cumulative_cases=cases.reshape(4, -1).cumsum(axis=1).ravel(),
        price=cases / 7,
        cases=cases,
    )


def test_an_amount_over_time_is_suggested_first_for_each_place():
    source = daily_counts()
    best, found = suggestions(source)[0], first_shown(source)
    assert (best.group_by, best.columns[0].sources) == ("county", ("day", "cases"))
    assert found["bins"]["cases by day"][1] == "2024-01-08 to before 2024-01-15"
    assert {one.columns[0].weight for one in suggestions(source)} == {None, "cases"}


@pytest.mark.parametrize(
    "rows",
    [{"group_by": "county"}, {"slices": {"column": "day", "every": "year", "covers": 2}}],
    ids=str,
)
def test_a_group_shows_the_summary_that_suits_a_column(rows):
    source, names = daily_counts(), ["cases", "price", "cumulative_cases"]
    spec = rows | {"columns": [{"name": "p", "from_values": "price"}]}
    adding = [("toggle_ordinary", {"place": "beside", "column": name}) for name in names]
    new = frame_of(source, after(source, {"distributions": spec}, *adding))
    stored = frame_of(source, after(source, {"distributions": spec | {"beside": names}}))
    size = 200 if "group_by" in rows else 800
    for name, summarise in zip(names, (np.sum, np.mean, np.max), strict=True):
        cells = source.table.cells((), name).to_numpy().reshape(-1, size)
        assert sorted(new.values(name).to_pylist()) == pytest.approx(sorted(summarise(cells, 1)))
        assert sorted(stored.values(name).to_pylist()) == pytest.approx(sorted(cells.mean(1)))


def test_a_summary_follows_its_column_and_does_not_outlast_it():
    source, spec = (
        daily_counts(),
        {"group_by": "county", "columns": [{"name": "p", "from_values": "price"}]},
    )
    view = after(source, {"distributions": spec}, ("order_by_column", {"column": "cases"}))
    other = source_of(county=["a", "a"], price=[1, 2], new=[3, 4])
    moved, _ = pruned_view(other, renamed(view, {"cases": "new"}))
    assert frame_of(other, moved).values("new").to_pylist() == [7]
    assert "cases" not in str(pruned_view(other, view.to_json())[0].distributions)


def test_a_stored_view_keeps_its_bins_order_and_clusters():
    source = towns_of_every_size()
    spec = {
        "group_by": "town",
        "columns": [{"name": "n", "from_values": "cases"}],
        "order": {"by": "cluster"},
    }
    added = [{"name": "kind", "value": "cluster", "distributions": spec}]
    view = after(
        source,
        {"distributions": spec, "added": added},
        ("set_look", {"part": "scheme", "text": "Reds"}),
    )
    found = shown(source, view)
    assert (len(found["bins"]["n"]), found["bins"]["n"][5]) == (15, "20 to under 50")
    assert [cluster["rows"] for cluster in found["clusters"]] == [56, 1, 1, 1]
    assert " ".join(row["label"][1:] for row in found["rows"]) == (
        "00 03 01 02 04 05 06 07 08 09 10 11 12 13 14 15 17 16 18 19 20 21 22 23 24 25 27 26 28 30 "
        "29 31 32 34 33 35 36 37 39 38 40 41 42 44 43 45 47 46 48 49 52 50 51 53 54 55 56 57 58"
    )
    kinds = Counter(with_added(source, view.added).table.cells((), "kind").to_pylist())
    assert kinds == {one["name"]: 120 * one["rows"] for one in found["clusters"]}


def test_stored_bins_of_dates_stay_where_they_hide_no_weight():
    spread = {"name": "d", "from_values": "day", "weight": "cases"}
    bins = reported(daily_counts(), group_by="county", columns=[spread])["bins"]["d"]
    assert (len(bins), bins[1]) == (21, "2024-01-08 to before 2024-01-18")


@pytest.mark.parametrize(
    "form",
    [
        {"group": "county", "column": "day", "weight": "cases"},
        {
            "rows": "slices",
            "moment": "day",
            "every": "month",
            "covers": "2",
            "column": "county",
            "weight": "cases",
            "bins": "2",
        },
    ],
    ids=["weeks", "heaviest"],
)
def test_a_warehouse_with_more_days_than_it_lists_gives_the_same(form):
    local = daily_counts()
    data = pa.table({c.name: local.table.cells((), c.name) for c in local.table.columns})
    remote = Source(warehouses.duck().opened(data, 60))
    adding = [
        ("toggle_ordinary", {"place": "beside", "column": name})
        for name in ("cases", "cumulative_cases")
    ]

    def seen(source):
        view = after(source, {}, ("save_distribution", {"form": form}), *adding)
        return shown(source, view), distributions_drawing(source, view, 1300, 700)["table"]["block"]

    assert seen(remote) == seen(local)


def test_show_me_outlasts_the_distribution_that_the_order_named():
    source = daily_counts()
    columns = [{"name": name, "from_values": name} for name in ("price", "cases")]
    spec = {"group_by": "county", "columns": columns, "order": {"column": "cases"}, "show_me": True}
    view = after(source, {"distributions": spec}, ("remove_distribution", {"name": "cases"}))
    assert "message" not in distributions_drawing(source, view, 1300, 700)
