import json
import subprocess
import sys
from urllib.parse import urlsplit

import psutil
import requests
from oidc_provider_mock import run_server_in_thread
from selenium import webdriver
from selenium.webdriver import Keys

from dashboard.settings import bundled
from tests.browser import chromium
from tests.browser.page import Page
from tests.hosting.servers import BY_HEADER, free_port, hosted, nginx, send


def browse(driver, address, person=None):
    # The provider's form would fetch its styles from elsewhere.
    driver.execute_cdp_cmd("Network.enable", {})
    driver.execute_cdp_cmd("Network.setBlockedURLs", {"urls": ["https://*"]})
    page = Page(driver, address)
    driver.get(address)
    if person:
        page.one("input[name=sub]").send_keys(person, Keys.ENTER)
        page.one("#app")
        driver.get_log("browser")
    return page.settle()


def test_sign_in_share_open_and_revoke(dash_duo, tmp_path):
    inner, outer = free_port(), free_port()
    address = f"http://127.0.0.1:{outer}/sheetlens/"
    with (
        run_server_in_thread() as provider,
        hosted(
            tmp_path / "home",
            inner,
            url=address,
            sign_in="oidc",
            oidc_client_id="id",
            oidc_client_secret="secret",
            oidc_issuer=f"http://localhost:{provider.server_port}",
        ),
        nginx(tmp_path, outer, inner),
        webdriver.Chrome(options=chromium.options()) as clean,
    ):
        owner = browse(dash_duo.driver, address, "owner@example.test")
        assert owner.texts(".person") == ["owner@example.test"]
        [cookie] = owner.driver.get_cookies()
        assert (cookie["httpOnly"], cookie["sameSite"], cookie["path"]) == (
            True,
            "Lax",
            "/sheetlens/",
        )
        owner.click(".sample-name", "Italian wines").group_by("Alcohol").click(".open-share")
        owner.type("#share [name=people]", "reader@example.test").click(".make-link")
        named = owner.one(".new .link-address").get_attribute("value")
        owner.select("#share [name=audience]", "Anyone with the link").click(".make-link")
        public = owner.one(".new .link-address").get_attribute("value")
        assert named != public

        reader = browse(clean, public)
        assert (reader.groups(), reader.rows()[0]) == (
            owner.groups(),
            owner.rows()[0],
        )
        assert browse(clean, named, "reader@example.test").labels() == owner.labels()
        owner.click(".revoke").click(".revoke")
        reader.click(".toggle-filters")
        assert "revoked" in reader.texts(".refusal p")[0]
        assert "revoked" in browse(clean, public).texts(".refusal p")[0]
        assert "not shared with you" in browse(clean, owner.driver.current_url).notice()
        reader.click(".sign-out").one(".sign-in")
        assert clean.get_cookies() == dash_duo.get_logs() == []
    logs = (tmp_path / "home.log").read_text() + (tmp_path / "nginx.log").read_text()
    assert '"person": "reader@example.test"' in logs
    assert urlsplit(public).query[2:] not in logs


def test_killed_workers_are_replaced_and_lose_nothing(tmp_path):
    address = f"http://127.0.0.1:{(port := free_port())}/"
    with hosted(tmp_path / "home", port, **BY_HEADER) as process:
        chunks = iter([(bundled("data") / "wine.csv").read_bytes()])
        reply = requests.post(
            f"{address}_files/upload?name=w&ticket=t",
            chunks,
            headers={"X-Forwarded-Email": "owner"},
        )
        table = reply.json()["answer"]["table"]
        edit = {
            "type": "set_cells",
            "row": 0,
            "position": 0,
            "column": "Alcohol",
            "texts": [["77.77"]],
            "seen": 0,
        }
        assert send(address, "owner", edit, table)["saved"]
        workers = psutil.Process(process.pid).children()
        for worker in workers:
            worker.kill()
        assert (len(workers), psutil.wait_procs(workers, 30)[1]) == (2, [])
        assert "77.77" in json.dumps(
            send(address, "owner", {"type": "redraw"}, table)["panels"]["sheet"]
        )


def test_the_wsgi_entry_point():
    script = (
        "from dashboard.wsgi import application\n"
        "print(application.test_client().get('/healthz').status_code)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "200"
