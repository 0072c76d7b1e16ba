"""The overview: a Plotly figure of heatmaps, under markup for its words and outlines.

Both place things by fractions of the same box.
"""

import base64
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dashboard.analysis.buckets import finite_part
from dashboard.analysis.distributions.bins import Floats
from dashboard.analysis.distributions.ordering import Arrangement, table_rows
from dashboard.analysis.distributions.picks import picked_in
from dashboard.analysis.distributions.picture import (
    Shading,
    box_lines,
    box_marks_of,
    reduced,
    scaling_of,
)
from dashboard.analysis.formatting import counted
from dashboard.panels.colours import (
    CATEGORIES,
    colour_scale,
    levels,
    scheme_at,
    stops_of,
)
from dashboard.panels.distributions import glyphs
from dashboard.panels.distributions.panes import Pane
from dashboard.panels.markup import Element, button, el, gesture, icon, icon_button
from dashboard.tables.arrow_values import to_floats

_PLACES, _STRIP, _GAP, _BETWEEN_PANES, _LABELS = 22, 30, 4, 14, 84
_LEAST_LABELLED, _LABEL_HEIGHT = 15, 10
_MANY_BANDS = 20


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


def _tracks(panes: list[Pane], room: int) -> list[list[Track]]:
    spec = panes[-1].frame.spec
    wanted = []
    for pane in panes:
        parts = [("places", "", 0, _PLACES)] if pane.pin is None and spec.table else []
        parts += [("spread", one.name, at, 0) for at, one in enumerate(spec.columns)]
        parts += [("strip", name, at, _STRIP) for at, name in enumerate(spec.strips)]
        has_words = pane.arranged.bands or len(pane.shown) * _LEAST_LABELLED <= pane.pixels
        parts += [("labels", "", 0, _LABELS)] if has_words and pane.pin is None else []
        wanted.append(parts)
    fixed = sum(part[3] + _GAP for parts in wanted for part in parts) + _BETWEEN_PANES * (
        len(panes) - 1
    )
    each = max(20, (room - fixed) / (len(panes) * len(spec.columns)))
    whole, left = fixed + each * len(panes) * len(spec.columns), 0.0
    laid: list[list[Track]] = []
    for parts in wanted:
        laid.append([])
        for kind, name, index, width in parts:
            laid[-1].append(Track(kind, name, index, left / whole, (width or each) / whole))
            left += (width or each) + _GAP
        left += _BETWEEN_PANES
    return laid


def picture(panes: list[Pane], room: int) -> tuple[dict[str, Any], Element]:
    live, laid = panes[-1].frame, _tracks(panes, room)
    look, scaling = live.spec.look, scaling_of(live, live.spec.order, live.spec.look)
    shadings = {
        one.name: Shading.of(look, scaling, [pane.frame.counted(one.name) for pane in panes])
        for one in live.spec.columns
    }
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


def _image(pane: Pane, track: Track, shadings: dict[str, Shading]) -> tuple[Floats, list[str]]:
    look = pane.frame.spec.look
    if track.kind == "spread":
        shown = pane.frame.counted(track.name).of_rows(pane.rows)
        stops = stops_of(scheme_at(look.scheme, track.index))
        if look.kind == "boxes" and shown.bins.positions is not None:
            return box_lines(
                box_marks_of(pane.frame, track.name)[pane.rows], pane.starts, look.reduce
            ), stops
        return reduced(shadings[track.name].intensities(shown), pane.starts, look.reduce), stops
    values, source = pane.frame.values(track.name), pane.frame.source
    if not source.column(track.name).is_scaled:
        # By the whole column, so that a text has one colour in every pane.
        kinds = source.counts(track.name).places_of(values.take(pane.rows[pane.starts]))
        shades = np.nan_to_num(kinds % len(CATEGORIES) + 1) / len(CATEGORIES)
        return shades[:, None], ["#fff", *CATEGORIES]
    ends, _ = finite_part(source.counts(track.name))
    with np.errstate(all="ignore"):
        shades = (to_floats(values)[pane.rows] - ends.min(initial=np.inf)) / (
            np.ptp(ends) if len(ends) else 1
        )
    lines = reduced(np.nan_to_num(np.sqrt(np.clip(shades, 0, 1))), pane.starts, look.reduce)
    return lines[:, None], stops_of(("Purples", "Greens")[track.index % 2])


def _trace(track: Track, intensities: Floats, stops: list[str]) -> dict[str, Any]:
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
        "colorscale": colour_scale(stops),
        "showscale": False,
    }


def _overlay(pane: Pane, tracks: list[Track], room: int, titled: bool) -> Element:
    drawn = [track for track in tracks if track.kind in ("spread", "strip")]
    span = Track("", "", 0, drawn[0].left, drawn[-1].left + drawn[-1].width - drawn[0].left)
    parts: list[Element | None] = [_title(pane, span) if titled else None]
    for track in tracks:
        if track.kind == "places":
            parts.append(_places(pane, track))
        elif track.kind == "labels":
            parts.append(el("div", "track row-labels", *_labels(pane), style=track.style))
        else:
            parts.append(_track(pane, track, room))
    outlines = [
        el("div", "band faint" if len(pane.arranged.bands) > _MANY_BANDS else "band", style=style)
        for _, style in _bands(pane)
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
    is_spread = track.kind == "spread"
    bins = pane.frame.counted(track.name).bins if is_spread else None
    brush = el(
        "RowBrush",
        "row-brush",
        shown=[pane.shown.start, pane.shown.stop],
        lines=len(pane.starts),
        bins=len(bins) if bins else 0,
        column=track.name,
        pin=pane.pin,
    )
    name = el("span", "track-name clip", track.name, title=track.name)
    axis = glyphs.axis(bins, track.width * room) if bins else None
    return el("div", f"track {track.kind}-track", name, brush, axis, style=track.style)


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


def _span(pane: Pane, start: int, stop: int) -> dict[str, str]:
    size = len(pane.shown)
    return {
        "top": f"{(start - pane.shown.start) / size:.3%}",
        "height": f"{(stop - start) / size:.3%}",
    }


def _bands(pane: Pane) -> list[tuple[int, dict[str, str]]]:
    clipped = [
        (max(b.start, pane.shown.start), min(b.stop, pane.shown.stop)) for b in pane.arranged.bands
    ]
    return [(at, _span(pane, *ends)) for at, ends in enumerate(clipped) if ends[0] < ends[1]]


def _labels(pane: Pane) -> list[Element]:
    """The bands' names, or without bands, the rows' own."""
    if not pane.arranged.bands:
        return [
            el(
                "span",
                "row-label",
                el("span", "clip", pane.frame.label(row)),
                style=_span(pane, at, at + 1),
            )
            for at, row in zip(pane.shown, pane.rows.tolist(), strict=True)
        ]
    labels, free_from = [], -_LABEL_HEIGHT / 2
    named = {given.name for given in pane.frame.spec.names}
    for index, style in _bands(pane):
        band = pane.arranged.bands[index]
        pick = gesture("pick_rows", start=band.start, stop=band.stop, of="overview")
        tip = f"{band.name}: {counted(band.stop - band.start, 'row')}. Click to select."
        top, height = (float(style[part][:-1]) * pane.pixels / 100 for part in ("top", "height"))
        start = top + (height - _LABEL_HEIGHT) / 2
        fits = start >= free_from or height >= _LABEL_HEIGHT or band.name in named
        free_from = start + _LABEL_HEIGHT if fits else free_from
        words = el("span", "clip", band.name) if fits else None
        labels.append(
            button("row-label band-label", pick, words, style=style, title=tip, aria_label=tip)
        )
    return labels


def _progress(arranged: Arrangement) -> Element | None:
    if arranged.progress is None:
        return None
    bar = el("progress", value=arranged.progress or None, aria_label="Clustering")
    cancel = button("tool outlined cancel-clustering", gesture("cancel_clustering"), "Cancel")
    return el("div", "clustering", el("div", "", "Finding alike rows…", bar, cancel))
