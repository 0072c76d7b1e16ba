"""The list of datasets, in SQLite."""

import sqlite3
from collections.abc import Callable
from pathlib import Path

from dashboard.errors import InputError
from dashboard.store.database import transaction
from dashboard.store.datasets import Dataset

SCHEMA_VERSION = 2
_SCHEMA = """
DROP TABLE IF EXISTS datasets;
CREATE TABLE datasets (id TEXT PRIMARY KEY, origin TEXT, document TEXT NOT NULL);
"""


class Catalogue:
    def __init__(self, path: Path) -> None:
        self._path = path
        with transaction(self._path) as database:
            database.execute("BEGIN IMMEDIATE")
            [found] = database.execute("PRAGMA user_version").fetchone()
            if found > SCHEMA_VERSION:
                raise InputError(f"{path} was written by a newer Sheetlens. Upgrade to open it.")
            if found < 2:  # Version 1 listed only copies of files that are elsewhere.
                for statement in (*_SCHEMA.split(";"), f"PRAGMA user_version = {SCHEMA_VERSION}"):
                    database.execute(statement)

    def get(self, dataset_id: str) -> Dataset | None:
        with transaction(self._path) as database:
            return next(iter(_select(database, "WHERE id = ?", dataset_id)), None)

    def from_origin(self, origin: str) -> Dataset | None:
        with transaction(self._path) as database:
            return next(iter(_select(database, "WHERE origin = ?", origin)), None)

    def all(self) -> list[Dataset]:
        """The newest first."""
        with transaction(self._path) as database:
            return sorted(_select(database, ""), key=lambda one: one.updated, reverse=True)

    def change(
        self, dataset_id: str, change: Callable[[Dataset | None], Dataset | None]
    ) -> tuple[Dataset | None, Dataset | None]:
        """Gives the dataset before and after. No one else can change it in between."""
        with transaction(self._path) as database:
            database.execute("BEGIN IMMEDIATE")
            before = next(iter(_select(database, "WHERE id = ?", dataset_id)), None)
            after = change(before)
            database.execute("DELETE FROM datasets WHERE id = ?", (dataset_id,))
            if after:
                row = after.id, after.origin, after.model_dump_json()
                database.execute("INSERT INTO datasets VALUES (?, ?, ?)", row)
        return before, after


def _select(database: sqlite3.Connection, clause: str, *values: str) -> list[Dataset]:
    rows = database.execute(f"SELECT document FROM datasets {clause}", values)
    return [Dataset.model_validate_json(document) for [document] in rows]
