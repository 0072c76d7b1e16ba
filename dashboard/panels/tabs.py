"""The row of tabs."""

from datetime import datetime

from dashboard.analysis.source import READ_ONLY, Source
from dashboard.panels.markup import Element, button, el, gesture, icon, icon_button
from dashboard.view import Tab, View

_TABS: dict[Tab, tuple[str, str, str]] = {
    "explore": ("Explore", "table", "Groups and their summaries, beside every row."),
    "distributions": ("Distributions", "bar-chart-steps", "The shape of every group, all at once."),
    "blocks": ("Rich table", "layout-wtf", "Drag fields together into a table with charts in it."),
    "formulas": (
        "Formulas",
        "diagram-3",
        "Lift a cell to see what it depends on. Type to recalculate.",
    ),
}


def tabs(view: View, has_cells: bool, asked_since: datetime | None = None) -> Element:
    buttons = [
        button(
            "page-tab",
            gesture("show_tab", tab=tab),
            icon(symbol),
            title,
            role="tab",
            aria_selected=tab == view.tab,
        )
        for tab, (title, symbol, _) in _TABS.items()
        if has_cells or tab != "formulas"
    ]
    added = [
        el(
            "span",
            "chip added-column",
            el("span", "clip", one.name),
            icon_button(
                "", "x", f"Remove the column {one.name}", gesture("remove_added", name=one.name)
            ),
        )
        for one in view.added
    ]
    return el(
        "Fragment",
        "",
        el("div", "tab-list", *buttons, role="tablist"),
        el("span", "quiet clip tab-about", _TABS[view.tab][2]),
        *([el("span", "quiet", "Added columns"), *added] if added else []),
        _freshness(asked_since) if asked_since else None,
    )


def _freshness(asked_since: datetime) -> Element:
    """Of a warehouse's table."""
    age = el("span", "quiet answers-age", "Answers from ", el("Age", since=asked_since.isoformat()))
    refresh = gesture("refresh") | {"history": "replace"}
    return el(
        "div",
        "freshness",
        el("span", "read-only-mark", icon("database-lock"), "Read-only", title=READ_ONLY),
        age,
        button(
            "tool refresh",
            refresh,
            icon("arrow-repeat"),
            "Refresh",
            title="Ask the warehouse again",
        ),
    )


def column_list(source: Source) -> list[dict[str, str]]:
    """For the lists from which a column is picked."""
    return [{"name": column.name, "type": column.type} for column in source.table.columns]
