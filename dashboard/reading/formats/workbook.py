"""XLSX, XLSM, XLSB, XLS and ODS workbooks."""

import zipfile
from collections import defaultdict
from pathlib import Path

import numpy as np
from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from dashboard.columns import column_letters
from dashboard.errors import InputError
from dashboard.reading.formats.objects import cells_of
from dashboard.reading.formats.sheet_xml import SheetXml, scan_sheets, without_idle_rows
from dashboard.reading.grid import Area, Cells, Grid
from dashboard.reading.kinds import PROTECTED
from dashboard.settings import Limits

# The parser holds a sheet's whole rectangle, empty cells too, at about this much for each.
_BYTES_PER_CELL = 80


def read_workbook(path: Path, limits: Limits, scratch: Path) -> list[Grid]:
    with path.open("rb") as file:
        scanned = scan_sheets(path) if file.read(2) == b"PK" and zipfile.is_zipfile(file) else {}
    for name, xml in scanned.items():
        limits.check(rows=xml.rows - 1, columns=xml.far_columns)
        if xml.rows * xml.far_columns * _BYTES_PER_CELL > limits.unpacked_bytes:
            corner = f"{column_letters(xml.far_columns - 1)}{xml.rows}"
            cause = f"the sheet “{name}” reaches to {corner}, so {limits.refusal('unpacked_bytes')}"
            raise InputError(cause)
    path = without_idle_rows(path, scanned, scratch / "trimmed")
    try:
        # By content, because the name may end in anything.
        with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as book:
            return [
                _grid(
                    book.get_sheet_by_name(sheet.name),
                    scanned.get(sheet.name, SheetXml("")),
                    sheet.visible != SheetVisibleEnum.Visible,
                    limits,
                )
                for sheet in book.sheets_metadata
                if sheet.typ == SheetTypeEnum.WorkSheet
            ]
    except PasswordError:
        raise InputError(PROTECTED) from None
    except BaseException as error:
        # A fault in the parser arrives as an exception that has no importable class.
        if isinstance(error, CalamineError) or type(error).__name__ == "PanicException":
            raise InputError(f"the workbook is damaged or cut short ({error}).") from None
        raise


def _grid(sheet: CalamineSheet, xml: SheetXml, hidden: bool, limits: Limits) -> Grid:
    if sheet.start is None:
        return Grid(sheet.name, [], sheet.name, hidden=hidden)
    top, left = sheet.start
    limits.check_shape(sheet.height - 1, sheet.width)
    columns = [cells_of(cells, top) for cells in zip(*sheet.to_python(), strict=True)]
    columns = [Cells.scattered(top + sheet.height, [])] * left + columns
    errors: dict[int, dict[int, str]] = defaultdict(dict)
    for row, column, text in xml.errors:
        if row < top + sheet.height and column < len(columns):
            errors[column][row] = text
    for column, texts in errors.items():
        over = np.array(list(texts)), cells_of(list(texts.values()))
        columns[column] = Cells.scattered(
            top + sheet.height, [(slice(None), columns[column]), over]
        )
    merged = [Area(*start, end[0] + 1, end[1] + 1) for start, end in sheet.merged_cell_ranges or ()]
    notes = ["The sheet is hidden in the workbook."] if hidden else []
    if xml.has_unsaved_formulas:
        notes.append("Some formulas have no saved value, and are read as blank.")
    return Grid(sheet.name, columns, sheet.name, merged, hidden, notes=notes)
