"""The Distributions tab: its table, its overview, the words around that, and the side pane."""

import base64
import re
from functools import cached_property

import numpy as np
import pandas as pd
import pytest

from tests.walks.answers import expect, in_sheet_order, is_dated, is_numeric, selected
from tests.walks.distribution_answers import DAY, Spread, members, plain, summarised
from tests.walks.explore import exported
from tests.walks.markup import elements, find, text_of, texts

PANELS = ("distributions",)
_STATISTICS = {"Sum of": "Sum", "Average": "Average", "Max": "Greatest"}
_NORMS = {"area": 1, "drawn": 1, "mdpa": 1, "ks": np.inf, "shares": 2, "euclidean": 2}
_DAYS = {"days": 1, "hours": 1 / 24, "min": 1 / 1440}
_POSITIONS = ("mean", "median", "min", "max")


def _form(walk, spec):
    chance, table, column = walk.chance, walk.table, walk.column()
    numbers = [name for name in table if is_numeric(table[name])]
    dated = next(name for name in table if is_dated(table[name]))
    is_short = table[dated].max() - table[dated].min() < 100 * DAY
    rows = {
        "rows": chance.choice(["groups", "groups", "slices", "slices", "each"]),
        "group": chance.choice(walk.own[1:3] * 2 + walk.own[-2:]),
        "moment": dated,
        "every": chance.choice(["day" if is_short else "year", "month", "month"]),
        "covers": str(chance.randint(1, 3)),
    }
    if "group_by" in spec and chance.random() < 0.5:  # A second one beside the first.
        rows |= {"rows": "groups", "group": spec["group_by"]}
    if rows["rows"] == "each" or chance.random() < 0.15:
        ends = {"first": walk.own[chance.choice([5, 6, 8])], "last": walk.own[-1]}
        return rows | ends | {"way": "columns"}
    is_scaled = column in numbers or column == dated
    edges = "; ".join(walk.typed(column) for _ in range(3)) if is_scaled else ""
    return rows | {
        "column": column,
        "weight": chance.choice(["", chance.choice(numbers)]),
        **chance.choice([{}, {}, {"bins": str(chance.randint(2, 5))}, {"edges": edges}]),
        "ordered": chance.choice(["", "", "", "no"]),
    }


def gestures(walk):
    """Those of the form, the pointer, the wheel and the text boxes."""
    chance, spec = walk.chance, walk.page.view.get("distributions", {})
    editing = chance.choice([None, *(one["name"] for one in spec.get("columns", ()))])
    start = chance.randrange(4)
    picking = {"type": "pick_rows", "start": start, "stop": start + chance.randint(1, 4)}
    ways = ["replace", "add", "toggle"]
    return [
        *(
            {"type": "save_distribution", "form": _form(walk, spec), "editing": editing}
            for _ in range(4)
        ),
        *(picking | {"of": of, "way": chance.choice(ways)} for of in ("overview", "table")),
        {"type": "zoom_rows", "factor": 2, "at": chance.random()},
        {"type": "search_rows", "text": chance.choice(["", "", "t", "2"])},
        {"type": "toggle_ordinary", "place": "beside", "column": walk.column()},
    ]


class Tab:
    """What pandas makes of the view, in the order that the page gives."""

    def __init__(self, walk):
        self.walk, self.view, self.spec = walk, walk.page.view, walk.page.view["distributions"]
        self.drawing, self.order = walk.page.panels["distributions"], self.spec.get("order", {})
        self.rows = selected(walk.table, self.view.get("filters", ()))
        self.members = members(self.rows, self.spec)
        charts = find(find(self.drawing["side"], "comparison"), "glyph")
        self.tips = [[text_of(hit).rpartition(": ") for hit in find(c, "hit")] for c in charts]
        self.spreads = {
            given["name"]: Spread(walk.table, given, [label for label, *_ in tips])
            for given, tips in zip(self.spec["columns"], self.tips, strict=True)
        }
        sort = self.spec.get("sort") if self.order.get("by", "table") == "table" else None
        self.lines = self.table(search="", sort=sort)
        self.names = [line["label"] for line in self.lines]
        self.picked = [line["label"] for line in self.lines if line["picked"]]

    def table(self, **changes):
        page, now, lines = self.walk.page, self.walk.page.view, []
        page.view = self.view | {"distributions": self.spec | changes}
        for start in range(0, len(self.members), 100):
            lines += page.ask("spreads", start=start)
        page.view = now
        return lines

    @cached_property
    def listed(self):
        return self.table()

    def spread(self, name=None):
        return self.spreads[name or next(iter(self.spreads))]

    def look(self, name):
        own = (one.get("look", {}) for one in self.spec.get("looks", ()) if one["name"] == name)
        return next(own, self.spec.get("look", {}))

    def widths(self, name):
        return 1 if self.look(name).get("wide_bins") == "counted" else self.spread(name).widths

    def together(self, names):
        ids = {row for name in names for row in self.members[name].index}
        return self.rows.loc[sorted(ids)]

    def statistic(self, name):
        key = self.spec.get("group_by") or self.spec.get("slices", {}).get("column")
        if key in (None, name):
            return None
        given = {one["column"]: one["statistic"] for one in self.spec.get("summaries", ())}
        cells, words = (
            self.walk.table[name],
            {"sum": "Sum", "greatest": "Greatest", "mode": "Commonest"},
        )
        usual = "Average" if is_numeric(cells) or is_dated(cells) else "Commonest"
        return words.get(given.get(name), usual)

    def value(self, label, own, name):
        if name == self.spec.get("slices", {}).get("column"):
            return pd.Timestamp(label[:10])
        return summarised(own[name], self.statistic(name))

    def scores(self, order, own):
        """By the name of each row. None for an order that has none."""
        by = order.get("by", "table")
        if by in ("table", "column", "cluster") or len(order.get("columns", ())) > 1:
            return None
        spread = self.spread([*order.get("columns", ()), order.get("column")][0])
        if by != "similarity":
            return {name: spread.score(rows, by) for name, rows in own.items()}
        metric = order.get("metric", "area" if spread.is_ordered else "shares")
        every = members(self.walk.table, self.spec) | own
        to = plain(order.get("to"))
        chosen = next(rows for name, rows in every.items() if to in (name, name[:10]))
        point = spread.point(chosen, metric)
        return {
            name: np.linalg.norm(spread.point(rows, metric) - point, _NORMS[metric])
            for name, rows in own.items()
        }


def follow(walk, gesture, before):
    """Checks what a gesture did to the selection, and keeps a column that it has added."""
    tab, view, kind = getattr(walk, "distributions", None), walk.page.view, gesture["type"]
    if kind == "remove_added":
        walk.table = walk.table.drop(columns=gesture["name"], errors="ignore")
    if tab is None or tab.view != before or view == before:
        return
    if len(view.get("added", ())) > len(before.get("added", ())):
        name, value = view["added"][-1]["name"], view["added"][-1]["value"]
        walk.table[name] = _added(tab, name, value)
    if kind == "keep_picks":
        wanted = tab.together(tab.picked).index
        wanted = wanted if gesture["keep"] else tab.rows.index.difference(wanted)
        assert selected(walk.table, view["filters"]).index.tolist() == wanted.tolist()
    if kind == "pick_rows":
        names = tab.names if gesture["of"] == "overview" else [one["label"] for one in tab.listed]
        hit, way = set(names[gesture["start"] : gesture["stop"]]), gesture.get("way", "replace")
        had = set(tab.picked) if way != "replace" else set()
        assert set(Tab(walk).picked) == (had - hit if way == "toggle" and hit <= had else had | hit)
    if kind == "toggle_ordinary" and gesture["column"] not in str(before["distributions"]):
        now, wanted = Tab(walk).statistic(gesture["column"]), walk.roles.get(gesture["column"])
        assert None in (now, wanted) or now == _STATISTICS[wanted]


def _added(tab, name, value):
    """Where slices overlap, a row goes with the last that holds it."""
    scores, cells = tab.scores(tab.order, tab.members), {}
    bands = [label[1]["act"]["gesture"] for label in find(tab.drawing["overlay"], "band-label")]
    for label, own in tab.members.items():
        place = tab.names.index(label)
        band = next((at for at, b in enumerate(bands) if b["start"] <= place < b["stop"]), None)
        found = {"place": place + 1, "picked": label in tab.picked, "cluster": band}
        cells |= dict.fromkeys(own.index, found.get(value, scores and scores[label]))
    if value == "picked":
        return pd.Series(cells, dtype=float)
    names, *lines = exported(tab.walk.page, "rows", "csv")
    shown = pd.Series(
        [line[names.index(name)] or None for line in lines],
        in_sheet_order(tab.walk.table, tab.view).index,
    )
    for row, wanted in cells.items():
        if value == "place" or (
            value == "score" and scores and not any(s.is_dated for s in tab.spreads.values())
        ):
            expect(shown[row] and float(shown[row]), wanted, name, row)
        elif value == "cluster" and wanted is not None and "zoom" not in tab.spec:
            assert shown[row] == f"Cluster {wanted + 1}"
    return shown if value == "cluster" else shown.astype(float)


def check(walk):
    page, walk.distributions = walk.page, None
    if added := page.view.get(
        "added"
    ):  # Its values are checked, and the other tabs do not know it.
        walk.take({"type": "remove_added", "name": added[-1]["name"]})
        return
    if message := page.panels["distributions"].get("message"):
        is_negative = (walk.table.select_dtypes("number") < 0).any(axis=None)
        words = text_of(message)
        assert "Add one" in words or (is_negative and "a count cannot be that" in words), words
        return
    spec = page.view["distributions"]
    if not members(selected(walk.table, page.view.get("filters", ())), spec):
        assert "The filters leave no rows." in text_of(page.panels["distributions"]["overlay"])
        return
    tab = walk.distributions = Tab(walk)
    assert sorted(tab.names) == sorted(tab.members)
    _check_order(tab, tab.order, tab.names, tab.members)
    _check_overview(tab)
    _check_side(tab)
    if tab.drawing["table"]:
        _check_table(tab)


def _assert_sorted(keys, descending, *where):
    """Blanks are last. A tie between the commonest texts may go either way."""
    if not any(isinstance(key, set) and len(key) > 1 for key in keys):
        keys = [min(key) if isinstance(key, set) else key for key in keys]
        known = [key for key in keys if not pd.isna(key)]
        assert not any(map(pd.isna, keys[: len(known)])), (keys, *where)
        wanted = sorted(known, reverse=descending)
        is_float = known and isinstance(known[0], float)
        assert known == (pytest.approx(wanted, abs=1e-7) if is_float else wanted), where


def _check_order(tab, order, names, own):
    by, descending = order.get("by", "table"), order.get("descending", False)
    if (scores := tab.scores(order, own)) is not None:
        rest = names[by == "similarity" :]
        _assert_sorted([scores[name] for name in rest], descending, by)
    elif by == "column":
        _assert_sorted([tab.value(n, own[n], order["column"]) for n in names], descending, by)
    elif by == "table":
        _check_sort(tab, names, own)


def _check_sort(tab, names, own):
    sort = tab.spec.get("sort", {"what": "row"})
    what, column = sort.get("what", "auto"), sort.get("column")
    if what == "column" or (what == "auto" and column not in tab.spreads):
        keys = [tab.value(name, own[name], column) for name in names]
    elif what == "row":
        keys = list(map(list(own).index, names))
    elif what == "score":
        scores = tab.scores(tab.order, own)
        keys = [scores[name] for name in names] if scores else []
    elif what == "total" or not tab.spread(column).is_ordered:
        keys = [float(tab.spread(column).counts(own[name]).sum()) for name in names]
    else:
        keys = [tab.spread(column).score(own[name], "mean") for name in names]
    _assert_sorted(keys, sort.get("descending", False), sort)


def _expect_score(text, score, spread, by):
    if found := re.fullmatch(r"(\S+) (days|hours|min)(²?)", text):
        text, score = found[1], score / _DAYS[found[2]] ** (1 + len(found[3]))
    elif spread.is_dated and by in _POSITIONS and not np.isnan(score):
        score = pd.Timestamp(round(score * 86_400), unit="s")
    expect(text, score, by)


def _heights(glyph, name, size):
    heights = np.zeros(size)
    for at, top in re.findall(r"M(\d+) 100v-(\d+)", find(glyph, name)[0][1]["d"]):
        heights[int(at)] = int(top) / 100
    return heights


def _expect_bars(glyph, name, amounts, top=None):
    """The least bar is 2% high, so that it can be seen."""
    wanted = amounts / (top or amounts.max() or 1)
    assert _heights(glyph, name, len(amounts)) == pytest.approx(wanted, abs=0.021)


def _check_merged(tab, name, glyph):
    spread, every = tab.spread(name), tab.together(tab.names)
    total, picked = spread.counts(every), spread.counts(tab.together(tab.picked))
    for hit, whole, part in zip(find(glyph, "hit"), total, picked, strict=True):
        shown = re.fullmatch(r".*: (\S+?)(?:, of which (\S+) selected)?", text_of(hit))
        expect(shown[1], whole, name)
        expect(shown[2] or "0", part, name, "selected")
    stretch = {"log": np.log1p, "sqrt": np.sqrt}.get(tab.look(name).get("header"), np.array)
    _expect_bars(glyph, "whole", stretch(total / tab.widths(name)))


def _check_table(tab):
    drawing, names = tab.drawing["table"], [line["label"] for line in tab.listed]
    columns = {column["id"]: column for column in drawing["columns"]}
    assert (drawing["block"], drawing["rows"]) == (tab.listed[:100], len(names))
    search = tab.spec.get("search", "")
    for line in tab.lines:
        beside = enumerate(tab.spec.get("beside", ()))
        worded = (line[f"c{at}"] for at, name in beside if _is_text(tab.walk.table[name]))
        label = line["label"][: 10 if "slices" in tab.spec else None].replace("(blank)", "")
        assert (line["label"] in names) == any(search in text for text in (label, *worded))
    if "sort" in tab.spec:
        _check_sort(tab, names, tab.members)
    else:
        assert names == [name for name in tab.names if name in names]

    scores = tab.scores(tab.order, tab.members)
    for line in tab.listed:
        own = tab.members[line["label"]]
        expect(line["total"], tab.spread().counts(own).sum(), "total", line["label"])
        if scores:
            spread = tab.spread(tab.order.get("column"))
            _expect_score(line["score"], scores[line["label"]], spread, tab.order["by"])
        for at, name in enumerate(tab.spec.get("beside", ())):
            assert texts(columns[f"c{at}"], "spread-note") == [*filter(None, [tab.statistic(name)])]
            expect(line[f"c{at}"], tab.value(line["label"], own, name), name, line["label"])
        for at, (name, spread) in enumerate(tab.spreads.items()):
            if "cells" not in tab.look(name) and not _has_one_scale(tab, name):
                _expect_bars(line[f"d{at}"], "whole", spread.counts(own) / tab.widths(name))
    for at, name in enumerate(tab.spreads):
        _check_merged(tab, name, columns[f"d{at}"])


def _is_text(cells):
    return not (is_numeric(cells) or is_dated(cells))


def _has_one_scale(tab, name):
    is_compared = tab.order.get("by") in ("cluster", "similarity")
    of_counts = is_compared and tab.order.get("metric") in ("euclidean", "mdpa")
    return tab.look(name).get("scaling", "global" if of_counts else "row") == "global"


def _check_overview(tab):
    pins = tab.spec.get("pins", [])
    sides = [members(selected(tab.walk.table, p.get("filters", ())), tab.spec) for p in pins]
    sides.append(tab.members)
    traces = iter(tab.drawing["figure"]["data"])
    for at, (pane, own) in enumerate(
        zip(find(tab.drawing["overlay"], "spread-pane"), sides, strict=True)
    ):
        labels = find(find(pane, "row-names"), "row-label")
        names = [label[2][1]["title"] for label in labels]
        assert all(
            name.startswith(text_of(label)) for name, label in zip(names, labels, strict=True)
        )
        tops = [float(label[1]["style"]["top"][:-1]) / 100 for label in labels]
        assert tops == pytest.approx(np.arange(len(names)) / len(names), abs=1e-4)
        start, stop = find(pane, "row-brush")[0][1]["shown"]
        if at < len(pins):
            assert sorted(names) == sorted(own)
            _check_order(tab, pins[at].get("order", {}), names, own)
        else:
            assert names == tab.names[start:stop]
        for name, track in zip(tab.spreads, find(pane, "spread-track"), strict=True) if own else ():
            _check_heat(tab, name, next(traces), [own[one] for one in names], sides)
            _check_axis(tab.spread(name), track)
            _check_spot(tab, name, at if at < len(pins) else None, start, names, own)
        for name in tab.spec.get("strips", ()) if own else ():
            _check_strip([tab.value(one, own[one], name) for one in names], next(traces))


def _levels(trace):
    shape = tuple(map(int, trace["z"]["shape"].split(",")))
    return np.frombuffer(base64.b64decode(trace["z"]["bdata"]), np.uint8).reshape(shape) / 255


def _assert_rises_with(shown, amounts):
    order = np.lexsort([np.ravel(shown), np.round(np.ravel(amounts), 9)])
    assert (np.diff(np.ravel(shown)[order]) >= -1.01 / 255).all()


def _check_heat(tab, name, trace, rows, sides):
    spread, look, shown = tab.spread(name), tab.look(name), _levels(trace)
    if look.get("kind") == "boxes" and spread.is_ordered:
        means = np.array([spread.score(own, "mean") for own in rows])
        assert (shown.any(axis=1) == ~np.isnan(means)).all()
        _assert_rises_with(shown.argmax(axis=1)[shown.any(axis=1)], means[~np.isnan(means)])
        return
    amounts = np.array([spread.counts(own) for own in rows]) / tab.widths(name)
    peaks, is_global = amounts.max(axis=1, keepdims=True), _has_one_scale(tab, name)
    if is_global:
        peaks = max((spread.counts(r) / tab.widths(name)).max() for s in sides for r in s.values())
    shares, curve = amounts / np.where(peaks > 0, peaks, 1), look.get("curve", "power")
    if is_global and "strength" not in look:
        _assert_rises_with(shown, shares)
        assert "curve" in look or (shown[shares < 0.5] < 0.97).all()
        return
    m = look.get("strength", {"power": 1, "sigmoid": 3, "log": 10}[curve])
    wanted = {
        "power": 1 - (1 - shares) ** m,
        "sigmoid": np.tanh(m * shares / 2),
        "log": np.log1p(m * shares) / np.log1p(m),
    }
    assert shown == pytest.approx(wanted[curve], abs=0.003)


def _check_strip(values, trace):
    known = [at for at, value in enumerate(values) if isinstance(value, int | float | np.number)]
    _assert_rises_with(_levels(trace)[known], np.array([values[at] for at in known], float))


def _check_axis(spread, part):
    """A name is under the middle of its bin, and a number or a date where that value falls."""
    for _, properties, *_ in (ticks := find(part, "bin-tick")):
        place = float(properties["style"]["left"][:-1]) / 100 * len(spread.labels)
        if properties["title"] in spread.labels:
            wanted = spread.labels.index(properties["title"]) + 0.5 * (spread.edges is None)
        else:
            day = (pd.Timestamp(properties["title"]) - pd.Timestamp(0)) / DAY
            wanted = np.interp(day, spread.edges, range(1, len(spread.labels)))
        assert place == pytest.approx(wanted, abs=0.01)
    assert ticks


def _check_spot(tab, name, pin, start, names, own):
    chance, spread = tab.walk.chance, tab.spread(name)
    row, at = chance.randrange(len(names)), chance.randrange(len(spread.labels))
    place = {"start": start + row, "stop": start + row + 1}
    title, line, *_ = tab.walk.page.ask("spot", pin=pin, column=name, bin=at, **place).split("\n")
    part, whole = re.match(rf"{re.escape(spread.labels[at])}: (\S+) of (\S+)", line).groups()
    counts = spread.counts(own[names[row]])
    assert title.startswith(names[row])
    expect(part, counts[at], "tip")
    expect(whole, counts.sum(), "tip")


def _check_side(tab):
    [side] = find(tab.drawing["side"], "comparison")
    heading = text_of(side[2])
    for name, under in zip(tab.spreads, find(side, "bin-axis"), strict=True):
        _check_axis(tab.spread(name), under)
    if not tab.picked:
        assert heading == f"All {len(tab.names):,} together"
        for name, glyph in zip(tab.spreads, find(side, "glyph"), strict=True):
            _check_merged(tab, name, glyph)
        return
    assert heading.startswith(f"{len(tab.picked):,} selected")
    ours = tab.together(tab.picked)
    both = ours, tab.together(tab.names).drop(ours.index)
    for spread, tips, figures in zip(
        tab.spreads.values(), tab.tips, find(side, "figures"), strict=True
    ):
        counts = [spread.counts(rows) for rows in both]
        for at, (*_, words) in enumerate(tips):
            for text, own in zip(re.findall(r"\S+%", words), counts, strict=True):
                expect(text, own[at] / (own.sum() or 1), "share")
        _, total, *lines = (
            [text_of(c) for c in row[3:]] for row in elements(figures) if row[0] == "tr"
        )
        for at, rows in enumerate(both):
            expect(total[at], counts[at].sum(), "total")
            for line, by in zip(
                lines, ("mean", "median", "stdev") * spread.is_ordered, strict=True
            ):
                _expect_score(line[at], spread.score(rows, by), spread, by)
