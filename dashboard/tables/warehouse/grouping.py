"""Tells the warehouse which group a row is in, and finds each group again in its answer."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

import ibis
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from dashboard.errors import InputError
from dashboard.tables.arrow_values import ranks_of, to_values
from dashboard.tables.questions import Condition, Groups, Key, Where
from dashboard.tables.warehouse.fields import Cut
from dashboard.tables.warehouse.functions import Expr
from dashboard.tables.warehouse.scans import Scans

Integers = NDArray[np.int64]
NONE = -1
MOST_CUTS = 2500
"""Each is a branch of a CASE, which takes time to compile."""
_PERIODS = {"year": "Y", "quarter": "Q", "month": "M", "day": "D"}


def branches(scans: Scans, name: str, key: Expr, cuts: Sequence[Cut], ends: Sequence[int]) -> Expr:
    """A CASE expression that finds a key among sorted cuts by binary search.

    `ends` has the result for each stretch: before the first cut, between two, and after the last.
    """
    if len(cuts) > MOST_CUTS:
        raise InputError(
            f"“{name}” would be cut in too many places for a warehouse. Use fewer groups."
        )

    def search(low: int, high: int) -> Expr:
        if low == high:
            return ibis.literal(ends[low], "int32")
        middle = (low + high) // 2
        is_before = scans.is_before(name, key, cuts[middle])
        return ibis.ifelse(is_before, search(low, middle), search(middle + 1, high))

    return search(0, len(cuts))


class Grouper(Protocol):
    """A way to assign rows to groups in SQL.

    `inputs` and `keys` are two steps, so that a costly input is computed once for a row, and not at
    every branch.
    """

    @property
    def where(self) -> Where:
        """Conditions that leave out the rows in no group, where that is cheap."""

    def inputs(self) -> list[Expr]: ...

    def keys(self, inputs: list[Expr]) -> list[Expr]: ...

    def find(self, keys: list[pa.ChunkedArray]) -> Integers:
        """The group of each row of the answer, or `NONE`."""


@dataclass(frozen=True)
class ByPlace:
    """A grouper whose SQL gives each row's group number, by its place among cuts."""

    scans: Scans
    name: str
    cuts: Sequence[Cut]
    ends: Sequence[int]
    blank: int
    where: Where = ()

    def inputs(self) -> list[Expr]:
        return [self.scans.key(self.name) if self.cuts else self.scans.fields[self.name].value]

    def keys(self, inputs: list[Expr]) -> list[Expr]:
        filled = branches(self.scans, self.name, inputs[0], self.cuts, self.ends)
        return [inputs[0].isnull().ifelse(self.blank, filled)]

    def find(self, keys: list[pa.ChunkedArray]) -> Integers:
        return np.asarray(keys[0].cast(pa.int64()).fill_null(NONE))


@dataclass(frozen=True)
class ByValue:
    """A grouper whose SQL groups by the value, which is then looked up here."""

    scans: Scans
    name: str
    values: pa.Array
    groups: Integers
    ranges: ByPlace | None = None
    """The grouper for any groups of several values, where most groups have one."""
    where: Where = ()

    def inputs(self) -> list[Expr]:
        return [self.scans.fields[self.name].value, *(self.ranges.inputs() if self.ranges else ())]

    def keys(self, inputs: list[Expr]) -> list[Expr]:
        if self.ranges is None:
            return inputs
        [place] = self.ranges.keys(inputs[1:])
        return [(place == NONE).ifelse(inputs[0], ibis.null(inputs[0].type())), place]

    def find(self, keys: list[pa.ChunkedArray]) -> Integers:
        values = self.scans.fields[self.name].received(keys[0])
        at = pc.index_in(values, self.values).fill_null(len(self.values))
        found = np.append(self.groups, NONE)[np.asarray(at)]
        if self.ranges is None:
            return np.asarray(found)
        places = self.ranges.find(keys[1:])
        return np.where(places == NONE, found, places)


@dataclass(frozen=True)
class ByKeys:
    """A grouper by the combinations of several columns' values or periods."""

    scans: Scans
    by: tuple[Key, ...]
    combinations: Callable[[], pa.Table]
    where: Where = ()

    def inputs(self) -> list[Expr]:
        values = ((self.scans.fields[key.column].value, key.period) for key in self.by)
        return [
            value.cast("timestamp").truncate(_PERIODS[period]).cast("date") if period else value
            for value, period in values
        ]

    def keys(self, inputs: list[Expr]) -> list[Expr]:
        return inputs

    def received(self, keys: list[pa.ChunkedArray]) -> list[pa.Array]:
        return [
            values.cast(pa.date32()).combine_chunks()
            if key.period
            else self.scans.fields[key.column].received(values)
            for key, values in zip(self.by, keys, strict=True)
        ]

    def find(self, keys: list[pa.ChunkedArray]) -> Integers:
        known = zip(*(one.to_pylist() for one in self.combinations().columns[:-1]), strict=True)
        groups = {values: at for at, values in enumerate(known)}
        found = zip(*(one.to_pylist() for one in self.received(keys)), strict=True)
        return np.array([groups.get(values, NONE) for values in found], dtype=np.int64)


def by_groups(scans: Scans, groups: Groups) -> Grouper:
    """A grouper that gives one row of the answer for each group."""
    name, firsts = groups.column, groups.firsts
    is_single = np.asarray(pc.equal(firsts, groups.lasts).fill_null(True))
    singles = np.flatnonzero(is_single)
    if not is_single.all() and len(singles) <= scans.few_values // 10:
        return by_ranges(scans, groups, np.arange(len(groups)))
    values = firsts.take(singles).cast(scans.fields[name].kind)
    if not is_single.all():
        return ByValue(
            scans, name, values, singles, by_ranges(scans, groups, np.flatnonzero(~is_single))
        )
    named = Condition(
        name, values=tuple(to_values(values.drop_null())), blank=values.null_count > 0
    )
    where = (named,) if len(groups) <= scans.few_values // 10 else ()
    return ByValue(scans, name, values, singles, where=where)


def by_ranges(scans: Scans, groups: Groups, chosen: Integers) -> ByPlace:
    firsts, lasts = to_values(groups.firsts), to_values(groups.lasts)
    cuts, ends, blank = list[Cut](), [NONE], NONE
    for index in chosen[np.argsort(ranks_of(groups.firsts.take(chosen)))].tolist():
        if firsts[index] is None:
            blank = index
        else:
            cuts += [Cut(firsts[index], False), Cut(lasts[index], True)]
            ends += [index, NONE]
    return ByPlace(scans, groups.column, cuts, ends, blank)


def by_groups_to_add(scans: Scans, groups: Groups) -> Grouper:
    """A grouper that may give several rows for a group, so only for what can be added up."""
    name = groups.column
    is_long = 2 * pc.sum(pc.not_equal(groups.firsts, groups.lasts), min_count=0).as_py()
    listed = scans.listed((), name) if is_long > min(MOST_CUTS, scans.few_values) else None
    if listed is None:
        return by_groups(scans, groups)
    values = listed["value"].combine_chunks()
    found = np.full(len(values), NONE)
    firsts, lasts = (
        pc.index_in(e.cast(values.type), values).to_pylist() for e in (groups.firsts, groups.lasts)
    )
    for index, (first, last) in enumerate(zip(firsts, lasts, strict=True)):
        if first is not None and last is not None:
            found[first : last + 1] = index
    return ByValue(scans, name, values, found)


class Grouped:
    """Rows with the keys of some groupers, and other values beside them."""

    def __init__(
        self, scans: Scans, where: Where, groupers: Sequence[Grouper], **values: Expr
    ) -> None:
        self._groupers = groupers
        given = [
            {f"i{at}_{part}": one for part, one in enumerate(grouper.inputs())}
            for at, grouper in enumerate(groupers)
        ]
        where += tuple(condition for grouper in groupers for condition in grouper.where)
        every = {name: one for inputs in given for name, one in inputs.items()} | values
        rows = scans.select(where, **(every or {"one": ibis.literal(1)}))
        keys = [
            {
                f"g{at}_{part}": key
                for part, key in enumerate(grouper.keys([rows[n] for n in names]))
            }
            for at, (grouper, names) in enumerate(zip(groupers, given, strict=True))
        ]
        self.names = [list(names) for names in keys]
        self.keys = [name for names in self.names for name in names]
        selected = {name: key for named in keys for name, key in named.items()}
        self.rows = rows.select(*values, **selected) if selected else rows

    def find(self, answer: pa.Table, at: int = 0) -> Integers:
        if not self.names or not self.names[at]:
            return np.zeros(answer.num_rows, dtype=np.int64)
        return self._groupers[at].find([answer[name] for name in self.names[at]])
