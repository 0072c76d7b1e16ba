"""What the 3D view holds: plates of cells, the nodes on them and the arches between those."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from dashboard.reading.book import Cell
from dashboard.view.formulas import Held, Lift
from dashboard.workbook.addresses import Span, cell_at, span_address
from dashboard.workbook.lifting import distances
from dashboard.workbook.workbook import Workbook

LARGE_RANGE = 12
MOST_LIFTED = 120
MOST_ARCHES = 400
_ROWS_AROUND, _COLUMNS_AROUND = 16, 7


def span_of(cell: Cell) -> Span:
    return Span(*cell, *cell[1:])


@dataclass(frozen=True)
class Plate:
    """A sheet, without the rows and columns that are far from anything shown."""

    sheet: int
    rows: list[int]
    columns: list[int]


class Scene:
    """What the 3D view draws for a lift: its plates, nodes and arches."""

    def __init__(self, workbook: Workbook, lift: Lift) -> None:
        self.workbook, self.lift = workbook, lift
        self.picked = cell_at(workbook.book, lift.cell)
        # One step more than is raised, so that the page can go on lifting by itself.
        self.distances = self._walk(lift, math.ceil(lift.height))
        self.floors: dict[Span, float] = {}
        """How high the cells that are held up have raised each node."""
        for held in lift.held:
            for node, distance in self._walk(held, math.ceil(held.height)).items():
                self.floors[node] = max(self.floors.get(node, 0), held.height - distance)

    @property
    def is_cut_short(self) -> bool:
        return max(len(self.distances), len(self.floors)) >= MOST_LIFTED

    def precedents(self, node: Span) -> list[Span]:
        """The nodes that a node uses, with any blank cell named alone. A closed range has none."""
        found = []
        for span in self.workbook.spans(node.corner) if node.is_cell else ():
            if span.is_cell or self.is_closed(span):
                found.append(span)
            else:
                found += map(span_of, islice(self.workbook.members(span), MOST_LIFTED))
        return list(dict.fromkeys(found))

    def dependents(self, node: Span) -> list[Span]:
        return list(map(span_of, self.workbook.graph.dependents(node.corner)))

    def is_closed(self, span: Span) -> bool:
        is_opened = span_address(self.workbook.book, span) in self.lift.opened
        return not is_opened and self.workbook.count(span) > LARGE_RANGE

    def _walk(self, held: Held, steps: int) -> dict[Span, int]:
        start = span_of(cell_at(self.workbook.book, held.cell))
        return distances(start, self.precedents, self.dependents, held.follow, steps, MOST_LIFTED)

    @cached_property
    def plates(self) -> list[Plate]:
        """A plate for each sheet that has nodes, the picked cell's first."""
        sheet, row, column = self.picked
        height, width = self.workbook.sizes[sheet]
        rows = {sheet: _around(row, _ROWS_AROUND, height)}
        columns = {sheet: _around(column, _COLUMNS_AROUND, width)}
        for node in (*self.distances, *self.floors):
            rows.setdefault(node.sheet, set()).add(node.top)
            columns.setdefault(node.sheet, set()).add(node.left)
        return [Plate(at, sorted(rows[at]), sorted(columns[at])) for at in rows]

    @cached_property
    def nodes(self) -> list[Span]:
        """The nodes that the lift reaches, then the other filled cells on the plates."""
        cells = (
            (p.sheet, row, column) for p in self.plates for row in p.rows for column in p.columns
        )
        flat = islice((span_of(c) for c in cells if not self.workbook.is_empty(c)), 6 * MOST_LIFTED)
        return list(dict.fromkeys((*self.distances, *self.floors, *flat)))

    @cached_property
    def arches(self) -> list[tuple[int, int]]:
        """Pairs of indexes into `nodes`: a node, and a formula that uses it."""
        places = {node: index for index, node in enumerate(self.nodes)}
        reached = [node for node in self.nodes if node in self.distances or node in self.floors]
        arches: list[tuple[int, int]] = []
        for user in self.nodes:
            used: Iterable[Span] = self.precedents(user)
            for span in filter(self.is_closed, self.workbook.spans(user.corner)):
                # The lift has come from inside a range that is not drawn as a node.
                if span not in places and user in reached:
                    used = (*used, *(node for node in reached if _holds(span, node)))
            arches += [
                (places[node], places[user]) for node in used if node in places and node != user
            ]
            if len(arches) >= MOST_ARCHES:
                break
        return arches[:MOST_ARCHES]


def _around(middle: int, wanted: int, size: int) -> set[int]:
    """The rows or columns around one. They move in steps, so that the plate mostly stays still."""
    step = wanted // 2
    start = max(0, min((middle - step // 2) // step * step, max(size, middle + 1) - wanted))
    return set(range(start, min(start + wanted, max(size, middle + 1))))


def _holds(span: Span, node: Span) -> bool:
    is_inside = span.top <= node.top <= span.bottom and span.left <= node.left <= span.right
    return is_inside and node.sheet == span.sheet and node.is_cell
