"""The side pane: the selection against the rest, and how the overview looks."""

import numpy as np
from numpy.typing import NDArray

from dashboard.analysis.distributions.bins import Floats
from dashboard.analysis.distributions.descriptors import DESCRIPTORS, describe
from dashboard.analysis.distributions.frame import Counted, Frame
from dashboard.analysis.distributions.picks import picked_in
from dashboard.analysis.distributions.picture import Shading, scaling_of
from dashboard.analysis.formatting import compact, share
from dashboard.panels.colours import SCHEMES, png
from dashboard.panels.distributions import glyphs
from dashboard.panels.distributions.panes import Pane
from dashboard.panels.distributions.table import total_title
from dashboard.panels.markup import Child, Element, button, choice, el, gesture, icon, text_box

_ROOM = 212
_NAMED = 4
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
        column = frame.counted(spread.name)
        total = column.counts.sum(axis=0)
        peak = int(total.argmax())
        most = f"The fullest bin is {column.bins.labels[peak]} ({share(total[peak], total.sum())})."
        most = most if (total == total[peak]).sum() == 1 else "No one bin is the fullest."
        most += " The bins are not equally wide." * column.bins.is_uneven
        if frame.spec.slices and frame.spec.slices.covers > 1:
            most += f" Slices overlap, so a value counts up to {frame.spec.slices.covers} times."
        parts += [
            el("h3", "clip", spread.name),
            glyphs.merged(column.bins, total, 0 * total, frame.spec.look.header),
            glyphs.axis(column.bins, _ROOM),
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
        column = frame.counted(spread.name)
        sums = np.array([picked @ column.counts, ~picked @ column.counts])
        parts += [
            el("h3", "clip", spread.name),
            _overlaid(column, sums),
            glyphs.axis(column.bins, _ROOM),
        ]
        fine = frame.measurable(spread.name)
        both = Counted(fine.bins, np.array([picked @ fine.counts, ~picked @ fine.counts]))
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


def _overlaid(column: Counted, sums: Floats) -> Element:
    shares = sums / np.maximum(sums.sum(axis=1, keepdims=True), 1e-300)
    ours, theirs = shares / (shares.max() or 1)
    texts = [
        f"{label}: {mine:.1%} of the selected, {other:.1%} of the rest"
        for label, mine, other in zip(column.bins.labels, *shares.tolist(), strict=True)
    ]
    marks = glyphs.bars("picked", ours), glyphs.outline("rest", theirs), *glyphs.tips(texts)
    return glyphs.chart(len(column.bins), *marks)


def _figures(both: Counted, total: str, caveat: str) -> Element:
    lines = [(total, [compact(amount, 4) for amount in both.totals.tolist()])]
    for name in ("mean", "median", "stdev") if both.bins.positions is not None else ():
        write = (
            both.bins.write if DESCRIPTORS[name].is_position else lambda score: compact(score, 3)
        )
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


def _looks(panes: list[Pane]) -> Element:
    frame = panes[-1].frame
    spec, look = frame.spec, frame.spec.look
    scaling = scaling_of(frame, spec.order, look)
    shading = Shading.of(look, scaling, [pane.frame.counted() for pane in panes])
    is_ordered = any(frame.counted(one.name).bins.positions is not None for one in spec.columns)
    is_heat = look.kind == "heatmap" or not is_ordered

    def setting(
        part: str, label: str, value: str, options: dict[str, str], tip: str | None = None
    ) -> Element:
        control = choice(f"look-{part}", label, value, options, gesture("set_look", part=part))
        return el("label", "setting", label, control, key=part, title=tip)

    strengths = {f"{m:g}": f"{m:g}" for m in sorted({*_STRENGTHS, look.strength or 1})}
    automatic = "Automatic" if look.strength else f"Automatic: {shading.strength:g}"
    top = "a row’s highest" if shading.highest is None else compact(shading.highest, 3)
    legend = el(
        "div",
        "legend",
        el("img", src=png(shading.bend(np.linspace(0, 1, 200))[None], look.scheme), alt=""),
        el("span", "", "0"),
        el("span", "", top),
    )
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
            look.curve,
            {"power": "Power", "sigmoid": "Sigmoid"},
            "1 − (1 − v)^m, or 2 / (1 + e^(−mv)) − 1",
        ),
        setting(
            "strength",
            "Strength",
            f"{look.strength:g}" if look.strength else "",
            {"": automatic, **strengths},
            "The curve’s m: the higher, the darker small values are",
        ),
    ]
    cells = {"histogram": "Histograms", "strip": "Heat strips"} | (
        {"box": "Box plots"} if is_ordered else {}
    )
    crowded = any(len(pane.starts) < len(pane.shown) for pane in panes)
    return el(
        "section",
        "looks",
        el("h2", "", "Look"),
        legend
        if is_heat
        else el("p", "hint", "Minimum to maximum, the average, and one std dev each way."),
        setting("kind", "Overview", look.kind, {"heatmap": "Heatmap", "boxes": "Box plots"})
        if is_ordered
        else None,
        setting("scheme", "Colours", look.scheme, SCHEMES),
        *(heat if is_heat else ()),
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
