"""The kinds of source that a dataset can be, and all that differs between them."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING

from dashboard.analysis.formatting import counted
from dashboard.analysis.source import READ_ONLY, Source
from dashboard.errors import InputError
from dashboard.store.datasets import Dataset, Entry, Remote
from dashboard.store.links import Snapshot

if TYPE_CHECKING:
    from dashboard.store.store import Store


class SourceKind(ABC):
    """How one kind of source, a file or a warehouse, is opened, described and permitted."""

    symbol: str
    has_file: bool
    """It has a folder, so it can be edited, replaced, downloaded, frozen and given members."""
    on_deleting = ""
    """What the question before deleting it adds."""

    @abstractmethod
    def open(self, store: "Store", entry: Entry, snapshot: Snapshot | None) -> tuple[Entry, Source]:
        """Opens a table, and returns its entry, which may have changed by then, and its source."""

    @abstractmethod
    def describe(self, entry: Entry) -> str:
        """A few words on the table, for the list of files."""

    def admits(self, store: "Store", dataset: Dataset, person: str | None) -> bool:
        """Whether a person may use what it comes from, quite apart from their role in it."""
        return True

    def links_for_others(self, store: "Store", dataset: Dataset) -> bool:
        """Whether its links also open for people whom it does not admit."""
        return True

    def refresh(self, store: "Store", dataset: Dataset) -> None:
        """Forgets the cached answers that may be out of date."""
        return


class _File(SourceKind):
    symbol, has_file = "table", True

    def open(self, store: "Store", entry: Entry, snapshot: Snapshot | None) -> tuple[Entry, Source]:
        return store.open_file(entry, snapshot)

    def describe(self, entry: Entry) -> str:
        return f"{counted(entry.table.rows, 'row')} × {counted(entry.table.columns, 'column')}"


class _Warehouse(SourceKind):
    symbol, has_file = "database", False
    on_deleting = " The warehouse keeps the table."

    def open(self, store: "Store", entry: Entry, snapshot: Snapshot | None) -> tuple[Entry, Source]:
        dataset = entry.dataset
        return entry, store.warehouses.source(_remote(dataset)).with_roles(dataset.roles)

    def describe(self, entry: Entry) -> str:
        return f"in {_remote(entry.dataset).connection}"

    def admits(self, store: "Store", dataset: Dataset, person: str | None) -> bool:
        return store.warehouses.admits(_remote(dataset), person)

    def links_for_others(self, store: "Store", dataset: Dataset) -> bool:
        return store.warehouses.links_for_others(_remote(dataset))

    def refresh(self, store: "Store", dataset: Dataset) -> None:
        store.warehouses.refresh(_remote(dataset))


def _remote(dataset: Dataset) -> Remote:
    assert dataset.remote
    return dataset.remote


def kind_of(dataset: Dataset) -> SourceKind:
    return _Warehouse() if dataset.remote else _File()


def require_file(dataset: Dataset) -> None:
    if not kind_of(dataset).has_file:
        raise InputError(READ_ONLY)
