"""XLSX workbooks: each sheet that has cells is a table, with its first row as the header."""

import zipfile
from collections.abc import Sequence
from datetime import timedelta
from pathlib import Path

import pyarrow as pa
from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetVisibleEnum

from dashboard.errors import InputError
from dashboard.reading.inference import infer
from dashboard.reading.model import TEXT, FoundTable, ReadColumn, assemble
from dashboard.reading.native import adopt

_LONGEST_EXACT = 2**53


def read_workbook(path: Path) -> list[FoundTable]:
    try:
        # By content, because the name may end in anything.
        with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as book:
            shown_first = sorted(
                book.sheets_metadata, key=lambda sheet: sheet.visible != SheetVisibleEnum.Visible
            )
            found = [_read_sheet(book.get_sheet_by_name(sheet.name)) for sheet in shown_first]
    except CalamineError as error:
        raise InputError(f"the workbook is damaged ({error}).") from None
    tables = [table for table in found if table is not None]
    if tables and _has_error_cells(path):
        for table in tables:
            table.notes.append("The workbook has error values such as #DIV/0!, read as blank.")
    return tables


def _read_sheet(sheet: CalamineSheet) -> FoundTable | None:
    if sheet.start is None:
        return None
    header, *rows = sheet.to_python()
    columns = zip(*rows, strict=True) if rows else [() for _ in header]
    data, notes = assemble(map(_write, header), map(_read_column, columns))
    if data.num_columns == 0:
        return None
    return FoundTable(sheet.name, data, sheet.name, sheet.start, notes)


def _read_column(cells: Sequence[object]) -> ReadColumn:
    if set(map(type, cells)) == {float}:
        numbers = pa.array(cells, pa.float64())
        try:
            return adopt(numbers.cast(pa.int64()))
        except pa.ArrowInvalid:  # Some have a fraction, or are too long to be exact.
            return adopt(numbers)
    return infer(pa.array(map(_write, cells), TEXT).dictionary_encode())


def _write(cell: object) -> str:
    """A cell as the text that `infer` reads back to the same value."""
    if isinstance(cell, bool):
        return "TRUE" if cell else "FALSE"
    if isinstance(cell, float) and cell.is_integer() and abs(cell) <= _LONGEST_EXACT:
        return str(int(cell))
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(abs(round(cell.total_seconds())), 60)
        sign = "-" if cell < timedelta() else ""
        return f"{sign}{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return str(cell)


def _has_error_cells(path: Path) -> bool:
    """The parser gives an error value as an empty cell, without a word."""
    with zipfile.ZipFile(path) as archive:
        for name in archive.namelist():
            if name.startswith("xl/worksheets/") and name.endswith(".xml"):
                with archive.open(name) as sheet:
                    text = b""
                    while block := sheet.read(1 << 20):
                        text = text[-8:] + block
                        if b' t="e"' in text:
                            return True
    return False
