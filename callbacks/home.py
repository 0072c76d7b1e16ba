"""The home page's gestures. Each ends in the page drawn again."""

from typing import Any

from dashboard.panels.home import home
from dashboard.web.door import Door

Json = dict[str, Any]
HOME_GESTURES = ("home", "rename", "delete")


def answer_at_home(door: Door, gesture: Json) -> Json:
    door.first()  # The list is not whole until the command's files have been read.
    if gesture["type"] == "rename":
        door.store.rename(str(gesture["dataset"]), str(gesture["text"]))
    elif gesture["type"] == "delete":
        door.store.delete(str(gesture["dataset"]))
    return {"home": home(door.store.datasets(), gesture.get("renaming"), gesture.get("deleting"))}
