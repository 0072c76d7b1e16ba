"""The part of the home page where a warehouse's table is picked."""

from collections.abc import Sequence

from dashboard.panels.markup import Element, button, el, gesture, icon


def table_picker(
    connections: Sequence[str], chosen: str | None, tables: Sequence[str]
) -> Element | None:
    if not connections:
        return None
    choices = (
        button(
            "tool outlined connection",
            gesture("home", connection=None if name == chosen else name),
            icon("database"),
            name,
            aria_pressed=name == chosen,
        )
        for name in connections
    )
    listed = None
    if tables:
        opens = gesture("open_remote", connection=chosen)
        listed = el("TableList", names=list(tables), opens=opens, key=chosen)
    elif chosen:
        listed = el("p", "empty", f"“{chosen}” has no table that you may open.")
    return el(
        "Fragment", "", el("h2", "", "Warehouses"), el("div", "connections", *choices), listed
    )
