"""What the grid needs to know, and the tools above it."""

from collections.abc import Mapping
from typing import Any

from dashboard.analysis.roles import ROLES, role_of
from dashboard.analysis.selection import selected, sheet_order
from dashboard.analysis.sheet import rows
from dashboard.analysis.sheet.layout import column_ids, natural_width, shown_columns
from dashboard.analysis.source import Source
from dashboard.panels.filters.proposals import rescue
from dashboard.panels.markup import (
    Element,
    button,
    el,
    gesture,
    icon,
    icon_button,
    item,
    menu,
    text_box,
)
from dashboard.tables.cache import fingerprint
from dashboard.view import View
from dashboard.view.sheet import NARROWEST_COLUMN

_ROWS_ON_A_SCREEN = 50


def sheet_drawing(
    source: Source, view: View, drawn: Mapping[str, str], first_column: int
) -> dict[str, Any]:
    count = source.table.count(selected(source, view))
    content = rows.content_key(source, view, first_column)
    overview, sheet = view.overview, view.sheet.but(start=0, find="")
    layout = fingerprint((source.version, sheet, view.sort, overview.by, overview.aggregates))
    return {
        "version": source.table.version,
        "rows": count,
        "allRows": source.table.count(()),
        "order": rows.rows_key(source, view),
        "content": content,
        "layout": layout,
        "columns": None if layout == drawn.get("columns") else _columns(source, view),
        "sent": {"first": first_column, "most": rows.BLOCK_COLUMNS},
        "narrowest": NARROWEST_COLUMN,
        "grouped": overview.by,
        "summarised": [given.column for given in view.overview.aggregates],
        "rescue": rescue(source, view) if count == 0 else None,
        "tools": _tools(view),
        # The first screen comes along, so the grid does not blink while it asks for it.
        "blocks": {} if content == drawn.get("rows") else _first_blocks(source, view, first_column),
    }


def _first_blocks(source: Source, view: View, first_column: int) -> dict[str, Any]:
    size, top = rows.BLOCK_ROWS, view.sheet.start
    starts = range(top // size * size, top + _ROWS_ON_A_SCREEN, size)
    return {
        str(start): rows.block(source, view, range(start, start + size), first_column)
        for start in starts
    }


def _columns(source: Source, view: View) -> list[dict[str, Any]]:
    ids, sheet, by = column_ids(source), view.sheet, view.overview.by
    summarised = {name for given in view.overview.aggregates for name in (given.column, given.of)}
    sorts = {
        sort.column: {"descending": sort.descending, "rank": rank}
        for rank, sort in enumerate(sheet_order(view)[len(by) :], 1)
    }
    return [
        {
            "id": ids[name],
            "name": name,
            "type": source.column(name).type,
            "utc": source.column(name).utc,
            "formula": source.origin.formula_of(name),
            "role": ROLES[role_of(source, name)].title,
            "width": sheet.widths.get(name) or natural_width(source, name),
            "hidden": name in sheet.hidden,
            "pinned": name in sheet.pinned,
            "tint": "grouped" if name in by else "summarised" if name in summarised else None,
            "sort": sorts.get(name),
        }
        for name in dict.fromkeys((*shown_columns(source, view), *sheet.hidden))
    ]


def _tools(view: View) -> Element:
    hidden = len(view.sheet.hidden)
    stepping = bool(view.sheet.find.strip())
    return el(
        "Fragment",
        "",
        el(
            "div",
            "find",
            icon("search"),
            text_box(
                "find-text",
                "Find in sheet",
                view.sheet.find,
                typed={"do": "find"},
                enter={"do": "find"},
            ),
            el("span", "find-count", role="status"),
            icon_button(
                "find-previous",
                "chevron-up",
                "Previous (Shift+Enter)",
                {"do": "find", "shift": True} if stepping else None,
            ),
            icon_button(
                "find-next", "chevron-down", "Next (Enter)", {"do": "find"} if stepping else None
            ),
        ),
        text_box("go-to-row", "Go to row", "", enter={"do": "goToRow"}),
        el("div", "sorts", *_sort_chips(view)),
        button(
            "tool add-data",
            menu(
                item("Add a row", {"do": "addRow"}, "plus-lg"),
                item("Add a column…", {"do": "form", "name": "column"}, "calculator"),
            ),
            icon("plus-lg"),
            "Add",
        ),
        button(
            "tool columns",
            {"do": "chooseColumns"},
            icon("layout-three-columns"),
            f"Columns ({hidden:,} hidden)" if hidden else "Columns",
        ),
    )


def _sort_chips(view: View) -> list[Element]:
    by = view.overview.by
    sorts = sheet_order(view)[len(by) :]
    if not sorts:
        return []
    chips = [
        el(
            "span",
            "chip",
            el("span", "clip", sort.column),
            icon("arrow-down" if sort.descending else "arrow-up"),
            icon_button(
                "", "x", f"Stop sorting by {sort.column}", gesture("unsort", column=sort.column)
            ),
        )
        for sort in sorts
    ]
    return [el("span", "quiet clip", f"In each {by[-1]}, by" if by else "Sorted by"), *chips]
