"""Saves the edit that a gesture makes, and gives the view that follows from it."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from dashboard.analysis.gestures import call_on_view
from dashboard.analysis.pruning import lost_filters
from dashboard.editing.changes import PendingEdit
from dashboard.editing.view_updates import view_after
from dashboard.errors import InputError
from dashboard.view.column_names import renamed

from .base import Context, Json, Shown


def edit(context: Context, function: Callable[..., PendingEdit | None], arguments: Json) -> Shown:
    """A refused edit still gives the latest data, which may be why it was refused."""
    access, opened, entry = context.access, context.opened, context.opened.entry
    try:
        made = access.store.edit(
            entry.id,
            access.author,
            lambda now: call_on_view(function, now, context.view, arguments),
        )
    except InputError as error:
        return Shown(opened, context.view, str(error))
    after = replace(opened, source=access.open(entry.id).source)
    view, position = view_after(opened.source, after.source, context.view, made)
    if made is None:
        return Shown(after, view)
    with suppress(OSError):  # The edit is saved, and the history says who made it.
        access.record("edit", entry.id, number=made.number, kind=function.__name__)
    is_wider = bool(lost_filters(renamed(context.view, after.source.origin.renamed), view))
    saved = {
        "number": made.number if made.undoes is None else None,
        "summary": made.summary + ". The filter on it has gone too" * is_wider,
        "position": position,
    }
    return Shown(after, view, saved=saved)
