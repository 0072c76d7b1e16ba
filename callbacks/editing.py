"""The gestures that change the data, and the view that follows from each."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from callbacks.registry import Context, Gesture, Shown
from dashboard.analysis.editing.commands import COMMANDS, draft_of
from dashboard.analysis.editing.following import view_after, with_usual_summaries
from dashboard.analysis.fitting import lost_filters
from dashboard.analysis.roles import check_role
from dashboard.columns import ColumnRole
from dashboard.errors import InputError
from dashboard.web.door import Role


def edit(context: Context, command: dict[str, Any]) -> Shown:
    """A refused edit still gives the latest data, which may be why it was refused."""
    door, visit, entry = context.door, context.visit, context.visit.entry
    try:
        made = door.store.edit(
            entry.id, door.author, lambda now: draft_of(now, context.view, command)
        )
    except InputError as error:
        return Shown(visit, context.view, str(error))
    after = replace(visit, source=door.open(entry.id).source)
    view, position = view_after(visit.source, after.source, context.view, made)
    if made is None:
        return Shown(after, view)
    with suppress(OSError):  # The edit is saved, and the history says who made it.
        door.record("edit", entry.id, number=made.number, kind=command["type"])
    is_wider = len(lost_filters(context.view, view, after.source.renamed)) > 0
    saved = {
        "number": made.number if made.undoes is None else None,
        "summary": made.summary + ". The filter on it has gone too" * is_wider,
        "position": position,
    }
    return Shown(after, view, saved=saved)


def set_role(context: Context, column: str, role: ColumnRole) -> Shown:
    """A warehouse's table has no edits, so its roles are kept in its entry."""
    door, visit = context.door, context.visit
    if not visit.entry.dataset.remote:
        return edit(context, {"type": "set_role", "column": column, "role": role})
    check_role(visit.source.column(column), role)
    door.store.set_remote_role(visit.entry.dataset.id, column, role)
    after = door.open(visit.id)
    return Shown(after, with_usual_summaries(visit.source, after.source, context.view, column))


def _editing(name: str) -> Gesture:
    def handler(context: Context, **arguments: Any) -> Shown:
        return edit(context, {**arguments, "type": name})

    return Gesture(handler, "table", Role.EDITOR)


GESTURES = {name: _editing(name) for name in COMMANDS} | {
    "set_role": Gesture(set_role, "table", Role.EDITOR)
}
