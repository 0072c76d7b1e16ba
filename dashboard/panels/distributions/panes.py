"""The overview's panes, one for the rows as they are filtered now and one for each pin."""

from dataclasses import dataclass
from functools import cached_property

from dashboard.analysis.distributions.bins import Integers
from dashboard.analysis.distributions.current import frame_of
from dashboard.analysis.distributions.frame import Frame
from dashboard.analysis.distributions.ordering import Arrangement, arrange
from dashboard.analysis.distributions.picture import line_starts
from dashboard.analysis.distributions.selecting import zoomed
from dashboard.analysis.filters.phrases import filter_phrase
from dashboard.analysis.selection import where_of
from dashboard.analysis.source import Source
from dashboard.view import View


@dataclass(frozen=True)
class Pane:
    title: str
    frame: Frame
    arranged: Arrangement
    pin: int | None
    pixels: int

    @cached_property
    def shown(self) -> range:
        return zoomed(self.frame.spec, len(self.frame))

    @property
    def rows(self) -> Integers:
        return self.arranged.rows[self.shown.start : self.shown.stop]

    @cached_property
    def starts(self) -> Integers:
        return line_starts(len(self.shown), self.pixels)


def panes_of(source: Source, view: View, pixels: int) -> list[Pane]:
    live = frame_of(source, view)
    sides = [(pin.filters, pin.order, at) for at, pin in enumerate(live.spec.pins)]
    panes = []
    for filters, order, pin in [*sides, (view.filters, live.spec.order, None)]:
        frame = live
        if pin is not None:
            spec = live.spec.but(order=order, zoom=(0, 1), picked="", names=())
            frame = Frame(source, where_of(source, filters), spec)
        # A pane is narrow, and “Utah” says enough where “state is Utah” would be cut.
        phrases = (
            filter_phrase(source, one).removeprefix(
                f"{one.column} is " * any(isinstance(v, str) for v in one.values)
            )
            for one in filters
            if one.applies
        )
        title = "; ".join(phrases)
        panes.append(
            Pane(title or "All rows", frame, arrange(frame, order, wait=False), pin, pixels)
        )
    return panes
