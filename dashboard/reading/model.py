"""What reading a file gives."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

import pyarrow as pa

from dashboard.columns import HEADER_KEY, column_letters, header_of

TEXT = pa.large_string()
LONG_INTEGER = pa.decimal128(38)


@dataclass(frozen=True)
class FoundTable:
    """Columns are int64, LONG_INTEGER, float64, TEXT, date32, timestamp[us], time64[us] or bool.

    Any may be dictionary-encoded. There is no NaN, no -0.0 and no empty text: blanks are null.
    """

    name: str
    data: pa.Table
    sheet: str | None = None
    notes: list[str] = field(default_factory=list)

    @property
    def range(self) -> str:
        (row, first), (_, last) = (header_of(self.data.field(at)) or (0, 0) for at in (0, -1))
        return (
            f"{column_letters(first)}{row + 1}:{column_letters(last)}{row + self.data.num_rows + 1}"
        )


@dataclass(frozen=True)
class ReadColumn:
    values: pa.Array
    notes: tuple[str, ...] = ()
    """Each continues a sentence that starts with the column's name."""


def assemble(
    headers: Iterable[str], columns: Iterable[ReadColumn], corner: tuple[int, int] = (0, 0)
) -> tuple[pa.Table, list[str]]:
    """Names the columns uniquely, and drops those with neither a name nor a value."""
    arrays: dict[str, pa.Array] = {}
    fields, notes, nameless = [], [], 0
    for index, (header, column) in enumerate(zip(headers, columns, strict=True), corner[1]):
        wanted = " ".join(header.split())
        if not wanted:
            if _is_empty(column.values):
                continue
            wanted = f"Column {column_letters(index)}"
            nameless += 1
        name, repeat = wanted, 1
        while name in arrays:
            repeat += 1
            name = f"{wanted} ({repeat})"
        arrays[name] = column.values
        fields.append(
            pa.field(name, column.values.type, metadata={HEADER_KEY: f"{corner[0]} {index}"})
        )
        notes += [f"“{name}” {note}" for note in column.notes]
    if nameless:
        notes.insert(
            0,
            f"The first row is read as the names of the columns, but has none for {nameless:,} of "
            "them. If it is a title, delete the rows above the names and open the file again.",
        )
    if any(re.fullmatch(r"-?\d*\.\d+", name) for name in arrays) or all(map(str.isdigit, arrays)):
        notes.append("The first row looks like data, but is read as the names of the columns.")
    return pa.table(arrays, pa.schema(fields)), notes


def entries_of(values: pa.Array) -> pa.Array:
    """Each value at least once, without decoding a dictionary."""
    return values.dictionary if pa.types.is_dictionary(values.type) else values


def _is_empty(values: pa.Array) -> bool:
    entries = entries_of(values)
    return bool(entries.null_count == len(entries))
