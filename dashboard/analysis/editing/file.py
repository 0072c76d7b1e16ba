"""What a table's file offers beyond the table itself."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from dashboard.analysis.editing.edited import EditedTable
from dashboard.analysis.editing.ledger import Ledger
from dashboard.analysis.formulas.workbook import Workbook


@dataclass(frozen=True)
class File:
    path: Path
    table: EditedTable
    workbook: Callable[[], Workbook]
    """With the edits. It is read when first asked for, and refuses if the file has no cells."""

    @property
    def ledger(self) -> Ledger:
        return self.table.ledger
