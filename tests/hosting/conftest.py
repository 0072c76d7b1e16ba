import pytest

from dashboard.app import create_app
from dashboard.server_settings import ServerSettings
from dashboard.store import Store
from dashboard.web.access import AccessControl
from tests.editing import write_book
from tests.hosting.servers import BY_HEADER, answer_in, gesture_body

ROWS = [
    ("region", "rep", "sales", "zqcolumn"),
    ("North", "Open A", 10, "zqhidden"),
    ("zqregion", "zqrep", 987654, "zqhidden"),
    ("North", "Open B", 30, "zqhidden"),
]
NORTH = {
    "filters": [
        {"column": "region", "values": ["North"]},
        {"column": "zqcolumn", "values": ["zqhidden"]},
    ],
    "sheet": {"hidden": ["zqcolumn"]},
    "widgets": [{"column": "rep"}, {"column": "zqcolumn"}],
    "filter_panel": {"open": True},
    "overview": {"by": ["rep"], "cuts": [{"at": ["Open B", "zqrep"]}]},
}


class Company:
    """A server with sign-in, and an owner's workbook. What starts with “zq” is outside NORTH."""

    north = NORTH

    def __init__(self, folder, connections=()):
        self.home, self.folder = folder / "home", folder
        self.store = Store(self.home, connections=connections)
        self.app = create_app(
            AccessControl(self.store, settings=ServerSettings(url="http://localhost/", **BY_HEADER))
        )
        self.table = self.upload("owner", ROWS).json["answer"]["table"]
        self.dataset = self.table.partition("-")[0]

    def call(self, person, path, method="POST", **given):
        headers = {"X-Forwarded-Email": person} if person else {}
        return self.app.server.test_client().open(path, method=method, headers=headers, **given)

    def upload(self, person, rows=ROWS, replacing=""):
        cells = {f"{'ABCD'[x]}{y + 1}": v for y, row in enumerate(rows) for x, v in enumerate(row)}
        data = write_book(self.folder / "up.xlsx", {"zqsheet": cells}).read_bytes()
        return self.call(
            person, f"/_files/upload?name=zqfile&ticket=t&replacing={replacing}", data=data
        )

    def do(self, person, kind, table=None, view=None, **given):
        table = table or self.table
        gesture = {"type": kind, **given, **({"table": table} if kind == "open" else {})}
        return answer_in(
            self.call(
                person, "/_dash-update-component", json=gesture_body(gesture, table, view)
            ).json
        )

    def link(self, view=None, **form):
        answer = self.do("owner", "share", view=view, form={"audience": "anyone", **form})
        return "s:" + answer["panels"]["share"]["made"]

    def sales(self, person, table):
        reply = self.call(
            person, "/_sheet/rows", json={"table": table, "view": {}, "ask": {"start": 0}}
        ).json
        return reply.get("message") or [row["c2"] for row in reply["answer"]]

    def set_sales(self, person, text):
        given = {"row": 0, "position": 0, "column": "sales", "texts": [[text]], "seen": 999}
        return self.do(person, "set_cells", **given)


@pytest.fixture
def company(tmp_path):
    return Company(tmp_path)
