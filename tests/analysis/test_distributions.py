import math
from collections import Counter
from datetime import date, timedelta
from itertools import accumulate

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from dashboard.analysis.distributions.added import with_added
from dashboard.analysis.distributions.bands import positions_in
from dashboard.analysis.distributions.picture import Shading, line_starts, reduced
from dashboard.analysis.distributions.suggestions import suggestions, title_of
from dashboard.analysis.pruning import pruned_view
from dashboard.analysis.report import report
from dashboard.analysis.views import checked_view
from dashboard.errors import InputError
from tests.samples import after, source_of

POSITIONS = [1, 2.5, 4, 10]
AGES = {"name": "age", "from_columns": ["c0", "c1", "c2", "c3"], "positions": POSITIONS}
counts = st.lists(st.lists(st.integers(0, 6), min_size=4, max_size=4), min_size=1, max_size=8)


def table_of(rows, labels=None):
    columns = {f"c{at}": list(column) for at, column in enumerate(zip(*rows, strict=True))}
    return source_of(name=labels or [f"row {at}" for at in range(len(rows))], **columns)


def reported(source, filters=(), **spec):
    view = checked_view(source, {"filters": filters, "distributions": spec})
    return report(source, view)["distributions"]


def described(counts, by):
    values = np.repeat(POSITIONS, counts)
    if not len(values) or (by in ("skewness", "kurtosis", "bimodality") and np.ptp(values) == 0):
        return None
    return {
        "mean": np.mean,
        "median": lambda v: v[(len(v) - 1) // 2],
        "min": np.min,
        "max": np.max,
        "stdev": np.std,
        "variance": np.var,
        "skewness": stats.skew,
        "kurtosis": stats.kurtosis,
        "bimodality": lambda v: (stats.skew(v) ** 2 + 1) / (stats.kurtosis(v) + 3),
    }[by](values)


@pytest.mark.parametrize(
    "by",
    ["mean", "median", "min", "max", "stdev", "variance", "skewness", "kurtosis", "bimodality"],
)
@given(counts, st.booleans())
def test_descriptors(by, rows, descending):
    order = {"by": by, "descending": descending}
    found = reported(table_of(rows), columns=[AGES], order=order)["rows"]
    scores = [described(row, by) for row in rows]
    sign = -1 if descending else 1
    wanted = sorted(
        range(len(rows)),
        key=lambda at: math.inf if scores[at] is None else round(sign * scores[at], 9),
    )
    assert [row["label"] - 1 for row in found] == wanted
    assert [row["score"] for row in found] == pytest.approx([scores[at] for at in wanted], abs=1e-9)


def distance(a, b, metric):
    if metric == "euclidean":
        return math.dist(a, b)
    if metric != "mdpa":
        if not sum(a) or not sum(b):
            return None
        a, b = ([count / sum(row) for count in row] for row in (a, b))
    gaps = [abs(x - y) for x, y in zip(accumulate(a), accumulate(b), strict=True)]
    areas = np.dot(gaps[:-1], np.diff(POSITIONS))
    return {"mdpa": sum(gaps), "ks": max(gaps), "area": areas, "shares": math.dist(a, b)}[metric]


@pytest.mark.parametrize("metric", ["euclidean", "mdpa", "area", "ks", "shares"])
@given(counts)
def test_likeness_starts_with_the_chosen_row(metric, rows):
    order = {"by": "similarity", "to": f"row {len(rows) - 1}", "metric": metric}
    found = reported(table_of(rows), label="name", columns=[AGES], order=order)["rows"]
    scores = [row["score"] for row in found]
    assert found[0]["label"] == order["to"]
    assert scores == pytest.approx(
        [distance(r["counts"]["age"], rows[-1], metric) for r in found], abs=1e-9
    )
    known = [round(score, 9) for score in scores if score is not None]
    assert known == sorted(known)


def test_likeness_to_a_namesake_that_a_filter_leaves_out():
    source = table_of(
        [[9, 0, 0, 0], [0, 0, 0, 9], [5, 1, 0, 0], [0, 0, 1, 5]], ["a", "a", "b", "c"]
    )
    view = after(
        source,
        {"distributions": {"label": "name", "columns": [AGES]}},
        ("pick_rows", {"start": 1, "stop": 2, "of": "table"}),
        ("order_by_likeness", {}),
        ("set_filters", {"filters": [{"column": "name", "values": ["b", "c"]}]}),
    )
    assert [row["label"] for row in report(source, view)["distributions"]["rows"]] == ["c", "b"]


raw = st.lists(
    st.tuples(st.sampled_from(["a", "b", None]), st.none() | st.integers(0, 9), st.integers(0, 3)),
    max_size=30,
).map(lambda rows: [("a", 0, 1), *rows])


@given(raw, st.booleans())
def test_raw_rows_in_typed_bins(rows, weighed):
    source = source_of(**dict(zip("gvw", map(list, zip(*rows, strict=True)), strict=True)))
    spread = {
        "name": "v",
        "from_values": "v",
        "edges": [3, 20, 7],
        "weight": "w" if weighed else None,
    }
    found = reported(
        source, [{"column": "w", "ranges": [{"from": 1}]}], group_by="g", columns=[spread]
    )
    wanted = {group: [0] * 4 for group, _, weight in rows if weight}
    for group, value, weight in rows:
        if weight and value is not None:
            wanted[group][(value >= 3) + (value >= 7)] += weight if weighed else 1
    assert {row["label"]: row["counts"]["v"] for row in found["rows"]} == wanted
    assert found["bins"]["v"] == ["2 or less", "3 to 6", "7 to 19", "20 or more"]


@given(
    st.lists(st.tuples(st.integers(0, 40), st.integers(1, 2)), min_size=1, max_size=30),
    st.integers(1, 3),
)
def test_overlapping_weeks(rows, covers):
    monday = date(2024, 1, 1)
    source = source_of(d=[monday + timedelta(day) for day, _ in rows], v=[v for _, v in rows])
    slices = {"column": "d", "every": "week", "covers": covers}
    found = reported(source, slices=slices, columns=[{"name": "v", "from_values": "v"}])["rows"]
    first, last = min(rows)[0] // 7, max(rows)[0] // 7
    starts = range(first, max(first, last - covers + 1) + 1)
    assert [row["label"] for row in found] == [str(monday + timedelta(7 * week)) for week in starts]
    for week, row in zip(starts, found, strict=True):
        inside = Counter(v for day, v in rows if week <= day // 7 < week + covers)
        assert row["counts"]["v"] == [inside[v] for v in sorted({v for _, v in rows})]


@pytest.mark.parametrize(
    ("cells", "bins"),
    [
        (["[5, 4, 5]", None, "[10]"], ["4", "5", "10"]),
        (["Red; blue;Red", None, "tan"], ["blue", "Red", "tan"]),
    ],
)
def test_lists_in_cells(cells, bins):
    source, columns = source_of(g=["a", "b", "a"], x=cells), [{"name": "x", "from_list": "x"}]
    each, grouped = (
        reported(source, columns=columns),
        reported(source, group_by="g", columns=columns),
    )
    assert each["bins"]["x"] == bins
    assert [row["counts"]["x"] for row in each["rows"]] == [[1, 2, 0], [0, 0, 0], [0, 0, 1]]
    assert [row["counts"]["x"] for row in grouped["rows"]] == [[1, 2, 1], [0, 0, 0]]


@pytest.mark.parametrize("by", ["mean", "min", "max", "stdev", "skewness"])
def test_scores_of_raw_rows_are_the_values_own_whatever_the_bins(by):
    values = np.random.default_rng(1).lognormal(3, 1.5, (3, 200)).round(1)
    source = source_of(g=np.repeat([0, 1, 2], 200), v=values.ravel())
    found = reported(
        source, group_by="g", columns=[{"name": "v", "from_values": "v"}], order={"by": by}
    )
    compute = {"stdev": np.std, "skewness": stats.skew}.get(by) or getattr(np, by)
    assert {r["label"]: r["score"] for r in found["rows"]} == pytest.approx(
        dict(enumerate(map(compute, values)))
    )
    assert max(found["total"]["v"]) < 200


def test_words_have_an_order_only_when_it_is_typed():
    source = source_of(g=["a", "a", "b"], v=["low", "high", "high"])
    spread, order = {"name": "v", "from_values": "v"}, {"by": "mean"}
    for refused in (order, {"by": "cluster", "metric": "ks"}):
        with pytest.raises(InputError, match="order"):
            reported(source, group_by="g", columns=[spread], order=refused)
    found = reported(
        source, group_by="g", columns=[spread | {"edges": ["low", "high"]}], order=order
    )
    assert [row["score"] for row in found["rows"]] == [1.5, 2]
    with pytest.raises(InputError, match="leaves out “high”"):
        reported(source, group_by="g", columns=[spread | {"edges": ["low"]}])


def test_a_negative_count_is_refused():
    with pytest.raises(InputError, match="“c1” comes to -2"):
        reported(table_of([[1, -2, 0, 0]]), columns=[AGES])


@given(st.integers(1, 40), st.integers(1, 12), st.sampled_from(["min", "mean", "max"]))
def test_lines_hold_every_row_once(rows, pixels, how):
    values, starts = np.random.default_rng(rows).random((rows, 3)), line_starts(rows, pixels)
    parts = np.split(values, starts[1:])
    assert len(parts) == min(rows, pixels)
    assert reduced(values, starts, how) == pytest.approx(
        np.array([getattr(np, how)(p, axis=0) for p in parts])
    )


def test_the_two_curves():
    assert Shading("power", 3, None).bend(np.array([0.5])) == [0.875]
    assert Shading("sigmoid", 2, None).bend(np.array([0.5])) == pytest.approx(math.tanh(0.5))


@pytest.mark.parametrize(
    ("names", "wanted"),
    [
        (("age_0_4", "age_5_9", "age_10_19", "age_20_plus"), (2.5, 7.5, 15, 25)),
        (("Under 5", "5 to 9", "10 to 14"), (2.5, 7.5, 12.5)),
        (("2022", "2023", "2025"), (2022, 2023, 2025)),
        (("Jan", "Feb", "Mar"), None),
    ],
)
def test_positions_come_from_names(names, wanted):
    assert positions_in(names) == wanted


def test_counts_in_columns_are_suggested_first():
    assert title_of(suggestions(table_of([[1, 2, 3, 4]] * 5))[0]) == "c of each name"


YOUNG, OLD = [9, 3, 1, 0], [0, 1, 3, 9]


def sheet_column(source, view, name):
    return with_added(source, view.added).table.cells((), name).to_pylist()


def test_a_named_cluster_becomes_a_column_that_outlasts_the_filters_and_can_go():
    source = table_of([YOUNG, OLD, YOUNG, OLD, OLD])
    spec = {"label": "name", "columns": [AGES], "order": {"by": "cluster", "clusters": 2}}
    view = after(
        source,
        {
            "filters": [{"column": "name", "every": True, "without": ["row 4"]}],
            "distributions": spec,
        },
    )
    index = [row["counts"]["age"] for row in report(source, view)["distributions"]["rows"]].index(
        OLD
    ) // 2
    view = after(
        source,
        view,
        ("name_cluster", {"index": index, "text": "Old"}),
        ("add_as_column", {"value": "cluster"}),
        ("set_filters", {"filters": [{"column": "age cluster", "values": ["Old"]}]}),
        ("group_by", {"level": 0, "column": "age cluster"}),
    )
    young = f"Cluster {2 - index}"
    assert sheet_column(source, view, "age cluster") == [young, "Old", young, "Old", None]
    assert report(source, view)["selection"]["rows"] == 2
    view = after(source, view, ("remove_added", {"name": "age cluster"}))
    assert (view.added, view.filters, view.distributions.beside) == ((), (), ())


@pytest.mark.parametrize("keep", [True, False])
@pytest.mark.parametrize(
    "rows", [{"label": "name"}, {}, {"group_by": "name"}, {"slices": {"column": "day"}}], ids=str
)
@pytest.mark.parametrize("names", [["a", "b", "c"], ["a", "b", "b"]])
def test_keep_and_exclude_reach_the_whole_dashboard(rows, keep, names):
    days = [date(2024, 1, day) for day in (1, 2, 3)]
    source = source_of(name=names, day=days, c0=[1, 2, 3], c1=[1, 1, 1])
    spec = {**rows, "columns": [{"name": "n", "from_columns": ["c0", "c1"]}]}
    picking = ("pick_rows", {"start": 1, "stop": 2, "of": "overview"})
    view = after(
        source,
        {"distributions": spec, "sheet": {"count": 9}},
        picking,
        ("keep_picks", {"keep": keep}),
    )
    picked = {2, 3} if "group_by" in rows and names[2] == "b" else {2}
    left = {row["c0"] for row in report(source, view)["sheet"]["rows"]}
    assert left == (picked if keep else {1, 2, 3} - picked)


def test_a_distribution_whose_column_has_gone_is_dropped_by_name():
    spec = {
        "columns": [AGES, {"name": "x", "from_list": "gone"}],
        "order": {"by": "mean", "column": "x"},
    }
    view, message = pruned_view(table_of([OLD]), {"distributions": spec})
    assert (len(view.distributions.columns), view.distributions.order.by) == (1, "table")
    assert "“gone”" in message
