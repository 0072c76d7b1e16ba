"""The tab's part of a view."""

from typing import Any

from dashboard.analysis.distributions.frame import Frame
from dashboard.analysis.selection import selected
from dashboard.analysis.source import Source
from dashboard.errors import InputError
from dashboard.view import View
from dashboard.view.distributions import Distributions


def spec_of(view: View) -> Distributions:
    if view.distributions is None:
        raise InputError("Make a distribution first.")
    return view.distributions


def frame_of(source: Source, view: View) -> Frame:
    return Frame(source, selected(source, view), spec_of(view))


def changed(view: View, **changes: Any) -> View:
    return view.but(distributions=spec_of(view).but(**changes))
