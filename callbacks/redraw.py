"""View to panels. A panel is drawn only if something that it depends on has changed."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from dashboard.analysis.source import Source
from dashboard.panels.bar import bar
from dashboard.panels.filters import PANEL_WIDTH, filters_drawing
from dashboard.panels.overview import overview_drawing
from dashboard.panels.overview.geometry import Viewport
from dashboard.panels.sheet import sheet_drawing
from dashboard.store import Entry
from dashboard.tables.cache import fingerprint
from dashboard.view import View
from dashboard.web.door import Door


@dataclass(frozen=True)
class Screen:
    door: Door
    entry: Entry
    source: Source
    view: View
    viewport: Viewport
    drawn: dict[str, str]
    """The key of what each panel shows now."""

    @property
    def room(self) -> Viewport:
        """What the filter panel leaves for the overview and the sheet."""
        taken = PANEL_WIDTH if self.view.filter_panel.open else 0
        return self.viewport.but(window_width=max(0, self.viewport.window_width - taken))


@dataclass(frozen=True)
class Panel:
    depends_on: Callable[[Screen], object]
    """Besides the table and the filters, which all do."""
    draw: Callable[[Screen], dict[str, Any]]


PANELS = {
    "bar": Panel(
        lambda s: (s.view.filter_panel.open, s.entry.name),
        lambda s: {
            "title": s.entry.name,
            "markup": bar(s.entry, s.door.store.datasets(), s.source, s.view),
        },
    ),
    "overview": Panel(
        lambda s: (s.view.overview, s.view.sort, s.room),
        lambda s: overview_drawing(s.source, s.view, s.room),
    ),
    "filters": Panel(
        lambda s: (s.view.widgets, s.view.filter_panel),
        lambda s: filters_drawing(s.source, s.view),
    ),
    "sheet": Panel(
        lambda s: (
            s.view.sheet.but(start=0),
            s.view.sort,
            s.view.overview.by,
            s.view.overview.aggregates,
        ),
        lambda s: sheet_drawing(s.source, s.view, s.drawn.get("rows")),
    ),
}


def redraw(screen: Screen) -> dict[str, Any]:
    drawings = {}
    for name, panel in PANELS.items():
        key = fingerprint(
            (screen.source.table.version, screen.view.filters, panel.depends_on(screen))
        )
        if key != screen.drawn.get(name):
            drawings[name] = {"key": key, **panel.draw(screen)}
    return drawings
