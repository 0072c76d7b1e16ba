"""The share dialog: a new link, the links that exist, and who else has the file."""

from dataclasses import dataclass

from dashboard.analysis.formatting import counted
from dashboard.analysis.selection import selected
from dashboard.analysis.sheet.layout import shown_columns
from dashboard.analysis.source import Source
from dashboard.panels.markup import Child, Element, button, el, gesture, icon_button
from dashboard.reading.text import listed, quoted
from dashboard.server_settings import ServerSettings
from dashboard.store import Dataset
from dashboard.store.links import Link
from dashboard.view import View

_AUDIENCES = {
    "people": "People that I name",
    "signed_in": "Anyone who signs in",
    "anyone": "Anyone with the link",
}
_EXPIRIES = {
    "0": "Never",
    "1": "In a day",
    "7": "In a week",
    "30": "In 30 days",
    "365": "In a year",
}
_DATA = {"live": "Live, with later changes", "now": "As it is now"}
_ROLES = {"viewer": "Can view", "editor": "Can edit"}
_NAMES = "Email addresses, with commas between"


@dataclass(frozen=True)
class Sharing:
    """What the share dialog shows."""

    dataset: Dataset
    source: Source
    view: View
    links: list[Link]
    made: Link | None
    settings: ServerSettings
    is_for_others: bool = True
    """False for a warehouse whose links open only for those who may use it."""


def share_dialog(sharing: Sharing, title: str) -> Element:
    links = [_link(link, link == sharing.made) for link in sharing.links]
    existing = el(
        "div",
        "share-existing",
        el("h3", "", "Links to this file"),
        *(links or [el("p", "quiet", "None yet.")]),
        _members(sharing.dataset)
        if sharing.settings.has_accounts and sharing.source.origin.has_file
        else None,
    )
    close = icon_button("close-share", "x-lg", "Close", {"do": "closeShare"})
    heading = el("div", "share-heading", el("h2", "", "Share this view", id="share-title"), close)
    return el("Fragment", "", heading, el("div", "share-body", _offer(sharing, title), existing))


def _field(label: str, control: Element, classes: str = "") -> Element:
    return el("label", f"share-field {classes}", el("span", "", label), control)


def _select(name: str, options: dict[str, str], label: str | None = None) -> Element:
    choices = (el("option", "", text, value=value) for value, text in options.items())
    return el("select", "form-select", *choices, name=name, aria_label=label)


def _form(name: str, *parts: Child, key: object = None) -> Element:
    return el(
        "form",
        name,
        el("input", type="hidden", name="gesture", value=name),
        *parts,
        el("div", "form-error", role="alert"),
        key=key,
    )


def _offer(sharing: Sharing, title: str) -> Element:
    source, view, settings = sharing.source, sharing.view, sharing.settings
    every, shown = source.table.count(()), shown_columns(source, view)
    rows, columns = counted(every, "row"), counted(len(source.table.columns), "column")
    whole = f"The reader can see and export all {rows} and {columns}, even filtered or hidden ones."
    if any(sheet.sheet for sheet in sharing.dataset.sheets):
        whole += " The Formulas tab may show them every sheet of the workbook."
    passing = source.table.count(selected(source, view))
    part = (
        f"The reader can see and export only the rows that pass your filters, now {passing:,} of "
        f"{every:,}, and only {listed(map(quoted, shown), len(shown), most=6)}. Formulas, and "
        "parts of the view that use a hidden column, are left out. What you typed into searches "
        "and summaries is shown."
    )
    reach = "They can change nothing."
    if not settings.has_accounts:
        reach = "There is no sign-in here, so whoever has the link can also change every file."
        reach += "" if settings.url else " Its links work on this machine only."
    elif not sharing.is_for_others:
        reach += " The link opens only for people who may use this warehouse."
    audiences = _AUDIENCES if settings.has_accounts else {"anyone": _AUDIENCES["anyone"]}
    return _form(
        "share",
        _field(
            "Title", el("input", "form-control", name="title", defaultValue=title, maxLength=200)
        ),
        _field("Note", el("textarea", "form-control", name="note", rows=2, maxLength=2000)),
        _field("Who may open it", _select("audience", audiences)),
        _field(
            "People", el("input", "form-control", name="people", placeholder=_NAMES), "named-people"
        ),
        el(
            "div",
            "share-pair",
            _field(
                "Data",
                _select("data", _DATA if source.origin.has_file else {"live": _DATA["live"]}),
            ),
            _field("Expires", _select("days", _EXPIRIES)),
        ),
        el(
            "label",
            "share-limit",
            el("input", "form-check-input", type="checkbox", name="limited"),
            "Only the filtered rows and visible columns",
        ),
        el(
            "p",
            "share-reach",
            el("span", "if-whole", whole),
            el("span", "if-limited", part),
            f" {reach}",
        ),
        el("button", "tool primary make-link", "Make the link and copy it", type="submit"),
    )


def _link(link: Link, is_new: bool) -> Element:
    facts = [
        ", ".join(link.people) or _AUDIENCES[link.audience],
        "data as it was" if link.snapshot else "live data",
        "limited" if link.shown is not None else "whole table",
    ]
    ending = (
        None
        if link.expires is None
        else el(
            "Fragment",
            "",
            " · expired " if link.has_expired else " · until ",
            el("Moment", at=link.expires.isoformat()),
        )
    )
    return el(
        "div",
        "share-link new" if is_new else "share-link",
        el("strong", "clip", link.title),
        button("tool copy-link", {"do": "copyLink", "token": link.token}, "Copy"),
        button("tool revoke", gesture("revoke", token=link.token), "Revoke"),
        el("LinkBox", token=link.token),
        el("span", "quiet", " · ".join(facts), ending),
        key=link.token,
    )


def _members(dataset: Dataset) -> Element:
    rows = (
        el(
            "div",
            "member",
            el("span", "clip", person),
            el("span", "quiet", _ROLES[role]),
            icon_button(
                "",
                "x",
                f"Stop sharing with {person}",
                gesture("set_members", form={"people": person, "role": "none"}),
            ),
        )
        for person, role in dataset.members.items()
    )
    adding = el(
        "div",
        "member",
        el("input", "form-control", name="people", placeholder="Email address", aria_label=_NAMES),
        _select("role", _ROLES, "What they may do"),
        el("button", "tool outlined add-member", "Add", type="submit"),
    )
    about = el("p", "quiet", "They find the whole file on their home page.")
    return el(
        "Fragment",
        "",
        el("h3", "", "People with this file"),
        about,
        *rows,
        _form("set_members", adding, key=repr(dataset.members)),
    )
