"""Formulas that the engine cannot take as they are: data tables and FORMULATEXT."""

import re
from collections.abc import Mapping
from dataclasses import replace

from dashboard.reading.book import Cell, Written
from dashboard.reading.formats.book_xml import place_of
from dashboard.workbook.addresses import local_address
from dashboard.workbook.engine import Trial
from dashboard.workbook.patterns import Function, Reference, as_shown, text_at
from dashboard.workbook.resolving import Formula, Resolver

_DATA_TABLE = re.compile(r"TABLE\(([A-Z]+\d+)?,([A-Z]+\d+)?\)")


def data_table(resolver: Resolver, cell: Cell, written: Written) -> tuple[Formula, Trial] | None:
    found, area, (sheet, row, column) = _DATA_TABLE.fullmatch(written.text), written.fills, cell
    if not (found and area and area.top and area.left):
        return None
    above, beside = (sheet, area.top - 1, column), (sheet, row, area.left - 1)
    inputs = zip(found.groups(), (above, beside), strict=True)
    swaps = [((sheet, *place_of(name)), edge) for name, edge in inputs if name]
    result = (sheet, above[1], beside[2]) if len(swaps) == 2 else beside if found[1] else above
    used = ",".join(map(local_address, [result, *(edge for _, edge in swaps)]))
    formula = replace(resolver.formula(used, cell), written=(written.text,))
    return formula, (cell, result, swaps)


def engine_text(formulas: Mapping[Cell, Formula], cell: Cell) -> str:
    """A formula's text for the engine, with FORMULATEXT filled in, which it would respell."""
    formula, (_, row, column) = formulas[cell], cell
    parts = list(formula.plain)
    if "FORMULATEXT" in formula.functions:
        spans = iter(formula.spans_at(row, column, distinct=False))
        for at, part in enumerate(parts):
            named = next(spans).corner if isinstance(part, Reference) else None
            before = parts[at - 1]
            if named in formulas and isinstance(before, Function) and before.name == "FORMULATEXT":
                assert named
                text = as_shown(formulas[named].written, *named[1:]).replace('"', '""')
                parts[at - 1 : at + 1] = "(", f'"{text}"'
    return text_at(tuple(parts), row, column)
