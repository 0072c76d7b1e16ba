"""Puts the page, its callbacks and its routes together."""

import re
from typing import Any

from dash import Dash

from callbacks import register_all
from callbacks.exports import export_routes
from callbacks.questions import QUESTIONS
from callbacks.refusals import tell_of
from dashboard.panels.page import index, page
from dashboard.settings import bundled
from dashboard.web.assets import asset_routes, compress_answers
from dashboard.web.door import Door
from dashboard.web.faults import report_on
from dashboard.web.files import file_routes
from dashboard.web.guards import guard
from dashboard.web.routes import question_routes
from dashboard.web.sign_in import add_openid


class _Dash(Dash):
    def interpolate_index(self, *unnamed: Any, **parts: Any) -> Any:
        """Leaves out Dash's polyfill for Internet Explorer, which slows the grid in any other."""
        scripts = re.sub(r'<script src="[^"]*/polyfill@[^"]*"></script>', "", parts["scripts"])
        return Dash.interpolate_index(self, *unnamed, **{**parts, "scripts": scripts})


def create_app(door: Door) -> Dash:
    assets, folder = asset_routes()
    app = _Dash(
        __name__,
        title="Sheetlens",
        update_title=None,
        index_string=index(folder),
        assets_folder=str(bundled("assets")),
        include_assets_files=False,
        prevent_initial_callbacks=True,
        suppress_callback_exceptions=True,  # Forms are put on the page when they open.
        hooks={"callback_resolved": "(...given) => dash_clientside.sheetlens?.resolved(...given)"},
        on_error=tell_of,
        add_log_handler=False,
        shared_storage=None,
        enable_mcp=False,
        requests_pathname_prefix=door.hosting.path,
        routes_pathname_prefix="/",
    )
    app.layout = page(door.store.intake.limits)
    register_all(app, door)
    app.server.register_blueprint(assets)
    app.server.register_blueprint(question_routes(door, QUESTIONS))
    app.server.register_blueprint(file_routes(door))
    app.server.register_blueprint(export_routes(door))
    if door.hosting.sign_in == "oidc":
        add_openid(app.server, door.hosting, door.store.home)
    compress_answers(app.server)
    report_on(app.server, door)
    guard(app.server, app.csp_hashes(), door.hosting)
    return app
