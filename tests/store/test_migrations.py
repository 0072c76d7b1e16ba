import json
import shutil
import tarfile
from concurrent.futures import ThreadPoolExecutor

import pytest

from dashboard.errors import InputError
from dashboard.store import Store, migrations
from dashboard.store.backups import back_up, restore
from dashboard.store.database import run
from dashboard.view import migrations as view_migrations
from tests.editing import Editor
from tests.store.write_folder import FOLDERS


@pytest.fixture
def home(tmp_path):
    shutil.unpack_archive(FOLDERS / "1.zip", tmp_path / "home")
    return tmp_path / "home"


def contents(path):
    tables = ("datasets", "edits", "links", "views")
    return run(path, "PRAGMA user_version"), [run(path, f"SELECT * FROM {t}") for t in tables]


def documents(home, table):
    rows = run(home / "catalogue.sqlite", f"SELECT document FROM {table}")
    return [json.loads(document) for [document] in rows]


def test_the_catalogue_is_copied_once_before_it_changes(home):
    before = contents(home / "catalogue.sqlite")
    with ThreadPoolExecutor() as workers:
        list(workers.map(migrations.migrate, [home / "catalogue.sqlite"] * 4))
    assert [path.name for path in home.glob("catalogue-*")] == ["catalogue-2-1-1.sqlite"]
    assert contents(home / "catalogue-2-1-1.sqlite") == before
    assert contents(home / "catalogue.sqlite") == ([(max(migrations.CATALOGUE),)], before[1])


def test_a_new_folder_needs_no_copy(tmp_path):
    Store(tmp_path)
    assert not list(tmp_path.glob("catalogue-*"))


def test_edits_and_views_are_each_migrated_once_and_in_order(home, monkeypatch):
    for version in (3, 2):
        monkeypatch.setitem(
            migrations.EDITS, version, lambda edit, v=version: edit | {"n": [*edit.get("n", ()), v]}
        )
    monkeypatch.setitem(view_migrations.MIGRATIONS, 2, lambda view: view | {"tab": "blocks"})
    for _ in range(2):
        migrations.migrate(home / "catalogue.sqlite")
    assert {tuple(edit["n"]) for edit in documents(home, "edits")} == {(2, 3)}
    views = documents(home, "views") + [link["view"] for link in documents(home, "links")]
    assert [(view["version"], view["tab"]) for view in views] == [(2, "blocks")] * 3
    assert view_migrations.migrated({}) == {"version": 2, "tab": "blocks"}  # As in an address.

    monkeypatch.undo()
    with pytest.raises(InputError, match="newer Sheetlens"):
        Store(home)


def test_a_migration_that_fails_half_way_changes_nothing(home, monkeypatch):
    before = documents(home, "edits")
    monkeypatch.setitem(migrations.EDITS, 2, lambda edit: {"n": 1 / (3 - edit["number"])})
    with pytest.raises(InputError, match=r"Cannot upgrade the edits .* version 2"):
        Store(home)
    assert documents(home, "edits") == before
    monkeypatch.undo()
    assert Editor(home).columns()["twice"] == [22, 66, 14]


def test_a_backup_leaves_an_older_folder_as_it_is_and_restores_to_todays(home, tmp_path):
    before = contents(home / "catalogue.sqlite")
    back_up(home, tmp_path / "backup.tar")
    assert contents(home / "catalogue.sqlite") == before
    with tarfile.open(tmp_path / "backup.tar") as archive:
        assert [name for name in archive.getnames() if "catalogue" in name] == ["catalogue.sqlite"]
    restore(tmp_path / "other", tmp_path / "backup.tar", replace=False)
    assert Editor(tmp_path / "other").columns()["twice"] == [22, 66, 14]
