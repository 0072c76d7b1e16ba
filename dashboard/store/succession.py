"""Matches the tables of a newer file to those of the older, so that links lead to the same."""

from collections.abc import Mapping, Sequence

from dashboard.reading.model import FoundTable
from dashboard.reading.text import listed, quoted
from dashboard.store.datasets import Dataset

Names = Mapping[int, Sequence[str]]
"""The columns of each older table, by its number."""


def numbers_for(tables: Sequence[FoundTable], earlier: Dataset | None, names: Names) -> list[int]:
    """Shared columns count most, then the same name, then the same place."""
    pairs = []
    for old in earlier.tables if earlier else ():
        before = set(names.get(old.number, ()))
        for index, new in enumerate(tables):
            now = set(new.data.column_names)
            shared = len(before & now) / len(before | now)
            is_heir = earlier is not None and len(tables) == 1 and old.number == earlier.main
            likeness = 2 * shared + (old.name == new.name) + (old.key == new.key) / 2 + is_heir
            if likeness >= 0.5:
                pairs.append((-likeness, index, old.number))
    numbers: dict[int, int] = {}
    for _, index, number in sorted(pairs):
        if index not in numbers and number not in numbers.values():
            numbers[index] = number
    unused = iter(range((earlier.last_number if earlier else 0) + 1, 2**31))
    return [numbers.get(index) or next(unused) for index in range(len(tables))]


def what_has_gone(earlier: Dataset, names: Names, now: Mapping[int, FoundTable]) -> list[str]:
    sentences = []
    for old in earlier.tables:
        if old.number not in now:
            sentences.append(f"The table {quoted(old.name)} has gone.")
            continue
        kept = set(now[old.number].data.column_names)
        if gone := [name for name in names.get(old.number, ()) if name not in kept]:
            where = f" from {quoted(old.name)}" if len(earlier.tables) > 1 else ""
            subject = "column" if len(gone) == 1 else "columns"
            verb = "has" if len(gone) == 1 else "have"
            named = listed(map(quoted, gone), len(gone), most=20)
            sentences.append(f"The {subject} {named} {verb} gone{where}.")
    return sentences
