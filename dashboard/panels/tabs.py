"""The row of tabs."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from dashboard.analysis.source import READ_ONLY, Source
from dashboard.panels.markup import Element, button, el, gesture, icon, icon_button
from dashboard.view import TabName, View


@dataclass(frozen=True)
class TabLabel:
    """A tab's title, icon and description, and whether it needs a file."""

    title: str
    symbol: str
    about: str
    needs_file: bool = False


def tabs(labels: Mapping[TabName, TabLabel], source: Source, view: View) -> Element:
    asked_since = source.origin.asked_since
    buttons = [
        button(
            "page-tab",
            gesture("show_tab", tab=tab),
            icon(label.symbol),
            label.title,
            role="tab",
            aria_selected=tab == view.tab,
        )
        for tab, label in labels.items()
        if source.origin.has_file or not label.needs_file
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
        el("span", "quiet clip tab-about", labels[view.tab].about),
        *([el("span", "quiet", "Added columns"), *added] if added else []),
        _freshness(asked_since) if asked_since else None,
    )


def _freshness(asked_since: datetime) -> Element:
    """The age of a warehouse table's answers, with a button to refresh them."""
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
    """Each column's name and type, for the lists from which one is picked."""
    return [{"name": column.name, "type": column.type} for column in source.table.columns]
