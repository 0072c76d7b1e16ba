"""The list of fields, and the canvas, where each block lies as its part of the table does."""

import numpy as np

from dashboard.analysis.blocks.axes import Spans
from dashboard.analysis.blocks.dropping import CHANNELS, Load
from dashboard.analysis.blocks.naming import CALCULATIONS, title_of
from dashboard.analysis.blocks.structure import AXES, ROOT, Family, families_of
from dashboard.analysis.roles import is_measure
from dashboard.analysis.source import Source
from dashboard.panels.blocks.menus import LAYOUTS, block_menu, field_menu
from dashboard.panels.markup import Element, button, el, icon, icon_button, menu
from dashboard.tables.cache import fingerprint
from dashboard.view import View
from dashboard.view.blocks import Block, Encoding

_SYMBOLS = {
    "rows": "list",
    "columns": "layout-three-columns",
    "inline": "bounding-box",
    "link": "shuffle",
}
_TYPES = {
    "text": "fonts",
    "boolean": "check2-square",
    "date": "calendar3",
    "datetime": "calendar3",
    "time": "clock",
}
_CHANNEL_SYMBOLS = {
    "text": "fonts",
    "color": "palette",
    "x": "arrow-right",
    "y": "arrow-up",
    "size": "record-circle",
    "shape": "triangle",
    "detail": "three-dots",
    "sort_ascending": "sort-down-alt",
    "sort_descending": "sort-down",
}


def field_list(source: Source) -> Element:
    """The page makes its rows, since it may have thousands to search."""
    fields = [
        {
            "column": c.name,
            "symbol": _TYPES.get(c.type, "123"),
            "amount": is_measure(source, c.name),
        }
        for c in source.table.columns
    ]
    return el(
        "FieldList",
        fields=[*fields, {"column": None, "symbol": "hash", "amount": True}],
        key=fingerprint([one["column"] for one in fields]),
    )


def canvas(source: Source, view: View) -> Element:
    if not view.blocks:
        return el("p", "empty", "Drop a field here.")
    return el("Fragment", "", *(_family(source, family) for family in families_of(view.blocks)))


def _family(source: Source, family: Family) -> Element:
    """The table's own layout, with one tuple for each block."""
    one = {name: np.zeros(1, dtype=np.int64) for name in (ROOT, *family.blocks)}
    spans = [Spans(family, axis, one).of for axis in AXES]
    cards = []
    for name, block in family.blocks.items():
        area = " / ".join(str(span[name][end][0] + 1) for end in (0, 1) for span in spans)
        cards.append(_card(source, family, block, area))
    return el("div", "family", *cards)


def _pill_words(source: Source, field: Encoding) -> Element:
    """A calculation has a line of its own, since the end of a long name is cut off."""
    name = title_of(source, field.but(show=None)).replace("Average ", "Avg ", bool(field.function))
    calculation = el("span", "pill-calculation", CALCULATIONS[field.show]) if field.show else None
    return el("span", "clip", name, calculation)


def _card(source: Source, family: Family, block: Block, area: str) -> Element:
    kind = (
        "Flow"
        if block.layout == "link"
        else block.mark_type.title
        if block.layout == "inline"
        else LAYOUTS[block.layout]
    )
    notes = [word for word, on in (("Σ", block.total), ("(collapsed)", block.collapsed)) if on]
    heading = el(
        "div",
        "card-heading",
        icon(_SYMBOLS[block.layout]),
        el("span", "clip", " ".join([kind, *notes])),
        icon_button(
            "block-menu",
            "three-dots",
            f"More for this block of {kind.lower()}",
            menu(*block_menu(block)),
        ),
        data_load=Load(block=block.id).model_dump_json(exclude_defaults=True),
    )
    pills = [
        button(
            "pill" + " amount" * bool(field.function),
            menu(*field_menu(source, family, block, index)),
            icon(_CHANNEL_SYMBOLS[field.channel]),
            _pill_words(source, field),
            title=f"{CHANNELS[field.channel]}: {title_of(source, field)}",
            data_load=Load(block=block.id, index=index).model_dump_json(exclude_defaults=True),
        )
        for index, field in enumerate(block.encodings)
    ]
    left = family.beside(block.id)
    is_flowed_to = family.is_flow and any(
        one.parents[1:] == (block.id,) for one in family.blocks.values()
    )
    joins = " joined-left" * (left is not None or is_flowed_to) + " joined-above" * (
        block.layout != "link" and any(p != left for p in block.parents)
    )
    return el(
        "div",
        f"block-card{joins}",
        heading,
        *pills,
        data_block=block.id,
        style={"gridArea": area},
        key=block.id,
    )
