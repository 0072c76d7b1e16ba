"""Views as a whole: the first one, and whether one fits a table."""

from dashboard.analysis.blocks.naming import check_field
from dashboard.analysis.blocks.structure import families_of
from dashboard.analysis.distributions.added import with_added
from dashboard.analysis.filters.defaults import default_widgets
from dashboard.analysis.overview.defaults import default_overview
from dashboard.analysis.overview.navigation import with_key_columns_first
from dashboard.analysis.overview.nodes import open_node
from dashboard.analysis.selection import condition_of
from dashboard.analysis.sheet.layout import shown_columns
from dashboard.analysis.source import Source
from dashboard.analysis.summaries import summary_of
from dashboard.errors import InputError
from dashboard.view import View, parse_view
from dashboard.view.column_names import column_names
from dashboard.view.filters import FilterPanel


def first_view(source: Source) -> View:
    overview = default_overview(source)
    widgets = default_widgets(source, overview.by)
    view = View(overview=overview, widgets=widgets, filter_panel=FilterPanel(open=True))
    # Findings take many queries, so a warehouse is asked for them only on request.
    view = view.but(findings=not source.is_remote)
    return with_key_columns_first(view.with_sheet(pinned=overview.by))


def checked_view(source: Source, given: object) -> View:
    """Parses a view, and refuses one that does not fit the table."""
    view = given if isinstance(given, View) else parse_view(given)
    source = with_added(source, view.added)
    for name in column_names(view, stale_too=False):
        source.column(name)
    for one in view.filters:
        condition_of(source, one)
    for aggregate in view.overview.aggregates:
        summary_of(source, aggregate)
    families_of(view.blocks)
    for encoding in (one for block in view.blocks for one in block.encodings):
        check_field(source, encoding)
    if not shown_columns(source, view):
        raise InputError("The view hides every column.")
    return view


def openable_view(source: Source, given: object) -> View:
    """Like `checked_view`, but also checks the zoom, which takes a look at the data."""
    view = checked_view(source, given)
    if view.overview.by:
        len(open_node(with_added(source, view.added), view).division)
    return view
