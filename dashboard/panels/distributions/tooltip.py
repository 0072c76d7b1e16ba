"""The tip for a place in the overview."""

import numpy as np

from dashboard.analysis.distributions.picture import Shading, scaling_of
from dashboard.analysis.formatting import share
from dashboard.panels.distributions.glyphs import amount
from dashboard.panels.distributions.panes import Pane
from dashboard.panels.distributions.table import (
    ordinary_texts,
    ordinary_title,
    score_text,
    score_title,
)


def tooltip_text(pane: Pane, start: int, stop: int, column: str, at: int | None) -> str:
    """Of the rows that share a line, it names the one that gives the colour, or the first."""
    frame, rows = pane.frame, pane.arranged.rows[start:stop]
    if not len(rows):
        return ""
    spec, row = frame.spec, int(rows[0])
    if at is None:
        lines = [f"{ordinary_title(frame, column)}: {ordinary_texts(frame, column, rows[:1])[0]}"]
    else:
        counted = frame.counted(column)
        at = min(at, len(counted.bins) - 1)
        look, weight = spec.look_of(column), frame.spread(column).weight
        if look.reduce != "mean":
            drawn = frame.drawn(column)
            shading = Shading.of(look, scaling_of(frame, spec.order, look), [drawn])
            shades = shading.intensities(drawn.of_rows(rows))[:, at]
            row = int(rows[shades.argmax() if look.reduce == "max" else shades.argmin()])
        part, whole = counted.counts[row, at], counted.totals[row]
        amounts = f"{amount(part)} of {amount(whole)}" + (f" {weight}" if weight else "")
        lines = [f"{counted.bins.labels[at]}: {amounts} ({share(part, whole)})"]
    if pane.arranged.scores is not None:
        lines.append(f"{score_title(frame)}: {score_text(frame, pane.arranged.scores[row])}")
    lines += [band.name for band in pane.arranged.bands if band.start <= start < band.stop]
    if len(rows) > 1:
        lines.append(f"One of {len(rows):,} rows on this line")
    own = {column.name for column in frame.source.base.table.columns}
    worded = [
        name for name in spec.beside if name in own and not frame.source.column(name).is_scaled
    ][:1]
    names = [
        frame.label(row),
        *(ordinary_texts(frame, name, np.array([row]))[0] for name in worded),
    ]
    return "\n".join([", ".join(filter(None, names)), *dict.fromkeys(lines)])
