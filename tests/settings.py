"""Tests run on SQLite, or on the PostgreSQL named by GACC_TEST_DATABASE_URL. They never touch a real office."""

import atexit
import os
import shutil
import tempfile

_folder = tempfile.mkdtemp(prefix="gacc-test-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)
for _name in ("REDIS_URL", "EMAIL_URL", "GACC_BASE_URL", "GACC_MAP_TILES", "GACC_DEBUG", "GACC_OIDC_ISSUER"):
    os.environ.pop(_name, None)
os.environ["GACC_FEED_URL"] = "unset"  # no address at all, until a test starts a server of its own
os.environ["no_proxy"] = "127.0.0.1"
os.environ["GACC_DATA_DIR"] = _folder
os.environ["DATABASE_URL"] = os.environ.get("GACC_TEST_DATABASE_URL", "")

from gacc.settings import *  # noqa: E402, F403
from gacc.settings import DATABASES  # noqa: E402

# A file, so that the threads of a live server share it as they do in use.
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    DATABASES["default"]["TEST"] = {"NAME": f"{_folder}/test.sqlite3"}
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
    # Every savepoint has a new name, so they would push the queries out of the usual 128.
    DATABASES["default"]["OPTIONS"]["cached_statements"] = 5000
else:
    # Tables that were never analyzed can look large enough to set off the slow query compiler,
    # and with so few rows, choosing the order of a join takes longer than any order would.
    _options = "-c jit=off -c join_collapse_limit=1 -c synchronous_commit=off"
    DATABASES["default"].setdefault("OPTIONS", {})["options"] = _options
DATABASES["default"]["CONN_MAX_AGE"] = 0
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
CELERY_TASK_ALWAYS_EAGER = True
CELERY_TASK_EAGER_PROPAGATES = True
WHITENOISE_AUTOREFRESH = True  # or else every test client would index all the static files first
