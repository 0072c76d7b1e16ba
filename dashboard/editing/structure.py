"""Pending edits that add, delete and rename rows and columns."""

import numpy as np

from dashboard.analysis.formatting import counted
from dashboard.analysis.roles import ROLES, check_role
from dashboard.analysis.selection import selected, sheet_order
from dashboard.analysis.source import Source
from dashboard.columns import ColumnRole
from dashboard.editing.cells import changes_for, values_to_inherit
from dashboard.editing.changes import ColumnDefinition, PendingEdit, SetColumn, SetRows
from dashboard.editing.conflicts import refuse_if_moved, refuse_if_touched
from dashboard.editing.edited import EditedTable
from dashboard.editing.file import file_of
from dashboard.editing.overlay import ARROW_TYPES
from dashboard.errors import InputError
from dashboard.expressions import references
from dashboard.reading.text import listed, quoted
from dashboard.view import View

LONGEST_NAME = 200


def add_row(source: Source, view: View, position: int) -> PendingEdit:
    table = file_of(source).table
    row = len(table.present)
    inherited = values_to_inherit(source, view, position)
    values = {(name, row): value for name, value in inherited.items()}
    added = SetRows(table=table.original.number, runs=((row, row + 1),), present=True)
    return PendingEdit(
        summary=f"Added row {row + 1:,}", changes=(added, *changes_for(source, values))
    )


def delete_rows(source: Source, view: View, spans: list[tuple[int, int]], seen: int) -> PendingEdit:
    refuse_if_moved(file_of(source), seen)
    where, order = selected(source, view), sheet_order(view)
    windows = (source.table.window(where, order, range(*span), ()) for span in spans)
    ids = np.unique([row for window in windows for row in window.ids])
    if not len(ids):
        raise InputError("Select the rows to delete first.")
    breaks = np.diff(ids) > 1
    runs = zip(
        ids[np.append(True, breaks)].tolist(),
        (ids[np.append(breaks, True)] + 1).tolist(),
        strict=True,
    )
    change = SetRows(table=file_of(source).table.original.number, runs=tuple(runs), present=False)
    what = counted(len(ids), "row") if len(ids) > 1 else f"row {ids[0] + 1:,} of the file"
    return PendingEdit(summary=f"Deleted {what}", changes=(change,))


def save_column(
    source: Source, view: View, form: dict[str, str], column: str | None = None, seen: int = 0
) -> PendingEdit:
    """The edit that adds a column, or gives `column` another name or formula."""
    table = file_of(source).table
    key = _key_of(source, column) if column else f"n{len(table.every_heading)}"
    name = " ".join(form.get("name", "").split())
    if not 0 < len(name) <= LONGEST_NAME:
        raise InputError(f"A column’s name needs from 1 to {LONGEST_NAME} characters.")
    if name != column and name in (one.name for one in source.table.columns):
        raise InputError(f"The table already has a column {quoted(name)}.")
    before = table.headings.get(key) or ColumnDefinition(name=name, present=False)
    after, kind = before.but(name=name, present=True), form.get("kind")
    if before.formula or (not column and kind not in ARROW_TYPES):
        after = after.but(formula=_checked_formula(source, key, form.get("formula", "")))
    elif not column:
        after = after.but(type=kind)
    change = SetColumn(table=table.original.number, key=key, before=before, after=after)
    refuse_if_touched(file_of(source), seen, [change] if column else [])
    summary = (
        f"Renamed {quoted(column)} to {quoted(name)}"
        if column
        else f"Added the column {quoted(name)}"
    )
    if column and after.formula != before.formula:
        summary = f"Changed the formula of {quoted(name)}"
    return PendingEdit(summary=summary, changes=(change,))


def delete_column(source: Source, view: View, column: str) -> PendingEdit:
    table, key = file_of(source).table, _key_of(source, column)
    gone = [*users_of(table, key), key]
    if len(gone) == len(table.headings):
        raise InputError("A table needs at least one column.")
    changes = (
        SetColumn(
            table=table.original.number, key=one, before=heading, after=heading.but(present=False)
        )
        for one in gone
        for heading in [table.headings[one]]
    )
    others = (
        listed((quoted(table.headings[one].name) for one in gone[:-1]), len(gone) - 1)
        if gone[1:]
        else ""
    )
    summary = f"Deleted the column {quoted(column)}" + (others and f", and {others} that used it")
    return PendingEdit(summary=summary, changes=tuple(changes))


def set_role(source: Source, view: View, column: str, role: ColumnRole) -> PendingEdit | None:
    check_role(source.column(column), role)
    table, key = file_of(source).table, _key_of(source, column)
    before = table.headings[key]
    change = SetColumn(
        table=table.original.number, key=key, before=before, after=before.but(role=role)
    )
    summary = f"Set the role of {quoted(column)} to {quoted(ROLES[role].title)}"
    return None if before.role == role else PendingEdit(summary=summary, changes=(change,))


def users_of(table: EditedTable, key: str) -> list[str]:
    """The keys of the calculated columns that depend on this one, directly or not."""
    found = [key]
    for used in found:
        found += [
            other
            for other, heading in table.headings.items()
            if other not in found and used in references.keys_in(heading.formula or "")
        ]
    return found[1:]


def _key_of(source: Source, name: str) -> str:
    if source.column(name).name not in file_of(source).table.keys:
        raise InputError(
            f"{quoted(name)} belongs to this view, not to the table. Its chip removes it."
        )
    return file_of(source).table.keys[name]


def _checked_formula(source: Source, key: str, typed: str) -> str:
    table = file_of(source).table
    folded = {name.casefold(): name for name in table.keys}

    def key_of(name: str) -> str:
        used = _key_of(source, name if name in table.keys else folded.get(name.casefold(), name))
        if used in (key, *users_of(table, key)):
            raise InputError(f"The column would depend on itself, through {quoted(name)}.")
        return used

    from dashboard.expressions.evaluation import refuse_whole_columns  # It loads the parser.

    typed = "=" + typed.strip().removeprefix("=")
    refuse_whole_columns(references.keyed(typed, key_of, as_typed=True), table.name_of)
    formula = references.keyed(typed, key_of)
    table.calculated(formula)
    return formula
