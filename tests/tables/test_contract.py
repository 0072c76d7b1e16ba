"""What every engine must answer, held against plain Python."""

import re
import statistics
from collections import Counter
from datetime import UTC, date, datetime
from decimal import Decimal

import numpy as np
import pyarrow as pa
import pytest
from hypothesis import strategies as st

from dashboard.reading.types.native import adopt
from dashboard.tables.arrow_values import to_values
from dashboard.tables.local import LocalTable
from dashboard.tables.questions import (
    Combinations,
    Condition,
    Groups,
    Interval,
    Key,
    Measure,
    Parts,
    containing,
)
from dashboard.view.sheet import Sort
from tests.samples import KINDS, in_order, key
from tests.tables.engines import ENGINES, LISTING_ENGINES, drawn

on_every_engine = pytest.mark.parametrize("engine", ENGINES)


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


def some_groups(some, rows, name):
    """Groups in any order, which may leave values out, and the values of each."""
    runs = []
    for value, _ in counted(rows, name):
        if not runs or value is None or some.coin():
            runs.append([])
        runs[-1].append(value)
    runs = [run for run in some.draw(st.permutations(runs)) if some.number(0, 4) < 4]
    firsts, lasts = (pa.array([run[end] for run in runs], KINDS[name][0]) for end in (0, -1))
    return Groups(name, firsts, lasts), runs


def assert_counts(entries, wanted, cuts=()):
    """Each entry is a value, or a run of the values that follow one another."""
    for entry in entries:
        values = [value for value, _ in wanted]
        run = wanted[: values.index(entry.get("last", entry["value"])) + 1]
        assert (entry["value"], entry["rows"]) == (run[0][0], sum(rows for _, rows in run))
        if len(run) > 1:
            assert all(len({within(value, cut) for value, _ in run}) == 1 for cut in cuts)
        wanted = wanted[len(run) :]
    assert wanted == []


@drawn()
def test_a_window_is_a_slice_of_the_selected_rows_in_order(some):
    (rows, table), where, order, test = some.table(), some.where(), some.order(), some.condition()
    wanted, names = in_order(kept(rows, where), order), [*some.engine.names, "place"]
    start, count = some.number(0, 12), 40 - some.number(0, 40)
    window = table.window(where, order, range(start, start + count), names, [test])
    assert table.count(where) == len(wanted)
    wanted = wanted[start : start + count]
    assert window.cells == {name: [row[name] for row in wanted] for name in names}
    assert window.passed == [[passes(row, test) for row in wanted]]
    batch = table.batch(where, order, range(start, start + count), names)
    assert batch.values.to_pydict() == window.cells


@drawn()
def test_counts(some):
    (rows, table), where, down, across = some.table(), some.where(), some.name(), some.name()
    selected, cuts = kept(rows, where), some.intervals(across)
    answer = table.value_counts(where, across, cuts)
    assert some.engine.is_narrow or answer.column_names == ["value", "rows"]
    assert_counts(answer.to_pylist(), counted(selected, across), cuts)

    groups, runs = some_groups(some, rows, down)
    parts = [[row for row in selected if row[down] in run] for run in runs]
    entries = table.value_counts_by(where, groups, across).to_pylist()
    assert entries == sorted(entries, key=lambda entry: entry["group"])
    for at, part in enumerate(parts):
        assert_counts([entry for entry in entries if entry["group"] == at], counted(part, across))

    others, other_runs = some_groups(some, rows, across)
    cells = [[[r for r in part if r[across] in run] for run in other_runs] for part in parts]
    assert table.cross_counts(where, groups, others).tolist() == [[*map(len, c)] for c in cells]
    sums = [sum(row["number"] or 0 for row in cell) for line in cells for cell in line]
    assert [*table.cross_counts(where, groups, others, "number").flat] == pytest.approx(sums)


@drawn()
def test_misses(some):
    (rows, table), where = some.table(), some.where(6)
    failed = [tuple(at for at, one in enumerate(where) if not passes(row, one)) for row in rows]
    assert table.miss_patterns(where) == Counter(failed)

    asked, wanted = [], []
    for name in (some.name(), *some.some(some.name, 2)):
        values = [value for value, _ in counted(rows, name) if value is not None]
        each = some.coin() and not some.engine.is_narrow
        starts = [value for value in values[1:] if each or some.coin()]
        counts = [[0] * 5 for _ in range(len(values) + 1 if each else len(starts) + 2)]
        for row, missed in zip(rows, failed, strict=True):
            part = -1 if row[name] is None else sum(key(s) <= key(row[name]) for s in starts)
            counts[part][min(4, len(missed))] += 1
        asked.append(Parts(name, None if each else tuple(starts)))
        wanted.append(counts)
    assert [counts.tolist() for counts in table.miss_counts(where, asked)] == wanted
    assert table.miss_counts(where, []) == []


def first_mode(values):
    modes = Counter(values).most_common(1)
    return modes[0][0] if modes and modes[0][1] > 1 else None


@drawn()
def test_statistics(some):
    (rows, table), where, order = some.table(), some.where(), some.order()
    by, name, k = some.name(), some.name(), some.number(1, 3)
    selected = in_order(kept(rows, where), order)
    groups, parts = None, [selected]
    if some.number(0, 3):
        groups, runs = some_groups(some, rows, by)
        parts = [[row for row in selected if row[by] in run] for run in runs]

    def filled(name):
        return [[row[name] for row in part if row[name] is not None] for part in parts]

    def answer(statistic, name):
        return to_values(table.aggregate(where, groups, Measure(statistic, name, k, order)))

    ordered = [sorted(values, key=key) for values in filled(name)]
    assert answer("rows", name) == [len(part) for part in parts]
    assert answer("distinct", name) == [len(set(values)) for values in ordered]
    assert answer("least", name) == [v[k - 1] if len(v) >= k else None for v in ordered]
    assert answer("greatest", name) == [v[-k] if len(v) >= k else None for v in ordered]
    assert answer("mode", name) == [first_mode(values) for values in filled(name)]
    assert answer("sum", "integer") == [sum(values) for values in filled("integer")]
    numbers = filled("number")
    assert answer("sum", "number") == pytest.approx([sum(values) for values in numbers])
    means = [statistics.mean(v) if v else None for v in numbers]
    assert answer("mean", "number") == pytest.approx(means)
    assert answer("median", "number") == [statistics.median(v) if v else None for v in numbers]
    variances = [statistics.variance(v) if len(v) > 1 else None for v in numbers]
    assert answer("variance", "number") == pytest.approx(variances)
    days = [[day.toordinal() for day in values] for values in filled("date")]
    assert answer("mean", "date") == [
        date.fromordinal(sum(d) // len(d)) if d else None for d in days
    ]


@drawn()
def test_find_steps_through_the_hits_and_wraps(some):
    (rows, table), where, order = some.table(), some.where(1), some.order()
    tests, backwards = (some.condition(), *some.where()), some.coin()
    after = some.number(0, 31), some.number(-1, 2)
    ordered = in_order(kept(rows, where), order)
    hits = [
        (at, t) for at, r in enumerate(ordered) for t, one in enumerate(tests) if passes(r, one)
    ]
    hit = table.find(where, order, tests, after, backwards)
    if not hits:
        assert hit is None
        return
    if backwards:
        wanted = max((h for h in hits if h < after), default=hits[-1])
    else:
        wanted = min((h for h in hits if h > after), default=hits[0])
    assert (hit.position, hit.test) == wanted
    assert (hit.number, hit.total) == (hits.index(wanted) + 1, len(hits))


@drawn(LISTING_ENGINES)
def test_row_ids_cells_and_positions(some):
    (rows, table), where, order, name = some.table(), some.where(), some.order(), some.name()
    chosen, ids = kept(rows, where), table.row_ids(where).tolist()
    assert ids == [row["place"] for row in chosen]
    assert to_values(table.cells(where, name)) == [row[name] for row in chosen]
    places = [row["place"] for row in in_order(chosen, order)]
    if some.engine.is_local:
        assert table.window(where, order, range(len(rows)), []).ids == places
    row = some.number(0, len(rows))
    assert table.position_of(where, order, row) == (places.index(row) if row in places else None)
    wider = table.with_column("new", table.row_ids(where), pa.array(ids, pa.int64()), repr(where))
    assert to_values(wider.cells((), "new")) == [
        at if at in ids else None for at in range(len(rows))
    ]


@drawn()
def test_a_column_added_by_groups(some):
    (rows, table), name = some.table(), some.name()
    groups, runs = some_groups(some, rows, name)
    labels = pa.array([f"it's {at}" for at in range(len(runs))], pa.large_string())
    wider = table.with_column("new", groups, labels, repr((name, runs)))
    label_of = {value: f"it's {at}" for at, run in enumerate(runs) for value in run}
    assert wider.batch((), (), range(8), ["new"]).values["new"].to_pylist() == [
        label_of.get(row[name]) for row in rows[:8]
    ]


@drawn()
def test_a_part_is_a_table_of_its_own(some):
    (rows, table), where, name = some.table(), some.where(), some.name()
    part, chosen = table.only(where, [name]), kept(rows, where)
    assert [column.name for column in part.columns] == [name]
    assert part.window((), (), range(50), [name]).cells == {name: [row[name] for row in chosen]}
    assert_counts(part.value_counts((), name).to_pylist(), counted(chosen, name))
    assert set(part.sample(2, 3)[name]) <= {row[name] for row in chosen}


@drawn(LISTING_ENGINES)
def test_combinations(some):
    (rows, table), where = some.table(), some.where()
    names, by_month = list(dict.fromkeys(some.some(some.name, 3))), some.coin()
    keys = (*map(Key, names), *[Key("datetime", "month")] * by_month)
    sums, counts = Counter(), Counter()
    for row in kept(rows, where):
        month = row["datetime"] and row["datetime"].date().replace(day=1)
        values = (*(row[name] for name in names), *[month] * by_month)
        counts[values], sums[values] = counts[values] + 1, sums[values] + row["place"]
    wanted = sorted(counts, key=lambda values: [(1,) if v is None else (0, key(v)) for v in values])
    found = table.combinations(where, keys, 99)
    assert [tuple(row.values()) for row in found.to_pylist()] == [(*v, counts[v]) for v in wanted]
    totals = table.aggregate(where, Combinations(where, keys, len(wanted)), Measure("sum", "place"))
    assert totals.to_pylist() == [sums[values] for values in wanted]


@on_every_engine
def test_integers_are_exact_at_any_size(engine):
    values = [10**37 + 1, None, 10**37 + 3, -5]
    data = pa.table({"id": pa.array([v and Decimal(v) for v in values], pa.decimal128(38))})
    table = engine.open(data)
    ordered = table.window((), (Sort(column="id"),), range(4), ["id"]).cells["id"]
    assert ordered == [-5, 10**37 + 1, 10**37 + 3, None]
    assert to_values(table.aggregate((), None, Measure("sum", "id"))) == [2 * 10**37 - 1]
    assert table.count((Condition("id", values=(10**37 + 3,)),)) == 1


@on_every_engine
def test_stored_types_mean_what_they_do_in_a_file(engine):
    nan, inf, noon = float("nan"), float("inf"), datetime(2024, 6, 1, 12, 0, 0, 250, tzinfo=UTC)
    stored = {
        "place": pa.array(range(4), pa.int16()),
        "double": [nan, -0.0, inf, 0.1 + 0.2],
        "single": pa.array([0.1, nan, None, 16.3], pa.float32()),
        "money": pa.array([Decimal("0.10"), None, Decimal("-1234.57"), 0], pa.decimal128(12, 2)),
        "text": ["", " ", " a", None],
        "moment": pa.array([noon, None, noon, None], pa.timestamp("us", "America/Lima")),
    }
    as_read = {name: adopt(pa.array(values)).values for name, values in stored.items()}
    table = engine.open(pa.table(as_read if engine.is_local else stored))
    assert [(column.type, column.utc) for column in table.columns] == [
        ("integer", False),
        *[("number", False)] * 3,
        ("text", False),
        ("datetime", True),
    ]
    batch = table.batch((), (), range(4), list(stored)).values
    assert repr(batch.to_pydict()) == repr(pa.table(as_read).to_pydict())
    for name, value, rows in [
        ("double", 0.1 + 0.2, 1),
        ("double", 0.3, 0),
        ("double", 0.0, 1),
        ("single", 0.1, 1),
        ("money", -1234.57, 1),
        ("moment", noon.replace(tzinfo=None), 2),
    ]:
        assert table.count((Condition(name, values=(value,)),)) == rows, name
    assert table.count((Condition("double", intervals=(Interval(0.0),)),)) == 3
    assert table.count((Condition("place", intervals=(Interval(0.5, 2.5),)),)) == 2
    results = [table.aggregate((), None, Measure(one, "double")) for one in ("sum", "variance")]
    assert [result.to_pylist() for result in results] == [[inf], [None]]


@on_every_engine
def test_text_is_in_the_same_order_in_any_script(engine):
    words = ["zebra", "Äpple", "apple", "Ångström", "ﬁn", "fio", "İs", "is", "ΣΑΣ", "σας", "가나"]
    words += [
        "각",
        "が",
        "か",
        "e\u0301",
        "é",
        "e",
        "😀",
        "\uff21",
        "a b",
        "ab",
        "Straße",
        "strasse",
    ]
    table = engine.open(pa.table({"t": pa.array(words, pa.large_string())}))
    ordered = table.window((), (Sort(column="t"),), range(99), ["t"]).cells["t"]
    assert ordered == sorted(words, key=key)


@on_every_engine
def test_rows_that_are_alike_in_every_column(engine):
    table = engine.open(pa.table({"n": [1] * 9 + [2] * 9 + [3] * 9}))
    assert table.batch((), (), range(7, 20), ["n"]).values["n"].to_pylist() == [
        1,
        1,
        *[2] * 9,
        3,
        3,
    ]
    tests = [Condition("n", values=(2,))]
    steps = [((0, 0), False), ((12, 0), False), ((12, 0), True), ((25, 0), True)]
    assert [table.find((), (), tests, *step).position for step in steps] == [9, 13, 11, 17]


@pytest.mark.parametrize("engine", LISTING_ENGINES)
def test_a_sort_on_more_keys_than_fit_one_pass(engine):
    rows = [
        {"place": r} | {f"c{c}": (r * (c + 3)) % 257 if c else r % 2 for c in range(9)}
        for r in range(600)
    ]
    order = tuple(Sort(column=f"c{c}", descending=c % 2 == 0) for c in range(9))
    window = engine.open(pa.Table.from_pylist(rows)).window((), order, range(600), ["place"])
    assert window.cells["place"] == [row["place"] for row in in_order(rows, order)]


@pytest.mark.parametrize("engine", LISTING_ENGINES)
def test_many_groups_by_many_values(engine):
    numbers, evens = pa.array(range(3000)), pa.array(range(0, 3000, 2))
    table = engine.open(pa.table({"n": numbers, "twice": pa.array(range(0, 6000, 2))}))
    sums = table.aggregate((), Groups("n", numbers, numbers), Measure("sum", "twice"))
    assert sums.to_pylist() == list(range(0, 6000, 2))
    pairs = Groups("n", evens, pa.array(range(1, 3000, 2)))
    every = Groups("twice", pa.array([0]), pa.array([5998]))
    assert table.cross_counts((), pairs, every).tolist() == [[2]] * 1500


@on_every_engine
def test_names_and_searched_text_are_literal(engine):
    name = 'it\'s "a" `b`; -- %s ${x}'
    texts = ["5%", "a_b", "a\\b", "café", "x' OR '1'='1", "${env:HOME}", "[(", "\\'"]
    table = engine.open(pa.table({name: pa.array(texts, pa.large_string())}))
    searches = {"%": 1, "_": 1, "\\": 2, "É": 1, ".": 0, "a": 3, "'": 2, "${env:HOME}": 1, "[(": 1}
    found = {text: table.count((Condition(name, like=containing(text)),)) for text in searches}
    assert found == searches
    assert [table.count((Condition(name, values=(text,)),)) for text in texts] == [1] * len(texts)


@drawn(ENGINES[:1])
def test_a_run_of_clicks_on_few_columns(some):
    """Later answers come from what the engine kept for earlier ones."""
    (rows, table), names, by = some.table(), (some.name(), some.name()), some.name()
    groups, runs = some_groups(some, rows, by)
    values = [[value for value, _ in counted(rows, name) if value is not None] for name in names]
    starts = tuple(value for value in values[0][1:] if some.coin())
    asked, where = [Parts(names[0], starts), Parts(names[1], None)], ()
    for _ in range(6):
        misses = [sum(not passes(row, one) for one in where) for row in rows]
        for counts in table.miss_counts(where, asked):
            assert counts.sum(axis=0).tolist() == [
                *map([min(4, n) for n in misses].count, range(5))
            ]
        selected = kept(rows, where)
        assert table.count(where) == len(selected)
        assert_counts(table.value_counts(where, by).to_pylist(), counted(selected, by))
        sums = [sum(row["place"] for row in selected if row[by] in run) for run in runs]
        assert table.aggregate(where, groups, Measure("sum", "place")).to_pylist() == sums
        total = table.aggregate(where, None, Measure("sum", "number")).to_pylist()
        assert total == pytest.approx([sum(row["number"] or 0 for row in selected)])

        start = some.draw(st.sampled_from([None, *starts]))
        click = Condition(names[0], (Interval(start),), blank=some.coin(), negated=some.coin())
        if some.coin():
            click = Condition(names[1], values=tuple(v for v in values[1] if some.coin()))
        where = (*(one for one in where if one.column != click.column or some.coin()), click)


def test_passes_over_many_runs_of_rows():
    size = 400_000
    a, b, c = np.random.default_rng(1).integers(0, [[9], [700], [5000]], (3, size))
    table = LocalTable(pa.table({"a": a, "b": b, "c": c / 4}), "test")
    table.miss_counts((), [Parts("b", (100, 600))])
    for low in (100, 600):
        where, order = (Condition("b", (Interval(low),)),), (Sort(column="a"),)
        chosen, every = np.flatnonzero(b >= low), Groups("a", *[pa.array(range(9))] * 2)
        sums = table.aggregate(where, every, Measure("sum", "c"))
        assert sums.to_pylist() == np.bincount(a[chosen], c[chosen] / 4).tolist()
        ordered = chosen[np.argsort(a[chosen], kind="stable")]
        for start in (0, 800, 50_000):
            assert table.window(where, order, range(start, start + 9), []).ids == [
                *ordered[start:][:9]
            ]
