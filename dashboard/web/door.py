"""The one way from a request to a table."""

import getpass
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from dashboard.analysis.distributions.added import with_added
from dashboard.analysis.editing.following import renamed
from dashboard.analysis.source import Source
from dashboard.analysis.views import checked_view
from dashboard.store import Entry, Store
from dashboard.view import View


@dataclass(frozen=True)
class Door:
    store: Store
    first: Callable[[], str]
    """The table that opens when a request names none. It waits until the files have been read."""

    @property
    def author(self) -> str:
        try:
            return getpass.getuser()
        except (OSError, KeyError):
            return "Someone"

    def open(self, table: object) -> tuple[Entry, Source]:
        first = self.first()
        return self.store.open(str(table or first))

    def enter(self, request: dict[str, Any]) -> tuple[Source, View]:
        """The table and the view that a request names."""
        _, source = self.open(request.get("table"))
        view = checked_view(source, renamed(request.get("view"), source.file.table.renamed))
        return with_added(source, view.added), view
