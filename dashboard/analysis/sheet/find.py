"""Finds text in the cells of the shown columns."""

import re
from dataclasses import dataclass

from dashboard.analysis.selection import selected, sheet_order
from dashboard.analysis.sheet.layout import shown_columns
from dashboard.analysis.source import Source
from dashboard.columns import Column
from dashboard.tables.questions import Condition, containing
from dashboard.view import View


@dataclass(frozen=True)
class Found:
    """A cell that holds the searched text, and which of how many hits it is."""

    row: int
    column: str
    number: int
    total: int


def find_tests(source: Source, view: View) -> list[Condition]:
    """A condition for each shown column that could hold the searched text, from left to right."""
    text = view.sheet.find.strip()
    if not text:
        return []
    tests = (_test(source.column(name), text) for name in shown_columns(source, view))
    return [test for test in tests if test]


def _test(column: Column, text: str) -> Condition | None:
    if column.is_numeric:
        # The sheet adds separators and trailing zeros that the number itself does not have.
        digits, number = text.replace(",", ""), column.try_parse(text)
        if not re.fullmatch(r"-?\d*\.?\d*", digits) or not digits:
            return None
        return Condition(
            column.name,
            like=None if "," in text else containing(digits),
            values=() if number is None else (number,),
        )
    if column.is_scaled and not re.fullmatch(r"[\d:. -]+", text):
        return None
    return Condition(column.name, like=containing(text))


def next_hit(
    source: Source, view: View, row: int, column: str | None, backwards: bool
) -> Found | None:
    """The hit after a cell, or before it. Without a column, from the start of the row."""
    tests = find_tests(source, view)
    tested = [test.column for test in tests]
    after = (row, tested.index(column) if column in tested else -1)
    hit = source.table.find(selected(source, view), sheet_order(view), tests, after, backwards)
    return Found(hit.position, tested[hit.test], hit.number, hit.total) if hit else None
