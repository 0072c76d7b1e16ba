"""The bar's menus for keeping something: exports and named views."""

from typing import Any

from dashboard.analysis.formatting import counted
from dashboard.analysis.selection import selected
from dashboard.analysis.sheet.layout import shown_columns
from dashboard.analysis.source import Source
from dashboard.exporting import ROWS_A_SHEET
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
    text_box,
)
from dashboard.view import View

_TABLE_KINDS = {"xlsx": "Excel", "csv": "CSV", "parquet": "Parquet"}
_ONE_TYPE = "Parquet has one type for each column, so cells such as “n/a” are blank in it."


def export_button(source: Source, view: View, picture: str) -> Element:
    rows = source.table.count(selected(source, view))
    has_odd = bool(source.table.window((), (), range(0), shown_columns(source, view)).odd)
    caveats = {"rows.parquet": _ONE_TYPE * has_odd}

    def line(title: str, name: str, actions: dict[str, Action]) -> Element:
        choices = (item(label, act) for label, act in actions.items())
        return el(
            "Fragment",
            "",
            el("p", "menu-title", title),
            el("div", f"export-kinds {name}", *choices),
        )

    def files(what: str) -> dict[str, Action]:
        return {
            label: {
                "do": "export",
                "what": f"{what}.{kind}",
                "caveat": caveats.get(f"{what}.{kind}"),
            }
            for kind, label in _TABLE_KINDS.items()
        }

    sheets = -(-rows // ROWS_A_SHEET)
    spread = f"Excel holds {ROWS_A_SHEET:,} rows on a sheet, so its file will have {sheets} sheets."
    pictures: dict[str, Action] = {
        kind.upper(): {"do": "picture", "of": picture, "kind": kind} for kind in ("png", "svg")
    }
    shown = menu(
        line(f"The {counted(rows, 'selected row')}, as in the sheet", "rows", files("rows")),
        el("p", "menu-text", spread) if sheets > 1 else None,
        line("The overview with its summaries", "groups", files("overview"))
        if view.overview.by
        else None,
        line("This tab’s figure, as on the screen", "pictures", pictures),
        divider(),
        item("Print", {"do": "print"}, "printer"),
    )
    return button(
        "tool export",
        shown,
        icon("download"),
        el("span", "wide-only", "Export"),
        aria_label="Export",
    )


def views_button(table: str, views: dict[str, Any]) -> Element:
    lines = (
        el(
            "div",
            "kept-view",
            item(name, gesture("open", table=table, view=view) | {"history": "push"}, "bookmark"),
            icon_button("", "x", f"Remove the view {name}", gesture("forget_view", text=name)),
        )
        for name, view in views.items()
    )
    naming = text_box("view-name", "Name this view, and press Enter", "", enter={"do": "keepView"})
    shown = menu(
        el("p", "menu-title", "Your views of this table"), el("div", "menu-list", *lines), naming
    )
    return button(
        "tool views",
        shown,
        icon("bookmarks"),
        title="Your named views",
        aria_label="Your named views",
    )
