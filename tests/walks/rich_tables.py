"""The Rich table tab: every mark's numbers, its place under its headers, and the exports."""

import io
import re
from collections import Counter

import lxml.html
from python_calamine import CalamineWorkbook

from tests.walks import explore
from tests.walks.answers import expect, number_in, reads_as, selected
from tests.walks.block_answers import Canvas
from tests.walks.markup import elements, find, has_class, offered, text_of, texts

PANELS = ("blocks",)
_CALCULATION = re.compile(r"(.*?)(?:, (running total|share of parent|share across))?")


def gestures(walk):
    """A double-click on a field, drops on the targets that a drag shows, and a field's form."""
    chance, blocks = walk.chance, walk.page.view.get("blocks", [])
    if len(blocks) > 6:
        return [{"type": "use_blocks", "blocks": []}]
    load = {} if chance.random() < 0.08 else {"column": walk.column()}
    found = [{"type": "drop", "load": load, "target": {}}] * 3
    if blocks and chance.random() < 0.2:
        block = chance.choice(blocks)
        index = chance.randrange(len(block.get("encodings", [0])))
        load = chance.choice([{"block": block["id"]}, {"block": block["id"], "index": index}])
        form = {"block": block["id"], "index": index, "form": explore.summary_form(walk)}
        found.append({"type": "save_measure", **form})
    targets = list(offered(walk.page.ask("targets", load=load, as_menu=True), chance, ()))
    return found + chance.choices(targets, k=8)


def check_gesture(walk, gesture, before):
    """A drop does what was meant, which the view alone cannot tell."""
    if gesture["type"] != "drop" or "column" not in gesture["load"]:
        return

    def measures(view):
        fields = (one for block in view.get("blocks", ()) for one in block.get("encodings", ()))
        return {(one["function"], one.get("column")) for one in fields if "function" in one}

    column, new = gesture["load"]["column"], measures(walk.page.view) - measures(before)
    if not gesture["target"] and (start := walk.roles.get(column)):
        assert f"{start} {column}" in "".join(
            pill[1]["title"] for pill in find(walk.page.panels["blocks"]["canvas"], "pill")
        )
    if ("ROWS", None) in new and gesture["target"].get("place") == "columns":
        target = Canvas(walk.table, before["blocks"]).family(gesture["target"]["block"])
        shown = (one for block in target for one in block.get("encodings", ()))
        assert not any("function" in one and one["channel"] == "text" for one in shown)


def _area(cell):
    top, left, bottom, right = map(int, cell[1]["style"]["gridArea"].split(" / "))
    return {"rows": range(top, bottom), "columns": range(left, right)}


def _marks(page, part):
    """The tips of the marks in a part of the drawing, by block and index."""
    for tag, properties, *_ in elements(part):
        gesture = properties.get("act", {}).get("gesture", {})
        if gesture.get("type") == "show_rows":
            yield gesture["block"], gesture["index"], properties["data-hint"]
        elif tag == "Spark":
            block, first = properties["block"], properties["first"]
            indexes = range(first, first + len(properties["places"]) // 2)
            # Each point of a line takes a request, so only those of the first cell are read.
            for index in indexes if first == 0 else ():
                yield block, index, page.ask("mark", block=block, index=index)


def check(walk):
    page = walk.page
    result, rows = (
        page.panels["blocks"]["result"],
        selected(walk.table, page.view.get("filters", ())),
    )
    if find(result, "empty"):
        return
    canvas, cells = Canvas(rows, page.view["blocks"]), find(result, "rich-cell")
    canvas.rank_by(texts(result, "title-words", "flow-title"))
    tips, in_cells = {}, []
    for part in (*cells, *find(result, "sankey")):
        marks = list(_marks(page, part))
        in_cells.append((part, [mark[:2] for mark in marks]))
        for block, index, tip in marks:
            tips.setdefault(block, {})[index] = tip.split("\n")

    grids = (one[1]["first"] for one in elements(result) if one[0] == "RichGrid")
    known, is_whole = {}, all(end > 10**9 for grid in grids for _, end in grid["covers"])
    for block, own in tips.items():
        if (tuples := canvas.tuples(block)) is None:
            continue
        drawn = [canvas.match(tuples, own[index]) for index in sorted(own)]
        if is_whole and canvas.draws_every_tuple(block):
            assert Counter(one.lines for one in drawn) == Counter(one.lines for one in tuples)
        for index, one in zip(sorted(own), drawn, strict=True):
            known[block, index] = one, _check_tip(canvas, block, one, drawn, tuples, own[index])
    _check_cells(canvas, [(cell, [known.get(m) for m in marks]) for cell, marks in in_cells])
    if is_whole:
        _check_exports(page, result, cells)


def _check_tip(canvas, block, one, drawn, tuples, lines):
    """Gives the texts of its measures."""
    shown = []
    for line in lines[len(one.lines) :]:
        title, _, text = line.rpartition(": ")
        title, calculation = _CALCULATION.fullmatch(title).groups()
        if one.is_certain:
            wanted = canvas.value(block, one, title, calculation, drawn, tuples)
            if wanted is not NotImplemented:
                expect(text, wanted, block, *lines)
        if "share" in (calculation or ""):
            assert not re.search("[$€£]", text), lines
        shown.append(text)
    return shown


def _check_cells(canvas, cells):
    """A cell shows its own mark's number, and lies in line with the headers that its tip names."""
    single = [
        (cell, *marks[0])
        for cell, marks in cells
        if len(marks) == 1 and marks[0] and "data-block" in cell[1]
    ]
    for cell, one, shown in single:
        block = cell[1]["data-block"]
        if has_class(cell, "number") and not canvas.dimensions(block):
            assert texts(cell, "clip")[-1] in shown or one.is_total, (text_of(cell), shown)
        for axis in ("rows", "columns"):
            for above in canvas.chain(block, axis):
                headers = [
                    other
                    for header, other, _ in single
                    if header[1]["data-block"] == above
                    and _area(cell)[axis][0] in _area(header)[axis]
                ]
                assert not headers or any(set(h.lines) <= set(one.lines) for h in headers)


def _check_exports(page, result, cells):
    exported = lxml.html.fromstring(page.export("rich.html")).find_class("rich-cell")
    assert ["".join(cell.xpath(".//text()[not(parent::title)]")) for cell in exported] == list(
        map(text_of, cells)
    )

    book = CalamineWorkbook.from_filelike(io.BytesIO(page.export("rich.xlsx")))
    for number, table in enumerate(find(result, "rich-table"), 1):
        if not (own := find(table, "rich-cell")):
            continue
        lines = book.get_sheet_by_name(f"Table {number}").to_python(skip_empty_area=False)
        written = [value for line in lines for value in line if isinstance(value, float)]
        for cell in own:
            if has_class(cell, "number") and has_class(cell, "of-inline") and "act" in cell[1]:
                text = texts(cell, "clip")[-1]
                if re.fullmatch(r"-?[$€£]?[\d,.]+[%KMB]?", text) and not _is_listed(page, cell):
                    assert any(reads_as(text, value) for value in written), number_in(text)


def _is_listed(page, cell):
    """A block of several marks in a cell has a sheet of its own."""
    [block] = (one for one in page.view["blocks"] if one["id"] == cell[1]["data-block"])
    return any("function" not in one for one in block["encodings"])
