"""A seeded walk through the page, beside a pandas table that follows its edits.

A tab is a module with its `PANELS`, the `gestures` that its markup does not hold, and a `check`.
"""

import random
from copy import copy

import pandas as pd

from tests.walks import distributions, editing, explore, filters, formulas, rich_tables
from tests.walks.answers import is_dated, is_numeric, selected
from tests.walks.client import Client
from tests.walks.markup import find, offered, text_of
from tests.walks.tables import ROLES, as_csv, random_table

TABS = {
    "explore": explore,
    "distributions": distributions,
    "blocks": rich_tables,
    "formulas": formulas,
}
_LEFT_OUT = {
    *("home", "open", "open_sample", "show_sharing", "show_tab", "undo_edit"),
    "toggle_filter_panel",
}
"""They leave the table, or the walk takes them at its own times."""
_EDITED = ("table", "book", "own", "added", "formulas", "roles")


class Walk:
    def __init__(self, home, seed, as_workbook=False):
        self.chance, self.page = random.Random(seed), Client(home)
        self.steps, self.taken, self._checked = 0, [], {}
        self.roles, self.formulas = dict(ROLES), {}
        self._start_from(random_table(self.chance))
        self.own = list(self.table)
        """What the file's columns are called now."""
        self.book = self.table.copy() if as_workbook else None
        content = formulas.as_workbook(self.table) if as_workbook else as_csv(self.table)
        stored = self.page.upload("made up.xlsx" if as_workbook else "made up.csv", content)
        self.take({"type": "open", "table": stored["table"]})

    def _start_from(self, table):
        self.table, self.next_id, self.added = table, len(table), set()

    @property
    def tab(self):
        return self.page.view.get("tab", "explore")

    def column(self):
        return self.chance.choice(list(self.table))

    def typed(self, column):
        """One of its values, as a person types it."""
        cells = self.table.get(column, pd.Series()).dropna()
        if not len(cells):
            return ""
        value = cells.iloc[self.chance.randrange(len(cells))]
        return (
            f"{value:%Y-%m-%d}"
            if is_dated(cells)
            else f"{value:.12g}"
            if is_numeric(cells)
            else value
        )

    def step(self):
        chance, page, roll = self.chance, self.page, self.chance.random()
        part = filters if roll < 0.15 else TABS[self.tab]
        if len(selected(self.table, page.view.get("filters", ()))) < 5 and roll < 0.6:
            return self.take({"type": "set_filters", "filters": []})
        if roll > 0.8 and self.tab == "explore":
            found = editing.gestures(self)
        else:
            panels = [page.panels[name] for name in part.PANELS]
            if part is filters and page.view.get("findings"):
                panels.append(page.ask("findings"))
            kinds = {}
            for gesture in offered(panels, chance, list(self.table)):
                if gesture["type"] not in _LEFT_OUT:
                    about = gesture["type"], *gesture.get("changes", ())
                    kinds.setdefault(about, []).append(gesture)
            # By kind, or the many marks and intervals would crowd out the menus.
            found = [chance.choice(kind) for kind in kinds.values()] + part.gestures(self)
        return found and self.take(chance.choice(found))

    def take(self, gesture):
        page, before = self.page, self.page.view
        self.steps += 1
        self.taken.append(gesture)
        size = len(selected(self.table, before.get("filters", ())))
        promised = filters.promised_change(page, gesture) if page.panels else None
        earlier, answer = self._state(), page.send(gesture)
        assert "server" not in (answer.get("message") or "")
        if answer.get("saved") and gesture["type"] == "set_contents":
            for table in (self.table, self.book):
                formulas.put(table, gesture["cell"], gesture["texts"][0][0])
        elif answer.get("saved"):
            editing.follow(self, gesture, before)
        if promised is not None:
            assert len(selected(self.table, page.view.get("filters", ()))) - size == promised
        if not answer.get("message"):
            rich_tables.check_gesture(self, gesture, before)
            distributions.follow(self, gesture, before)
        self.check(is_edit=bool(answer.get("saved")))
        if gesture["type"] == "add_row" and (paste := editing.paste_after(self, answer)):
            self.take(paste)
        elif (answer.get("saved") or {}).get("number") and self.chance.random() < 0.2:
            self._go_back({"type": "undo_edit", "number": answer["saved"]["number"]}, earlier)
        return answer

    def _state(self):
        return {name: copy(getattr(self, name)) for name in _EDITED}

    def _go_back(self, gesture, state):
        self.taken.append(gesture)
        self.page.send(gesture)
        vars(self).update(state)
        self.check(is_edit=True)

    def check(self, is_edit=False):
        """Not again where the table, the filters and the drawing are all as they were."""
        view = self.page.view
        for part in (filters, TABS[self.tab]):
            keys = [self.page.panels[name]["key"] for name in part.PANELS]
            own = view.get("widgets") if part is filters else {**view, "widgets": None}
            state = keys, view.get("filters"), own
            if is_edit or self._checked.get(part) != state:
                part.check(self)
            self._checked[part] = state

    def replace_the_file(self):
        """Names and calculated columns carry over to the newer rows, and so does the view."""
        newer, view = random_table(self.chance), self.page.view
        earlier = self._state() | {"next_id": self.next_id}
        self.page.upload("newer.csv", as_csv(newer), replacing=self.page.table.partition("-")[0])
        self._start_from(newer.set_axis(self.own, axis=1))
        editing.recalculate(self)
        self.take({"type": "open", "table": self.page.table, "view": view})
        assert self.page.view.get("filters") == view.get("filters")
        if self.chance.random() < 0.4:
            [back] = (
                one[1]["act"]["gesture"]
                for one in find(self.page.panels["bar"], "menu-item")
                if text_of(one).startswith("Undo the replace")
            )
            self._go_back(back | {"table": self.page.table, "view": view}, earlier)
