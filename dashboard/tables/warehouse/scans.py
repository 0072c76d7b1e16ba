"""The rows of a warehouse's table, and the cached asking that every question goes through."""

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import ibis
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dashboard.columns import Value
from dashboard.errors import InputError
from dashboard.tables.arrow_values import passing, ranks_of, to_values
from dashboard.tables.cache import AnswerCache, fingerprint
from dashboard.tables.memo import Memo
from dashboard.tables.questions import Condition, Interval, Where
from dashboard.tables.warehouse.fields import Cut, Field
from dashboard.tables.warehouse.functions import Expr, folded, letters
from dashboard.tables.warehouse.running import Warehouse
from dashboard.tables.warehouse.text import is_like, keyed, text_key, text_of

MOST_VALUES = 100_000
MOST_ANSWER_ROWS = 1_000_000
_MEMO_BYTES = 32 << 20
_SAMPLED_SHARE = 5
"""A sample has about this many times fewer rows than there may be values."""


@dataclass(frozen=True, eq=False)
class Scans:
    """A warehouse's table as an Ibis relation, with cached queries and conditions on it."""

    warehouse: Warehouse
    cache: AnswerCache
    version: str
    relation: Expr
    fields: dict[str, Field]
    ties: tuple[str, ...]
    """The fields that order the rows a sort leaves equal. Rows equal in these are equal in all."""
    limit: Expr | None = None
    """Rows that fail this are no part of the table."""
    most_values: int = MOST_VALUES
    """The most values that are listed one by one, and the most rows that are ever sorted."""
    _memo: Memo = field(default_factory=lambda: Memo(_MEMO_BYTES), init=False)

    @property
    def few_values(self) -> int:
        """The most values that are cheaper to test here and name in SQL than to fold by row."""
        return self.most_values // 100

    def remember(self, question: object, answer: Callable[[], pa.Table]) -> pa.Table:
        key = "warehouse", self.version, question
        return self._memo.get(fingerprint(question), lambda: self.cache.remember(key, answer))

    def fetch(self, query: Expr, sets: Sequence[Sequence[str]] = ()) -> pa.Table:
        answer = self.warehouse.fetch(query.limit(MOST_ANSWER_ROWS + 1), sets)
        if answer.num_rows > MOST_ANSWER_ROWS:
            raise InputError(
                f"That would bring more than {MOST_ANSWER_ROWS:,} numbers from the warehouse. "
                "Filter the rows, or use fewer groups."
            )
        return answer

    def select(self, where: Where, **values: Expr) -> Expr:
        tests = [*map(self.passes, where), *([] if self.limit is None else [self.limit])]
        if not tests:
            return self.relation.select(**values)
        rows = self.relation.select(**values, kept=folded(tests, operator.and_))
        return rows.filter(rows.kept)

    def count(self, where: Where) -> int:
        kept = self.remember(("count", where), lambda: pa.table({"n": [self.count_anew(where)]}))
        return int(kept["n"][0].as_py())

    def count_anew(self, where: Where) -> int:
        rows = self.select(where, one=ibis.literal(1))
        return int(self.fetch(rows.aggregate(n=rows.count()))["n"][0].as_py())

    def listed(self, where: Where, name: str) -> pa.Table | None:
        """The column's value counts, or None if it has too many values."""

        def ask() -> pa.Table:
            too_many = pa.table({"too many": [True]})
            if self._seems_endless(where, name):
                return too_many
            counts = self._tally(
                self.select(where, v=self.fields[name].value), name, self.most_values
            )
            return counts if counts.num_rows or not self.count(where) else too_many

        answer = self.remember(("listed", where, name), ask)
        return answer if "value" in answer.column_names else None

    def sampled(self, where: Where, name: str) -> pa.Table:
        """The value counts of a random sample of the column's filled cells."""

        def ask() -> pa.Table:
            filled = (*where, Condition(name, blank=True, negated=True))
            wanted = max(20, self.most_values // _SAMPLED_SHARE)
            # Counting only the filled cells takes another scan, which few columns need.
            for among in (where, filled):
                rows = self.select(filled, v=self.fields[name].value)
                share = ibis.literal(wanted / max(1, self.count(among)))
                counts = self._tally(rows.filter(ibis.random() < share), name, 10 * wanted)
                if counts["rows"].to_numpy().sum() > wanted / 4:
                    break
            return counts

        return self.remember(("sampled", where, name), ask)

    def _seems_endless(self, where: Where, name: str) -> bool:
        """Whether a sample shows far too many values. Counting them is the slowest query."""
        if self.count(()) <= 10 * self.most_values or (where and self.listed((), name) is not None):
            return False
        if self.count(where) <= 10 * self.most_values:
            return False
        rows = self.sampled(where, name)["rows"].to_numpy()
        once, twice = int((rows == 1).sum()), int((rows == 2).sum())
        at_least = len(rows) + once * (once - 1) / (2 * twice + 2)  # Chao's estimate.
        return at_least > 2 * self.most_values

    def _tally(self, rows: Expr, name: str, most: int) -> pa.Table:
        """The value counts of `v`. Empty if there are over `most`, so they are not fetched."""
        tally = rows.group_by("v").agg(n=rows.count()).limit(most + 1)
        tally = tally.mutate(size=tally.n.count().over(ibis.window()))
        answer = self.fetch(tally.filter(tally["size"] <= most).select("v", "n"))
        values = self.fields[name].received(answer["v"])
        counts = pa.table({"value": values, "rows": answer["n"].cast(pa.int64())})
        return counts.take(np.argsort(ranks_of(values))).combine_chunks()

    def few(self, name: str) -> pa.Array | None:
        """All of a column's values if they are few, or else None."""
        counts = self.listed((), name)
        is_few = counts is not None and counts.num_rows <= self.few_values
        return counts["value"].combine_chunks().drop_null() if counts and is_few else None

    def key(self, name: str) -> Expr:
        """What the warehouse must sort by to put the column in order. Null if it is blank."""
        if name not in self._keys:
            one = self.fields[name]
            if one.column.type == "text":
                self._keys[name] = keyed(one.value, self._alphabet(name))
            else:
                is_boolean = one.column.type == "boolean"
                self._keys[name] = one.value.cast("int32") if is_boolean else one.value
        return self._keys[name]

    @cached_property
    def _keys(self) -> dict[str, Expr]:
        return {}

    def key_of(self, name: str, value: Value) -> Expr:
        if isinstance(value, str):
            return ibis.literal(text_key(value))
        return self.fields[name].constant(int(value) if isinstance(value, bool) else value)

    def from_keys(self, name: str, keys: pa.ChunkedArray) -> pa.Array:
        one = self.fields[name]
        if one.column.type != "text":
            return one.received(keys)
        return pa.array([key and text_of(key) for key in keys.to_pylist()], one.kind)

    def _alphabet(self, name: str) -> set[str]:
        """The letters beyond ASCII that the column holds."""

        def ask() -> pa.Table:
            rest = self.select((), v=self.fields[name].stored.re_replace("[\x01-\x7f]+", ""))
            rest = rest.filter(rest.v != "")
            return self.fetch(rest.select(value=letters(rest.v).unnest()).distinct())

        counts = self.listed((), name)
        texts = (self.remember(("alphabet", name), ask) if counts is None else counts)["value"]
        texts = texts.cast(pa.large_string())
        foreign = "".join(texts.filter(pc.invert(pc.string_is_ascii(texts))).to_pylist())
        return {letter for letter in set(foreign) if not letter.isascii()}

    def is_before(self, name: str, key: Expr, cut: Cut) -> Expr:
        bound = self.key_of(name, cut.value)
        return key <= bound if cut.is_after else key < bound

    def passes(self, condition: Condition) -> Expr:
        """A boolean expression, never null, for whether a row passes the condition."""
        one = self.fields[condition.column]
        passes = one.filled & self._accepts(one, condition)
        if condition.blank:
            passes |= ~one.filled
        return ~passes if condition.negated else passes

    def _accepts(self, one: Field, condition: Condition) -> Expr:
        name = condition.column
        points = [
            i for i in condition.intervals if i.low is not None and i == Interval(i.low, i.low)
        ]
        spans = [interval for interval in condition.intervals if interval not in points]
        is_dear = condition.like is not None or (
            one.column.type == "text" and any(span != Interval() for span in spans)
        )
        if is_dear and (few := self.few(name)) is not None:
            accepted = passing(few, condition)[:-1] != condition.negated
            return _is_among(one, tuple(to_values(few.filter(accepted))))
        named: tuple[Any, ...] = (*condition.values, *(point.low for point in points))
        tests = [_is_among(one, named), *(self._is_within(name, span) for span in spans)]
        if condition.like is not None:
            tests.append(is_like(one, condition.like))
        accepts = folded(tests if named or len(tests) == 1 else tests[1:], operator.or_)
        return accepts & ~_is_among(one, condition.apart_from) if condition.apart_from else accepts

    def _is_within(self, name: str, interval: Interval) -> Expr:
        one, tests = self.fields[name], []
        if interval.low is None and interval.high is None:
            return ibis.literal(True)
        key = one.stored if one.column.is_scaled else self.key(name)
        if interval.low is not None:
            tests.append(~self.is_before(name, key, one.cut(interval.low, not interval.with_low)))
        if interval.high is not None:
            tests.append(self.is_before(name, key, one.cut(interval.high, interval.with_high)))
        return folded(tests, operator.and_)


def _is_among(one: Field, values: tuple[Value, ...]) -> Expr:
    held = one.held(values)
    if one.column.type == "number" and 0 in held:
        # Spark keeps only one zero of a list, and Parquet tells -0.0 from 0.0.
        is_zero = (one.stored >= one.constant(-0.0)) & (one.stored <= one.constant(0.0))
        return is_zero | _is_among(one, tuple(value for value in held if value != 0))
    constants = [one.constant(value) for value in held]
    if len(constants) == 1:
        return one.stored == constants[0]
    return one.stored.isin(constants) if constants else ibis.literal(False)
