from urllib.parse import unquote, urlsplit

from gacc.settings.installation import DEBUG, SECRET_KEY, env

_passwords = [
    urlsplit(env.str(name, "")).password or "" for name in ("DATABASE_URL", "REDIS_URL", "EMAIL_URL")
]
_secrets = [SECRET_KEY, env.str("GACC_OIDC_CLIENT_SECRET", ""), *_passwords, *map(unquote, _passwords)]
# One process in a terminal says only what is wrong. In production, a journal keeps the rest too.
_level = env.str("GACC_LOG_LEVEL", "INFO" if env.str("REDIS_URL", "") else "WARNING").upper()

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "json": {"()": "gacc.logs.LogLines", "secrets": _secrets},
        "plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"},
    },
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain" if DEBUG else "json"}},
    "root": {"handlers": ["stderr"], "level": _level},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR"},
        "httpx": {"level": "WARNING"},
        "waitress.queue": {"level": "ERROR"},
    },
}
