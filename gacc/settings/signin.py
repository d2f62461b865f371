"""Passwords, their limits, second factors and the optional provider: see docs/sign-in.md."""

from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured

from gacc.settings.installation import env

AUTH_USER_MODEL = "office.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "board"
PASSWORD_RESET_TIMEOUT = 3600

ACCOUNT_ADAPTER = "office.signin.accounts.AccountAdapter"
ACCOUNT_EMAIL_SUBJECT_PREFIX = ""
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
ACCOUNT_LOGOUT_REDIRECT_URL = "account_login"
ACCOUNT_PASSWORD_RESET_TOKEN_GENERATOR = "office.signin.accounts.ResetTokens"
ACCOUNT_SESSION_REMEMBER = True
# A whole center may share one address, and change shifts in one minute.
ACCOUNT_RATE_LIMITS = {
    "login": "120/m/ip",
    "login_failed": "30/m/ip,5/5m/key",  # wrong passwords, and wrong codes
    "reset_password": "20/m/ip,3/15m/key",
}

MFA_ALLOW_UNVERIFIED_EMAIL = True
MFA_TOTP_ISSUER = "GACC Dispatch"
MFA_TOTP_TOLERANCE = 1  # RFC 6238, 5.2: one step either way, for slow typing and a phone's clock

SOCIALACCOUNT_ADAPTER = "office.signin.provider.ProviderAdapter"


def _provider(issuer: str) -> dict[str, object]:
    # The ID token is believed because it comes straight from the provider, which takes TLS.
    address = urlsplit(issuer)
    if address.scheme != "https" and address.hostname not in ("127.0.0.1", "localhost"):
        raise ImproperlyConfigured("GACC_OIDC_ISSUER must begin with https://.")
    return {
        "provider_id": "sso",
        "name": env.str("GACC_OIDC_NAME", "") or "your agency account",
        "client_id": env.str("GACC_OIDC_CLIENT_ID"),
        "secret": env.str("GACC_OIDC_CLIENT_SECRET"),
        "settings": {
            "server_url": issuer.rstrip("/"),
            "oauth_pkce_enabled": True,
            "verified_email": [
                domain.strip() for domain in env.list("GACC_OIDC_TRUSTED_DOMAINS", default=[])
            ],
        },
    }


_issuer = env.str("GACC_OIDC_ISSUER", "")
SOCIALACCOUNT_PROVIDERS = {"openid_connect": {"APPS": [_provider(_issuer)] if _issuer else []}}
