"""Matches the tables of a newer file to those of the older, so that links lead to the same."""

from collections.abc import Mapping, Sequence

from dashboard.reading.model import FoundTable
from dashboard.store.datasets import Dataset

Names = Mapping[int, Sequence[str]]
"""The columns of each older table, by its number."""


def numbers_for(tables: Sequence[FoundTable], earlier: Dataset | None, names: Names) -> list[int]:
    """A number for each new table: that of the older table most like it, or an unused one.

    Shared columns count most, then the same name, then the same place.
    """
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
