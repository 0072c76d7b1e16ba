"""The widget of a column of text or of yes and no: its commonest values, and a search."""

from dashboard.analysis.filters.guidance import Guide
from dashboard.analysis.filters.phrases import value_phrase
from dashboard.analysis.formatting import BLANK
from dashboard.panels.filters.guidance import Guidance
from dashboard.panels.markup import Element, button, el, gesture, text_box
from dashboard.tables.arrow_values import matches_like
from dashboard.tables.questions import containing
from dashboard.view.filters import MOST_LISTED, Widget

_FEW = Widget(column="").listed
_MOST_TICKED_EXTRA = 10


def body(guide: Guide) -> list[Element]:
    widget, counts, name = guide.widget, guide.layout.counts, guide.widget.column
    text = widget.search.strip()
    found = counts.commonest()
    if text:
        found = found[matches_like(counts.values, containing(text))[found]]
    shown, rest = found[: widget.listed], found[widget.listed :]
    # A value that was ticked by name stays in sight, however rare it is.
    ticked = rest[guide.values.active[rest]][:_MOST_TICKED_EXTRA] if guide.own.values else rest[:0]
    indexes = [
        *shown.tolist(),
        *ticked.tolist(),
        *[len(counts.rows)] * (counts.blanks > 0 and not text),
    ]
    most = max(int(counts.rows[counts.is_single].max(initial=1)), counts.blanks)

    parts = []
    every, matching = (
        ("", "") if counts.is_coarse else (f"{n:,} " for n in (len(counts.rows), len(found)))
    )
    if len(counts.rows) > _FEW or widget.search:
        typed = gesture("search_values", column=name) | {"history": "replace"}
        parts.append(text_box("search-values", f"Search {every}values", widget.search, typed=typed))
    if text and len(found) == 0:
        parts.append(el("div", "quiet", "No value has that text."))
    elif text and guide.layout.column.type == "text":
        keep = gesture("keep_containing", column=name)
        parts.append(
            button("tool link clip contains", keep, f"Keep all {matching}that contain “{text}”")
        )
    parts.append(
        el("div", "values", *(_row(guide, index, most) for index in indexes), key="values")
    )
    if counts.is_coarse:
        return [*parts, el("div", "quiet", "These are a sample’s commonest. Search for others.")]
    return [*parts, _more(widget, len(rest))]


def _row(guide: Guide, index: int, most: int) -> Element:
    column, value, guidance = (
        guide.layout.column,
        guide.value_at(index),
        Guidance.of(guide.values, index),
    )
    label = BLANK if value is None else value_phrase(column, value)[:300]
    stack = (
        el("span", f"miss-{level}", style={"width": f"{100 * rows / most:.2f}%"})
        for level, rows in enumerate(guidance.misses)
        if rows
    )
    return guidance.button(
        "value",
        label,
        gesture("toggle_value", column=column.name, value=value),
        guidance.swatch(),
        el("span", "value-label", el("bdi", "clip", label), el("span", "value-bar", *stack)),
        el("span", "value-rows", f"{guidance.rows:,}"),
        guidance.arrow(70),
        key=index,
    )


def _more(widget: Widget, unlisted: int) -> Element:
    def listing(label: str, listed: int) -> Element:
        return button(
            "tool link",
            gesture("set_widget", column=widget.column, changes={"listed": listed}),
            label,
            key=label[:9],
        )

    more = min(MOST_LISTED, widget.listed * 5)
    return el(
        "div",
        "widget-more",
        listing(f"Show more ({unlisted:,})", more) if unlisted and more > widget.listed else None,
        el("span", "quiet", f"Search to see {unlisted:,} more.")
        if unlisted and more == widget.listed
        else None,
        listing("Show fewer", _FEW) if widget.listed > _FEW else None,
        key="more",
    )
