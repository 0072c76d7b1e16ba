"""Which addresses sign in, against a provider on loopback that puts its claims where it is told."""

import threading
import time
from urllib.parse import parse_qs, urlsplit

import pytest
from flask import Flask
from joserfc import jwt
from joserfc.jwk import RSAKey
from werkzeug.serving import make_server

from dashboard.app import create_app
from dashboard.server_settings import ServerSettings
from dashboard.store import Store
from dashboard.web.access import AccessControl

EMAIL = {"email": "someone@example.test"}


@pytest.fixture(scope="module")
def provider():
    app, key = Flask(__name__), RSAKey.generate_key(2048, {"kid": "k"})
    server = make_server("127.0.0.1", 0, app, threaded=True)
    state = {"issuer": f"http://127.0.0.1:{server.port}"}

    @app.get("/.well-known/openid-configuration")
    def configuration():
        paths = ("authorization_endpoint", "token_endpoint", "userinfo_endpoint", "jwks_uri")
        return {"issuer": state["issuer"]} | {path: f"{state['issuer']}/{path}" for path in paths}

    @app.get("/jwks_uri")
    def keys():
        return {"keys": [key.as_dict(private=False)]}

    @app.post("/token_endpoint")
    def token():
        now = int(time.time())
        claims = {"iss": state["issuer"], "aud": "id", "sub": "1", "iat": now, "exp": now + 600}
        signed = jwt.encode({"alg": "RS256", "kid": "k"}, claims | state["token"], key)
        return {"access_token": "a", "token_type": "Bearer", "id_token": signed}

    @app.get("/userinfo_endpoint")
    def userinfo():
        return ("", 500) if state["userinfo"] is None else {"sub": "1"} | state["userinfo"]

    threading.Thread(target=server.serve_forever, daemon=True).start()
    yield state
    server.shutdown()


@pytest.mark.parametrize(
    ("token", "userinfo", "is_let_in"),
    [
        (EMAIL | {"email_verified": True}, None, True),
        (EMAIL, EMAIL | {"email_verified": True}, True),
        ({}, EMAIL | {"email_verified": "true"}, True),
        (EMAIL | {"xms_edov": True}, EMAIL, True),
        (EMAIL, {}, True),
        (EMAIL, EMAIL | {"email_verified": False}, False),  # As Okta says it.
        (EMAIL | {"xms_edov": False}, EMAIL, False),  # As Entra does.
        (EMAIL | {"xms_edov": "0", "email_verified": True}, None, False),
        ({"email_verified": False}, EMAIL, False),
        (EMAIL, {"email": "other@example.test", "email_verified": True}, False),
        (EMAIL, EMAIL | {"sub": "2", "email_verified": True}, False),
        (EMAIL, None, False),
    ],
)
def test_an_address_that_the_provider_doubts_does_not_sign_in(
    provider, tmp_path, token, userinfo, is_let_in
):
    hosting = ServerSettings(
        url="http://localhost/",
        sign_in="oidc",
        oidc_issuer=provider["issuer"],
        oidc_client_id="id",
        oidc_client_secret="secret",
    )
    browser = create_app(AccessControl(Store(tmp_path), settings=hosting)).server.test_client()
    asked = parse_qs(urlsplit(browser.get("/_auth/login").location).query)
    provider.update(token=token | {"nonce": asked["nonce"][0]}, userinfo=userinfo)
    reply = browser.get(f"/_auth/callback?code=c&state={asked['state'][0]}")
    with browser.session_transaction() as session:
        assert session.get("person") == (EMAIL["email"] if is_let_in else None)
    assert (reply.status_code == 302) == is_let_in
