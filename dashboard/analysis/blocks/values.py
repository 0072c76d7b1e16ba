"""A placed block's values, as numbers to draw and as words to read."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from dashboard.analysis.blocks.naming import summary_for, title_of
from dashboard.analysis.blocks.result import Placed, Result
from dashboard.analysis.blocks.tops import cut_dimensions, top_title
from dashboard.analysis.blocks.tuples import Integers, Slot, bare, key_for
from dashboard.analysis.formatting import BLANK, Writer, amount, compact, half_up, writer
from dashboard.analysis.functions import function_named
from dashboard.analysis.overview.calendar import period_name
from dashboard.columns import Value
from dashboard.tables.arrow_values import ranks_of, to_floats, value_at
from dashboard.tables.questions import Key
from dashboard.view.blocks import ROWS, Encoding, Format

Floats = NDArray[np.float64]
TOTAL = "Total"
FORMATS: dict[Format, tuple[str, Callable[[float], str]]] = {
    "0": ("1,235", lambda number: f"{number:,.0f}"),
    "0.0": ("1,234.6", lambda number: f"{number:,.1f}"),
    "0.00": ("1,234.57", lambda number: f"{number:,.2f}"),
    "K": ("1.23K", lambda number: compact(number, 3)),
    "%": ("12.3%", lambda number: f"{number:,.1%}"),
    "$": ("$1,234.57", lambda number: f"{'-' * (number < 0)}${abs(number):,.2f}"),
    "€": ("€1,234.57", lambda number: f"{'-' * (number < 0)}€{abs(number):,.2f}"),
    "£": ("£1,234.57", lambda number: f"{'-' * (number < 0)}£{abs(number):,.2f}"),
}


@dataclass
class Values:
    result: Result
    placed: Placed
    _domains: dict[Key, pa.Array] = field(default_factory=dict)
    _writers: dict[Encoding, Writer] = field(default_factory=dict)

    def domain(self, key: Key) -> pa.Array:
        if key not in self._domains:
            self._domains[key] = self.result.queries.domain(key)
        return self._domains[key]

    def codes(self, dimension: Encoding) -> Integers:
        return self.placed.tuples.codes[self.placed.block.id, key_for(dimension)]

    def measured(self, measure: Encoding) -> pa.Array:
        return self.placed.tuples.measures[bare(measure)]

    def numbers(self, measure: Encoding) -> Floats:
        """NaN where there is nothing to draw. Words go by their order."""
        values = self.measured(measure)
        numbers = ranks_of(values) if pa.types.is_large_string(values.type) else to_floats(values)
        return np.where(np.abs(numbers) < 1e300, numbers, np.nan)

    def title(self, encoding: Encoding) -> str:
        source, block = self.result.queries.source, self.placed.block
        if encoding in cut_dimensions(block):
            return top_title(source, self.result.family, block, encoding)
        return title_of(source, encoding.but(top=None) if encoding.top else encoding)

    def value(self, encoding: Encoding, index: int) -> Value | None:
        if encoding.function:
            found: Value | None = value_at(self.measured(encoding), index)
            return found
        return self.member((self.placed.block.id, key_for(encoding)), index)

    def is_rolled(self, slot: Slot, index: int) -> bool:
        return bool(self.placed.tuples.codes[slot][index] == len(self.domain(slot[1])))

    def member(self, slot: Slot, index: int) -> Value | None:
        code = int(self.placed.tuples.codes[slot][index])
        return None if self.is_rolled(slot, index) else value_at(self.domain(slot[1]), code)

    def added_tops(self, index: int) -> dict[Slot, Encoding]:
        """The dimensions of which a total has only the top values."""
        blocks = self.result.family.blocks
        return {
            slot: dimension
            for slot in self.placed.tuples.codes
            for dimension in cut_dimensions(blocks[slot[0]])
            if key_for(dimension) == slot[1] and self.is_rolled(slot, index)
        }

    def slot_label(self, slot: Slot, index: int) -> str:
        if cut := self.added_tops(index).get(slot):
            return f"Top {cut.top:,}"
        return self.label(slot[1], int(self.placed.tuples.codes[slot][index]))

    def label(self, key: Key, code: int) -> str:
        if code == len(self.domain(key)):
            return "All"
        value = value_at(self.domain(key), code)
        if value is None:
            return BLANK
        return (
            period_name(value, key.period)
            if key.period
            else self.write(Encoding(channel="text", column=key.column), value)
        )

    def text(self, encoding: Encoding, index: int) -> str:
        if not encoding.function:
            return self.label(key_for(encoding), int(self.codes(encoding)[index]))
        value = self.value(encoding, index)
        return "–" if value is None else self.write(encoding, value)

    def write(self, encoding: Encoding, value: Value) -> str:
        if encoding not in self._writers:
            self._writers[encoding] = self._writer(encoding)
        return self._writers[encoding](value)[:300]

    def _writer(self, encoding: Encoding) -> Writer:
        source, chosen = self.result.queries.source, format_of(encoding)
        if not encoding.function:
            return writer(source, str(encoding.column))
        summary = (
            None if encoding.function == ROWS or encoding.show else summary_for(source, encoding)
        )
        usual = summary.writer if summary else amount
        is_automatic = chosen is None and not (summary and summary.picks_a_value)
        if is_automatic and pa.types.is_floating(self.measured(encoding).type):
            # One number of decimals for the whole column, by its typical size.
            sizes = np.abs(self.numbers(encoding)[:2000])
            sizes = sizes[sizes > 0]
            typical = float(np.median(sizes)) if len(sizes) else 1
            chosen = (
                "0"
                if typical >= 1000 or not (sizes % 1).any()
                else "0.0"
                if typical >= 10
                else "0.00"
                if typical >= 0.1
                else None
            )

        def write(value: Value) -> str:
            is_number = isinstance(value, int | float) and not isinstance(value, bool)
            if (
                chosen
                and is_number
                and math.isfinite(number := float(str(value)))
                and abs(number) < 1e15
            ):
                text = FORMATS[chosen][1](half_up(number))
                is_lost = is_automatic and number and not text.strip("-0.")
                return usual(value) if is_lost else text
            return usual(value)

        return write

    def tip(self, index: int) -> str:
        lines = [
            f"{slot[1].column}: {self.slot_label(slot, index)}" for slot in self.placed.tuples.codes
        ]
        lines += [
            f"{self.title(one)}: {self.text(one, index)}" for one in self.placed.block.measures
        ]
        return "\n".join(dict.fromkeys(lines))


def formats_for(measure: Encoding) -> list[Format]:
    """A share is not in its column's unit, and neither is a count."""
    if measure.show in ("share", "share_across"):
        return ["0.0", "0.00", "%"]
    is_count = measure.function in (None, ROWS) or function_named(
        str(measure.function)
    ).statistic in ("rows", "distinct")
    return [kind for kind in FORMATS if not (is_count and kind in "$€£")]


def format_of(measure: Encoding) -> Format | None:
    if measure.format in formats_for(measure):
        return measure.format
    return "%" if measure.show in ("share", "share_across") else None
