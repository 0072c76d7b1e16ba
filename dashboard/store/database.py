"""One statement on the catalogue's SQLite file, committed before it returns."""

import sqlite3
from contextlib import closing
from pathlib import Path
from typing import Any


def run(path: Path, statement: str, *values: str | int) -> list[Any]:
    with closing(sqlite3.connect(path, timeout=30)) as database, database:
        return database.execute(statement, values).fetchall()
