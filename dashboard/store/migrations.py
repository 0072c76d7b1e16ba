"""Brings the catalogue's file up to date: its own tables, the edit log and the stored views.

Each of the three has a number, and a migration for every number after its first.
"""

import json
import sqlite3
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from dashboard.errors import InputError
from dashboard.store.database import copy_database, transaction
from dashboard.view import migrations as views

Json = dict[str, Any]
Migration = Callable[[sqlite3.Connection], None]


def _list_datasets(database: sqlite3.Connection) -> None:
    """Creates the table of datasets. Version 1's is dropped: it listed only copies of files."""
    database.execute("DROP TABLE IF EXISTS datasets")
    database.execute(
        "CREATE TABLE datasets (id TEXT PRIMARY KEY, origin TEXT, document TEXT NOT NULL)"
    )


def _number_every_format(database: sqlite3.Connection) -> None:
    for table in (
        """edits (dataset TEXT, number INTEGER, edition TEXT NOT NULL, document TEXT NOT NULL,
            PRIMARY KEY (dataset, number))""",
        "links (token TEXT PRIMARY KEY, dataset TEXT, document TEXT)",
        """views (dataset TEXT, of_table TEXT, person TEXT, name TEXT, document TEXT NOT NULL,
            PRIMARY KEY (of_table, person, name))""",
        "formats (part TEXT PRIMARY KEY, version INTEGER NOT NULL)",
    ):
        database.execute(f"CREATE TABLE IF NOT EXISTS {table}")


CATALOGUE: dict[int, Migration] = {2: _list_datasets, 3: _number_every_format}
EDITS: dict[int, Callable[[Json], Json]] = {}
"""The edit log's migrations, by version. Each is given every edit's document."""


def migrate(path: Path) -> None:
    """Runs the migrations that are due, one transaction each, so they resume after a kill."""
    is_copied = False
    while True:
        with transaction(path) as database:
            database.execute("BEGIN IMMEDIATE")  # Workers start together.
            found = _versions(database)
            if (step := _next_step(path, found)) is None:
                return
            if found["catalogue"] and not is_copied:
                _keep_copy(path, found)
            part, version, migration = step
            try:
                migration(database)
            except Exception as error:
                raise InputError(
                    f"Cannot upgrade the {part} in {path} to version {version} "
                    f"({type(error).__name__}). That step has changed nothing."
                ) from error
            if part == "catalogue":
                database.execute(f"PRAGMA user_version = {version}")
            else:
                database.execute("INSERT OR REPLACE INTO formats VALUES (?, ?)", (part, version))
        is_copied = True


def _versions(database: sqlite3.Connection) -> dict[str, int]:
    [catalogue] = database.execute("PRAGMA user_version").fetchone()
    is_numbered = database.execute("SELECT 1 FROM sqlite_master WHERE name = 'formats'").fetchone()
    others = database.execute("SELECT part, version FROM formats") if is_numbered else ()
    return {"catalogue": catalogue, "edits": 1, "views": 1} | dict(others)


def _next_step(path: Path, found: dict[str, int]) -> tuple[str, int, Migration] | None:
    parts: dict[str, dict[int, Migration]] = {
        "catalogue": CATALOGUE,
        "edits": {version: partial(_rewrite, "edits", step) for version, step in EDITS.items()},
        "views": {version: partial(_rewrite_views, version) for version in views.MIGRATIONS},
    }
    if any(found[part] > max(parts.get(part, ()), default=1) for part in found):
        raise InputError(f"{path} was written by a newer Sheetlens. Upgrade to open it.")
    due = (
        (part, version, steps[version])
        for part, steps in parts.items()
        for version in sorted(steps)
        if version > found[part]
    )
    return next(due, None)


def _keep_copy(path: Path, found: dict[str, int]) -> None:
    """Backs up the catalogue under a name with its three versions, given only once it is whole."""
    name = f"{path.stem}-{'-'.join(map(str, found.values()))}{path.suffix}"
    unfinished = path.with_name(f"{name}.partial")
    unfinished.unlink(missing_ok=True)
    copy_database(path, unfinished)
    unfinished.replace(path.with_name(name))


def _rewrite(table: str, change: Callable[[Json], Json], database: sqlite3.Connection) -> None:
    for row, document in database.execute(f"SELECT rowid, document FROM {table}").fetchall():
        changed = json.dumps(change(json.loads(document)), separators=(",", ":"))
        database.execute(f"UPDATE {table} SET document = ? WHERE rowid = ?", (changed, row))


def _rewrite_views(version: int, database: sqlite3.Connection) -> None:
    def change(view: Json) -> Json:
        return views.MIGRATIONS[version](view) | {"version": version}

    _rewrite("views", change, database)
    _rewrite("links", lambda link: link | {"view": change(link["view"])}, database)
