"""Follows a zoom path down to one node of the overview's tree."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from dashboard.analysis.counts import Counts, starting_at
from dashboard.analysis.formatting import BLANK, span, writer
from dashboard.analysis.overview.calendar import name_if_period
from dashboard.analysis.overview.division import Division, divide, is_flat, needed_cuts, own_cuts
from dashboard.analysis.selection import interval_of, selected
from dashboard.analysis.source import Source
from dashboard.columns import Column, Value
from dashboard.errors import InputError
from dashboard.tables.arrow_values import span_of, to_values, value_at
from dashboard.tables.questions import Condition, Interval, Where
from dashboard.view import View
from dashboard.view.overview import Overview, Path, Step


@dataclass(frozen=True)
class Node:
    """One level of the overview: the rows at a zoom path, and the column that divides them."""

    source: Source
    overview: Overview
    path: Path
    skipped: Path
    """Steps into the earlier columns that the path need not name, as only one value is left."""
    column: Column
    where: Where
    """The filters and the earlier columns' values. `counts` is narrowed further by the path."""
    counts: Counts
    start: int

    @property
    def next_column(self) -> str | None:
        following = self.overview.by[self.overview.by.index(self.column.name) + 1 :]
        return following[0] if following else None

    @cached_property
    def flat(self) -> bool:
        return is_flat(self.source, self.overview, self.column.name)

    @cached_property
    def rows_where(self) -> Where:
        """The conditions that select exactly the node's rows."""
        steps = [step for step in self.path if step.column == self.column.name]
        return self.where + tuple(_condition(self.column, step) for step in steps)

    @cached_property
    def division(self) -> Division:
        return divide(self.source, self.overview, self.path, self.column, self.counts, self.flat)

    @property
    def key(self) -> object:
        """A cache key of all that the groups depend on."""
        cuts: object = own_cuts(self.overview, self.path, self.column.name)
        if self.counts.is_coarse:  # Another sample would give other runs.
            cuts = to_values(self.division.groups.firsts)
        return self.rows_where, self.column.name, self.division.method, self.overview.bins, cuts

    def cut_at(self, values: Iterable[Value]) -> "Node":
        """The node with coarse counts cut at each of the values, and where its groups start."""
        cuts = (
            *needed_cuts(self.overview, self.path, self.column, self.counts),
            *starting_at(values),
        )
        return replace(self, counts=self.source.counts(self.column.name, self.rows_where, cuts))

    def path_into(self, index: int) -> Path:
        return (*self.path, *self.skipped, self.division.step(index))

    def can_zoom(self, index: int) -> bool:
        return self.next_column is not None or self.division.inside(index).kinds > 1


def open_node(source: Source, view: View) -> Node:
    return locate(source, view, view.overview.zoom)


def locate(source: Source, view: View, path: Path) -> Node:
    """The node at a path, on the first column of `by` of which it leaves several values."""
    by = view.overview.by
    if not by:
        raise InputError("Choose a column to group by first.")
    deepest = by.index(path[-1].column) if path else 0
    where, start = selected(source, view), 0
    skipped: list[Step] = []
    for level, name in enumerate(by):
        column, counts = source.column(name), source.counts(name, where)
        steps, inside = [step for step in path if step.column == name], where
        for step in steps:
            if counts.is_coarse:
                counts = source.counts(name, inside, _cuts(column, step))
            before, counts = _narrow(column, counts, step)
            start, inside = start + before, (*inside, _condition(column, step))
            if counts.is_coarse:  # Fewer rows make finer runs.
                counts = source.counts(name, inside)
        if counts.kinds > 1 and level < deepest:
            raise InputError(f"The zoom must reach one value of “{name}” before the next column.")
        if counts.kinds != 1 or level == len(by) - 1:
            break
        value = None if counts.blanks else column.to_view(value_at(counts.values, 0))
        only = Step(column=name, from_=value, through=value, blank=value is None)
        where += (_condition(column, only),)
        if level >= deepest and only not in steps:
            skipped.append(only)
    node = Node(source, view.overview, path, tuple(skipped), column, where, counts, start)
    return node.cut_at(()) if counts.is_coarse else node


def _cuts(column: Column, step: Step) -> tuple[Interval, ...]:
    return () if step.blank else (interval_of(column, step),)


def _narrow(column: Column, counts: Counts, step: Step) -> tuple[int, Counts]:
    """The number of rows before a step's range, and the counts within it."""
    if step.blank:
        return int(counts.running[-1]), Counts(counts.values[:0], counts.rows[:0], counts.blanks)
    start, stop = span_of(counts.values, interval_of(column, step))
    return int(counts.running[start]), counts.part(start, stop)


def _condition(column: Column, step: Step) -> Condition:
    if step.blank:
        return Condition(column.name, blank=True)
    return Condition(column.name, intervals=(interval_of(column, step),))


def step_label(source: Source, step: Step) -> str:
    if step.blank:
        return BLANK
    interval = interval_of(source.column(step.column), step)
    low, high, write = interval.low, interval.high, writer(source, step.column)
    if low is not None and high is not None and interval.with_high:
        return span(write, low, high)
    if isinstance(low, date) and isinstance(high, date) and (name := name_if_period(low, high)):
        return name
    ends = [("from", low), ("through" if interval.with_high else "below", high)]
    return " ".join(f"{word} {write(end)}" for word, end in ends if end is not None) or "Not blank"
