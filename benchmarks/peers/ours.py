"""Sheetlens, asked through the `Table` protocol, below the cache of answers."""

import tempfile
from pathlib import Path

from benchmarks.peers.theirs import means
from benchmarks.peers.trials import BINS, HISTOGRAMS, PAGE, main
from dashboard.store import Store
from dashboard.tables.questions import Condition, Groups, Interval, Measure, Parts, within
from dashboard.view.sheet import Sort


class Sheetlens:
    def __init__(self):
        import pandas  # noqa: F401 - Arrow imports it outside the command, which is not timed

        self.home = tempfile.TemporaryDirectory()
        self.store = Store(Path(self.home.name))

    def read(self, file):
        """This also copies the file into the data folder, and writes its columns there."""
        self.table = self.store.open(self.store.importer.add(Path(file)).dataset.id)[1].table
        self.names = [column.name for column in self.table.columns]
        return self.table.count(())

    def reopen(self, file):
        self.store = Store(Path(self.home.name))
        return self.read(file)

    def page(self, column, descending, start):
        order, rows = (Sort(column=column, descending=descending),), range(start, start + PAGE)
        return self.table.window((), order, rows, self.names).cells[column]

    def groups(self, by, measure, zoom):
        where = (within(by, *zoom),) if zoom else ()
        counts = self.table.value_counts(where, by)
        values = counts["value"].combine_chunks()
        found = self.table.aggregate(where, Groups(by, values, values), Measure("mean", measure))
        return means(
            zip(*(part.to_pylist() for part in (values, counts["rows"], found)), strict=True)
        )

    def histograms(self, filters):
        """With the rows that miss by one, two, three and more filters, for the guidance."""
        where = tuple(Condition(name, (Interval(least),)) for name, least in filters)
        parts = [
            Parts(name, tuple(range(low + width, low + BINS * width, width)))
            for name, (low, width) in HISTOGRAMS.items()
        ]
        return [counts[:BINS, 0].tolist() for counts in self.table.miss_counts(where, parts)]


if __name__ == "__main__":
    main({"Sheetlens": Sheetlens})
