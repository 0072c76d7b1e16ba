"""The Rich table tab."""

from typing import Any

from dashboard.analysis.blocks.suggestions import suggestions
from dashboard.analysis.source import Source
from dashboard.panels.blocks.canvas import canvas, field_list
from dashboard.panels.blocks.tables import tables
from dashboard.panels.markup import Element, button, el, gesture, icon, item, menu
from dashboard.view import View

_FIELD_LIST = 190
_ABOVE = 270


def result_room(window_width: int, window_height: int) -> tuple[int, int]:
    return max(200, window_width - _FIELD_LIST), max(200, window_height - _ABOVE)


def blocks_drawing(source: Source, view: View, width: int, height: int) -> dict[str, Any]:
    return {
        "fields": field_list(source),
        "tools": _tools(source, view),
        "canvas": canvas(source, view),
        "result": tables(source, view, *result_room(width, height)),
    }


def _tools(source: Source, view: View) -> Element:
    starts = (
        item(title, gesture("use_blocks", blocks=blocks), "stars")
        for title, blocks in suggestions(source)
    )
    exports = menu(
        item("A web page (HTML)", {"do": "export", "what": "rich.html"}, "filetype-html"),
        item(
            "A workbook of its values (XLSX)",
            {"do": "export", "what": "rich.xlsx"},
            "filetype-xlsx",
        ),
    )
    return el(
        "div",
        "tool-row",
        button(
            "tool by-column suggested-tables",
            menu(*starts),
            icon("stars"),
            "Suggested tables",
            icon("chevron-down"),
        ),
        button(
            "tool clear-blocks",
            gesture("use_blocks", blocks=[]) if view.blocks else None,
            icon("eraser"),
            "Clear",
        ),
        el("span", "spacer"),
        el("span", "quiet clip", "Click anything in the table to see its rows."),
        button(
            "tool export-rich",
            exports if view.blocks else None,
            icon("download"),
            "Export this table",
        ),
    )
