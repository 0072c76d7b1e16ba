"""The Formulas tab: the workbook's cells, lists about them, and the 3D view."""

from typing import Any

from dashboard.analysis.formula_gestures import lift_of
from dashboard.analysis.source import Source
from dashboard.editing.file import file_of
from dashboard.errors import InputError
from dashboard.panels.formulas.grid import grid_drawing
from dashboard.panels.formulas.lists import lists
from dashboard.panels.formulas.stage import stage_drawing, stage_tools
from dashboard.panels.markup import Action, Element, button, el, gesture, icon, switch, text_box
from dashboard.view import View
from dashboard.workbook.addresses import address, local_address
from dashboard.workbook.contents import as_typed
from dashboard.workbook.scene import Scene
from dashboard.workbook.what_if import tried
from dashboard.workbook.workbook import Workbook


def formulas_drawing(source: Source, view: View, rows_shown: str | None) -> dict[str, Any]:
    try:
        saved = source.origin.workbook()
    except InputError as error:
        sample = gesture("open_sample", file="budget.xlsx", view={"tab": "formulas"}) | {
            "history": "push"
        }
        return _message(
            "This file shows values only",
            error,
            button("tool outlined", sample, "Try the sample budget"),
        )
    try:
        workbook = tried(saved, view)
    except InputError as error:
        drop = button("tool outlined", gesture("toggle_trying"), "Drop the what-if values")
        return _message("The what-if values cannot be used", error, drop)
    scene = Scene(workbook, lift_of(saved, view))
    return {
        "tools": _tools(scene, view, _download(source, saved)),
        "grid": grid_drawing(source, view, scene, rows_shown),
        "sheets": _sheet_tabs(workbook, scene.picked[0]),
        "lists": lists(scene, saved, view),
        "stageTools": stage_tools(scene),
        "stage": stage_drawing(scene),
    }


def _message(title: str, error: InputError, way_on: Element) -> dict[str, Any]:
    return {
        "message": el("div", "cells-message", el("h2", "", title), el("p", "", str(error)), way_on)
    }


def _download(source: Source, saved: Workbook) -> Action:
    ending = "xlsm" if saved.book.has_macros else "xlsx"
    caveat = (
        "The workbook has the edits to its own cells. It lacks the rows and columns that were "
        "added, renamed or deleted in Explore."
    )
    is_reshaped = bool(file_of(source).ledger.tables)
    return {"do": "export", "what": "workbook", "ending": ending, "caveat": caveat * is_reshaped}


def _tools(scene: Scene, view: View, download: Action) -> Element:
    typed = text_box(
        "formula-bar",
        "Value or formula",
        as_typed(scene.workbook, scene.picked),
        enter={"do": "enterFormula"},
    )
    name = text_box("name-box", "Cell", local_address(scene.picked), enter=gesture("pick_cell"))
    for box in (typed, name):
        box[1]["key"] = f"{box[1]['label']} {scene.lift.cell}"
    about = "Type values to see their effect without saving them"
    return el(
        "Fragment",
        "",
        name,
        el("span", "quiet fx", "fx", aria_hidden=True),
        typed,
        switch("trying", "What if", view.is_trying, gesture("toggle_trying"), about),
        button(
            "tool download-workbook",
            download,
            icon("download"),
            "Download workbook",
            title="The original file with the edits to its cells",
        ),
    )


def _sheet_tabs(workbook: Workbook, shown: int) -> Element:
    book = workbook.book
    tabs = (
        button(
            "sheet-tab hidden-sheet" if sheet.hidden else "sheet-tab",
            gesture("pick_cell", text=address(book, (at, 0, 0))),
            sheet.name,
            role="tab",
            aria_selected=at == shown,
            title="Hidden in the workbook" if sheet.hidden else None,
        )
        for at, sheet in enumerate(book.sheets)
    )
    return el("div", "sheet-tabs", *tabs, role="tablist", aria_label="Sheets")
