"""The connections while they are in use: their lists of tables, and those that are open."""

import threading
import time
from collections.abc import Iterable
from datetime import UTC, datetime
from typing import TYPE_CHECKING

from cachetools import LRUCache

from dashboard.analysis.source import Origin, Source
from dashboard.connections import Connection
from dashboard.errors import Refused, Unanswered
from dashboard.store.datasets import Remote
from dashboard.tables.cache import AnswerCache, fingerprint
from dashboard.tables.warehouse.connecting import connect, require_driver

if TYPE_CHECKING:
    from dashboard.tables.warehouse.running import Warehouse

_OPEN_TABLES = 12


class Warehouses:
    def __init__(
        self, connections: Iterable[Connection], cache: AnswerCache, seconds: float
    ) -> None:
        self._connections = {connection.name: connection for connection in connections}
        for connection in self._connections.values():
            require_driver(connection)
        self._cache, self._seconds = cache, seconds
        self._connected: dict[str, Warehouse] = {}
        self._open: LRUCache[str, Source] = LRUCache(_OPEN_TABLES)
        self._lock = threading.Lock()

    def names(self, person: str | None) -> list[str]:
        return [name for name, one in self._connections.items() if one.admits(person)]

    def admits(self, remote: Remote, person: str | None) -> bool:
        connection = self._connections.get(remote.connection)
        return bool(connection and connection.admits(person) and connection.offers(remote.table))

    def links_for_others(self, remote: Remote) -> bool:
        return self._connections[remote.connection].links_for_others

    def tables(self, name: str, person: str | None) -> list[str]:
        if name not in self.names(person):
            raise Refused(f"There is no connection “{name}” that you may use.")
        offered = filter(self._connections[name].offers, self._warehouse(name).places())
        return sorted(offered, key=str.casefold)

    def source(self, remote: Remote) -> Source:
        """Opens a table. Its answers are cached under the time of the first, to expire together."""
        connection, subject = self._connections[remote.connection], self._subject(remote)
        now, kept = time.time(), 60 * connection.keep_minutes
        if (since := self._cache.posted(subject)) is None:
            self._cache.post(subject, now, kept, only_if_new=True)
            since = self._cache.posted(subject) or now // kept * kept
        version = fingerprint((subject, since))
        with self._lock:
            source = self._open.get(version)
        if source is None:
            source = self._opened(remote, version, datetime.fromtimestamp(since, UTC))
        with self._lock:
            return self._open.setdefault(version, source)

    def refresh(self, remote: Remote) -> None:
        """Reopens a table with no cached answers. If that fails, the old answers stay in use."""
        subject, now = self._subject(remote), time.time()
        version = fingerprint((subject, now))
        source = self._opened(remote, version, datetime.fromtimestamp(now, UTC))
        with self._lock:
            self._open[version] = source
        self._cache.post(subject, now, 60 * self._connections[remote.connection].keep_minutes)

    def _subject(self, remote: Remote) -> object:
        return "asked since", self._connections[remote.connection].location, remote.table

    def _opened(self, remote: Remote, version: str, since: datetime) -> Source:
        from dashboard.tables.warehouse.table import WarehouseTable

        warehouse = self._warehouse(remote.connection)
        if (place := warehouse.places().get(remote.table)) is None:
            raise Unanswered(f"“{remote.connection}” has no table “{remote.table}”.")
        table = WarehouseTable.open(warehouse, place, self._cache, version)
        return Source(table, self._cache, Origin(asked_since=since))

    def _warehouse(self, name: str) -> "Warehouse":
        with self._lock:
            if name not in self._connected:
                self._connected[name] = connect(self._connections[name], self._seconds)
            return self._connected[name]
