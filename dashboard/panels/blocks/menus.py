"""The menus of a block and of its fields, and the places where something can be dropped."""

from typing import Any, get_args

from dashboard.analysis.blocks.dropping import Load, Target, targets_for
from dashboard.analysis.blocks.editing import block_named
from dashboard.analysis.blocks.fields import is_additive
from dashboard.analysis.blocks.naming import CALCULATIONS, leading, title_of
from dashboard.analysis.blocks.structure import Family
from dashboard.analysis.blocks.values import FORMATS, formats_for
from dashboard.analysis.functions import FUNCTIONS
from dashboard.analysis.source import Source
from dashboard.panels.editing import role_item
from dashboard.panels.markup import Action, Element, button, divider, el, gesture, item, text_box
from dashboard.view import View
from dashboard.view.blocks import ROWS, Block, Calculation, Encoding, Layout, Period
from dashboard.view.marks import MARKS

LAYOUTS: dict[Layout, str] = {"rows": "Rows", "columns": "Columns", "inline": "In each cell"}


def placing(load: Load) -> Action:
    """A menu of all that a drag could do."""
    return {"do": "place", "load": load.to_json()}


def _options(title: str, *options: tuple[str, bool, Action]) -> Element:
    chips = (
        button("option", act, label, role="menuitemradio", aria_checked=on)
        for label, on, act in options
    )
    return el("div", "options", el("span", "quiet clip", title, title=title), el("div", "", *chips))


def _tick(label: str, on: bool, act: Action) -> Element:
    return item(label, act, "check2" if on else "")


def block_menu(block: Block) -> list[Element]:
    def sets(**changes: Any) -> Action:
        return gesture("set_block", block=block.id, changes=changes)

    delete = item("Delete", gesture("delete_block", block=block.id), "trash")
    if block.layout == "link":
        return [delete]
    entries = [
        _options(
            "Layout",
            *((name, kind == block.layout, sets(layout=kind)) for kind, name in LAYOUTS.items()),
        ),
        _options(
            "Mark",
            *(
                (mark.title, kind == block.mark, gesture("set_mark", block=block.id, mark=kind))
                for kind, mark in MARKS.items()
            ),
        ),
    ]
    axes = [
        one for one in block.measures if one.channel in ("x", "y") and block.mark_type.is_plotted
    ]
    if axes or any(one.channel == "color" for one in block.measures):
        kinds = {None: "None", "mean": "Average", "median": "Median"}
        title = "Reference line" if axes else "Colours part at"
        entries.append(
            _options(
                title,
                *(
                    (name, kind == block.reference, sets(reference=kind))
                    for kind, name in kinds.items()
                ),
            )
        )
        typed = f"{block.reference:.15g}" if isinstance(block.reference, float) else ""
        box = text_box(
            "reference-value",
            "Or a number, then Enter",
            typed,
            enter=gesture("type_reference", block=block.id),
        )
        entries.append(el("div", "options", el("span"), box))
    entries.append(divider())
    if block.layout != "inline" and block.dimensions:
        entries.append(_tick("Total", block.total, sets(total=not block.total)))
        entries.append(
            _tick("Collapse this level", block.collapsed, sets(collapsed=not block.collapsed))
        )
    if block.mark_type.is_connected:
        entries.append(_tick("Dot on the maximum", block.peak, sets(peak=not block.peak)))
    if axes and block.dimensions:
        entries.append(
            _tick(
                "Each cell on its own scale", block.own_scale, sets(own_scale=not block.own_scale)
            )
        )
    return [*entries, item("Move…", placing(Load(block=block.id)), "arrows-move"), delete]


def calculations_for(family: Family, block: Block, measure: Encoding) -> list[Calculation]:
    """Those that mean something here, and the one in use, so that it can be turned off."""
    has_columns = bool(family.splitting("columns", block.id))
    return [
        kind
        for kind in get_args(Calculation)
        if kind == measure.show
        or (is_additive(measure) and (has_columns or kind != "share_across"))
    ]


def field_menu(source: Source, family: Family, block: Block, index: int) -> list[Element]:
    field = block.encodings[index]

    def option(label: str, name: str, value: object) -> tuple[str, bool, Action]:
        act = gesture("set_field", block=block.id, index=index, changes={name: value})
        return label, getattr(field, name) == value, act

    entries = []
    if field.column is not None:
        column = source.column(field.column)
        usable = [f for f in FUNCTIONS.values() if f.needs.accepts(column) and not f.arguments]
        functions = (option(function.title, "function", function.name) for function in usable)
        entries.append(
            _options("Calculate", option("Nothing: group by it", "function", None), *functions)
        )
        if column.is_dated and not field.function:
            periods = (option(period.capitalize(), "period", period) for period in get_args(Period))
            entries.append(_options("By", *periods, option("Exact value", "period", None)))
    if field.function:
        if kinds := calculations_for(family, block, field):
            shows = (option(CALCULATIONS[kind].capitalize(), "show", kind) for kind in kinds)
            entries.append(_options("Show", option("As it is", "show", None), *shows))
        formats = (option(FORMATS[kind][0], "format", kind) for kind in formats_for(field))
        entries.append(_options("Format", option("Automatic", "format", None), *formats))
    else:
        entries.append(
            _options(
                "Keep",
                option("All", "top", None),
                *(option(f"Top {n}", "top", n) for n in (5, 10, 25, 100)),
            )
        )
    entries.append(divider())
    if field.function != ROWS:
        about = {"block": block.id, "index": index}
        entries.append(
            item(
                "With a condition, or the Nth…",
                {"do": "form", "name": "summary", "about": about},
                "calculator",
            )
        )
    return [
        *entries,
        item("Move…", placing(Load(block=block.id, index=index)), "arrows-move"),
        item("Remove", gesture("remove_field", block=block.id, index=index), "x-lg"),
    ]


def block_title(source: Source, block: Block) -> str:
    first: Encoding | None = leading(block)
    return title_of(source, first) if first else "Empty block"


def targets(source: Source, view: View, load: Load) -> list[dict[str, Any]]:
    return [
        {
            "block": target.block,
            "side": side,
            "label": label,
            "gesture": gesture("drop", load=load, target=target)["gesture"],
        }
        for target, side, label in targets_for(source, view.blocks, load)
    ]


def placing_menu(source: Source, view: View, load: Load) -> list[Element]:
    found = targets(source, view, load)
    alone = gesture("drop", load=load, target=Target(place="new"))
    entries = (
        []
        if load.block
        else [
            item("Add it where it fits best", gesture("drop", load=load, target=Target()), "magic")
        ]
    )
    entries.append(item("Start a separate table with it", alone, "plus-square"))
    if load.column is not None:
        entries.append(role_item(source, load.column))
    for name in dict.fromkeys(target["block"] for target in found):
        options = (
            (t["label"], False, {"do": "gesture", "gesture": t["gesture"]})
            for t in found
            if t["block"] == name
        )
        entries += [
            divider(),
            _options(block_title(source, block_named(view.blocks, name)), *options),
        ]
    return entries
