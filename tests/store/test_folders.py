import shutil

import pytest

from dashboard.store import Store
from dashboard.store.sharing import open_link
from dashboard.view import parse_view
from dashboard.workbook.reporting import cell_sections
from tests.editing import Editor
from tests.store.write_folder import EVERY_TAB, FOLDERS


@pytest.mark.parametrize("archive", sorted(FOLDERS.glob("*.zip")), ids=lambda path: path.stem)
def test_a_folder_of_an_earlier_version_opens_whole(archive, tmp_path):
    shutil.unpack_archive(archive, tmp_path / "home")
    editor, store = Editor(tmp_path / "home"), Store(tmp_path / "home")
    entry = store.entry(editor.id)
    assert (entry.dataset.owner, entry.dataset.members) == ("owner", {"editor": "editor"})
    assert (editor.columns()["sales"], editor.columns()["twice"]) == ([11, 33, 7], [22, 66, 14])
    assert parse_view(store.links.views(entry, "owner")["kept"]) == parse_view(EVERY_TAB)

    links = {link.title: link for link in store.links.all()}
    _, part, _ = open_link(store, links["frozen"])
    assert part.table.cells((), "sales").to_pylist() == [11, 30]
    _, source, view = open_link(store, links["live"])
    assert (view, links["live"].people) == (parse_view(EVERY_TAB), ("reader",))
    assert cell_sections(source.origin.workbook(), view.but(cells=["zqsheet!C4"]))["cells"] == {
        "zqsheet!C4": 15
    }

    editor.do("undo_edit", number=editor.seen)
    assert editor.columns()["sales"] == [11, 987654, 33, 7]
