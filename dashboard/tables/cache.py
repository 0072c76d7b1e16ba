"""Answers kept on disk, where every worker finds them. Deleting the folder loses nothing."""

import hashlib
import logging
import sqlite3
from collections.abc import Callable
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
    """diskcache unpickles whatever its database marks as a pickle. We store none."""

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

    def remember(self, question: object, answer: Callable[[], pa.Table]) -> pa.Table:
        """The `repr` of `question` must hold all that the answer depends on."""
        if self._disk is None:
            return answer()
        key = fingerprint((FORMAT, question))
        try:
            if kept := self._disk.get(key):
                return pa.ipc.open_stream(kept).read_all()
        except _TROUBLE as trouble:
            _log.warning("The cache could not be read: %s", trouble)
        table = answer()
        try:
            if table.nbytes <= LARGEST_ANSWER:
                self._disk.set(key, _to_bytes(table))
        except _TROUBLE as trouble:
            _log.warning("The cache could not be written: %s", trouble)
        return table

    def clear(self) -> None:
        if self._disk is not None:
            self._disk.clear(retry=True)


def fingerprint(thing: object) -> str:
    return hashlib.sha256(ascii(thing).encode()).hexdigest()[:32]


def _to_bytes(table: pa.Table) -> bytes:
    sink = pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, table.schema) as writer:
        writer.write_table(table)
    return bytes(sink.getvalue())
