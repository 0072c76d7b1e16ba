"""The next cell that passes a test: found by its row's keys, and placed by counting."""

import operator
from collections.abc import Sequence
from dataclasses import dataclass

import ibis

from dashboard.columns import Value
from dashboard.errors import Unanswered
from dashboard.tables.arrow_values import value_at
from dashboard.tables.questions import Condition, Hit, Order, Where
from dashboard.tables.warehouse.functions import Expr, folded
from dashboard.tables.warehouse.paging import CHANGED, ordering, page_rows, sort_keys, whole_order
from dashboard.tables.warehouse.scans import Scans


@dataclass(frozen=True)
class _Row:
    keys: list[Value | None]
    hits: list[int]
    """The tests that it passes."""


@dataclass(frozen=True)
class _Standing:
    rows_before: int
    hits_before: int
    alike: int
    """How many rows have the very same keys."""
    hits: int


def find(
    scans: Scans,
    where: Where,
    order: Order,
    tests: Sequence[Condition],
    after: tuple[int, int],
    backwards: bool,
) -> Hit | None:
    count = scans.count(where)
    if not tests or not count:
        return None
    search = _Search(scans, where, whole_order(scans, order), tuple(tests))
    position, test = after if after[0] < count else (count - 1, len(tests))
    row = search.row_at(position)
    standing = search.standing(row)
    if standing.hits == 0:
        return None
    earlier = standing.hits_before + (position - standing.rows_before) * len(row.hits)
    earlier += sum(hit < test for hit in row.hits)
    unwrapped = earlier - 1 if backwards else earlier + (test in row.hits)
    index = unwrapped % standing.hits
    if not 0 <= index - standing.hits_before < standing.alike * len(row.hits):
        row = search.next_row(row if index == unwrapped else None, backwards)
        standing = search.standing(row)
    repeat, at = divmod(index - standing.hits_before, len(row.hits))
    return Hit(standing.rows_before + repeat, row.hits[at], index + 1, standing.hits)


@dataclass(frozen=True)
class _Search:
    scans: Scans
    where: Where
    order: Order
    tests: tuple[Condition, ...]

    def row_at(self, position: int) -> _Row:
        names, rows = [sort.column for sort in self.order], range(position, position + 1)
        page = page_rows(self.scans, self.where, self.order, rows, names, self.tests)
        cells = [value_at(column, 0) for column in page.columns]
        return _Row(cells[: len(names)], [at for at, hit in enumerate(cells[len(names) :]) if hit])

    def standing(self, row: _Row) -> _Standing:
        rows = self._rows()
        rows = rows.select("hits", side=self._side(rows, row))
        query = rows.group_by("side").agg(n=rows.count(), found=rows.hits.sum())
        question = "standing", self.where, self.order, self.tests, row
        answer = self.scans.remember(question, lambda: self.scans.fetch(query)).to_pylist()
        counts, hits = ({one["side"]: int(one[name]) for one in answer} for name in ("n", "found"))
        return _Standing(counts.get(-1, 0), hits.get(-1, 0), counts.get(0, 0), sum(hits.values()))

    def next_row(self, beyond: _Row | None, backwards: bool) -> _Row:
        """The nearest row with a hit past `beyond`, or with None the first from that end."""
        rows = self._rows()
        rows = rows.filter(rows.hits > 0)
        if beyond:
            rows = rows.filter(self._side(rows, beyond) == (-1 if backwards else 1))
        answer = self.scans.fetch(rows.order_by(ordering(rows, self.order, backwards)).limit(1))
        if answer.num_rows == 0:
            raise Unanswered(CHANGED)
        keys = [self.scans.from_keys(s.column, answer[f"k{at}"]) for at, s in enumerate(self.order)]
        hits = [at for at in range(len(self.tests)) if answer[f"t{at}"][0].as_py()]
        return _Row([value_at(key, 0) for key in keys], hits)

    def _rows(self) -> Expr:
        tests = {f"t{at}": self.scans.passes(test) for at, test in enumerate(self.tests)}
        rows = self.scans.select(self.where, **sort_keys(self.scans, self.order), **tests)
        hits = [rows[name].ifelse(1, 0).cast("int32") for name in tests]
        return rows.mutate(hits=folded(hits, operator.add))

    def _side(self, rows: Expr, row: _Row) -> Expr:
        """-1 for the rows before it, 1 for those after, and 0 for those like it."""
        cases = []
        for at, (sort, value) in enumerate(zip(self.order, row.keys, strict=True)):
            key, sign = rows[f"k{at}"], -1 if sort.descending else 1
            if value is None:
                cases.append((key.notnull(), -1))
            else:
                bound = self.scans.key_of(sort.column, value)
                cases += [(key.isnull(), 1), (key < bound, -sign), (key > bound, sign)]
        return ibis.cases(*cases, else_=0)
