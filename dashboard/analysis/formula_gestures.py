"""Gestures of the Formulas tab that change the view and save nothing."""

from dashboard.analysis.source import Source
from dashboard.errors import InputError
from dashboard.view import View, ViewGesture
from dashboard.view.formulas import MOST_HELD, Follow, Held, Lift, Listing
from dashboard.workbook.addresses import address, cell_at
from dashboard.workbook.what_if import tried
from dashboard.workbook.workbook import Workbook

_FIRST_HEIGHT = 2


def lift_of(workbook: Workbook, view: View) -> Lift:
    """The view's lift, or if none fits, one of a result on the first sheet that has formulas."""
    try:
        if view.lift:
            for held in (view.lift, *view.lift.held):
                cell_at(workbook.book, held.cell)
            return view.lift
    except InputError:
        pass  # A newer file may lack the sheet.
    return workbook.once("first lift", lambda: _first_lift(workbook))


def _first_lift(workbook: Workbook) -> Lift:
    book, formulas = workbook.book, workbook.formulas
    shown = [at for at, sheet in enumerate(book.sheets) if not sheet.hidden] or [0]
    users = [cell for cell, formula in formulas.items() if formula.targets and cell[0] in shown]
    early = sorted(users)[:40]
    if not early:
        return Lift(cell=address(book, (shown[0], 0, 0)), height=_FIRST_HEIGHT)

    def depth(cell: tuple[int, int, int]) -> tuple[bool, int]:
        return cell[0] == early[0][0], sum(span.corner in formulas for span in workbook.spans(cell))

    return Lift(cell=address(book, max(early, key=depth)), height=_FIRST_HEIGHT)


def pick_cell(source: Source, view: View, text: str) -> View:
    workbook = source.origin.workbook()
    book, lift = workbook.book, lift_of(workbook, view)
    cell = cell_at(book, text, cell_at(book, lift.cell)[0])
    return view.but(lift=lift.but(cell=address(book, cell)))


def _lifted(source: Source, view: View, **changes: object) -> View:
    return view.but(lift=lift_of(source.origin.workbook(), view).but(**changes))


def lift_to(source: Source, view: View, height: float) -> View:
    return _lifted(source, view, height=round(height, 2))


def follow_cells(source: Source, view: View, text: Follow) -> View:
    return _lifted(source, view, follow=text)


def hold_cell(source: Source, view: View, cell: str) -> View:
    """Lets go of a cell that is held up, or else holds the picked one."""
    lift = lift_of(source.origin.workbook(), view)
    others = tuple(held for held in lift.held if held.cell != cell)
    if others == lift.held:
        if len(others) == MOST_HELD:
            raise InputError(f"At most {MOST_HELD} cells can be held up. Let one go first.")
        others += (Held(cell=lift.cell, height=lift.height or 1, follow=lift.follow),)
    return _lifted(source, view, held=others)


def open_range(source: Source, view: View, span: str) -> View:
    """Draws a large range cell by cell, or as one node again if it was open."""
    return _lifted(
        source, view, opened=sorted({*lift_of(source.origin.workbook(), view).opened} ^ {span})
    )


def list_cells(source: Source, view: View, listing: Listing) -> View:
    return view.but(formulas=view.formulas.but(listing=listing))


def toggle_trying(source: Source, view: View) -> View:
    if view.is_trying:
        return view.but(what_if={}, formulas=view.formulas.but(trying=False, listing="trace"))
    return view.but(formulas=view.formulas.but(trying=True, listing="what_if"))


def try_values(source: Source, view: View, cell: str, texts: list[list[str]]) -> View:
    saved = source.origin.workbook()
    sheet, top, left = cell_at(saved.book, cell)
    typed = {
        address(saved.book, (sheet, top + down, left + across)): text
        for down, line in enumerate(texts)
        for across, text in enumerate(line)
    }
    view = view.but(what_if=view.what_if | typed)
    tried(saved, view)
    return view


def forget_value(source: Source, view: View, cell: str) -> View:
    kept = {name: typed for name, typed in view.what_if.items() if name != cell}
    return view.but(what_if=kept, formulas=view.formulas.but(trying=True))


GESTURES: list[ViewGesture] = [
    pick_cell, lift_to, follow_cells, hold_cell, open_range, list_cells, toggle_trying, try_values,
    forget_value,
]  # fmt: skip
