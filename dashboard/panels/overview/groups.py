"""A row for each group: its label, size and span, its results, and what can be done with it."""

from dashboard.analysis.formatting import counted
from dashboard.analysis.overview.nodes import step_label
from dashboard.analysis.summaries import Summary
from dashboard.columns import Value, plain
from dashboard.panels.markup import (
    Action,
    Child,
    Element,
    button,
    divider,
    el,
    gesture,
    icon_button,
    item,
    menu,
    to_json,
)
from dashboard.panels.overview.scene import Group, Scene


def groups(scene: Scene) -> Element:
    if scene.listing.node.path and not scene.listing.node.counts.total:
        out = button("tool link", gesture("zoom_to", path=[]), "Zoom out to all groups")
        return el("p", "empty", "The filters leave no rows in this part. ", out)
    if not scene.groups:
        searching = scene.listing.node.overview.search.strip() and scene.listing.node.counts.total
        return el(
            "p", "empty", "No group has that text." if searching else "There are no rows here."
        )
    rows = (_row(scene, row, group) for row, group in enumerate(scene.groups))
    return el("Fragment", "", el("div", "", *rows, role="list"), *_thresholds(scene))


def _row(scene: Scene, row: int, group: Group) -> Element:
    geometry = scene.geometry
    classes = "group-cell charted" if scene.listing.node.overview.charts else "group-cell"
    results = [
        el("div", classes, _result(scene, column, row), style={"width": width})
        for column, width in enumerate(geometry.widths[2:])
    ]
    return el(
        "div",
        "group",
        _head(scene, group),
        el("div", "group-cell", style={"width": geometry.widths[1]}),
        *results,
        key=geometry.drawn.start + row,
        role="listitem",
        style={
            "top": (geometry.drawn.start + row) * geometry.row_height,
            "height": geometry.row_height,
        },
        data_start=group.start,
        data_stop=group.start + group.rows,
    )


def _head(scene: Scene, group: Group) -> Element:
    node = scene.listing.node
    path = node.path_into(group.index)
    zoom = gesture("zoom_to", path=path) if node.can_zoom(group.index) else None
    earlier = [step_label(node.source, s) for s in path if s.column != node.column.name]
    place = {
        "label": " › ".join([*earlier[-1:], group.label]),
        "hint": node.column.name,
        "visit": to_json({"by": node.overview.by, "zoom": node.path, "group": path}),
    }
    last = group.start + group.rows
    span = f"rows {group.start + 1:,}–{last:,}" if group.rows > 1 else f"row {last:,}"
    return el(
        "div",
        "group-head",
        button(
            "group-jump",
            {"do": "jump", "row": group.start, "place": place},
            el("span", "group-label", *_label(scene, group)),
            el("span", "group-rows", f"{group.rows:,}"),
            el("span", "group-span", span),
            twice=zoom,
            title=f"{group.label}: {counted(group.rows, 'row')}. Click to see them in the sheet.",
        ),
        el(
            "div",
            "group-tools",
            icon_button("group-zoom", "zoom-in", f"Zoom into {group.label}", zoom)
            if zoom
            else None,
            _menu_button(scene, group),
        ),
        style={"width": scene.geometry.widths[0]},
    )


def _label(scene: Scene, group: Group) -> list[Child]:
    """A group's label. Each end of a range of texts is clipped by itself, so both can be seen."""
    first, last = scene.listing.node.division.ends(group.index)
    if not (isinstance(first, str) and isinstance(last, str)) or first == last:
        return [el("bdi", "clip", group.label)]
    return [el("bdi", "clip", first), " – ", el("bdi", "clip", last)]


def _menu_button(scene: Scene, group: Group) -> Element | None:
    division = scene.listing.node.division
    if division.is_blank(group.index):
        return None
    step, inside = division.step(group.index), division.inside(group.index)
    in_order, several = scene.listing.in_sheet_order, inside.kinds > 1

    def merge(upward: bool, possible: bool) -> Action | None:
        return gesture("merge", group=step, upward=upward) if in_order and possible else None

    def split(action: Action) -> Action | None:
        return action if several else None

    form = {
        "do": "form",
        "name": "split",
        "about": {"group": step.to_json()},
        "label": group.label,
    }
    choices = menu(
        item("Merge with the group above", merge(True, group.index > 0), "arrow-bar-up"),
        item(
            "Merge with the group below",
            merge(False, group.index < len(division.edges) - 2),
            "arrow-bar-down",
        ),
        None
        if in_order
        else el("p", "menu-text", "To merge, clear the list’s search and sorting."),
        divider(),
        item("Split in two", split(gesture("split_evenly", group=step, parts=2)), "hr"),
        item("Split into each value", split(gesture("split_fully", group=step)), "list"),
        item("Split…", split(form), "scissors"),
    )
    return icon_button("group-menu", "three-dots", f"Merge or split {group.label}", choices)


def _result(scene: Scene, column: int, row: int) -> Element:
    summary, group = scene.listing.summaries[column], scene.groups[row]
    exact = scene.results[column][row]
    return result_button(summary, scene.texts[column][row], exact, group)


def result_button(summary: Summary, text: str, exact: Value | None, group: Group) -> Element:
    formula = summary.formula(group.start, group.rows)
    details = menu(
        el("p", "menu-title", f"{summary.label}, {group.label}"),
        el("p", "menu-text", "There are too few values." if exact is None else plain(exact)),
        el("code", "menu-text formula", formula),
        el(
            "p",
            "menu-text quiet",
            "For your file in Excel, once it has just these rows in this order.",
        ),
        item("Copy the formula", {"do": "copyText", "text": formula}, "clipboard"),
    )
    return button("result clip", details, text, title=f"{text}\nClick for the Excel formula")


def _thresholds(scene: Scene) -> list[Element]:
    """A line down each conditional chart, which assets/js/overview/threshold.js lets one drag."""
    lines = []
    for index, charts in enumerate(scene.charts):
        if charts and charts.threshold:
            left, width = scene.plot_area(index + 1)
            lines.append(
                el(
                    "Threshold",
                    key=f"threshold {index}",
                    index=index,
                    label=f"Threshold of {scene.listing.summaries[index].column.name}",
                    left=scene.geometry.widths[0] + left,
                    width=width,
                    value=charts.threshold.value,
                    at=charts.threshold.at,
                    stops=charts.threshold.stops,
                )
            )
    return lines
