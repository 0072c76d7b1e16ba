"""The workbook that a view shows: as it is saved, or with the view's what-if values."""

from dashboard.view import View
from dashboard.workbook.addresses import cell_at
from dashboard.workbook.contents import content_of
from dashboard.workbook.workbook import Workbook


def tried(saved: Workbook, view: View) -> Workbook:
    def calculate() -> Workbook:
        cells = {cell_at(saved.book, name): typed for name, typed in view.what_if.items()}
        return saved.changed(
            {cell: content_of(saved, cell, typed) for cell, typed in cells.items()}
        )

    return saved.once(repr(view.what_if), calculate) if view.what_if else saved
