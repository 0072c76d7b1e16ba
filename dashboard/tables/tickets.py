"""Lets a page watch the queries of a request that it waits for, and stop them.

The page names each request by a random ticket. What is known of it is in the cache, because the
page may ask another worker than the one that is busy.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from enum import IntEnum

from dashboard.tables.cache import AnswerCache

_KEPT_SECONDS = 3600


class Signal(IntEnum):
    """What a page wants of a request that is still running."""

    WAIT = 0
    SUPERSEDE = 1
    """A later gesture needs this one's view, but not its drawing."""
    STOP = 2


@dataclass
class Ticket:
    """A handle on one running request, which counts its queries and carries signals to it."""

    cache: AnswerCache
    name: str
    yields_to: Signal = Signal.STOP
    queries: int = 0

    def begin_query(self) -> None:
        self.queries += 1
        self.cache.post(("queries", self.name), self.queries, _KEPT_SECONDS)

    @property
    def signal(self) -> Signal:
        return Signal(int(self.cache.posted(("signal", self.name)) or 0))

    @property
    def is_stopped(self) -> bool:
        return self.signal >= self.yields_to

    def send(self, signal: Signal) -> int:
        """Signals the request if it has begun any queries, and returns how many it has begun."""
        queries = int(self.cache.posted(("queries", self.name)) or 0)
        if queries and signal:
            self.cache.post(("signal", self.name), signal, _KEPT_SECONDS)
        return queries


_current: ContextVar[Ticket | None] = ContextVar("ticket", default=None)


def current_ticket() -> Ticket | None:
    return _current.get()


@contextmanager
def working_on(cache: AnswerCache, name: object) -> Iterator[Ticket]:
    ticket = Ticket(
        cache, str(name), queries=int(cache.posted(("queries", str(name))) or 0) if name else 0
    )
    token = _current.set(ticket if name else None)
    try:
        yield ticket
    finally:
        _current.reset(token)
