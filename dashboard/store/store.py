"""Reads files into the data folder, and opens what is there."""

import os
import shutil
import sqlite3
import tempfile
import threading
from pathlib import Path

import pyarrow as pa
from cachetools import LRUCache

from dashboard.analysis.source import Source
from dashboard.errors import InputError
from dashboard.reading import READER_VERSION, cannot_read, read_file
from dashboard.reading.model import FoundTable
from dashboard.store.catalogue import Catalogue, Dataset
from dashboard.tables.cache import AnswerCache, fingerprint
from dashboard.tables.local import LocalTable

_OPEN_TABLES = 8


class Store:
    def __init__(self, home: Path) -> None:
        self._files = home / "datasets"
        try:
            home.mkdir(mode=0o700, parents=True, exist_ok=True)
            self._files.mkdir(exist_ok=True)
            self._catalogue = Catalogue(home / "catalogue.sqlite")
            self._cache = AnswerCache(home / "cache")
        except (OSError, sqlite3.Error) as error:
            raise InputError(
                f"Cannot use the data folder {home} (SHEETLENS_HOME): {error}"
            ) from None
        self._open: LRUCache[tuple[str, int], Source] = LRUCache(_OPEN_TABLES)
        self._lock = threading.Lock()

    def add(self, path: Path, origin: str | None = None, name: str | None = None) -> list[Dataset]:
        """The file's tables. It is read only if it is new or has changed."""
        try:
            stat = path.stat()
        except OSError as error:
            raise cannot_read(path, error) from None
        origin = origin or _printable(str(path.resolve()))
        stamp = (stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns, stat.st_ino)
        version = fingerprint((origin, stamp, READER_VERSION))
        earlier = self._catalogue.from_origin(origin)
        if earlier and all(
            d.version == version and self._columns_file(d).exists() for d in earlier
        ):
            return earlier

        tables = read_file(path)
        name = name or _printable(path.name)
        datasets = [
            Dataset(
                fingerprint((origin, table.sheet))[:12],
                f"{name} › {table.name}" if len(tables) > 1 else name,
                origin,
                version,
                position,
                table.data.num_rows,
                tuple(table.notes),
            )
            for position, table in enumerate(tables)
        ]
        try:
            self._write(version, tables)
            self._catalogue.replace(origin, datasets)
        except (OSError, sqlite3.Error) as error:
            raise InputError(f"Cannot store {path} in {self._files}: {error}") from None
        for outdated in {dataset.version for dataset in earlier} - {version}:
            shutil.rmtree(self._files / outdated, ignore_errors=True)
        del tables
        pa.default_memory_pool().release_unused()
        return datasets

    def datasets(self) -> list[Dataset]:
        return self._catalogue.all()

    def open(self, dataset_id: str) -> tuple[Dataset, Source]:
        dataset = self._catalogue.get(dataset_id)
        if dataset is None:
            raise InputError("This link is to a table that is not stored here.")
        key = dataset.version, dataset.position
        with self._lock:
            if key not in self._open:
                table = LocalTable(self._map(dataset), f"{dataset.version}/{dataset.position}")
                self._open[key] = Source(table, self._cache)
            return dataset, self._open[key]

    def _columns_file(self, dataset: Dataset) -> Path:
        return self._files / dataset.version / f"{dataset.position}.arrow"

    def _map(self, dataset: Dataset) -> pa.Table:
        try:
            return pa.ipc.open_file(pa.memory_map(str(self._columns_file(dataset)))).read_all()
        except (OSError, pa.ArrowInvalid):
            self._columns_file(dataset).unlink(missing_ok=True)
            raise InputError(
                f"The stored copy of {dataset.name} is missing or damaged. Open the file again."
            ) from None

    def _write(self, version: str, tables: list[FoundTable]) -> None:
        """Each file appears whole or not at all, and the catalogue is told last."""
        with tempfile.TemporaryDirectory(dir=self._files, prefix="incoming-") as incoming:
            for position, table in enumerate(tables):
                with pa.ipc.new_file(f"{incoming}/{position}.arrow", table.data.schema) as file:
                    file.write_table(table.data)
            (self._files / version).mkdir(exist_ok=True)
            for written in Path(incoming).iterdir():
                written.replace(self._files / version / written.name)


def _printable(name: str) -> str:
    """A file's name need not be valid text."""
    return os.fsencode(name).decode(errors="backslashreplace")
