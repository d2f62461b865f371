"""A mistyped setting is refused by name before a library reads it: their errors quote it, password and all."""

from collections.abc import Mapping
from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured

# Each address's example, and the schemes that it may have.
_ADDRESSES = {
    "DATABASE_URL": ("postgres://name:password@host:5432/gacc", ("postgres", "postgresql", "sqlite")),
    "REDIS_URL": ("redis://:password@host:6379/0", ("redis", "rediss", "redis+socket")),
    "EMAIL_URL": (
        "smtp+tls://name:password@host:587",
        ("smtp", "smtp+tls", "smtp+ssl", "smtps", "consolemail"),
    ),
    "GACC_BASE_URL": ("https://dispatch.example.org", ("https", "http")),
}
_LOG_LEVELS = ("DEBUG", "INFO", "WARNING", "ERROR")


def check_environment(variables: Mapping[str, str]) -> None:
    for name, (example, schemes) in _ADDRESSES.items():
        if (address := variables.get(name)) and not _is_sound(name, address, schemes):
            advice = (
                " In a name or password, write / as %2F, # as %23 and ? as %3F." if "@" in address else ""
            )
            raise ImproperlyConfigured(f"{name} must be like {example}.{advice}")
    if variables.get("GACC_LOG_LEVEL", "INFO").upper() not in _LOG_LEVELS:
        raise ImproperlyConfigured(f"GACC_LOG_LEVEL must be one of {', '.join(_LOG_LEVELS)}.")
    if not variables.get("GACC_PROXIES", "0").isdecimal():
        raise ImproperlyConfigured("GACC_PROXIES must be the number of proxies, like 1.")


def _is_sound(name: str, address: str, schemes: tuple[str, ...]) -> bool:
    try:
        parts = urlsplit(address)
        for server in parts.netloc.rpartition("@")[2].split(","):  # PostgreSQL may be given several
            _ = urlsplit(f"//{server}").port
    except ValueError:
        return False
    is_cut_short = parts.netloc and "@" not in parts.netloc and "@" in parts.path + parts.fragment
    if parts.scheme not in schemes or "://" not in address or is_cut_short:
        return False
    if name == "GACC_BASE_URL":
        return bool(parts.hostname) and not parts.path.strip("/")
    if parts.scheme in ("redis", "rediss"):
        return (parts.path.strip("/") or "0").isdecimal()
    return True
