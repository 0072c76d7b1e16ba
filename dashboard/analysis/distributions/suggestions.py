"""Distributions that are worth a look in a table, the best first."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np

from dashboard.analysis.buckets import DAY, finite_part
from dashboard.analysis.formatting import is_label, words_in
from dashboard.analysis.overview.defaults import amounts_of, is_score, is_serial
from dashboard.analysis.source import Source
from dashboard.columns import Column
from dashboard.view.distributions import Distributions, Order, Period, Slices, Spread

_MOST = 9
_COLUMNS_TRIED = 14
_ROWS_CLUSTERED = 4000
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
    names = " and ".join(spread.name for spread in spec.columns)
    if spec.slices:
        covers = spec.slices.covers
        return f"{names} by {spec.slices.every}" + f", {covers} at a time" * (covers > 1)
    return (
        f"{names} by {spec.group_by}" if spec.group_by else f"{names} of each {spec.label or 'row'}"
    )


def suggestions(source: Source) -> list[Distributions]:
    return source.base.once("suggested distributions", lambda: _suggest(source.base))


def _suggest(source: Source) -> list[Distributions]:
    groupings = _groupings(source)
    found = [*_in_rows(source, groupings), *_of_values(source, groupings), *_in_time(source)]
    ranked = [one.spec for one in sorted(found, key=lambda one: -one.merit)]
    return _distinct_titles(ranked)


def _distinct_titles(ranked: list[Distributions]) -> list[Distributions]:
    firsts: dict[str, Distributions] = {}
    for spec in ranked:
        firsts.setdefault(title_of(spec), spec)
    return list(firsts.values())[:_MOST]


def first_order(rows: int, is_ordered: bool = True) -> Order:
    """Clusters show the most, but on many rows they are not there at once."""
    return Order(by="cluster" if rows <= _ROWS_CLUSTERED else "mean" if is_ordered else "table")


def _distinct(source: Source, name: str) -> int:
    return len(set(source.sample[name]) - {None})


def _groupings(source: Source) -> list[tuple[float, str, int]]:
    """Best are some hundreds of groups, each with enough rows to have a shape."""
    rows, amounts, found = source.table.count(()), amounts_of(source), []
    columns = [c for c in source.table.columns if c.type in ("text", "integer")]
    for column in sorted(columns, key=lambda c: c.type != "text")[:_COLUMNS_TRIED]:
        counts = source.counts(column.name)
        if 2 <= (groups := len(sizes := counts.rows)) <= rows / 2 and not counts.is_coarse:
            merit = -abs(math.log10(groups / 400)) - 3 * max(0, math.log10(25 / np.median(sizes)))
            is_amount = column.name in amounts and is_score(column.name)
            is_time = not {"time", "minute", "day"}.isdisjoint(words_in(column.name))
            found.append(
                (merit - 1.5 * column.is_numeric - 3 * (is_amount or is_time), column.name, groups)
            )
    return sorted(found, key=lambda one: -one[0])[:4]


def _measures(source: Source, apart_from: str) -> list[str]:
    names = [n for n in amounts_of(source) if _distinct(source, n) > 2 and not is_serial(source, n)]
    names.sort(key=lambda name: not is_score(name))
    others = (c.name for c in source.table.columns if 1 < _distinct(source, c.name) <= 30)
    return [name for name in dict.fromkeys([*names, *others]) if name != apart_from]


def _of_values(source: Source, groupings: list[tuple[float, str, int]]) -> Iterator[Suggestion]:
    for merit, name, groups in groupings:
        for rank, measure in enumerate(_measures(source, name)[:2]):
            order = first_order(groups, source.column(measure).is_scaled)
            columns = (Spread(name=measure[:200], from_values=measure),)
            yield Suggestion(
                merit - rank / 2, Distributions(group_by=name, columns=columns, order=order)
            )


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
            yield Suggestion(-1.2, Distributions(slices=slices, columns=columns))


def _in_rows(source: Source, groupings: list[tuple[float, str, int]]) -> Iterator[Suggestion]:
    """Where each row already holds a distribution."""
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
    fitting = [c for c in columns if c.type == "text" or c.is_dated or is_label(c)]
    return max(fitting, key=merit).name if fitting else None


def _count_columns(source: Source) -> Iterator[Spread]:
    """Neighbours of counts whose names differ only in their numbers, or form a known series."""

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


def positions_in(names: tuple[str, ...]) -> tuple[float, ...] | None:
    """The middles of bands such as 0–4, 5–9 and 85+, or the numbers in names such as 2024."""
    numbers = [[float(n) for n in re.findall(r"\d{1,15}(?:\.\d+)?", name)] for name in names]
    if not all(numbers) or len(names) < 2:
        return None
    while all(len(own) > 1 for own in numbers) and len({own[0] for own in numbers}) == 1:
        numbers = [own[1:] for own in numbers]
    starts = [own[0] for own in numbers]
    if any(len(own) > 1 for own in numbers):
        if len(numbers[0]) == 1 and starts[0] >= starts[1] - 1:  # As in “under 5”.
            starts[0] = 0
        last = numbers[-1][1] if len(numbers[-1]) > 1 else 2 * starts[-1] - starts[-2]
        gap = starts[-1] - numbers[-2][-1] if len(numbers[-1]) > 1 else 0
        starts = [(left + right) / 2 for left, right in pairwise([*starts, last + gap])]
    return tuple(starts) if all(left < right for left, right in pairwise(starts)) else None


def _lists(source: Source) -> Iterator[Spread]:
    pattern = re.compile(r"\[.*\]|[^;|]{1,30}([;|][^;|]{1,30})+|[-\d.]+(, ?[-\d.]+){2,}", re.DOTALL)
    for column in source.table.columns:
        cells = [cell[:2000] for cell in source.sample[column.name][:50] if isinstance(cell, str)]
        if cells and sum(bool(pattern.fullmatch(cell)) for cell in cells) > len(cells) / 2:
            yield Spread(name=column.name[:200], from_list=column.name)
