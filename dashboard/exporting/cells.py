"""Writes values into a workbook so that Excel shows each as it is."""

import math
from datetime import date, datetime, time
from typing import Any

from dashboard.columns import Value, plain
from dashboard.errors import InputError
from dashboard.exporting import ROWS_A_SHEET
from dashboard.reading.book import LONGEST_TEXT

_EXACT = 10**15
_PATTERNS: dict[type, str] = {date: "yyyy-mm-dd", datetime: "yyyy-mm-dd hh:mm:ss", time: "hh:mm:ss"}


class CellWriter:
    """Adds a sheet to an XlsxWriter workbook, and writes typed cells to it."""

    def __init__(self, book: Any, name: str) -> None:
        self._book, self.sheet = book, book.add_worksheet(name)
        self._formats: dict[tuple[bool, str | None], Any] = {}

    def check_room(self, rows: int) -> None:
        if rows > ROWS_A_SHEET:
            raise InputError(
                f"{rows:,} rows are more than a sheet of Excel holds ({ROWS_A_SHEET:,})."
            )

    def write(
        self,
        row: int,
        column: int,
        value: Value | None,
        bold: bool = False,
        pattern: str | None = None,
    ) -> None:
        """Writes a cell, never as a formula. What Excel would round or cannot hold is text."""
        if value is None:
            return
        if _is_beyond_excel(value):
            value = plain(value)
        look = self._format(bold, pattern or _PATTERNS.get(type(value)))
        if isinstance(value, str):
            if len(value) > LONGEST_TEXT:
                raise InputError(f"A cell has {len(value):,} characters, more than Excel holds.")
            self.sheet.write_string(row, column, value, look)
        elif isinstance(value, bool):
            self.sheet.write_boolean(row, column, value, look)
        elif isinstance(value, int | float):
            self.sheet.write_number(row, column, value, look)
        else:
            self.sheet.write_datetime(row, column, value, look)

    def _format(self, bold: bool, pattern: str | None) -> Any:
        if (bold, pattern) not in self._formats:
            given = {"bold": bold, "valign": "top", "num_format": pattern or "General"}
            self._formats[bold, pattern] = self._book.add_format(given)
        return self._formats[bold, pattern]


def _is_beyond_excel(value: Value) -> bool:
    if isinstance(value, date):
        return (value.year, value.month) < (1900, 3)
    return (
        abs(value) >= _EXACT
        if isinstance(value, int)
        else isinstance(value, float) and not math.isfinite(value)
    )
