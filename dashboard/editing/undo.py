"""Undo and redo. Each is a new edit, so the log only grows and says who did it."""

from dashboard.analysis.source import Source
from dashboard.editing.cells import recalculated
from dashboard.editing.changes import Change, Edit, PendingEdit, SetCells, SetColumn, SetContents
from dashboard.editing.conflicts import since, touched
from dashboard.editing.file import File, file_of
from dashboard.errors import InputError
from dashboard.expressions import references
from dashboard.reading.text import quoted
from dashboard.view import View


def undo_edit(source: Source, view: View, number: int, redo: bool = False) -> PendingEdit | None:
    """The edit that undoes or redoes edit `number`, or None if that has been done already."""
    file = file_of(source)
    if number not in file.ledger.latest:
        raise InputError("That edit was made to an earlier copy of the file.")
    last, holds = file.ledger.latest[number]
    if holds == redo:
        return None
    if not all(_is_as_left(file, change) for change in last.changes):
        ours = touched(last.changes)
        later = next(e for e in since(file, last.number) if not ours.isdisjoint(touched(e.changes)))
        raise InputError(
            f"{later.author} has changed this since ({later.summary}). Undo that first."
        )
    changes = tuple(_reversed(file, change) for change in reversed(last.changes))
    _check_columns(file, changes)
    first: Edit = next(edit for edit in file.ledger.edits if edit.number == number)
    return PendingEdit(
        summary=f"{'Redid' if redo else 'Undid'}: {first.summary}", changes=changes, undoes=number
    )


def _is_as_left(file: File, change: Change) -> bool:
    if isinstance(change, SetContents):
        return all(file.ledger.contents.get(cell) == after for cell, _, after in change.cells)
    own = file.ledger.of_table(change.table)
    if isinstance(change, SetCells):
        return all(own.cells.get(key, {}).get(row) == after for key, row, _, after in change.cells)
    return not isinstance(change, SetColumn) or own.headings[change.key] == change.after


def _reversed(file: File, change: Change) -> Change:
    if isinstance(change, SetContents):
        return recalculated(file, {cell: before for cell, before, _ in change.cells})
    return change.reversed()


def _check_columns(file: File, changes: tuple[Change, ...]) -> None:
    """Raises if the changes would leave no column, two of one name, or a broken formula."""
    columns = [change for change in changes if isinstance(change, SetColumn)]
    if not columns:
        return
    if columns[0].table != file.table.original.number:
        raise InputError("That edit was made to another table of this file. Open that table first.")
    every = file.table.every_heading | {change.key: change.after for change in columns}
    waiting = {key: heading for key, heading in every.items() if heading.present}
    names = [heading.name for heading in waiting.values()]
    if not names:
        raise InputError("A table needs at least one column.")
    for change in columns:
        if names.count(change.after.name) > 1:
            raise InputError(
                f"Another column is called {quoted(change.after.name)} now. Rename it first."
            )
    ready: set[str] = set()
    while (
        now := {
            k for k, h in waiting.items() if ready.issuperset(references.keys_in(h.formula or ""))
        }
        - ready
    ):
        ready |= now
    for key in waiting.keys() - ready:
        raise InputError(
            f"The formula of {quoted(waiting[key].name)} would lose a column, or depend on itself."
        )
