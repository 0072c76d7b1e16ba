"""The Rich table tab: drops and menus, and what a drag or a scroll asks for."""

from typing import Annotated, Any

from pydantic import Field

from dashboard.analysis.blocks.dropping import Load, Target
from dashboard.analysis.blocks.editing import family_with
from dashboard.analysis.blocks.gestures import GESTURES, drop
from dashboard.analysis.blocks.structure import families_of
from dashboard.analysis.blocks.values import Values
from dashboard.analysis.source import Source
from dashboard.errors import InputError
from dashboard.panels.blocks import blocks_drawing
from dashboard.panels.blocks.menus import placing_menu, targets
from dashboard.panels.blocks.tables import drawable, grid_of, tables, window_of
from dashboard.view import View
from dashboard.web.routes import Question

from .base import Panel, Position, on_view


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


PANEL = Panel(
    "blocks",
    depends_on=lambda s: (s.view.blocks, s.room.window_width, s.room.window_height),
    draw=lambda s: blocks_drawing(s.source, s.view, s.room.window_width, s.room.window_height),
    gestures=on_view(*GESTURES),
    questions=(Window, Preview, Targets, Mark),
)
