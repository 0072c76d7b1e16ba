"""Lists, opens, edits, renames and deletes what is in the data folder."""

import sqlite3
import threading
from collections.abc import Callable, Iterable
from datetime import UTC, datetime
from pathlib import Path

import pyarrow as pa
from cachetools import LRUCache

from dashboard.analysis.source import Source
from dashboard.columns import ColumnRole
from dashboard.connections import Connection
from dashboard.editing.changes import Edit, PendingEdit
from dashboard.errors import InputError
from dashboard.server_settings import query_seconds
from dashboard.settings import Limits
from dashboard.store.audit import AuditLog
from dashboard.store.catalogue import Catalogue
from dashboard.store.datasets import Dataset, Entry, Membership, Remote
from dashboard.store.edit_log import EditLog
from dashboard.store.folders import Folders, link_files
from dashboard.store.importer import Importer, printable
from dashboard.store.kinds import kind_of, require_file
from dashboard.store.links import Link, Links, Snapshot
from dashboard.store.open_file import OpenFile
from dashboard.store.warehouses import Warehouses
from dashboard.tables.cache import AnswerCache

CATALOGUE, AUDIT = "catalogue.sqlite", "audit.jsonl"
LONGEST_NAME = 200
_OPEN_FILES = 12
NOT_HERE = "This link is to a table that is not stored here, or is not shared with you."


class Store:
    """The data folder: its datasets, edit log, links and cache, and the warehouse connections."""

    def __init__(
        self, home: Path, limits: Limits | None = None, connections: Iterable[Connection] = ()
    ) -> None:
        try:
            home.mkdir(mode=0o700, parents=True, exist_ok=True)
            self._catalogue = Catalogue(home / CATALOGUE)
            self._log = EditLog(home / CATALOGUE)
            self.links = Links(home / CATALOGUE)
            self._folders = Folders(home / "datasets")
            self._folders.sweep(versions_in_use(self._catalogue, self.links))
            self.cache = AnswerCache(home / "cache")
        except (OSError, sqlite3.Error) as error:
            raise InputError(
                f"Cannot use the data folder {home} (SHEETLENS_HOME): {error}"
            ) from None
        self.importer = Importer(
            self._catalogue,
            self._folders,
            self._log,
            self.links,
            limits or Limits.from_environment(),
        )
        self.warehouses = Warehouses(connections, self.cache, query_seconds())
        self._open: LRUCache[str, OpenFile] = LRUCache(_OPEN_FILES)
        self._lock = threading.Lock()
        self.home, self.audit = home, AuditLog(home / AUDIT)

    def check(self) -> None:
        """Raises if the catalogue cannot be read."""
        self._catalogue.get("")

    def datasets(self) -> list[Dataset]:
        return self.importer.replacing.current_datasets()

    def dataset(self, dataset_id: str) -> Dataset:
        return _present(self._catalogue.get(dataset_id))

    def entry(self, table_id: str, snapshot: Snapshot | None = None) -> Entry:
        """The entry with this id. A dataset's own id stands for its main table."""
        dataset = snapshot.dataset if snapshot else self.dataset(table_id.partition("-")[0])
        if table_id == dataset.id:
            return dataset.main_entry
        for entry in dataset.entries:
            if entry.id == table_id:
                return entry
        raise InputError(f"This link is to a table that is no longer in {dataset.name}.")

    def open(self, table_id: str, snapshot: Snapshot | None = None) -> tuple[Entry, Source]:
        entry = self.entry(table_id, snapshot)
        return kind_of(entry.dataset).open(self, entry, snapshot)

    def open_file(self, entry: Entry, snapshot: Snapshot | None) -> tuple[Entry, Source]:
        """Opens a stored file's table. If it is damaged, it is read again from the original."""
        if snapshot:
            return entry, self._source(entry, snapshot.revision)
        try:
            return entry, self._source(entry)
        except (OSError, pa.ArrowInvalid):
            if self.entry(entry.id) == entry:  # Else it has just been replaced.
                self.importer.read_again(entry.dataset, entry.dataset.choices)
            entry = self.entry(entry.id)
            return entry, self._source(entry)

    def add_remote(self, remote: Remote, owner: str | None) -> Dataset:
        """Adds a warehouse's table. Each person gets a dataset for their own links and views."""
        new = Dataset.of_remote(remote, owner)
        if known := self._catalogue.get(new.id):
            return known
        self.warehouses.source(remote)
        return _present(self._catalogue.change(new.id, lambda known: known or new)[1])

    def original(self, dataset: Dataset) -> Path:
        require_file(dataset)
        return self._folders.of(dataset.version).original

    def rename(self, dataset_id: str, name: str) -> None:
        name = printable(name)
        if not 0 < len(name) <= LONGEST_NAME:
            raise InputError(f"A name needs from 1 to {LONGEST_NAME} characters.")
        self._catalogue.change(dataset_id, lambda dataset: _present(dataset).but(name=name))

    def set_members(self, dataset_id: str, people: Iterable[str], role: Membership | None) -> None:
        def change(dataset: Dataset | None) -> Dataset:
            require_file(_present(dataset))
            members = _present(dataset).members | dict.fromkeys(people, role)
            return _present(dataset).but(members={name: r for name, r in members.items() if r})

        self._catalogue.change(dataset_id, change)

    def set_remote_role(self, dataset_id: str, column: str, role: ColumnRole) -> None:
        def change(dataset: Dataset | None) -> Dataset:
            return _present(dataset).but(roles=_present(dataset).roles | {column: role})

        self._catalogue.change(dataset_id, change)

    def snapshot(self, dataset: Dataset, revision: int) -> Snapshot:
        require_file(dataset)
        with self._folders.new() as folder:
            link_files(self._folders.of(dataset.version).path, folder.path)
        return Snapshot(dataset=dataset.alone.but(version=folder.version), revision=revision)

    def revoke(self, link: Link) -> None:
        self.links.remove(link)
        if link.snapshot:
            self._folders.of(link.snapshot.dataset.version).remove()

    def delete(self, dataset_id: str) -> None:
        """Deletes a dataset, its links and edits, and the cache, which holds its values."""
        deleted, _ = self._catalogue.change(dataset_id, lambda _: None)
        if deleted:
            with self._lock:
                self._open.clear()
            for link in self.links.all(dataset_id):
                self.revoke(link)
            self.links.forget_views(dataset_id)
            self._log.forget(dataset_id)
            self.importer.end_preview()
            for version in deleted.versions:
                self._folders.of(version).remove()
            self.cache.clear()

    def edit(
        self, table_id: str, author: str, make_edit: Callable[[Source], PendingEdit | None]
    ) -> Edit | None:
        """Saves and returns the edit that `make_edit` makes from the latest source, if any.

        `make_edit` runs again if another edit comes in between.
        """
        while True:
            number = self._log.last_number(self.entry(table_id).dataset.id) + 1
            entry, source = self.open(table_id)
            if (pending := make_edit(source)) is None:
                return None
            edit = Edit(**dict(pending), number=number, author=author, at=datetime.now(UTC))
            if self.entry(table_id).dataset.edition != entry.dataset.edition:
                raise InputError("Not saved: the file has just been replaced.")
            if self._log.append(entry.dataset.id, entry.dataset.edition, edit):
                return edit

    def earlier_edits(self, dataset: Dataset, most: int) -> list[Edit]:
        """The edits made before the file was replaced, newest first."""
        return self._log.of_other_editions(dataset.id, dataset.edition, most)

    def _source(self, entry: Entry, until: int | None = None) -> Source:
        version = entry.dataset.version
        with self._lock:
            if version not in self._open:
                self._open[version] = OpenFile(
                    entry.dataset, self._folders.of(version), self._log, self.cache, until
                )
            file = self._open[version]
        return file.source(entry.table)


def versions_in_use(catalogue: Catalogue, links: Links) -> set[str]:
    snapshots = (link.snapshot.dataset for link in links.all() if link.snapshot)
    return {
        v for one in (*catalogue.all(), *snapshots) if kind_of(one).has_file for v in one.versions
    }


def _present(dataset: Dataset | None) -> Dataset:
    if dataset is None:
        raise InputError(NOT_HERE)
    return dataset
