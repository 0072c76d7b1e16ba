"""The home page's gestures, and those on a whole file."""

from dashboard.panels import home as page
from dashboard.panels.warehouses import table_picker
from dashboard.store import Dataset
from dashboard.web.access import AccessControl, Role

from .base import Gesture, Json, Opening


def home(
    access: AccessControl,
    renaming: str | None = None,
    deleting: str | None = None,
    connection: str | None = None,
) -> Json:
    datasets, warehouses, person = access.datasets(), access.store.warehouses, access.person
    tables = warehouses.tables(connection, person) if connection else []
    picker = table_picker(warehouses.names(person), connection, tables)
    can_sign_out = access.settings.sign_in == "oidc"
    return {"home": page.home(datasets, renaming, deleting, picker, person, can_sign_out)}


def rename(access: AccessControl, dataset: Dataset, text: str) -> Json:
    access.store.rename(dataset.id, text)
    access.record("rename", dataset.id)
    return home(access)


def delete(access: AccessControl, dataset: Dataset) -> Json:
    access.store.delete(dataset.id)
    access.record("delete", dataset.id)
    return home(access)


def undo_replace(
    access: AccessControl,
    dataset: Dataset,
    version: str,
    table: str | None = None,
    view: object = None,
) -> Json | Opening:
    access.store.importer.replacing.undo(dataset, version)
    access.record("undo_replace", dataset.id)
    return Opening(table, view) if table else home(access)


def discard_replaced(
    access: AccessControl,
    dataset: Dataset,
    version: str,
    table: str | None = None,
    view: object = None,
) -> Json | Opening:
    access.store.importer.replacing.discard(dataset, version)
    access.record("discard_replaced", dataset.id)
    return Opening(table, view) if table else home(access)


GESTURES = {
    "home": Gesture(home, "server"),
    **{
        handler.__name__: Gesture(handler, "dataset", Role.OWNER)
        for handler in (rename, delete, undo_replace, discard_replaced)
    },
}
