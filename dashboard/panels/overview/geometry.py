"""Where the overview's rows and columns are, in pixels, and which rows are worth drawing."""

from dataclasses import dataclass
from itertools import accumulate
from typing import Annotated, Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pydantic import Field

from dashboard.analysis.formatting import writer
from dashboard.analysis.overview.listing import Listing
from dashboard.tables.arrow_values import to_values
from dashboard.tables.cache import fingerprint
from dashboard.view.base import Frozen

UNGROUPED_WIDTH = 260
MOST_LISTED = 200_000
"""Browsers cannot scroll an element of any height."""

_HEADING_HEIGHT = 70
_AXIS_HEIGHT = 14
_SCROLLBAR = 12
_LEAST_PANEL = 400
_LEAST_LABELS = 200
_LABELS_ON_A_PHONE = 170
_SPARE_ROWS = 12
_DIGIT, _BOLD_DIGIT = 7.0, 7.2


class Viewport(Frozen):
    """What the browser knows of its own size and scrolling. It is no part of the view."""

    window_width: Annotated[int, Field(ge=0, le=20_000)] = 1366
    window_height: Annotated[int, Field(ge=0, le=20_000)] = 768
    height: Annotated[int, Field(ge=0, le=10_000)] = 600
    list_key: str = ""
    first: Annotated[int, Field(ge=0)] = 0
    """The top row of the list, if that is still the list that `list_key` names."""
    follow: Annotated[int, Field(ge=0, le=2**53)] | None = None
    """A position in the sheet whose group should be brought into view."""
    first_column: Annotated[int, Field(ge=0)] = 0
    """The first of the columns that the sheet needs cells for."""
    is_phone: bool = False
    """The panels are stacked, as assets/sharing.css says."""


@dataclass(frozen=True)
class Geometry:
    """The overview's sizes in pixels, and which of its rows are drawn."""

    panel_width: int
    widths: list[int]
    """The widths of the labels, the children's bars and each summary."""
    row_height: int
    list_key: str
    listed: int
    drawn: range
    follow: int | None
    sheet_rows: range | None
    """The positions that the list covers, if it is in sheet order."""

    @property
    def lefts(self) -> list[int]:
        """Where each column of the figure starts in it, and where the last ends."""
        return list(accumulate(self.widths[1:], initial=0))

    def to_json(self) -> dict[str, Any]:
        return {
            "key": self.list_key,
            "rows": self.listed,
            "rowHeight": self.row_height,
            "drawn": [self.drawn.start, self.drawn.stop],
            "labelWidth": self.widths[0],
            "width": sum(self.widths),
            "summaries": len(self.widths) - 2,
            "follow": self.follow,
            "covers": [self.sheet_rows.start, self.sheet_rows.stop] if self.sheet_rows else None,
        }


def geometry_of(listing: Listing, viewport: Viewport) -> Geometry:
    node, overview = listing.node, listing.node.overview
    listed = min(len(listing.listed), MOST_LISTED)
    room = max(viewport.height - _HEADING_HEIGHT - (_AXIS_HEIGHT if overview.charts else 0), 100)
    row_height = min(88, max(54 if overview.charts else 38, room // max(listed, 1)))
    key = fingerprint((node.path, node.column.name, overview.search, overview.order))

    first, follow = viewport.first if viewport.list_key == key else 0, None
    sheet_rows = (
        range(node.start, node.start + node.counts.total) if listing.in_sheet_order else None
    )
    if sheet_rows and viewport.follow is not None and viewport.follow in sheet_rows:
        group = np.searchsorted(node.division.offsets, viewport.follow - node.start, side="right")
        first = follow = max(0, int(group) - 2)
    visible = room // row_height + 1
    first = max(0, min(first, listed - visible))
    drawn = range(max(0, first - _SPARE_ROWS), min(listed, first + visible + _SPARE_ROWS))
    return Geometry(*_widths(listing, viewport), row_height, key, listed, drawn, follow, sheet_rows)


def _widths(listing: Listing, viewport: Viewport) -> tuple[int, list[int]]:
    """The widths of the panel and its columns. It grows to nearly half the window, then scrolls."""
    overview = listing.node.overview
    least = 156 if overview.charts else 112
    summaries = [max(least, _result_width(listing, at)) for at in range(len(listing.summaries))]
    natural = [_label_width(listing), 76, *summaries]
    if viewport.is_phone:
        natural[:2] = _LABELS_ON_A_PHONE, 56
    needed = sum(natural) + _SCROLLBAR
    roomy = max(needed, _LEAST_PANEL, round(viewport.window_width * 0.26))
    panel = overview.width or min(roomy, round(viewport.window_width * 0.49))
    panel = (
        viewport.window_width
        if viewport.is_phone
        else max(200, min(panel, viewport.window_width - 240))
    )
    natural[0] = max(
        min(_LEAST_LABELS, natural[0]), min(natural[0], panel - _SCROLLBAR - sum(natural[1:]))
    )
    stretch = max(1, (panel - _SCROLLBAR) / sum(natural))
    return panel, [int(width * stretch) for width in natural]


def _result_width(listing: Listing, index: int) -> int:
    """What a summary's longest number needs, with the buttons that are beside its total."""
    summary, results = listing.summaries[index], listing.columns[index]
    if pa.types.is_large_string(results.type):
        return 0
    ends = to_values(pa.array(pc.min_max(results).values(), results.type))
    total = listing.total(summary)
    widths = [_DIGIT * len(summary.writer(end)) + 24 for end in ends if end is not None]
    buttons = 24 * (1 + (summary.criteria is not None))
    return round(
        max(
            [
                *widths,
                0 if total is None else _BOLD_DIGIT * len(summary.writer(total)) + 18 + buttons,
            ]
        )
    )


def _label_width(listing: Listing) -> int:
    node, division = listing.node, listing.node.division
    write = writer(node.source, node.column.name)
    some = range(0, len(division), len(division) // 16 + 1)
    label = max((len(division.label(index, write)) for index in some), default=0)
    digits = len(f"{node.start + node.counts.total:,}")
    return max(_LEAST_LABELS, 108 + 13 * digits, min(300, round(7.2 * (label + digits)) + 30))
