"""Answers kept on disk, where every worker finds them. Deleting the folder loses nothing."""

import hashlib
import logging
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import diskcache
import pyarrow as pa

SIZE_LIMIT = 1 << 30
LARGEST_ANSWER = 32 << 20
FORMAT = 1
"""Raise this when any cached answer changes its meaning."""

_TROUBLE = (OSError, sqlite3.Error, diskcache.Timeout, pa.ArrowInvalid)
_log = logging.getLogger(__name__)


class BytesOnlyDisk(diskcache.Disk):  # type: ignore[misc]
    """A diskcache backend that never unpickles, whatever its database says. We store no pickles."""

    def fetch(self, mode: int, filename: str, value: Any, read: bool) -> Any:
        if mode == diskcache.core.MODE_PICKLE:
            return None
        return super().fetch(mode, filename, value, read)


class AnswerCache:
    def __init__(self, folder: Path | None = None) -> None:
        """Without a folder nothing is kept."""
        self._disk = None
        if folder is not None:
            self._disk = diskcache.Cache(
                str(folder), timeout=1, disk=BytesOnlyDisk, size_limit=SIZE_LIMIT
            )

    @property
    def is_shared(self) -> bool:
        return self._disk is not None

    def remember(self, question: object, answer: Callable[[], pa.Table]) -> pa.Table:
        """The cached answer, computed if missing.

        `repr(question)` must hold all that it depends on.
        """
        table = self.recall(question)
        if table is None and (table := answer()).nbytes <= LARGEST_ANSWER:
            self.keep(question, table)
        return table

    def recall(self, question: object) -> pa.Table | None:
        with _logging_trouble("read"):
            if self._disk is not None and (kept := self._disk.get(_key(question))):
                return pa.ipc.open_stream(kept).read_all()
        return None

    def keep(self, question: object, answer: pa.Table) -> None:
        with _logging_trouble("written"):
            if self._disk is not None:
                self._disk.set(_key(question), _to_bytes(answer))

    def post(
        self, subject: object, number: float, seconds: float, only_if_new: bool = False
    ) -> bool:
        """Shares a short-lived number with the other workers, and returns whether it was stored."""
        with _logging_trouble("written"):
            if self._disk is not None:
                put = self._disk.add if only_if_new else self._disk.set
                return bool(put(_key(subject), float(number), expire=seconds))
        return False

    def posted(self, subject: object) -> float | None:
        with _logging_trouble("read"):
            number = None if self._disk is None else self._disk.get(_key(subject))
            return number if isinstance(number, float) else None
        return None

    def clear(self) -> None:
        if self._disk is not None:
            self._disk.clear(retry=True)


@contextmanager
def _logging_trouble(what: str) -> Iterator[None]:
    try:
        yield
    except _TROUBLE as trouble:
        _log.warning("The cache could not be %s: %s", what, trouble)


def _key(question: object) -> str:
    return fingerprint((FORMAT, question))


def fingerprint(thing: object) -> str:
    return hashlib.sha256(ascii(thing).encode()).hexdigest()[:32]


def _to_bytes(table: pa.Table) -> bytes:
    sink = pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, table.schema) as writer:
        writer.write_table(table)
    return bytes(sink.getvalue())
