"""Stops an edit from overwriting one that its author has not seen."""

from collections.abc import Hashable, Iterable

from dashboard.editing.changes import Change, Edit, SetCells, SetColumn, SetContents
from dashboard.editing.file import File
from dashboard.errors import InputError


def touched(changes: Iterable[Change]) -> set[Hashable]:
    places: set[Hashable] = set()
    for change in changes:
        if isinstance(change, SetCells):
            places.update((change.table, key, row) for key, row, *_ in change.cells)
        elif isinstance(change, SetContents):
            places.update(cell for cell, *_ in change.cells)
        elif isinstance(change, SetColumn):
            places.add((change.table, change.key))
    return places


def since(file: File, seen: int) -> list[Edit]:
    """The edits after number `seen`, the newest first."""
    return [edit for edit in reversed(file.ledger.edits) if edit.number > seen]


def refuse_if_touched(file: File, seen: int, changes: Iterable[Change]) -> None:
    ours = touched(changes)
    for edit in since(file, seen):
        if not ours.isdisjoint(touched(edit.changes)):
            raise InputError(
                f"Not saved: {edit.author} has just changed this ({edit.summary}). "
                "Enter yours again to replace it."
            )


def refuse_if_moved(file: File, seen: int) -> None:
    """Raises if there is any edit after `seen`, since it may have changed the rows' positions."""
    for edit in since(file, seen):
        raise InputError(
            f"Not done: {edit.author} has just changed the table ({edit.summary}). "
            "Check the rows and try again."
        )
