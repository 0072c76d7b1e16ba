"""The strip of findings under the top bar."""

from dashboard.analysis.findings import Finding, Kind
from dashboard.panels.markup import Element, button, el, gesture, icon

STRIP_HEIGHT = 48
"""As in assets/findings.css."""
_ICONS: dict[Kind, str] = {
    "group": "bar-chart-line",
    "shape": "bar-chart-steps",
    "blanks": "slash-square",
    "extreme": "graph-up-arrow",
}


def finding_cards(findings: list[Finding]) -> Element:
    if not findings:
        return el("span", "quiet", "Nothing stands out at a first look. Try grouping by a column.")
    cards = (
        button(
            "finding",
            gesture("show_finding", kind=one.kind),
            icon(_ICONS[one.kind]),
            el("strong", "clip", one.headline[:300]),
            el("span", "quiet clip", one.detail[:300]),
            title=f"{one.headline[:300]}. {one.detail[:300]}. Click to see it.",
        )
        for one in findings
    )
    return el("Fragment", "", *cards)
