"""The Formulas tab: a workbook's cells, what-ifs and the 3D view."""

from typing import Any

from dashboard.analysis.formula_gestures import GESTURES
from dashboard.analysis.source import Source
from dashboard.editing.cells import set_contents
from dashboard.panels.formulas import formulas_drawing
from dashboard.panels.formulas import grid as cell_grid
from dashboard.view import View
from dashboard.web.routes import Question

from .base import Panel, Position, on_data, on_view


class Cells(Question):
    start: Position

    def answer(self, source: Source, view: View) -> Any:
        return cell_grid.block(source, view, self.start)


PANEL = Panel(
    "formulas",
    depends_on=lambda s: (s.view.what_if, s.view.lift, s.view.formulas),
    draw=lambda s: formulas_drawing(s.source, s.view, s.drawn.get("cells")),
    gestures=on_view(*GESTURES) | on_data(set_contents),
    questions=(Cells,),
)
