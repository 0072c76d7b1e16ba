"""Puts a newer file in an older one's place, and keeps the older for a way back."""

import filecmp
import sqlite3
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta
from functools import reduce

from dashboard.editing.carry_over import carry_over
from dashboard.editing.changes import Edit, SetColumn
from dashboard.editing.ledger import Ledger
from dashboard.errors import InputError
from dashboard.reading.text import listed, quoted
from dashboard.store.catalogue import Catalogue
from dashboard.store.datasets import Dataset, RetainedFile
from dashboard.store.edit_log import EditLog
from dashboard.store.folders import Folders
from dashboard.store.links import Links

UNDO_FOR = timedelta(days=30)
_WAITS_FOR = timedelta(days=1)


@dataclass(frozen=True)
class Stored:
    dataset: Dataset
    losses: list[str]
    """What does not carry over from the file that it replaces."""
    is_waiting: bool = False
    """It is not in place until `Replacing.confirm`."""


class Replacing:
    def __init__(self, catalogue: Catalogue, folders: Folders, log: EditLog, links: Links) -> None:
        self._catalogue, self._folders, self._log, self._links = catalogue, folders, log, links

    def successor(self, current: Dataset, newer: Dataset) -> Dataset:
        """The catalogue's entry after a replace. The same file, read again, is no replace."""
        older, new = (self._folders.of(one.version).original for one in (current, newer))
        if not older.exists() or current.is_sample or filecmp.cmp(older, new, shallow=False):
            return _in_place_of(current, newer).but(previous=current.previous)
        return _in_place_of(current, newer).but(previous=RetainedFile.of(current, UNDO_FOR))

    def replace(
        self, earlier: Dataset, newer: Dataset, check: Callable[[], None] = lambda: None
    ) -> Stored:
        """The file and the edits that carry over arrive in one transaction."""
        successor, edits, losses = self.successor(earlier, newer), list[Edit](), list[str]()

        def put(current: Dataset | None) -> Dataset:
            check()
            current = _unchanged(current, earlier)
            edits[:], losses[:] = self._carry_over(current, newer)
            return _in_place_of(current, successor)

        def log(database: sqlite3.Connection) -> None:
            self._log.append_within(database, newer.id, newer.edition, edits)

        return Stored(self._change(earlier.id, put, log), losses)

    def losses(self, earlier: Dataset, newer: Dataset) -> list[str]:
        return self._carry_over(earlier, newer)[1]

    def hold(self, earlier: Dataset, newer: Dataset, check: Callable[[], None]) -> None:
        """Keeps a newer file aside while its owner reads what would not carry over."""

        def put(current: Dataset | None) -> Dataset:
            check()
            return _unchanged(current, earlier).but(waiting=RetainedFile.of(newer, _WAITS_FOR))

        self._change(earlier.id, put)

    def confirm(self, dataset: Dataset, version: str) -> Stored:
        waiting = dataset.waiting
        if not waiting or waiting.has_expired or waiting.dataset.version != version:
            raise InputError("That file is no longer waiting. Choose it again.")

        def check() -> None:
            now = self._catalogue.get(dataset.id)
            if now and now.waiting != waiting:
                raise InputError(f"{dataset.name} was changed meanwhile. Try again.")

        return self.replace(dataset, waiting.dataset, check)

    def undo(self, dataset: Dataset, version: str) -> None:
        """The two files change places, each with its own edits, so this can be undone too."""

        def swap(current: Dataset | None) -> Dataset:
            previous = current and current.previous
            if not (current and previous) or previous.has_expired:
                raise InputError(f"{dataset.name} has no other file to go back to.")
            if previous.dataset.version != version:
                raise InputError(f"{dataset.name} was changed meanwhile. Try again.")
            kept = RetainedFile.of(current, UNDO_FOR).but(until=previous.until)
            return _in_place_of(current, previous.dataset).but(previous=kept)

        self._change(dataset.id, swap)

    def discard(self, dataset: Dataset, version: str) -> None:
        """The file that was replaced, or the one that is waiting."""

        def without(current: Dataset | None) -> Dataset:
            if current is None:
                raise InputError(f"{dataset.name} was deleted meanwhile.")
            spares = {"previous": current.previous, "waiting": current.waiting}
            gone = (kind for kind, one in spares.items() if one and one.dataset.version == version)
            return current.but(**dict.fromkeys(gone))

        self._change(dataset.id, without)

    def current_datasets(self) -> list[Dataset]:
        """After discarding the files whose time is up."""
        datasets = self._catalogue.all()
        expired = [(one, spare) for one in datasets for spare in one.spares if spare.has_expired]
        for dataset, spare in expired:
            with suppress(InputError):
                self.discard(dataset, spare.dataset.version)
        return self._catalogue.all() if expired else datasets

    def _change(
        self,
        dataset_id: str,
        change: Callable[[Dataset | None], Dataset],
        also: Callable[[sqlite3.Connection], None] | None = None,
    ) -> Dataset:
        before, after = self._catalogue.change(dataset_id, change, also)
        assert before
        assert after
        for version in before.versions - after.versions:
            self._folders.of(version).remove()
        return after

    def _carry_over(self, earlier: Dataset, newer: Dataset) -> tuple[list[Edit], list[str]]:
        if newer.edition == earlier.edition:
            return [], []
        ledger = reduce(Ledger.after, self._log.after(earlier.id, earlier.edition, 0), Ledger())
        old, new = (self._folders.schemas(one) for one in (earlier, newer))
        edits, losses = [], []
        for entry in earlier.entries:
            table = entry.table
            if table.number not in new:
                losses.append(f"The table {quoted(table.name)} has gone.")
            elif table.number in old:
                schemas = old[table.number], new[table.number]
                carried = carry_over(ledger, earlier.edition, table.number, *schemas)
                where = f" from {quoted(table.name)}" if len(earlier.tables) > 1 else ""
                edits += carried.edits
                losses += [_gone(carried.gone, where)] if carried.gone else []
                losses += carried.warnings
                losses += self._links_hit(entry.id, carried.lost)
        return edits, losses + _edits_left(ledger)

    def _links_hit(self, table_id: str, lost: set[str]) -> list[str]:
        titles = [
            quoted(link.title)
            for link in self._links.all(table_id.partition("-")[0])
            if link.table == table_id
            and not (link.snapshot or link.has_expired)
            and any(one["column"] in lost for one in link.view.get("filters", ()))
        ]
        subject = "link {} loses" if len(titles) == 1 else "links {} lose"
        return [f"The {subject.format(listed(titles, len(titles)))} a filter."] if titles else []


def _in_place_of(current: Dataset, other: Dataset) -> Dataset:
    """What belongs to the dataset, and not to one of its files, stays."""
    is_named = current.name != current.file_name
    return other.but(
        name=current.name if is_named else other.file_name,
        members=current.members,
        last_number=max(current.last_number, other.last_number),
    )


def _unchanged(current: Dataset | None, earlier: Dataset) -> Dataset:
    if current is None or (current.version, current.previous) != (
        earlier.version,
        earlier.previous,
    ):
        raise InputError(f"{earlier.name} was changed or deleted meanwhile. Try again.")
    return current


def _gone(names: list[str], where: str) -> str:
    subject, verb = ("column", "has") if len(names) == 1 else ("columns", "have")
    return f"The {subject} {listed(map(quoted, names), len(names), most=20)} {verb} gone{where}."


def _edits_left(ledger: Ledger) -> list[str]:
    count = sum(
        holds and not all(isinstance(change, SetColumn) for change in edit.changes)
        for edit, holds in ledger.latest.values()
    )
    subject = "An edit made before is" if count == 1 else f"{count:,} edits made before are"
    sentence = (
        f"{subject} not applied: typed cells and added or deleted rows stay with the older file."
    )
    return [sentence] if count else []
