"""The bar across the top: which table is open, and what is true of the whole page."""

from dashboard.analysis.formatting import counted
from dashboard.analysis.selection import selected
from dashboard.analysis.source import Source
from dashboard.panels.markup import Element, button, el, icon, icon_button, item, menu
from dashboard.store import Dataset
from dashboard.view import View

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
        el("span", "table-size", _size(dataset, source, view)),
        _notes(dataset.notes),
        el("span", "spacer"),
        icon_button("undo", "arrow-counterclockwise", "Undo (Ctrl+Z)", {"do": "travel", "by": -1}),
        icon_button("redo", "arrow-clockwise", "Redo (Ctrl+Y)", {"do": "travel", "by": 1}),
        icon_button("theme", "circle-half", "Light or dark", {"do": "theme"}),
    )


def _size(dataset: Dataset, source: Source, view: View) -> str:
    where = selected(source, view)
    part = f"{source.table.count(where):,} of " if where else ""
    return f"{part}{counted(dataset.rows, 'row')} · {counted(len(source.table.columns), 'column')}"


def _notes(notes: tuple[str, ...]) -> Element | None:
    if not notes:
        return None
    lines = [el("p", "menu-text", note) for note in notes[:_MOST_NOTES]]
    if len(notes) > _MOST_NOTES:
        lines.append(el("p", "menu-text", "There are more. “sheetlens inspect” lists them all."))
    shown = menu(el("p", "menu-title", "How the file was read"), *lines)
    return button("tool notes", shown, icon("info-circle"), counted(len(notes), "note"))
