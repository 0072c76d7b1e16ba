"""Cells and ranges, and how Excel writes their addresses."""

import re
from functools import lru_cache
from typing import NamedTuple

from dashboard.columns import column_letters
from dashboard.errors import InputError
from dashboard.reading.book import LAST_COLUMN, LAST_ROW, Book, Cell
from dashboard.reading.grid import column_index

letters = lru_cache(maxsize=None)(column_letters)

_ADDRESS = re.compile(r"(?:'((?:[^']|'')+)'!|([^'!]+)!)?\$?([A-Za-z]{1,3})\$?([0-9]{1,7})")
_BARE_NAME = re.compile(r"(?!\d|\.)[\w.]+")
_LIKE_A_CELL = re.compile(r"(?i)[A-Z]{1,3}\d+|(R\d*)?(C\d*)?|TRUE|FALSE")


class Span(NamedTuple):
    """A range of cells on one sheet. It includes `bottom` and `right`."""

    sheet: int
    top: int
    left: int
    bottom: int
    right: int

    @property
    def is_cell(self) -> bool:
        return self.top == self.bottom and self.left == self.right

    @property
    def corner(self) -> Cell:
        return self.sheet, self.top, self.left


def quoted_sheet(name: str) -> str:
    is_bare = _BARE_NAME.fullmatch(name) and not _LIKE_A_CELL.fullmatch(name)
    return name if is_bare else "'" + name.replace("'", "''") + "'"


def local_address(cell: Cell) -> str:
    return f"{letters(cell[2])}{cell[1] + 1}"


def address(book: Book, cell: Cell) -> str:
    return f"{quoted_sheet(book.sheets[cell[0]].name)}!{local_address(cell)}"


def span_address(book: Book, span: Span) -> str:
    end = "" if span.is_cell else f":{local_address((span.sheet, span.bottom, span.right))}"
    return address(book, span.corner) + end


def cell_at(book: Book, written: str, sheet: int | None = None) -> Cell:
    """The cell at an address such as Sheet1!B5. `sheet` is for an address that names none."""
    found = _ADDRESS.fullmatch(written.strip())
    if found and (name := found[2] or (found[1] or "").replace("''", "'")):
        sheet = book.sheet_named(name)
        if sheet is None:
            raise InputError(f"The workbook has no sheet “{name}”.")
    if found and sheet is not None:
        row, column = int(found[4]) - 1, column_index(found[3].upper())
        if 0 <= row <= LAST_ROW and column <= LAST_COLUMN:
            return sheet, row, column
    raise InputError(f"“{written}” is not a cell such as {address(book, (0, 4, 1))}.")
