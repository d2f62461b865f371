"""A loopback OpenID Connect provider. It checks the client, the return address and PKCE as a real one does."""

import base64
import hashlib
import json
import secrets
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

import jwt

CLIENT_ID, CLIENT_SECRET = "gacc", "a-secret-that-only-the-tests-provider-knows"


class Provider(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.issuer = f"http://127.0.0.1:{self.server_port}"
        self.person = {"sub": "1001", "email": "night@example.org", "email_verified": True}
        self.token_claims, self.answers, self.granted = {}, {}, {}  # tests spoil the first two

    def stop(self):
        self.shutdown()
        self.server_close()

    def discovery(self):
        ends = {
            f"{name}_endpoint": f"{self.issuer}/{name}" for name in ("authorization", "token", "userinfo")
        }
        return {"issuer": self.issuer, "jwks_uri": f"{self.issuer}/keys", **ends}

    def authorize(self, asked):
        assert (asked["client_id"], asked["response_type"]) == (CLIENT_ID, "code")
        assert {"openid", "email"} <= {*asked["scope"].split()}
        self.granted[code := secrets.token_hex()] = asked
        return f"{asked['redirect_uri']}?{urlencode({'code': code, 'state': asked['state']})}"

    def tokens(self, sent):
        asked = self.granted.pop(sent["code"], None)
        digest = hashlib.sha256(sent.get("code_verifier", "").encode()).digest()
        proof = base64.urlsafe_b64encode(digest).decode().rstrip("=")
        if not asked or (sent["client_secret"], sent["redirect_uri"], proof) != (
            CLIENT_SECRET, asked["redirect_uri"], asked["code_challenge"],
        ):  # fmt: skip
            return None
        claims = {"iss": self.issuer, "aud": CLIENT_ID, "sub": self.person["sub"], "exp": time.time() + 60}
        id_token = jwt.encode(claims | self.token_claims, CLIENT_SECRET, "HS256")
        return {"access_token": "opaque", "token_type": "Bearer", "id_token": id_token}


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        address = urlsplit(self.path)
        if address.path == "/authorization":
            self.send_response(302)
            self.send_header("Location", self.server.authorize(dict(parse_qsl(address.query))))
            self.end_headers()
        elif address.path == "/userinfo":
            self.answer(self.headers["Authorization"] == "Bearer opaque" and self.server.person)
        else:
            self.answer(address.path == "/.well-known/openid-configuration" and self.server.discovery())

    def do_POST(self):
        sent = self.rfile.read(int(self.headers["Content-Length"])).decode()
        self.answer(self.server.tokens(dict(parse_qsl(sent))))

    def answer(self, content):
        self.send_response(200 if content else 400)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(self.server.answers.get(self.path) or json.dumps(content or {}).encode())

    def log_message(self, *arguments):
        pass


@contextmanager
def running_provider():
    provider = Provider()
    threading.Thread(target=provider.serve_forever, args=[0.01], daemon=True).start()
    yield provider
    provider.stop()
