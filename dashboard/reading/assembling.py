"""Assembles names and typed columns into a table, with its notes."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dashboard.columns import HEADER_KEY, column_letters
from dashboard.reading.model import ReadColumn, entries_of
from dashboard.reading.text import listed, quoted

_MOST_NOTES_ON_ODD_CELLS = 6
_DATE_NAME = re.compile(r"(?i)date|datum|fecha|(\b|_)(day|at|on|time|when)$")
_DATES_AS_NUMBERS = [(20_000, 60_000), (1900_00_00, 2100_00_00)]
"""Excel's counts of days, and a year, month and day in a row."""


def unique_names(wanted: Iterable[str], places: Iterable[int]) -> list[str]:
    """The names, with repeats numbered. A column without a name is called by its letter."""
    plain = [
        " ".join(name.split()) or f"Column {column_letters(place)}"
        for name, place in zip(wanted, places, strict=True)
    ]
    taken, repeats, names = set(plain), dict.fromkeys(plain, 0), []
    for name in plain:
        repeats[name] += 1
        while repeats[name] > 1 and f"{name} ({repeats[name]})" in taken:
            repeats[name] += 1
        names.append(name if repeats[name] == 1 else f"{name} ({repeats[name]})")
    return names


def assemble(
    names: Sequence[str], columns: Sequence[ReadColumn], places: Iterable[int], first_row: int
) -> tuple[pa.Table, pa.Table, list[str]]:
    """A table of the values, a table of the odd cells' text, and the notes."""
    fields = [
        pa.field(name, column.values.type, metadata={HEADER_KEY: f"{first_row - 1} {place}"})
        for name, column, place in zip(names, columns, places, strict=True)
    ]
    data = pa.Table.from_arrays([column.values for column in columns], schema=pa.schema(fields))
    odd = {name: c.odd for name, c in zip(names, columns, strict=True) if c.odd is not None}
    about = defaultdict(list)
    for name, column in zip(names, columns, strict=True):
        for note in (*column.notes, *_dates_as_numbers(name, column.values)):
            about[note].append(name)
    notes = [f"{listed(map(quoted, of), len(of))}: {note}" for note, of in about.items()]
    together = len(odd) > _MOST_NOTES_ON_ODD_CELLS
    for group in [list(odd)] if together else [[name] for name in odd]:
        subject = f"{listed(map(quoted, group), len(group))} {'have' if together else 'has'}"
        notes.append(f"{subject} {_odd_cells([odd[name] for name in group])}")
    return data, pa.table(odd), notes


def _dates_as_numbers(name: str, values: pa.Array) -> list[str]:
    entries = entries_of(values)
    if entries.type not in (pa.int64(), pa.float64()) or not _DATE_NAME.search(name):
        return []
    ends = pc.min_max(entries).as_py().values()
    if any(all(end and low < end < high for end in ends) for low, high in _DATES_AS_NUMBERS):
        return ["These numbers may be dates. To read them so, choose the column’s type."]
    return []


def _odd_cells(columns: list[pa.Array]) -> str:
    count = sum(np.count_nonzero(column.indices.to_numpy()) for column in columns)
    words = pa.concat_arrays([column.dictionary[1:] for column in columns]).unique()
    texts = listed((quoted(word.as_py()) for word in words), len(words), most=8)
    cells = f"{count:,} cells" if count > 1 else "1 cell"
    return f"{texts} in {cells}{' in all' * (len(columns) > 1)}: kept as text, counted as blank."
