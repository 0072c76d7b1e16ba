"""XLSX workbooks: each sheet that has cells is a table, with its first row as the header."""

import re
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
_UNREAD = {
    rb' t="e"': "The workbook has error values such as #DIV/0!, read as blank.",
    rb"</f>(</c>|<v ?/>|<v></v>)": "The workbook has formulas with no saved value, read as blank.",
}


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
    unread = _unread_cells(path)
    for table in tables:
        table.notes.extend(unread)
    return tables


def _read_sheet(sheet: CalamineSheet) -> FoundTable | None:
    if sheet.start is None:
        return None
    header, *rows = sheet.to_python()
    columns = zip(*rows, strict=True) if rows else [() for _ in header]
    data, notes = assemble(map(_write, header), map(_read_column, columns), sheet.start)
    if data.num_columns == 0:
        return None
    return FoundTable(sheet.name, data, sheet.name, notes)


def _read_column(cells: Sequence[object]) -> ReadColumn:
    if set(map(type, cells)) == {float}:
        numbers = pa.array(cells, pa.float64())
        try:
            return adopt(numbers.cast(pa.int64()))
        except pa.ArrowInvalid:  # Some have a fraction, or are too long to be exact.
            return adopt(numbers)
    text = pa.array(map(_write, cells), TEXT)
    column = infer(text.dictionary_encode())
    if not _is_numeric(column.values.type.value_type):
        return column
    read = zip(cells, column.values.to_pylist(), strict=True)
    worded = [(cell, value) for cell, value in read if isinstance(cell, str) and value is not None]
    # Where 1.10 and 1.1 are both text, they may well be two things.
    if changed := next((cell for cell, value in worded if cell.strip() != _write(value)), None):
        return ReadColumn(adopt(text).values, (f"holds “{changed}” as text, so it stays text.",))
    note = ("has numbers stored as text, which are read as numbers.",) if worded else ()
    return ReadColumn(column.values, column.notes + note)


def _is_numeric(kind: pa.DataType) -> bool:
    return bool(pa.types.is_integer(kind) or pa.types.is_floating(kind))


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


def _unread_cells(path: Path) -> list[str]:
    """Notes on what the parser gives as empty cells, without a word."""
    notes = set()
    with zipfile.ZipFile(path) as archive:
        for name in archive.namelist():
            if name.startswith("xl/worksheets/") and name.endswith(".xml"):
                with archive.open(name) as sheet:
                    text = b""
                    while block := sheet.read(1 << 20):
                        text = text[-16:] + block
                        notes |= {note for sign, note in _UNREAD.items() if re.search(sign, text)}
    return sorted(notes)
