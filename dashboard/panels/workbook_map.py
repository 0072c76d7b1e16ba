"""A small map of a file: each sheet, with its tables where they lie on it."""

from itertools import groupby

from dashboard.analysis.formatting import counted
from dashboard.panels.markup import Element, button, el
from dashboard.reading.grid import Area
from dashboard.store import Entry


def workbook_map(shown: Entry) -> Element:
    sheets = groupby(shown.dataset.entries, key=lambda entry: entry.table.sheet)
    return el("div", "workbook-map", *(_sheet(name, list(on), shown) for name, on in sheets))


def _sheet(name: str | None, entries: list[Entry], shown: Entry) -> Element:
    areas = [Area.parse(entry.table.range) for entry in entries]
    size = next((one for one in shown.dataset.sheets if one.sheet == name), None)
    down = _scale([edge for a in areas for edge in (a.top, a.bottom)], size.rows if size else 0)
    across = _scale(
        [edge for a in areas for edge in (a.left, a.right)], size.columns if size else 0
    )
    blocks, lines = [], []
    for entry, area in zip(entries, areas, strict=True):
        table, act = entry.table, {"do": "open", "table": entry.id}
        place = {
            "top": f"{down[area.top]:.1%}",
            "left": f"{across[area.left]:.1%}",
            "height": f"{down[area.bottom] - down[area.top]:.1%}",
            "width": f"{across[area.right] - across[area.left]:.1%}",
        }
        marks = {"aria_current": entry.id == shown.id or None, "title": table.name}
        blocks.append(button("map-table", act, style=place, tabIndex=-1, aria_hidden=True, **marks))
        about = f"{table.range} · {counted(table.rows, 'row')} × {counted(table.columns, 'column')}"
        words = el("span", "map-name clip", table.name), el("span", "quiet", about)
        lines.append(button("map-line", act, *words, role="menuitem", **marks))
    return el("div", "map-sheet", el("div", "map-page", *blocks), el("div", "map-lines", *lines))


def _scale(edges: list[int], end: int) -> dict[int, float]:
    """Each edge's place from 0 to 1. Lengths go by square root, so that small tables show."""
    places, reached, previous = {0: 0.0}, 0.0, 0
    for edge in sorted({*edges, end} - {0}):
        reached += (edge - previous) ** 0.5
        places[edge], previous = reached, edge
    return {edge: place / reached for edge, place in places.items()}
