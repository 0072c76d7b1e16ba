"""The row of tabs, and the one entry that each tab has."""

from collections.abc import Callable
from dataclasses import dataclass

from dash import html

from dashboard.analysis.blocks.suggestions import with_first_table
from dashboard.analysis.distributions.suggestions import with_first_distribution
from dashboard.analysis.pruning import remove_added
from dashboard.analysis.source import Source
from dashboard.panels.blocks.frame import blocks_frame
from dashboard.panels.distributions.frame import distributions_frame
from dashboard.panels.explore import explore_frame
from dashboard.panels.formulas.frame import formulas_frame
from dashboard.panels.tabs import TabLabel, column_list, tabs
from dashboard.view import TabName, View

from . import blocks, distributions, formulas, overview, sheet
from .base import Panel, on_view


@dataclass(frozen=True)
class Tab:
    label: TabLabel
    frame: Callable[[], html.Div]
    """The empty elements that its panels are drawn into. Their holder's id is the tab's name."""
    panels: tuple[Panel, ...]
    picture: str
    """The selector of what Export saves as a picture."""
    start: Callable[[Source, View], View] = lambda source, view: view
    """Gives it something to show, if it has nothing yet."""


TABS: dict[TabName, Tab] = {
    "explore": Tab(
        TabLabel("Explore", "table", "Groups and their summaries, beside every row."),
        explore_frame,
        (overview.PANEL, sheet.PANEL),
        picture="#overview-scroll",
    ),
    "distributions": Tab(
        TabLabel("Distributions", "bar-chart-steps", "The shape of every group, all at once."),
        distributions_frame,
        (distributions.PANEL,),
        picture="#spread-picture",
        start=with_first_distribution,
    ),
    "blocks": Tab(
        TabLabel(
            "Rich table", "layout-wtf", "Drag fields together into a table with charts in it."
        ),
        blocks_frame,
        (blocks.PANEL,),
        picture="#rich-result",
        start=with_first_table,
    ),
    "formulas": Tab(
        TabLabel(
            "Formulas",
            "diagram-3",
            "Lift a cell to see what it depends on. Type to recalculate.",
            needs_file=True,
        ),
        formulas_frame,
        (formulas.PANEL,),
        picture="#stage-box",
    ),
}


def show_tab(source: Source, view: View, tab: TabName) -> View:
    return TABS[tab].start(source, view).but(tab=tab)


PANEL = Panel(
    "tabs",
    depends_on=lambda s: s.view.tab,
    draw=lambda s: {
        "tab": s.view.tab,
        "markup": tabs({name: tab.label for name, tab in TABS.items()}, s.source, s.view),
        "columns": column_list(s.source),
    },
    follows_filters=False,
    gestures=on_view(show_tab, remove_added),
)
