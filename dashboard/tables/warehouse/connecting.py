"""Connects to a warehouse. Its driver is imported only then."""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

from dashboard.connections import ENGINES, Connection
from dashboard.errors import InputError

if TYPE_CHECKING:
    from dashboard.tables.warehouse.running import Warehouse


def require_driver(connection: Connection) -> None:
    extra = connection.kind
    if not all(map(find_spec, ("ibis", ENGINES[extra].package))):
        raise InputError(
            f"The connection “{connection.name}” needs the {extra} driver. "
            f'In the folder of Sheetlens, install it with: pip install ".[{extra}]"'
        )


def connect(connection: Connection, seconds: float) -> "Warehouse":
    require_driver(connection)

    from dashboard.tables.warehouse.running import Warehouse

    driver = import_module(f"{__package__}.drivers.{connection.kind}")
    return Warehouse(connection.name, driver.DRIVER(connection.url.get_secret_value()), seconds)
