"""The lists under the grid: what the picked cell is linked to, the audit, and the what-ifs."""

from collections.abc import Sequence
from itertools import islice

from dashboard.analysis.formatting import counted
from dashboard.expressions.number_formats import formatted
from dashboard.panels.markup import Child, Element, button, el, gesture, icon_button
from dashboard.reading.book import Cell
from dashboard.view import View
from dashboard.view.formulas import Follow, Listing
from dashboard.workbook.addresses import (
    Span,
    address,
    cell_at,
    local_address,
    span_address,
)
from dashboard.workbook.audit import IN_DOUBT, TITLES, audit_of
from dashboard.workbook.lifting import distances
from dashboard.workbook.scene import LARGE_RANGE, MOST_LIFTED, Scene, span_of
from dashboard.workbook.workbook import Workbook

_MOST_LISTED = 200
_LABEL_REACH = 30


def lists(scene: Scene, saved: Workbook, view: View) -> Element:
    workbook, chosen = scene.workbook, view.formulas.listing
    titles: dict[Listing, str] = {
        "trace": "Linked cells",
        "audit": f"Audit ({len(audit_of(workbook)):,})",
        "what_if": f"What if ({len(view.what_if):,})" if view.what_if else "What if",
    }
    tabs = (
        button(
            "list-tab",
            gesture("list_cells", listing=name),
            title,
            role="tab",
            aria_selected=name == chosen,
        )
        for name, title in titles.items()
    )
    body = (
        _trace(scene)
        if chosen == "trace"
        else _audit(scene)
        if chosen == "audit"
        else _what_if(scene, saved, view)
    )
    return el(
        "Fragment",
        "",
        el("div", "list-tabs", el("div", "", *tabs, role="tablist"), _agreement(saved)),
        el("div", f"cell-list {chosen}", *body, tabIndex=0, key=chosen),
    )


def _agreement(saved: Workbook) -> Element:
    model = saved.model
    compared = saved.once("compared", lambda: len(model.formulas.keys() & model.book.values.keys()))
    text = f"{model.matching:,} of {counted(compared, 'formula')} match Excel’s saved values"
    if not compared:
        text = (
            "The file has no saved values to check against"
            if model.formulas
            else "The file has no formulas"
        )
    return el("span", "quiet clip agreement", text, title=text)


def _line(scene: Scene, cell: Cell, *parts: Child, name: str | None = None) -> Element:
    """A list's line for one cell, which a click picks."""
    full = address(scene.workbook.book, cell)
    short = name or (local_address(cell) if cell[0] == scene.picked[0] else full)
    named = (
        el("span", "cell-name clip", short, title=name or full),
        el("span", "quiet clip cell-label", label_of(scene.workbook, cell)),
    )
    return button(
        "cell-line",
        gesture("pick_cell", text=full),
        *named,
        *parts,
        aria_current=cell == scene.picked or None,
    )


def label_of(workbook: Workbook, cell: Cell) -> str:
    """The nearest words to a cell's left, which are likely to say what it is."""
    sheet, row, column = cell
    beside = (workbook.value((sheet, row, at)) for at in range(column - 1, -1, -1))
    return next((v for v in islice(beside, _LABEL_REACH) if isinstance(v, str) and v.strip()), "")


def _value(text: str, classes: str = "") -> Element:
    return el("span", f"cell-value clip {classes}", text, title=text)


def _words(text: str, classes: str = "") -> Element:
    return el("span", f"cell-words clip {classes}", text, title=text)


def _section(title: str, lines: Sequence[Element], count: int, nothing: str = "") -> list[Element]:
    rest = nothing if not count else f"And {count - len(lines):,} more." * (count > len(lines))
    return [el("h3", "", title), *lines, *([el("p", "quiet", rest)] if rest else [])]


def _trace(scene: Scene) -> list[Element]:
    workbook, name = scene.workbook, local_address(scene.picked)
    notes = [
        *audit_of(workbook).about(scene.picked).values(),
        *([IN_DOUBT] * (scene.picked in workbook.in_doubt)),
    ]
    parts = [el("p", "cell-warning", note) for note in notes]
    ways: tuple[tuple[Follow, str, str], ...] = (
        ("precedents", f"{name} uses", "No other cell."),
        ("dependents", f"{name} is used by", "No formula."),
    )
    for follow, title, nothing in ways:
        steps = (
            max(1, int(scene.lift.height - 0.001)) if scene.lift.follow in (follow, "both") else 1
        )
        start = span_of(scene.picked)
        found = distances(start, scene.precedents, scene.dependents, follow, steps, MOST_LIFTED)
        lines = [_linked(scene, node, far) for node, far in found.items() if far]
        parts += _section(title, lines, len(lines), nothing)
        if len(found) == MOST_LIFTED:
            parts.append(el("p", "quiet", f"Only the nearest {len(lines)} are listed."))
    book, spans = workbook.book, workbook.spans(scene.picked)
    opened = (
        span for span in spans if workbook.count(span) > LARGE_RANGE and not scene.is_closed(span)
    )
    return parts + [
        button(
            "tool link close-range",
            gesture("open_range", span=span_address(book, span)),
            f"Close the range {span_address(book, span)}",
        )
        for span in opened
    ]


def _linked(scene: Scene, node: Span, far: int) -> Element:
    workbook, cell = scene.workbook, node.corner
    if node.is_cell:
        value = (
            _value("blank", "is-blank") if workbook.is_empty(cell) else _value(workbook.text(cell))
        )
        line = _line(scene, cell, value, _words(workbook.formula_text(cell) or "", "code"))
    else:
        full = span_address(workbook.book, node)
        name = full.rpartition("!")[2] if node.sheet == scene.picked[0] else full
        line = _line(
            scene,
            cell,
            _value(counted(workbook.count(node), "cell")),
            _words("Open the range", "link"),
            name=name,
        )
        line[1]["act"] = gesture("open_range", span=full)
    line[1] |= {"style": {"--far": far - 1}, "data-far": far}
    return line


def _audit(scene: Scene) -> list[Element]:
    parts = []
    for kind, found in audit_of(scene.workbook).findings.items():
        lines = [_line(scene, cell, _words(found[cell])) for cell in sorted(found)[:_MOST_LISTED]]
        parts += _section(f"{TITLES[kind]} ({len(found):,})", lines, len(found)) if found else []
    clean = "No circular references, error values, references to blank cells or broken patterns."
    return parts or [el("p", "quiet", clean)]


def _what_if(scene: Scene, saved: Workbook, view: View) -> list[Element]:
    workbook = scene.workbook
    if not view.what_if:
        start = "Type" if view.is_trying else "Turn on “What if”, then type"
        return [
            el(
                "p",
                "quiet",
                f"{start} a value into any cell. Nothing is saved; results show here.",
            )
        ]

    def change(cell: Cell) -> Element:
        old, new, gap = saved.value(cell), workbook.value(cell), ""
        if isinstance(old, float) and isinstance(new, float) and old != new:
            size = formatted(abs(new - old), workbook.book.style(cell).number_format)
            gap = f"{'+' if new > old else '−'}{size}"
        arrow = el("span", "quiet", "→", aria_label="becomes")
        return _line(
            scene,
            cell,
            _value(saved.text(cell), "old"),
            arrow,
            _value(workbook.text(cell), "new"),
            _value(gap, "quiet"),
        )

    typed = {cell_at(saved.book, name): name for name in view.what_if}
    inputs = [
        el(
            "div",
            "tried-line",
            change(cell),
            icon_button("", "x", f"Forget {name}", gesture("forget_value", cell=name)),
        )
        for cell, name in typed.items()
    ]
    others = (saved.results.keys() | workbook.results.keys()) - typed.keys()
    moved = sorted(cell for cell in others if workbook.differs_from(saved, cell))
    results = [change(cell) for cell in moved[:_MOST_LISTED]]
    stuck = workbook.kept and el(
        "p",
        "cell-warning",
        f"Not recalculated: {counted(len(workbook.kept), 'formula')}. The audit lists them.",
    )
    return [
        *_section("Tried, and not saved", inputs, len(inputs)),
        *([stuck] if stuck else []),
        *_section(f"Results that change ({len(moved):,})", results, len(moved), "None."),
    ]
