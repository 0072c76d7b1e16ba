"""Light elements for the parts of the page that every gesture redraws.

Dash wraps each component in its own subscription to the page's state, which is too slow for
hundreds of rows. These travel as lists, `[tag, properties, *children]`, and assets/js/markup.js
gives them straight to React. Text is only ever a child or a property, so it stays text.
"""

from typing import Any

from dashboard.view.base import Frozen

Element = list[Any]
Child = Element | str | None
Action = dict[str, Any]
"""What a click does: `do` names a handler in assets/js, and the rest are its arguments."""


def el(tag: str, classes: str = "", *children: Child, **properties: Any) -> Element:
    """An element as `[tag, properties, *children]`.

    `aria_label` becomes `aria-label`. `act` and `twice` are the actions for a click and a double
    click.
    """
    named = {
        name.replace("_", "-"): value for name, value in properties.items() if value is not None
    }
    if classes:
        named["className"] = classes
    return [tag, named, *(child for child in children if child is not None)]


def aria(**properties: str) -> dict[str, Any]:
    """ARIA attributes, as the keyword arguments of a Dash component."""
    return {f"aria-{name}": value for name, value in properties.items()}


def icon(name: str) -> Element:
    return el("i", f"bi bi-{name}", aria_hidden=True)


def button(classes: str, act: Action | None, *children: Child, **properties: Any) -> Element:
    """A button, which is disabled if it has no action."""
    popup = "menu" if act and act["do"] in ("menu", "pick") else None
    return el(
        "button", classes, *children, type="button", act=act, disabled=not act or None,
        aria_haspopup=popup, **properties,
    )  # fmt: skip


def icon_button(classes: str, name: str, label: str, act: Action | None) -> Element:
    return button(
        f"tool {classes}", act, icon(name), title=label, aria_label=label, key=classes or None
    )


def switch(classes: str, label: str, on: bool, act: Action, tip: str) -> Element:
    knob = el("span", "knob")
    return button(f"switch {classes}", act, knob, label, role="switch", aria_checked=on, title=tip)


def text_box(classes: str, label: str, value: str, **actions: Action) -> Element:
    """A text box. Its action `typed` gets the text after a pause, and `enter` on that key."""
    return el("TextBox", f"text-box {classes}", label=label, value=value, **actions)


def choice(classes: str, label: str, value: str, options: dict[str, str], act: Action) -> Element:
    """A drop-down list of labels by value. The action is given the value as its text."""
    pairs = list(options.items())
    return el("Choice", f"choice {classes}", label=label, value=value, options=pairs, chosen=act)


def gesture(name: str, /, **arguments: Any) -> Action:
    return {"do": "gesture", "gesture": {"type": name, **to_json(arguments)}}


def menu(*items: Element | None) -> Action:
    return {"do": "menu", "items": [item for item in items if item]}


def item(label: str, act: Action | None, symbol: str = "", *, hint: str | None = None) -> Element:
    parts = icon(symbol), el("span", "menu-label", label), hint and el("span", "menu-hint", hint)
    return button("menu-item", act, *parts, role="menuitem")


def divider() -> Element:
    return el("hr", "menu-divider")


def to_json(value: Any) -> Any:
    if isinstance(value, Frozen):
        return value.to_json()
    if isinstance(value, dict):
        return {key: to_json(part) for key, part in value.items()}
    return [to_json(part) for part in value] if isinstance(value, list | tuple) else value
