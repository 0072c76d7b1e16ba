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
        """With the edits. It is read when first asked for, and refuses if the file has no cells."""
        return self.read_workbook()


def file_of(source: Source) -> File:
    """Refuses for a warehouse's table, and for the part that a limited link shows."""
    if not isinstance(source.origin, File):
        raise source.origin.no_file()
    return source.origin
