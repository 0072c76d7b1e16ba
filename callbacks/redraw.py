"""View to panels. A panel is drawn only if something that it depends on has changed."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from dashboard.analysis.source import Source
from dashboard.panels.bar import Whereabouts, bar, reader_bar
from dashboard.panels.blocks import blocks_drawing
from dashboard.panels.distributions import distributions_drawing
from dashboard.panels.editing import MOST_LISTED
from dashboard.panels.filters import PANEL_WIDTH, filters_drawing
from dashboard.panels.findings import STRIP_HEIGHT
from dashboard.panels.formulas import formulas_drawing
from dashboard.panels.overview import overview_drawing
from dashboard.panels.overview.geometry import Viewport
from dashboard.panels.sheet import sheet_drawing
from dashboard.panels.tabs import column_list, tabs
from dashboard.tables.cache import fingerprint
from dashboard.view import Tab, View
from dashboard.web.door import Door, Role, Visit


@dataclass(frozen=True)
class Screen:
    door: Door
    visit: Visit
    source: Source
    view: View
    viewport: Viewport
    drawn: dict[str, str]
    """The key of what each panel shows now."""

    @cached_property
    def views(self) -> dict[str, Any]:
        """Those that the caller keeps by name."""
        links, visit = self.door.store.links, self.visit
        return {} if visit.link else links.views(visit.entry, self.door.person or "")

    @property
    def room(self) -> Viewport:
        """What the filter panel and the findings leave for a tab."""
        taken = PANEL_WIDTH if self.view.filter_panel.open and not self.viewport.is_phone else 0
        height = max(0, self.viewport.window_height - STRIP_HEIGHT * self.view.findings)
        width = max(0, self.viewport.window_width - taken)
        return self.viewport.but(window_width=width, window_height=height)


@dataclass(frozen=True)
class Panel:
    depends_on: Callable[[Screen], object]
    """Besides the table, which all do, and the filters."""
    draw: Callable[[Screen], dict[str, Any]]
    tab: Tab | None = None
    """It is drawn only while this tab shows."""
    follows_filters: bool = True


def _bar(screen: Screen) -> dict[str, Any]:
    door, visit, source, view = screen.door, screen.visit, screen.source, screen.view
    if visit.link:
        markup = reader_bar(visit.id, visit.link, source, view)
    else:
        earlier = door.store.earlier_edits(visit.entry.dataset, MOST_LISTED)
        where = Whereabouts(
            visit.entry, door.datasets(), earlier, screen.views, visit.role == Role.OWNER
        )
        markup = bar(where, source, view)
    return {
        "title": visit.title,
        "markup": markup,
        "readOnly": not visit.can_edit,
        "byLink": visit.link is not None,
        "remote": source.asked_since is not None,
    }


PANELS = {
    "bar": Panel(
        lambda s: (
            s.view.filter_panel.open,
            s.view.findings,
            s.view.tab,
            s.view.overview.by[:1],
            s.visit.entry.dataset.previous,
            s.visit.title,
            s.visit.role,
            s.views,
        ),
        _bar,
    ),
    "findings": Panel(
        lambda s: s.view.findings, lambda s: {"open": s.view.findings}, follows_filters=False
    ),
    "tabs": Panel(
        lambda s: s.view.tab,
        lambda s: {
            "tab": s.view.tab,
            "markup": tabs(s.view, s.source.has_file, s.source.asked_since),
            "columns": column_list(s.source),
        },
        follows_filters=False,
    ),
    "overview": Panel(
        lambda s: (s.view.overview, s.view.sort, s.room.but(window_height=0, first_column=0)),
        lambda s: overview_drawing(s.source, s.view, s.room),
        "explore",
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
        lambda s: sheet_drawing(s.source, s.view, s.drawn, s.viewport.first_column),
        "explore",
    ),
    "distributions": Panel(
        lambda s: (s.view.distributions, s.room.window_width, s.room.window_height),
        lambda s: distributions_drawing(
            s.source, s.view, s.room.window_width, s.room.window_height, s.room.is_phone
        ),
        "distributions",
    ),
    "blocks": Panel(
        lambda s: (s.view.blocks, s.room.window_width, s.room.window_height),
        lambda s: blocks_drawing(s.source, s.view, s.room.window_width, s.room.window_height),
        "blocks",
    ),
    "formulas": Panel(
        lambda s: (s.view.what_if, s.view.lift, s.view.formulas),
        lambda s: formulas_drawing(s.source, s.view, s.drawn.get("cells")),
        "formulas",
    ),
}


def redraw(screen: Screen) -> dict[str, Any]:
    drawings = {}
    for name, panel in PANELS.items():
        if panel.tab not in (None, screen.view.tab):
            continue
        key = fingerprint(
            (
                screen.visit.id,
                screen.source.version,
                panel.follows_filters and screen.view.filters,
                panel.depends_on(screen),
            )
        )
        if key != screen.drawn.get(name):
            drawings[name] = {"key": key, **panel.draw(screen)}
    return drawings
