"""The gestures that change only the view."""

from typing import Any

from callbacks.registry import Context, Gesture, Shown
from dashboard.analysis import gestures


def _changing_the_view(name: str) -> Gesture:
    def handler(context: Context, **arguments: Any) -> Shown:
        given = {**arguments, "type": name}
        return Shown(
            context.visit, gestures.apply_gesture(context.visit.source, context.view, given)
        )

    return Gesture(handler, "table")


GESTURES = {name: _changing_the_view(name) for name in gestures.GESTURES}
