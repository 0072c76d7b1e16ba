"""Confines each panel's stylesheet to that panel, so that two may use one class name."""

import re

SHARED = {"base", "popups", "sharing", "filters_in_force", "editing", "home", "warehouses"}
"""The stylesheets of what appears all over the page."""
SCOPES = {
    "blocks": ("#blocks", ".drop-targets", ".drag-ghost"),
    "rich": ("#blocks",),
    "distributions_side": ("#distributions", "#form"),
    "filters": ("#filters", ".menu .key"),
    "importing": ("#import",),
}
"""Where each stylesheet applies. Any other is for the element whose id is its name."""

_COMMENT = re.compile(r"/\*.*?\*/", re.DOTALL)
_SELECTORS = re.compile(r"[^{};]+(?=\{)")
_SELECTOR = re.compile(r"(?:\((?:[^()]|\([^()]*\))*\)|[^,(])+")


def confined(name: str, styles: str) -> str:
    """The stylesheet with its selectors limited to the panel of that name.

    `@scope` would do this, but browsers that companies still use lack it. A selector that names an
    id is left alone, as is one without a class, such as `:root`.
    """
    if name in SHARED:
        return styles
    roots = SCOPES.get(name, (f"#{name}",))
    within = f":where({', '.join(f'{root}, {root} *' for root in roots)})"

    def confine(found: re.Match[str]) -> str:
        selector, colons, part = found[0].rstrip().partition("::")
        is_loose = "#" not in selector and re.search(r"\.[a-z]", selector)
        return selector + within + colons + part if is_loose else found[0]

    def confine_each(found: re.Match[str]) -> str:
        return found[0] if found[0].lstrip().startswith("@") else _SELECTOR.sub(confine, found[0])

    return _SELECTORS.sub(confine_each, _COMMENT.sub("", styles))
