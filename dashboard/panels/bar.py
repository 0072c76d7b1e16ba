"""The bar across the top: which table is open, and what is true of the whole page."""

from dataclasses import asdict, dataclass
from typing import Any

from dashboard.analysis.filters.phrases import filter_phrase
from dashboard.analysis.formatting import counted, share
from dashboard.analysis.selection import selected
from dashboard.analysis.source import Source
from dashboard.analysis.total_rows import counted_twice
from dashboard.editing.changes import Edit
from dashboard.editing.file import file_of
from dashboard.panels.bar_menus import export_button, views_button
from dashboard.panels.editing import history
from dashboard.panels.home import brand, file_items, theme_button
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
)
from dashboard.panels.workbook_map import workbook_map
from dashboard.reading.text import quoted
from dashboard.store import Dataset, Entry
from dashboard.store.links import Link
from dashboard.view import View
from dashboard.view.filters import Filter

_MOST_CHIPS = 3
_MOST_FILES = 8
_MOST_NOTES = 50


@dataclass(frozen=True)
class FileContext:
    """What the top bar shows of the open file, and of the person's other files and views."""

    entry: Entry
    datasets: list[Dataset]
    earlier_edits: list[Edit]
    views: dict[str, Any]
    is_owner: bool


def bar(where: FileContext, source: Source, view: View, picture: str) -> Element:
    entry = where.entry
    name = el("span", "clip", entry.dataset.name)
    return el(
        "div",
        "bar",
        brand(gesture("home")),
        button("tool table-name", _files(where), name, icon("chevron-down")),
        _tables(entry),
        _size(source, view),
        _notes(entry, where.is_owner),
        *_filters(source, view),
        history(file_of(source).ledger, where.earlier_edits) if source.origin.has_file else None,
        views_button(entry.id, where.views),
        *_ending(source, view, picture),
        button("tool primary open-share", gesture("show_sharing"), "Share")
        if where.is_owner
        else None,
    )


def reader_bar(table: str, link: Link, source: Source, view: View, picture: str) -> Element:
    """The top bar for a link's reader. It names neither the file nor its other tables."""
    back = gesture("open", table=table) | {"history": "push"}
    as_of = el("span", "quiet", "As of ", el("Moment", at=link.made.isoformat()))
    line = el(
        "div",
        "bar",
        brand(None),
        el("h2", "shared-title clip", link.title, title=link.title),
        _size(source, view),
        as_of if link.snapshot else None,
        *_filters(source, view),
        button(
            "tool back-to-shared",
            back,
            icon("arrow-return-left"),
            el("span", "wide-only", "Shared view"),
            aria_label="Shared view",
            title="Return to the view as it was shared",
        ),
        *_ending(source, view, picture),
    )
    return el("Fragment", "", line, el("p", "shared-note", link.note) if link.note else None)


def _filters(source: Source, view: View) -> list[Element | None]:
    clear = button("tool link clear-filters", gesture("set_filters", filters=[]), "Clear all")
    toggle = button(
        "tool toggle-filters",
        gesture("toggle_filter_panel"),
        icon("funnel"),
        "Filters",
        aria_pressed=view.filter_panel.open,
    )
    findings = button(
        "tool toggle-findings",
        gesture("toggle_findings"),
        icon("lightbulb"),
        title="What stands out",
        aria_label="What stands out",
        aria_pressed=view.findings,
    )
    return [
        _total_rows(source, view),
        _chips(source, view),
        clear if view.filters else None,
        findings,
        toggle,
    ]


def _total_rows(source: Source, view: View) -> Element | None:
    if (found := counted_twice(source, view)) is None:
        return None
    value = quoted(found.value)
    words = (
        f"The amounts in the rows where {quoted(found.column)} is {value} add up to those in all "
        "the other rows. A sum over both counts everything twice."
    )
    leave = item(f"Leave out {value}", gesture("leave_out", **asdict(found)), "funnel")
    return button(
        "tool counted-twice",
        menu(el("p", "menu-text", words), divider(), leave),
        icon("exclamation-triangle-fill"),
        el("span", "clip", f"{value} is the sum of the others"),
        title=words,
    )


def _ending(source: Source, view: View, picture: str) -> list[Element]:
    return [
        icon_button("undo", "arrow-counterclockwise", "Undo (Ctrl+Z)", {"do": "travel", "by": -1}),
        icon_button("redo", "arrow-clockwise", "Redo (Ctrl+Y)", {"do": "travel", "by": 1}),
        theme_button(),
        export_button(source, view, picture),
    ]


def _files(where: FileContext) -> Action:
    entry = where.entry
    others = [
        item(other.name, {"do": "open", "table": other.main_entry.id}, "table")
        for other in where.datasets
        if other.id != entry.dataset.id
    ]
    own = file_items(entry.dataset, entry.id, where.is_owner)
    return menu(
        *own,
        divider() if own else None,
        *others[:_MOST_FILES],
        item("Open another file…", {"do": "chooseFile"}, "upload"),
        item("All files and samples", gesture("home"), "house"),
    )


def _tables(entry: Entry) -> Element | None:
    count = len(entry.dataset.tables)
    if count == 1:
        return None
    shown = menu(el("p", "menu-title", f"{count} tables in this file"), workbook_map(entry))
    place = el("span", "quiet", f"{entry.dataset.tables.index(entry.table) + 1} of {count}")
    name = el("span", "clip", entry.table.name)
    return button("tool outlined tables", shown, icon("map"), name, place, icon("chevron-down"))


def _size(source: Source, view: View) -> Element:
    rows, every = source.table.count(selected(source, view)), source.table.count(())
    part = el("span", "selection-size", f"{rows:,}")
    text = f" of {counted(every, 'row')} ({share(rows, every)})"
    return el(
        "span",
        "table-size",
        part,
        text,
        role="status",
        title=counted(len(source.table.columns), "column"),
    )


def _chips(source: Source, view: View) -> Element:
    """The filters' chips. Of many, the latest stay in the bar and a menu has them all."""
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


def _notes(entry: Entry, is_owner: bool) -> Element | None:
    notes = entry.table.notes
    if not notes:
        return None
    lines = [el("p", "menu-text", note) for note in notes[:_MOST_NOTES]]
    if len(notes) > _MOST_NOTES:
        lines.append(el("p", "menu-text", "There are more. “sheetlens inspect” lists them all."))
    change = file_items(entry.dataset, entry.id, is_owner)[0]
    shown = menu(
        el("p", "menu-title", "How the file was read"),
        el("div", "menu-list", *lines),
        divider(),
        change,
    )
    return button("tool notes", shown, icon("info-circle"), counted(len(notes), "note"))
