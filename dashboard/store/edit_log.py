"""Every edit, in order, in SQLite. One is acknowledged only after it has reached the disk."""

import sqlite3
from contextlib import closing
from pathlib import Path

from dashboard.analysis.editing.changes import Edit
from dashboard.errors import InputError

_SCHEMA = """CREATE TABLE IF NOT EXISTS edits (
    dataset TEXT, number INTEGER, edition TEXT NOT NULL, document TEXT NOT NULL,
    PRIMARY KEY (dataset, number))"""

_OF_DATASET = "SELECT document FROM edits WHERE dataset = ?"


class EditLog:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._run(_SCHEMA)

    def after(self, dataset: str, edition: str, number: int) -> list[Edit]:
        query = f"{_OF_DATASET} AND edition = ? AND number > ? ORDER BY number"
        return [
            Edit.model_validate_json(row[0]) for row in self._run(query, dataset, edition, number)
        ]

    def of_other_editions(self, dataset: str, edition: str, most: int) -> list[Edit]:
        """The newest first."""
        query = f"{_OF_DATASET} AND edition != ? ORDER BY number DESC LIMIT ?"
        return [
            Edit.model_validate_json(row[0]) for row in self._run(query, dataset, edition, most)
        ]

    def last_number(self, dataset: str) -> int:
        return int(self._run("SELECT MAX(number) FROM edits WHERE dataset = ?", dataset)[0][0] or 0)

    def append(self, dataset: str, edition: str, edit: Edit) -> bool:
        """False if another edit has taken its number meanwhile."""
        try:
            self._run(
                "INSERT INTO edits VALUES (?, ?, ?, ?)",
                dataset,
                edit.number,
                edition,
                edit.model_dump_json(),
            )
        except sqlite3.IntegrityError:
            return False
        except sqlite3.Error as error:
            raise InputError(f"The edit could not be saved in the data folder: {error}.") from None
        return True

    def forget(self, dataset: str) -> None:
        self._run("DELETE FROM edits WHERE dataset = ?", dataset)

    def _run(self, statement: str, *values: str | int) -> list[tuple[str]]:
        with closing(sqlite3.connect(self._path, timeout=30)) as database, database:
            return database.execute(statement, values).fetchall()
