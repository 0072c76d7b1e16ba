import pytest

from dashboard.app import create_app
from dashboard.store import Store
from dashboard.store.samples import add_sample
from dashboard.web.door import Door
from tests.browser.page import Page


@pytest.fixture(scope="session")
def flights_store(tmp_path_factory):
    store = Store(tmp_path_factory.mktemp("home"))
    return store, add_sample(store)


@pytest.fixture
def visit(dash_duo, tmp_path, flights_store):
    """Opens files, a connection or the flights. Every test must leave the console clean."""

    def open_page(*files, view=None, limits=None, connection=None):
        store, first = flights_store
        if files:
            store = Store(tmp_path / "home", limits)
            first, *_ = [store.intake.add(file).dataset for file in files]
        door = Door(store, lambda: first.id)
        if connection:
            door = Door(Store(tmp_path / "home", connections=[connection]))
        page = Page(dash_duo.driver, "")
        dash_duo.server(create_app(door))
        page.address = dash_duo.server.url
        return page.open(view)

    yield open_page
    assert dash_duo.get_logs() == []
    store, flights = flights_store
    assert store.open(flights.id)[1].revision == 0, "The test edited the flights that all share."
