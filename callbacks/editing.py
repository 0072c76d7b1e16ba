"""A gesture that changes the data, and the view that follows from it."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from dashboard.analysis.editing.commands import draft_of
from dashboard.analysis.editing.following import view_after
from dashboard.analysis.source import Source
from dashboard.errors import InputError
from dashboard.view import View
from dashboard.web.door import Door, Role, Visit


@dataclass(frozen=True)
class Edited:
    source: Source
    view: View
    problem: str | None = None
    saved: dict[str, Any] | None = None


def edit(door: Door, visit: Visit, view: View, gesture: dict[str, Any]) -> Edited:
    """A refused edit still gives the latest data, which may be why it was refused."""
    visit.require(Role.EDITOR)
    entry, before = visit.entry, visit.source
    try:
        made = door.store.edit(entry.id, door.author, lambda now: draft_of(now, view, gesture))
    except InputError as error:
        return Edited(before, view, str(error))
    after = door.open(entry.id).source
    view, position = view_after(before, after, view, made)
    if made is None:
        return Edited(after, view)
    with suppress(OSError):  # The edit is saved, and the history says who made it.
        door.record("edit", entry.id, number=made.number, kind=gesture["type"])
    is_new = made.undoes is None
    saved = {
        "number": made.number if is_new else None,
        "summary": made.summary,
        "position": position,
    }
    return Edited(after, view, saved=saved)
