"""What a newer file keeps of the older one's edits and links, and the way back."""

import io
import sqlite3
from datetime import timedelta

import pytest

from dashboard.analysis.roles import role_of
from dashboard.analysis.selection import selected
from dashboard.errors import InputError, Refused
from dashboard.settings import Limits
from dashboard.store import Store, replacing
from dashboard.store.backups import back_up, restore
from dashboard.store.edit_log import EditLog
from dashboard.store.sharing import ShareForm, make_link, open_link
from dashboard.view import parse_view
from tests.editing import Editor

NEWER = "note,cost,sales,city\nx,1,10,Lima\ny,9,10,Oslo\nz,2,30,Oslo\n"


@pytest.fixture
def shop(tmp_path):
    (tmp_path / "shop.csv").write_text("city,sales,cost,note\nOslo,5,4,a\nRome,20,5,b\n")
    editor = Editor(tmp_path / "home", tmp_path / "shop.csv")
    editor.calculate("profit", "=[@sales]-[@cost]")
    return editor


def dataset(shop):
    return shop.store.entry(shop.id).dataset


def replace(shop, text=NEWER, **more):
    data = io.BytesIO(text.encode())
    return shop.store.importer.receive(data, "newer.csv", "t", dataset(shop), **more)


def undo(shop):
    shop.store.importer.replacing.undo(dataset(shop), dataset(shop).previous.dataset.version)


def share(shop, column, **offer):
    view = parse_view({"filters": [{"column": column, "ranges": [{"from": 5}]}]})
    entry, source = shop.store.open(shop.id)
    return make_link(shop.store, entry, source, view, ShareForm(audience="anyone", **offer))


def sales_of(shop, link, name="sales"):
    _, source, view = open_link(shop.store, link)
    return source.table.cells(selected(source, view), name).to_pylist()


def folders(shop):
    return len(list((shop.store.home / "datasets").iterdir()))


def test_formulas_names_roles_and_deletions_carry_over_and_can_still_be_undone(shop):
    shop.do("save_column", column="sales", form={"name": "takings"})
    shop.do("save_column", column="takings", form={"name": "revenue"}, seen=9)
    shop.calculate("half", "=[@profit]/2")
    shop.do("set_role", column="cost", role="rate")
    shop.do("delete_column", column="note")
    for _ in range(2):
        assert replace(shop, NEWER + "w,0,0,Bern\n" * _).losses == []
    assert shop.columns() == {
        "cost": [1, 9, 2, 0],
        "revenue": [10, 10, 30, 0],
        "city": ["Lima", "Oslo", "Oslo", "Bern"],
        "profit": [9, 1, 28, 0],
        "half": [4.5, 0.5, 14, 0],
    }
    assert shop.source.origin.renamed == {"sales": "revenue", "takings": "revenue"}
    assert role_of(shop.source, "cost") == "rate"
    [deletion] = (e for e in shop.source.origin.ledger.edits if "deletion" in e.summary)
    shop.do("undo_edit", number=deletion.number)
    shop.calculate("more", "=[@half]+1")
    assert (shop.columns()["note"], shop.columns()["more"][0]) == (list("xyzw"), 5.5)


@pytest.mark.parametrize("limited", [False, True])
def test_a_link_that_filters_on_a_calculated_column_follows_there_and_back(shop, limited):
    older = share(shop, "profit", limited=limited)
    replace(shop)
    newer, frozen = share(shop, "profit", limited=limited), share(shop, "profit", data="now")
    assert sales_of(shop, older) == sales_of(shop, newer) == [10, 30]
    undo(shop)
    assert sales_of(shop, older) == sales_of(shop, newer) == [20]
    assert sales_of(shop, frozen) == [10, 30]


def test_no_later_column_takes_a_dropped_ones_place_in_a_limited_link(shop):
    link = share(shop, "profit", limited=True)
    replace(shop, "city,sales,secret,note\nOslo,7,99,a\n")
    shop.calculate("profit", "=[@secret]")
    with pytest.raises(Refused):
        open_link(shop.store, link)


def test_what_cannot_carry_over_is_said_before_anything_changes(shop):
    shop.do("save_column", form={"name": "seen", "kind": "text"})
    shop.type(0, "sales", "6")
    share(shop, "profit", title="Winners")
    before = shop.columns()
    waiting = replace(shop, "city,sales,note\nOslo,many,a\n", asks_first=True)
    assert waiting.losses == [
        "The column “cost” has gone.",
        "“sales” had numbers, and now has text.",
        "The calculated column “profit” is dropped: it needs “cost”.",
        "The column “seen” is dropped: its cells were typed for other rows.",
        "The link “Winners” loses a filter.",
        "An edit made before is not applied: typed cells and added or deleted rows stay with the "
        "older file.",
    ]
    assert (waiting.is_waiting, shop.columns()) == (True, before)

    shop.calculate("late", "=[@city]&[@note]")
    shop.store.importer.replacing.confirm(dataset(shop), waiting.dataset.version)
    assert (list(shop.columns()), folders(shop)) == (["city", "sales", "note", "late"], 2)
    with pytest.raises(InputError, match="no longer waiting"):
        shop.store.importer.replacing.confirm(dataset(shop), waiting.dataset.version)


def test_a_replace_that_loses_nothing_does_not_ask_and_a_declined_one_leaves_nothing(shop):
    waiting = replace(shop, "city\nOslo\n", asks_first=True)
    shop.store.importer.replacing.discard(dataset(shop), waiting.dataset.version)
    assert (folders(shop), dataset(shop).spares) == (1, [])
    assert not replace(shop, asks_first=True).is_waiting


def test_the_newer_file_may_have_taken_up_a_name(shop):
    shop.do("save_column", column="cost", form={"name": "outlay"})
    stored = replace(shop, "city,sales,outlay,note,profit\nOslo,9,2,a,100\n")
    assert (shop.columns()["profit"], shop.columns()["profit (2)"]) == ([7], [100])
    assert ["is called “profit (2)”" in loss for loss in stored.losses] == [True]


def test_undo_brings_back_the_older_file_with_its_edits_and_can_be_redone(shop, tmp_path):
    shop.type(0, "sales", "6")
    older = shop.columns()
    replace(shop)
    shop.type(0, "sales", "11")
    newer = shop.columns()
    back_up(shop.store.home, tmp_path / "backup.tar")
    restore(tmp_path / "other", tmp_path / "backup.tar", replace=False)
    for editor in (shop, Editor(tmp_path / "other")):
        undo(editor)
        assert (editor.columns(), dataset(editor).name) == (older, "shop.csv")
        undo(editor)
        assert (editor.columns(), dataset(editor).name) == (newer, "newer.csv")


def test_only_the_last_replace_is_kept_and_only_for_30_days(shop, monkeypatch):
    replace(shop)
    replace(shop, NEWER + "w,0,0,Bern\n")
    kept = dataset(shop).previous
    assert (folders(shop), round((kept.until - kept.dataset.updated) / timedelta(1))) == (2, 30)
    monkeypatch.setattr(replacing, "UNDO_FOR", timedelta(0))
    replace(shop)
    with pytest.raises(InputError, match="no other file"):
        undo(shop)
    assert ([one.previous for one in shop.store.datasets()], folders(shop)) == ([None], 1)


def test_the_older_file_counts_toward_storage_until_it_is_discarded(tmp_path):
    def upload(word, earlier=None):
        data = io.BytesIO(b"a\n" + word * 20_000)
        return store.importer.receive(data, "a.csv", "t", earlier, "owner").dataset

    store = Store(tmp_path, Limits(storage=100_000))
    newer = upload(b"y", upload(b"x"))
    with pytest.raises(InputError, match="MAX_STORAGE"):
        upload(b"z")
    store.importer.replacing.discard(newer, newer.previous.dataset.version)
    assert upload(b"z").name == "a.csv (2)"


def test_the_file_does_not_change_without_its_columns(shop, monkeypatch):
    def fail(*_):
        raise sqlite3.OperationalError("disk is full")

    before = shop.columns()
    monkeypatch.setattr(EditLog, "append_within", fail)
    with pytest.raises(InputError, match="disk is full"):
        replace(shop)
    assert (shop.columns(), folders(shop)) == (before, 1)
