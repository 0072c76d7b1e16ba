"""A block's query: one tuple for each combination of its dimensions, with its measures."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import product

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from dashboard.analysis.blocks.naming import summary_for, title_of
from dashboard.analysis.blocks.structure import AXES, Family
from dashboard.analysis.blocks.tops import cut_dimensions, ranking_of
from dashboard.analysis.source import Source
from dashboard.columns import Value
from dashboard.errors import InputError
from dashboard.tables.arrow_values import ranks_of, to_floats, to_values
from dashboard.tables.questions import Combinations, Condition, Interval, Key, Where
from dashboard.view.blocks import ROWS, Block, Encoding

Integers = NDArray[np.int64]
Slot = tuple[str, Key]
"""A dimension, with the block that has it."""
MOST_TUPLES = 2_000_000
_MONTHS = {"year": 12, "quarter": 3, "month": 1}


class TooLarge(InputError):
    """With the dimension that is most to blame, which can be cut to its top values."""

    def __init__(self, message: str, slot: Slot) -> None:
        super().__init__(message)
        self.slot = slot


def key_for(dimension: Encoding) -> Key:
    return Key(str(dimension.column), dimension.period)


def bare(measure: Encoding) -> Encoding:
    """What is computed, whatever it is drawn as."""
    return measure.model_copy(update={"channel": "text", "format": None})


def end_of_period(start: date, period: str) -> date | None:
    """The first day after it, if there is one."""
    months = start.year * 12 + start.month - 1 + _MONTHS.get(period, 0)
    try:
        return (
            date.fromordinal(start.toordinal() + 1)
            if period == "day"
            else date(months // 12, months % 12 + 1, 1)
        )
    except ValueError:
        return None


@dataclass(frozen=True)
class Tuples:
    codes: dict[Slot, Integers]
    """Places in the dimension's domain. One past its end stands for all its values: a total."""
    measures: dict[Encoding, pa.Array]
    """By `bare`."""
    is_total: NDArray[np.bool_]

    def __len__(self) -> int:
        return len(self.is_total)

    @property
    def nbytes(self) -> int:
        return 8 * len(self) * (len(self.codes) + len(self.measures) + 1)

    def take(self, rows: Integers) -> "Tuples":
        codes = {slot: codes[rows] for slot, codes in self.codes.items()}
        return Tuples(
            codes,
            {m: values.take(rows) for m, values in self.measures.items()},
            self.is_total[rows],
        )

    def places_in(self, others: "Tuples") -> Integers:
        """For each, the one of the others that agrees on all of their dimensions, or -1."""
        ours, theirs = np.zeros(len(self), np.int64), np.zeros(len(others), np.int64)
        for slot, codes in others.codes.items():
            size = int(max(codes.max(initial=0), self.codes[slot].max(initial=0))) + 1
            if max(ours.max(initial=0), theirs.max(initial=0)) >= 2**62 // size:
                ranks = np.unique(np.concatenate([ours, theirs]), return_inverse=True)[1]
                ours, theirs = ranks[: len(ours)], ranks[len(ours) :]
            ours, theirs = ours * size + self.codes[slot], theirs * size + codes
        return np.asarray(pc.index_in(ours, pa.array(theirs)).fill_null(-1), dtype=np.int64)


@dataclass(frozen=True)
class Queries:
    source: Source
    where: Where
    family: Family

    def domain(self, key: Key) -> pa.Array:
        """Its values among the selected rows, in order. A blank is last."""
        return self._combinations(self.where, (key,)).column(0).chunk(0).dictionary_decode()

    def slots(self, names: Sequence[str]) -> list[Slot]:
        blocks = self.family.blocks
        return list(dict.fromkeys((n, key_for(one)) for n in names for one in blocks[n].dimensions))

    def tuples(self, name: str, lineage: Sequence[str], measures: Sequence[Encoding]) -> Tuples:
        """By the dimensions of `lineage`: its plain tuples, and those of any totals."""
        where = self._where(name)
        parts = [
            self._part(where, self.slots(lineage), rolled, measures, name)
            for rolled in self._rollings(name, lineage)
        ]
        if len(parts) == 1:
            return parts[0]
        return Tuples(
            {slot: np.concatenate([part.codes[slot] for part in parts]) for slot in parts[0].codes},
            {m: _joined([part.measures[m] for part in parts]) for m in parts[0].measures},
            np.concatenate([part.is_total for part in parts]),
        )

    def _rollings(self, name: str, lineage: Sequence[str]) -> list[dict[str, bool]]:
        """Each way to add up levels: those blocks, and whether a total is the reason."""
        ways = []
        for axis in AXES:
            chain = [one for one in self.family.splitting(axis, name) if one in lineage]
            own: list[dict[str, bool]] = []
            for at, one in enumerate(chain):
                block = self.family.blocks[one]
                if (
                    (block.total or block.collapsed)
                    and block.dimensions
                    and not self.family.is_flow
                ):
                    own.append(dict.fromkeys(chain[at:], not block.collapsed))
                    if block.collapsed:
                        break
            else:
                own.append({})
            ways.append(own)
        return [down | across for down, across in product(*ways)]

    def _part(
        self,
        where: Where,
        slots: list[Slot],
        rolled: dict[str, bool],
        measures: Sequence[Encoding],
        name: str,
    ) -> Tuples:
        keys = tuple(dict.fromkeys(key for block, key in slots if block not in rolled))
        found = self._combinations(where, keys)
        if found.num_rows > MOST_TUPLES:
            raise self.too_large(slots, f"more than {MOST_TUPLES:,} marks")
        codes = {}
        for slot in slots:
            domain = self.domain(slot[1])
            if slot[0] in rolled:
                codes[slot] = np.full(found.num_rows, len(domain))
            else:
                values = found.column(keys.index(slot[1])).chunk(0)
                places = pc.index_in(values.dictionary, domain).fill_null(-1)
                codes[slot] = np.asarray(places, dtype=np.int64)[values.indices.to_numpy()]
        part = Tuples(codes, {}, np.full(found.num_rows, any(rolled.values())))
        for measure in dict.fromkeys(map(bare, measures)):
            values = self._measure(where, keys, measure)
            if measure.show in ("share", "share_across"):
                inner = self._shared_among(name, measure, rolled)
                outer = [slot for slot in slots if slot[0] != inner]
                whole = self._part(
                    self._where(name, inner), outer, rolled, [plain := measure.but(show=None)], name
                )
                with np.errstate(all="ignore"):
                    shares = (
                        to_floats(values) / to_floats(whole.measures[plain])[part.places_in(whole)]
                    )
                values = pa.array(shares, mask=~np.isfinite(shares))
            part.measures[measure] = values
        return part

    def _shared_among(self, name: str, measure: Encoding, rolled: dict[str, bool]) -> str | None:
        """The block whose tuples make up the whole that a share is of.

        A total of top values is a part of the same whole as each of them.
        """
        down, across = (self.family.splitting(axis, name) for axis in AXES)
        nearest = across if measure.show == "share_across" else (*(down or across), name)
        for block in (self.family.blocks[one] for one in reversed(nearest)):
            if cut_dimensions(block) or (block.dimensions and block.id not in rolled):
                return block.id
        return None

    def _measure(self, where: Where, keys: tuple[Key, ...], measure: Encoding) -> pa.Array:
        found = self._combinations(where, keys)
        if measure.function == ROWS:
            return found.column(len(keys)).combine_chunks()
        summary = summary_for(self.source, measure)

        def compute() -> pa.Array:
            values = summary.compute(where, Combinations(where, keys, found.num_rows))
            if measure.show and pa.types.is_temporal(values.type) | pa.types.is_large_string(
                values.type
            ):
                raise InputError(f"{title_of(self.source, measure)} needs numbers.")
            return values

        return self.source.memo.get(
            ("measure", where, keys, summary.given, bool(measure.show)), compute
        )

    def _combinations(self, where: Where, keys: tuple[Key, ...]) -> pa.Table:
        table = self.source.table
        return self.source.memo.get(
            ("combinations", where, keys), lambda: table.combinations(where, keys, MOST_TUPLES + 1)
        )

    def _where(self, name: str, apart_from: str | None = None) -> Where:
        blocks = [self.family.blocks[one] for one in self.family.lineage(name) if one != apart_from]
        return (*self.where, *(self._top(b, one) for b in blocks for one in cut_dimensions(b)))

    def top_values(self, block: Block, dimension: Encoding) -> list[Value | None]:
        key, ranking = key_for(dimension), ranking_of(self.family, block)
        sizes = ranks_of(self._measure(self.where, (key,), ranking))
        best = np.argsort(sizes if ranking.channel == "sort_ascending" else -sizes, kind="stable")
        return to_values(self.domain(key).take(best[: dimension.top]))

    def _top(self, block: Block, dimension: Encoding) -> Condition:
        key, values = key_for(dimension), self.top_values(block, dimension)
        known = [value for value in values if value is not None]
        if key.period is None:
            return Condition(key.column, values=tuple(known), blank=None in values)
        days = (day for day in known if isinstance(day, date))
        spans = (Interval(day, end_of_period(day, key.period), with_high=False) for day in days)
        return Condition(key.column, intervals=tuple(spans), blank=None in values)

    def too_large(self, slots: Sequence[Slot], outcome: str) -> TooLarge:
        def size(slot: Slot) -> int:
            tops = [
                one.top for one in self.family.blocks[slot[0]].dimensions if key_for(one) == slot[1]
            ]
            return min(len(self.domain(slot[1])), tops[0] or MOST_TUPLES + 1)

        cause = max(slots, key=size)
        count = f"{size(cause):,}" if size(cause) <= MOST_TUPLES else "millions of"
        return TooLarge(
            f"“{cause[1].column}” has {count} different values, which would make {outcome}.", cause
        )


def _joined(parts: list[pa.Array]) -> pa.Array:
    """A total of integers may have outgrown their type."""
    kind = max((part.type for part in parts), key=pa.types.is_decimal)
    return pa.concat_arrays([part.cast(kind) for part in parts])
