"""A stored table that a test edits as the page would."""

import xlsxwriter

from callbacks.registry import GESTURES
from dashboard.analysis.gestures import call_on_view
from dashboard.editing.structure import set_role
from dashboard.store import Store
from dashboard.view import View
from dashboard.workbook.addresses import cell_at


class Editor:
    def __init__(self, home, file=None, author="first"):
        self.store, self.author = Store(home), author
        dataset = self.store.importer.add(file).dataset if file else self.store.datasets()[0]
        self.id, self.view = dataset.main_entry.id, View()

    @property
    def source(self):
        return self.store.open(self.id)[1]

    @property
    def seen(self):
        return self.source.origin.ledger.revision

    def do(self, command, **given):
        function = set_role if command == "set_role" else GESTURES[command].function
        return self.store.edit(
            self.id, self.author, lambda now: call_on_view(function, now, self.view, given)
        )

    def type(self, position, column, *lines, seen=None):
        """At a position of the sheet in file order."""
        [row] = self.source.table.window((), (), range(position, position + 1), ()).ids
        texts = [[line] if isinstance(line, str) else line for line in lines]
        seen = self.seen if seen is None else seen
        return self.do(
            "set_cells", row=row, position=position, column=column, texts=texts, seen=seen
        )

    def calculate(self, name, formula):
        return self.do("save_column", form={"name": name, "kind": "formula", "formula": formula})

    def enter(self, cell, text):
        return self.do("set_contents", cell=cell, texts=[[text]], seen=self.seen)

    def value(self, cell):
        workbook = self.source.origin.workbook()
        return workbook.value(cell_at(workbook.book, cell))

    def columns(self):
        names = [column.name for column in self.source.table.columns]
        window = self.source.table.window((), (), range(10**6), names)
        return {name: window.as_written(name) for name in names}


def write_book(path, sheets, names=(), more=None):
    """A cell holds a value, a formula, or a formula and the value that is saved with it."""
    with xlsxwriter.Workbook(path) as book:
        for name, cells in sheets.items():
            sheet = book.add_worksheet(name)
            for place, content in cells.items():
                if isinstance(content, tuple):
                    sheet.write_formula(place, content[0], None, content[1])
                else:
                    sheet.write(place, content)
        for name, formula in dict(names).items():
            book.define_name(name, formula)
        if more:
            more(book)
    return path
