"""The workbook that a view shows: as it is saved, or with the view's what-if values."""

from dashboard.analysis.formulas.addresses import cell_at
from dashboard.analysis.formulas.contents import content_of
from dashboard.analysis.formulas.workbook import Workbook
from dashboard.view import View


def tried(saved: Workbook, view: View) -> Workbook:
    def calculate() -> Workbook:
        cells = {cell_at(saved.book, name): typed for name, typed in view.what_if.items()}
        return saved.changed(
            {cell: content_of(saved, cell, typed) for cell, typed in cells.items()}
        )

    return saved.once(repr(view.what_if), calculate) if view.what_if else saved
