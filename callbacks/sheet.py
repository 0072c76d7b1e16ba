"""The sheet: its rows, sorting and arranging its columns, and edits to the table."""

from collections.abc import Callable
from typing import Annotated, Any

from dash import Dash, Input, Output, html
from pydantic import Field

from dashboard.analysis.roles import check_role
from dashboard.analysis.selection import selected, sheet_order
from dashboard.analysis.sheet import clipboard, find, gestures, rows
from dashboard.analysis.sheet.profile import profiles_of
from dashboard.analysis.source import Source
from dashboard.columns import ColumnRole
from dashboard.editing import cells, structure
from dashboard.editing.cells import written_cell
from dashboard.editing.changes import PendingEdit
from dashboard.editing.view_updates import with_usual_summaries
from dashboard.panels.editing import column_form, role_menu
from dashboard.panels.sheet import sheet_drawing
from dashboard.view import View
from dashboard.web.access import AccessControl, Role
from dashboard.web.routes import Question

from .base import Context, FormRequest, Panel, Position, Shown, on_data, on_table, on_view
from .editing import edit


class Rows(Question):
    start: Position
    first_column: Position = 0

    def answer(self, source: Source, view: View) -> Any:
        positions = range(self.start, self.start + rows.BLOCK_ROWS)
        return rows.block(source, view, positions, self.first_column)


class Profiles(Question):
    columns: Annotated[list[str], Field(max_length=200)]

    def answer(self, source: Source, view: View) -> Any:
        return profiles_of(source, view, self.columns)


class Find(Question):
    row: Position
    column: str | None = None
    backwards: bool = False

    def answer(self, source: Source, view: View) -> Any:
        return find.next_hit(source, view, self.row, self.column, self.backwards)


class Copy(Question):
    spans: list[tuple[Position, Position]]
    column: str | None = None
    header: bool = False

    def answer(self, source: Source, view: View) -> Any:
        spans = [range(*span) for span in self.spans]
        return clipboard.copy_cells(source, view, spans, self.column, self.header)


class Written(Question):
    row: Position
    column: str

    def answer(self, source: Source, view: View) -> Any:
        return written_cell(source, self.column, self.row)


class Roles(Question):
    column: str

    def answer(self, source: Source, view: View) -> Any:
        return role_menu(source, self.column)


class Place(Question):
    row: Position

    def answer(self, source: Source, view: View) -> Any:
        return source.table.position_of(selected(source, view), sheet_order(view), self.row)


def set_role(context: Context, column: str, role: ColumnRole) -> Shown:
    """A table without a file has no edit log, so its roles are kept in its catalogue entry."""
    access, opened = context.access, context.opened
    if opened.source.origin.has_file:
        return edit(context, structure.set_role, {"column": column, "role": role})
    check_role(opened.source.column(column), role)
    access.store.set_remote_role(opened.entry.dataset.id, column, role)
    after = access.open(opened.id)
    return Shown(after, with_usual_summaries(opened.source, after.source, context.view, column))


class _ColumnRequest(FormRequest):
    column: str | None = None


def _column_form_callbacks(app: Dash, access: AccessControl) -> None:
    @app.callback(Output("form", "children", allow_duplicate=True), Input("column-request", "data"))
    def open_form(given: object) -> html.Div:
        request = _ColumnRequest.model_validate(given)
        source, _ = request.source_and_view(access, Role.EDITOR)
        return request.holding(column_form(source, request.column))

    @app.callback(Output("column-formula-field", "hidden"), Input("column-kind", "value"))
    def follow_form(kind: str) -> bool:
        return kind != "formula"


_EDITS: tuple[Callable[..., PendingEdit], ...] = (
    cells.set_cells,
    structure.add_row,
    structure.delete_rows,
    structure.save_column,
    structure.delete_column,
)

PANEL = Panel(
    "sheet",
    depends_on=lambda s: (
        s.view.sheet.but(start=0),
        s.view.sort,
        s.view.overview.by,
        s.view.overview.aggregates,
    ),
    draw=lambda s: sheet_drawing(s.source, s.view, s.drawn, s.viewport.first_column),
    gestures=on_view(*gestures.GESTURES) | on_data(*_EDITS) | on_table(Role.EDITOR, set_role),
    questions=(Rows, Profiles, Find, Copy, Written, Roles, Place),
    forms=(_column_form_callbacks,),
)
