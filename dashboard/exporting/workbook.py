"""The original file with the edits put into it. Every other part is copied as it is."""

import io
import re
import zipfile
from bisect import bisect_left
from collections import defaultdict
from pathlib import Path
from typing import Any

from lxml import etree

from dashboard.reading.book import Cell, CellValue
from dashboard.reading.formats.book_xml import place_of
from dashboard.workbook.addresses import local_address
from dashboard.workbook.patterns import text_at
from dashboard.workbook.workbook import Workbook

_CHAIN = "calcChain"
_NOT_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_EXCELS_ERRORS = ("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A")
_BEFORE_CALCULATION = ("sheets", "functionGroups", "externalReferences", "definedNames")


def patched(original: Path, workbook: Workbook) -> bytes:
    changed: dict[str, list[Cell]] = defaultdict(list)
    for cell in sorted(workbook.results):
        changed[workbook.book.sheets[cell[0]].part].append(cell)
    if not changed:
        return original.read_bytes()
    packed = io.BytesIO()
    with (
        zipfile.ZipFile(original) as old,
        zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for part in dict.fromkeys(old.namelist()):
            data = old.read(part)
            if part in (
                *changed,
                "xl/workbook.xml",
                "[Content_Types].xml",
                "xl/_rels/workbook.xml.rels",
            ):
                root = etree.fromstring(data, etree.XMLParser(resolve_entities=False))
                if part in changed:
                    _patch_sheet(root, changed[part], workbook)
                else:
                    _ask_for_calculation(root)
                data = etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)
            if _CHAIN not in part:
                new.writestr(part, data)
    return packed.getvalue()


def _ask_for_calculation(root: Any) -> None:
    """Makes Excel recalculate on opening, and drops its chain, which may name lost formulas."""
    for entry in list(root):
        if _CHAIN in entry.get("PartName", "") + entry.get("Target", ""):
            root.remove(entry)
    if etree.QName(root).localname == "workbook":
        if root.find("{*}calcPr") is None:
            earlier = [one for name in _BEFORE_CALCULATION for one in root.findall(f"{{*}}{name}")]
            earlier[-1].addnext(_child(root, "calcPr"))
        root.find("{*}calcPr").set("fullCalcOnLoad", "1")


def _child(parent: Any, name: str, text: str | None = None) -> Any:
    child = etree.SubElement(parent, etree.QName(etree.QName(parent).namespace, name))
    child.text = text and _NOT_XML.sub(lambda letter: f"_x{ord(letter[0]):04X}_", text)
    return child


class _Numbered:
    """The rows of a sheet or the cells of a row, which the file keeps in order."""

    def __init__(self, parent: Any, tag: str) -> None:
        self.parent, self.tag = parent, tag
        self.children = parent.findall(f"{{*}}{tag}")
        self.numbers: list[int] = []
        for child in self.children:
            given, following = child.get("r"), self.numbers[-1] + 1 if self.numbers else 0
            own = following if not given else int(given) - 1 if tag == "row" else place_of(given)[1]
            self.numbers.append(own)

    def at(self, number: int, name: str) -> Any:
        place = bisect_left(self.numbers, number)
        if self.numbers[place : place + 1] != [number]:
            child = _child(self.parent, self.tag)
            if place < len(self.children):
                self.children[place].addprevious(child)
            self.children.insert(place, child)
            self.numbers.insert(place, number)
        self.children[place].set("r", name)
        return self.children[place]


def _patch_sheet(root: Any, cells: list[Cell], workbook: Workbook) -> None:
    model, rows = workbook.model, _Numbered(root.find("{*}sheetData"), "row")
    opened: dict[int, _Numbered] = {}

    def element_of(cell: Cell) -> Any:
        if cell[1] not in opened:
            opened[cell[1]] = _Numbered(rows.at(cell[1], str(cell[1] + 1)), "c")
            opened[cell[1]].parent.attrib.pop("spans", None)
        return opened[cell[1]].at(cell[2], local_address(cell))

    # The copies of a shared formula have no text of their own, so they need one if it goes.
    for cell, written in model.book.formulas.items():
        if cell[0] == cells[0][0] and (cell[0], written.row, written.column) in workbook.contents:
            copy = element_of(cell).find("{*}f")
            if copy is not None:
                copy.attrib.clear()
                copy.text = text_at(model.formulas[cell].written, *cell[1:])
    for cell in cells:
        element, content = element_of(cell), workbook.contents.get(cell)
        for child in list(element):
            if content or etree.QName(child).localname != "f":
                element.remove(child)
        for attribute in ("t", "vm", *(["cm"] if content else [])):
            element.attrib.pop(attribute, None)
        if content and content.formula:
            _child(element, "f", content.formula)
        _write_value(element, workbook.value(cell), cell in workbook.formulas)


def _write_value(element: Any, value: CellValue, is_result: bool) -> None:
    if isinstance(value, str) and not is_result:
        element.set("t", "inlineStr")
        text = _child(_child(element, "is"), "t", value)
        text.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")
    elif isinstance(value, float):
        _child(element, "v", repr(value))
    elif isinstance(value, bool | str):
        element.set("t", "b" if isinstance(value, bool) else "str")
        _child(element, "v", value if isinstance(value, str) else str(int(value)))
    elif value and value[0] in _EXCELS_ERRORS:
        element.set("t", "e")
        _child(element, "v", value[0])
