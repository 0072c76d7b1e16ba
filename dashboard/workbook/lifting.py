"""The lift: a raised cell takes its precedents or dependents along, one level lower each step."""

import math
from collections.abc import Callable, Iterable
from typing import TypeVar

from dashboard.reading.book import Cell
from dashboard.view.formulas import Follow, Lift
from dashboard.workbook.addresses import Span, cell_at
from dashboard.workbook.workbook import Workbook

Node = TypeVar("Node")
Neighbours = Callable[[Node], Iterable[Node]]


def distances(
    start: Node,
    back: Neighbours[Node],
    forth: Neighbours[Node],
    follow: Follow,
    steps: int,
    most: float = math.inf,
) -> dict[Node, int]:
    """The number of steps from `start` to each node within reach.

    Each walk keeps to its direction, and stops once it has found `most` nodes.
    """
    nearest: dict[Node, int] = {}
    for neighbours in {"precedents": [back], "dependents": [forth], "both": [back, forth]}[follow]:
        found, queue = {start: 0}, [start]
        for node in queue:
            for other in neighbours(node) if found[node] < steps and len(found) < most else ():
                if other not in found and len(found) < most:
                    found[other] = found[node] + 1
                    queue.append(other)
        nearest |= {node: min(far, nearest.get(node, far)) for node, far in found.items()}
    return nearest


def heights(workbook: Workbook, lift: Lift) -> dict[Cell, float]:
    """The height of each filled cell that the lift raises above the sheet."""
    found: dict[Cell, float] = {}
    seen: set[Span] = set()

    def precedents(cell: Cell) -> list[Cell]:
        fresh = [span for span in workbook.spans(cell) if span not in seen]
        seen.update(fresh)
        return [member for span in fresh for member in workbook.members(span)]

    for held in (lift, *lift.held):
        seen.clear()
        start, steps = cell_at(workbook.book, held.cell), math.ceil(held.height) - 1
        walked = distances(start, precedents, workbook.graph.dependents, held.follow, steps)
        for cell, distance in walked.items():
            if held.height - distance > found.get(cell, 0) and not workbook.is_empty(cell):
                found[cell] = held.height - distance
    return found
