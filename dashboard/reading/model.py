"""What reading a file gives."""

from dataclasses import dataclass

import pyarrow as pa

from dashboard.reading.grid import Area
from dashboard.reading.text import Indexes


@dataclass(frozen=True)
class ReadColumn:
    """One column as it was read: its typed values, its odd cells and its notes."""

    values: pa.Array
    notes: tuple[str, ...] = ()
    odd: pa.Array | None = None
    """The text of the cells that hold something, but no value of the column's type."""
    repeats: Indexes | None = None
    """If the values are dictionary-encoded, how many rows have each entry."""


@dataclass(frozen=True)
class FoundTable:
    """A table that was found in a file, with its typed columns and where it lies.

    Columns are int64, LONG_INTEGER, float64, TEXT, date32, timestamp[us], time64[us] or bool. Any
    may be dictionary-encoded. There is no NaN, no -0.0 and no empty text: blanks are null.
    """

    key: str
    """Its sheet and its place among the sheet's tables, which a newer file is likely to keep."""
    name: str
    sheet: str | None
    area: Area
    data: pa.Table
    odd: pa.Table
    """The text of the cells that are not of their column's type, for the columns with any."""
    notes: list[str]
    header_rows: int = 1
    skipped_rows: int = 0
    weight: float = 0
    """The heaviest table of a file is its main one."""
    places: Indexes | None = None
    """The row of the sheet that each row came from, in a workbook."""


def entries_of(values: pa.Array) -> pa.Array:
    """An array with each value at least once: the dictionary, if there is one."""
    return values.dictionary if pa.types.is_dictionary(values.type) else values
