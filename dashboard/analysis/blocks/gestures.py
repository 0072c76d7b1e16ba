"""Gestures on the canvas of blocks, and on the table that it makes."""

from datetime import date
from typing import Annotated, Any

from pydantic import Field

from dashboard.analysis.blocks import editing
from dashboard.analysis.blocks.dropping import Load, Target, dropped, taken_from
from dashboard.analysis.blocks.editing import Blocks, block_named, family_with, swapped
from dashboard.analysis.blocks.fields import as_dimension
from dashboard.analysis.blocks.result import result_of
from dashboard.analysis.blocks.tuples import bare, end_of_period
from dashboard.analysis.blocks.values import Values
from dashboard.analysis.filters.clicks import Filters, own_filter, replaced
from dashboard.analysis.overview.form import SummaryForm, aggregate_of
from dashboard.analysis.selection import selected
from dashboard.analysis.source import Source
from dashboard.columns import Column, Value
from dashboard.errors import InputError
from dashboard.tables.questions import Key
from dashboard.view import View, ViewGesture
from dashboard.view.base import Range
from dashboard.view.blocks import Block, Encoding
from dashboard.view.filters import Filter
from dashboard.view.marks import MARKS, Mark
from dashboard.view.overview import Aggregate

Index = Annotated[int, Field(ge=0)]


def use_blocks(source: Source, view: View, blocks: Blocks) -> View:
    return view.but(blocks=blocks)


def drop(source: Source, view: View, load: Load, target: Target) -> View:
    return view.but(blocks=dropped(source, view.blocks, load, target))


def delete_block(source: Source, view: View, block: str) -> View:
    return view.but(blocks=editing.without(view.blocks, block))


def set_block(source: Source, view: View, block: str, changes: dict[str, Any]) -> View:
    return view.but(blocks=swapped(view.blocks, block_named(view.blocks, block).but(**changes)))


def set_mark(source: Source, view: View, block: str, mark: Mark) -> View:
    """The block's measure also goes to the channel that the mark shows it by."""
    old = block_named(view.blocks, block)
    shown = [one for one in old.measures if one.channel in ("x", "y", "size", "text")]
    channels = MARKS[mark].channels
    encodings = list(old.encodings)
    if shown and channels and not any(one.channel in channels for one in shown):
        free = [channel for channel in channels if all(e.channel != channel for e in encodings)]
        encodings += [shown[0].but(channel=channel) for channel in free[:1]]
    own_scale = old.own_scale if mark == old.mark else MARKS[mark].is_connected
    changes = {"mark": mark, "encodings": encodings, "own_scale": own_scale}
    return set_block(source, view, block, changes)


def type_reference(source: Source, view: View, block: str, text: str) -> View:
    value = Column("A reference line", "number").parse(text) if text.strip() else None
    return set_block(source, view, block, {"reference": value})


def remove_field(source: Source, view: View, block: str, index: Index) -> View:
    _, rest = taken_from(block_named(view.blocks, block), index)
    return view.but(blocks=editing.refilled(view.blocks, rest))


def _with_field(view: View, block: Block, old: Encoding, new: Encoding) -> View:
    """Where a block has one field twice, as a bar and as its label, both change."""
    encodings = [new.but(channel=e.channel) if bare(e) == bare(old) else e for e in block.encodings]
    return view.but(blocks=editing.refilled(view.blocks, block.but(encodings=encodings)))


def set_field(
    source: Source, view: View, block: str, index: Index, changes: dict[str, Any]
) -> View:
    home = block_named(view.blocks, block)
    old, _ = taken_from(home, index)
    if changes.get("show") in ("share", "share_across"):
        changes = {"format": None, **changes}  # It was chosen for the amounts.
    if "function" not in changes:
        return _with_field(view, home, old, old.but(**changes))
    if changes["function"] is None:
        return _with_field(view, home, old, as_dimension(source, old, old.channel))
    kept = {"channel": old.channel, "column": old.column, "format": old.format}
    return _with_field(view, home, old, Encoding.model_validate(kept | changes))


def conditional_form(view: View, block: str, index: int) -> Aggregate:
    """What the form for a field's condition starts on."""
    field, _ = taken_from(block_named(view.blocks, block), index)
    function = str(field.function) if field.criteria is not None or field.k else "COUNTIF"
    return Aggregate(
        function=function, **field.model_dump(include={"column", "criteria", "of", "k"})
    )


def save_measure(source: Source, view: View, block: str, index: Index, form: SummaryForm) -> View:
    home = block_named(view.blocks, block)
    old, _ = taken_from(home, index)
    new = Encoding(channel=old.channel, format=old.format, **dict(aggregate_of(source, form)))
    return _with_field(view, home, old, new)


def keep_top(source: Source, view: View, block: str, column: str, top: int) -> View:
    home = block_named(view.blocks, block)
    encodings = [
        e.but(top=top) if e.column == column and not e.function else e for e in home.encodings
    ]
    return set_block(source, view, block, {"encodings": encodings})


def _narrowed(source: Source, filters: Filters, key: Key, members: list[Value | None]) -> Filters:
    column = source.column(key.column)
    starts = [one for one in members if isinstance(one, date)]
    if key.period and starts:
        spans = (
            Range(from_=column.to_view(day), below=column.to_view(end_of_period(day, key.period)))
            for day in starts
        )
        blank = (None,) * (None in members)
        return (*filters, Filter(column=key.column, ranges=tuple(spans), values=blank))
    chosen = Filter(column=key.column, values=tuple(map(column.to_view, members)))
    return replaced(filters, own_filter(filters, key.column), chosen)


def show_rows(source: Source, view: View, block: str, index: Index) -> View:
    """Filters the dashboard to the rows behind a mark, and goes to the sheet."""
    result = result_of(source, selected(source, view), family_with(view.blocks, block))
    values, filters = Values(result, result.placed[block]), view.filters
    if index >= len(values.placed.tuples):
        raise InputError("That mark is no longer shown.")
    for (name, key), dimension in values.added_tops(index).items():
        members = result.queries.top_values(result.family.blocks[name], dimension)
        filters = _narrowed(source, filters, key, members)
    for slot in values.placed.tuples.codes:
        if not values.is_rolled(slot, index):
            filters = _narrowed(source, filters, slot[1], [values.member(slot, index)])
    return (
        view.but(filters=tuple(dict.fromkeys(filters)), tab="explore")
        .with_overview(zoom=())
        .with_sheet(start=0)
    )


GESTURES: list[ViewGesture] = [
    use_blocks,
    drop,
    delete_block,
    set_block,
    set_mark,
    type_reference,
    remove_field,
    set_field,
    save_measure,
    keep_top,
    show_rows,
]
