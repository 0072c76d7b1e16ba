"""The list of datasets, in SQLite."""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

from dashboard.errors import InputError

SCHEMA_VERSION = 1
_SCHEMA = """
CREATE TABLE IF NOT EXISTS datasets (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    origin TEXT NOT NULL,
    version TEXT NOT NULL,
    position INTEGER NOT NULL,
    rows INTEGER NOT NULL,
    notes TEXT NOT NULL
)
"""


@dataclass(frozen=True)
class Dataset:
    """One table of one file."""

    id: str
    """Stays the same when the file changes, so that links do."""
    name: str
    origin: str
    """The file that it was read from."""
    version: str
    """Names the folder that holds this reading of the file."""
    position: int
    """Which of the file's tables it is."""
    rows: int
    notes: tuple[str, ...]


class Catalogue:
    def __init__(self, path: Path) -> None:
        self._path = path
        with self._transaction() as database:
            [found] = database.execute("PRAGMA user_version").fetchone()
            if found > SCHEMA_VERSION:
                raise InputError(f"{path} was written by a newer Sheetlens. Upgrade to open it.")
            if found < SCHEMA_VERSION:
                database.execute(_SCHEMA)
                database.execute(f"PRAGMA user_version = {SCHEMA_VERSION}")

    def get(self, dataset_id: str) -> Dataset | None:
        return next(iter(self._select("WHERE id = ?", dataset_id)), None)

    def from_origin(self, origin: str) -> list[Dataset]:
        return self._select("WHERE origin = ? ORDER BY position", origin)

    def all(self) -> list[Dataset]:
        return self._select("ORDER BY name COLLATE NOCASE, position")

    def replace(self, origin: str, datasets: list[Dataset]) -> None:
        rows = [
            (d.id, d.name, d.origin, d.version, d.position, d.rows, json.dumps(d.notes))
            for d in datasets
        ]
        with self._transaction() as database:
            database.execute("DELETE FROM datasets WHERE origin = ?", (origin,))
            database.executemany("INSERT INTO datasets VALUES (?, ?, ?, ?, ?, ?, ?)", rows)

    def _select(self, clause: str, *values: str) -> list[Dataset]:
        with self._transaction() as database:
            rows = database.execute(f"SELECT * FROM datasets {clause}", values).fetchall()
        return [Dataset(**{**row, "notes": tuple(json.loads(row["notes"]))}) for row in rows]

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        with closing(sqlite3.connect(self._path, timeout=30)) as database, database:
            database.row_factory = sqlite3.Row
            yield database
