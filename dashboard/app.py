"""Puts the page, its callbacks and its routes together."""

import re
import sys
from importlib.util import module_from_spec, spec_from_file_location
from types import ModuleType
from typing import TYPE_CHECKING, Any

from dash import Dash

from dashboard.panels.page import index
from dashboard.settings import bundled
from dashboard.web.access import AccessControl
from dashboard.web.assets import asset_routes, compress_answers
from dashboard.web.faults import add_error_handling
from dashboard.web.files import file_routes
from dashboard.web.guards import guard
from dashboard.web.sign_in import add_openid


def _load_callbacks() -> ModuleType:
    """As `dashboard.callbacks`. Dash users' own `callbacks.py` would be found before ours."""
    spec = spec_from_file_location(f"{__package__}.callbacks", bundled("callbacks") / "__init__.py")
    assert spec
    assert spec.loader
    module = sys.modules[spec.name] = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


if TYPE_CHECKING:
    import callbacks
else:
    callbacks = _load_callbacks()


class _Dash(Dash):
    def interpolate_index(self, *unnamed: Any, **parts: Any) -> Any:
        """Leaves out Dash's polyfill for Internet Explorer, which slows the grid in any other."""
        scripts = re.sub(r'<script src="[^"]*/polyfill@[^"]*"></script>', "", parts["scripts"])
        return Dash.interpolate_index(self, *unnamed, **{**parts, "scripts": scripts})


def create_app(access: AccessControl) -> Dash:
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
        on_error=callbacks.show_error,
        add_log_handler=False,
        shared_storage=None,
        enable_mcp=False,
        requests_pathname_prefix=access.settings.path,
        routes_pathname_prefix="/",
    )
    callbacks.register(app, access)
    app.server.register_blueprint(assets)
    app.server.register_blueprint(file_routes(access))
    if access.settings.sign_in == "oidc":
        add_openid(app.server, access.settings, access.store.home)
    compress_answers(app.server)
    add_error_handling(app.server, access)
    guard(app.server, app.csp_hashes(), access.settings)
    return app
