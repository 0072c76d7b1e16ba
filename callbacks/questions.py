"""What the page asks outside its line of gestures: rows to scroll through, tips and the like."""

from typing import Annotated, Any

from pydantic import Field

from dashboard.analysis.blocks.dropping import Load, Target
from dashboard.analysis.blocks.editing import family_with
from dashboard.analysis.blocks.gestures import drop
from dashboard.analysis.blocks.structure import families_of
from dashboard.analysis.blocks.values import Values
from dashboard.analysis.distributions.current import frame_of
from dashboard.analysis.distributions.ordering import arrange
from dashboard.analysis.editing.cells import written_cell
from dashboard.analysis.findings import findings_of
from dashboard.analysis.selection import selected, sheet_order
from dashboard.analysis.sheet import clipboard, find, rows
from dashboard.analysis.sheet.profile import profiles_of
from dashboard.analysis.source import Source
from dashboard.errors import InputError
from dashboard.panels.blocks.menus import placing_menu, targets
from dashboard.panels.blocks.tables import drawable, grid_of, tables, window_of
from dashboard.panels.distributions.panes import panes_of
from dashboard.panels.distributions.spot import spot_text
from dashboard.panels.distributions.table import table_block
from dashboard.panels.editing import role_menu
from dashboard.panels.findings import finding_cards
from dashboard.panels.formulas import grid as cell_grid
from dashboard.view import View
from dashboard.web.routes import Question

Position = Annotated[int, Field(ge=0, le=2**53)]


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


class Findings(Question):
    def answer(self, source: Source, view: View) -> Any:
        return finding_cards(findings_of(source))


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


class Cells(Question):
    start: Position

    def answer(self, source: Source, view: View) -> Any:
        return cell_grid.block(source, view, self.start)


class Spreads(Question):
    start: Position

    def answer(self, source: Source, view: View) -> Any:
        frame = frame_of(source, view)
        return table_block(frame, arrange(frame, frame.spec.order, wait=False), self.start)


class Spot(Question):
    pin: int | None
    start: Position
    stop: Position
    column: str
    bin: Position | None

    def answer(self, source: Source, view: View) -> Any:
        panes = (pane for pane in panes_of(source, view, 1) if pane.pin == self.pin)
        return "".join(spot_text(p, self.start, self.stop, self.column, self.bin) for p in panes)


class Room(Question):
    width: Annotated[int, Field(ge=0, le=10_000)]
    height: Annotated[int, Field(ge=0, le=10_000)]


class Window(Room):
    index: Position
    top: Annotated[float, Field(ge=-1e4, le=1e9)]
    left: Annotated[float, Field(ge=-1e4, le=1e9)]

    def answer(self, source: Source, view: View) -> Any:
        for family in families_of(view.blocks)[self.index : self.index + 1]:
            grid = grid_of(drawable(source, view, family))
            return window_of(grid, self.top, self.left, self.height, self.width)
        raise InputError("That table is no longer on the canvas.")


class Preview(Room):
    load: Load
    target: Target

    def answer(self, source: Source, view: View) -> Any:
        return tables(source, drop(source, view, self.load, self.target), self.width, self.height)


class Targets(Question):
    load: Load
    as_menu: bool = False

    def answer(self, source: Source, view: View) -> Any:
        return (placing_menu if self.as_menu else targets)(source, view, self.load)


class Mark(Question):
    block: str
    index: Position

    def answer(self, source: Source, view: View) -> Any:
        result = drawable(source, view, family_with(view.blocks, self.block))
        placed = result.placed[self.block]
        return Values(result, placed).tip(self.index) if self.index < len(placed.tuples) else ""


QUESTIONS = (
    Rows,
    Profiles,
    Findings,
    Find,
    Copy,
    Written,
    Roles,
    Place,
    Cells,
    Spreads,
    Spot,
    Window,
    Preview,
    Targets,
    Mark,
)
