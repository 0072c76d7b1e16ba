"""Making a link, and the table and view that its reader gets."""

import re
import secrets
from collections.abc import Mapping
from datetime import UTC, datetime, timedelta
from typing import Annotated, Literal

from pydantic import Field

from dashboard.analysis.limiting import limited
from dashboard.analysis.sheet.layout import shown_columns
from dashboard.analysis.source import Source
from dashboard.editing.carry_over import lasting_key
from dashboard.editing.file import file_of
from dashboard.errors import InputError, Refused
from dashboard.store.datasets import Entry
from dashboard.store.links import Audience, Link
from dashboard.store.store import Store
from dashboard.view import View, parse_view
from dashboard.view.base import Frozen
from dashboard.view.column_names import renamed

MOST_LINKS = 500


class ShareForm(Frozen):
    """The share dialog's fields."""

    title: Annotated[str, Field(max_length=200)] = ""
    note: Annotated[str, Field(max_length=2000)] = ""
    audience: Audience
    people: Annotated[str, Field(max_length=20_000)] = ""
    data: Literal["live", "now"] = "live"
    days: Annotated[int, Field(ge=0, le=3650)] = 0
    limited: bool = False


def people_in(typed: str) -> tuple[str, ...]:
    """The people in a typed list, as sign-in names them. It also takes `Name <address>`."""
    parts = (re.sub(r".*<|>.*", "", part) for part in re.split(r"[,;\n]", typed))
    return tuple(dict.fromkeys(name.casefold() for part in parts for name in part.split()))


def make_link(store: Store, entry: Entry, source: Source, view: View, form: ShareForm) -> Link:
    people, now = people_in(form.people), datetime.now(UTC)
    if form.audience == "people" and not people:
        raise InputError("Name at least one person who may open the link.")
    if len(store.links.all(entry.dataset.id)) >= MOST_LINKS:
        raise InputError(f"This file has {MOST_LINKS} links. Revoke some first.")
    keys, names_in_file = _columns(source)
    link = Link(
        token=secrets.token_urlsafe(16),
        table=entry.id,
        title=form.title.strip() or "Shared view",
        note=form.note.strip(),
        view=view.to_json(),
        audience=form.audience,
        people=people if form.audience == "people" else (),
        made=now,
        expires=now + timedelta(days=form.days) if form.days else None,
        snapshot=store.snapshot(entry.dataset, source.origin.revision)
        if form.data == "now"
        else None,
        shown=tuple(shown_columns(source, view)) if form.limited else None,
        edition=entry.dataset.edition,
        column_keys=keys,
        names_in_file=names_in_file,
    )
    store.links.add(link)
    return link


def _columns(source: Source) -> tuple[dict[str, str], dict[str, str]]:
    """Each column's key and its name in the file, by its name. A warehouse's keys are its names."""
    if not source.origin.has_file:
        return {column.name: column.name for column in source.base.table.columns}, {}
    keys, fields = file_of(source).table.keys, file_of(source).table.original.fields
    return keys, {name: fields[key].name for name, key in keys.items() if key in fields}


def open_link(store: Store, link: Link) -> tuple[Entry, Source, View]:
    try:
        entry, source = store.open(link.table, link.snapshot)
        names = _names_now(link, entry, source)
        if link.shown is None:
            known = {old: new for old, new in names.items() if new}
            return entry, source, renamed(parse_view(link.view), known)
        # A column that has gone gets a name that none can have.
        strict = {old: new or "\0" for old, new in names.items()}
        view = renamed(parse_view(link.view), strict)
        return entry, *limited(source, view, [strict.get(name, name) for name in link.shown])
    except InputError:  # Its words could name what the reader may not see.
        raise Refused(
            "The data has changed so that this link no longer fits it. Ask for a new one."
        ) from None


def _names_now(link: Link, entry: Entry, source: Source) -> dict[str, str | None]:
    """The present name of each of a link's columns, or None for one that has gone.

    Columns are matched by key, so that no other can take one's place by taking its name.
    """
    if not source.origin.has_file:
        present, _ = _columns(source)
        return {name: present.get(name) for name in link.column_keys}
    table = file_of(source).table
    keys: Mapping[str, str | None] = link.column_keys
    if link.edition != entry.dataset.edition:
        in_file = {field.name: key for key, field in table.original.fields.items()}
        added = {
            lasting_key(key, entry.dataset.edition): key
            for key in table.headings.keys() - in_file.values()
        }
        keys = {
            name: in_file.get(link.names_in_file[name])
            if name in link.names_in_file
            else added.get(lasting_key(key, link.edition))
            for name, key in link.column_keys.items()
        }
    now = {key: heading.name for key, heading in table.headings.items()}
    return {name: now.get(key or "") for name, key in keys.items()}
