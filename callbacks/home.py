"""The home page's gestures. Each ends in the page drawn again."""

from typing import Any

from dashboard.panels.home import home
from dashboard.web.door import Door, Role

Json = dict[str, Any]
HOME_GESTURES = ("home", "rename", "delete")


def answer_at_home(door: Door, gesture: Json) -> Json:
    if gesture["type"] != "home":
        dataset = door.dataset(str(gesture["dataset"]), Role.OWNER)
        door.record(gesture["type"], dataset.id)
        if gesture["type"] == "rename":
            door.store.rename(dataset.id, str(gesture["text"]))
        else:
            door.store.delete(dataset.id)
    asking = gesture.get("renaming"), gesture.get("deleting")
    return {"home": home(door.datasets(), *asking, door.person, door.hosting.sign_in == "oidc")}
