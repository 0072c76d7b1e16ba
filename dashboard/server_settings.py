"""How a server is reached and who may use it, from SHEETLENS_* variables."""

import os
import re
from collections.abc import Mapping
from ipaddress import ip_address
from typing import Annotated, Any, Literal, Self
from urllib.parse import urlsplit

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    IPvAnyNetwork,
    SecretStr,
    ValidationError,
    field_validator,
    model_validator,
)

from dashboard.errors import InputError

PREFIX = "SHEETLENS_"
LOOPBACK = ("localhost", "127.0.0.1", "::1")


class ServerSettings(BaseModel):
    """The defaults are a laptop's."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    url: str | None = None
    bind: str = "127.0.0.1:8050"
    workers: Annotated[int, Field(ge=1, le=64)] = 2
    sign_in: Literal["none", "oidc", "header"] = "none"
    open_to_all: bool = False
    oidc_issuer: str | None = None
    oidc_client_id: str | None = None
    oidc_client_secret: SecretStr | None = None
    user_header: Annotated[str, Field(pattern=r"^[A-Za-z][A-Za-z0-9-]*$")] = "X-Forwarded-Email"
    trusted_proxies: tuple[IPvAnyNetwork, ...] = ()
    query_seconds: Annotated[float, Field(gt=0, le=3600)] = 60

    @classmethod
    def from_environment(
        cls, known_elsewhere: set[str], given: Mapping[str, str] = os.environ
    ) -> Self:
        """A misspelt variable is refused, since it may be the one that asks for sign-in."""
        ours = (name for name in given.keys() - known_elsewhere if name.startswith(PREFIX))
        try:
            return cls.model_validate(
                {n.removeprefix(PREFIX).lower(): given[n] for n in ours if given[n]}
            )
        except ValidationError as error:
            fault = error.errors()[0]
            cause = (
                "there is no such setting" if fault["type"] == "extra_forbidden" else fault["msg"]
            )
            name = "".join(f"{PREFIX}{str(part).upper()}: " for part in fault["loc"][:1])
            raise InputError(f"{name}{cause.removeprefix('Value error, ')}.") from None

    @field_validator("trusted_proxies", mode="before")
    @classmethod
    def _listed(cls, given: Any) -> Any:
        return given.replace(",", " ").split() if isinstance(given, str) else given

    @field_validator("url", "oidc_issuer")
    @classmethod
    def _address(cls, given: str) -> str:
        if not re.fullmatch(r"https?://([\w.-]+|\[[\d:a-f]+\])(:\d{1,5})?(/[\w.~-]+)*/?", given):
            raise ValueError("it must be an address such as https://intranet.example/sheetlens/")
        return given.rstrip("/") + "/"

    @field_validator("bind")
    @classmethod
    def _host_and_port(cls, given: str) -> str:
        if (
            not re.fullmatch(r"([\w.-]+|\[[\d:a-f]+\]):\d{1,5}", given)
            or int(given.rpartition(":")[2]) > 65535
        ):
            raise ValueError("it must be a host and a port, such as 127.0.0.1:8050")
        return given

    @model_validator(mode="after")
    def _is_safe(self) -> Self:
        needs = {
            "oidc": ("url", "oidc_issuer", "oidc_client_id", "oidc_client_secret"),
            "header": ("url", "trusted_proxies"),
            "none": (),
        }
        if missing := [
            PREFIX + name.upper() for name in needs[self.sign_in] if not getattr(self, name)
        ]:
            raise ValueError(f"Sign-in by {self.sign_in} needs {', '.join(missing)}")
        hosts = {urlsplit(address).hostname for address in (f"//{self.bind}", self.url) if address}
        if hosts - set(LOOPBACK) and self.sign_in == "none" and not self.open_to_all:
            raise ValueError(
                f"Other machines could read and change every file. Set {PREFIX}SIGN_IN, "
                f"or {PREFIX}OPEN_TO_ALL=yes if that is what you want"
            )
        if hosts - set(LOOPBACK) and not self.url:
            raise ValueError(f"Set {PREFIX}URL to the address that people will open")
        return self

    @property
    def has_accounts(self) -> bool:
        return self.sign_in != "none"

    @property
    def path(self) -> str:
        """It starts and ends with a slash."""
        return urlsplit(self.url or "/").path

    def trusts(self, address: str | None) -> bool:
        try:
            return any(ip_address(address or "") in network for network in self.trusted_proxies)
        except ValueError:
            return False


def query_seconds() -> float:
    """The one setting here that a laptop reads too, for its queries to a warehouse."""
    name = f"{PREFIX}QUERY_SECONDS"
    return ServerSettings.from_environment(set(), {name: os.environ.get(name, "")}).query_seconds
