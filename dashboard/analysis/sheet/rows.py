"""Blocks of formatted rows, with the cells that stand out."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from dashboard.analysis.formatting import writer
from dashboard.analysis.selection import selected, sheet_order
from dashboard.analysis.sheet.find import find_tests
from dashboard.analysis.sheet.layout import column_ids, shown_columns
from dashboard.analysis.source import Source
from dashboard.analysis.summaries import summary_of
from dashboard.columns import Value
from dashboard.reading.text import clipped
from dashboard.tables.cache import fingerprint
from dashboard.tables.questions import Condition
from dashboard.view import View

BLOCK_ROWS = 100
BLOCK_COLUMNS = 60
LONGEST_CELL = 1000


@dataclass(frozen=True)
class Mark:
    """A named highlight for the cells that pass a test."""

    name: str
    test: Condition


def marks_of(source: Source, view: View) -> list[Mark]:
    summaries = (summary_of(source, given) for given in view.overview.aggregates)
    meets = [Mark("meets", summary.criteria) for summary in summaries if summary.criteria]
    return meets + [Mark("found", test) for test in find_tests(source, view)]


def rows_key(source: Source, view: View) -> str:
    """A hash that changes when a position in the sheet may hold another row."""
    return fingerprint((source.table.version, selected(source, view), sheet_order(view)))


def sent_columns(source: Source, view: View, first: int) -> list[str]:
    """The columns to send: all, or of a wide table the pinned ones and a block from `first`."""
    names, pinned = shown_columns(source, view), view.sheet.pinned
    if len(names) <= BLOCK_COLUMNS:
        return names
    rest = [name for name in names if name not in pinned]
    return [*names[: len(names) - len(rest)], *rest[first : first + BLOCK_COLUMNS]]


def content_key(source: Source, view: View, first_column: int = 0) -> str:
    """A hash that changes when `block` may return anything else."""
    marks = sorted(map(repr, marks_of(source, view)))
    names = sorted(sent_columns(source, view, first_column))
    return fingerprint((rows_key(source, view), source.version, names, marks))


def block(source: Source, view: View, rows: range, first_column: int = 0) -> list[dict[str, Any]]:
    """The grid's rows: each has its id, its text by column id, and each mark's column ids."""
    names, ids = sent_columns(source, view, first_column), column_ids(source)
    marks = [mark for mark in marks_of(source, view) if mark.test.column in names]
    window = source.table.window(
        selected(source, view), sheet_order(view), rows, names, [mark.test for mark in marks]
    )
    columns = [map(_cell_writer(source, name), window.cells[name]) for name in names]
    keys = [ids[name] for name in names]
    records: list[dict[str, Any]] = [
        dict(zip(["id", *keys], texts, strict=True))
        for texts in zip(window.ids, *columns, strict=True)
    ]
    for name, texts in window.odd.items():
        for record, text in zip(records, texts, strict=True):
            if text is not None:
                record[ids[name]] = clipped(text, LONGEST_CELL)
                record.setdefault("odd", []).append(ids[name])
    for mark, passed in zip(marks, window.passed, strict=True):
        for record, passes in zip(records, passed, strict=True):
            if passes:
                record.setdefault(mark.name, []).append(ids[mark.test.column])
    return records


def _cell_writer(source: Source, name: str) -> Callable[[Value | None], str]:
    write = writer(source, name)
    return lambda value: "" if value is None else clipped(write(value), LONGEST_CELL)
