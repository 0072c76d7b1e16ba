"""What every engine must answer, held against plain Python."""

import re
import statistics
from collections import Counter
from decimal import Decimal

import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dashboard.tables.arrow_values import to_values
from dashboard.tables.local import LocalTable
from dashboard.tables.questions import Condition, Groups, Interval, Key, Measure, Parts, containing
from dashboard.view.sheet import Sort
from tests.samples import KINDS, arrow_table, in_order, key, rows_of_every_kind


def plain_columns(data):
    return LocalTable(data, "test")


def dictionary_columns(data):
    encoded = [column.combine_chunks().dictionary_encode("encode") for column in data.columns]
    return LocalTable(pa.table(encoded, data.column_names), "test")


pytestmark = pytest.mark.parametrize("engine", [plain_columns, dictionary_columns])
names = st.sampled_from(list(KINDS))
orders = st.lists(st.builds(Sort, column=names, descending=st.booleans()), max_size=3).map(tuple)


@st.composite
def conditions(draw):
    name = draw(names)
    values = KINDS[name][1]
    ends = st.none() | values
    interval = st.builds(Interval, ends, ends, st.booleans(), st.booleans())
    return Condition(
        name,
        tuple(draw(st.lists(interval, max_size=2))),
        tuple(draw(st.lists(values, max_size=2))),
        draw(st.booleans()),
        draw(st.sampled_from([None, "a%", "_", "%\\%%", "x%y"])) if name == "text" else None,
        tuple(draw(st.lists(values, max_size=1))),
        draw(st.booleans()),
    )


wheres = st.lists(conditions(), max_size=2).map(tuple)


def within(value, interval):
    low, high = interval.low, interval.high
    above = low is None or key(value) > key(low) or (interval.with_low and value == low)
    return above and (
        high is None or key(value) < key(high) or (interval.with_high and value == high)
    )


def passes(row, condition):
    value = row[condition.column]
    if value is None:
        return condition.blank != condition.negated
    patterns = {"a%": "a.*", "_": ".", "%\\%%": ".*%.*", "x%y": "x.*y"}
    like = condition.like and re.fullmatch(patterns[condition.like], value, re.I | re.S)
    found = like or value in condition.values or any(within(value, i) for i in condition.intervals)
    return bool(found and value not in condition.apart_from) != condition.negated


def kept(rows, where):
    return [row for row in rows if all(passes(row, condition) for condition in where)]


def counted(rows, name):
    counts = Counter(row[name] for row in rows)
    ordered = sorted(counts.keys() - {None}, key=key) + [None] * (None in counts)
    return [(value, counts[value]) for value in ordered]


def some_groups(draw, rows, name):
    """Groups in any order, which may leave values out, and the values of each."""
    runs = []
    for value, _ in counted(rows, name):
        if not runs or value is None or draw(st.booleans()):
            runs.append([])
        runs[-1].append(value)
    runs = [run for run in draw(st.permutations(runs)) if draw(st.integers(0, 4))]
    firsts, lasts = (pa.array([run[end] for run in runs], KINDS[name][0]) for end in (0, -1))
    return Groups(name, firsts, lasts), runs


@given(rows_of_every_kind(), wheres, orders, st.integers(0, 12), st.integers(0, 40), conditions())
def test_a_window_is_a_slice_of_the_selected_rows_in_order(
    engine, rows, where, order, start, count, test
):
    table, wanted = engine(arrow_table(rows)), in_order(kept(rows, where), order)
    window = table.window(where, order, range(start, start + count), [*KINDS, "place"], [test])
    assert table.count(where) == len(wanted)
    wanted = wanted[start : start + count]
    assert window.cells == {name: [row[name] for row in wanted] for name in [*KINDS, "place"]}
    assert window.passed == [[passes(row, test) for row in wanted]]


@given(rows_of_every_kind(), wheres, names, names, st.data())
def test_counts(engine, rows, where, down, across, data):
    table, selected = engine(arrow_table(rows)), kept(rows, where)
    answer = table.value_counts(where, across)
    assert [(r["value"], r["rows"]) for r in answer.to_pylist()] == counted(selected, across)

    groups, runs = some_groups(data.draw, rows, down)
    parts = [[row for row in selected if row[down] in run] for run in runs]
    wanted = [(at, *pair) for at, part in enumerate(parts) for pair in counted(part, across)]
    answer = table.value_counts_by(where, groups, across)
    assert [tuple(row.values()) for row in answer.to_pylist()] == wanted

    others, other_runs = some_groups(data.draw, rows, across)
    wanted = [[sum(row[across] in run for row in part) for run in other_runs] for part in parts]
    assert table.cross_counts(where, groups, others).tolist() == wanted


@given(
    rows_of_every_kind(),
    st.lists(conditions(), max_size=6).map(tuple),
    st.lists(names, max_size=3),
    st.data(),
)
def test_misses(engine, rows, where, columns, data):
    table = engine(arrow_table(rows))
    failed = [tuple(at for at, one in enumerate(where) if not passes(row, one)) for row in rows]
    assert table.miss_patterns(where) == Counter(failed)

    asked, wanted = [], []
    for name in columns:
        values = [value for value, _ in counted(rows, name) if value is not None]
        each = data.draw(st.booleans())
        starts = [value for value in values[1:] if each or data.draw(st.booleans())]
        counts = [[0] * 5 for _ in range(len(values) + 1 if each else len(starts) + 2)]
        for row, missed in zip(rows, failed, strict=True):
            part = -1 if row[name] is None else sum(key(s) <= key(row[name]) for s in starts)
            counts[part][min(4, len(missed))] += 1
        asked.append(Parts(name, None if each else tuple(starts)))
        wanted.append(counts)
    assert [counts.tolist() for counts in table.miss_counts(where, asked)] == wanted


def first_mode(values):
    modes = Counter(values).most_common(1)
    return modes[0][0] if modes and modes[0][1] > 1 else None


@given(rows_of_every_kind(), wheres, names, names, orders, st.integers(1, 3), st.data())
def test_statistics(engine, rows, where, by, name, order, k, data):
    table = engine(arrow_table(rows))
    selected = in_order(kept(rows, where), order)
    groups, parts = None, [selected]
    if data.draw(st.integers(0, 3)):
        groups, runs = some_groups(data.draw, rows, by)
        parts = [[row for row in selected if row[by] in run] for run in runs]
    filled = [[row[name] for row in part if row[name] is not None] for part in parts]

    def answer(statistic):
        return to_values(table.aggregate(where, groups, Measure(statistic, name, k, order)))

    assert answer("rows") == [len(part) for part in parts]
    assert answer("distinct") == [len(set(values)) for values in filled]
    assert answer("least") == [sorted(v, key=key)[k - 1] if len(v) >= k else None for v in filled]
    assert answer("greatest") == [sorted(v, key=key)[-k] if len(v) >= k else None for v in filled]
    assert answer("mode") == [first_mode(values) for values in filled]
    if name == "integer":
        assert answer("sum") == [sum(values) for values in filled]
    if name == "number":
        assert answer("sum") == pytest.approx([sum(values) for values in filled])
        assert answer("mean") == pytest.approx([statistics.mean(v) if v else None for v in filled])
        assert answer("median") == [statistics.median(v) if v else None for v in filled]
        variances = [statistics.variance(v) if len(v) > 1 else None for v in filled]
        assert answer("variance") == pytest.approx(variances)


@given(
    rows_of_every_kind(1),
    wheres,
    orders,
    st.lists(conditions(), max_size=3),
    st.integers(0, 31),
    st.integers(-1, 2),
    st.booleans(),
)
def test_find_steps_through_the_hits_and_wraps(
    engine, rows, where, order, tests, row, test, backwards
):
    ordered = in_order(kept(rows, where), order)
    hits = [
        (at, t) for at, r in enumerate(ordered) for t, one in enumerate(tests) if passes(r, one)
    ]
    hit = engine(arrow_table(rows)).find(where, order, tests, (row, test), backwards)
    if not hits:
        assert hit is None
        return
    if backwards:
        wanted = max((h for h in hits if h < (row, test)), default=hits[-1])
    else:
        wanted = min((h for h in hits if h > (row, test)), default=hits[0])
    assert (hit.position, hit.test, hit.number, hit.total) == (
        *wanted,
        hits.index(wanted) + 1,
        len(hits),
    )


def test_integers_are_exact_at_any_size(engine):
    values = [10**37 + 1, None, 10**37 + 3, -5]
    data = pa.table({"id": pa.array([v and Decimal(v) for v in values], pa.decimal128(38))})
    table = engine(data)
    assert table.window((), (Sort(column="id"),), range(4), ["id"]).cells["id"] == [
        -5,
        10**37 + 1,
        10**37 + 3,
        None,
    ]
    assert to_values(table.aggregate((), None, Measure("sum", "id"))) == [2 * 10**37 - 1]
    assert table.count((Condition("id", values=(10**37 + 3,)),)) == 1


def test_a_sort_on_more_keys_than_fit_one_pass(engine):
    rows = [
        {f"c{c}": (r * (c + 3)) % 257 if c else r % 2 for c in range(9)} | {"place": r}
        for r in range(600)
    ]
    order = tuple(Sort(column=f"c{c}", descending=c % 2 == 0) for c in range(9))
    window = engine(pa.Table.from_pylist(rows)).window((), order, range(600), ["place"])
    assert window.cells["place"] == [row["place"] for row in in_order(rows, order)]


def test_many_groups_by_many_values(engine):
    numbers = pa.array(range(3000))
    table = engine(pa.table({"n": numbers, "twice": pa.array(range(0, 6000, 2))}))
    sums = table.aggregate((), Groups("n", numbers, numbers), Measure("sum", "twice"))
    assert sums.to_pylist() == list(range(0, 6000, 2))


@pytest.mark.parametrize(
    ("text", "count"), [("%", 1), ("_", 1), ("\\", 1), ("É", 1), (".", 0), ("a", 3)]
)
def test_searched_text_is_literal(engine, text, count):
    table = engine(pa.table({"t": pa.array(["5%", "a_b", "a\\b", "café"], pa.large_string())}))
    assert table.count((Condition("t", like=containing(text)),)) == count


@given(rows_of_every_kind(), wheres, orders, names)
def test_row_ids_cells_and_positions(engine, rows, where, order, name):
    table, chosen = engine(arrow_table(rows)), kept(rows, where)
    ids = table.row_ids(where).tolist()
    assert ids == [row["place"] for row in chosen]
    assert to_values(table.cells(where, name)) == [row[name] for row in chosen]
    window = table.window(where, order, range(len(rows)), ["place"])
    assert window.ids == window.cells["place"]
    positions = {row: at for at, row in enumerate(window.ids)}
    assert all(
        table.position_of(where, order, row) == positions.get(row) for row in range(len(rows))
    )
    wider = table.with_column("new", table.row_ids(where), pa.array(ids, pa.int64()), "test")
    assert to_values(wider.cells((), "new")) == [
        at if at in ids else None for at in range(len(rows))
    ]


@given(rows_of_every_kind(), wheres, st.lists(names, min_size=1, max_size=3, unique=True))
def test_combinations(engine, rows, where, columns):
    found = engine(arrow_table(rows)).combinations(where, tuple(map(Key, columns)), 99)
    *keys, counts = (column.to_pylist() for column in found.columns)
    wanted = Counter(tuple(row[name] for name in columns) for row in kept(rows, where))
    assert dict(zip(zip(*keys, strict=True), counts, strict=True)) == wanted
