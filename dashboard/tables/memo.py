"""Large intermediate arrays, kept in memory up to a budget."""

import threading
from collections.abc import Callable, Hashable
from contextlib import suppress
from typing import Any, Protocol, TypeVar, cast

from cachetools import LRUCache

from dashboard.tables.deadline import check_time

_ENTRY_OVERHEAD = 1024


class Sized(Protocol):
    @property
    def nbytes(self) -> int: ...


Kept = TypeVar("Kept", bound=Sized)


class Memo:
    """A thread-safe cache that drops the least recently used to stay within a budget of bytes."""

    def __init__(self, budget: int) -> None:
        self._kept: LRUCache[Hashable, Any] = LRUCache(
            budget, getsizeof=lambda item: item.nbytes + _ENTRY_OVERHEAD
        )
        self._making: set[Hashable] = set()
        self._changed = threading.Condition()

    def __contains__(self, key: Hashable) -> bool:
        with self._changed:
            return key in self._kept

    def take(self, other: "Memo", is_wanted: Callable[[Any], bool]) -> None:
        with other._changed, self._changed:
            self._kept.update(
                {key: other._kept[key] for key in list(other._kept) if is_wanted(key)}
            )

    def get(self, key: Hashable, make: Callable[[], Kept]) -> Kept:
        """The cached value, made if missing. Panels ask at once, so a second caller waits."""
        check_time()
        with self._changed:
            while not self._changed.wait_for(lambda: key not in self._making, 0.2):
                check_time()
            if key in self._kept:
                return cast(Kept, self._kept[key])
            self._making.add(key)
        try:
            made = make()
            with self._changed, suppress(ValueError):  # Larger than the whole budget.
                self._kept[key] = made
            return made
        finally:
            with self._changed:
                self._making.remove(key)
                self._changed.notify_all()
