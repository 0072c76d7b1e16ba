"""The tables that the canvas makes, as the page shows them."""

from typing import Any

from dashboard.analysis.blocks.editing import block_named
from dashboard.analysis.blocks.result import Result, result_of
from dashboard.analysis.blocks.structure import AXES, Family, families_of
from dashboard.analysis.blocks.tuples import TooLarge
from dashboard.analysis.blocks.values import Values
from dashboard.analysis.formatting import counted
from dashboard.analysis.selection import selected
from dashboard.analysis.source import Source
from dashboard.errors import InputError
from dashboard.panels.blocks.grid import Grid
from dashboard.panels.blocks.sankey import negative_flows_note, sankey
from dashboard.panels.blocks.scales import Scales
from dashboard.panels.markup import Element, button, el, gesture
from dashboard.tables.cache import fingerprint
from dashboard.view import View

_TOPS = (10, 25, 100)
_EMPTY = "Drag a field onto the canvas, or double-click one. Its table appears here."


def drawable(source: Source, view: View, family: Family) -> Result:
    result = result_of(source, selected(source, view), family)
    result.check_drawable()
    return result


def grid_of(result: Result) -> Grid:
    queries = result.queries
    key = "grid", queries.where, tuple(result.family.blocks.values())
    return queries.source.memo.get(key, lambda: Grid(result))


def window_of(grid: Grid, top: float, left: float, height: int, width: int) -> dict[str, Any]:
    window = {
        "rows": grid.window("rows", top, height),
        "columns": grid.window("columns", left, width),
    }
    spans = {axis: window[axis] for axis in AXES}
    # How far the page may scroll before it needs another.
    covers = [
        [
            int(edges[span.start] - edges[grid.frozen[axis]]),
            int(edges[span.stop]) if span.stop < len(edges) - 1 else 2**40,
        ]
        for axis, span in spans.items()
        for edges in [grid.edges[axis]]
    ]
    return {"markup": grid.draw(spans), "covers": covers}


def legends_of(result: Result) -> Element | None:
    if result.family.is_flow:
        scales = [Scales(Values(result, placed)) for placed in result.placed.values()]
    else:
        scales = [marks.scales for marks in grid_of(result).marks.values()]
    legends = [legend for scale in scales for legend in scale.legends()]
    legends = [legend for at, legend in enumerate(legends) if legend not in legends[:at]]
    if note := negative_flows_note(result):
        legends.append(note)
    return el("div", "rich-legends", *legends) if legends else None


def tables(source: Source, view: View, width: int, height: int) -> Element:
    if not view.blocks:
        return el("p", "empty", _EMPTY)
    if not source.table.count(selected(source, view)):
        return el("p", "empty", "The filters leave no rows.")
    families = families_of(view.blocks)
    height = max(200, height // len(families))
    drawn = (_table(source, view, family, at, width, height) for at, family in enumerate(families))
    return el("Fragment", "", *drawn)


def _table(
    source: Source, view: View, family: Family, index: int, width: int, height: int
) -> Element:
    try:
        result = drawable(source, view, family)
    except InputError as error:
        offers = _offers(view, error) if isinstance(error, TooLarge) else []
        return el("div", "empty refusal", el("p", "", str(error)), *offers)
    if family.is_flow:
        body = el("div", "rich-scroll", sankey(result, width - 20, height - 40))
        return el("section", "rich-table", body, el("div", "rich-foot", legends_of(result)))
    grid = grid_of(result)
    shape = [
        (block.id, block.layout, block.dimensions)
        for block in family.blocks.values()
        if block.layout != "inline"
    ]
    body = el(
        "RichGrid",
        "rich-scroll",
        index=index,
        first=window_of(grid, 0, 0, height, width),
        key=fingerprint((shape, view.filters)),
    )
    rows = counted(result.walk("rows", leaves_only=True).size, "row")
    foot = el("div", "rich-foot", legends_of(result), el("span", "quiet rich-size", rows))
    return el("section", "rich-table", body, foot)


def _offers(view: View, error: TooLarge) -> list[Element]:
    name, key = error.slot
    now = min(
        one.top or 2**31
        for one in block_named(view.blocks, name).dimensions
        if one.column == key.column
    )
    return [
        button(
            "tool outlined keep-top",
            gesture("keep_top", block=name, column=key.column, top=top),
            f"Show its top {top}",
        )
        for top in _TOPS
        if top < now
    ]
