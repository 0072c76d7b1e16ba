"""Who is asking: by OpenID Connect, or by the word of a trusted proxy."""

import logging
import os
import secrets
from contextlib import suppress
from datetime import timedelta
from pathlib import Path
from typing import Any

from flask import Blueprint, Flask, Response, redirect, request, session

from dashboard.server_settings import ServerSettings
from dashboard.tables.cache import fingerprint

_SESSION_LASTS = timedelta(hours=12)
_log = logging.getLogger(__name__)


def signed_in_person(settings: ServerSettings) -> str | None:
    name = None
    if settings.sign_in == "oidc":
        name = session.get("person")
    elif settings.sign_in == "header" and settings.trusts(request.remote_addr):
        name = request.headers.get(settings.user_header)
    # Two copies of a header arrive joined by a comma, and one of them is not the proxy's.
    return name.strip().casefold() or None if name and "," not in name else None


def verified_email(claims: list[dict[str, Any]]) -> str | None:
    """The email address in the claims of the ID token and any userinfo.

    None unless all are of one person, and none marks the address as unverified.
    """
    marks = (one[name] for one in claims for name in ("email_verified", "xms_edov") if name in one)
    emails = {str(one["email"]).casefold() for one in claims if one.get("email")}
    is_doubted = any(str(mark).lower() not in ("true", "1") for mark in marks)
    is_one_person = len(emails) == 1 and all(
        one.get("sub") == claims[0].get("sub") for one in claims
    )
    return emails.pop() if is_one_person and not is_doubted else None


def installation_secret(home: Path) -> str:
    """The key that signs session cookies, made on first use.

    Workers that start together agree on it, because a hard link cannot replace a file.
    """
    path, own = home / "secret", home / f"secret-{secrets.token_hex(4)}"
    if not path.exists():
        with os.fdopen(os.open(own, os.O_WRONLY | os.O_CREAT, 0o600), "w") as file:
            file.write(secrets.token_hex(32))
            file.flush()
            os.fsync(file.fileno())
        with suppress(FileExistsError):
            os.link(own, path)
        own.unlink()
    return path.read_text()


def add_openid(server: Flask, settings: ServerSettings, home: Path) -> None:
    from authlib.common.errors import AuthlibBaseError
    from authlib.integrations.flask_client import OAuth
    from joserfc.errors import JoseError

    assert settings.url
    assert settings.oidc_client_secret
    server.config.update(
        SECRET_KEY=installation_secret(home),
        SESSION_COOKIE_NAME=f"sheetlens-{fingerprint(settings.url)[:8]}",
        SESSION_COOKIE_PATH=settings.path,
        SESSION_COOKIE_SAMESITE="Lax",
        SESSION_COOKIE_SECURE=settings.url.startswith("https"),
        PERMANENT_SESSION_LIFETIME=_SESSION_LASTS,
    )
    provider = OAuth(server).register(
        "provider",
        client_id=settings.oidc_client_id,
        client_secret=settings.oidc_client_secret.get_secret_value(),
        server_metadata_url=f"{settings.oidc_issuer}.well-known/openid-configuration",
        client_kwargs={
            "scope": "openid email",
            "code_challenge_method": "S256",
            "default_timeout": 15,
        },
    )
    routes, address = Blueprint("auth", __name__, url_prefix="/_auth"), settings.url

    @routes.get("/login")
    def login() -> Any:
        return provider.authorize_redirect(f"{address}_auth/callback")

    @routes.get("/callback")
    def callback() -> Any:
        token = provider.authorize_access_token()
        session.clear()
        claims = [dict(token.get("userinfo") or {})]
        # Some providers, such as Okta, say only there whether the address is verified.
        is_open = not claims[0].keys() >= {"email", "email_verified"}
        if claims[0] and is_open and provider.load_server_metadata().get("userinfo_endpoint"):
            claims.append(dict(provider.userinfo(token=token)))
        if (email := verified_email(claims)) is None:
            return _failure("the provider gave no verified email address", 403)
        session["person"] = email
        return redirect(address)

    @routes.post("/logout")
    def logout() -> Response:
        session.clear()
        return Response(status=204)

    @routes.errorhandler(AuthlibBaseError)
    @routes.errorhandler(JoseError)
    @routes.errorhandler(OSError)
    def refuse(error: Exception) -> Response:
        _log.warning("Sign-in failed: %s", type(error).__name__)
        if isinstance(error, OSError):
            return _failure("the provider cannot be reached", 502)
        return _failure("it was refused, or took too long. Open Sheetlens again to retry", 403)

    server.register_blueprint(routes)


def _failure(cause: str, status: int) -> Response:
    return Response(f"You could not be signed in: {cause}.", status, mimetype="text/plain")
