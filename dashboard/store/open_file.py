"""A stored file while it is in use: its tables and its workbook, kept up with the edit log."""

import gc
import threading
from functools import partial, reduce
from pathlib import Path

from cachetools import LRUCache

from dashboard.analysis.source import Source
from dashboard.editing.edited import EditedTable, Original
from dashboard.editing.file import File, file_of
from dashboard.editing.ledger import Ledger
from dashboard.reading.formats.book_xml import read_book
from dashboard.store.datasets import Dataset, StoredTable
from dashboard.store.edit_log import EditLog
from dashboard.store.folders import Folder
from dashboard.tables.cache import AnswerCache
from dashboard.tables.local import LocalTable
from dashboard.workbook.model import Model
from dashboard.workbook.workbook import Workbook

_OPEN_TABLES = 4


class OpenFile:
    def __init__(
        self,
        dataset: Dataset,
        folder: Folder,
        log: EditLog,
        cache: AnswerCache,
        until: int | None = None,
    ) -> None:
        """`until` is the last edit to take, for the data as it was."""
        self._until = until
        self._dataset, self._folder, self._log, self._cache = dataset, folder, log, cache
        self._ledger = Ledger()
        self._tables: LRUCache[int, tuple[Source, LocalTable]] = LRUCache(_OPEN_TABLES)
        self._model: Model | None = None
        self._workbook: Workbook | None = None
        self._lock, self._workbook_lock = threading.Lock(), threading.Lock()

    def source(self, table: StoredTable) -> Source:
        with self._lock:
            edits = self._log.after(
                self._dataset.id, self._dataset.edition, self._ledger.revision, self._until
            )
            self._ledger = reduce(Ledger.after, edits, self._ledger)
            earlier = self._tables.get(table.number)
            if earlier is None or file_of(earlier[0]).ledger is not self._ledger:
                self._tables[table.number] = self._current(table, earlier)
            return self._tables[table.number][0]

    def _current(
        self, table: StoredTable, earlier: tuple[Source, LocalTable] | None
    ) -> tuple[Source, LocalTable]:
        before = file_of(earlier[0]).table if earlier else None
        folder, number = self._folder, table.number
        original = (
            before.original
            if before
            else Original(number, table.sheet, *folder.map(number), folder.places(number))
        )
        edited = EditedTable(original, self._ledger, before)
        data, odd = edited.arrow()
        local = LocalTable(
            data, f"{folder.version}/{number}/{self._ledger.revision}", odd, edited.ids
        )
        if earlier and before:
            same = {n for n, stored in edited.columns.items() if before.columns.get(n) is stored}
            local.inherit(earlier[1], same)
        file = File.of(folder.original, edited, partial(self._workbook_at, self._ledger))
        return Source(local, self._cache, file), local

    def _workbook_at(self, ledger: Ledger) -> Workbook:
        with self._workbook_lock:
            self._model = self._model or _model_of(self._folder.original)
            if self._workbook is None or self._workbook.results is not ledger.results:
                self._workbook = Workbook(self._model, ledger.contents, ledger.results)
            return self._workbook


def _model_of(path: Path) -> Model:
    """Reads a workbook's model with the collector off: it makes many objects and no garbage."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        return Model(read_book(path))
    finally:
        if was_collecting:
            gc.enable()
