"""Takes files into the data folder. One is stored whole or not at all."""

import filecmp
import os
import re
import secrets
import shutil
import sqlite3
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from itertools import chain, count
from pathlib import Path
from typing import IO

import pyarrow as pa
from cachetools import LRUCache

from dashboard.errors import InputError
from dashboard.reading import READER_VERSION, Reading, naming_the_file, read_file
from dashboard.reading.choices import Choices
from dashboard.reading.grid import Grid, Sheet
from dashboard.reading.model import FoundTable
from dashboard.reading.opening import sheets_of
from dashboard.settings import Limits
from dashboard.store.catalogue import Catalogue
from dashboard.store.datasets import Dataset, SheetSize, StoredTable
from dashboard.store.edit_log import EditLog
from dashboard.store.folders import Folder, Folders, link_file
from dashboard.store.kinds import require_file
from dashboard.store.links import Links
from dashboard.store.replacing import Replacing, Stored
from dashboard.store.table_matching import Names, numbers_for
from dashboard.tables.cache import fingerprint

CANCELLED = "The upload was cancelled."


@dataclass(frozen=True)
class IncomingFile:
    """A file that has been copied into its folder, but is not yet in the catalogue."""

    folder: Folder
    file_name: str
    earlier: Dataset | None
    name: str | None = None
    origin: str | None = None
    stamp: str | None = None
    is_cancelled: Callable[[], bool] = lambda: False
    owner: str | None = None
    asks_first: bool = False
    """If something would not carry over, it waits to be confirmed."""


class Importer:
    def __init__(
        self, catalogue: Catalogue, folders: Folders, log: EditLog, links: Links, limits: Limits
    ) -> None:
        self.limits, self._links = limits, links
        self._catalogue, self._folders = catalogue, folders
        self.replacing = Replacing(catalogue, folders, log, links)
        self._sheets: LRUCache[object, list[Sheet]] = LRUCache(1)
        self._lock = threading.Lock()

    def add(
        self,
        path: Path,
        origin: str | None = None,
        name: str | None = None,
        owner: str | None = None,
    ) -> Stored:
        """Imports a file on this machine. It is read only if it is new or has changed."""
        with naming_the_file(str(path)):
            with path.open("rb") as file:
                stat = os.fstat(file.fileno())
            self.limits.check(bytes=stat.st_size)
        origin = origin or printable(str(path.resolve()))
        stamp = fingerprint((stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns, READER_VERSION))
        earlier = self._catalogue.from_origin(origin)
        if (
            earlier
            and earlier.stamp == stamp
            and self._folders.of(earlier.version).original.exists()
        ):
            return Stored(earlier, [])
        with self._new_folder() as folder:
            shutil.copyfile(path, folder.original)
            return self._read(
                IncomingFile(
                    folder, printable(path.name), earlier, name, origin, stamp, owner=owner
                )
            )

    def receive(
        self,
        stream: IO[bytes],
        file_name: str,
        ticket: str,
        replacing: Dataset | None = None,
        owner: str | None = None,
        asks_first: bool = False,
    ) -> Stored:
        """Imports an upload.

        `cancel` with the same ticket stops it at any time before it is stored.
        """
        if replacing:
            require_file(replacing)
        if replacing and replacing.is_sample:
            raise InputError("A sample cannot be replaced. Open the file by itself.")
        file_name, cancelled = printable(file_name) or "Untitled", self._cancellation(ticket)
        try:
            with self._new_folder() as folder:
                with folder.original.open("wb") as file:
                    while block := stream.read(1 << 20):
                        with naming_the_file(file_name):
                            self.limits.check(bytes=file.tell() + len(block))
                        file.write(block)
                origin, stamp = (replacing.origin, replacing.stamp) if replacing else (None, None)
                incoming = IncomingFile(
                    folder, file_name, replacing, None, origin, stamp, cancelled.exists, owner
                )
                return self._read(replace(incoming, asks_first=asks_first))
        finally:
            cancelled.unlink(missing_ok=True)

    def cancel(self, ticket: str) -> None:
        """Stops an upload. It leaves a marker file, because another process may have the upload."""
        self._cancellation(ticket).touch()

    def preview(self, dataset: Dataset, choices: Choices) -> Reading:
        """Reads the whole file with these choices. Its cells are cached for the next preview."""
        require_file(dataset)
        key = dataset.version, choices.encoding, choices.separator
        original = self._folders.of(dataset.version).original
        with self._lock, naming_the_file(dataset.file_name):
            if key not in self._sheets:
                self._sheets.clear()
                self._sheets[key] = sheets_of(original, dataset.file_name, choices, self.limits)
            sheets = self._sheets[key]
        return Reading.of(sheets, choices)

    def end_preview(self) -> None:
        with self._lock:
            self._sheets.clear()
        pa.default_memory_pool().release_unused()

    def read_again(self, dataset: Dataset, choices: Choices) -> Stored:
        reading = self.preview(dataset, choices)
        self.end_preview()
        with self._new_folder() as folder:
            original = self._folders.of(dataset.version).original
            link_file(original, folder.original)
            incoming = IncomingFile(
                folder, dataset.file_name, dataset, None, dataset.origin, dataset.stamp
            )
            return self._store(incoming, reading, choices, [])

    def _cancellation(self, ticket: str) -> Path:
        return self._folders.path / f"cancelled-{fingerprint(ticket)}"

    @contextmanager
    def _new_folder(self) -> Iterator[Folder]:
        try:
            with self._folders.new() as folder:
                yield folder
        except (OSError, sqlite3.Error) as error:
            cause = getattr(error, "strerror", None) or error
            raise InputError(f"Cannot store the file in the data folder: {cause}.") from None

    def _read(self, incoming: IncomingFile) -> Stored:
        """Reads and stores a file, with the choices made for the older file if they still work."""
        choices, losses = incoming.earlier.choices if incoming.earlier else Choices(), []
        try:
            reading = read_file(incoming.folder.original, choices, self.limits, incoming.file_name)
        except InputError:
            if choices == Choices():
                raise
            choices, losses = Choices(), ["Your choices for reading the older file do not fit."]
            reading = read_file(incoming.folder.original, choices, self.limits, incoming.file_name)
        stored = self._store(incoming, reading, choices, losses)
        del reading
        pa.default_memory_pool().release_unused()
        return stored

    def _store(
        self, incoming: IncomingFile, reading: Reading, choices: Choices, losses: list[str]
    ) -> Stored:
        earlier = incoming.earlier
        schemas = self._folders.schemas(earlier) if earlier else {}
        names = {number: schema.names for number, schema in schemas.items()}
        tables = dict(zip(numbers_for(reading.tables, earlier, names), reading.tables, strict=True))
        for number, table in tables.items():
            incoming.folder.write(number, table)
        is_same = earlier is not None and self._is_same_edition(earlier, names, incoming, tables)
        dataset = Dataset(
            id=earlier.id if earlier else fingerprint(incoming.origin or secrets.token_hex())[:12],
            name=incoming.name
            or (
                incoming.file_name if earlier else self._unused(incoming.file_name, incoming.owner)
            ),
            file_name=incoming.file_name,
            origin=incoming.origin,
            stamp=incoming.stamp,
            bytes=incoming.folder.original.stat().st_size,
            updated=datetime.now(UTC),
            version=incoming.folder.version,
            edition=earlier.edition if earlier and is_same else incoming.folder.version,
            choices=choices,
            sheets=tuple(
                SheetSize(sheet=grid.sheet, rows=grid.area.bottom, columns=grid.area.right)
                for grid in reading.sheets
                if isinstance(grid, Grid)
            ),
            tables=tuple(
                StoredTable(
                    number=number,
                    key=table.key,
                    name=table.name,
                    sheet=table.sheet,
                    range=str(table.area),
                    rows=table.data.num_rows,
                    columns=table.data.num_columns,
                    notes=tuple(table.notes),
                )
                for number, table in tables.items()
            ),
            main=next(number for number, table in tables.items() if table is reading.main),
            owner=earlier.owner if earlier else incoming.owner,
            last_number=max(*tables, earlier.last_number if earlier else 0),
        )

        if dataset.owner:
            with naming_the_file(incoming.file_name):
                after = self.replacing.successor(earlier, dataset) if earlier else dataset
                self.limits.check(storage=self._room_taken_with(after))
        if dataset.owner or earlier:  # Else the file is still where it came from.
            incoming.folder.sync()

        return self._put(incoming, dataset, losses)

    def _put(self, incoming: IncomingFile, dataset: Dataset, losses: list[str]) -> Stored:
        def check() -> None:
            if incoming.is_cancelled():
                raise InputError(CANCELLED)

        def put(current: Dataset | None) -> Dataset:
            """Keeps the present dataset if another process has read the same path meanwhile."""
            check()
            return current or dataset

        if (earlier := incoming.earlier) is None:
            before, after = self._catalogue.change(dataset.id, put)
            if before:
                incoming.folder.remove()
            return Stored(after or dataset, losses)
        if incoming.asks_first and (lost := losses + self.replacing.losses(earlier, dataset)):
            self.replacing.hold(earlier, dataset, check)
            return Stored(dataset, lost, is_waiting=True)
        stored = self.replacing.replace(earlier, dataset, check)
        return replace(stored, losses=losses + stored.losses)

    def _is_same_edition(
        self, earlier: Dataset, names: Names, incoming: IncomingFile, tables: dict[int, FoundTable]
    ) -> bool:
        before = {t.number: (t.range, t.rows) for t in earlier.tables}
        now = {number: (str(t.area), t.data.num_rows) for number, t in tables.items()}
        older = self._folders.of(earlier.version).original
        return (
            before == now
            and all(tables[number].data.column_names == list(old) for number, old in names.items())
            and older.exists()
            and filecmp.cmp(older, incoming.folder.original, shallow=False)
        )

    def _room_taken_with(self, new: Dataset) -> int:
        every = (*self.replacing.current_datasets(), new)
        owned = {one.id: one for one in every if one.owner == new.owner}
        snapshots = (link.snapshot.dataset for link in self._links.all() if link.snapshot)
        kept = (one for one in snapshots if one.id in owned)
        return self._folders.size_of(v for one in (*owned.values(), *kept) for v in one.versions)

    def _unused(self, name: str, owner: str | None) -> str:
        taken = {dataset.name for dataset in self._catalogue.all() if dataset.owner == owner}
        names = chain([name], (f"{name} ({number})" for number in count(2)))
        return next(one for one in names if one not in taken)


def printable(name: str) -> str:
    """A file's name as valid text on one line."""
    text = os.fsencode(name).decode(errors="backslashreplace")
    return re.sub(r"[\x00-\x1f\x7f]+", " ", text).strip()
