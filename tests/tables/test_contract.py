"""What every engine must answer, held against plain Python."""

import statistics
from collections import Counter
from datetime import date

import pyarrow as pa
import pytest

from dashboard.tables.arrow_values import to_values
from dashboard.tables.questions import (
    Combinations,
    Key,
    Measure,
    Parts,
)
from tests.samples import in_order, key
from tests.tables.brute_force import assert_counts, counted, kept, passes, some_groups
from tests.tables.engines import LISTING_ENGINES, drawn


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
