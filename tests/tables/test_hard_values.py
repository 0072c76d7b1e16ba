"""Values and shapes on which engines are apt to differ."""

from datetime import UTC, datetime
from decimal import Decimal

import pyarrow as pa
import pytest

from dashboard.reading.types.native import adopt
from dashboard.tables.arrow_values import to_values
from dashboard.tables.questions import (
    Condition,
    Groups,
    Interval,
    Measure,
    containing,
)
from dashboard.view.sheet import Sort
from tests.samples import in_order, key
from tests.tables.engines import ENGINES, LISTING_ENGINES

on_every_engine = pytest.mark.parametrize("engine", ENGINES)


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
