"""The Distributions tab."""

from typing import Any

import numpy as np

from dashboard.analysis.distributions.frame import Frame
from dashboard.analysis.distributions.ordering import listed_rows
from dashboard.analysis.distributions.picks import picked_in
from dashboard.analysis.distributions.recommendations import SAMPLE_ROWS, recommendations
from dashboard.analysis.source import Source
from dashboard.errors import InputError
from dashboard.panels.distributions.glyphs import image
from dashboard.panels.distributions.panes import Pane, panes_of
from dashboard.panels.distributions.picture import picture
from dashboard.panels.distributions.side import side
from dashboard.panels.distributions.table import table_block, table_columns
from dashboard.panels.distributions.tools import content_tools, order_tools, table_tools
from dashboard.panels.distributions.tracks import under_headings, wanted_width
from dashboard.panels.markup import Element, button, el, gesture, icon_button
from dashboard.tables.cache import fingerprint
from dashboard.view import View

_SIDE = 236
_PADDING = 20
_ABOVE_AND_BELOW = 210
_NOTHING = (
    "A distribution shows how the values of a group are spread, such as the ratings of each film. "
    "Add one to see all groups at once."
)


def distributions_drawing(
    source: Source, view: View, width: int, height: int, only_picture: bool = False
) -> dict[str, Any]:
    spec = view.distributions
    tools = content_tools(source, spec)
    if spec is None:
        return {"tools": tools, "message": el("p", "empty", _NOTHING)}
    try:
        panes = panes_of(source, view, max(50, height - _ABOVE_AND_BELOW))
        table = _table(panes[-1], width) if spec.table and not only_picture else None
        room = max(
            50, width - _SIDE * (not only_picture) - _PADDING - (table["width"] if table else 0)
        )
        panes = under_headings(panes, room)
        figure, overlay = picture(panes, room)
        return {
            "tools": el("Fragment", "", tools, order_tools(panes[-1])),
            "table": table,
            "figure": figure,
            "overlay": overlay,
            "titled": len(panes) > 1,
            "side": side(panes),
            "showMe": _show_me(panes[-1].frame) if spec.show_me else None,
            "waiting": any(pane.arranged.progress is not None for pane in panes),
        }
    except InputError as error:
        plain = spec.but(order={}, pins=(), sort=None, picked="", strips=(), beside=())
        mend = button(
            "tool outlined",
            gesture("use_distributions", spec=plain),
            "Show it in the table’s order",
        )
        words = el("div", "empty", el("p", "", str(error)), mend if plain != spec else None)
        return {"tools": tools, "message": words}


def _table(pane: Pane, width: int) -> dict[str, Any]:
    frame, spec = pane.frame, pane.frame.spec
    rows, columns = listed_rows(frame, pane.arranged), table_columns(frame, pane.arranged)
    picked = np.flatnonzero(picked_in(frame)[rows])
    edges = np.cumsum([column["width"] for column in columns])  # No column is cut in two.
    share = (width - _SIDE) * (0.36 if spec.pins else 0.56)
    most = min(share, width - _SIDE - _PADDING - wanted_width(spec))
    fitting = edges[max(1, int(np.searchsorted(edges, most)) - 1)]
    order = frame.source.table.version, frame.key(spec.order, spec.sort, spec.search)
    return {
        "tools": table_tools(spec, len(rows)),
        "columns": columns,
        "width": int(fitting) + 18,
        "rows": len(rows),
        "order": fingerprint(order),
        "picks": fingerprint(spec.picked),
        "firstPicked": int(picked[0]) if len(picked) else None,
        "block": table_block(frame, pane.arranged, 0),
    }


def _show_me(frame: Frame) -> Element:
    cards = [
        button(
            "recommendation",
            gesture("follow_recommendation", order=one.order, look=one.look),
            image("pixels", one.lines, one.look.scheme),
            el("span", "", one.title),
        )
        for one in (recommendations(frame) if len(frame) else ())
    ]
    sampled = f" Each shows a sample of {SAMPLE_ROWS} rows." if len(frame) > SAMPLE_ROWS else ""
    close = icon_button("", "x-lg", "Close", gesture("toggle_part", part="show_me"))
    heading = el(
        "div",
        "tool-row",
        el("span", "quiet", f"Click one to use it.{sampled}"),
        el("span", "spacer"),
        close,
    )
    return el("Fragment", "", heading, el("div", "recommendations", *cards))
