"""A family of blocks with its data: every block's tuples in drawn order, and their cells."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pyarrow as pa

from dashboard.analysis.blocks.axes import Nodes, Spans, nodes_of, sibling_order
from dashboard.analysis.blocks.structure import AXES, ROOT, Axis, Family, families_of
from dashboard.analysis.blocks.tuples import Integers, Queries, Tuples, bare
from dashboard.analysis.selection import selected
from dashboard.analysis.source import Source
from dashboard.tables.arrow_values import to_floats
from dashboard.tables.questions import Where
from dashboard.view import View
from dashboard.view.blocks import Block, Encoding

_MOST_DRAWN: dict[Axis, int] = {"rows": 200_000, "columns": 1000}
_MOST_IN_A_CELL = 5000
_MOST_FLOW_NODES = 60
_LARGE_GRID, _SPARSE = 100_000, 0.02


@dataclass(frozen=True)
class Placed:
    block: Block
    tuples: Tuples
    node: dict[Axis, Integers]
    """For each tuple, its own node on that axis or else its container's."""
    bounds: Integers
    """Cell c has the tuples from `bounds[c]` to before `bounds[c + 1]`."""


@dataclass(frozen=True)
class Result:
    queries: Queries
    nodes: dict[Axis, dict[str, Nodes]]
    placed: dict[str, Placed]

    @property
    def family(self) -> Family:
        return self.queries.family

    @property
    def nbytes(self) -> int:
        return sum(
            placed.tuples.nbytes + 16 * len(placed.tuples) for placed in self.placed.values()
        )

    def walk(self, axis: Axis, leaves_only: bool = False) -> Spans:
        parents = {name: nodes.parent for name, nodes in self.nodes[axis].items()}
        return Spans(self.family, axis, parents, leaves_only)

    @cached_property
    def spans(self) -> dict[Axis, Spans]:
        return {axis: self.walk(axis) for axis in AXES}

    def holder(self, axis: Axis, name: str) -> str:
        """The block whose nodes `Placed.node` counts."""
        return (ROOT, *self.family.splitting(axis, name))[-1]

    def measured_by(self, name: str, lineage: list[str], measure: Encoding) -> Placed:
        """A block's tuples with one more measure, taken by the dimensions of `lineage` alone."""
        placed, found = self.placed[name], self.queries.tuples(name, lineage, [measure])
        taken = found.take(placed.tuples.places_in(found)).measures
        tuples = replace(placed.tuples, measures=placed.tuples.measures | taken)
        return replace(placed, tuples=tuples)

    def check_drawable(self) -> None:
        queries = self.queries
        if self.family.is_flow:
            for name, nodes in self.nodes["rows"].items():
                if len(nodes.parent) > _MOST_FLOW_NODES:
                    raise queries.too_large(queries.slots([name]), "flows too thin to see")
            for placed in self.placed.values():
                if len(placed.tuples) > _MOST_IN_A_CELL:
                    raise queries.too_large(
                        list(placed.tuples.codes), f"{len(placed.tuples):,} flows"
                    )
            return
        for axis, most in _MOST_DRAWN.items():
            if self.spans[axis].size > most:
                splitters = [name for name in self.nodes[axis] if name != ROOT]
                raise queries.too_large(queries.slots(splitters), f"too many {axis} to draw")
        for name, placed in self.placed.items():
            if (most := int(np.diff(placed.bounds).max(initial=0))) > _MOST_IN_A_CELL:
                raise queries.too_large(queries.slots([name]), f"{most:,} marks in one cell")
            down, across = (len(self.nodes[axis][self.holder(axis, name)].parent) for axis in AXES)
            if down * across > _LARGE_GRID and len(placed.bounds) < _SPARSE * down * across:
                outcome = f"a table of {down:,} by {across:,} that is nearly all empty"
                raise queries.too_large(
                    queries.slots(self.family.splitting("columns", name)), outcome
                )


def results_of(source: Source, view: View) -> list[Result]:
    return [
        result_of(source, selected(source, view), family) for family in families_of(view.blocks)
    ]


def result_of(source: Source, where: Where, family: Family) -> Result:
    def make() -> Result:
        queries = Queries(source, where, family)
        nodes = {axis: nodes_of(queries, axis) for axis in AXES}
        return Result(
            queries, nodes, {name: _place(queries, nodes, name) for name in family.blocks}
        )

    return source.memo.get(("blocks", where, tuple(family.blocks.values())), make)


def _place(queries: Queries, nodes: dict[Axis, dict[str, Nodes]], name: str) -> Placed:
    family, block = queries.family, queries.family.blocks[name]
    tuples = queries.tuples(name, family.lineage(name), block.measures)
    holders = [(axis, (ROOT, *family.splitting(axis, name))[-1]) for axis in AXES]
    if block.layout == "link":  # A link's “row” is where it starts, and its “column” where it ends.
        holders = [("rows", parent) for parent in block.parents]
    down, across = (nodes[axis][holder] for axis, holder in holders)
    row, column = tuples.places_in(down.tuples), tuples.places_in(across.tuples)
    cell = np.where((row < 0) | (column < 0), -1, row * len(across.parent) + column)
    if any(one.is_sort for one in block.encodings):
        order = sibling_order(queries, block, tuples, cell)
    else:  # Within a cell they came in the order of the block's own dimensions.
        order = np.argsort(cell, kind="stable")
    order = order[cell[order] >= 0]
    bounds = np.append(np.flatnonzero(np.diff(cell[order], prepend=-1)), len(order))
    placed = Placed(
        block, tuples.take(order), {"rows": row[order], "columns": column[order]}, bounds
    )
    return _with_running_totals(
        placed, down, across, runs_down=bool(holders[0][1]) and block.layout != "columns"
    )


def _with_running_totals(placed: Placed, down: Nodes, across: Nodes, runs_down: bool) -> Placed:
    """Along a cell's own marks if it has several, or else along the siblings of its row."""
    block, tuples, (row, column) = placed.block, placed.tuples, placed.node.values()
    running = {bare(measure) for measure in block.measures if measure.show == "running"}
    if not running:
        return placed
    if block.layout in ("inline", "link") and block.dimensions:
        along = block.on("x") or block.on("y")
        series = [
            codes
            for (owner, key), codes in tuples.codes.items()
            if owner == block.id and along and not along.function and key.column != along.column
        ]
        runs = [row, column, *series]
    elif runs_down:
        runs = [down.parent[row], down.tuples.is_total[row].astype(np.int64), column]
    else:
        runs = [across.parent[column], across.tuples.is_total[column].astype(np.int64), row]
    order = np.lexsort(runs)
    starts = np.flatnonzero(np.diff(np.array(runs)[:, order], prepend=-1).any(axis=0))
    measures = dict(tuples.measures)
    for measure in running:
        values, sums = np.nan_to_num(to_floats(measures[measure]))[order], np.empty(len(order))
        sums[order] = np.concatenate([np.cumsum(run) for run in np.split(values, starts[1:])])
        is_whole = (
            pa.types.is_integer(measures[measure].type) and np.abs(sums).max(initial=0) < 2**53
        )
        measures[measure] = pa.array(sums.astype(np.int64) if is_whole else sums)
    return replace(placed, tuples=replace(tuples, measures=measures))
