"""The page without a browser: it makes the same requests, and keeps what they draw."""

from dashboard.app import create_app
from dashboard.store import Store
from dashboard.web.access import AccessControl
from tests.hosting.servers import answer_in, gesture_body

# So large that every group and cell is drawn.
_VIEWPORT = {"window_width": 9000, "window_height": 9000, "height": 9000}


class Client:
    def __init__(self, home):
        self.http = create_app(AccessControl(Store(home))).server.test_client()
        self.table, self.view, self.panels, self.revision = None, {}, {}, 0

    def upload(self, name, content, **more):
        query = {"name": name, "ticket": "t", **more}
        return self.http.post("/_files/upload", query_string=query, data=content).json["answer"]

    def send(self, gesture):
        """A panel that is not drawn again stays as it was, as on the page."""
        drawn = {name: panel["key"] for name, panel in self.panels.items()}
        body = gesture_body(gesture, self.table, self.view, drawn)
        body["inputs"][0]["value"]["viewport"] = _VIEWPORT
        reply = self.http.post("/_dash-update-component", json=body)
        assert reply.status_code == 200, gesture
        answer = answer_in(reply.json)
        if "view" in answer:
            self.table, self.view = answer["table"], answer["view"]
            self.panels, self.revision = self.panels | answer["panels"], answer["revision"]
        return answer

    def ask(self, question, **asked):
        body = {"table": self.table, "view": self.view, "ask": asked}
        return self.http.post(f"/_sheet/{question}", json=body).json["answer"]

    def export(self, what):
        reply = self.http.post(f"/_export/{what}", json={"table": self.table, "view": self.view})
        assert reply.mimetype == "application/octet-stream", reply.text
        return reply.data
