import re

import pytest

from dashboard.app import create_app
from dashboard.store import Store
from dashboard.web.access import AccessControl


@pytest.fixture
def client(tmp_path):
    (tmp_path / "t.csv").write_text("a\n1\n2\n")
    store = Store(tmp_path / "home")
    dataset = store.importer.add(tmp_path / "t.csv").dataset
    return create_app(AccessControl(store, lambda: dataset.id)).server.test_client()


def test_rows(client):
    assert client.post("/_sheet/rows", json={"view": {}, "ask": {"start": 1}}).json == {
        "answer": [{"id": 1, "c0": "2"}]
    }


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ([], "JSON object"),
        ({"view": {}, "ask": {"start": -1}}, "start"),
        ({"view": {"sort": [{"column": "b"}]}, "ask": {"start": 0}}, "no column “b”"),
        ({"table": "../t.csv", "view": {}, "ask": {"start": 0}}, "not stored here"),
    ],
)
def test_a_bad_request_names_its_fault(client, body, cause):
    assert cause in client.post("/_sheet/rows", json=body).json["message"]


@pytest.mark.parametrize(
    "headers", [{"Host": "other.example"}, {"Origin": "https://other.example"}]
)
def test_another_site_is_refused(client, headers):
    assert client.get("/", headers=headers).status_code == 403


def test_all_that_the_page_loads_is_served_from_here(client):
    page = client.get("/")
    assert "default-src 'self'" in page.headers["Content-Security-Policy"]
    assert "unsafe-eval" not in page.headers["Content-Security-Policy"]
    addresses = re.findall(r'(?:src|href)="([^"]+)"', page.text)
    assert len(addresses) > 10
    for address in addresses:
        assert "//" not in address
        with client.get("/" + address.lstrip("/")) as response:
            assert (response.status_code, response.mimetype == "text/html") == (200, False), address
