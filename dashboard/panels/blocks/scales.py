"""From a block's values to positions, colours, sizes and shapes. All its cells share them."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from dashboard.analysis.blocks.tuples import bare, key_for
from dashboard.analysis.blocks.values import FORMATS, Floats, Values, format_of
from dashboard.analysis.buckets import value_of
from dashboard.analysis.formatting import compact
from dashboard.columns import Value, plain
from dashboard.panels.blocks.shades import Shade, shade_at
from dashboard.panels.markup import Element, el
from dashboard.tables.arrow_values import to_floats
from dashboard.view.blocks import Encoding
from dashboard.view.marks import Channel

# Okabe and Ito's colours, which people with any common colour blindness tell apart, and two more.
CATEGORIES = [
    "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9",
    "#d55e00", "#d9c82b", "#7f7f7f", "#6a3d9a", "#8c564b",
]  # fmt: skip
SHAPES = [
    "M-1 0a1 1 0 1 0 2 0a1 1 0 1 0-2 0",
    "M-.9-.9h1.8v1.8h-1.8z",
    "M0-1.1l1.1 2h-2.2z",
    "M0-1.2L1.2 0 0 1.2-1.2 0z",
    "M-.35-1h.7v.65H1v.7H.35V1h-.7V.35H-1v-.7h.65z",
    "M0 1.1l1.1-2h-2.2z",
]
_MOST_IN_LEGEND = 12


@dataclass(frozen=True)
class Axis:
    """Fractions from 0 to 1, for each tuple. A bar runs from `starts` to `stops`."""

    starts: Floats
    stops: Floats
    band: float = 0
    """The room of each value of a dimension."""
    ends: tuple[str, str] = ("", "")
    limits: tuple[Floats, Floats] | None = None
    """Of a measure: for each tuple, the numbers at the two ends of its cell."""
    guides: dict[str, Floats] = field(default_factory=dict)
    """For each tuple, where its cell has its `zero` and its `reference`. NaN is nowhere."""
    reference_text: str = ""


def _middle(numbers: Floats, kind: str) -> float | None:
    known = numbers[np.isfinite(numbers)]
    return float(np.mean(known) if kind == "mean" else np.median(known)) if len(known) else None


@dataclass
class Scales:
    values: Values

    @cached_property
    def _plain(self) -> np.ndarray:
        """Totals would flatten the rest, so scales leave them out."""
        is_total = self.values.placed.tuples.is_total
        return ~is_total if not is_total.all() else is_total

    @cached_property
    def _cell(self) -> np.ndarray:
        bounds = self.values.placed.bounds
        return np.repeat(np.arange(len(bounds) - 1), np.diff(bounds))

    @cached_property
    def measured_on(self) -> Channel | None:
        """The axis that a bar grows along, or that a reference line crosses."""
        block = self.values.placed.block
        order: tuple[Channel, Channel] = ("x", "y") if block.mark_type.has_length else ("y", "x")
        return next((c for c in order if (one := block.on(c)) and one.function), None)

    @cached_property
    def x(self) -> Axis | None:
        return self._axis("x")

    @cached_property
    def y(self) -> Axis | None:
        return self._axis("y")

    def _axis(self, channel: Channel) -> Axis | None:
        encoding = self.values.placed.block.on(channel)
        if encoding is None:
            return None
        with np.errstate(all="ignore"):
            return self._linear(encoding) if encoding.function else self._banded(encoding)

    def _banded(self, dimension: Encoding) -> Axis:
        values, key = self.values, key_for(dimension)
        codes, domain = values.codes(dimension), values.domain(key)
        present = np.flatnonzero(np.bincount(codes, minlength=1))
        is_scaled = values.result.queries.source.column(key.column).is_scaled
        band = 1 / max(1, len(present))
        places = (np.searchsorted(present, np.arange(len(domain) + 1)) + 0.5) * band
        if is_scaled and not values.placed.block.mark_type.has_length:
            known = np.append(np.clip(to_floats(domain), -1e300, 1e300), np.nan)
            present = present[np.isfinite(known[present])]
            low, high = known[present[[0, -1]]] if len(present) else (0, 0)
            places = (known - low) / (high - low) if high > low else known * 0 + 0.5
        first, last = (
            values.label(key, int(present[at])) if len(present) else "" for at in (0, -1)
        )
        return Axis(places[codes], places[codes], band, (first, last))

    def _linear(self, measure: Encoding) -> Axis:
        block, numbers = self.values.placed.block, self.values.numbers(measure)
        is_bar = block.mark_type.has_length and measure.channel == self.measured_on
        starts, stops = self._stacked(numbers) if is_bar else (numbers, numbers)
        reference = self.reference(numbers) if measure.channel == self.measured_on else None
        more = [*[0.0] * is_bar, *([] if reference is None else [reference])]
        known = np.append(stops[self._plain], more)
        low, high = np.fmin.reduce(known, initial=np.inf), np.fmax.reduce(known, initial=-np.inf)
        low, high = (low, high) if low <= high else (0.0, 0.0)
        lows, highs = np.full(len(stops), low), np.full(len(stops), high)
        references = np.full(len(stops), np.nan if reference is None else reference)
        is_own = block.own_scale and bool(block.dimensions)
        apart = ~self._plain | is_own
        if apart.any():
            firsts = self.values.placed.bounds[:-1]
            if is_own and reference is not None and isinstance(block.reference, str):
                each = [_middle(cell, block.reference) for cell in np.split(numbers, firsts[1:])]
                references = np.array(each, dtype=float)[self._cell]
            references[~self._plain] = np.nan
            for ends, pick in ((lows, np.fmin), (highs, np.fmax)):
                own = pick.reduceat(pick(pick(starts, stops), references), firsts)
                ends[apart] = own[self._cell[apart]]

        def place(number: Floats) -> Floats:
            flat = number * 0 + (0 if is_bar else 0.5)
            return np.where(highs > lows, (number - lows) / (highs - lows), flat)

        zeros = np.where((lows < 0) & (highs >= 0), 0, np.nan)
        is_each_cells = is_own and isinstance(block.reference, str)
        return Axis(
            place(starts),
            place(stops),
            ends=("", "") if apart.all() else (self.brief(measure, low), self.brief(measure, high)),
            limits=(lows, highs),
            guides={"zero": place(zeros), "reference": place(references)},
            reference_text=""
            if reference is None
            else "of each cell"
            if is_each_cells
            else self.brief(measure, reference),
        )

    def _stacked(self, numbers: Floats) -> tuple[Floats, Floats]:
        """Bars in one place lie end to end: positive ones one way, and negative ones the other."""
        across = self.values.placed.block.on("y" if self.measured_on == "x" else "x")
        place = self.values.codes(across) if across and not across.function else 0 * self._cell
        runs = (self._cell * (place.max(initial=0) + 1) + place) * 2 + (numbers < 0)
        order, amounts = np.argsort(runs, kind="stable"), np.nan_to_num(numbers)
        firsts = np.flatnonzero(np.diff(runs[order], prepend=-1))
        before, starts = np.cumsum(amounts[order]) - amounts[order], np.empty(len(numbers))
        starts[order] = before - np.repeat(before[firsts], np.diff(firsts, append=len(order)))
        return starts, starts + numbers

    def reference(self, numbers: Floats) -> float | None:
        given = self.values.placed.block.reference
        return _middle(numbers[self._plain], given) if isinstance(given, str) else given

    @cached_property
    def _samples(self) -> dict[Encoding, Value | None]:
        """One value of each measure, which tells its type."""
        measures = self.values.placed.tuples.measures.items()
        return {m: next(iter(values.drop_null()[:1].to_pylist()), None) for m, values in measures}

    def brief(self, measure: Encoding, number: float) -> str:
        sample = self._samples[bare(measure)]
        if isinstance(sample, str | bool):
            return ""
        if hasattr(sample, "isoformat"):
            return plain(
                value_of(
                    number,
                    self.values.result.queries.source.column(str(measure.of or measure.column)),
                )
            )
        return FORMATS["%"][1](number) if format_of(measure) == "%" else compact(float(number), 3)

    @cached_property
    def _shades(self) -> tuple[Floats, str, float, float] | None:
        """Each tuple's place in a scheme, the scheme, and the numbers at its ends."""
        measure = self.values.placed.block.on("color")
        if measure is None or not measure.function:
            return None
        numbers = self.values.numbers(measure)
        known = np.concatenate([numbers[self._plain], *self._other_flows(measure)])
        known = known[np.isfinite(known)]
        low, high = (float(known.min()), float(known.max())) if len(known) else (0.0, 0.0)
        middle = None if self.measured_on else self.reference(numbers)
        if middle is not None or low < 0 < high:
            reach = max(abs(low - (middle or 0)), abs(high - (middle or 0)))
            low, high = (middle or 0) - reach, (middle or 0) + reach
        shades = (numbers - low) / (high - low) if high > low else numbers * 0 + 0.5
        scheme = "PuOr" if middle is not None or low < 0 < high else "Blues"
        return np.where(self._plain, shades, np.nan), scheme, low, high

    def _other_flows(self, measure: Encoding) -> list[Floats]:
        """One diagram has one scale for a measure, whichever of its links it colours."""
        result = self.values.result
        return [
            Values(result, placed).numbers(measure)
            for placed in result.placed.values()
            if placed.block.layout == "link" == self.values.placed.block.layout
            and (other := placed.block.on("color"))
            and bare(other) == bare(measure)
        ]

    def _shade_at(self, place: float, scheme: str) -> Shade:
        # The palest blue would be lost as a mark, though not behind text.
        block = self.values.placed.block
        is_mark = block.mark_type.is_plotted or block.layout == "link"
        palest = 0.25 if scheme == "Blues" and is_mark else 0.05
        return shade_at(palest + place * (0.92 - palest), scheme, is_mark)

    def colour(self, index: int) -> str | None:
        shade = self.shade(index)
        return shade.css if shade else None

    def shade(self, index: int) -> Shade | None:
        encoding = self.values.placed.block.on("color")
        if encoding is None:
            return None
        if self._shades is None:
            colour = CATEGORIES[self._rank(encoding, index) % len(CATEGORIES)]
            return Shade(colour, colour)
        place = self._shades[0][index]
        return None if np.isnan(place) else self._shade_at(place, self._shades[1])

    def _rank(self, dimension: Encoding, index: int) -> int:
        """Among the values that are shown, so that the top few each have a colour of their own."""
        return int(self._ranks[dimension.channel][self.values.codes(dimension)[index]])

    @cached_property
    def _ranks(self) -> dict[str, np.ndarray]:
        dimensions = [
            one for one in self.values.placed.block.dimensions if one.channel in ("color", "shape")
        ]
        return {
            one.channel: np.cumsum(np.bincount(self.values.codes(one)) > 0) - 1
            for one in dimensions
        }

    def shape(self, index: int) -> str:
        encoding = self.values.placed.block.on("shape")
        if encoding is None or encoding.function:
            return SHAPES[self.values.placed.block.mark_type.outline]
        return SHAPES[self._rank(encoding, index) % len(SHAPES)]

    @cached_property
    def sizes(self) -> Floats | None:
        """From 0 to 1, so that areas are in proportion."""
        encoding = self.values.placed.block.on("size")
        if encoding is None:
            return None
        amounts = (
            np.abs(self.values.numbers(encoding))
            if encoding.function
            else self.values.codes(encoding) + 1.0
        )
        largest = np.fmax.reduce(amounts[self._plain], initial=0)
        return np.asarray(np.sqrt(np.clip(np.nan_to_num(amounts) / (largest or 1), 0, 1)))

    @cached_property
    def is_hollow(self) -> np.ndarray:
        """An area has no sign, so a loss would look like a gain."""
        encoding = self.values.placed.block.on("size")
        if encoding is None or not encoding.function:
            return np.zeros(len(self.values.placed.tuples), dtype=bool)
        return self.values.numbers(encoding) < 0

    def legends(self) -> list[Element]:
        block, found = self.values.placed.block, []
        for encoding in filter(None, (block.on("color"), block.on("shape"), block.on("size"))):
            if parts := self._legend(encoding):
                found.append(
                    el("div", "rich-legend", el("strong", "", self.values.title(encoding)), *parts)
                )
        axis = self.x if self.measured_on == "x" else self.y
        if axis and axis.reference_text:
            kind = {"mean": "Average", "median": "Median"}.get(str(block.reference), "Reference")
            found.append(
                el("div", "rich-legend", el("span", "dashes"), f"{kind}: {axis.reference_text}")
            )
        return found

    def _legend(self, encoding: Encoding) -> list[Element]:
        if encoding.function:
            if encoding.channel == "size" and self.values.placed.block.mark_type.is_point:
                largest = np.fmax.reduce(
                    np.abs(self.values.numbers(encoding))[self._plain], initial=0
                )
                hollow = "; hollow: negative" * bool(self.is_hollow.any())
                return [el("span", "", f"largest: {self.brief(encoding, largest)}{hollow}")]
            if encoding.channel != "color" or self._shades is None:
                return []
            _, scheme, low, high = self._shades
            stops = ", ".join(self._shade_at(place, scheme).css for place in np.linspace(0, 1, 9))
            ramp = el("span", "ramp", style={"background": f"linear-gradient(90deg, {stops})"})
            return [
                el("span", "", self.brief(encoding, low)),
                ramp,
                el("span", "", self.brief(encoding, high)),
            ]
        if encoding.channel == "size" or (
            self.values.placed.block.layout in ("rows", "columns")
            and encoding.channel == "color"
            and self._labels_itself(encoding)
        ):
            return []
        codes, firsts = np.unique(self.values.codes(encoding), return_index=True)
        keys = []
        for code, index in zip(codes[:_MOST_IN_LEGEND].tolist(), firsts.tolist(), strict=False):
            fill = {"fill": self.colour(index)} if encoding.channel == "color" else None
            path = el(
                "path",
                "ink",
                d=self.shape(index) if encoding.channel == "shape" else SHAPES[1],
                style=fill,
            )
            keys.append(
                el(
                    "span",
                    "",
                    el("svg", "", path, viewBox="-1.3 -1.3 2.6 2.6"),
                    self.values.label(key_for(encoding), code),
                )
            )
        more = len(codes) - _MOST_IN_LEGEND
        return keys + [el("span", "", f"and {more:,} more")] * (more > 0)

    def _labels_itself(self, encoding: Encoding) -> bool:
        text = self.values.placed.block.on("text")
        return text is not None and not text.function and key_for(text) == key_for(encoding)
