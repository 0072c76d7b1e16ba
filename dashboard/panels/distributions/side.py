"""The side pane: the selection against the rest, and how the overview looks."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

from dashboard.analysis.distributions.descriptors import DESCRIPTORS, describe
from dashboard.analysis.distributions.frame import BinCounts, Frame
from dashboard.analysis.distributions.picks import picked_in
from dashboard.analysis.distributions.picture import Shading, scaling_of, shading_of
from dashboard.analysis.formatting import compact, share
from dashboard.panels.colours import DARK_SCHEMES, SCHEMES
from dashboard.panels.distributions import glyphs
from dashboard.panels.distributions.axis import axis
from dashboard.panels.distributions.panes import Pane
from dashboard.panels.distributions.table import total_title
from dashboard.panels.markup import Child, Element, button, choice, el, gesture, icon, text_box
from dashboard.view.distributions import Look

_ROOM = 202
_NAMED = 4
_UNEQUAL = {
    "evened": " Wider bins are scaled down.",
    "counted": " The bins are not equally wide.",
}
_STRENGTHS = (0.5, 1, 2, 3, 5, 8, 15, 30, 100, 300)


def side(panes: list[Pane]) -> Element:
    pane = panes[-1]
    picked = picked_in(pane.frame)
    about = _comparison(pane, picked) if picked.any() else _whole(pane.frame)
    return el("Fragment", "", el("section", "comparison", *about), _looks(panes))


def _whole(frame: Frame) -> list[Child]:
    parts: list[Child] = [el("h2", "", f"All {len(frame):,} together")]
    if not len(frame):
        return [el("p", "hint", "The filters leave no rows.")]
    for spread in frame.spec.columns:
        column = frame.parted(spread.name, np.zeros(len(frame), dtype=bool))
        look = frame.spec.look_of(spread.name)
        total = column.counts.sum(axis=0)
        peak = int(total.argmax())
        most = f"The fullest bin is {column.bins.labels[peak]} ({share(total[peak], total.sum())})."
        most = most if (total == total[peak]).sum() == 1 else "No one bin is the fullest."
        if column.bins.widths is not None:
            most += _UNEQUAL[look.wide_bins]
        if spread.from_values and frame.source.counts(spread.from_values).blanks:
            most += f" Rows where {spread.from_values} is blank are left out."
        parts += [
            el("h3", "clip", spread.title),
            glyphs.merged(column, look),
            axis(column.bins, total, _ROOM),
            el("p", "hint peak", most) if total.any() else None,
        ]
    return [
        *parts,
        el("p", "hint", "Drag over the overview, or click rows, to compare them with the rest."),
    ]


def _comparison(pane: Pane, picked: NDArray[np.bool_]) -> list[Child]:
    frame, rows = pane.frame, pane.arranged.rows[picked[pane.arranged.rows]]
    names = ", ".join(frame.label(row) for row in rows[:_NAMED].tolist())
    parts: list[Child] = [
        el(
            "h2",
            "",
            f"{len(rows):,} selected",
            button("tool link clear-picks", gesture("clear_picks"), "Clear"),
        ),
        el("p", "hint picked-names", names + ("…" if len(rows) > _NAMED else "")),
        _naming(pane, picked),
        el(
            "div",
            "pick-tools",
            button(
                "tool outlined keep-picks",
                gesture("keep_picks", keep=True),
                icon("funnel"),
                "Keep",
                title="Keep only these, in every tab",
            ),
            button(
                "tool outlined exclude-picks",
                gesture("keep_picks", keep=False),
                icon("slash-circle"),
                "Exclude",
                title="Leave these out, in every tab",
            ),
            button(
                "tool outlined zoom-picks", gesture("zoom_to_picks"), icon("zoom-in"), "Zoom to"
            ),
            button(
                "tool outlined find-alike",
                gesture("order_by_likeness"),
                icon("bullseye"),
                "Find alike",
                title=f"Order by likeness to {frame.label(int(rows[0]))}",
            ),
        ),
    ]
    for spread in frame.spec.columns:
        column = frame.parted(spread.name, picked)
        parts += [
            el("h3", "clip", spread.title),
            _overlaid(column, frame.spec.look_of(spread.name)),
            axis(column.bins, column.counts.sum(axis=0), _ROOM),
        ]
        both = frame.parted(spread.name, picked, finely=True)
        parts.append(_figures(both, total_title(spread), "≈ " * frame.is_estimated(spread.name)))
    return parts


def _naming(pane: Pane, picked: NDArray[np.bool_]) -> Element | None:
    """When just a cluster is selected."""
    for index, band in enumerate(
        pane.arranged.bands if pane.frame.spec.order.by == "cluster" else ()
    ):
        if (
            band.stop - band.start == picked.sum()
            and picked[pane.arranged.rows[band.start : band.stop]].all()
        ):
            box = text_box(
                "cluster-name",
                "Name of the cluster",
                band.name,
                enter=gesture("name_cluster", index=index),
            )
            save = button(
                "tool outlined name-cluster", {"do": "enter", "box": ".cluster-name"}, "Rename"
            )
            return el("div", "naming", box, save, key=index)
    return None


def _overlaid(column: BinCounts, look: Look) -> Element:
    shares = column.counts / np.maximum(column.totals[:, None], 1e-300)
    heights = BinCounts(column.bins, shares).drawn(look).counts
    ours, theirs = heights / (heights.max() or 1)
    texts = [
        f"{label}: {mine:.1%} of the selected, {other:.1%} of the rest"
        for label, mine, other in zip(column.bins.labels, *shares.tolist(), strict=True)
    ]
    marks = glyphs.bars("picked", ours), glyphs.outline("rest", theirs), *glyphs.tips(texts)
    return glyphs.chart(len(column.bins), *marks)


def _figures(both: BinCounts, total: str, caveat: str) -> Element:
    lines = [(total, [compact(amount, 4) for amount in both.totals.tolist()])]
    for name in ("mean", "median", "stdev") if both.bins.positions is not None else ():
        write: Callable[[float], str] = both.bins.write
        if not DESCRIPTORS[name].is_position:
            write = both.bins.write_length if both.bins.column else partial(compact, digits=3)
        scores = describe(both, name).tolist()
        lines.append(
            (
                caveat + DESCRIPTORS[name].title.replace("Standard deviation", "Std dev"),
                ["–" if np.isnan(s) else write(s) for s in scores],
            )
        )
    head = el("tr", "", el("td"), el("th", "picked-key", "Selected"), el("th", "rest-key", "Rest"))
    rows = [
        el("tr", "", el("th", "", title), *(el("td", "", t) for t in texts))
        for title, texts in lines
    ]
    return el("table", "figures", el("tbody", "", head, *rows))


def _legend(shading: Shading, scheme: str) -> Element:
    """The colours are evenly spaced, so the number in the middle shows how they are bent."""
    strongest = float(shading.bend(np.ones(1))[0])
    half = shading.share_at(strongest / 2)
    if shading.highest is None:
        middle, top = f"{half:.0%}", "Row’s peak"
    else:
        middle, top = compact(half * shading.highest, 2), compact(shading.highest, 3)
    return el(
        "div",
        "legend",
        glyphs.image("", np.linspace(0, strongest, 200)[None], scheme),
        el("span", "", "0"),
        el("span", "", top),
        el("small", "", middle),
    )


def _looks(panes: list[Pane]) -> Element:
    frame, spec = panes[-1].frame, panes[-1].frame.spec
    titles = {spread.name: spread.title for spread in spec.columns}
    name = spec.styling if spec.styling in titles else spec.columns[0].name
    look, bins, shading = spec.look_of(name), frame.counted(name).bins, shading_of(frame, name)
    scaling, is_ordered = scaling_of(frame, spec.order, look), bins.positions is not None
    is_heat = look.kind == "heatmap" or not is_ordered

    def setting(
        part: str, label: str, value: str, options: dict[str, str], tip: str | None = None
    ) -> Element:
        act = gesture("set_look", part=part, name=name)
        control = choice(f"look-{part}", label, value, options, act)
        return el("label", "setting", label, control, key=part, title=tip)

    strengths = {f"{m:g}": f"{m:g}" for m in sorted({*_STRENGTHS, look.strength or 1})}
    automatic = "Automatic" if look.strength else f"Automatic: {compact(shading.strength, 3)}"
    whose = choice("look-of", "Look of", name, titles, gesture("choose_styled"))
    heat = [
        setting(
            "scaling",
            "Scale",
            scaling,
            {"row": "Each row its own", "global": "One for all rows"},
            "Per-row scaling compares shapes, and global scaling compares counts",
        ),
        setting(
            "curve",
            "Curve",
            shading.curve,
            {"power": "Power", "sigmoid": "Sigmoid", "log": "Logarithmic"},
            "1 − (1 − v)^m; 2 / (1 + e^(−mv)) − 1; or ln(1 + mv) / ln(1 + m)",
        ),
        setting(
            "strength",
            "Strength",
            f"{look.strength:g}" if look.strength else "",
            {"": automatic, **strengths},
            "The curve’s m: the higher, the stronger small values are",
        ),
    ]
    cells = {"histogram": "Histograms", "strip": "Heat strips"} | (
        {"box": "Box plots"} if is_ordered else {}
    )
    crowded = any(len(pane.starts) < len(pane.shown) for pane in panes)
    return el(
        "section",
        "looks",
        el("h2", "setting", "Look of", whose) if len(titles) > 1 else el("h2", "", "Look"),
        _legend(shading, look.scheme)
        if is_heat
        else el("p", "hint", "Minimum to maximum, the average, and one std dev each way."),
        setting("kind", "Overview", look.kind, {"heatmap": "Heatmap", "boxes": "Box plots"})
        if is_ordered
        else None,
        glyphs.themed(
            *(setting("scheme", "Colours", look.scheme, s) for s in (SCHEMES, DARK_SCHEMES))
        ),
        *(heat if is_heat else ()),
        setting(
            "wide_bins",
            "Wide bins",
            look.wide_bins,
            {"evened": "Scaled down", "counted": "As counted"},
            "A bin that is twice as wide holds more for that alone",
        )
        if bins.widths is not None
        else None,
        setting(
            "reduce",
            "Crowded rows",
            look.reduce,
            {"min": "Minimum", "mean": "Average", "max": "Maximum"},
            "What a line shows where several rows share it",
        )
        if crowded
        else None,
        setting("cells", "Table cells", look.cells if look.cells in cells else "histogram", cells)
        if spec.table
        else None,
        setting(
            "header",
            "Merged bars",
            look.header,
            {"linear": "Linear", "log": "Logarithmic", "sqrt": "Square root"},
        ),
    )
