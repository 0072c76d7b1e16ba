"""Files to typed tables, in two steps: a file to its sheets of cells, and those to tables."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from dashboard.errors import InputError
from dashboard.reading.choices import Choices
from dashboard.reading.grid import Sheet
from dashboard.reading.model import FoundTable
from dashboard.reading.opening import sheets_of
from dashboard.reading.tabling import tables_of
from dashboard.settings import Limits

READER_VERSION = 3
"""Raise this when a file would now be read differently, so that stored copies are read again."""


@dataclass(frozen=True)
class Reading:
    """The result of reading a file: its sheets, and the tables found on them."""

    sheets: list[Sheet]
    tables: list[FoundTable]
    """At least one, in file order."""

    @classmethod
    def of(cls, sheets: list[Sheet], choices: Choices) -> "Reading":
        tables = [table for sheet in sheets for table in tables_of(sheet, choices)]
        if not tables:
            raise InputError("it is empty.")
        return cls(sheets, tables)

    @property
    def main(self) -> FoundTable:
        """The file's main table: the first that is about as large as any."""
        heaviest = max(table.weight for table in self.tables)
        return next(table for table in self.tables if table.weight >= 0.8 * heaviest)


def read_file(
    path: Path, choices: Choices | None = None, limits: Limits | None = None, name: str = ""
) -> Reading:
    """Reads a file's tables. `name` is what the person calls it, if that is not its path."""
    choices, limits = choices or Choices(), limits or Limits.from_environment()
    with naming_the_file(name or str(path)):
        return Reading.of(sheets_of(path, name or path.name, choices, limits), choices)


@contextmanager
def naming_the_file(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"Cannot read {name}: {error}") from None
    except OSError as error:
        raise InputError(f"Cannot read {name}: {(error.strerror or str(error)).lower()}.") from None
