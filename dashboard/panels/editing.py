"""The history of a file's edits, and the form for a column."""

from collections.abc import Sequence

import dash_bootstrap_components as dbc
from dash import html

from dashboard.analysis.formatting import TYPE_NAMES
from dashboard.analysis.roles import ROLES, measures_of, role_of, roles_for
from dashboard.analysis.source import Source
from dashboard.editing.changes import Edit
from dashboard.editing.file import file_of
from dashboard.editing.ledger import Ledger
from dashboard.expressions.functions import FUNCTIONS
from dashboard.expressions.references import reference_to
from dashboard.panels.forms import field, form, text_input
from dashboard.panels.markup import Element, button, el, gesture, icon, item, menu

MOST_LISTED = 100


def history(ledger: Ledger, earlier: Sequence[Edit]) -> Element | None:
    """`earlier` were made before the file was replaced."""
    if not ledger.edits and not earlier:
        return None
    lines = [_line(edit, _way_back(ledger, edit)) for edit in ledger.edits[: -MOST_LISTED - 1 : -1]]
    if len(ledger.edits) > MOST_LISTED:
        lines.append(el("p", "menu-text", f"And {len(ledger.edits) - MOST_LISTED:,} earlier."))
    if earlier:
        lines.append(
            el(
                "p",
                "menu-title",
                "Made to another copy of the file, and not applied unless carried over",
            )
        )
        lines += [_line(edit, None) for edit in earlier]
    shown = menu(el("p", "menu-title", "Who changed what"), el("div", "menu-list edits", *lines))
    return button("tool history", shown, icon("clock-history"), "History")


def _way_back(ledger: Ledger, edit: Edit) -> Element | None:
    if edit.undoes is not None:
        return None
    holds = ledger.latest[edit.number][1]
    act = gesture("undo_edit", number=edit.number, redo=not holds) | {"history": "replace"}
    return button("menu-item way-back", act, "Undo" if holds else "Redo", role="menuitem")


def _line(edit: Edit, way_back: Element | None) -> Element:
    when = el("span", "quiet", f"{edit.author}, ", el("Moment", at=edit.at.isoformat()))
    return el(
        "div", "edit-line", el("div", "", el("span", "edit-summary", edit.summary), when), way_back
    )


def role_item(source: Source, column: str) -> Element:
    title = ROLES[role_of(source, column)].title
    entry = item(f"Role: {title}…", {"do": "chooseRole", "column": column}, "tag")
    entry[1]["className"] += " change-role"
    return entry


def role_menu(source: Source, column: str) -> list[Element]:
    now = role_of(source, column)
    choices = (
        item(
            ROLES[role].title,
            gesture("set_role", column=column, role=role),
            "check2" * (role == now),
            hint=ROLES[role].about,
        )
        for role in roles_for(source.column(column))
    )
    return [el("p", "menu-title", f"What “{column}” is"), *choices]


def column_form(source: Source, column: str | None) -> dbc.Form:
    """For a new column, or to change the name or formula of one."""
    formula = file_of(source).table.formula_of(column) if column else None
    numbers = list(map(reference_to, measures_of(source)[:2]))
    example = "=" + "*".join([*numbers, "[@price]", "[@nights]"][:2])
    kinds = {"formula": "Calculated by a formula"} | {
        name: f"{title}, typed in" for name, title in TYPE_NAMES.items()
    }
    choices = [{"label": label, "value": value} for value, label in kinds.items()]
    parts = [
        *map(reference_to, file_of(source).table.keys),
        *(f"{name}(" for name in sorted(FUNCTIONS)),
    ]
    insert = html.Select(
        [html.Option("Insert a column or function…", value=""), *map(html.Option, parts)],
        className="form-select form-select-sm mt-1 insert-part",
        title="Insert a column or function",
    )
    typed = field(
        "Formula",
        text_input("column-formula", value=formula or "", placeholder=example),
        'As in Excel, a blank counts as 0. To keep it blank, write IF(ISBLANK([@name]), "", …).',
        hidden=bool(column and not formula),
    )
    typed.children.insert(2, insert)
    return form(
        "column",
        "save_column",
        *((f"Change {column}", "Save") if column else ("Add a column", "Add")),
        field("Name", text_input("column-name", value=column or "")),
        field("Values", dbc.Select(choices, "formula", id="column-kind"), hidden=bool(column)),
        typed,
    )
