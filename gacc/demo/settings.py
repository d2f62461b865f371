from gacc.settings import *  # noqa: F403
from gacc.settings import INSTALLED_APPS

DEMO = True
ROOT_URLCONF = "gacc.demo.urls"
LOGIN_URL = ACCOUNT_LOGOUT_REDIRECT_URL = "demo-roles"
# Browsers share cookies between ports, and practising must not sign anyone out of the real office.
SESSION_COOKIE_NAME = "demo_session"
CSRF_COOKIE_NAME = "demo_csrftoken"
# Its database is never upgraded, and tables are made from the models much sooner than by migrating.
MIGRATION_MODULES = {app.rpartition(".")[2]: None for app in INSTALLED_APPS}
