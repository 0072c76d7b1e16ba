"""The strip of findings. Its cards are fetched apart, so the first screen need not wait."""

from typing import Any

from dashboard.analysis.findings import GESTURES, findings_of
from dashboard.analysis.source import Source
from dashboard.panels.findings import finding_cards
from dashboard.view import View
from dashboard.web.routes import Question

from .base import Panel, on_view


class Findings(Question):
    def answer(self, source: Source, view: View) -> Any:
        return finding_cards(findings_of(source))


PANEL = Panel(
    "findings",
    depends_on=lambda s: s.view.findings,
    draw=lambda s: {"open": s.view.findings},
    follows_filters=False,
    gestures=on_view(*GESTURES),
    questions=(Findings,),
)
