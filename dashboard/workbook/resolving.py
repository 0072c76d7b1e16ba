"""Turns names and parts of tables into plain references, which the engine and the graph take."""

import re
from dataclasses import dataclass, field

from dashboard.reading.book import LAST_COLUMN, LAST_ROW, Book, Cell, NamedTable
from dashboard.workbook.addresses import Span, quoted_sheet
from dashboard.workbook.patterns import End, Function, Name, Pattern, Reference, pattern_of

_MOST_PARTS = 5000
_SELECTOR = re.compile(r"\[((?:'.|[^\[\]'])*)\]")
_COMPUTED_TARGETS = ("INDIRECT", "OFFSET")


@dataclass(eq=False)
class Formula:
    """A formula with its references resolved, shared by all its copies on a sheet."""

    written: Pattern
    plain: Pattern = ()
    targets: list[tuple[int, End, End]] = field(default_factory=list)
    functions: set[str] = field(default_factory=set)
    untraced: str | None = None
    """Why it may use cells that `targets` does not have."""
    is_foreign: bool = False
    """It needs what is not in this file."""

    def spans_at(self, row: int, column: int, distinct: bool = True) -> list[Span]:
        spans = []
        for sheet, first, last in self.targets:
            (top, left), (bottom, right) = first.at(row, column), last.at(row, column)
            rows = (0, LAST_ROW) if top is None or bottom is None else sorted((top, bottom))
            across = (0, LAST_COLUMN) if left is None or right is None else sorted((left, right))
            spans.append(Span(sheet, rows[0], across[0], rows[1], across[1]))
        return list(dict.fromkeys(spans)) if distinct else spans


class Resolver:
    def __init__(self, book: Book) -> None:
        self._book = book
        self._tables = {table.name.lower(): table for table in book.tables}
        self._known: dict[object, Formula] = {}

    def formula(self, text: str, cell: Cell) -> Formula:
        sheet, row, column = cell
        written = pattern_of(text, row, column)
        around = self._book.table_at(cell) if "[" in text else None
        formula = self._known.get(key := (sheet, written, around and around.name))
        if formula is None:
            formula = self._known[key] = Formula(written)
            self._resolve(formula, written, sheet, around, ())
        return formula

    def _resolve(
        self,
        into: Formula,
        parts: Pattern,
        sheet: int,
        around: NamedTable | None,
        within: tuple[str, ...],
    ) -> None:
        for part in parts:
            if isinstance(part, Reference):
                self._refer(into, part, sheet)
            elif isinstance(part, Name):
                self._look_up(into, part, sheet, around, within)
            else:
                into.plain += (part,)
            if isinstance(part, Function):
                into.functions.add(part.name)
                if part.name in _COMPUTED_TARGETS:
                    into.untraced = f"{part.name} works out which cells it uses."

    def _refer(self, into: Formula, reference: Reference, own: int) -> None:
        sheets = self._sheets(reference.sheet, own)
        if not sheets:
            into.is_foreign = True
            return _lose(into, f"{reference.sheet[:-1]} is not in this workbook.")
        for sheet in sheets:
            prefix = "" if sheet == own else f"{quoted_sheet(self._book.sheets[sheet].name)}!"
            into.plain += (*"," * (sheet != sheets[0]), Reference(prefix, reference.ends))
            into.targets.append((sheet, reference.ends[0], reference.ends[-1]))
        return None

    def _sheets(self, prefix: str, own: int) -> range:
        """The sheets that a prefix names: several for Jan:Dec!A1, and none if one is unknown."""
        if not prefix:
            return range(own, own + 1)
        name = prefix[1:-2].replace("''", "'") if prefix.startswith("'") else prefix[:-1]
        ends = [self._book.sheet_named(end) for end in name.split(":")]
        known = [end for end in ends if end is not None]
        return range(min(known), max(known) + 1) if known == ends else range(0)

    def _look_up(
        self,
        into: Formula,
        name: Name,
        sheet: int,
        around: NamedTable | None,
        within: tuple[str, ...],
    ) -> None:
        word, bracket, rest = name.text.partition("[")
        word, scopes = word.lower(), self._sheets(name.sheet, sheet)
        table = self._tables.get(word) if word else around
        definitions = (self._book.names.get((scope, word)) for scope in (*scopes, None))
        if word == "#ref!":
            _lose(into, "It refers to cells that were deleted.")
        elif name.sheet.startswith("[") and name.sheet != "[0]!":
            into.is_foreign = True
            _lose(into, f"{name.text} is in another workbook.")
        elif table and (ends := _table_ends(table, bracket + rest)):
            prefix = f"{quoted_sheet(self._book.sheets[table.sheet].name)}!"
            self._refer(into, Reference(prefix, ends), sheet)
        elif bracket:
            _lose(into, f"{name.text} is not a part of any table.")
        elif (definition := next(filter(None, definitions), None)) is None:
            into.plain += (name.text,)
        elif word in within or "#REF!" in definition or len(into.plain) > _MOST_PARTS:
            _lose(into, f"The name {name.text} is broken.")
        else:
            parts = pattern_of(definition, 0, 0)
            self._resolve(
                into,
                parts if len(parts) == 1 else ("(", *parts, ")"),
                sheet,
                around,
                (*within, word),
            )


def _lose(formula: Formula, reason: str) -> None:
    formula.plain += ("#REF!",)
    formula.untraced = reason


def _table_ends(table: NamedTable, brackets: str) -> tuple[End, ...]:
    """The corners of a structured reference's range, or none if the table has no such part."""
    inner = brackets[1:-1].strip()
    selectors = _SELECTOR.findall(inner) or [inner.removeprefix("@")]
    kinds = {one.strip().lower() for one in selectors if one.startswith("#")}
    wanted = [re.sub("'(.)", r"\1", one).lower() for one in selectors if one and one[0] != "#"]
    names, area = [name.lower() for name in table.columns], table.area
    if not set(wanted) <= set(names):
        return ()
    columns = [area.left + names.index(name) for name in wanted] or [area.left, area.right - 1]
    first, stop = area.top + table.header_rows, area.bottom - table.total_rows
    runs = {
        "#all": (area.top, area.bottom),
        "#data": (first, stop),
        "#headers": (area.top, first),
        "#totals": (stop, area.bottom),
    }
    if inner.startswith("@") or "#this row" in kinds:
        ends = End(0, min(columns), False), End(0, max(columns), False)
    elif kinds <= set(runs):
        tops, bottoms = zip(*(runs[kind] for kind in kinds or ["#data"]), strict=True)
        if min(tops) >= max(bottoms):
            return ()
        ends = End(min(tops), min(columns)), End(max(bottoms) - 1, max(columns))
    else:
        return ()
    return ends[:1] if ends[0] == ends[1] else ends
