"""The overview: a Plotly figure of heatmaps, under markup for its words and outlines.

Both place things by fractions of the same box.
"""

import base64
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dashboard.analysis.buckets import finite_part
from dashboard.analysis.distributions.bins import Floats
from dashboard.analysis.distributions.frame import Frame
from dashboard.analysis.distributions.ordering import Arrangement, table_rows
from dashboard.analysis.distributions.picks import picked_in
from dashboard.analysis.distributions.picture import (
    Shading,
    box_lines,
    box_marks_of,
    reduced,
    shading_of,
)
from dashboard.errors import InputError
from dashboard.panels.colours import CATEGORIES, colour_scale, levels, stops_of
from dashboard.panels.distributions.axis import axis, stands_upright
from dashboard.panels.distributions.labels import band_names, band_spans, row_names
from dashboard.panels.distributions.panes import Pane
from dashboard.panels.distributions.table import ordinary_title
from dashboard.panels.distributions.tracks import Track, tracks_of
from dashboard.panels.markup import Element, button, el, gesture, icon, icon_button
from dashboard.tables.arrow_values import to_floats

_MANY_BANDS = 20


def picture(panes: list[Pane], room: int) -> tuple[dict[str, Any], Element]:
    live, laid = panes[-1].frame, tracks_of(panes, room)
    shadings = {one.name: shading_of(live, one.name) for one in live.spec.columns}
    traces = [
        _trace(track, *_image(pane, track, shadings))
        for pane, tracks in zip(panes, laid, strict=True)
        for track in tracks
        if len(pane.shown) and track.kind in ("spread", "strip")
    ]
    bare = {"range": [0, 1], "visible": False, "fixedrange": True}
    layout = {
        "margin": dict.fromkeys("lrtb", 0),
        "xaxis": bare,
        "yaxis": bare | {"range": [1, 0]},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "hovermode": False,
        "dragmode": False,
    }
    over = [
        _overlay(pane, tracks, room, len(panes) > 1)
        for pane, tracks in zip(panes, laid, strict=True)
    ]
    return {"data": traces, "layout": layout}, el("Fragment", "", *over)


def _image(pane: Pane, track: Track, shadings: dict[str, Shading]) -> tuple[Floats, str | None]:
    """Its lines, and their scheme. Texts have none."""
    frame, spec = pane.frame, pane.frame.spec
    if track.kind == "spread":
        shown, look = frame.drawn(track.name).of_rows(pane.rows), spec.look_of(track.name)
        if look.kind == "boxes" and shown.bins.positions is not None:
            marks = box_marks_of(frame, track.name)[pane.rows]
            return box_lines(marks, pane.starts, look.reduce), look.scheme
        intensities = shadings[track.name].intensities(shown)
        return reduced(intensities, pane.starts, look.reduce), look.scheme
    values, source = frame.values(track.name), frame.source
    if not source.column(track.name).is_scaled:
        # By the whole column, so that a text has one colour in every pane.
        kinds = source.counts(track.name).places_of(values.take(pane.rows[pane.starts]))
        shades = np.nan_to_num(kinds % len(CATEGORIES) + 1) / len(CATEGORIES)
        return shades[:, None], None
    ends = _reach(frame, track.name)
    with np.errstate(all="ignore"):
        shades = (to_floats(values)[pane.rows] - ends.min(initial=np.inf)) / (
            np.ptp(ends) if len(ends) else 1
        )
    how = spec.look_of(spec.columns[0].name).reduce
    lines = reduced(np.nan_to_num(np.sqrt(np.clip(shades, 0, 1))), pane.starts, how)
    return lines[:, None], ("Purples", "Greens")[track.index % 2]


def _reach(frame: Frame, name: str) -> Floats:
    """What a strip would show without filters, so that all panes have one scale."""
    if not frame.spec.is_grouped:
        return finite_part(frame.source.counts(name))[0]
    try:
        places = to_floats(frame.unfiltered().values(name))
    except InputError:  # Only the filters make the slices few enough.
        places = to_floats(frame.values(name))
    return places[np.abs(places) < 1e300]


def _trace(track: Track, intensities: Floats, scheme: str | None) -> dict[str, Any]:
    light, dark = (
        colour_scale(stops_of(scheme, dark) if scheme else ["rgba(0,0,0,0)", *CATEGORIES])
        for dark in (False, True)
    )
    lines, steps = intensities.shape
    packed = base64.b64encode(levels(intensities).tobytes()).decode()
    return {
        "type": "heatmap",
        "z": {"dtype": "u1", "bdata": packed, "shape": f"{lines},{steps}"},
        "x0": track.left + track.width / steps / 2,
        "dx": track.width / steps,
        "y0": 0.5 / lines,
        "dy": 1 / lines,
        "zmin": 0,
        "zmax": 255,
        "colorscale": light,
        "meta": {"dark": dark},
        "showscale": False,
    }


def _overlay(pane: Pane, tracks: list[Track], room: int, titled: bool) -> Element:
    drawn = [track for track in tracks if track.kind in ("spread", "strip")]
    span = Track("", "", 0, drawn[0].left, drawn[-1].left + drawn[-1].width - drawn[0].left)
    parts: list[Element | None] = [_title(pane, span) if titled else None]
    for track in tracks:
        if track.kind == "places":
            parts.append(_places(pane, track))
        elif track.kind == "names":
            parts.append(el("div", "track row-names", *row_names(pane), style=track.style))
        elif track.kind == "bands":
            parts.append(el("div", "track row-labels", *band_names(pane), style=track.style))
        else:
            parts.append(_track(pane, track, room))
    outlines = [
        el("div", "band faint" if len(pane.arranged.bands) > _MANY_BANDS else "band", style=style)
        for style in band_spans(pane)
    ]
    marks = _picked_marks(pane) if pane.pin is None else None
    nothing = None if len(pane.shown) else el("p", "empty", "The filters leave no rows.")
    parts.append(
        el(
            "div",
            "track outlines",
            marks,
            *outlines,
            nothing,
            _progress(pane.arranged),
            style=span.style,
        )
    )
    return el("div", "spread-pane", *parts, key=str(pane.pin))


def _title(pane: Pane, span: Track) -> Element:
    size = el("span", "quiet", f"{len(pane.frame):,}")
    order = pane.frame.spec.order
    tip = f"{pane.title}, ordered by {order.column if order.by == 'column' else order.by}"
    words = el("span", "clip pane-name", pane.title, title=tip)
    if pane.pin is None:
        return el("div", "pane-heading", words, size, style=span.style)
    unpin = icon_button(
        "unpin", "x", f"Unpin: {pane.title}", gesture("unpin_overview", index=pane.pin)
    )
    return el("div", "pane-heading", words, size, unpin, style=span.style)


def _track(pane: Pane, track: Track, room: int) -> Element:
    frame, width, under = pane.frame, track.width * room, None
    if track.kind == "spread":
        column = frame.counted(track.name)
        bins, title = column.bins, frame.spread(track.name).title
        under = axis(bins, column.counts.sum(axis=0), width, stands_upright(bins, width))
    else:
        bins, title = None, ordinary_title(frame, track.name)
    brush = el(
        "RowBrush",
        "row-brush",
        shown=[pane.shown.start, pane.shown.stop],
        lines=len(pane.starts),
        bins=len(bins) if bins else 0,
        column=track.name,
        pin=pane.pin,
    )
    name = el("span", "track-name clip", title if bins else track.name, title=title)
    return el("div", f"track {track.kind}-track", name, brush, under, style=track.style)


def _runs(flags: NDArray[np.bool_]) -> list[list[int]]:
    runs: list[list[int]] = (
        np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2).tolist()
    )
    return runs


def _picked_lines(pane: Pane) -> NDArray[np.bool_]:
    return reduced(picked_in(pane.frame)[pane.rows].astype(float), pane.starts, "max") > 0


def _upright(classes: str, pane: Pane, *paths: Element) -> Element:
    box = f"0 0 100 {max(1, len(pane.starts))}"
    return el("svg", classes, *paths, viewBox=box, preserveAspectRatio="none")


def _picked_marks(pane: Pane) -> Element:
    """The rest is veiled, and the selected lines have a mark at the edge."""
    picked = _picked_lines(pane)
    veil = "".join(f"M0 {a}H100V{b}H0z" for a, b in _runs(~picked)) if picked.any() else ""
    edge = "".join(f"M0 {a}V{b}M100 {a}V{b}" for a, b in _runs(picked))
    return _upright("picked-lines", pane, el("path", "veil", d=veil), el("path", "edge", d=edge))


def _places(pane: Pane, track: Track) -> Element:
    """The longer a line, the farther down the table its row is."""
    places = Arrangement(table_rows(pane.frame, pane.arranged)).places[pane.rows]
    lengths = reduced(100 * (places + 1.0) / max(1, len(pane.frame)), pane.starts, "mean")
    lines = np.array([f"M0 {at}h{length:.0f}v1H0z" for at, length in enumerate(lengths.tolist())])
    picked = _picked_lines(pane)
    paths = (
        el("path", name, d="".join(lines[which]))
        for name, which in (("whole", ~picked), ("picked", picked))
    )
    tip = "Each row’s place in the table: the longer the line, the farther down"
    return el(
        "div",
        "track places",
        el("span", "track-name", icon("table")),
        _upright("", pane, *paths),
        style=track.style,
        title=tip,
    )


def _progress(arranged: Arrangement) -> Element | None:
    if arranged.progress is None:
        return None
    bar = el("progress", value=arranged.progress or None, aria_label="Clustering")
    cancel = button("tool outlined cancel-clustering", gesture("cancel_clustering"), "Cancel")
    return el("div", "clustering", el("div", "", "Finding alike rows…", bar, cancel))
