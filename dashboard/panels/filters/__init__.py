"""The filter panel."""

from typing import Any

from dashboard.analysis.filters.advice import toward
from dashboard.analysis.filters.guidance import Guide, guides_of
from dashboard.analysis.selection import selected
from dashboard.analysis.source import Source
from dashboard.panels.filters import ranges, words
from dashboard.panels.filters.proposals import proposal_list
from dashboard.panels.filters.scatter import scatter_figure, scatter_tools
from dashboard.panels.markup import Element, button, el, gesture, icon, icon_button, menu, text_box
from dashboard.view import View

PANEL_WIDTH = 304
_APPROXIMATE = "The box plot’s edges are approximate. The rows in each interval are exact."
_KEY = [
    ("none", "None of its rows are selected"),
    ("some", "Some are"),
    ("all", "All are"),
    ("some active", "It is part of the filter"),
]


def filters_drawing(source: Source, view: View) -> dict[str, Any]:
    panel = view.filter_panel
    if not panel.open:
        return {"width": 0}
    widgets = [_widget(guide) for guide in guides_of(source, view.filters, view.widgets)]
    empty = el("p", "empty", "Add a filter to see where the rows are and choose some of them.")
    return {
        "width": PANEL_WIDTH,
        "tools": el("Fragment", "", _tools(view), _target(source, view)),
        "scatter": panel.scatter and scatter_tools(source, panel.scatter),
        "figure": panel.scatter and scatter_figure(source, view, panel.scatter),
        "widgets": el("Fragment", "", *widgets) if widgets else empty,
    }


def _tools(view: View) -> Element:
    add = {
        "do": "pick",
        "gesture": {"type": "add_widget"},
        "chosen": [w.column for w in view.widgets],
    }
    key = menu(
        el("p", "menu-title", "Click an interval to keep its rows"),
        *(el("p", "menu-text key", el("span", f"swatch {state}"), text) for state, text in _KEY),
        el("p", "menu-text", "▲ and ▼ say how many rows a click would add or take away."),
        el(
            "p",
            "menu-text",
            "In the bars, blue is selected. A paler grey misses by more filters.",
        ),
        el("p", "menu-text", "A row must be in any ticked interval of a column, for every column."),
    )
    return el(
        "div",
        "tool-row",
        button("tool primary add-filter", add, icon("plus-lg"), "Filter", title="Add a filter"),
        el("span", "spacer"),
        button(
            "tool toggle-scatter",
            gesture("toggle_scatter"),
            icon("grid-3x3-gap"),
            "Scatter plot",
            aria_pressed=view.filter_panel.scatter is not None,
        ),
        icon_button("filter-key", "question-circle", "How to read the filters", key),
    )


def _target(source: Source, view: View) -> Element:
    target = view.filter_panel.target
    box = text_box("target", "Number", f"{target:,}" if target else "", enter=gesture("set_target"))
    close = (
        icon_button("", "x-lg", "Close the proposals", gesture("set_target", text=""))
        if target
        else None
    )
    proposals = None
    if target:
        found = toward(source, view, target)
        advice = "No click on these filters gets closer. Add another, or drag a range."
        there = source.table.count(selected(source, view)) == target
        none = el("p", "quiet", "That is how many are selected." if there else advice)
        proposals = proposal_list(found) if found else none
    question = el("label", "tool-row", "Get me about", box, "rows", el("span", "spacer"), close)
    return el("div", "target-area", question, proposals)


def _widget(guide: Guide) -> Element:
    name, ranged = guide.widget.column, guide.layout.axis is not None
    clear = gesture("remove_filter", column=name) if guide.own.has_parts else None
    title = el(
        "div",
        "widget-title",
        el("h2", "clip", name, title=name),
        el("span", "quiet", "log") if guide.layout.axis and guide.layout.axis.log else None,
        el("span", "quiet", "approx.", title=_APPROXIMATE)
        if ranged and guide.layout.counts.is_coarse
        else None,
        el("span", "quiet", "paused") if guide.own.paused else None,
        el("span", "spacer"),
        None
        if ranged
        else button(
            "tool tick-all",
            gesture("tick_all", column=name),
            "All",
            title="Tick every value that is found",
        ),
        button("tool tick-none", clear, "Clear", title="Stop filtering by this"),
        icon_button("widget-menu", "sliders", f"Intervals of {name}", ranges.options(guide))
        if ranged
        else None,
        icon_button(
            "widget-close",
            "x-lg",
            f"Remove the filter of {name}",
            gesture("remove_widget", column=name),
        ),
    )
    body = ranges.body(guide) if ranged else words.body(guide)
    return el("section", "widget", title, *body, key=name, aria_label=name)
