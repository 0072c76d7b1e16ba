"""What a table's file offers beyond the table itself."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from dashboard.analysis.source import Origin, Source
from dashboard.editing.edited import EditedTable
from dashboard.editing.ledger import Ledger
from dashboard.workbook.workbook import Workbook


@dataclass(frozen=True, kw_only=True)
class File(Origin):
    """The origin of a table that is in a stored file: its path, edits and workbook."""

    path: Path
    table: EditedTable
    read_workbook: Callable[[], Workbook]

    @classmethod
    def of(cls, path: Path, table: EditedTable, read_workbook: Callable[[], Workbook]) -> "File":
        return cls(
            path=path,
            table=table,
            read_workbook=read_workbook,
            has_file=True,
            roles=table.roles,
            revision=table.ledger.revision,
            renamed=table.renamed,
        )

    @property
    def ledger(self) -> Ledger:
        return self.table.ledger

    def formula_of(self, column: str) -> str | None:
        return self.table.formula_of(column)

    def workbook(self) -> Workbook:
        """The workbook with its edits, read on first use. Raises if the file has no cells."""
        return self.read_workbook()


def file_of(source: Source) -> File:
    """The source's file. Raises for a warehouse's table, and for a limited link's part of one."""
    if not isinstance(source.origin, File):
        raise source.origin.no_file()
    return source.origin
