"""The tuples of a canvas of blocks, worked out in pandas from the manual's rules."""

import re
from dataclasses import dataclass
from itertools import product

import pandas as pd

from tests.walks.answers import BLANK, is_dated, is_numeric, number_in, summary

_PERIODS = {
    "year": lambda day: f"{day.year}",
    "quarter": lambda day: f"Q{day.quarter} {day.year}",
    "month": lambda day: f"{day:%b %Y}",
    "day": lambda day: f"{day.day} {day:%b %Y}",
    None: lambda day: f"{day:%Y-%m-%d}",
}


@dataclass(frozen=True, eq=False)
class Tuple:
    members: dict
    """A label by (block, column, period). Those that a total adds up are left out."""
    lines: tuple
    rows: pd.DataFrame
    is_total: bool
    is_certain: bool = True
    """No other tuple has the same tip."""


def _plain(line):
    """Numbers are written with separators and decimals, and compared without."""
    name, _, label = line.partition(": ")
    return f"{name}: {number_in(label)[0]:.3f}" if re.fullmatch(r"-?[\d,.]+", label) else line


class Canvas:
    def __init__(self, rows, blocks):
        self.rows, self.blocks = rows, {block["id"]: block for block in blocks}
        self.rankings = {}

    def layout(self, name):
        return self.blocks[name].get("layout", "inline")

    def fields(self, name):
        return self.blocks[name].get("encodings", [])

    def dimensions(self, name):
        own = (one for one in self.fields(name) if "function" not in one)
        return {(name, one["column"], one.get("period")): one for one in own}

    def family(self, name):
        kin = {name}
        for _ in self.blocks:
            for other, block in self.blocks.items():
                if kin & (joined := {other, *block.get("parents", ())}):
                    kin |= joined
        return [self.blocks[one] for one in kin]

    def is_flow(self, name):
        return any(block.get("layout") == "link" for block in self.family(name))

    def splitting(self, name, axis):
        return self.chain(name, axis) + [name] * (self.layout(name) == axis)

    def chain(self, name, axis):
        parents = self.blocks[name].get("parents", ()) if self.layout(name) != "link" else ()
        return max((self.splitting(parent, axis) for parent in parents), key=len, default=[])

    def lineage(self, name):
        if self.layout(name) == "link":
            return [*self.blocks[name]["parents"], name]
        return [*self.chain(name, "rows"), *self.chain(name, "columns"), name]

    def draws_every_tuple(self, name):
        """A mark without a place, such as a bar of a blank, is left out."""
        block = self.blocks[name]
        is_text = block.get("mark", "text") == "text" and not self.is_flow(name)
        return is_text and not (self.layout(name) == "inline" and self.dimensions(name))

    def labels(self, rows, column, period):
        cells = rows[column]
        write = (
            _PERIODS[period] if is_dated(cells) else "{:.3f}".format if is_numeric(cells) else str
        )
        return pd.Series([BLANK if pd.isna(c) else write(c) for c in cells], rows.index, object)

    def rank_by(self, titles):
        """A title says what its top values are the top by."""
        for title in titles:
            for column, top, lowest, by in re.findall(
                r"([^/]+?)(?: \(\w+\))?, top (\d+)(?: overall)? by (lowest )?([^/]+)", title
            ):
                key = column.strip(), int(top)
                self.rankings.setdefault(key, set()).add((by.strip(), bool(lowest)))

    def _kept(self, blocks):
        """The rows of the top values. None if ties or blanks leave that to the order of values."""
        rows = self.rows
        for name in (one for one in blocks if not self.blocks[one].get("collapsed")):
            for (_, column, period), field in self.dimensions(name).items():
                labels, top = self.labels(self.rows, column, period), field.get("top", 10**9)
                if top >= labels.nunique():
                    continue
                if len(rankings := self.rankings.get((column, top), ())) != 1:
                    return None
                [(title, lowest)] = rankings
                try:
                    sizes = {k: float(summary(title, own)) for k, own in self.rows.groupby(labels)}
                except (TypeError, ValueError, AttributeError):
                    return None
                ranked = pd.Series(sizes).sort_values(ascending=lowest)
                if not abs(ranked.iloc[top - 1] - ranked.iloc[top]) > 1e-9:
                    return None
                rows = rows[labels[rows.index].isin(ranked.index[:top])]
        return rows

    def _ways_to_add_up(self, name, axis):
        chain = self.splitting(name, axis)
        for at, one in enumerate(chain):
            block = self.blocks[one]
            if self.dimensions(one) and not self.is_flow(name):
                if block.get("collapsed"):
                    yield chain[at:], False
                    return
                if block.get("total"):
                    yield chain[at:], True
        yield [], False

    def tuples(self, name):
        lineage = self.lineage(name)
        if (rows := self._kept(lineage)) is None:
            return None
        slots = {slot: one for block in lineage for slot, one in self.dimensions(block).items()}
        found = []
        ways = (self._ways_to_add_up(name, axis) for axis in ("rows", "columns"))
        for (down, is_total), (across, is_total_too) in product(*ways):
            kept = [slot for slot in slots if slot[0] not in down + across]
            keys = [self.labels(rows, *slot[1:]) for slot in kept]
            for labels, own in rows.groupby(keys) if keys else [((), rows)]:
                members = dict(zip(kept, labels, strict=True))
                lines = tuple(dict.fromkeys(self._line(s, slots[s], members) for s in slots))
                found.append(Tuple(members, lines, own, is_total or is_total_too))
        return found

    def _line(self, slot, field, members):
        is_cut = "top" in field and not self.blocks[slot[0]].get("collapsed")
        label = members.get(slot, f"Top {field['top']}" if is_cut else "All")
        return _plain(f"{slot[1]}: {label}")

    def match(self, tuples, tip):
        """The tuple that a tip names."""
        lines = tuple(_plain(line) for line in tip if line.partition(": ")[0] in self.rows.columns)
        found = [one for one in tuples if one.lines == lines]
        assert found, f"pandas has no rows for {tip}"
        first = found[0]
        return first if len(found) == 1 else Tuple({}, lines, first.rows, first.is_total, False)

    def value(self, name, one, title, calculation, drawn, tuples):
        """NotImplemented where the page does not say enough to tell."""
        if calculation is None:
            return summary(title, one.rows)
        if calculation == "running total":
            key = self._run(name, one)
            whole, run = (
                [t for t in some if self._run(name, t) == key] for some in (tuples, drawn)
            )
            if len(run) < len(whole) or not all(other.is_certain for other in drawn):
                return NotImplemented
            run = run[: run.index(one) + 1]
            return pd.Series([summary(title, other.rows) for other in run], dtype=float).sum()
        if (rows := self._whole(name, one, calculation)) is None:
            return NotImplemented
        whole = summary(title, rows)
        return summary(title, one.rows) / whole if whole else None

    def _run(self, name, one):
        """What the tuples of one running total have in common."""
        own = self.dimensions(name)
        if own and self.layout(name) in ("inline", "link"):
            axes = [f for channel in "xy" for f in self.fields(name) if f["channel"] == channel]
            along = axes[0]["column"] if axes and "function" not in axes[0] else None
            return {
                s: v for s, v in one.members.items() if s not in own or along not in (None, s[1])
            }
        if self.layout(name) == "link":
            along = self.blocks[name]["parents"][0]
        else:
            down, across = (self.splitting(name, axis) for axis in ("rows", "columns"))
            along = [None, *(across if self.layout(name) == "columns" else down or across)][-1]
        is_added_up = along and any(slot not in one.members for slot in self.dimensions(along))
        return is_added_up, {s: label for s, label in one.members.items() if s[0] != along}

    def _whole(self, name, one, calculation):
        down, across = (self.splitting(name, axis) for axis in ("rows", "columns"))
        nearest = across if calculation == "share across" else [*(down or across), name]

        def divides(block):
            is_open = not self.blocks[block].get("collapsed")
            own = self.dimensions(block)
            return any(s in one.members or (is_open and "top" in f) for s, f in own.items())

        inner = next(filter(divides, reversed(nearest)), None)
        rows = self._kept([block for block in self.lineage(name) if block != inner])
        for slot, label in one.members.items() if rows is not None else ():
            if slot[0] != inner:
                rows = rows[self.labels(rows, *slot[1:]) == label]
        return rows
