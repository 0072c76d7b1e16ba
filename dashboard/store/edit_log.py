"""Every edit, in order, in SQLite. One is acknowledged only after it has reached the disk."""

import sqlite3
from pathlib import Path

from dashboard.editing.changes import Edit
from dashboard.errors import InputError
from dashboard.store.database import run

_OF_DATASET = "SELECT document FROM edits WHERE dataset = ?"


class EditLog:
    def __init__(self, path: Path) -> None:
        self._path = path

    def after(
        self, dataset: str, edition: str, number: int, until: int | None = None
    ) -> list[Edit]:
        last = 2**62 if until is None else until
        query = f"{_OF_DATASET} AND edition = ? AND number > ? AND number <= ? ORDER BY number"
        return [
            Edit.model_validate_json(row[0])
            for row in run(self._path, query, dataset, edition, number, last)
        ]

    def of_other_editions(self, dataset: str, edition: str, most: int) -> list[Edit]:
        """The edits made to the dataset's other editions, the newest first."""
        query = f"{_OF_DATASET} AND edition != ? ORDER BY number DESC LIMIT ?"
        return [
            Edit.model_validate_json(row[0])
            for row in run(self._path, query, dataset, edition, most)
        ]

    def last_number(self, dataset: str) -> int:
        return int(
            run(self._path, "SELECT MAX(number) FROM edits WHERE dataset = ?", dataset)[0][0] or 0
        )

    def append(self, dataset: str, edition: str, edit: Edit) -> bool:
        """Saves an edit. Returns False if another has taken its number meanwhile."""
        try:
            run(
                self._path,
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

    def append_within(
        self, database: sqlite3.Connection, dataset: str, edition: str, edits: list[Edit]
    ) -> None:
        """Numbers and saves edits inside the caller's transaction, which keeps others out."""
        for number, edit in enumerate(edits, self.last_number(dataset) + 1):
            row = dataset, number, edition, edit.but(number=number).model_dump_json()
            database.execute("INSERT INTO edits VALUES (?, ?, ?, ?)", row)

    def forget(self, dataset: str) -> None:
        run(self._path, "DELETE FROM edits WHERE dataset = ?", dataset)
