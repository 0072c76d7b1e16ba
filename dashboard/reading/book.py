"""An XLSX workbook as cells: what each holds, its formula and how it is written."""

from dataclasses import dataclass, field

from dashboard.reading.grid import Area

Cell = tuple[int, int, int]
"""A cell's sheet, row and column, from 0."""
Failure = tuple[str]
"""An error value such as #DIV/0!, which is not the same as that text."""
CellValue = bool | float | str | Failure | None

LAST_ROW, LAST_COLUMN = 1_048_575, 16_383
LONGEST_TEXT = 32_767
UNIX_DAY = 25_569
"""Excel's number for 1 January 1970."""


@dataclass(frozen=True, slots=True)
class Written:
    """A formula as the file has it. Neighbours may share one, each moved from where it starts."""

    text: str
    row: int
    column: int
    fills: Area | None = None
    """An array formula, or a data table, gives a value to each of these cells."""


@dataclass(frozen=True)
class Style:
    number_format: str = "General"
    bold: bool = False


@dataclass
class BookSheet:
    """A sheet's name, its part in the archive, its size and its columns' widths."""

    name: str
    part: str
    hidden: bool
    rows: int = 0
    columns: int = 0
    widths: list[tuple[int, int, float]] = field(default_factory=list)
    """The first and last column of a run, and their width in characters."""


@dataclass(frozen=True)
class NamedTable:
    """An Excel table, which formulas can refer to by name."""

    name: str
    sheet: int
    area: Area
    columns: tuple[str, ...]
    header_rows: int
    total_rows: int


@dataclass
class Book:
    """What an XLSX file holds: its sheets, values, formulas, styles, names and tables."""

    sheets: list[BookSheet] = field(default_factory=list)
    values: dict[Cell, CellValue] = field(default_factory=dict)
    """The values as they were saved. An empty cell has no entry."""
    formulas: dict[Cell, Written] = field(default_factory=dict)
    styles: dict[Cell, Style] = field(default_factory=dict)
    names: dict[tuple[int | None, str], str] = field(default_factory=dict)
    """Each defined name's formula, by the sheet that it is limited to and the lower-case name."""
    tables: list[NamedTable] = field(default_factory=list)
    since_1904: bool = False
    iterates: bool = False
    has_macros: bool = False

    def style(self, cell: Cell) -> Style:
        return self.styles.get(cell) or Style()

    def sheet_named(self, name: str) -> int | None:
        folded = name.casefold()
        return next((at for at, s in enumerate(self.sheets) if s.name.casefold() == folded), None)

    def table_at(self, cell: Cell) -> NamedTable | None:
        sheet, row, column = cell
        for table in self.tables:
            area = table.area
            if (
                table.sheet == sheet
                and area.top <= row < area.bottom
                and area.left <= column < area.right
            ):
                return table
        return None
