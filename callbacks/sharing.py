"""Gestures that share a table or keep a view. They leave the view as it is."""

from typing import Any

from pydantic import ValidationError

from dashboard.analysis.distributions.added import with_added
from dashboard.errors import InputError
from dashboard.panels.sharing import Sharing, share_dialog
from dashboard.store.sharing import Offer, make_link, people_in
from dashboard.view import View, first_fault
from dashboard.web.door import Door, Role, Visit

Json = dict[str, Any]
SHARING_GESTURES = ("show_sharing", "share", "revoke", "set_members", "keep_view", "forget_view")
_MOST_VIEWS = 100


def share(door: Door, visit: Visit, view: View, gesture: Json) -> Json:
    """Gives the drawing of the dialog, if that is open."""
    store, entry, kind = door.store, visit.entry, gesture["type"]
    if kind.endswith("_view"):
        _change_views(door, visit, view, gesture)
        return {}
    visit.require(Role.OWNER)
    source, made = with_added(visit.source, view.added), None
    if kind == "share":
        try:
            made = make_link(store, entry, source, view, Offer.model_validate(gesture.get("form")))
        except ValidationError as error:
            raise InputError(first_fault(error)) from None
        details = made.model_dump(include={"audience", "people", "expires"})
        door.record(kind, entry.id, link=made.label, limited=made.shown is not None, **details)
    elif kind == "revoke":
        for link in store.links.all(entry.dataset.id):
            if link.token == gesture.get("token"):
                store.revoke(link)
                door.record(kind, entry.id, link=link.label)
    elif kind == "set_members":
        form = gesture.get("form", {})
        people, role = people_in(str(form.get("people", ""))), form.get("role")
        if not people or role not in ("viewer", "editor", "none"):
            raise InputError("Name at least one person, and what they may do.")
        store.set_members(entry.dataset.id, people, None if role == "none" else role)
        door.record(kind, entry.id, people=people, role=role)
    dataset = store.dataset(entry.dataset.id)
    is_for_others = not dataset.remote or store.warehouses.links_for_others(dataset.remote)
    links = store.links.all(dataset.id)
    sharing = Sharing(dataset, source, view, links, made, door.hosting, is_for_others)
    return {"share": {"markup": share_dialog(sharing, visit.title), "made": made and made.token}}


def _change_views(door: Door, visit: Visit, view: View, gesture: Json) -> None:
    visit.require(Role.VIEWER)
    links, whose = door.store.links, (visit.entry, door.person or "")
    name = " ".join(str(gesture.get("text", "")).split())
    if gesture["type"] == "forget_view":
        links.forget_view(*whose, name)
    elif not 0 < len(name) <= 100:
        raise InputError("A view’s name needs from 1 to 100 characters.")
    elif len(links.views(*whose).keys() - {name}) >= _MOST_VIEWS:
        raise InputError(f"You have {_MOST_VIEWS} views of this table. Remove some first.")
    else:
        links.keep_view(*whose, name, view.to_json())
