"""Turns typing or pasting into the cells of a table or a workbook into a pending edit."""

import math
from collections.abc import Mapping

from dashboard.analysis.formatting import counted
from dashboard.analysis.selection import selected, sheet_order
from dashboard.analysis.sheet.layout import shown_columns
from dashboard.analysis.source import Source
from dashboard.columns import Column, Value
from dashboard.editing.changes import (
    CellOverride,
    Change,
    PendingEdit,
    SetCells,
    SetContents,
    SetRows,
)
from dashboard.editing.conflicts import refuse_if_moved, refuse_if_touched
from dashboard.editing.file import File, file_of
from dashboard.errors import InputError
from dashboard.reading.book import Cell
from dashboard.reading.formats.book_xml import why_no_cells
from dashboard.reading.text import quoted
from dashboard.reading.typed_dates import standard_dates
from dashboard.view import View
from dashboard.workbook.addresses import address, cell_at
from dashboard.workbook.contents import as_typed, content_for, content_of
from dashboard.workbook.workbook import Content, Workbook

MOST_PASTED = 100_000
Block = list[list[str]]
Values = Mapping[tuple[str, int], Value | None]
"""Cells' values, by a column's name and a row's id."""


def set_cells(
    source: Source, view: View, row: int, position: int, column: str, texts: Block, seen: int
) -> PendingEdit:
    """The edit that writes `texts` from one cell, rightward and down the sheet as it is shown.

    Rows are added at its end, and where a paste into a new row would run on into other rows.
    """
    _check_size(texts)
    table, shown = file_of(source).table, shown_columns(source, view)
    names = shown[shown.index(source.column(column).name) :] if column in shown else [column]
    if (width := max(map(len, texts))) > len(names):
        raise InputError(f"The block has {width:,} columns, and only {len(names):,} fit from here.")
    ids = [row]
    if len(texts) > 1:
        refuse_if_moved(file_of(source), seen)
        rows = range(position, position + len(texts))
        ids = source.table.window(selected(source, view), sheet_order(view), rows, ()).ids
    if ids[:1] != [row] or not table.present[row : row + 1].any():
        raise InputError("That row has been deleted or has moved.")
    if row >= table.original.data.num_rows:
        ids = ids[: _new_rows_in_line(source, view, position, ids)]
    fresh = range(len(table.present), len(table.present) + len(texts) - len(ids))
    inherited = values_to_inherit(source, view, position + len(ids) - 1) if fresh else {}
    values = {(name, one): value for one in fresh for name, value in inherited.items()}
    dates = {
        name: standard_dates([line[at] for line in texts if at < len(line)])
        for at, name in enumerate(names[:width])
        if source.column(name).is_dated
    }
    for number, (one, line) in enumerate(zip([*ids, *fresh], texts, strict=True), 1):
        for name, text in zip(names, line, strict=False):
            try:
                values[name, one] = _value_of(source, name, dates.get(name, {}).get(text, text))
            except InputError as error:
                place = f"Nothing was pasted. Line {number:,} of the block: " * (len(texts) > 1)
                raise InputError(f"{place}{error}") from None
    added = [SetRows(table=table.original.number, runs=((fresh.start, fresh.stop),), present=True)]
    changes = [*(added if fresh else []), *changes_for(source, values)]
    refuse_if_touched(file_of(source), seen, changes)
    summary = (
        f"Pasted {counted(sum(map(len, texts)), 'cell')} from {quoted(column)}, "
        f"row {row + 1:,} of the file" + f", adding {counted(len(fresh), 'row')}" * bool(fresh)
    )
    if len(values) == 1:
        ends = _shown(table.written(column, row)), _shown(texts[0][0])
        summary = f"{quoted(column)}, row {row + 1:,} of the file: {ends[0]} to {ends[1]}"
    return PendingEdit(summary=summary, changes=tuple(changes))


def _new_rows_in_line(source: Source, view: View, position: int, ids: list[int]) -> int:
    """How many of `ids`, from the first, are that row or were added to its group after it."""
    rows, by = range(position, position + len(ids)), view.overview.by
    cells = source.table.window(selected(source, view), sheet_order(view), rows, by).cells.values()
    others = (
        at
        for at in range(1, len(ids))
        if ids[at] < ids[0] or any(own[at] != own[0] for own in cells)
    )
    return next(others, len(ids))


def values_to_inherit(source: Source, view: View, position: int) -> dict[str, Value | None]:
    """The grouped and filtered values of the row at a position, which keep a new row in sight."""
    table, where = file_of(source).table, selected(source, view)
    wanted = {*view.overview.by, *(condition.column for condition in where)}
    names = [name for name in table.keys if name in wanted and not table.formula_of(name)]
    beside = source.table.window(where, sheet_order(view), range(position, position + 1), names)
    return {name: value for name in names for value in beside.cells[name]}


def written_cell(source: Source, column: str, row: int) -> str:
    """The text that a cell's editor starts with. Raises if the cell cannot be edited."""
    _value_of(source, source.column(column).name, "")
    if not file_of(source).table.present[row : row + 1].any():
        raise InputError("That row has been deleted.")
    return file_of(source).table.written(column, row)


def _check_size(texts: Block) -> None:
    if not 0 < sum(map(len, texts)) <= MOST_PASTED:
        raise InputError(f"From 1 to {MOST_PASTED:,} cells can be pasted at once.")


def _shown(text: str) -> str:
    return quoted(text) if text else "blank"


def _value_of(source: Source, name: str, text: str) -> Value | None:
    table = file_of(source).table
    if name not in table.keys or table.formula_of(name):
        raise InputError(f"{quoted(name)} is calculated, so its cells cannot be typed into.")
    column = source.column(name)
    if text.startswith("=") and column.type != "text":
        raise InputError("For a formula, add a calculated column from the menu of a column.")
    value = column.parse(text) if text.strip() else None
    if isinstance(value, float) and math.isinf(value):
        raise InputError(f"{quoted(text)} is too large a number.")
    if isinstance(value, float) and column.type == "integer":
        _refuse_rounding(source, column)
    return value + 0.0 if isinstance(value, float) else value


def _refuse_rounding(source: Source, column: Column) -> None:
    values = source.counts(column.name).values
    if len(values) and max(-values[0].as_py(), values[-1].as_py()) > 2**53:
        raise InputError(f"{quoted(column.name)} needs a whole number: it holds very long ones.")


def changes_for(source: Source, values: Values) -> list[Change]:
    """The changes that set these values. A workbook's cell is set there, so formulas follow."""
    file = file_of(source)
    table, own, contents = file.table, [], {}
    workbook = file.workbook() if table.original.sheet and not why_no_cells(file.path) else None
    sheet = workbook.book.sheet_named(table.original.sheet or "") if workbook else None
    for (name, row), value in values.items():
        key = table.keys[name]
        if workbook and sheet is not None and (place := table.place_of(key, row)):
            contents[sheet, *place] = content_for(workbook.book, (sheet, *place), value)
        else:
            before = table.own.cells.get(key, {}).get(row)
            own.append((key, row, before, CellOverride(value=source.column(name).to_view(value))))
    changes: list[Change] = [SetCells(table=table.original.number, cells=tuple(own))] if own else []
    return [*changes, recalculated(file, contents)] if contents else changes


def set_contents(source: Source, view: View, cell: str, texts: Block, seen: int) -> PendingEdit:
    _check_size(texts)
    workbook = source.origin.workbook()
    sheet, top, left = cell_at(workbook.book, cell)
    contents = {}
    for row, line in enumerate(texts, top):
        for column, text in enumerate(line, left):
            place = cell_at(workbook.book, address(workbook.book, (sheet, row, column)))
            contents[place] = content_of(workbook, place, text)
    change = recalculated(file_of(source), contents)
    refuse_if_touched(file_of(source), seen, [change])
    summary = f"Pasted {counted(len(contents), 'cell')} from {cell}"
    if len(contents) == 1:
        summary = (
            f"{cell}: {_shown(as_typed(workbook, (sheet, top, left)))} to {_shown(texts[0][0])}"
        )
    return PendingEdit(summary=summary, changes=(change,))


def recalculated(file: File, contents: Mapping[Cell, Content | None]) -> SetContents:
    before: Workbook = file.workbook()
    old, new = before.results, before.changed(contents).results
    return SetContents(
        cells=tuple((cell, before.contents.get(cell), after) for cell, after in contents.items()),
        results=tuple((c, v) for c, v in new.items() if c not in old or repr(old[c]) != repr(v)),
        restored=tuple(old.keys() - new.keys()),
        sheets=tuple(sheet.name for sheet in before.book.sheets),
        since_1904=before.book.since_1904,
    )
