import threading

import pytest
from dash.testing.composite import DashComposite
from werkzeug.serving import make_server

from dashboard.app import create_app
from dashboard.settings import bundled
from dashboard.store import Store
from dashboard.web.access import AccessControl
from tests.browser import chromium
from tests.browser.page import PATIENCE, Page


class OneAddress:
    """Serves each test's app in turn, so that the browser keeps the scripts it has compiled."""

    def __init__(self):
        self.app = None
        self.server = make_server("127.0.0.1", 0, lambda *given: self.app(*given), threaded=True)
        self.url = f"http://127.0.0.1:{self.server.port}"
        threading.Thread(target=self.server.serve_forever, daemon=True).start()

    def __call__(self, app):
        self.app = app.server
        self.app.test_client().get("/healthz")  # Dash finishes setting up on its first request.


@pytest.fixture(scope="session")
def one_browser():
    options = [chromium.options()]
    with DashComposite(OneAddress(), browser="chrome", options=options, percy_run=False) as duo:
        duo.driver.implicitly_wait(0.2)  # Tests wait for the page to settle before they look.
        yield duo
        duo.server.server.shutdown()


@pytest.fixture
def dash_duo(one_browser):
    """Dash's own starts a browser for each test. This gives each a new tab and empty storage."""
    driver, first = one_browser.driver, one_browser.driver.current_window_handle
    stored = {"origin": one_browser.server.url, "storageTypes": "local_storage,cookies"}
    driver.execute_cdp_cmd("Storage.clearDataForOrigin", stored)
    driver.switch_to.new_window("tab")
    driver.set_script_timeout(PATIENCE)
    one_browser.get_logs()
    yield one_browser
    for tab in set(driver.window_handles) - {first}:
        driver.switch_to.window(tab)
        driver.close()
    driver.switch_to.window(first)


@pytest.fixture(scope="session")
def flights_store(tmp_path_factory):
    """As any file, and so without the sample's prepared view."""
    store, file = Store(tmp_path_factory.mktemp("home")), bundled("data") / "flights.parquet"
    return store, store.importer.add(file, name="New York flights, 2013").dataset


@pytest.fixture
def visit(dash_duo, tmp_path, flights_store):
    """Opens files, a connection or the flights. Every test must leave the console clean."""

    def open_page(*files, view=None, limits=None, connection=None):
        store, first = flights_store
        if files:
            store = Store(tmp_path / "home", limits)
            first, *_ = [store.importer.add(file).dataset for file in files]
        access = AccessControl(store, lambda: first.id)
        if connection:
            access = AccessControl(Store(tmp_path / "home", connections=[connection]))
        page = Page(dash_duo.driver, "")
        dash_duo.server(create_app(access))
        page.address = dash_duo.server.url
        return page.open(view)

    yield open_page
    assert dash_duo.get_logs() == []
    store, flights = flights_store
    assert store.open(flights.id)[1].origin.revision == 0, (
        "The test edited the flights that all share."
    )
