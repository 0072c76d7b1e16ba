"""The 3D view's tools and contents. The page works out heights, so a drag waits for nothing."""

from typing import Any

from dashboard.analysis.formatting import counted
from dashboard.panels.formulas.lists import label_of
from dashboard.panels.markup import Element, button, choice, el, gesture, icon, icon_button
from dashboard.workbook.addresses import Span, letters, span_address
from dashboard.workbook.scene import MOST_LIFTED, Scene

_FOLLOWING = {
    "precedents": "Lift what it uses",
    "dependents": "Lift what uses it",
    "both": "Lift both",
}
_CAMERAS = {"top": "Top", "angled": "Angled", "side": "Side"}
_LONGEST_TEXT = 200


def stage_tools(scene: Scene) -> Element:
    lift = scene.lift
    is_held = any(held.cell == lift.cell for held in lift.held)
    cameras = (
        button("tool camera", {"do": "camera", "name": name}, title)
        for name, title in _CAMERAS.items()
    )
    chips = (
        el(
            "span",
            "chip held",
            el("span", "clip", held.cell.rpartition("!")[2], title=held.cell),
            icon_button("", "x", f"Let go of {held.cell}", gesture("hold_cell", cell=held.cell)),
        )
        for held in lift.held
    )
    return el(
        "Fragment",
        "",
        choice("follow", "Which cells follow", lift.follow, _FOLLOWING, gesture("follow_cells")),
        button(
            "tool hold",
            gesture("hold_cell", cell=lift.cell),
            icon("pin-angle"),
            "Hold up",
            aria_pressed=is_held,
            title="Keep this cell up while you lift another",
        ),
        el("div", "held-cells", *chips),
        *cameras,
    )


def stage_drawing(scene: Scene) -> dict[str, Any]:
    book = scene.workbook.book
    places = {
        plate.sheet: (
            at,
            {row: y for y, row in enumerate(plate.rows)},
            {c: x for x, c in enumerate(plate.columns)},
        )
        for at, plate in enumerate(scene.plates)
    }

    def placed(node: Span) -> dict[str, Any]:
        plate, rows, columns = places[node.sheet]
        return {"plate": plate, "row": rows[node.top], "column": columns[node.left]}

    return {
        "height": scene.lift.height,
        "plates": [
            {
                "name": book.sheets[plate.sheet].name,
                "rows": [row + 1 for row in plate.rows],
                "columns": list(map(letters, plate.columns)),
            }
            for plate in scene.plates
        ],
        "nodes": [placed(node) | _node(scene, node) for node in scene.nodes],
        "arches": scene.arches,
        "note": f"Only the nearest {MOST_LIFTED} cells are lifted." * scene.is_cut_short,
    }


def _node(scene: Scene, node: Span) -> dict[str, Any]:
    workbook, cell = scene.workbook, node.corner
    shown = {
        "address": span_address(workbook.book, node),
        "distance": scene.distances.get(node),
        "floor": scene.floors.get(node, 0),
    }
    if not node.is_cell:
        return shown | {"kind": "range", "text": counted(workbook.count(node), "cell")}
    is_warning = workbook.is_empty(cell) or cell in workbook.blank_references
    is_number = isinstance(workbook.value(cell), float)
    kind = "formula" if cell in workbook.formulas else "number" if is_number else "words"
    return shown | {
        "kind": "warning" if is_warning else kind,
        "blank": workbook.is_empty(cell),
        "doubt": cell in workbook.kept or cell in workbook.in_doubt,
        "text": workbook.text(cell)[:_LONGEST_TEXT],
        "label": label_of(workbook, cell)[:_LONGEST_TEXT],
        "formula": (workbook.formula_text(cell) or "")[:_LONGEST_TEXT],
    }
