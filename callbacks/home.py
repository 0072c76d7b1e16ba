"""The home page's gestures. Each ends in the page drawn again."""

from typing import Any

from dashboard.panels.home import home
from dashboard.panels.warehouses import table_picker
from dashboard.web.door import Door, Role

Json = dict[str, Any]
HOME_GESTURES = ("home", "rename", "delete")


def answer_at_home(door: Door, gesture: Json) -> Json:
    if gesture["type"] != "home":
        dataset = door.dataset(str(gesture["dataset"]), Role.OWNER)
        if gesture["type"] == "rename":
            door.store.rename(dataset.id, str(gesture["text"]))
        else:
            door.store.delete(dataset.id)
        door.record(gesture["type"], dataset.id)
    asking, datasets = (gesture.get("renaming"), gesture.get("deleting")), door.datasets()
    warehouses, chosen = door.store.warehouses, gesture.get("connection")
    tables = warehouses.tables(str(chosen), door.person) if chosen else []
    picker = table_picker(warehouses.names(door.person), chosen, tables)
    return {"home": home(datasets, *asking, picker, door.person, door.hosting.sign_in == "oidc")}
