"""Shared links, and the views that people keep by name."""

import json
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Literal

from dashboard.store.database import run
from dashboard.store.datasets import Dataset, Entry
from dashboard.tables.cache import fingerprint
from dashboard.view.base import Frozen

Audience = Literal["people", "signed_in", "anyone"]


class Snapshot(Frozen):
    """A dataset as it was. Its folder hard-links the files, so it outlasts a replacement."""

    dataset: Dataset
    revision: int


class Link(Frozen):
    """A shared link: a view of a table, who may open it, and until when."""

    token: str
    table: str
    title: str
    note: str
    view: dict[str, Any]
    audience: Audience
    people: tuple[str, ...]
    made: datetime
    expires: datetime | None
    snapshot: Snapshot | None
    shown: tuple[str, ...] | None
    """The only columns that a limited link shows. The view's filters then limit its rows."""
    edition: str
    column_keys: dict[str, str]
    """Each column's key, by the name that it had when the link was made."""
    names_in_file: dict[str, str]
    """What the file itself calls its columns, for finding them in a newer one."""

    @property
    def dataset_id(self) -> str:
        return self.table.partition("-")[0]

    @property
    def label(self) -> str:
        """A short hash that tells links apart in a log, and cannot open one."""
        return fingerprint(self.token)[:8]

    @property
    def has_expired(self) -> bool:
        return self.expires is not None and self.expires <= datetime.now(UTC)


class Links:
    """The catalogue's shared links and saved views."""

    def __init__(self, path: Path) -> None:
        self._path = path

    def get(self, token: str) -> Link | None:
        return next(iter(self._select("WHERE token = ?", token)), None)

    def all(self, dataset_id: str | None = None) -> list[Link]:
        """Every link, or those of one dataset, the newest first."""
        found = self._select("WHERE dataset = ?", dataset_id) if dataset_id else self._select("")
        return sorted(found, key=lambda link: link.made, reverse=True)

    def add(self, link: Link) -> None:
        run(
            self._path,
            "INSERT INTO links VALUES (?, ?, ?)",
            link.token,
            link.dataset_id,
            link.model_dump_json(),
        )

    def remove(self, link: Link) -> None:
        run(self._path, "DELETE FROM links WHERE token = ?", link.token)

    def views(self, entry: Entry, person: str) -> dict[str, Any]:
        query = "SELECT name, document FROM views WHERE of_table = ? AND person = ? ORDER BY name"
        return {name: json.loads(view) for name, view in run(self._path, query, entry.id, person)}

    def keep_view(self, entry: Entry, person: str, name: str, view: dict[str, Any]) -> None:
        row = entry.dataset.id, entry.id, person, name, json.dumps(view)
        run(self._path, "INSERT OR REPLACE INTO views VALUES (?, ?, ?, ?, ?)", *row)

    def forget_view(self, entry: Entry, person: str, name: str) -> None:
        query = "DELETE FROM views WHERE of_table = ? AND person = ? AND name = ?"
        run(self._path, query, entry.id, person, name)

    def forget_views(self, dataset_id: str) -> None:
        run(self._path, "DELETE FROM views WHERE dataset = ?", dataset_id)

    def _select(self, clause: str, *values: str) -> list[Link]:
        rows = run(self._path, f"SELECT document FROM links {clause}", *values)
        return [Link.model_validate_json(document) for [document] in rows]
