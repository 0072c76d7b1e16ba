"""The overview's column headings with their totals, and the line below the list."""

from dashboard.analysis.formatting import counted
from dashboard.analysis.overview.charts import Charts
from dashboard.panels.markup import Element, button, el, gesture, icon, icon_button, item, menu
from dashboard.panels.overview.geometry import MOST_LISTED
from dashboard.panels.overview.groups import result_button
from dashboard.panels.overview.scene import NO_RESULT, Group, Scene
from dashboard.view.overview import GroupOrder


def heading(scene: Scene) -> Element:
    node, widths = scene.listing.node, scene.geometry.widths
    order = node.overview.order
    labels = el(
        "div",
        "heading-cell heading-labels",
        el(
            "div",
            "heading-title",
            _sorter(node.column.name, "value", order),
            _sorter("Rows", "rows", order),
        ),
        el(
            "div",
            "heading-total",
            el("span", "", "Total"),
            el("span", "total-rows", f"{node.counts.total:,}"),
        ),
        style={"width": widths[0]},
    )
    inside = el(
        "div",
        "heading-cell",
        el("div", "heading-title quiet", "Inside" if scene.has_children else "Size"),
        el("div", "heading-total"),
        style={"width": widths[1]},
        title="What zooming in would show" if scene.has_children else None,
    )
    summaries = (_summary(scene, index) for index in range(len(scene.listing.summaries)))
    return el(
        "div", "heading charted" if node.overview.charts else "heading", labels, inside, *summaries
    )


def _summary(scene: Scene, index: int) -> Element:
    node, summary = scene.listing.node, scene.listing.summaries[index]
    total = scene.listing.total(summary)
    everything = Group(0, "all groups", node.start, node.counts.total)
    edit = {"do": "form", "name": "summary", "about": {"replacing": summary.given.to_json()}}
    keep = gesture("keep_criteria", column=summary.column.name, criteria=summary.given.criteria)
    choices = menu(
        item("Edit, or see the formula…", edit, "pencil"),
        item("Remove", gesture("remove_summary", summary=summary.given), "x-lg"),
    )
    return el(
        "div",
        "heading-cell heading-summary",
        el("div", "heading-title", _sorter(summary.label, index, node.overview.order)),
        el(
            "div",
            "heading-total",
            icon_button("summary-menu", "three-dots", f"Edit or remove {summary.label}", choices),
            icon_button(
                "summary-filter", "funnel", "Keep only the rows that meet this condition", keep
            )
            if summary.criteria
            else None,
            result_button(
                summary, NO_RESULT if total is None else summary.writer(total), total, everything
            ),
        ),
        _axis(scene.charts[index]) if node.overview.charts else None,
        style={"width": scene.geometry.widths[index + 2]},
    )


def _axis(charts: Charts | None) -> Element:
    captions = charts.buckets.captions if charts else []
    if charts and not charts.buckets.scale:
        captions = ["commonest values first"]
    return el("div", "heading-axis", *(el("span", "clip", caption) for caption in captions))


def _sorter(label: str, by: int | str, order: GroupOrder) -> Element:
    sorting = order.by == by and order != GroupOrder()
    return button(
        "sorter",
        gesture("order_groups", by=by),
        el("span", "sorter-label", label),
        icon("arrow-down" if order.descending else "arrow-up") if sorting else None,
        title=f"Sort the groups by: {label}",
    )


def status(scene: Scene) -> Element:
    division, listed = scene.listing.node.division, len(scene.listing.listed)
    kind = {
        "even": ", as even as the values allow" if division.counts.kinds > len(division) else "",
        "flat": "",
        "calendar": f" by {division.unit}",
        "own": " of your own",
    }[division.method]
    if division.counts.is_coarse and division.method == "even":
        kind = ", split at approximate points, counted exactly"
    count = counted(len(division), "group") + kind
    if listed < len(division):
        count = f"{listed:,} of {count}"
    hint = "Click one to go there."
    if listed > MOST_LISTED:
        hint = f"Search or sort to go past the first {MOST_LISTED:,}."
    return el("span", "clip", f"{count}. {hint}" if listed else f"{count}.")
