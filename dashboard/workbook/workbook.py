"""A workbook with what people have typed into it, and the values that follow."""

import threading
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar, cast

import numpy as np
from cachetools import LRUCache

from dashboard.expressions.number_formats import formatted
from dashboard.reading.book import Book, Cell, CellValue
from dashboard.view.base import Frozen
from dashboard.workbook.addresses import Span
from dashboard.workbook.graph import Graph, Integers, cell_of, keys_of, sorted_keys
from dashboard.workbook.model import Model, agree
from dashboard.workbook.patterns import as_shown
from dashboard.workbook.resolving import Formula
from dashboard.workbook.special import engine_text

Kept = TypeVar("Kept")


class Content(Frozen):
    """What a person has put in a cell."""

    value: bool | float | str | None = None
    formula: str | None = None
    """The formula as the file would hold it, without the equals sign."""


@dataclass(frozen=True, eq=False)
class Workbook:
    model: Model
    contents: Mapping[Cell, Content] = field(default_factory=dict)
    results: Mapping[Cell, CellValue] = field(default_factory=dict)
    """The values that are not those in the file."""

    _once: LRUCache[str, Any] = field(default_factory=lambda: LRUCache(6))
    _lock: threading.RLock = field(default_factory=threading.RLock)

    def once(self, key: str, make: Callable[[], Kept]) -> Kept:
        with self._lock:
            if key not in self._once:
                self._once[key] = make()
            return cast(Kept, self._once[key])

    @property
    def book(self) -> Book:
        return self.model.book

    def changed(self, changes: Mapping[Cell, Content | None]) -> "Workbook":
        """The workbook recalculated with these changes. None puts back what the file has."""
        contents = {c: new for c, new in {**self.contents, **changes}.items() if new is not None}
        model, typed = self.model, Workbook(self.model, contents)
        results: dict[Cell, CellValue] = {cell: new.value for cell, new in contents.items()}
        cells = [cell for cell in typed.formulas if cell not in typed.kept]
        if cells:
            inputs = model.pins()
            for cell in {*contents, *(set(model.quoting) - inputs.keys())}:
                text = engine_text(typed.formulas, cell) if cell in typed.formulas else None
                inputs[cell] = results.get(cell), text
            for cell, value in zip(cells, model.engine.calculate(inputs, cells), strict=True):
                before = model.calculated.get(cell)
                if cell in contents or not (type(value) is type(before) and value == before):
                    results[cell] = value
        return Workbook(model, contents, results)

    def value(self, cell: Cell) -> CellValue:
        if cell in self.results:
            return self.results[cell]
        return self.book.values.get(cell, self.model.calculated.get(cell))

    def differs_from(self, other: "Workbook", cell: Cell) -> bool:
        return not agree(self.value(cell), other.value(cell))

    def text(self, cell: Cell) -> str:
        number_format = self.book.style(cell).number_format
        return formatted(self.value(cell), number_format, self.book.since_1904)

    def formula_text(self, cell: Cell) -> str | None:
        formula = self.formulas.get(cell)
        return as_shown(formula.written, *cell[1:]) if formula else None

    def spans(self, cell: Cell) -> list[Span]:
        formula = self.formulas.get(cell)
        return formula.spans_at(*cell[1:]) if formula else []

    def is_empty(self, cell: Cell) -> bool:
        return cell not in self.formulas and self.value(cell) is None

    def members(self, span: Span) -> Iterator[Cell]:
        """The filled cells of a range, column by column."""
        if span.is_cell:
            yield from () if self.is_empty(span.corner) else (span.corner,)
        else:
            for start, stop in zip(*self._runs(span), strict=True):
                yield from map(cell_of, self.filled[start:stop].tolist())

    def count(self, span: Span) -> int:
        if span.is_cell:
            return int(not self.is_empty(span.corner))
        starts, stops = self._runs(span)
        return int((stops - starts).sum())

    def _runs(self, span: Span) -> tuple[Integers, Integers]:
        columns = np.arange(span.left, min(span.right + 1, self.sizes[span.sheet][1]))
        tops, bottoms = (keys_of(span.sheet, row, columns) for row in (span.top, span.bottom))
        return np.searchsorted(self.filled, tops), np.searchsorted(self.filled, bottoms, "right")

    @cached_property
    def sizes(self) -> list[tuple[int, int]]:
        """The number of rows and of columns of each sheet."""
        sizes = [(sheet.rows, sheet.columns) for sheet in self.book.sheets]
        for sheet, row, column in self.contents:
            sizes[sheet] = max(sizes[sheet][0], row + 1), max(sizes[sheet][1], column + 1)
        return sizes

    @cached_property
    def filled(self) -> Integers:
        emptied = {cell for cell in self.contents if self.is_empty(cell)}
        return sorted_keys({*self.book.values, *self.formulas, *self.contents} - emptied)

    @cached_property
    def formulas(self) -> Mapping[Cell, Formula]:
        model = self.model
        own = {
            c: model.resolver.formula(n.formula, c) for c, n in self.contents.items() if n.formula
        }
        if not own and model.formulas.keys().isdisjoint(self.contents):
            return model.formulas
        return {c: old for c, old in model.formulas.items() if c not in self.contents} | own

    @cached_property
    def graph(self) -> Graph:
        return self.model.graph if self.formulas is self.model.formulas else Graph(self.formulas)

    @cached_property
    def kept(self) -> dict[Cell, str]:
        return {cell: why for cell, why in self.model.kept.items() if cell not in self.contents}

    @cached_property
    def in_doubt(self) -> set[Cell]:
        """The formulas that depend on one that is not recalculated."""
        return self.graph.downstream(self.kept) - self.kept.keys()

    @cached_property
    def blank_references(self) -> dict[Cell, Cell]:
        return self.graph.naming_none_of(self.filled)
