"""What a person does to sign in."""

import base64
import hmac
import runpy
import time
from unittest.mock import patch

from allauth.mfa.models import Authenticator

from gacc.settings import signin
from tests.helpers import PASSWORD
from tests.oidc_server import CLIENT_ID, CLIENT_SECRET

SECRET = base64.b32encode(b"12345678901234567890").decode()  # RFC 6238's


def sign_in(client, user, password=PASSWORD, **options):
    return client.post(
        "/accounts/login/", {"login": user.username, "password": password}, follow=True, **options
    )


def is_in(client):
    return client.get("/account/").status_code == 200


def app_code(secret=SECRET, *, seconds_ago=0):
    """What an authenticator app shows, by RFC 6238."""
    step = int(time.time() - seconds_ago) // 30
    digest = hmac.digest(base64.b32decode(secret), step.to_bytes(8), "sha1")
    start = digest[-1] % 16
    return f"{int.from_bytes(digest[start : start + 4]) % 2**31 % 10**6:06}"


def give_second_factor(user):
    Authenticator.objects.create(user=user, type="totp", data={"secret": SECRET})


def send_code(client, code):
    return client.post("/accounts/2fa/authenticate/", {"code": code}, follow=True)


def providers_from(issuer, **more):
    """The setting, as an office's variables make it."""
    variables = {"ISSUER": issuer, "CLIENT_ID": CLIENT_ID, "CLIENT_SECRET": CLIENT_SECRET, **more}
    with patch.dict("os.environ", {f"GACC_OIDC_{name}": value for name, value in variables.items()}):
        return runpy.run_path(signin.__file__)["SOCIALACCOUNT_PROVIDERS"]
