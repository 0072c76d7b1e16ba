"""Lists, opens, renames and deletes what is in the data folder."""

import sqlite3
import threading
from pathlib import Path

import pyarrow as pa
from cachetools import LRUCache

from dashboard.analysis.source import Source
from dashboard.errors import InputError
from dashboard.settings import Limits
from dashboard.store.catalogue import Catalogue
from dashboard.store.datasets import Dataset, Entry
from dashboard.store.folders import Folders
from dashboard.store.intake import Intake, printable
from dashboard.tables.cache import AnswerCache
from dashboard.tables.local import LocalTable

LONGEST_NAME = 200
_OPEN_TABLES = 8
_NOT_HERE = "This link is to a table that is not stored here. It may have been deleted."


class Store:
    def __init__(self, home: Path, limits: Limits | None = None) -> None:
        try:
            home.mkdir(mode=0o700, parents=True, exist_ok=True)
            self._catalogue = Catalogue(home / "catalogue.sqlite")
            self._folders = Folders(home / "datasets")
            self._folders.sweep({dataset.version for dataset in self.datasets()})
            self._cache = AnswerCache(home / "cache")
        except (OSError, sqlite3.Error) as error:
            raise InputError(
                f"Cannot use the data folder {home} (SHEETLENS_HOME): {error}"
            ) from None
        self.intake = Intake(self._catalogue, self._folders, limits or Limits.from_environment())
        self._open: LRUCache[tuple[str, int], Source] = LRUCache(_OPEN_TABLES)
        self._lock = threading.Lock()

    def datasets(self) -> list[Dataset]:
        return self._catalogue.all()

    def dataset(self, dataset_id: str) -> Dataset:
        return _present(self._catalogue.get(dataset_id))

    def entry(self, table_id: str) -> Entry:
        """A dataset's own id stands for its main table."""
        dataset = self.dataset(table_id.partition("-")[0])
        if table_id == dataset.id:
            return dataset.main_entry
        for entry in dataset.entries:
            if entry.id == table_id:
                return entry
        raise InputError(f"This link is to a table that is no longer in {dataset.name}.")

    def open(self, table_id: str) -> tuple[Entry, Source]:
        entry = self.entry(table_id)
        try:
            return entry, self._source(entry)
        except (OSError, pa.ArrowInvalid):
            if self.entry(table_id) == entry:  # Else it has just been replaced.
                self.intake.read_again(entry.dataset, entry.dataset.choices)
            entry = self.entry(table_id)
            return entry, self._source(entry)

    def original(self, dataset: Dataset) -> Path:
        return self._folders.of(dataset.version).original

    def rename(self, dataset_id: str, name: str) -> None:
        name = printable(name)
        if not 0 < len(name) <= LONGEST_NAME:
            raise InputError(f"A name needs from 1 to {LONGEST_NAME} characters.")
        self._catalogue.change(dataset_id, lambda dataset: _present(dataset).but(name=name))

    def delete(self, dataset_id: str) -> None:
        """The answers cached for it go too, since they hold its values."""
        deleted, _ = self._catalogue.change(dataset_id, lambda _: None)
        if deleted:
            with self._lock:
                self._open.clear()
            self.intake.end_preview()
            self._folders.of(deleted.version).remove()
            self._cache.clear()

    def _source(self, entry: Entry) -> Source:
        version, number = key = entry.dataset.version, entry.table.number
        with self._lock:
            if key not in self._open:
                data, odd = self._folders.of(version).map(number)
                self._open[key] = Source(LocalTable(data, f"{version}/{number}", odd), self._cache)
            return self._open[key]


def _present(dataset: Dataset | None) -> Dataset:
    if dataset is None:
        raise InputError(_NOT_HERE)
    return dataset
