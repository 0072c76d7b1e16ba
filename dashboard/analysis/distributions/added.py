"""Results of the tab as columns of the table, for every panel."""

from functools import partial

import numpy as np
import pyarrow as pa

from dashboard.analysis.distributions.frame import Frame
from dashboard.analysis.distributions.ordering import arrange
from dashboard.analysis.distributions.picks import picked_in
from dashboard.analysis.distributions.rows import GroupRows, SliceRows
from dashboard.analysis.selection import where_of
from dashboard.analysis.source import Source
from dashboard.errors import InputError
from dashboard.tables.protocol import Table
from dashboard.view.distributions import Added


def with_added(source: Source, added: tuple[Added, ...]) -> Source:
    """The source's stored table with exactly these columns added."""
    source = source.base
    for one in added:
        source = source.derived(one, partial(_extended, source, one))
    return source


def _extended(source: Source, added: Added) -> Table:
    if any(column.name == added.name for column in source.table.columns):
        raise InputError(f"The table already has a column “{added.name}”.")
    frame = Frame(source, where_of(source, added.filters), added.distributions)
    values, rows = _values(frame, added), frame.rows
    if isinstance(rows, SliceRows):
        # Slices overlap, so a row of the table takes the one that starts last before it.
        values = values.take(np.minimum(rows.periods - rows.ids[:1], len(frame) - 1))
    keys = rows.groups if isinstance(rows, GroupRows) else rows.ids
    return source.table.with_column(added.name, keys, values, repr(added))


def _values(frame: Frame, added: Added) -> pa.Array:
    if added.value == "picked":
        return pa.array(picked_in(frame))
    arranged = arrange(frame, added.distributions.order)
    if added.value == "place":
        return pa.array(arranged.places + 1)
    if added.value == "score" and arranged.scores is not None:
        return pa.array(arranged.scores + 0.0, from_pandas=True)
    if added.value == "cluster" and added.distributions.order.by == "cluster":
        names = pa.array([*(band.name for band in arranged.bands), None], pa.large_string())
        stops = [band.stop for band in arranged.bands]
        return names.take(np.searchsorted(stops, arranged.places, side="right"))
    raise InputError(f"That order has no {added.value} to add as a column.")
