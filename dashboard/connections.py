"""The warehouses that an administrator has named, and who may use each."""

import os
import re
import tomllib
from fnmatch import fnmatchcase
from pathlib import Path, PurePosixPath
from typing import Annotated, Any, NamedTuple
from urllib.parse import parse_qsl, unquote, urlsplit

from pydantic import BaseModel, ConfigDict, Field, SecretStr, ValidationError, field_validator

from dashboard.errors import InputError
from dashboard.settings import CONNECTIONS

_SECRET = re.compile("pass|secret|token|key|credential", re.IGNORECASE)


class Engine(NamedTuple):
    """A kind of warehouse: its URL schemes, and the package that its driver needs."""

    schemes: tuple[str, ...]
    package: str


ENGINES = {
    "duckdb": Engine(("duckdb",), "duckdb"),
    "postgres": Engine(("postgresql", "postgres"), "psycopg"),
    "spark": Engine(("pyspark",), "pyspark"),
}
"""The engines, by the extra that installs each, which also names its module in `drivers/`."""
_KINDS = {scheme: name for name, engine in ENGINES.items() for scheme in engine.schemes}


class Connection(BaseModel):
    """A warehouse's address, who may use it, and which of its tables are offered."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    name: str
    url: SecretStr
    people: tuple[str, ...] = ()
    """Who may use it, where there is sign-in. `*` stands for any text, here and in `tables`."""
    tables: tuple[str, ...] = ("*",)
    links_for_others: bool = False
    """Whether a link also opens for those who are not among the `people`."""
    keep_minutes: Annotated[float, Field(ge=1, le=525_600)] = 60

    @field_validator("url")
    @classmethod
    def _is_known(cls, url: SecretStr) -> SecretStr:
        try:
            scheme = urlsplit(url.get_secret_value()).scheme
        except ValueError:
            raise ValueError("it is not an address") from None
        if scheme not in _KINDS:
            *others, last = (f"{engine.schemes[0]}://" for engine in ENGINES.values())
            raise ValueError(f"it must start with {', '.join(others)} or {last}")
        return url

    @property
    def kind(self) -> str:
        return _KINDS[urlsplit(self.url.get_secret_value()).scheme]

    @property
    def location(self) -> str:
        """A text that tells connections apart, with no password to guess from its fingerprint."""
        parts = urlsplit(self.url.get_secret_value())
        place = parts.netloc.rpartition("@")[2] + parts.path
        if self.kind == "duckdb":
            place = str(Path(place).resolve())
        settings = [pair for pair in parse_qsl(parts.query) if not _SECRET.search(pair[0])]
        return f"{self.name} {parts.username} {place} {settings}"

    def admits(self, person: str | None) -> bool:
        return person is None or any(_fits(person, one.casefold()) for one in self.people)

    def offers(self, table: str) -> bool:
        return any(_fits(table, pattern) for pattern in self.tables)


def _fits(text: str, pattern: str) -> bool:
    return fnmatchcase(text, pattern.replace("[", "[[]").replace("?", "[?]"))


def given_connection(url: str, table: str | None) -> Connection:
    """The connection of `--connect`, named after its database so that links outlast a restart."""
    fields = {"url": url, "people": ["*"], "tables": [table or "*"]}
    connection = _checked("--connect", "", fields)
    parts = urlsplit(url)
    # A password with a slash in it would be taken for a part of the path.
    name = "" if "@" in parts.path else PurePosixPath(unquote(parts.path)).name
    return connection.model_copy(update={"name": name or connection.kind})


def all_connections(given: Connection | None) -> list[Connection]:
    named = _named_connections()
    if given and given.name in (one.name for one in named):
        raise InputError(f"{CONNECTIONS} already names a connection “{given.name}”.")
    every = [*named, *filter(None, [given])]
    if len({one.url.get_secret_value() for one in every if one.kind == "spark"}) > 1:
        raise InputError("A process can reach only one Spark, so all must have the same address.")
    return every


def _named_connections() -> list[Connection]:
    if not (path := os.environ.get(CONNECTIONS)):
        return []
    try:
        sections = tomllib.loads(Path(path).read_text(encoding="utf-8-sig"))
    except OSError as error:
        raise InputError(f"Cannot read {path} ({CONNECTIONS}): {error.strerror}.") from None
    except ValueError as error:
        place = str(error).rpartition("(at ")[2] if "(at " in str(error) else "not UTF-8)"
        raise InputError(f"{path} ({CONNECTIONS}) is not TOML ({place}.") from None
    return [_checked(f"{path}, [{name}]", name, fields) for name, fields in sections.items()]


def _checked(origin: str, name: str, fields: Any) -> Connection:
    if not isinstance(fields, dict):
        raise InputError(f"{origin}: a connection is a section, with its name in brackets.")
    try:
        return Connection.model_validate(fields | {"name": name})
    except ValidationError as error:
        fault = error.errors()[0]
        cause = "there is no such setting" if fault["type"] == "extra_forbidden" else fault["msg"]
        raise InputError(
            f"{origin}: {fault['loc'][0]}: {cause.removeprefix('Value error, ')}."
        ) from None
