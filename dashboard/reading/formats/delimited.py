"""CSV and its relatives."""

import re
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from dashboard.errors import InputError
from dashboard.reading.choices import NO_SEPARATOR, Choices
from dashboard.reading.formats.cutting import Cutter
from dashboard.reading.formats.dialect import Dialect, dialect_of
from dashboard.reading.formats.encodings import as_utf8
from dashboard.reading.formats.quotes import with_sound_quotes
from dashboard.reading.grid import Cells, Grid
from dashboard.reading.text import Indexes, holds
from dashboard.settings import Limits

_SAMPLE_BYTES = 1 << 18
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")


def read_delimited(path: Path, name: str, choices: Choices, limits: Limits, scratch: Path) -> Grid:
    decoded = as_utf8(path, choices.encoding, scratch)
    with decoded.path.open(encoding="utf-8-sig", errors="ignore", newline="") as file:
        sample = file.read(_SAMPLE_BYTES) + file.readline(16 * _SAMPLE_BYTES)
    if not sample.strip():
        raise InputError("it is empty.")
    dialect = dialect_of(_CONTROL.sub(" ", sample), choices.separator)
    limits.check(columns=dialect.width)
    sound, notes = with_sound_quotes(decoded.path, decoded.has_quotes, dialect, scratch)
    columns, widths = Cutter(dialect, decoded.has_quotes, limits).cut(sound)
    if dialect.separator not in (NO_SEPARATOR, ",", ";", "\t", "|") and not choices.separator:
        notes.append(
            f"Cells are taken to be parted by “{dialect.separator}”.".replace("“ ”", "spaces")
        )
    if dialect.separator == NO_SEPARATOR and sample.count("   ") > sample.count("\n") > 1:
        notes.append("It is read as one column. Columns of fixed width are not told apart.")
    if widths is not None and _has_row_names(columns, widths):
        columns, widths = _with_names_moved_right(columns), None
        notes.append("There is one name too few, so the first column is taken to have none.")
    notes += _swallowed_rows(columns, dialect) if decoded.has_quotes else []
    return Grid(
        name,
        columns,
        encoding=decoded.encoding,
        separator=dialect.separator,
        widths=widths,
        notes=decoded.notes + notes,
    )


def _has_row_names(columns: list[Cells], widths: Indexes) -> bool:
    """Whether all rows have one more cell than the first and use it, as R writes row names."""
    if (
        len(widths) < 3
        or not 1 < widths[0] == len(columns) - 1
        or (widths[1:] != len(columns)).any()
    ):
        return False
    first, last = columns[0], columns[-1]
    is_used = last.where(last.blank_entries).mean() < 0.5
    names = pa.concat_arrays([cells.text(slice(0, 1)) for cells in columns])
    second = pa.concat_arrays([cells.text(slice(1, 2)) for cells in columns])
    is_header = not holds(names, r"^[-\d.]+$|:$").any() and holds(second, r"\d").any()
    return bool(is_used and is_header and first.repeats().max() == 1)


def _with_names_moved_right(columns: list[Cells]) -> list[Cells]:
    height, top, rest = len(columns[0].indices), slice(0, 1), slice(1, None)
    names = [[], *([(top, Cells.of(cells.text(top)))] for cells in columns[:-1])]
    return [
        Cells.scattered(height, [(rest, cells.at(rest)), *name])
        for cells, name in zip(columns, names, strict=True)
    ]


def _swallowed_rows(columns: list[Cells], dialect: Dialect) -> list[str]:
    """A note if a cell looks like whole rows, as two stray quotes can make in a valid file."""
    if dialect.width < 2:
        return []
    separator = rf"\x{ord(dialect.separator):02x}"
    cell = rf"[^\n{separator}]*"
    line_of_cells = rf"\n{cell}(?:{separator}{cell}){{{min(dialect.width - 1, 50)},}}\n"
    for cells in columns:
        if pc.max(pc.binary_length(cells.entries)).as_py() > dialect.width:
            found = cells.where(holds(cells.entries, line_of_cells))
            if found.any():
                row = found.argmax() + 1
                return [f"Row {row} has a cell that looks like whole rows. Is there a stray quote?"]
    return []
