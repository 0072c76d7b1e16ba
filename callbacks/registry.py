"""Every panel, and from them every gesture and question, by the name that the page sends."""

from dashboard.errors import InputError

from . import bar, filters, findings, home, opening, tabs
from .base import Gesture, Gestures

ON_EVERY_TAB = (bar.PANEL, findings.PANEL, tabs.PANEL, filters.PANEL)
PANELS = (*ON_EVERY_TAB, *(panel for tab in tabs.TABS.values() for panel in tab.panels))

_SETS = (opening.GESTURES, home.GESTURES, *(panel.gestures for panel in PANELS))
GESTURES: Gestures = {name: gesture for own in _SETS for name, gesture in own.items()}
assert len(GESTURES) == sum(map(len, _SETS)), "Two gestures have one name."

QUESTIONS = [question for panel in PANELS for question in panel.questions]


def gesture_named(name: object) -> Gesture:
    if not isinstance(name, str) or name not in GESTURES:
        raise InputError(f"There is no gesture “{name}”.")
    return GESTURES[name]
