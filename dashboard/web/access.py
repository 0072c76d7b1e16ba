"""The one way from a request to a table. It decides what the caller may do with it."""

import getpass
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any

from dashboard.analysis.distributions.added import with_added
from dashboard.analysis.source import Source
from dashboard.analysis.views import checked_view
from dashboard.errors import NeedsSignIn, Refused
from dashboard.server_settings import ServerSettings
from dashboard.store import Dataset, Entry, Store
from dashboard.store.datasets import Remote
from dashboard.store.kinds import kind_of
from dashboard.store.links import Link
from dashboard.store.sharing import open_link
from dashboard.store.store import NOT_HERE
from dashboard.view import View, parse_view
from dashboard.view.column_names import renamed
from dashboard.web.sign_in import signed_in_person

LINK = "s:"
"""Starts a request's `table` that is a link's token."""
_NO_LINK = "This link does not work. It may have been revoked, or have expired."


class Role(IntEnum):
    """What a caller may do with a table. Each role includes the ones before it."""

    READER = 0
    """Someone who came by a shared link."""
    VIEWER = 1
    EDITOR = 2
    OWNER = 3


@dataclass(frozen=True)
class OpenTable:
    """A table as one caller has opened it, with their role and any link that they came by."""

    entry: Entry
    source: Source
    role: Role
    link: Link | None = None
    shared_view: View | None = None

    @property
    def id(self) -> str:
        return LINK + self.link.token if self.link else self.entry.id

    @property
    def title(self) -> str:
        return self.link.title if self.link else self.entry.name

    @property
    def can_edit(self) -> bool:
        return self.role >= Role.EDITOR and self.source.origin.has_file

    def parse(self, given: object) -> View:
        """The view that this JSON holds, with any renamed column under its present name."""
        return renamed(parse_view(given), self.source.origin.renamed)

    def source_and_view(self, given: object) -> tuple[Source, View]:
        """The source with the view's added columns, and the view, which must fit the table."""
        view = checked_view(self.source, self.parse(given))
        return with_added(self.source, view.added), view

    def require(self, role: Role) -> None:
        _require(self.role, role)


@dataclass(frozen=True)
class AccessControl:
    """Opens tables for the person who made the request, or refuses."""

    store: Store
    first: Callable[[], str] = str
    """The table that opens when a request names none. It waits until the files have been read."""
    settings: ServerSettings = field(default_factory=ServerSettings)
    remote: Remote | None = None
    """The warehouse table that opens if there is no `first`. Each person gets an entry for it."""

    @property
    def person(self) -> str | None:
        return signed_in_person(self.settings)

    def account(self) -> str | None:
        """The signed-in person, or None where there is no sign-in and all files are everyone's.

        Raises `NeedsSignIn` if there is sign-in and the caller has not used it.
        """
        if self.settings.has_accounts and self.person is None:
            raise NeedsSignIn
        return self.person

    @property
    def author(self) -> str:
        try:
            return self.account() or ("Someone" if self.settings.url else getpass.getuser())
        except (OSError, KeyError):
            return "Someone"

    def role_in(self, dataset: Dataset) -> Role | None:
        person = self.account()
        if not kind_of(dataset).admits(self.store, dataset, person):
            return None
        if person is None or person == dataset.owner:
            return Role.OWNER
        return Role[dataset.members[person].upper()] if person in dataset.members else None

    def datasets(self) -> list[Dataset]:
        self.account()
        self.first()  # The list is not whole until the command's files have been read.
        return [one for one in self.store.datasets() if self.role_in(one) is not None]

    def dataset(self, dataset_id: str, need: Role) -> Dataset:
        """The dataset, if the caller has the needed role in it.

        One that is not the caller's is refused in the same words as one that does not exist.
        """
        self.account()
        dataset = self.store.dataset(dataset_id)
        if (role := self.role_in(dataset)) is None:
            raise Refused(NOT_HERE)
        _require(role, need)
        return dataset

    def add_remote(self, remote: Remote) -> Dataset:
        if not self.store.warehouses.admits(remote, person := self.account()):
            raise Refused(NOT_HERE)
        return self.store.add_remote(remote, person)

    def open(self, table: object, need: Role = Role.READER) -> OpenTable:
        first = self.first()
        name = str(table or first or (self.add_remote(self.remote).id if self.remote else ""))
        if name.startswith(LINK):
            _require(Role.READER, need)
            return self._through_link(name.removeprefix(LINK))
        role = self.role_in(self.dataset(name.partition("-")[0], need))
        assert role is not None
        return OpenTable(*self.store.open(name), role)

    def open_request(
        self, request: dict[str, Any], need: Role = Role.READER
    ) -> tuple[Source, View]:
        """The table and the view that a request names."""
        return self.open(request.get("table"), need).source_and_view(request.get("view"))

    def record(self, action: str, table: str, **details: object) -> None:
        self.store.audit.record(self.person, action, table, **details)

    def _through_link(self, token: str) -> OpenTable:
        link = self.store.links.get(token)
        if link is None or link.has_expired:
            raise Refused(_NO_LINK)
        store, dataset = self.store, self.store.dataset(link.dataset_id)
        if link.audience != "anyone" and (person := self.account()):
            invited = (*link.people, dataset.owner)
            if link.audience == "people" and person not in invited:
                raise Refused(f"This link is not shared with {person}.")
        kind = kind_of(dataset)
        if not kind.admits(store, dataset, dataset.owner):
            raise Refused(_NO_LINK)
        if not (
            kind.links_for_others(store, dataset) or kind.admits(store, dataset, self.account())
        ):
            raise Refused("This link is to a warehouse that you may not use.")
        entry, source, view = open_link(self.store, link)
        return OpenTable(entry, source, Role.READER, link, view)


def _require(role: Role, need: Role) -> None:
    if role < need:
        who = {Role.OWNER: "its owner", Role.EDITOR: "its owner and editors"}.get(
            need, "those it is shared with"
        )
        raise Refused(f"You can look at this table, but only {who} can do that.")
