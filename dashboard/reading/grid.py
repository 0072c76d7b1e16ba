"""A sheet's cells as the file has them, before any is taken for a name or a value."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dashboard.columns import column_letters
from dashboard.errors import InputError
from dashboard.reading.text import TEXT, Indexes, Mask, mask, narrow

Rows = slice | Indexes


def as_slice(rows: Indexes) -> Rows:
    """The rows as a slice if they are consecutive, since a slice copies nothing."""
    if len(rows) and rows[-1] - rows[0] + 1 == len(rows):
        return slice(int(rows[0]), int(rows[-1]) + 1)
    return rows


@dataclass(frozen=True)
class Cells:
    """A column of text, dictionary-encoded so that a repeated text is mostly parsed once."""

    entries: pa.Array
    """Text without nulls."""
    indices: Indexes
    """An entry for each row."""
    typed: Mask | None = None
    """The entries that the file holds as numbers, dates or booleans, in their standard spelling."""

    @classmethod
    def of(cls, text: pa.Array) -> "Cells":
        encoded = pc.dictionary_encode(text.fill_null("") if text.null_count else text)
        entries = encoded.dictionary.cast(TEXT)
        return cls(entries, narrow(encoded.indices.to_numpy(), len(entries)))

    @classmethod
    def scattered(cls, height: int, parts: Sequence[tuple[Rows, "Cells"]]) -> "Cells":
        """A column with each part at its rows, over the earlier ones. Other rows are empty."""
        entries = pa.concat_arrays([pa.array([""], TEXT), *(part.entries for _, part in parts)])
        indices = narrow(np.zeros(height, dtype=np.int8), len(entries))
        typed, offset = np.zeros(len(entries), dtype=bool), 1
        for rows, part in parts:
            indices[rows] = part.indices.astype(indices.dtype) + offset
            if part.typed is not None:
                typed[offset : offset + len(part.entries)] = part.typed
            offset += len(part.entries)
        known = any(part.typed is not None for _, part in parts)
        return cls(entries, indices, typed if known else None)

    def at(self, rows: Rows) -> "Cells":
        return Cells(self.entries, self.indices[rows], self.typed)

    def repeats(self) -> Indexes:
        """How many rows have each entry."""
        size = len(self.entries)
        # NumPy widens what it counts, which is quicker in runs that fit the processor's cache.
        run, counts = max(1 << 16, 8 * size), np.zeros(size, dtype=np.int64)
        for start in range(0, len(self.indices), run):
            counts += np.bincount(self.indices[start : start + run], minlength=size)
        return counts

    def text(self, rows: Rows) -> pa.Array:
        return self.entries.take(self.indices[rows])

    def where(self, chosen: Mask) -> Mask:
        """For each row, whether its entry is one of the chosen."""
        found = np.flatnonzero(chosen)
        if len(found) > 4:
            return chosen.take(self.indices)
        rows = np.zeros(len(self.indices), dtype=bool)
        for entry in found.tolist():  # Comparisons are much quicker than a look-up.
            rows |= self.indices == entry
        return rows

    @property
    def blank_entries(self) -> Mask:
        return mask(pc.utf8_is_space(self.entries)) | mask(pc.equal(self.entries, ""))


@dataclass(frozen=True)
class Area:
    """A rectangle of cells, counted from 0. It stops before `bottom` and `right`."""

    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def parse(cls, written: str) -> "Area":
        """The area written as “B2:F20”. Without a last row, as in “B2:F”, `bottom` is 0."""
        cell = r"\$?([A-Z]{1,3})\$?([1-9][0-9]{0,9})"
        found = re.fullmatch(rf"{cell} *: *{cell}?", written.strip().upper())
        if found:
            top, bottom = int(found[2]) - 1, int(found[4] or 0)
            area = cls(top, column_index(found[1]), bottom, column_index(found[3]) + 1)
            if area.left < area.right and (top < bottom or not bottom):
                return area
        raise InputError(f"“{written}” is not a range such as A5:F20.")

    def __str__(self) -> str:
        first, last = column_letters(self.left), column_letters(self.right - 1)
        return f"{first}{self.top + 1}:{last}{self.bottom or ''}"

    @property
    def width(self) -> int:
        return self.right - self.left


def column_index(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**at for at, letter in enumerate(reversed(letters))) - 1


@dataclass(frozen=True)
class Grid:
    """A sheet's cells from A1, so that rows and columns are those a person sees in the file."""

    name: str
    columns: list[Cells]
    sheet: str | None = None
    merged: Sequence[Area] = ()
    hidden: bool = False
    encoding: str | None = None
    separator: str | None = None
    widths: Indexes | None = None
    """How many cells each row has in the file, if they are not all alike."""
    notes: list[str] = field(default_factory=list)

    @property
    def area(self) -> Area:
        return Area(0, 0, len(self.columns[0].indices) if self.columns else 0, len(self.columns))

    @cached_property
    def _filled(self) -> Mask:
        filled = np.empty((self.area.right, self.area.bottom), dtype=bool)
        for column, cells in zip(filled, self.columns, strict=True):
            blank = cells.blank_entries
            column[:] = ~cells.where(blank) if blank.any() else True
        return filled

    def filled(self, area: Area) -> Mask:
        """Whether each cell of the area holds something, by column and then row."""
        return self._filled[area.left : area.right, area.top : area.bottom]

    def filled_rows(self, area: Area, least: int = 1) -> Indexes:
        """The rows of the area with at least so many cells that hold something."""
        filled = self.filled(area)
        enough = filled.any(axis=0) if least == 1 else filled.sum(axis=0, dtype=np.int32) >= least
        rows = np.arange(area.top, area.top + filled.shape[1], dtype=np.int32)
        return rows if np.all(enough) else rows[enough]

    def trimmed(self, area: Area) -> Area | None:
        """The area without the empty rows and columns at its edges, or None if it is empty."""
        filled = self.filled(area)
        rows, columns = np.asarray(filled.any(axis=0)), np.flatnonzero(filled.any(axis=1))
        if not len(columns):
            return None
        top, bottom = area.top + int(rows.argmax()), area.top + len(rows) - int(rows[::-1].argmax())
        return Area(top, area.left + int(columns[0]), bottom, area.left + int(columns[-1]) + 1)


@dataclass(frozen=True)
class Records:
    """A table whose file says what its names are, so that there is no layout to find."""

    name: str
    names: list[str]
    columns: Sequence[Cells | pa.Array]
    """An array has its type already."""
    sheet: str | None = None
    notes: list[str] = field(default_factory=list)


Sheet = Grid | Records
