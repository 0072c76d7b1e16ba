"""A workbook as its file has it, with how far the engine can be trusted on each formula."""

import math
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property

from dashboard.errors import InputError
from dashboard.expressions.number_formats import general
from dashboard.reading.book import Book, Cell, CellValue
from dashboard.workbook.engine import Engine, Input
from dashboard.workbook.graph import Graph
from dashboard.workbook.patterns import text_at
from dashboard.workbook.resolving import Formula, Resolver
from dashboard.workbook.special import data_table, engine_text

_ROUNDS = 6
_VOLATILE = {"TODAY", "NOW", "RAND", "RANDBETWEEN", "RANDARRAY"}


def agree(one: CellValue, other: CellValue) -> bool:
    if type(one) is float and type(other) is float:
        return math.isclose(one, other, rel_tol=1e-9, abs_tol=1e-9)
    return type(one) is type(other) and one == other


class Model:
    """A workbook as saved, with its formulas resolved and checked against Excel's values."""

    def __init__(self, book: Book) -> None:
        self.book, self.resolver = book, Resolver(book)
        self.formulas: dict[Cell, Formula] = {}
        self.kept: dict[Cell, str] = {}
        """The formulas that keep Excel's value whatever changes, and why."""
        self.calculated: dict[Cell, CellValue] = {}
        """The engine's own values for the others, before any change."""
        self.matching = 0
        """How many formulas the engine got right with no help from Excel's values."""
        self.quoting: list[Cell] = []
        """The formulas that show the text of another."""
        if book.formulas:
            self._resolve()
        with ThreadPoolExecutor(1) as pool:  # The engine works while the graph is built.
            first = pool.submit(self._calculated)
            self.graph = Graph(self.formulas)
            _ = self.graph.circular
        if self.formulas:
            try:
                self._compare(first.result())
            except InputError as error:
                self.kept, self.calculated = dict.fromkeys(self.formulas, str(error)), {}

    @cached_property
    def engine(self) -> Engine:
        return Engine(self.book)

    def pins(self) -> dict[Cell, Input]:
        return {cell: (self.book.values.get(cell), None) for cell in self.kept}

    def _resolve(self) -> None:
        engine, formulas = self.engine, self.formulas  # Its process starts meanwhile.
        texts: dict[Cell, str | None] = {}
        trials = []
        for cell, written in self.book.formulas.items():
            start = cell[0], written.row, written.column
            if written.fills and (table := data_table(self.resolver, cell, written)):
                formulas[cell], texts[cell] = table[0], None
                trials.append(table[1])
            elif written.fills and cell != start:
                formulas[cell], texts[cell] = self.resolver.formula(written.text, cell), None
            else:
                formula = (
                    formulas.get(start)
                    or self._copied(written.text, start)
                    or self.resolver.formula(written.text, start)
                )
                formulas[cell] = formula
                if "FORMULATEXT" in formula.functions:
                    self.quoting.append(cell)
                elif cell == start and formula.plain == formula.written:
                    texts[cell] = written.text
        engine.use(
            texts | {c: engine_text(formulas, c) for c in formulas if c not in texts}, trials
        )

    def _copied(self, text: str, cell: Cell) -> Formula | None:
        """The formula above, if this is a copy of it. Most are, and checking beats parsing."""
        sheet, row, column = cell
        above = None if "[" in text else self.formulas.get((sheet, row - 1, column))
        return (
            above
            if above and above.targets and text_at(above.written, row, column) == text
            else None
        )

    def _calculated(self) -> dict[Cell, CellValue]:
        cells = list(self.formulas)
        return (
            dict(zip(cells, self.engine.calculate(self.pins(), cells), strict=True))
            if cells
            else {}
        )

    def _compare(self, values: dict[Cell, CellValue]) -> None:
        """Keeps Excel's value where the engine's differs.

        It takes the first wrong cell of each chain first, which often puts the rest right.
        """
        saved, cells = self.book.values, list(self.formulas)
        for attempt in range(_ROUNDS):
            values = self._calculated() if attempt else values
            wrong = {c for c, own in values.items() if not agree(own, saved.get(c, own))}
            if attempt == 0:
                self.matching = sum(cell in saved for cell in cells) - len(wrong)
                if beyond := self._beyond_the_engine():
                    self.kept |= beyond
                    continue
            if not wrong:
                break
            first = wrong - (self.graph.downstream(wrong) - self.graph.circular)
            for cell in first if first and attempt < _ROUNDS - 2 else wrong:
                self.kept[cell] = _difference(values[cell])
        self.calculated = {cell: value for cell, value in values.items() if cell not in self.kept}

    def _beyond_the_engine(self) -> Mapping[Cell, str]:
        """The formulas that the engine cannot repeat, and why. IFERROR could hide them for now."""
        distinct, reasons = set(self.formulas.values()), {}
        unknown = self.engine.unknown({name for one in distinct for name in one.functions})
        for formula in distinct:
            if names := formula.functions & unknown:
                reasons[formula] = f"Sheetlens cannot calculate {', '.join(sorted(names))}."
            elif formula.is_foreign:
                reasons[formula] = "It uses another workbook."
            elif names := formula.functions & _VOLATILE:
                reasons[formula] = f"{min(names)} gives another value each time."
        return {
            cell: reasons[formula]
            for cell, formula in self.formulas.items()
            if formula in reasons
            and (cell in self.book.values or not formula.functions & _VOLATILE)
        }


def _difference(own: CellValue) -> str:
    if own is None or own in (("#CANNOT!",), ("#CIRC!",)):
        return "Sheetlens cannot calculate this formula."
    return f"Sheetlens calculates {general(own) or 'an empty text'} here."
