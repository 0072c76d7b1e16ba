"""Gestures that share a table or keep a view. They leave the view as it is."""

from typing import Annotated, Literal

from pydantic import Field

from callbacks.registry import Context, Gesture, Shown
from dashboard.analysis.distributions.added import with_added
from dashboard.errors import InputError
from dashboard.panels.sharing import Sharing, share_dialog
from dashboard.store.links import Link
from dashboard.store.sharing import Offer, make_link, people_in
from dashboard.view.base import Frozen
from dashboard.web.door import Role

_MOST_VIEWS = 100


class Members(Frozen):
    people: Annotated[str, Field(max_length=20_000)] = ""
    role: Literal["viewer", "editor", "none"]


def _dialog(context: Context, made: Link | None = None) -> Shown:
    door, visit, view = context.door, context.visit, context.view
    dataset = door.store.dataset(visit.entry.dataset.id)
    is_for_others = not dataset.remote or door.store.warehouses.links_for_others(dataset.remote)
    source, links = with_added(visit.source, view.added), door.store.links.all(dataset.id)
    sharing = Sharing(dataset, source, view, links, made, door.hosting, is_for_others)
    drawing = {"markup": share_dialog(sharing, visit.title), "made": made and made.token}
    return Shown(visit, view, dialogs={"share": drawing})


def show_sharing(context: Context) -> Shown:
    return _dialog(context)


def share(context: Context, form: Offer) -> Shown:
    door, visit, view = context.door, context.visit, context.view
    made = make_link(door.store, visit.entry, with_added(visit.source, view.added), view, form)
    details = made.model_dump(include={"audience", "people", "expires"})
    door.record("share", visit.entry.id, link=made.label, limited=made.shown is not None, **details)
    return _dialog(context, made)


def revoke(context: Context, token: str) -> Shown:
    door, entry = context.door, context.visit.entry
    for link in door.store.links.all(entry.dataset.id):
        if link.token == token:
            door.store.revoke(link)
            door.record("revoke", entry.id, link=link.label)
    return _dialog(context)


def set_members(context: Context, form: Members) -> Shown:
    door, entry = context.door, context.visit.entry
    if not (people := people_in(form.people)):
        raise InputError("Name at least one person, and what they may do.")
    door.store.set_members(entry.dataset.id, people, None if form.role == "none" else form.role)
    door.record("set_members", entry.id, people=people, role=form.role)
    return _dialog(context)


def keep_view(context: Context, text: str) -> Shown:
    links, whose = context.door.store.links, (context.visit.entry, context.door.person or "")
    if not 0 < len(name := " ".join(text.split())) <= 100:
        raise InputError("A view’s name needs from 1 to 100 characters.")
    if len(links.views(*whose).keys() - {name}) >= _MOST_VIEWS:
        raise InputError(f"You have {_MOST_VIEWS} views of this table. Remove some first.")
    links.keep_view(*whose, name, context.view.to_json())
    return Shown(context.visit, context.view)


def forget_view(context: Context, text: str) -> Shown:
    door = context.door
    door.store.links.forget_view(context.visit.entry, door.person or "", " ".join(text.split()))
    return Shown(context.visit, context.view)


GESTURES = {
    handler.__name__: Gesture(handler, "table", role)
    for role, handlers in (
        (Role.OWNER, (show_sharing, share, revoke, set_members)),
        (Role.VIEWER, (keep_view, forget_view)),
    )
    for handler in handlers
}
