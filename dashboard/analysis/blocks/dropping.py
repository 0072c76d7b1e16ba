"""Where a dragged field or block can be dropped, and what a drop there does."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal, cast, get_args

from pydantic import ValidationError

from dashboard.analysis.blocks import editing
from dashboard.analysis.blocks.editing import Blocks, block_named, family_with, new_id, swapped
from dashboard.analysis.blocks.fields import COUNT, as_dimension, as_measure, field_for
from dashboard.analysis.blocks.naming import leading
from dashboard.analysis.blocks.structure import families_of
from dashboard.analysis.source import Source
from dashboard.errors import InputError
from dashboard.view.base import Frozen
from dashboard.view.blocks import REPEATABLE, Block, Encoding, Layout
from dashboard.view.marks import MARKS, Channel, Mark

Side = Literal["inside", "left", "right", "above", "below"]
CHANNELS: dict[Channel, str] = {
    "text": "Text",
    "color": "Colour",
    "x": "Across",
    "y": "Up",
    "size": "Size",
    "shape": "Shape",
    "sort_descending": "Sort descending",
    "sort_ascending": "Sort ascending",
    "detail": "Detail",
}
PLACES: dict[str, tuple[Side, str]] = {
    **{channel: ("inside", title) for channel, title in CHANNELS.items()},
    "rows": ("right", "Rows within"),
    "numbers": ("right", "As numbers"),
    "bars": ("right", "As bars"),
    "circles": ("right", "As circles"),
    "sparkline": ("right", "As a sparkline"),
    "flows": ("right", "Flows to it"),
    "outer": ("left", "Group by it"),
    "columns": ("above", "A column for each"),
    "inner": ("below", "Columns within"),
    "under": ("below", "Numbers under"),
}
MOVES: dict[str, tuple[Side, str]] = {
    "after": ("right", "Put it after"),
    "before": ("left", "Put it before"),
    "under": ("below", "Put it under"),
    "over": ("above", "Put it across the top"),
}
_MEASURE_PLACES = {"numbers", "bars", "circles", "under", "size"}
_DIMENSION_PLACES = {"rows", "sparkline", "flows", "outer", "columns", "inner", "shape"}
_SPARKLINE_POINTS = 400
_MOST_COLOURS = 12


class Load(Frozen):
    """What is dragged: a column, a block, or a block's field. With nothing, the number of rows."""

    column: str | None = None
    block: str | None = None
    index: int | None = None

    @property
    def is_block(self) -> bool:
        return self.block is not None and self.index is None


class Target(Frozen):
    """Without a block it is the blank canvas, or with `auto`, the end of the last table."""

    block: str | None = None
    place: str = "auto"


def targets_for(source: Source, blocks: Blocks, load: Load) -> Iterator[tuple[Target, Side, str]]:
    """Those where a drop makes a change that can be laid out."""
    for block in blocks:
        for place, (side, title) in (MOVES if load.is_block else PLACES).items():
            target = Target(block=block.id, place=place)
            with suppress(InputError, ValidationError):
                if dropped(source, blocks, load, target) != blocks:
                    yield target, side, title


def dropped(source: Source, blocks: Blocks, load: Load, target: Target) -> Blocks:
    if load.is_block:
        changed = _moved(blocks, str(load.block), target)
    elif load.block is None:
        changed = _Drop(source, blocks, field_for(source, load.column)).at(target)
    else:
        home = block_named(blocks, load.block)
        field, rest = taken_from(home, load.index or 0)
        changed = _Drop(source, swapped(blocks, rest), field).at(target)
        left = block_named(changed, home.id)
        changed = editing.refilled(swapped(changed, left.but(encodings=home.encodings)), left)
    families_of(changed)
    return changed


def taken_from(block: Block, index: int) -> tuple[Encoding, Block]:
    if not 0 <= index < len(block.encodings):
        raise InputError("That field is no longer in its block.")
    return block.encodings[index], block.but(
        encodings=block.encodings[:index] + block.encodings[index + 1 :]
    )


def _moved(blocks: Blocks, name: str, target: Target) -> Blocks:
    block, others = (
        block_named(blocks, name).but(parents=(), below=False),
        editing.without(blocks, name),
    )
    if block.layout == "link" or target.block == name:
        raise InputError("It cannot go there.")
    if target.block is None:
        return (*others, block)
    if target.place == "over":
        if block.layout == "inline":
            raise InputError("Only a block of rows or columns can go across the top.")
        return _crossed(others, block_named(others, target.block), block.but(layout="columns"))
    moves = {"before": editing.before, "under": editing.under}
    return moves.get(target.place, editing.after)(others, target.block, block)


def _crossed(blocks: Blocks, target: Block, header: Block) -> Blocks:
    """Over a block of rows, the header goes over its last cells. With none, it gets some."""
    if target.layout != "rows":
        return editing.before(blocks, target.id, header)
    family = family_with(blocks, target.id)
    last = [name for name in family.followers(target.id) if family.blocks[name].layout == "rows"][
        -1
    ]
    cells = [name for name in family.followers(last) if family.blocks[name].layout == "inline"]
    if cells:
        return editing.before(blocks, cells[0], header)
    new = Block(
        id=new_id((*blocks, header)),
        parents=(last, header.id),
        encodings=(_measure_near(blocks, target),),
    )
    return (*blocks, header, new)


def _measure_near(blocks: Blocks, block: Block) -> Encoding:
    """For new cells: what the block or its table shows already, or else the number of rows."""
    family = family_with(blocks, block.id).blocks.values()
    shown = (leading(one) for one in (block, *family))
    others = (measure for one in family for measure in one.measures)
    measure = next((one for one in (*shown, *others) if one and one.function), COUNT)
    return measure.but(channel="text", show=None)


@dataclass(frozen=True)
class _Drop:
    source: Source
    blocks: Blocks
    field: Encoding

    def at(self, target: Target) -> Blocks:
        tables = [block for block in self.blocks if block.layout != "link"]
        if target.block is None and (target.place != "auto" or not tables):
            layout: Layout = "inline" if self.field.function else "rows"
            return (
                *self.blocks,
                self._block(layout, "text", self._as("text", bool(self.field.function))),
            )
        block = block_named(self.blocks, target.block) if target.block else self._end(tables)
        place = self._likeliest(block) if target.place == "auto" else target.place
        self._check(block, place)
        if place in get_args(Channel):
            return swapped(self.blocks, self._encoded(block, cast(Channel, place)))
        return self._beside(block, place)

    def _end(self, tables: list[Block]) -> Block:
        """A dimension goes after the last rows, so that the measures follow it."""
        family = family_with(self.blocks, tables[-1].id)
        kinds = ("rows", "inline") if self.field.function or self._is_dated else ("rows",)
        fitting = [block for block in family.blocks.values() if block.layout in kinds]
        return (fitting or list(family.blocks.values()))[-1]

    @property
    def _is_dated(self) -> bool:
        return not self.field.function and self.source.column(str(self.field.column)).is_dated

    def _likeliest(self, block: Block) -> str:
        if family_with(self.blocks, block.id).is_flow:
            if block.layout == "link":
                return "size" if self.field.function else "color"
            return "sort_descending" if self.field.function else "flows"
        if self.field.function:
            return (
                "numbers"
                if block.layout == "columns"
                or (len(block.parents) != 1 and block.layout == "inline")
                else "bars"
            )
        if block.layout == "inline":
            return "sparkline" if self._is_dated else "rows" if block.parents else "outer"
        return "inner" if block.layout == "columns" else "rows"

    def _check(self, block: Block, place: str) -> None:
        column = None if self.field.column is None else self.source.column(self.field.column)
        can_measure = bool(self.field.function) or (column is not None and column.is_numeric)
        can_split = column is not None
        allowed = {
            "sparkline": column is not None and column.is_scaled and block.layout != "columns",
            "flows": block.layout == "rows",
            "inner": block.layout == "columns",
            "rows": block.layout != "columns",
            "outer": block.layout != "columns",
            "under": block.layout != "rows",
        }
        if family_with(self.blocks, block.id).is_flow:
            fitting = (
                ("size", "color")
                if block.layout == "link"
                else ("flows", "text", "sort_ascending", "sort_descending")
            )
            allowed = {name: name in fitting for name in PLACES}
        fits = (
            can_measure if place in _MEASURE_PLACES else can_split or place not in _DIMENSION_PLACES
        )
        if place not in PLACES or not fits or not allowed.get(place, True):
            raise InputError("That field cannot go there.")

    def _as(self, channel: Channel, measure: bool, most: int = 24) -> Encoding:
        if measure:
            return as_measure(self.source, self.field, channel)
        return as_dimension(self.source, self.field, channel, most)

    def _block(self, layout: Layout, mark: Mark, *encodings: Encoding) -> Block:
        return Block(id=new_id(self.blocks), layout=layout, mark=mark, encodings=encodings)

    def _beside(self, block: Block, place: str) -> Blocks:
        blocks, name = self.blocks, block.id
        if place in ("rows", "outer", "columns", "inner", "flows"):
            new = self._block(
                "columns" if place in ("columns", "inner") else "rows",
                "text",
                self._as("text", False),
            )
            if place == "flows":
                link = Block(
                    id=new_id((*blocks, new)),
                    layout="link",
                    parents=(name, new.id),
                    encodings=(_measure_near(blocks, block).but(channel="size"),),
                )
                return (*blocks, new, link)
            if place == "columns":
                return _crossed(blocks, block, new)
            return (editing.before if place == "outer" else editing.after)(blocks, name, new)
        if place == "sparkline":
            dates = [c.name for c in self.source.table.columns if c.is_dated]
            along, measure = self.field, _measure_near(blocks, block)
            if self.field.function and dates:  # An amount is what the line is of, not along.
                along, measure = Encoding(channel="x", column=dates[0]), self.field
            along = as_dimension(self.source, along, "x", _SPARKLINE_POINTS)
            line = self._block("inline", "line", along, measure.but(channel="y"))
            return editing.after(blocks, name, line.but(own_scale=True))
        looks: dict[str, tuple[Mark, tuple[Channel, ...]]] = {
            "bars": ("bar", ("x", "text")),
            "circles": ("circle", ("size",)),
        }
        mark, channels = looks.get(place, ("text", ("text",)))
        new = self._block("inline", mark, *(self._as(channel, True) for channel in channels))
        is_under = place == "under" and block.layout == "inline"
        return (editing.under if is_under else editing.after)(blocks, name, new)

    def _encoded(self, block: Block, channel: Channel) -> Block:
        """A block of plain text takes the mark that makes the channel mean something."""
        is_numeric = (
            self.field.column is not None and self.source.column(self.field.column).is_numeric
        )
        has_measure_axis = any(
            one.channel in ("x", "y") and one.channel != channel for one in block.measures
        )
        wants_amount = (
            channel.startswith("sort")
            or (
                channel == "color"
                and len(set(self.source.sample.get(str(self.field.column), ()))) > _MOST_COLOURS
            )
            or (channel in ("x", "y", "text") and block.layout == "inline" and not has_measure_axis)
        )
        is_measure = channel == "size" or (
            channel != "shape" and (bool(self.field.function) or (is_numeric and wants_amount))
        )
        is_split = block.layout == "inline" and block.mark_type.is_plotted and block.dimensions
        if channel == "text" and is_split and not is_measure:
            raise InputError("Only a number can label a cell of several marks.")
        new = self._as(channel, is_measure, _SPARKLINE_POINTS if channel == "x" else 24)
        kept = [
            e
            for e in block.encodings
            if e != new and (e.channel != channel or channel in REPEATABLE)
        ]
        mark, text, old = block.mark, block.on("text"), block.on(channel)
        if (
            old
            and text
            and old.function
            and is_measure
            and old.but(channel="text") == text
            and channel in ("x", "y")
        ):
            kept = [
                new.but(channel="text") if one == text else one for one in kept
            ]  # A bar's label.
        if not block.mark_type.is_plotted and block.layout != "link":
            if channel == "x" and not is_measure and text and text.function:
                kept = [one.but(channel="y") if one == text else one for one in kept]
                mark = "line" if self.source.column(str(new.column)).is_scaled else "bar"
            elif channel in ("x", "y", "size", "shape"):
                mark = (
                    "shape"
                    if channel == "shape"
                    else "bar"
                    if is_measure and channel != "size"
                    else "circle"
                )
        elif channel == "shape" or (
            block.mark_type.has_length and is_measure and has_measure_axis and channel in ("x", "y")
        ):
            mark = "shape" if channel == "shape" else "circle"
        own_scale = block.own_scale or (MARKS[mark].is_connected and mark != block.mark)
        return block.but(mark=mark, encodings=[*kept, new], own_scale=own_scale)
