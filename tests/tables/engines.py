"""Each engine that the contract holds, and the tables and questions that are drawn for it."""

import random
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache

import pyarrow as pa
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from dashboard.tables.local import LocalTable
from dashboard.tables.questions import Condition, Interval
from dashboard.view.sheet import Sort
from tests import warehouses
from tests.samples import KINDS, VALUES, arrow_table, rows_of_every_kind

NARROW = 8
"""As the most values to list, it takes small tables down the ways that huge ones go."""


@dataclass(frozen=True)
class Engine:
    open: Callable
    examples: int = 100
    is_local: bool = True
    is_narrow: bool = False
    names: tuple = tuple(KINDS)
    _opened: dict = field(default_factory=dict)

    def table(self, rows):
        if self.is_local or repr(rows) not in self._opened:
            # A table without a key is in the order of its columns, from the left.
            table = self.open(arrow_table(rows).select(["place", *self.names]))
            if self.is_local:
                return table
            self._opened[repr(rows)] = table
        return self._opened[repr(rows)]


def _encoded(data):
    encoded = [column.combine_chunks().dictionary_encode("encode") for column in data.columns]
    return LocalTable(pa.table(encoded, data.column_names), "test")


def _remote(name, loader, examples, narrow_loader=None, names=tuple(KINDS), marks=()):
    whole = Engine(lambda data: loader().opened(data), examples, False, False, names)
    narrow_loader = narrow_loader or loader
    narrow = Engine(lambda data: narrow_loader().opened(data, NARROW), examples, False, True, names)
    return [
        pytest.param(whole, id=name, marks=marks),
        pytest.param(narrow, id=f"{name}-narrow", marks=marks),
    ]


_BUT_TIME = tuple(name for name in KINDS if name != "time")  # Spark has no such type.
ENGINES = [
    pytest.param(Engine(lambda data: LocalTable(data, "test")), id="local"),
    pytest.param(Engine(_encoded), id="local-dictionaries"),
    *_remote("duckdb", warehouses.duck, 10, cache(lambda: warehouses.DuckDB(as_view=True))),
    *_remote("postgres", warehouses.postgres, 15, marks=pytest.mark.warehouse),
    *_remote("spark", warehouses.spark, 4, names=_BUT_TIME, marks=pytest.mark.warehouse),
]
LISTING_ENGINES = [engine for engine in ENGINES if not engine.values[0].is_narrow]


def _seeded_rows(count):
    choose = random.Random(count).choice
    return [
        {name: choose([None, *values]) for name, values in VALUES.items()} | {"place": place}
        for place in range(count)
    ]


_SEEDED = [_seeded_rows(count) for count in (30, 18, 30, 3, 30, 0)]


class Drawing:
    def __init__(self, engine, data):
        self.engine, self.draw = engine, data.draw

    def table(self):
        """A warehouse is slow to load, so it gets a few tables and many questions."""
        rows = self.draw(rows_of_every_kind() if self.engine.is_local else st.sampled_from(_SEEDED))
        return rows, self.engine.table(rows)

    def name(self):
        return self.draw(st.sampled_from(self.engine.names))

    def some(self, make, most):
        return tuple(make() for _ in range(self.number(0, most)))

    def number(self, least, most):
        return self.draw(st.integers(least, most))

    def coin(self):
        return self.draw(st.booleans())

    def order(self):
        return self.some(lambda: Sort(column=self.name(), descending=self.coin()), 3)

    def intervals(self, name):
        ends = st.none() | KINDS[name][1]
        interval = st.builds(Interval, ends, ends, st.booleans(), st.booleans())
        return self.some(lambda: self.draw(interval), 2)

    def condition(self):
        name = self.name()
        values, patterns = KINDS[name][1], [None, "a%", "_", "%\\%%", "x%y"]
        return Condition(
            name,
            self.intervals(name),
            self.some(lambda: self.draw(values), 2),
            self.coin(),
            self.draw(st.sampled_from(patterns)) if name == "text" else None,
            self.some(lambda: self.draw(values), 1),
            self.coin(),
        )

    def where(self, most=2):
        return self.some(self.condition, most)


def drawn(engines=ENGINES):
    """Makes a test of a function of a `Drawing`."""

    def decorate(check):
        @pytest.mark.parametrize("engine", engines)
        def test(engine):
            phases = list(Phase) if engine.is_local else [Phase.generate]

            @settings(max_examples=engine.examples, phases=phases)
            @given(st.data())
            def run(data):
                check(Drawing(engine, data))

            run()

        return test

    return decorate
