"""The list of datasets, in SQLite."""

import sqlite3
from collections.abc import Callable
from pathlib import Path

from dashboard.store.database import transaction
from dashboard.store.datasets import Dataset
from dashboard.store.migrations import migrate


class Catalogue:
    def __init__(self, path: Path) -> None:
        self._path = path
        migrate(path)

    def get(self, dataset_id: str) -> Dataset | None:
        with transaction(self._path) as database:
            return next(iter(_select(database, "WHERE id = ?", dataset_id)), None)

    def from_origin(self, origin: str) -> Dataset | None:
        with transaction(self._path) as database:
            return next(iter(_select(database, "WHERE origin = ?", origin)), None)

    def all(self) -> list[Dataset]:
        """Every dataset, the most recently updated first."""
        with transaction(self._path) as database:
            return sorted(_select(database, ""), key=lambda one: one.updated, reverse=True)

    def change(
        self,
        dataset_id: str,
        change: Callable[[Dataset | None], Dataset | None],
        also: Callable[[sqlite3.Connection], None] | None = None,
    ) -> tuple[Dataset | None, Dataset | None]:
        """Applies `change` atomically, and returns the dataset before and after.

        What `also` writes is in the same transaction.
        """
        with transaction(self._path) as database:
            database.execute("BEGIN IMMEDIATE")
            before = next(iter(_select(database, "WHERE id = ?", dataset_id)), None)
            after = change(before)
            database.execute("DELETE FROM datasets WHERE id = ?", (dataset_id,))
            if after:
                row = after.id, after.origin, after.model_dump_json()
                database.execute("INSERT INTO datasets VALUES (?, ?, ?)", row)
            if also:
                also(database)
        return before, after


def _select(database: sqlite3.Connection, clause: str, *values: str) -> list[Dataset]:
    rows = database.execute(f"SELECT document FROM datasets {clause}", values)
    return [Dataset.model_validate_json(document) for [document] in rows]
