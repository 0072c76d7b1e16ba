"""What to click: to bring rows back to an empty selection, or to get near a number of rows."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from dashboard.analysis.buckets import place_of
from dashboard.analysis.counts import Counts
from dashboard.analysis.filters.clicks import (
    Filters,
    own_filter,
    replaced,
    with_range_toggled,
    with_value_toggled,
)
from dashboard.analysis.filters.guidance import Effects, Guide, guides_of
from dashboard.analysis.filters.layout import Piece, layout_of
from dashboard.analysis.filters.phrases import filter_phrase, interval_phrase, value_phrase
from dashboard.analysis.selection import interval_of, where_of
from dashboard.analysis.source import Source
from dashboard.tables.arrow_values import index_of, to_floats, value_at
from dashboard.view import View
from dashboard.view.filters import Filter, Widget

_MOST_WAYS = 3
_AIMS = (1, 3, 9)
_MOST_CLICKS = 4
_NEAR_ENOUGH = math.log(1.05)


@dataclass(frozen=True)
class Proposal:
    """A proposed change of filters: its steps in words, and the filters and rows it gives."""

    steps: tuple[str, ...]
    filters: Filters
    rows: int


def rescues(source: Source, view: View) -> list[Proposal]:
    """Proposals that bring rows back by widening or dropping as few filters as possible."""
    live = [one for one in view.filters if one.applies]
    patterns = source.table.miss_patterns(where_of(source, view.filters))
    fewest = min(map(len, patterns), default=0)
    if fewest == 0:
        return []
    nearest = sorted(
        (failed for failed in patterns if len(failed) == fewest), key=lambda f: -patterns[f]
    )
    widened, dropped = [], []
    for failed in nearest[:_MOST_WAYS]:
        blocking = [live[index] for index in failed]
        widened.append(_widen(source, view, blocking))
        steps = tuple(f"Remove “{filter_phrase(source, one)}”" for one in blocking)
        dropped.append(Proposal(steps, _without(view.filters, blocking), patterns[failed]))
    return list({proposal.filters: proposal for proposal in widened + dropped}.values())


def _without(filters: Filters, gone: list[Filter]) -> Filters:
    for one in gone:
        filters = replaced(filters, one, None)
    return filters


def _widen(source: Source, view: View, blocking: list[Filter]) -> Proposal:
    """A proposal to widen each blocking filter in turn, to the nearest rows that it keeps out.

    It looks among the rows that only that filter and the later ones keep out.
    """
    filters, steps = view.filters, []
    for turn, one in enumerate(blocking):
        candidates = source.counts(one.column, where_of(source, _without(filters, blocking[turn:])))
        widget = next(
            (w for w in view.widgets if w.column == one.column), Widget(column=one.column)
        )
        step, filters = _take_in(source, filters, one, widget, candidates)
        steps.append(step)
    return Proposal(tuple(steps), filters, source.table.count(where_of(source, filters)))


def _take_in(
    source: Source, filters: Filters, one: Filter, widget: Widget, candidates: Counts
) -> tuple[str, Filters]:
    layout = layout_of(source, widget)
    column = layout.column
    if one != own_filter(filters, one.column) or (layout.axis and one.without):
        return f"Remove “{filter_phrase(source, one)}”", replaced(filters, one, None)
    if layout.axis and len(candidates.rows):
        intervals = [interval_of(column, part) for part in one.ranges]
        ends = [place_of(end) for i in intervals for end in (i.low, i.high) if end is not None]
        places = layout.axis.fractions(to_floats(candidates.values))
        gaps = np.abs(places[:, None] - layout.axis.fractions(ends or [layout.axis.low])).min(
            axis=1
        )
        nearest = value_at(candidates.values, int(gaps.argmin()))
        index = index_of(layout.counts.values, nearest, after=True) - 1
        holding = (p for p in (*layout.domain, *layout.box) if p.start <= index < p.stop)
        piece = min(holding, key=lambda p: p.right - p.left)
        words, wider = (
            interval_phrase(column, piece.interval),
            with_range_toggled(source, filters, column.name, piece.range),
        )
    else:
        at = (
            int(np.argmax(candidates.rows * candidates.is_single)) if len(candidates.rows) else None
        )
        commonest = None if at is None else value_at(candidates.values, at)
        value = column.to_view(commonest)
        words, wider = (
            value_phrase(column, value),
            with_value_toggled(source, filters, column.name, value),
        )
    return f"Also take {column.name}: {words}", wider


def toward(source: Source, view: View, target: int) -> list[Proposal]:
    """Runs of clicks on the open widgets that end nearer to the target, the nearest first.

    A run goes on greedily while that helps. Some start by aiming high, which leaves a second click
    room to cut the rows down.
    """
    now = Proposal((), view.filters, source.table.count(where_of(source, view.filters)))
    runs = []
    starts = (run for aim in _AIMS for run in islice(_better(source, view, now, aim * target), 2))
    for run in {start.steps: start for start in starts}.values():
        while len(run.steps) < _MOST_CLICKS and _gap(run.rows, target) > _NEAR_ENOUGH:
            further = next(_better(source, view, run, target), None)
            if further is None:
                break
            run = further
        runs.append(run)
    better = {frozenset(r.steps): r for r in runs if _gap(r.rows, target) < _gap(now.rows, target)}
    return sorted(better.values(), key=lambda run: _gap(run.rows, target))[:_MOST_WAYS]


def _gap(rows: int, target: int) -> float:
    return abs(math.log(rows / target)) if rows else math.inf


def _better(source: Source, view: View, run: Proposal, target: int) -> Iterator[Proposal]:
    """The run with one more click, for each widget with a click that helps. The best is first."""
    options = []
    for guide in guides_of(source, run.filters, view.widgets):
        selectors = [
            (guide.domain, guide.layout.domain),
            (guide.box, guide.layout.box),
            (guide.values, ()),
        ]
        best = []
        for effects, pieces in selectors:
            if len(effects.change):
                sizes = run.rows + effects.change
                index = int(np.abs(np.log(np.maximum(sizes, 1e-300) / target)).argmin())
                best.append((_gap(int(sizes[index]), target), guide, effects, pieces, index))
        options.append(min(best, key=lambda option: option[0]))
    for gap, guide, effects, pieces, index in sorted(options, key=lambda option: option[0]):
        if gap < _gap(run.rows, target):
            step, filters = _click(source, run.filters, guide, effects, pieces, index)
            yield Proposal((*run.steps, step), filters, run.rows + int(effects.change[index]))


def _click(
    source: Source,
    filters: Filters,
    guide: Guide,
    effects: Effects,
    pieces: tuple[Piece, ...],
    index: int,
) -> tuple[str, Filters]:
    column = guide.layout.column
    if pieces:
        words = interval_phrase(column, pieces[index].interval)
        filters = with_range_toggled(source, filters, column.name, pieces[index].range)
    else:
        value = guide.value_at(index)
        words, filters = (
            value_phrase(column, value),
            with_value_toggled(source, filters, column.name, value),
        )
    verb = "Untick" if effects.active[index] else "Also take" if guide.own.has_parts else "Keep"
    return f"{verb} {column.name}: {words}", filters
