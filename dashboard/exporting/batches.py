"""What is exported: the selected rows, or the overview's groups."""

from collections.abc import Iterator

import pyarrow as pa

from dashboard.analysis.formatting import writer
from dashboard.analysis.overview.listing import listing_of
from dashboard.analysis.selection import selected, sheet_order
from dashboard.analysis.sheet.layout import shown_columns
from dashboard.analysis.source import Source
from dashboard.reading.assembling import unique_names
from dashboard.reading.text import TEXT
from dashboard.tables.questions import Batch
from dashboard.view import View

_CELLS_A_BATCH = 500_000


def selected_rows(source: Source, view: View) -> Iterator[Batch]:
    """The selected rows in batches. There is always one, so that the names are written."""
    names, where, order = shown_columns(source, view), selected(source, view), sheet_order(view)
    size = max(1, _CELLS_A_BATCH // len(names))
    starts = range(0, max(1, source.table.count(where)), size)
    return (source.table.batch(where, order, range(at, at + size), names) for at in starts)


def overview_groups(source: Source, view: View) -> Iterator[Batch]:
    listing = listing_of(source, view)
    division, listed = listing.node.division, listing.listed
    write = writer(source, division.column.name)
    labels = pa.array([division.label(index, write) for index in listed.tolist()], TEXT)
    columns = [
        labels,
        pa.array(division.sizes[listed]),
        *(one.take(listed) for one in listing.columns),
    ]
    titles = [division.column.name, "Rows", *(summary.label for summary in listing.summaries)]
    return iter([Batch(pa.table(columns, unique_names(titles, range(len(titles)))), {})])
