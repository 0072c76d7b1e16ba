"""The store as the environment and the command line set it up."""

from dashboard.connections import all_connections, given_connection
from dashboard.settings import home
from dashboard.store.datasets import Remote
from dashboard.store.store import Store


def open_store(url: str | None = None, table: str | None = None) -> tuple[Store, Remote | None]:
    """The store, and the warehouse table that `--connect` and `--table` name, if any."""
    given = given_connection(url, table) if url else None
    remote = Remote(connection=given.name, table=table) if given and table else None
    return Store(home(), connections=all_connections(given)), remote
