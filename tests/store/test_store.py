import shutil
import sqlite3
from contextlib import closing

import pytest

from dashboard.errors import InputError
from dashboard.store import Store
from dashboard.store import store as store_module
from dashboard.store.samples import add_samples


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


def test_a_dataset_outlives_its_file_and_the_cache(home, file):
    [dataset] = Store(home).add(file)
    file.unlink()
    shutil.rmtree(home / "cache")
    later = Store(home)
    assert (later.datasets(), units(later, dataset)) == ([dataset], [1])


def test_an_unchanged_file_is_not_read_again(home, file, monkeypatch):
    first = Store(home).add(file)
    monkeypatch.delattr(store_module, "read_file")
    assert Store(home).add(file) == first


def test_a_changed_file_keeps_its_link_and_gives_new_answers(home, file):
    store = Store(home)
    [before] = store.add(file)
    assert units(store, before) == [1]
    file.write_text("units\n7\n")
    [now] = Store(home).add(file)
    assert (now.id, units(store, before)) == (before.id, [7])
    assert len(list((home / "datasets").iterdir())) == 1


def test_a_file_that_has_gone_bad_leaves_the_stored_one(home, file):
    store = Store(home)
    [dataset] = store.add(file)
    file.write_text("")
    with pytest.raises(InputError, match="empty"):
        store.add(file)
    assert units(store, dataset) == [1]


def test_a_damaged_copy_is_named_and_mended_by_opening_the_file(home, file):
    store = Store(home)
    [dataset] = store.add(file)
    next(home.glob("datasets/*/0.arrow")).write_bytes(b"ruined")
    with pytest.raises(InputError, match="damaged"):
        store.open(dataset.id)
    assert units(store, store.add(file)[0]) == [1]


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
    assert add_samples(Store(home))[0].rows == 336_776
