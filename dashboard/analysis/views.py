"""Views as a whole: the first one, and whether one fits a table."""

from dashboard.analysis.blocks.naming import check_field
from dashboard.analysis.blocks.structure import families_of
from dashboard.analysis.blocks.suggestions import suggestions as suggested_blocks
from dashboard.analysis.distributions.added import with_added
from dashboard.analysis.distributions.current import columns_named
from dashboard.analysis.distributions.suggestions import suggestions as suggested_distributions
from dashboard.analysis.filters.defaults import default_widgets
from dashboard.analysis.overview.defaults import default_overview
from dashboard.analysis.overview.navigation import with_key_columns_first
from dashboard.analysis.overview.nodes import open_node
from dashboard.analysis.selection import condition_of
from dashboard.analysis.sheet.layout import shown_columns
from dashboard.analysis.source import Source
from dashboard.analysis.summaries import summary_of
from dashboard.errors import InputError
from dashboard.view import Tab, View, parse_view
from dashboard.view.filters import FilterPanel


def first_view(source: Source) -> View:
    overview = default_overview(source)
    widgets = default_widgets(source, overview.by)
    view = View(overview=overview, widgets=widgets, filter_panel=FilterPanel(open=True))
    # Findings take many queries, so a warehouse is asked for them only on request.
    view = view.but(findings=source.asked_since is None)
    return with_key_columns_first(view.with_sheet(pinned=overview.by))


def checked_view(source: Source, given: object) -> View:
    """Parses a view, and refuses one that does not fit the table."""
    view = given if isinstance(given, View) else parse_view(given)
    source, overview, sheet = with_added(source, view.added), view.overview, view.sheet
    named = (*overview.by, *overview.calendar, *(sort.column for sort in view.sort))
    for name in (*named, *sheet.order, *sheet.hidden, *sheet.pinned, *sheet.widths):
        source.column(name)
    scatter = view.filter_panel.scatter
    for name in (*(w.column for w in view.widgets), *((scatter.x, scatter.y) if scatter else ())):
        source.column(name)
    for name in columns_named(view.distributions) if view.distributions else ():
        source.column(name)
    for one in view.filters:
        condition_of(source, one)
    for aggregate in overview.aggregates:
        summary_of(source, aggregate)
    families_of(view.blocks)
    for encoding in (one for block in view.blocks for one in block.encodings):
        check_field(source, encoding)
    if not shown_columns(source, view):
        raise InputError("The view hides every column.")
    return view


def show_tab(source: Source, view: View, tab: Tab) -> View:
    """A gesture. A tab that has nothing yet starts on its best suggestion."""
    if tab == "distributions" and view.distributions is None:
        view = view.but(distributions=next(iter(suggested_distributions(source)), None))
    if tab == "blocks" and not view.blocks:
        view = view.but(blocks=suggested_blocks(source)[0][1])
    return view.but(tab=tab)


def openable_view(source: Source, given: object) -> View:
    """As `checked_view`, and also follows the zoom, which takes a look at the data."""
    view = checked_view(source, given)
    if view.overview.by:
        len(open_node(with_added(source, view.added), view).division)
    return view


GESTURES = [show_tab]
