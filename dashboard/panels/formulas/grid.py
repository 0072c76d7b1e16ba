"""A sheet of the workbook, for the grid."""

from itertools import takewhile
from typing import Any

from dashboard.analysis.formula_gestures import lift_of
from dashboard.analysis.source import Source
from dashboard.reading.book import LAST_COLUMN, LAST_ROW, Cell
from dashboard.tables.cache import fingerprint
from dashboard.view import View
from dashboard.workbook.addresses import cell_at, letters, quoted_sheet
from dashboard.workbook.audit import IN_DOUBT, audit_of
from dashboard.workbook.contents import as_typed
from dashboard.workbook.scene import Scene
from dashboard.workbook.what_if import tried
from dashboard.workbook.workbook import Workbook

BLOCK_ROWS = 100
_SPARE_ROWS, _SPARE_COLUMNS = 30, 4
_MOST_OUTLINED = 300
_LETTER_WIDTH = 7.4


def grid_drawing(
    source: Source, view: View, scene: Scene, rows_shown: str | None
) -> dict[str, Any]:
    workbook, (sheet, row, column) = scene.workbook, scene.picked
    rows, columns = workbook.sizes[sheet]
    content = fingerprint((source.base.table.version, sheet, view.what_if))
    start = row // BLOCK_ROWS * BLOCK_ROWS
    users = [cell[1:] for cell in workbook.graph.dependents(scene.picked) if cell[0] == sheet]
    return {
        "prefix": f"{quoted_sheet(workbook.book.sheets[sheet].name)}!",
        "rows": min(LAST_ROW + 1, max(rows + _SPARE_ROWS, row + 1)),
        "columns": [
            {"name": letters(at), "width": width}
            for at, width in enumerate(
                _widths(workbook, sheet, max(columns + _SPARE_COLUMNS, column + 1, 10))
            )
        ],
        "content": content,
        "blocks": {} if content == rows_shown else {str(start): block(source, view, start)},
        "picked": (row, column),
        "typed": as_typed(workbook, scene.picked),
        "precedents": [span[1:] for span in workbook.spans(scene.picked) if span.sheet == sheet],
        "dependents": [(*cell, *cell) for cell in users[:_MOST_OUTLINED]],
        "trying": view.is_trying,
    }


def _widths(workbook: Workbook, sheet: int, count: int) -> list[int]:
    widths = [80] * min(count, LAST_COLUMN + 1)
    for first, last, size in workbook.book.sheets[sheet].widths:
        for at in range(first, min(last + 1, len(widths))):
            widths[at] = round(min(420, max(28, size * _LETTER_WIDTH + 14)))
    return widths


def block(source: Source, view: View, start: int) -> list[dict[str, Any]]:
    """A block of the grid's rows from `start`, each with its filled cells by column letter."""
    saved = source.origin.workbook()
    workbook, sheet = tried(saved, view), cell_at(saved.book, lift_of(saved, view).cell)[0]
    widths = _widths(workbook, sheet, workbook.sizes[sheet][1] + _SPARE_COLUMNS)
    tried_cells = {cell_at(saved.book, name) for name in view.what_if}
    rows: list[dict[str, Any]] = [{} for _ in range(BLOCK_ROWS)]
    for row, record in enumerate(rows, start):
        for column in range(workbook.sizes[sheet][1]):
            cell = sheet, row, column
            if workbook.is_empty(cell) and cell not in tried_cells:
                continue
            shown = record[letters(column)] = _cell(workbook, saved, cell, cell in tried_cells)
            if isinstance(workbook.value(cell), str):
                following = range(column + 1, min(column + 12, len(widths)))
                free = takewhile(workbook.is_empty, ((sheet, row, at) for at in following))
                shown["spill"] = sum(widths[at] for *_, at in free)
    return rows


def _cell(workbook: Workbook, saved: Workbook, cell: Cell, is_tried: bool) -> dict[str, Any]:
    findings, is_moved = audit_of(workbook).about(cell), workbook.differs_from(saved, cell)
    holds = {
        "numeric": isinstance(workbook.value(cell), float),
        "bold": workbook.book.style(cell).bold,
        "tried": is_tried,
        "moved": is_moved,
        "doubt": cell in workbook.in_doubt,
    }
    tips = [*findings.values(), *([IN_DOUBT] * holds["doubt"])]
    if is_moved:
        tips.insert(0, f"Saved value: {saved.text(cell) or 'blank'}")
    return {
        "text": workbook.text(cell),
        "typed": as_typed(workbook, cell),
        "classes": [
            *(name for name, does in holds.items() if does),
            *(f"is-{kind}" for kind in findings),
        ],
        "tip": "\n".join(tips),
    }
