"""The sections of `sheetlens report` that are about a workbook's cells."""

from typing import Any

from dashboard.view import View
from dashboard.workbook.addresses import address, cell_at
from dashboard.workbook.lifting import heights
from dashboard.workbook.what_if import tried
from dashboard.workbook.workbook import Workbook

CELL_KEYS = {"what_if", "cells", "lift"}


def cell_sections(saved: Workbook, view: View) -> dict[str, Any]:
    workbook, book = tried(saved, view), saved.book
    sections: dict[str, Any] = {}
    if "cells" in view.model_fields_set:
        cells = {name: cell_at(book, name) for name in view.cells}
        values = {name: workbook.value(cell) for name, cell in cells.items()}
        sections["cells"] = {n: v[0] if isinstance(v, tuple) else v for n, v in values.items()}
        doubts = workbook.in_doubt | workbook.kept.keys()
        sections["not_recalculated"] = [name for name, cell in cells.items() if cell in doubts]
    if view.lift:
        raised = heights(workbook, view.lift).items()
        sections["lift"] = {
            "heights": {address(book, cell): int(z) if z % 1 == 0 else z for cell, z in raised},
            "blank_references": sorted(address(book, cell) for cell in workbook.blank_references),
        }
    return sections
