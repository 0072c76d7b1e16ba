"""What the page asks outside its line of gestures: rows to scroll through, tips and the like."""

from typing import Annotated, Any

from pydantic import Field

from dashboard.analysis.distributions.current import frame_of
from dashboard.analysis.distributions.ordering import arrange
from dashboard.analysis.sheet import clipboard, find, rows
from dashboard.analysis.sheet.profile import profiles_of
from dashboard.analysis.source import Source
from dashboard.panels.distributions.panes import panes_of
from dashboard.panels.distributions.spot import spot_text
from dashboard.panels.distributions.table import table_block
from dashboard.view import View
from dashboard.web.routes import Question

Position = Annotated[int, Field(ge=0, le=2**53)]


class Rows(Question):
    start: Position

    def answer(self, source: Source, view: View) -> Any:
        return rows.block(source, view, range(self.start, self.start + rows.BLOCK_ROWS))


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


QUESTIONS = (Rows, Profiles, Find, Copy, Spreads, Spot)
