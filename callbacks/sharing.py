"""Gestures that share a table or keep a view. They leave the view as it is."""

from typing import Annotated, Literal

from pydantic import Field

from dashboard.analysis.distributions.added import with_added
from dashboard.errors import InputError
from dashboard.panels.sharing import Sharing, share_dialog
from dashboard.store.kinds import kind_of
from dashboard.store.links import Link
from dashboard.store.sharing import ShareForm, make_link, people_in
from dashboard.view.base import Frozen
from dashboard.web.access import Role

from .base import Context, Shown, on_table

_MOST_VIEWS = 100


class Members(Frozen):
    people: Annotated[str, Field(max_length=20_000)] = ""
    role: Literal["viewer", "editor", "none"]


def _dialog(context: Context, made: Link | None = None) -> Shown:
    access, opened, view = context.access, context.opened, context.view
    dataset = access.store.dataset(opened.entry.dataset.id)
    is_for_others = kind_of(dataset).links_for_others(access.store, dataset)
    source, links = with_added(opened.source, view.added), access.store.links.all(dataset.id)
    sharing = Sharing(dataset, source, view, links, made, access.settings, is_for_others)
    drawing = {"markup": share_dialog(sharing, opened.title), "made": made and made.token}
    return Shown(opened, view, dialogs={"share": drawing})


def show_sharing(context: Context) -> Shown:
    return _dialog(context)


def share(context: Context, form: ShareForm) -> Shown:
    access, opened, view = context.access, context.opened, context.view
    made = make_link(access.store, opened.entry, with_added(opened.source, view.added), view, form)
    details = made.model_dump(include={"audience", "people", "expires"})
    access.record(
        "share", opened.entry.id, link=made.label, limited=made.shown is not None, **details
    )
    return _dialog(context, made)


def revoke(context: Context, token: str) -> Shown:
    access, entry = context.access, context.opened.entry
    for link in access.store.links.all(entry.dataset.id):
        if link.token == token:
            access.store.revoke(link)
            access.record("revoke", entry.id, link=link.label)
    return _dialog(context)


def set_members(context: Context, form: Members) -> Shown:
    access, entry = context.access, context.opened.entry
    if not (people := people_in(form.people)):
        raise InputError("Name at least one person, and what they may do.")
    access.store.set_members(entry.dataset.id, people, None if form.role == "none" else form.role)
    access.record("set_members", entry.id, people=people, role=form.role)
    return _dialog(context)


def keep_view(context: Context, text: str) -> Shown:
    links, whose = context.access.store.links, (context.opened.entry, context.access.person or "")
    if not 0 < len(name := " ".join(text.split())) <= 100:
        raise InputError("A view’s name needs from 1 to 100 characters.")
    if len(links.views(*whose).keys() - {name}) >= _MOST_VIEWS:
        raise InputError(f"You have {_MOST_VIEWS} views of this table. Remove some first.")
    links.keep_view(*whose, name, context.view.to_json())
    return Shown(context.opened, context.view)


def forget_view(context: Context, text: str) -> Shown:
    access = context.access
    access.store.links.forget_view(
        context.opened.entry, access.person or "", " ".join(text.split())
    )
    return Shown(context.opened, context.view)


GESTURES = on_table(Role.OWNER, show_sharing, share, revoke, set_members) | on_table(
    Role.VIEWER, keep_view, forget_view
)
