"""The home page: where files come in, and the list of those that have."""

from collections.abc import Sequence
from datetime import UTC, datetime

from dashboard.analysis.formatting import counted, size_in_bytes
from dashboard.panels.markup import (
    Action,
    Element,
    button,
    divider,
    el,
    gesture,
    icon,
    icon_button,
    item,
    menu,
    text_box,
)
from dashboard.reading.text import listed, quoted
from dashboard.store import Dataset
from dashboard.store.kinds import kind_of
from dashboard.store.samples import SAMPLES
from dashboard.view import View

_KINDS = "Excel (XLSX, XLSM, XLSB, XLS), ODS, CSV, TSV, TXT, Parquet or JSON, also in a ZIP or gzip"


def brand(act: Action | None) -> Element:
    parts = el("img", src="assets/icon.svg", alt=""), el("span", "wide-only", "Sheetlens")
    return el(
        "h1", "brand", *([button("go-home", act, *parts, title="All files")] if act else parts)
    )


def theme_button() -> Element:
    return icon_button("theme", "circle-half", "Light or dark", {"do": "theme"})


def home(
    datasets: Sequence[Dataset],
    renaming: str | None,
    deleting: str | None,
    warehouses: Element | None,
    person: str | None,
    can_sign_out: bool,
) -> Element:
    own = [one for one in datasets if not one.is_sample or one.owner != person]
    rows = [
        _row(one, one.id == renaming, one.id == deleting, person in (None, one.owner))
        for one in own
    ]
    nothing = el("p", "empty", "Files that you open are kept here, with their links.")
    samples = [
        button(
            "sample",
            gesture("open_sample", file=file),
            el("span", "sample-name", sample.name),
            el("span", "quiet", sample.about),
        )
        for file, sample in SAMPLES.items()
    ]
    body = el(
        "div",
        "home-body",
        _drop_zone(),
        el("h2", "", "Your files"),
        el("ul", "files", *rows) if rows else nothing,
        warehouses,
        el("h2", "", "Samples"),
        el("div", "samples", *samples),
    )
    leave = button("tool sign-out", {"do": "signOut"}, "Sign out") if can_sign_out else None
    return _page(body, el("span", "quiet person", person), leave)


def refusal_page(message: str, can_sign_in: bool) -> Element:
    way_in = button("tool primary sign-in", {"do": "signIn"}, "Sign in") if can_sign_in else None
    return _page(el("div", "refusal", el("p", "", message), way_in))


def retry_page(message: str) -> Element:
    """For a table that could not be asked when the page had nothing else to show."""
    again = button("tool primary try-again", {"do": "reopen"}, "Try again")
    leave = button("tool", gesture("home"), "All files")
    return _page(el("div", "refusal", el("p", "", message), el("div", "tool-row", again, leave)))


def lost_filter_page(
    table: str, columns: Sequence[str], cause: str, rest: View, other_ways: Sequence[Element]
) -> Element:
    """In place of numbers that would be of more rows than the view's author chose."""
    named = listed(map(quoted, dict.fromkeys(columns)), len(set(columns))) if columns else ""
    go_on = gesture("open", table=table, view=rest) | {"history": "push"}
    ways = (
        button("tool primary go-on", go_on, "Go on without it"),
        *other_ways,
    )
    body = el(
        "div",
        "refusal lost-filter",
        el("h2", "", f"This view has lost its filter{named and f' on {named}'}"),
        el("p", "", "Without it the numbers would be of other rows, so none are shown."),
        el("p", "quiet", cause),
        el("div", "tool-row", *ways),
    )
    return _page(body)


def ways_back(dataset: Dataset, table: str, view: object, is_owner: bool) -> list[Element]:
    """For `lost_filter_page`. The older file may be the one that the view fits."""
    ways = [button("tool", gesture("home"), "All files")]
    if is_owner and (kept := dataset.previous) and kept.dataset.updated < dataset.updated:
        about = {"dataset": dataset.id, "version": kept.dataset.version}
        undo = gesture("undo_replace", table=table, view=view, **about) | {"history": "replace"}
        ways.insert(0, button("tool outlined undo-replace", undo, "Undo the replace"))
    return ways


def _page(body: Element, *tools: Element | None) -> Element:
    bar = el("header", "bar home-bar", brand(None), el("span", "spacer"), *tools, theme_button())
    return el("Fragment", "", bar, el("main", "home-scroll", body))


def _drop_zone() -> Element:
    return el(
        "section",
        "drop-zone",
        icon("file-earmark-spreadsheet"),
        el("h2", "", "Drop a spreadsheet here"),
        el(
            "div",
            "drop-buttons",
            button(
                "tool primary choose-file", {"do": "chooseFile"}, icon("upload"), "Choose a file"
            ),
            button(
                "tool outlined paste-cells",
                {"do": "paste"},
                icon("clipboard"),
                "Paste copied cells",
                title="Copy cells in Excel, then press Ctrl+V here",
            ),
        ),
        el("p", "quiet", _KINDS),
    )


def file_items(dataset: Dataset, table_id: str, is_owner: bool) -> list[Element]:
    """What can be done to a file, here and in the bar's menu."""
    if not kind_of(dataset).has_file:
        return []
    download = el(
        "a",
        "menu-item",
        icon("download"),
        el("span", "menu-label", "Download the original"),
        href=f"_files/original/{dataset.id}",
        download="",
        role="menuitem",
    )
    if not is_owner:
        return [download]
    newer = {"do": "chooseFile", "replacing": dataset.id}
    return [
        item("Change how it is read…", {"do": "import", "table": table_id}, "sliders"),
        *([] if dataset.is_sample else [item("Replace with a newer file…", newer, "arrow-repeat")]),
        *_way_back(dataset),
        download,
    ]


def _way_back(dataset: Dataset) -> list[Element]:
    previous = dataset.previous
    if previous is None or previous.has_expired:
        return []
    other, about = previous.dataset, {"dataset": dataset.id, "version": previous.dataset.version}
    verb = "Undo" if other.updated < dataset.updated else "Redo"
    days = counted((previous.until - datetime.now(UTC)).days + 1, "day")
    swap, discard = (
        gesture(name, **about) | {"do": "onFile"} for name in ("undo_replace", "discard_replaced")
    )
    return [
        item(f"{verb} the replace", swap, "arrow-counterclockwise", hint=f"for {days}"),
        item(
            f"Delete the kept {other.file_name}", discard, "trash", hint=size_in_bytes(other.bytes)
        ),
    ]


def _row(dataset: Dataset, renaming: bool, deleting: bool, is_owner: bool) -> Element:
    entry, kind, keep = dataset.main_entry, kind_of(dataset), gesture("home")
    if renaming:
        box = text_box(
            "new-name", "Name", dataset.name, enter=gesture("rename", dataset=dataset.id)
        )
        save = button("tool primary save-name", {"do": "enter", "box": ".new-name"}, "Save")
        parts = [box, save, button("tool keep", keep, "Cancel")]
    elif deleting:
        question = f"Delete “{dataset.name}” from Sheetlens? Its links will stop working."
        question += kind.on_deleting
        parts = [
            el("span", "question", question),
            button("tool danger confirm-delete", gesture("delete", dataset=dataset.id), "Delete"),
            button("tool keep", keep, "Cancel"),
        ]
    else:
        size = kind.describe(entry)
        rename = item("Rename", gesture("home", renaming=dataset.id), "pencil")
        delete = item("Delete…", gesture("home", deleting=dataset.id), "trash")
        items = file_items(dataset, entry.id, is_owner)
        more = menu(rename, *items, divider(), delete) if is_owner else menu(*items)
        opens = button(
            "file-open",
            {"do": "open", "table": entry.id},
            icon(kind.symbol),
            el("span", "file-name clip", dataset.name, title=dataset.name),
            None if is_owner else el("span", "quiet clip file-owner", f"from {dataset.owner}"),
            el(
                "span",
                "file-size",
                size if len(dataset.tables) == 1 else f"{len(dataset.tables)} tables",
            ),
            el("span", "file-bytes", size_in_bytes(dataset.bytes) if kind.has_file else None),
            el("span", "file-date", el("Moment", at=dataset.updated.isoformat())),
        )
        parts = [opens, icon_button("file-menu", "three-dots", f"More for {dataset.name}", more)]
    return el("li", "file asking" if renaming or deleting else "file", *parts, key=dataset.id)
