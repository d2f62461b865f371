"""Anyone at this machine may be the demo's admin, so these settings never open a real office."""

import os

from django.core.exceptions import ImproperlyConfigured

from gacc.settings import *  # noqa: F403
from gacc.settings import DATA_DIR, DATABASES, INSTALLED_APPS

_of_a_real_office = ("DATABASE_URL", "REDIS_URL", "EMAIL_URL", "GACC_BASE_URL", "GACC_PROXIES")
if any(map(os.environ.get, _of_a_real_office)) or (DATA_DIR / "gacc.sqlite3").exists():
    raise ImproperlyConfigured("The demo's settings are not for a real office. Start it with `gacc demo`.")
DATABASES["default"]["NAME"] = DATA_DIR / "demo.sqlite3"

DEMO = True
ROOT_URLCONF = "gacc.demo.urls"
LOGIN_URL = ACCOUNT_LOGOUT_REDIRECT_URL = "demo-roles"
# Browsers share cookies between ports, and practising must not sign anyone out of the real office.
SESSION_COOKIE_NAME = "demo_session"
CSRF_COOKIE_NAME = "demo_csrftoken"
# Its database is never upgraded, and tables are made from the models much sooner than by migrating.
MIGRATION_MODULES = {app.rpartition(".")[2]: None for app in INSTALLED_APPS}
