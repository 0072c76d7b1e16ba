"""The rows of tools above the overview's list."""

from dashboard.analysis.overview.listing import Listing
from dashboard.analysis.overview.nodes import Node, step_label
from dashboard.panels.markup import (
    Action,
    Element,
    button,
    divider,
    el,
    gesture,
    icon,
    icon_button,
    item,
    menu,
    switch,
    text_box,
    to_json,
)
from dashboard.view.overview import Overview

_GROUP_COUNTS = (4, 6, 8, 12, 16)


def tools(listing: Listing) -> Element:
    node = listing.node
    return el("Fragment", "", group_by_row(node.overview), _shaping_row(listing), _path_row(node))


def group_by_row(overview: Overview) -> Element:
    by = overview.by
    chips = [
        button(
            "tool by-column",
            _pick(
                overview,
                level,
                item("Don’t group by this", gesture("group_by", level=level, column=None), "x-lg"),
            ),
            el("span", "clip", name),
            icon("chevron-down"),
            title=f"{'Then' if level else 'Group'} by {name}",
        )
        for level, name in enumerate(by)
    ]
    if not by:
        choose = button(
            "tool by-column", _pick(overview, 0), "Choose a column", icon("chevron-down")
        )
        return el("div", "tool-row", el("span", "quiet", "Group by"), choose)
    add = {"do": "form", "name": "summary"}
    return el(
        "div",
        "tool-row",
        el("span", "quiet", "Group by"),
        *chips,
        button(
            "tool then-by",
            _pick(overview, len(by)),
            icon("plus"),
            "Then" if len(by) == 1 else None,
            title="Then by another column",
            aria_label="Then by another column",
        ),
        el("span", "spacer"),
        button(
            "tool primary add-summary",
            add,
            icon("plus-lg"),
            "Summary",
            title="Add a summary column",
        ),
    )


def _pick(overview: Overview, level: int, *first: Element) -> Action:
    return {
        "do": "pick",
        "gesture": {"type": "group_by", "level": level},
        "apartFrom": overview.by[:level],
        "chosen": overview.by[level : level + 1],
        "items": first,
    }


def _shaping_row(listing: Listing) -> Element:
    node, overview = listing.node, listing.node.overview
    by_calendar = node.column.name in overview.calendar
    has_charts = any(summary.function.chart for summary in listing.summaries)
    return el(
        "div",
        "tool-row",
        switch(
            "flat",
            "Every value",
            node.flat and not by_calendar,
            gesture("toggle_flat"),
            "On: a flat list, with a group for each value. Off: a few nested groups to zoom into.",
        )
        if not node.counts.is_coarse
        else None,
        switch(
            "calendar",
            "Calendar",
            by_calendar,
            gesture("toggle_calendar"),
            "By year, then month, then day",
        )
        if node.column.is_dated
        else None,
        switch(
            "charts",
            "Charts",
            overview.charts,
            gesture("toggle_charts"),
            "Show how the values behind each summary are spread",
        )
        if has_charts or overview.charts
        else None,
        el("span", "spacer"),
        button("tool groups-menu", _groups_menu(node), "Groups", icon("chevron-down")),
    )


def _groups_menu(node: Node) -> Action:
    division, overview = node.division, node.overview
    groups, values = len(division.edges) - 1, len(node.counts.rows)
    can_split = groups < values and not node.counts.is_coarse
    typed = {"do": "form", "name": "split", "about": {"group": None}, "label": node.column.name}
    counts = [
        item(
            f"{count} even groups",
            gesture("set_group_count", count=count),
            "check2" if division.method == "even" and count == overview.bins else "",
        )
        for count in _GROUP_COUNTS
        if count < values
    ]
    return menu(
        item("Merge all", gesture("merge_all") if groups > 1 else None, "arrows-collapse"),
        item("Split all", gesture("split_all") if can_split else None, "arrows-expand"),
        item("My own groups…", typed if values > 1 else None, "scissors"),
        item(
            "Reset",
            gesture("reset_groups") if division.method == "own" else None,
            "arrow-counterclockwise",
        ),
        divider() if counts else None,
        *counts,
    )


def _path_row(node: Node) -> Element:
    path, overview = node.path, node.overview
    labels = ["All", *(step_label(node.source, step) for step in (*path, *node.skipped))]
    crumbs: list[Element] = []
    for depth, label in enumerate(labels):
        back = gesture("zoom_to", path=path[:depth]) if depth < len(path) else None
        crumbs += [icon("chevron-right"), button("crumb clip", back, label, title=label)]
    place = {
        "label": " › ".join(labels[1:][-2:]),
        "hint": "zoomed in",
        "visit": to_json({"by": overview.by, "zoom": path, "group": path}),
    }
    searchable = len(node.division) > 1 and (
        len(node.division) == node.counts.kinds or len(node.division) > 16
    )
    return el(
        "div",
        "tool-row",
        icon_button("zoom-out", "zoom-out", "Zoom out", gesture("zoom_out") if path else None),
        el("nav", "crumbs", *crumbs[1:], aria_label="Zoom path"),
        text_box(
            "search-groups",
            "Search groups",
            overview.search,
            typed=gesture("search_groups") | {"history": "replace"},
        )
        if searchable or overview.search
        else None,
        el("Recent", place=place if path else None),
    )
