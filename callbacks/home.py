"""The home page's gestures, and those on a whole file."""

from callbacks.registry import Gesture, Json, Opening
from dashboard.panels import home as page
from dashboard.panels.warehouses import table_picker
from dashboard.store import Dataset
from dashboard.web.door import Door, Role


def home(
    door: Door,
    renaming: str | None = None,
    deleting: str | None = None,
    connection: str | None = None,
) -> Json:
    datasets, warehouses, person = door.datasets(), door.store.warehouses, door.person
    tables = warehouses.tables(connection, person) if connection else []
    picker = table_picker(warehouses.names(person), connection, tables)
    can_sign_out = door.hosting.sign_in == "oidc"
    return {"home": page.home(datasets, renaming, deleting, picker, person, can_sign_out)}


def rename(door: Door, dataset: Dataset, text: str) -> Json:
    door.store.rename(dataset.id, text)
    door.record("rename", dataset.id)
    return home(door)


def delete(door: Door, dataset: Dataset) -> Json:
    door.store.delete(dataset.id)
    door.record("delete", dataset.id)
    return home(door)


def undo_replace(
    door: Door, dataset: Dataset, version: str, table: str | None = None, view: object = None
) -> Json | Opening:
    door.store.intake.replacing.undo(dataset, version)
    door.record("undo_replace", dataset.id)
    return Opening(table, view) if table else home(door)


def discard_replaced(
    door: Door, dataset: Dataset, version: str, table: str | None = None, view: object = None
) -> Json | Opening:
    door.store.intake.replacing.discard(dataset, version)
    door.record("discard_replaced", dataset.id)
    return Opening(table, view) if table else home(door)


GESTURES = {
    "home": Gesture(home, "server"),
    **{
        handler.__name__: Gesture(handler, "dataset", Role.OWNER)
        for handler in (rename, delete, undo_replace, discard_replaced)
    },
}
