import io
import os
import shutil
import sqlite3
from contextlib import closing

import pytest

from dashboard.errors import InputError
from dashboard.reading.choices import Choices
from dashboard.settings import Limits
from dashboard.store import Store, importer
from dashboard.store.samples import add_sample
from tests.reading.files import xlsx


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "sales.csv"
    path.write_text("units\n1\n1\nNA\n")
    return path


@pytest.fixture
def home(tmp_path):
    return tmp_path / "home"


def units(store, dataset):
    return store.open(dataset.id)[1].counts("units").values.to_pylist()


def upload(store, data, replacing=None):
    return store.importer.receive(io.BytesIO(data), "sales.csv", "ticket", replacing)


def folders(home):
    return list((home / "datasets").iterdir())


def test_a_dataset_outlives_its_file_and_the_cache(home, file):
    dataset = Store(home).importer.add(file).dataset
    written = file.read_bytes()
    file.unlink()
    shutil.rmtree(home / "cache")
    later = Store(home)
    assert (later.datasets(), units(later, dataset)) == ([dataset], [1])
    assert later.original(dataset).read_bytes() == written


def test_an_unchanged_file_is_not_read_again(home, file, monkeypatch):
    first = Store(home).importer.add(file)
    monkeypatch.delattr(importer, "read_file")
    assert Store(home).importer.add(file) == first


def test_a_changed_file_keeps_its_link_and_gives_new_answers(home, file):
    store = Store(home)
    before = store.importer.add(file).dataset
    assert units(store, before) == [1]
    file.write_text("units\n7\n")
    now = Store(home).importer.add(file).dataset
    assert (now.main_entry.id, units(store, before)) == (before.main_entry.id, [7])
    assert {folder.name for folder in folders(home)} == {before.version, now.version}


def test_a_newer_file_keeps_the_name_and_the_choices_and_names_what_has_gone(home):
    store = Store(home)
    dataset = upload(store, b"units,price,tax\n1,2,3\n").dataset
    store.rename(dataset.id, "Sales")
    as_text = Choices(tables={"#1": {"types": {"units": "text"}}})
    dataset = store.importer.read_again(store.dataset(dataset.id), as_text).dataset
    newer = upload(store, b"cost,units\n1,5\n", dataset)
    assert (newer.dataset.name, units(store, dataset)) == ("Sales", ["5"])
    assert newer.losses == ["The columns “price” and “tax” have gone."]


def test_links_follow_their_tables_when_sheets_move(home):
    store, shops, staff = Store(home), [["shop", "n"], ["a", 1]], [["who", "age"], ["b", 2]]
    before = upload(store, xlsx({"Jan": shops, "Staff": staff, "Old": [["x"], [1]]})).dataset
    after = upload(store, xlsx({"New": [["y"], [1]], "Staff": staff, "Feb": shops}), before)
    assert [store.entry(entry.id).table.name for entry in before.entries[:2]] == ["Feb", "Staff"]
    assert after.losses == ["The table “Old” has gone."]
    with pytest.raises(InputError, match="no longer in"):
        store.entry(before.entries[2].id)


@pytest.mark.parametrize(
    ("data", "cause"), [(b"", "empty"), (b"%PDF-1", "PDF"), (b"1\n" * 99, "MAX_BYTES")]
)
def test_a_refused_file_leaves_all_as_it_was(home, data, cause):
    store = Store(home, Limits(bytes=100))
    dataset = upload(store, b"units\n1\n").dataset
    for replacing in (None, dataset):
        with pytest.raises(InputError, match=cause):
            upload(store, data, replacing)
    assert (store.datasets(), units(store, dataset), len(folders(home))) == ([dataset], [1], 1)


def test_an_upload_cancelled_while_it_is_read_stores_nothing(home):
    store = Store(home)

    class Cancelling(io.BytesIO):
        def read(self, size):
            store.importer.cancel("ticket")
            return super().read(size)

    with pytest.raises(InputError, match="cancelled"):
        store.importer.receive(Cancelling(b"a\n1\n"), "a.csv", "ticket")
    assert (store.datasets(), folders(home)) == ([], [])


def test_a_deleted_dataset_is_gone_and_cannot_be_replaced(home):
    store = Store(home)
    dataset = upload(store, b"units\n1\n").dataset
    store.delete(dataset.id)
    with pytest.raises(InputError, match="deleted meanwhile"):
        upload(store, b"units\n2\n", dataset)
    assert (store.datasets(), folders(home)) == ([], [])


def test_what_a_killed_process_left_is_swept_away(home, file):
    Store(home).importer.add(file)
    [kept] = folders(home)
    (home / "datasets" / "half").mkdir()
    for folder in folders(home):
        os.utime(folder, (0, 0))
    Store(home)
    assert folders(home) == [kept]


def test_damaged_columns_are_read_again_from_the_original(home, file):
    store = Store(home)
    dataset = store.importer.add(file).dataset
    next(home.glob("datasets/*/1.arrow")).write_bytes(b"ruined")
    assert units(store, dataset) == [1]


def test_a_newer_data_folder_is_left_alone(home):
    Store(home)
    with closing(sqlite3.connect(home / "catalogue.sqlite")) as database:
        database.execute("PRAGMA user_version = 99")
    with pytest.raises(InputError, match="newer Sheetlens"):
        Store(home)


def test_a_data_folder_that_cannot_be_made_is_named(file):
    with pytest.raises(InputError, match="SHEETLENS_HOME"):
        Store(file / "home")


def test_the_flights_come_first(home):
    assert add_sample(Store(home)).main_entry.table.rows == 336_776
