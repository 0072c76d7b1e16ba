"""The folders under `datasets/`. Each holds a file as it came and one reading of it."""

import os
import secrets
import shutil
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from dashboard.reading.model import FoundTable
from dashboard.store.datasets import Dataset
from dashboard.tables.arrow_values import whole
from dashboard.tables.local.ranking import in_order

_ABANDONED_AFTER = 24 * 3600


@dataclass(frozen=True)
class Folder:
    """One version of a dataset on disk: the original file and the tables read from it."""

    path: Path

    @property
    def version(self) -> str:
        return self.path.name

    @property
    def original(self) -> Path:
        return self.path / "original"

    def write(self, number: int, table: FoundTable) -> None:
        """Saves a table. Its dictionaries are sorted, so workers find the codes in the file."""
        columns = [in_order(whole(column)) for column in table.data.columns]
        fields = (f.with_type(c.type) for f, c in zip(table.data.schema, columns, strict=True))
        ranked = pa.Table.from_arrays(columns, schema=pa.schema(fields))
        for path, data in zip(self._files(number), (ranked, table.odd), strict=True):
            with pa.ipc.new_file(str(path), data.schema) as file:
                file.write_table(data)
        places = np.asarray(() if table.places is None else table.places, dtype="<i4")
        places.tofile(self.path / f"{number}.rows")

    def places(self, number: int) -> NDArray[np.int32]:
        """The sheet's row that each of a table's rows came from, if from a workbook."""
        return np.fromfile(self.path / f"{number}.rows", dtype="<i4")

    def map(self, number: int) -> tuple[pa.Table, pa.Table]:
        """Memory-maps a table, and returns its values and the text of its odd cells."""
        data, odd = (
            pa.ipc.open_file(pa.memory_map(str(p))).read_all() for p in self._files(number)
        )
        return data, odd

    def sync(self) -> None:
        """Flushes the files to disk, so that what the catalogue will name survives a power cut."""
        for path in self.path.iterdir():
            with path.open("r+b") as file:
                os.fsync(file.fileno())

    def remove(self) -> None:
        shutil.rmtree(self.path, ignore_errors=True)

    def _files(self, number: int) -> tuple[Path, Path]:
        return self.path / f"{number}.arrow", self.path / f"{number}.odd.arrow"


def link_file(old: Path, new: Path) -> None:
    """Hard-links a file, or else copies it. Stored files never change, so either will do."""
    try:
        os.link(old, new)
    except OSError:
        shutil.copyfile(old, new)


def link_files(old: Path, new: Path) -> None:
    new.mkdir(parents=True, exist_ok=True)
    for path in old.iterdir():
        link_file(path, new / path.name)


class Folders:
    def __init__(self, path: Path) -> None:
        self.path = path
        path.mkdir(exist_ok=True)

    def of(self, version: str) -> Folder:
        return Folder(self.path / version)

    @contextmanager
    def new(self) -> Iterator[Folder]:
        """Yields an empty folder, removed if the block fails.

        It counts once the catalogue names it.
        """
        folder = self.of(secrets.token_hex(12))
        folder.path.mkdir()
        try:
            yield folder
        except BaseException:
            folder.remove()
            raise

    def schemas(self, dataset: Dataset) -> dict[int, pa.Schema]:
        """The schema of each table, by its number. A damaged table is left out."""
        folder, schemas = self.of(dataset.version), {}
        for table in dataset.tables:
            with suppress(OSError, pa.ArrowInvalid):
                schemas[table.number] = folder.map(table.number)[0].schema
        return schemas

    def size_of(self, versions: Iterable[str]) -> int:
        """The bytes that these folders take. A file with several hard links counts once."""
        stats = (path.stat() for version in versions for path in self.of(version).path.glob("*"))
        return sum({stat.st_ino: stat.st_size for stat in stats}.values())

    def sweep(self, in_use: set[str]) -> None:
        """Removes the folders a killed process left. A recent one may be another's upload."""
        for path in self.path.iterdir():
            with suppress(OSError):
                if (
                    path.name not in in_use
                    and time.time() - path.stat().st_mtime > _ABANDONED_AFTER
                ):
                    shutil.rmtree(path) if path.is_dir() else path.unlink()
