"""Takes files into the data folder. One is stored whole or not at all."""

import filecmp
import os
import re
import secrets
import shutil
import sqlite3
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import reduce
from itertools import chain, count
from pathlib import Path
from typing import IO

import pyarrow as pa
from cachetools import LRUCache

from dashboard.analysis.editing.ledger import Ledger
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
from dashboard.store.links import Links
from dashboard.store.succession import Names, numbers_for, what_has_gone
from dashboard.tables.cache import fingerprint

CANCELLED = "The upload was cancelled."


@dataclass(frozen=True)
class Arrival:
    """A file on its way in."""

    folder: Folder
    file_name: str
    earlier: Dataset | None
    name: str | None = None
    origin: str | None = None
    stamp: str | None = None
    is_cancelled: Callable[[], bool] = lambda: False
    owner: str | None = None


@dataclass(frozen=True)
class Stored:
    dataset: Dataset
    losses: list[str]
    """What the file that it replaces had, and it has not."""


class Intake:
    def __init__(
        self, catalogue: Catalogue, folders: Folders, log: EditLog, links: Links, limits: Limits
    ) -> None:
        self.limits, self._links = limits, links
        self._catalogue, self._folders, self._log = catalogue, folders, log
        self._sheets: LRUCache[object, list[Sheet]] = LRUCache(1)
        self._lock = threading.Lock()

    def add(
        self,
        path: Path,
        origin: str | None = None,
        name: str | None = None,
        owner: str | None = None,
    ) -> Stored:
        """A file on this machine. It is read only if it is new or has changed."""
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
                Arrival(folder, printable(path.name), earlier, name, origin, stamp, owner=owner)
            )

    def receive(
        self,
        stream: IO[bytes],
        file_name: str,
        ticket: str,
        replacing: Dataset | None = None,
        owner: str | None = None,
    ) -> Stored:
        """An upload, which `cancel` with the same ticket stops at any time before it is stored."""
        if replacing:
            replacing.require_file()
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
                arrival = Arrival(
                    folder, file_name, replacing, None, origin, stamp, cancelled.exists, owner
                )
                return self._read(arrival)
        finally:
            cancelled.unlink(missing_ok=True)

    def cancel(self, ticket: str) -> None:
        """A file says so, because another process may be the one that has the upload."""
        self._cancellation(ticket).touch()

    def preview(self, dataset: Dataset, choices: Choices) -> Reading:
        """The whole file as these choices read it. Its cells are kept for the next ones."""
        dataset.require_file()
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
            arrival = Arrival(
                folder, dataset.file_name, dataset, None, dataset.origin, dataset.stamp
            )
            return self._store(arrival, reading, choices)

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

    def _read(self, arrival: Arrival) -> Stored:
        """What a person chose for the older file holds for the newer, if it can."""
        choices, losses = arrival.earlier.choices if arrival.earlier else Choices(), []
        try:
            reading = read_file(arrival.folder.original, choices, self.limits, arrival.file_name)
        except InputError:
            if choices == Choices():
                raise
            choices, losses = Choices(), ["Your choices for reading the older file do not fit."]
            reading = read_file(arrival.folder.original, choices, self.limits, arrival.file_name)
        stored = self._store(arrival, reading, choices)
        del reading
        pa.default_memory_pool().release_unused()
        return Stored(stored.dataset, losses + stored.losses)

    def _store(self, arrival: Arrival, reading: Reading, choices: Choices) -> Stored:
        earlier = arrival.earlier
        names = self._names(earlier) if earlier else {}
        tables = dict(zip(numbers_for(reading.tables, earlier, names), reading.tables, strict=True))
        for number, table in tables.items():
            arrival.folder.write(number, table)
        is_same = earlier is not None and self._is_same_edition(earlier, names, arrival, tables)
        dataset = Dataset(
            id=earlier.id if earlier else fingerprint(arrival.origin or secrets.token_hex())[:12],
            name=arrival.name
            or (arrival.file_name if earlier else self._unused(arrival.file_name, arrival.owner)),
            file_name=arrival.file_name,
            origin=arrival.origin,
            stamp=arrival.stamp,
            bytes=arrival.folder.original.stat().st_size,
            updated=datetime.now(UTC),
            version=arrival.folder.version,
            edition=earlier.edition if earlier and is_same else arrival.folder.version,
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
            owner=earlier.owner if earlier else arrival.owner,
            last_number=max(*tables, earlier.last_number if earlier else 0),
        )

        if dataset.owner:
            with naming_the_file(arrival.file_name):
                self.limits.check(storage=self._room_taken_with(dataset))
        if dataset.owner or earlier:  # Else the file is still where it came from.
            arrival.folder.sync()

        def put(current: Dataset | None) -> Dataset:
            if arrival.is_cancelled():
                raise InputError(CANCELLED)
            if earlier and (current is None or current.version != earlier.version):
                raise InputError(f"{earlier.name} was changed or deleted meanwhile. Try again.")
            if current is None:
                return dataset
            name = dataset.name if current.name == current.file_name else current.name
            return dataset.but(name=name, members=current.members)

        replaced, saved = self._catalogue.change(dataset.id, put)
        if replaced:
            self._folders.of(replaced.version).remove()
        losses = what_has_gone(earlier, names, tables) if earlier else []
        return Stored(
            saved or dataset,
            losses + (self._edits_left(earlier) if earlier and not is_same else []),
        )

    def _is_same_edition(
        self, earlier: Dataset, names: Names, arrival: Arrival, tables: dict[int, FoundTable]
    ) -> bool:
        before = {t.number: (t.range, t.rows) for t in earlier.tables}
        now = {number: (str(t.area), t.data.num_rows) for number, t in tables.items()}
        older = self._folders.of(earlier.version).original
        return (
            before == now
            and all(tables[number].data.column_names == list(old) for number, old in names.items())
            and older.exists()
            and filecmp.cmp(older, arrival.folder.original, shallow=False)
        )

    def _room_taken_with(self, new: Dataset) -> int:
        owned = {one.id: one for one in (*self._catalogue.all(), new) if one.owner == new.owner}
        snapshots = (link.snapshot.dataset for link in self._links.all() if link.snapshot)
        kept = (one for one in snapshots if one.id in owned)
        return self._folders.size_of(one.version for one in (*owned.values(), *kept))

    def _edits_left(self, earlier: Dataset) -> list[str]:
        count = reduce(
            Ledger.after, self._log.after(earlier.id, earlier.edition, 0), Ledger()
        ).in_force
        subject = "An edit made before is" if count == 1 else f"{count:,} edits made before are"
        return (
            [f"{subject} not applied to these rows. The history still lists every edit."]
            if count
            else []
        )

    def _unused(self, name: str, owner: str | None) -> str:
        taken = {dataset.name for dataset in self._catalogue.all() if dataset.owner == owner}
        names = chain([name], (f"{name} ({number})" for number in count(2)))
        return next(one for one in names if one not in taken)

    def _names(self, dataset: Dataset) -> Names:
        folder, names = self._folders.of(dataset.version), {}
        for table in dataset.tables:
            with suppress(OSError, pa.ArrowInvalid):
                names[table.number] = folder.map(table.number)[0].column_names
        return names


def printable(name: str) -> str:
    """A file's name need not be valid text, or stay on one line."""
    text = os.fsencode(name).decode(errors="backslashreplace")
    return re.sub(r"[\x00-\x1f\x7f]+", " ", text).strip()
