"""What the catalogue says about a file and its tables."""

import secrets
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Literal

from pydantic import Field

from dashboard.columns import ColumnRole
from dashboard.reading.choices import Choices
from dashboard.tables.cache import fingerprint
from dashboard.view.base import Frozen

SAMPLE = "sample:"
Membership = Literal["viewer", "editor"]


class StoredTable(Frozen):
    """The catalogue's record of one table in a file."""

    number: int
    """Stays the same when the file is replaced, so that links do."""
    key: str
    name: str
    sheet: str | None
    range: str
    rows: int
    columns: int
    notes: tuple[str, ...]


class SheetSize(Frozen):
    sheet: str | None
    rows: int
    columns: int


class Remote(Frozen):
    """A table in a warehouse, by its connection's name and its own."""

    connection: str
    table: str


class RetainedFile(Frozen):
    """A file that is kept beside a dataset's own for a time."""

    dataset: "Dataset"
    until: datetime

    @classmethod
    def of(cls, dataset: "Dataset", lasting: timedelta) -> "RetainedFile":
        return cls(dataset=dataset.alone, until=datetime.now(UTC) + lasting)

    @property
    def has_expired(self) -> bool:
        return self.until <= datetime.now(UTC)


class Dataset(Frozen):
    """One file, or one table of a warehouse that a person has opened."""

    id: str
    name: str
    file_name: str
    origin: str | None
    """The path that the command was given, or a sample's name. An upload has none."""
    stamp: str | None
    """Tells whether the file at `origin` would still be read the same."""
    bytes: int
    updated: datetime
    version: str
    """Names the folder that holds the file and this reading of it."""
    edition: str = ""
    """Edits hold for one edition: the same bytes, read into the same rows and columns."""
    choices: Choices
    sheets: tuple[SheetSize, ...]
    tables: tuple[StoredTable, ...]
    main: int
    last_number: int
    """The highest table number given. None is reused, so no new table gets an old one's links."""
    owner: str | None = None
    """None if it came in where there was no sign-in."""
    members: dict[str, Membership] = Field(default_factory=dict)
    remote: Remote | None = None
    """Its table in a warehouse. It then has no folder, and its table's size is not kept."""
    roles: dict[str, ColumnRole] = Field(default_factory=dict)
    """The roles chosen for a warehouse's columns. A file's are in its edit log."""
    previous: RetainedFile | None = None
    """The file that the last replace took out."""
    waiting: RetainedFile | None = None
    """A newer file that its owner has yet to confirm."""

    @classmethod
    def of_remote(cls, remote: Remote, owner: str | None) -> "Dataset":
        name = remote.table
        table = StoredTable(
            number=0, key="", name=name, sheet=None, range="", rows=0, columns=0, notes=()
        )
        return cls(
            id=fingerprint((remote.connection, name, owner))[:12],
            name=name,
            file_name=name,
            origin=None,
            stamp=None,
            bytes=0,
            updated=datetime.now(UTC),
            version=secrets.token_hex(12),
            choices=Choices(),
            sheets=(),
            tables=(table,),
            main=0,
            last_number=0,
            owner=owner,
            remote=remote,
        )

    @property
    def alone(self) -> "Dataset":
        """A copy without its members and its previous and waiting files."""
        return self.but(members={}, previous=None, waiting=None)

    @property
    def spares(self) -> list[RetainedFile]:
        return [spare for spare in (self.previous, self.waiting) if spare]

    @property
    def versions(self) -> set[str]:
        """The names of all the folders that it needs: its own and its spares'."""
        return {self.version, *(spare.dataset.version for spare in self.spares)}

    @property
    def is_sample(self) -> bool:
        return (self.origin or "").startswith(SAMPLE)

    @property
    def entries(self) -> list["Entry"]:
        return [Entry(self, table) for table in self.tables]

    @property
    def main_entry(self) -> "Entry":
        return next(entry for entry in self.entries if entry.table.number == self.main)


@dataclass(frozen=True)
class Entry:
    """One table of one file: what a link names."""

    dataset: Dataset
    table: StoredTable

    @property
    def id(self) -> str:
        return f"{self.dataset.id}-{self.table.number}"

    @property
    def name(self) -> str:
        several = len(self.dataset.tables) > 1
        return f"{self.dataset.name} › {self.table.name}" if several else self.dataset.name
