from gacc.settings import *  # noqa: F403

DEMO = True
ROOT_URLCONF = "gacc.demo.urls"
LOGIN_URL = ACCOUNT_LOGOUT_REDIRECT_URL = "demo-roles"
# Browsers share cookies between ports, and practising must not sign anyone out of the real office.
SESSION_COOKIE_NAME = "demo_session"
CSRF_COOKIE_NAME = "demo_csrftoken"
