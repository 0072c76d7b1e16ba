"""The top bar: the selection's size, the history of edits, sharing and saved views."""

from dashboard.analysis.total_rows import leave_out
from dashboard.editing.undo import undo_edit
from dashboard.panels.bar import FileContext, bar, reader_bar
from dashboard.panels.editing import MOST_LISTED
from dashboard.web.access import Role

from . import sharing
from .base import Json, Panel, Screen, on_data, on_view
from .tabs import TABS


def _draw(screen: Screen) -> Json:
    access, opened, source, view = screen.access, screen.opened, screen.source, screen.view
    picture = TABS[view.tab].picture
    if opened.link:
        markup = reader_bar(opened.id, opened.link, source, view, picture)
    else:
        earlier = access.store.earlier_edits(opened.entry.dataset, MOST_LISTED)
        where = FileContext(
            opened.entry, access.datasets(), earlier, screen.views, opened.role == Role.OWNER
        )
        markup = bar(where, source, view, picture)
    return {
        "title": opened.title,
        "markup": markup,
        "readOnly": not opened.can_edit,
        "byLink": opened.link is not None,
        "remote": source.is_remote,
    }


PANEL = Panel(
    "bar",
    depends_on=lambda s: (
        s.view.filter_panel.open,
        s.view.findings,
        s.view.tab,
        s.view.overview.by[:1],
        s.opened.entry.dataset.previous,
        s.opened.title,
        s.opened.role,
        s.views,
    ),
    draw=_draw,
    gestures=on_view(leave_out) | on_data(undo_edit) | sharing.GESTURES,
)
