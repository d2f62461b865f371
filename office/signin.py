from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from django.contrib import messages
from django.http import HttpRequest
from django.shortcuts import redirect

from office.models import User

ACCESS_ENDED = "Your access to this office has ended. An admin can extend it."


class NoSignUp(DefaultAccountAdapter):  # type: ignore[misc]
    """Accounts are made by an admin."""

    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def pre_login(self, request: HttpRequest, user: User, **kwargs: Any) -> Any:
        if not user.has_access():
            messages.error(request, ACCESS_ENDED)
            return redirect("account_login")
        return super().pre_login(request, user, **kwargs)

    def add_message(
        self, request: HttpRequest, level: int, template: str = "", *args: Any, **kwargs: Any
    ) -> None:
        if not template.endswith("logged_in.txt"):  # the board is proof enough
            super().add_message(request, level, template or None, *args, **kwargs)
