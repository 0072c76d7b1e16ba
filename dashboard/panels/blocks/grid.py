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
_NAME_LETTER = 5.9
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
        block, name_of = marks.block, marks.values.title
        along, up = block.on("x"), block.on("y")
        plotted = [one for one in (along, up) if one and block.mark_type.is_plotted]
        if along and up and plotted:
            first, second = (along, up) if along.function and not up.function else (up, along)
            word = "against" if along.function and up.function else "by"
            names = [f"{name_of(first)} {word} {name_of(second)}"]
        else:
            plotted = (
                list(filter(None, [leading(block)]))
                if block.mark_type.is_plotted or not marks.text
                else []
            )
            names = list(map(name_of, plotted))
        # The words in a cell need not be of what is drawn beside them.
        if marks.text and name_of(marks.text) not in map(name_of, plotted):
            names.insert(0, name_of(marks.text))
        return " · ".join(names)

    @cached_property
    def named_in_cells(self) -> set[str]:
        """Blocks that lie over or under others, so that no heading is theirs alone."""
        spans = self.result.spans["columns"]
        lanes = {
            name: spans.of[name] for name, m in self.marks.items() if m.block.layout != "columns"
        }
        users = np.zeros(spans.size + 1, dtype=np.int64)
        for starts, stops in lanes.values():
            np.add.at(users, starts, 1)
            np.add.at(users, stops, -1)
        shared = np.append(0, np.cumsum(np.cumsum(users) > 1))
        return {
            name
            for name, (starts, stops) in lanes.items()
            if (shared[stops] > shared[starts]).any()
            and (self.marks[name].is_numeric or not self.marks[name].is_header)
        } | {
            name
            for name, marks in self.marks.items()
            if marks.block.layout == "columns" and marks.text and marks.text.function
        }

    def _width(self, name: str) -> int:
        width = self.marks[name].width
        if name in self.named_in_cells:
            return width + round(min(_WIDEST_TITLE, len(self.title(name)) * _NAME_LETTER)) + 8
        return max(width, self._title_width(name))

    def _title_width(self, name: str) -> int:
        marks, title = self.marks[name], self.title(name)
        if marks.block.layout == "columns":
            return 0
        is_repeated = self.result.family.splitting("columns", name)
        if marks.block.mark_type.is_plotted and marks.block.on("x") and not is_repeated:
            return _one_line_width(title)  # The axis takes the second line.
        two_lines = min(_WIDEST_TITLE, len(title) * LETTER / 1.6)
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
            wanted = {"rows": marks.height, "columns": self._width(name)}
            for axis in AXES:
                starts, stops = spans[axis].of[name]
                each = -(-wanted[axis] // np.maximum(stops - starts, 1))
                for end in (starts, stops - 1):
                    np.maximum.at(sizes[axis], end, each)
        for names in self._top_headers.values():
            if all(spans["columns"].of[name][0].all() for name in names):  # They leave a corner.
                room = _one_line_width(", ".join(map(self.title, names)))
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
        head = {"gridArea": f"1 / 1 / {self.frozen['rows'] + 1} / -1"}
        return el(
            "div",
            "rich-grid",
            el("div", "rich-head", style=head),
            *(self._draw_cell(cell, window, interactive) for cell in cells),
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

    def _draw_cell(self, cell: Cell, window: dict[Axis, range], interactive: bool) -> Element:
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
            if cell.block in self.named_in_cells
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
        marks, text = self.marks[names[0]], ", ".join(dict.fromkeys(map(self.title, names)))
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
        if block.mark_type.is_plotted and len(names) == 1 and scales.x:
            ends = el(
                "span",
                "rich-axis",
                *(el("span", "clip", end) for end in scales.x.ends),
                style={"width": marks.plot_width},
            )
        words = el(
            "span",
            "title-words" + " number" * marks.is_numeric + " one-line" * bool(ends),
            fold,
            text,
            data_hint=text,
        )
        return [words, ends]
