"""Distributions that are worth a look in a table, the best first."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, islice

import numpy as np
import pyarrow as pa

from dashboard.analysis.buckets import DAY, finite_part
from dashboard.analysis.distributions.bands import positions_in
from dashboard.analysis.distributions.bins import Integers
from dashboard.analysis.distributions.ordering import clustering
from dashboard.analysis.distributions.periods import shortest_period
from dashboard.analysis.roles import measures_of, role_of
from dashboard.analysis.source import Source
from dashboard.columns import Column
from dashboard.tables.arrow_values import to_floats
from dashboard.view import View
from dashboard.view.distributions import Distributions, Order, Period, Slices, Spread, Statistic

_MOST = 9
_COLUMNS_TRIED = 14
_ROWS_CLUSTERED = 4000
_MOST_PERIODS = 120
_USUAL_BINS, _ROWS_A_BIN = 15, 3
_STATISTICS: dict[str, Statistic] = {"amount": "sum", "rate": "mean", "level": "greatest"}
_NAMING = ("id", "date", "place")
_SERIES = re.compile(
    r"(?i)^(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6}\b"
    r"|agree|satisfied|neutral"
)
_BOUND = re.compile(r"(?i)\b(under|over|plus|and|to|or|more|less|than|older|up|years?)\b|[\W_\d]+")


@dataclass(frozen=True)
class Suggestion:
    merit: float
    spec: Distributions


def title_of(spec: Distributions) -> str:
    names = " and ".join(spread.title for spread in spec.columns)
    by = ", for each" if any(spread.weight for spread in spec.columns) else " by"
    if spec.slices:
        covers = spec.slices.covers
        return f"{names}{by} {spec.slices.every}" + f", {covers} at a time" * (covers > 1)
    return (
        f"{names}{by} {spec.group_by}"
        if spec.group_by
        else f"{names} of each {spec.label or 'row'}"
    )


def suggestions(source: Source) -> list[Distributions]:
    return source.base.once("suggested distributions", lambda: _suggest(source.base))


def with_first_distribution(source: Source, view: View) -> View:
    return view.but(distributions=view.distributions or next(iter(suggestions(source)), None))


def _suggest(source: Source) -> list[Distributions]:
    groupings = _groupings(source)
    found = [
        *_in_rows(source, groupings),
        *_of_values(source, groupings),
        *_over_time(source),
        *_in_time(source),
    ]
    ranked = [one.spec for one in sorted(found, key=lambda one: -one.merit)]
    return _distinct_titles(ranked)


def _distinct_titles(ranked: list[Distributions]) -> list[Distributions]:
    firsts: dict[str, Distributions] = {}
    for spec in ranked:
        firsts.setdefault(title_of(spec), spec)
    return list(firsts.values())[:_MOST]


def first_order(rows: int, is_ordered: bool = True) -> Order:
    """The order to start with: clusters, which show the most, unless they would take long."""
    if rows <= _ROWS_CLUSTERED:
        return clustering(is_ordered)
    return Order(by="mean" if is_ordered else "table")


def statistic_for(source: Source, spec: Distributions, name: str) -> Statistic | None:
    """The statistic that a group should show of a column of numbers. None for the default."""
    is_own = any(column.name == name for column in source.base.table.columns)
    if not is_own or not source.column(name).is_numeric:
        return None  # An added column repeats one number for a whole group, so it is averaged.
    return _STATISTICS.get(role_of(source.base, name), None if spec.slices else "mode")


def period_for(source: Source, name: str) -> Period | None:
    """The period for the bins of a column of dates, no finer than the dates are."""
    column, counts = source.column(name), source.counts(name)
    if not column.is_dated or not len(counts.rows):
        return None
    return shortest_period(column, counts, min(_MOST_PERIODS, 1.2 * counts.kinds))


def _distinct(source: Source, name: str) -> int:
    return len(set(source.sample[name]) - {None})


def _groupings(source: Source) -> list[tuple[float, str, int]]:
    """The best columns to group by, as (merit, name, number of groups).

    Best are some hundreds of groups, each with enough rows to have a shape.
    """
    rows, found = source.table.count(()), []
    for column in _group_columns(source):
        counts = source.counts(column.name)
        if 2 <= (groups := len(sizes := counts.rows)) <= rows / 2 and not counts.is_coarse:
            merit = -abs(math.log10(groups / 400)) - _too_small(sizes)
            # Numbered things, such as lecturers, make better groups than minutes or years do.
            doubt = (
                0 if not column.is_numeric else 1.5 if role_of(source, column.name) == "id" else 2.5
            )
            found.append((merit - doubt, column.name, groups))
    return sorted(found, key=lambda one: -one[0])[:5]


def _too_small(sizes: Integers) -> float:
    return 3 * max(0, math.log10(25 / np.median(sizes)))


def _group_columns(source: Source) -> list[Column]:
    columns = [c for c in source.table.columns if c.type in ("text", "integer")]
    measures = set(measures_of(source))
    others = (column for column in columns if column.name not in measures)
    return sorted(others, key=lambda column: column.type != "text")[:_COLUMNS_TRIED]


def _measures(source: Source, apart_from: str) -> list[str]:
    names = [name for name in measures_of(source) if _distinct(source, name) > 2]
    others = [c.name for c in source.table.columns if 1 < _distinct(source, c.name) <= 30]
    return [name for name in dict.fromkeys([*names, *others]) if name != apart_from]


def _of_values(source: Source, groupings: list[tuple[float, str, int]]) -> Iterator[Suggestion]:
    for merit, name, groups in groupings:
        for rank, measure in enumerate(_measures(source, name)[:2]):
            # A group with too few rows for its bins shows chance, and no shape.
            needed = _ROWS_A_BIN * min(_USUAL_BINS, _distinct(source, measure))
            sizes = source.counts(name).rows
            doubt = max(0, 1.5 * float(np.mean(sizes < needed)) - _too_small(sizes))
            order = first_order(groups, source.column(measure).is_scaled)
            columns = (Spread(name=measure[:200], from_values=measure),)
            spec = Distributions(group_by=name, columns=columns, order=order)
            yield Suggestion(merit - rank / 2 - doubt, spec)


def _over_time(source: Source) -> Iterator[Suggestion]:
    """Suggests an amount's distribution over time, for each place or category.

    It is the best of all where the table has a row for each of them on each date.
    """
    dates = (c for c in source.table.columns if c.is_scaled and role_of(source, c.name) == "date")
    amounts = [name for name in measures_of(source) if role_of(source, name) == "amount"]
    if not amounts or (clock := max(dates, key=lambda c: c.is_dated, default=None)) is None:
        return
    days, found = source.counts(clock.name), []
    for column in _group_columns(source) if days.kinds >= 5 else ():
        role, counts = role_of(source, column.name), source.counts(column.name)
        if role not in ("place", "category") or counts.is_coarse or counts.kinds < 3:
            continue
        is_once_a_date = counts.rows.max() <= days.kinds and days.rows.max() <= counts.kinds
        if is_once_a_date and counts.total >= 0.7 * counts.kinds * days.kinds:
            found.append((0.5, column.name, counts.kinds))
        elif np.median(counts.rows) >= 2 * min(days.kinds, _MOST_PERIODS):
            found.append((-1.5 - abs(math.log10(counts.kinds / 60)) / 2, column.name, counts.kinds))
    for merit, name, groups in sorted(found, reverse=True)[:1]:
        weights = (one for one in amounts[:_COLUMNS_TRIED] if _can_weigh(source, one))
        for rank, weight in enumerate(islice(weights, 2)):
            spread = Spread(
                name=f"{weight} by {clock.name}"[:200],
                from_values=clock.name,
                weight=weight,
                every=period_for(source, clock.name),
            )
            spec = Distributions(group_by=name, columns=(spread,), order=first_order(groups))
            yield Suggestion(merit - 1.5 * rank, spec)


def _can_weigh(source: Source, name: str) -> bool:
    """Whether a column can be a weight. It cannot if any value is negative."""
    counts = source.counts(name)
    ends = to_floats(pa.concat_arrays([counts.values[:1], counts.lasts[-1:]]))
    return bool(len(ends) and ends[0] >= 0 and 0 < ends[1] < 1e90)


def _in_time(source: Source) -> Iterator[Suggestion]:
    for column in [column for column in source.table.columns if column.is_dated][:1]:
        places, rows = finite_part(source.counts(column.name))
        if len(places) < 10:
            continue
        days = (places[-1] - places[0]) / DAY
        lengths: dict[Period, float] = {
            "minute": 1 / 1440,
            "hour": 1 / 24,
            "day": 1,
            "week": 7,
            "month": 30,
        }
        fitting = (
            name
            for name, length in lengths.items()
            if days / length <= min(700, len(places), rows.sum() / 3)
            and (length >= 1 or column.type != "date")
        )
        slices = Slices(column=column.name, every=next(fitting, "year"), covers=3)
        for measure in _measures(source, column.name)[:1]:
            columns = (Spread(name=measure[:200], from_values=measure),)
            yield Suggestion(-1.5, Distributions(slices=slices, columns=columns))


def _in_rows(source: Source, groupings: list[tuple[float, str, int]]) -> Iterator[Suggestion]:
    """Suggests the distributions that each row already holds, as columns of counts or a list."""
    rows = source.table.count(())
    for spread in [*_count_columns(source), *_lists(source)][:3]:
        label = best_label(source, spread.sources)
        others = [c.name for c in source.table.columns if c.name not in (*spread.sources, label)]
        beside = sorted(others, key=lambda name: not _has_words(source, name))[:3]
        is_ordered = bool(spread.from_columns)
        spec = Distributions(
            label=label,
            columns=(spread,),
            beside=tuple(beside),
            order=first_order(rows, is_ordered),
        )
        yield Suggestion(2 if rows <= 200_000 else -2, spec)
        for _, name, groups in [one for one in groupings if one[1] != label][:1]:
            yield Suggestion(
                1,
                spec.but(
                    label=None, group_by=name, beside=(), order=first_order(groups, is_ordered)
                ),
            )


def _has_words(source: Source, name: str) -> bool:
    cells = source.sample[name][:20]
    return any(isinstance(cell, str) and re.search(r"[^\W\d]{2}", cell) for cell in cells)


def best_label(source: Source, apart_from: tuple[str, ...] = ()) -> str | None:
    def merit(column: Column) -> float:
        return _distinct(source, column.name) * (3 if _has_words(source, column.name) else 1)

    columns = [c for c in source.table.columns[:200] if c.name not in apart_from]
    fitting = [c for c in columns if c.type == "text" or role_of(source, c.name) in _NAMING]
    return max(fitting, key=merit).name if fitting else None


def _count_columns(source: Source) -> Iterator[Spread]:
    """Runs of columns of counts whose names differ only in their numbers, or form a series."""

    def stem(column: Column) -> str | None:
        cells = source.sample[column.name]
        if not column.is_numeric or any(isinstance(c, int | float) and c < 0 for c in cells):
            return None
        if _SERIES.search(column.name):
            return "series"
        words = _BOUND.sub(" ", column.name.replace("_", " ")).split()
        return " ".join(words) if re.search(r"\d", column.name) else None

    for shared, run in groupby(source.table.columns, stem):
        names = tuple(column.name for column in run)
        if shared is not None and 3 <= len(names) <= 5000:
            name = shared if shared not in ("", "series") else f"{names[0]} to {names[-1]}"
            yield Spread(name=name[:200], from_columns=names, positions=positions_in(names))


def _lists(source: Source) -> Iterator[Spread]:
    pattern = re.compile(r"\[.*\]|[^;|]{1,30}([;|][^;|]{1,30})+|[-\d.]+(, ?[-\d.]+){2,}", re.DOTALL)
    for column in source.table.columns:
        cells = [cell[:2000] for cell in source.sample[column.name][:50] if isinstance(cell, str)]
        if cells and sum(bool(pattern.fullmatch(cell)) for cell in cells) > len(cells) / 2:
            yield Spread(name=column.name[:200], from_list=column.name)
