"""Where the upright parts of the overview go, as fractions of its width."""

from dataclasses import dataclass, replace

from dashboard.panels.distributions.axis import UPRIGHT_EXTRA, stands_upright
from dashboard.panels.distributions.labels import bands_width, names_width
from dashboard.panels.distributions.panes import Pane
from dashboard.view.distributions import Distributions

_PLACES, _STRIP, _GAP, _BETWEEN_PANES = 22, 30, 4, 14
_LEAST_BESIDE_NAMES = 56
_WORDS, _SPREAD = 170, 90
_TITLE = 24


@dataclass(frozen=True)
class Track:
    """One upright part of a pane."""

    kind: str
    name: str
    index: int
    left: float
    width: float

    @property
    def style(self) -> dict[str, str]:
        return {"left": f"{self.left:.3%}", "width": f"{self.width:.3%}"}


def wanted_width(spec: Distributions) -> int:
    """What the overview needs to be read. The table gives way to it."""
    pane = len(spec.columns) * _SPREAD + len(spec.strips) * (_STRIP + _GAP)
    return _WORDS + (len(spec.pins) + 1) * pane


def tracks_of(panes: list[Pane], room: int) -> list[list[Track]]:
    """Where the heatmaps would get too narrow, the pins go without names, and then all do."""
    spreads = len(panes) * len(panes[-1].frame.spec.columns)
    for first_named in (0, len(panes) - 1, len(panes)):
        wanted = [_parts(pane, at >= first_named, room) for at, pane in enumerate(panes)]
        fixed = sum(part[3] + _GAP for parts in wanted for part in parts)
        fixed += _BETWEEN_PANES * (len(panes) - 1)
        if (each := max(20, (room - fixed) / spreads)) >= _LEAST_BESIDE_NAMES:
            break
    whole, left = fixed + each * spreads, 0.0
    laid: list[list[Track]] = []
    for parts in wanted:
        laid.append([])
        for kind, name, index, width in parts:
            laid[-1].append(Track(kind, name, index, left / whole, (width or each) / whole))
            left += (width or each) + _GAP
        left += _BETWEEN_PANES
    return laid


def _parts(pane: Pane, is_named: bool, room: int) -> list[tuple[str, str, int, int]]:
    """The kind, name, index and width of each. Distributions share what is left."""
    spec, is_live = pane.frame.spec, pane.pin is None
    parts = [("places", "", 0, _PLACES)] if is_live and spec.table else []
    parts += [("names", "", 0, names_width(pane, room))] if is_named and len(pane.shown) else []
    parts += [("spread", one.name, at, 0) for at, one in enumerate(spec.columns)]
    parts += [("strip", name, at, _STRIP) for at, name in enumerate(spec.strips)]
    return parts + (
        [("bands", "", 0, bands_width(pane))] if is_live and pane.arranged.bands else []
    )


def under_headings(panes: list[Pane], room: int) -> list[Pane]:
    """With the height that their titles and axes leave them."""
    is_upright = any(
        stands_upright(panes[-1].frame.counted(track.name).bins, track.width * room)
        for track in tracks_of(panes, room)[-1]
        if track.kind == "spread"
    )
    taken = UPRIGHT_EXTRA * is_upright + _TITLE * (len(panes) > 1)
    return [replace(pane, pixels=max(50, pane.pixels - taken)) for pane in panes]
