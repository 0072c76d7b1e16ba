"""Translation between the page and the logic: gesture to new view, view to panels.

Each panel has a module here. `gestures.py` has the one callback that answers them all.
These modules import each other relatively, since `dashboard/app.py` gives the package
another name.
"""

from dash import Dash

from dashboard.panels.page import page
from dashboard.web.access import AccessControl
from dashboard.web.routes import question_routes

from . import gestures, importing, refusals
from .exports import export_routes
from .refusals import show_error
from .registry import PANELS, QUESTIONS
from .tabs import TABS

__all__ = ["register", "show_error"]


def register(app: Dash, access: AccessControl) -> None:
    """Gives the app its layout, its callbacks and the routes that panels fetch from."""
    app.layout = page(access.store.importer.limits, [tab.frame() for tab in TABS.values()])
    gestures.register(app, access)
    importing.register(app, access)
    refusals.register(app)
    for register_form in (form for panel in PANELS for form in panel.forms):
        register_form(app, access)
    app.server.register_blueprint(question_routes(access, QUESTIONS))
    app.server.register_blueprint(export_routes(access))
