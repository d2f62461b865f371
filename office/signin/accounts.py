"""Who is let in, however they prove who they are."""

from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.core import context, ratelimit
from allauth.mfa.models import Authenticator
from allauth.mfa.signals import authenticator_added, authenticator_removed
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.dispatch import receiver
from django.http import HttpRequest
from django.shortcuts import redirect
from django.urls import reverse

from office.models import User
from office.services.people import note_second_factor, set_password
from office.signin import ACCESS_ENDED


class AccountAdapter(DefaultAccountAdapter):  # type: ignore[misc]
    error_messages = DefaultAccountAdapter.error_messages | {
        "too_many_login_attempts": "Too many failed tries. Wait five minutes, and try again.",
        "username_password_mismatch": "The username or the password is wrong.",
    }

    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def pre_login(self, request: HttpRequest, user: User, **kwargs: Any) -> Any:
        if not user.has_access():
            messages.error(request, ACCESS_ENDED)
            return redirect("account_login")
        return super().pre_login(request, user, **kwargs)

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: str) -> str:
        # The library's key holds the Host header, so each port that a guesser named would get five more tries.
        return _tries_key(credentials.get("username", ""))

    def set_password(self, user: User, password: str) -> None:
        set_password(by=user, user=user, password=password)
        # The wrong tries that led someone to a reset must not lock them out after it.
        ratelimit.clear(context.request, action="login_failed", key=_tries_key(user.username))

    def get_password_change_redirect_url(self, request: HttpRequest) -> str:
        return reverse("account")

    def get_reset_password_from_key_url(self, key: str) -> str:
        """At the office's own address, whichever host the request named."""
        person, _, token = key.partition("-")
        path = reverse("account_reset_password_from_key", args=[person, token])
        return f"{settings.BASE_URL}{path}"

    def add_message(
        self, request: HttpRequest, level: int, template: str = "", *args: Any, **kwargs: Any
    ) -> None:
        if not template.endswith("logged_in.txt"):  # the board is proof enough
            super().add_message(request, level, template or None, *args, **kwargs)


class ResetTokens(PasswordResetTokenGenerator):
    """A link ends when the password or the address changes, at the next sign-in, and with the person's access."""

    def check_token(self, user: Any, token: str | None) -> bool:
        return super().check_token(user, token) and user.has_access()


def _tries_key(username: str) -> str:
    return f"password:{username.lower()}"


@receiver([authenticator_added, authenticator_removed])
def _keep_in_history(signal: object, user: User, authenticator: Authenticator, **kwargs: Any) -> None:
    if authenticator.type == Authenticator.Type.TOTP:
        note_second_factor(user=user, is_on=signal is authenticator_added)
