"""Writes a data folder in today's format, which every later version must open."""

import shutil
import sys
import tempfile
from pathlib import Path

from tests.hosting.conftest import NORTH, ROWS, Company

FOLDERS = Path(__file__).with_name("folders")
EVERY_TAB = {
    **NORTH,
    "distributions": {"group_by": "rep", "columns": [{"name": "d", "from_values": "sales"}]},
    "blocks": [{"id": "a", "layout": "rows", "encodings": [{"channel": "text", "column": "rep"}]}],
    "what_if": {"zqsheet!C2": "5"},
    "lift": {"cell": "zqsheet!C4", "height": 2},
}


def write(name):
    with tempfile.TemporaryDirectory() as folder:
        company = Company(Path(folder))
        company.do("owner", "set_role", column="rep", role="id")
        company.upload("owner", [*ROWS, ROWS[1]], company.dataset)
        company.upload("owner", ROWS, company.dataset)
        company.set_sales("owner", "11")
        company.link(NORTH, title="frozen", limited=True, data="now")
        company.do("owner", "set_contents", cell="zqsheet!C4", texts=[["=C2*3"]], seen=99)
        company.do("owner", "save_column", form={"name": "twice", "formula": "=[@sales]*2"})
        company.do("owner", "add_row", position=0)
        company.do("owner", "set_cells", row=3, position=3, column="sales", texts=[["7"]], seen=99)
        company.do("owner", "delete_rows", spans=[[1, 2]], seen=99)
        company.link(EVERY_TAB, title="live", audience="people", people="reader")
        company.do("owner", "set_members", form={"people": "editor", "role": "editor"})
        company.do("owner", "keep_view", view=EVERY_TAB, text="kept")
        shutil.rmtree(company.home / "cache")
        shutil.make_archive(str(FOLDERS / name), "zip", company.home)


if __name__ == "__main__":
    write(sys.argv[1])
