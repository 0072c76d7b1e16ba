"""A result as a CSS grid. Only a window of it is drawn, beside the headers that stay in view."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from dashboard.analysis.blocks.axes import TITLES
from dashboard.analysis.blocks.naming import leading
from dashboard.analysis.blocks.result import Result
from dashboard.analysis.blocks.structure import AXES, ROOT, Axis
from dashboard.analysis.blocks.tuples import Integers
from dashboard.analysis.blocks.values import Values
from dashboard.panels.blocks.marks import LETTER, ROW_HEIGHT, Marks
from dashboard.panels.markup import Child, Element, el, gesture, icon_button

_TITLE_HEIGHT = 42
_WIDEST_FROZEN = 380
_WIDEST_TITLE = 300
_SPARE = {"rows": 250, "columns": 200}


@dataclass(frozen=True)
class Cell:
    """Without a block it is a title."""

    rows: range
    columns: range
    block: str | None
    marks: range = range(0)
    titled: tuple[str, ...] = ()


def _one_line_width(title: str) -> int:
    return round(min(_WIDEST_TITLE, len(title) * LETTER + 18))


class Grid:
    def __init__(self, result: Result) -> None:
        self.result = result
        self.marks = {name: Marks(Values(result, placed)) for name, placed in result.placed.items()}

    @property
    def nbytes(self) -> int:
        return 3 * self.result.nbytes

    @cached_property
    def _spans(self) -> dict[str, dict[Axis, tuple[Integers, Integers]]]:
        """Of each block's cells."""

        def span(name: str, axis: Axis) -> tuple[Integers, Integers]:
            placed = self.result.placed[name]
            starts, stops = self.result.spans[axis].of[name]
            nodes = placed.node[axis][placed.bounds[:-1]]
            return starts[nodes], stops[nodes]

        return {name: {axis: span(name, axis) for axis in AXES} for name in self.marks}

    def title(self, name: str) -> str:
        marks = self.marks[name]
        first = leading(marks.block)
        along = marks.block.on("x") if marks.block.mark != "text" else None
        title = marks.values.title(first) if first else ""
        return (
            f"{title} by {marks.values.title(along)}"
            if along and along != first and marks.block.on("y")
            else title
        )

    def _title_width(self, name: str) -> int:
        marks, title = self.marks[name], self.title(name)
        if marks.block.layout == "columns":
            return 0
        is_repeated = self.result.family.splitting("columns", name)
        if marks.block.mark != "text" and marks.block.on("x") and not is_repeated:
            return _one_line_width(title)  # The axis takes the second line.
        two_lines = min(200 if marks.is_header else 150, len(title) * LETTER / 1.7)
        word = min(150, max(map(len, title.split()), default=0) * LETTER)
        return round(max(two_lines, word)) + 22 + 20 * marks.is_header

    @cached_property
    def _top_headers(self) -> dict[range, list[str]]:
        """The blocks of columns above the titles, by their rows."""
        spans, found = self.result.spans["rows"], defaultdict(list)
        for level in spans.levels[ROOT]:
            if TITLES in level.spanning:
                break
            for name in level.spanning:
                found[range(*(int(ends[0]) for ends in spans.of[name]))].append(name)
        return found

    @cached_property
    def edges(self) -> dict[Axis, Integers]:
        """In pixels: where each track starts, and where the last ends."""
        spans = self.result.spans
        sizes = {
            "rows": np.full(spans["rows"].size, ROW_HEIGHT),
            "columns": np.full(spans["columns"].size, 30),
        }
        sizes["rows"][spans["rows"].of[TITLES][0]] = _TITLE_HEIGHT
        for name, marks in self.marks.items():
            wanted = {"rows": marks.height, "columns": max(marks.width, self._title_width(name))}
            for axis in AXES:
                starts, stops = spans[axis].of[name]
                each = -(-wanted[axis] // np.maximum(stops - starts, 1))
                for end in (starts, stops - 1):
                    np.maximum.at(sizes[axis], end, each)
        for names in self._top_headers.values():
            if all(spans["columns"].of[name][0].all() for name in names):  # They leave a corner.
                room = _one_line_width(" / ".join(map(self.title, names)))
                sizes["columns"][0] = max(sizes["columns"][0], room)
        return {axis: np.append(0, np.cumsum(sizes[axis])) for axis in AXES}

    @cached_property
    def frozen(self) -> dict[Axis, int]:
        """How many tracks stay in view: down to the titles, and the first labels of rows."""
        spans, columns = self.result.spans, 0
        for level in spans["columns"].levels[ROOT]:
            are_labels = all(self.marks[name].block.layout == "rows" for name in level.spanning)
            if (
                level.splitters
                or not are_labels
                or (columns and self.edges["columns"][columns + 1] > _WIDEST_FROZEN)
            ):
                break
            columns += 1
        return {"rows": int(spans["rows"].of[TITLES][1][0]), "columns": columns}

    def window(self, axis: Axis, start: float, length: float) -> range:
        edges = self.edges[axis]
        first, last = np.searchsorted(edges, [start - _SPARE[axis], start + length + _SPARE[axis]])
        first = max(self.frozen[axis], min(first - 1, len(edges) - 1))
        return range(int(first), int(max(first, min(last, len(edges) - 1))))

    def cells(self, window: dict[Axis, range]) -> Iterator[Cell]:
        def seen(axis: Axis, starts: Integers, stops: Integers) -> np.ndarray:
            return (starts < self.frozen[axis]) | (
                (stops > window[axis].start) & (starts < window[axis].stop)
            )

        titles = defaultdict(list)
        for name, spans in self._spans.items():
            bounds = self.result.placed[name].bounds
            for at in np.flatnonzero(
                seen("rows", *spans["rows"]) & seen("columns", *spans["columns"])
            ).tolist():
                rows, columns = (range(spans[axis][0][at], spans[axis][1][at]) for axis in AXES)
                yield Cell(rows, columns, name, range(bounds[at], bounds[at + 1]))
            lanes = self.result.spans["columns"].of[name]
            if self.marks[name].block.layout != "columns":
                for at in np.flatnonzero(seen("columns", *lanes)).tolist():
                    titles[range(lanes[0][at], lanes[1][at])].append(name)
        # These also hide the column headers that scroll under the corner.
        if corner := range(self.frozen["columns"]):
            for rows, names in self._top_headers.items():
                yield Cell(rows, corner, None, titled=tuple(names))
        row = range(self.frozen["rows"] - 1, self.frozen["rows"])
        taken: set[int] = set()
        for columns in sorted(titles, key=len):
            if taken.isdisjoint(columns):
                taken.update(columns)
                yield Cell(row, columns, None, titled=tuple(titles[columns]))

    def draw(self, window: dict[Axis, range], interactive: bool = True) -> Element:
        tracks = {axis: self._tracks(axis, window[axis]) for axis in AXES}
        cells = sorted(self.cells(window), key=lambda cell: (cell.rows.start, cell.columns.start))
        shared = {name for cell in cells if len(cell.titled) > 1 for name in cell.titled}
        head = {"gridArea": f"1 / 1 / {self.frozen['rows'] + 1} / -1"}
        return el(
            "div",
            "rich-grid",
            el("div", "rich-head", style=head),
            *(self._draw_cell(cell, window, cell.block in shared, interactive) for cell in cells),
            style={
                "gridTemplateRows": tracks["rows"],
                "gridTemplateColumns": tracks["columns"],
                "--head": f"{self.edges['rows'][self.frozen['rows']]}px",
            },
        )

    def _tracks(self, axis: Axis, window: range) -> str:
        """The frozen ones, a gap for those before the window, the window's, and another gap."""
        edges = self.edges[axis]
        kept = np.concatenate(
            [edges[: self.frozen[axis] + 1], edges[window.start : window.stop + 1], edges[-1:]]
        )
        return " ".join(f"{size}px" for size in np.diff(kept).tolist())

    def _line(self, axis: Axis, edge: int, window: range, is_end: bool) -> int:
        frozen = self.frozen[axis]
        if edge < frozen + is_end:
            return edge + 1
        return frozen + 2 + min(max(edge, window.start), window.stop) - window.start

    def _draw_cell(
        self, cell: Cell, window: dict[Axis, range], is_named: bool, interactive: bool
    ) -> Element:
        spans: dict[Axis, range] = {"rows": cell.rows, "columns": cell.columns}
        lines = [
            self._line(a, s.stop if end else s.start, window[a], end)
            for end in (False, True)
            for a, s in spans.items()
        ]
        style: dict[str, Any] = {"gridArea": " / ".join(map(str, lines))}
        classes = ["rich-cell"]
        for axis, side in zip(AXES, ("top", "left"), strict=True):
            if spans[axis].stop <= self.frozen[axis]:
                style[side] = int(self.edges[axis][spans[axis].start])
                classes.append(f"at-{side}")
        if cell.block is None:
            return el(
                "div",
                " ".join([*classes, "rich-title"]),
                *self._title(cell.titled, interactive),
                style=style,
                key=f"t{cell.rows.start} {cell.columns.start}",
            )
        marks = self.marks[cell.block]
        content, more = marks.cell(cell.marks)
        is_total = marks.values.placed.tuples.is_total[cell.marks[0]]
        classes += [
            f"of-{marks.block.layout}",
            "number" * marks.is_numeric,
            "total" * bool(is_total),
            "tall" * (len(cell.rows) > 1),
        ]
        name = (
            el("span", "stacked-name clip", self.title(cell.block))
            if is_named and not marks.is_header
            else None
        )
        more["style"] = style | more.get("style", {})
        key = f"{cell.block} {cell.marks.start}"
        return el(
            "div",
            " ".join(filter(None, classes)),
            el("span", "in-cell", name, content),
            data_block=cell.block,
            key=key,
            **more,
        )

    def _title(self, names: tuple[str, ...], interactive: bool) -> list[Child]:
        marks, text = self.marks[names[0]], " / ".join(dict.fromkeys(map(self.title, names)))
        block, scales = marks.block, marks.scales
        if block.layout == "columns":
            return [el("span", "title-words column-field one-line", text, data_hint=text)]
        fold = None
        if (
            interactive
            and block.layout == "rows"
            and block.dimensions
            and (block.collapsed or self.result.family.chains["rows"][block.id])
        ):
            symbol, verb = (
                ("plus-square", "Expand") if block.collapsed else ("dash-square", "Collapse")
            )
            fold = icon_button(
                "fold",
                symbol,
                f"{verb} {text}",
                gesture("set_block", block=block.id, changes={"collapsed": not block.collapsed}),
            )
        ends = None
        if block.mark != "text" and len(names) == 1 and scales.x:
            ends = el(
                "span",
                "rich-axis",
                *(el("span", "clip", end) for end in scales.x.ends),
                style={"width": marks.plot_width},
            )
        up = scales.y.ends if block.mark != "text" and scales.y else ("", "")
        tip = f"{text}\nUp: {up[0]} to {up[1]}" if up[1] else text
        words = el(
            "span",
            "title-words" + " number" * marks.is_numeric + " one-line" * bool(ends),
            fold,
            text,
            data_hint=tip,
        )
        return [words, ends]
