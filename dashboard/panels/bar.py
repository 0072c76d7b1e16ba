"""The bar across the top: which table is open, and what is true of the whole page."""

from dashboard.analysis.filters.phrases import filter_phrase
from dashboard.analysis.formatting import counted, share
from dashboard.analysis.selection import selected
from dashboard.analysis.source import Source
from dashboard.panels.markup import Element, button, el, gesture, icon, icon_button, item, menu
from dashboard.store import Dataset
from dashboard.view import View
from dashboard.view.filters import Filter

_MOST_CHIPS = 3
_MOST_NOTES = 50


def bar(dataset: Dataset, others: list[Dataset], source: Source, view: View) -> Element:
    tables = menu(
        *(
            item(
                other.name,
                {"do": "open", "table": other.id},
                "check2" if other.id == dataset.id else "",
                hint=counted(other.rows, "row"),
            )
            for other in others
        )
    )
    return el(
        "div",
        "bar",
        el("h1", "brand", el("img", src="assets/icon.svg", alt=""), "Sheetlens"),
        button("tool table-name", tables, el("span", "clip", dataset.name), icon("chevron-down")),
        _size(dataset, source, view),
        _notes(dataset.notes),
        _chips(source, view),
        button("tool link clear-filters", gesture("set_filters", filters=[]), "Clear all")
        if view.filters
        else None,
        button(
            "tool toggle-filters",
            gesture("toggle_filter_panel"),
            icon("funnel"),
            "Filters",
            aria_pressed=view.filter_panel.open,
        ),
        icon_button("undo", "arrow-counterclockwise", "Undo (Ctrl+Z)", {"do": "travel", "by": -1}),
        icon_button("redo", "arrow-clockwise", "Redo (Ctrl+Y)", {"do": "travel", "by": 1}),
        icon_button("theme", "circle-half", "Light or dark", {"do": "theme"}),
    )


def _size(dataset: Dataset, source: Source, view: View) -> Element:
    rows, every = source.table.count(selected(source, view)), counted(dataset.rows, "row")
    part = el("span", "selection-size", f"{rows:,}")
    text = f" of {every} ({share(rows, dataset.rows)})"
    return el(
        "span",
        "table-size",
        part,
        text,
        role="status",
        title=counted(len(source.table.columns), "column"),
    )


def _chips(source: Source, view: View) -> Element:
    """The latest stay in the bar when there are many, and a menu has them all in full."""
    chips = [_chip(source, one) for one in view.filters if not one.is_empty]
    if len(chips) <= _MOST_CHIPS:
        return el("div", "chips", *chips)
    every = button("tool all-filters", menu(*chips), f"{len(chips)} filters", icon("chevron-down"))
    return el("div", "chips", every, *chips[1 - _MOST_CHIPS :])


def _chip(source: Source, one: Filter) -> Element:
    phrase, which = filter_phrase(source, one), {"column": one.column, "criteria": one.criteria}
    symbol, verb = ("play-fill", "Resume") if one.paused else ("pause-fill", "Pause")
    return el(
        "span",
        "chip paused" if one.paused else "chip",
        el("span", "clip", phrase, title=phrase),
        icon_button("chip-pause", symbol, f"{verb}: {phrase}", gesture("pause_filter", **which)),
        icon_button("chip-remove", "x", f"Remove: {phrase}", gesture("remove_filter", **which)),
    )


def _notes(notes: tuple[str, ...]) -> Element | None:
    if not notes:
        return None
    lines = [el("p", "menu-text", note) for note in notes[:_MOST_NOTES]]
    if len(notes) > _MOST_NOTES:
        lines.append(el("p", "menu-text", "There are more. “sheetlens inspect” lists them all."))
    shown = menu(el("p", "menu-title", "How the file was read"), *lines)
    return button("tool notes", shown, icon("info-circle"), counted(len(notes), "note"))
