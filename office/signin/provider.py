"""Signing in through the agency's OpenID Connect provider.

No tie between the two accounts is stored. Each sign-in is matched afresh by a verified email address,
so what an admin sees on a person's page is all that lets them in.
"""

import logging
from collections.abc import Callable
from functools import wraps
from typing import Any

from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.models import SocialLogin
from allauth.socialaccount.providers.base import AuthError, AuthProcess
from allauth.socialaccount.providers.openid_connect import views
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from office.models import User

logger = logging.getLogger(__name__)

IS_AWAY = "The sign-in service is not answering. Use your username and password here."
FAILED = "The sign-in service did not sign you in. Try again, or use your username and password here."
NOT_VERIFIED = (
    "The sign-in service did not vouch for your email address. Use your username and password here."
)
# The library reads the provider's answers without checking their shape.
_NO_USABLE_ANSWER = (OSError, KeyError, ValueError, TypeError, AttributeError)


class ProviderAdapter(DefaultSocialAccountAdapter):  # type: ignore[misc]
    def pre_social_login(self, request: HttpRequest, sociallogin: SocialLogin) -> None:
        said = sociallogin.account.extra_data
        # OpenID Connect Core 5.3.2: the details must be those of the person in the ID token.
        if said.get("id_token", {}).get("sub") != sociallogin.account.uid:
            raise _refusal(request, FAILED)
        email = next((each.email for each in sociallogin.email_addresses if each.verified), None)
        if not email:
            raise _refusal(request, NOT_VERIFIED)
        people = User.objects.with_email(email)
        people = [user for user in people if user.has_access()] or people[
            :1
        ]  # who is then told that it ended
        if len(people) != 1:
            whose = "More than one account here has" if people else "No account here has"
            raise _refusal(request, f"{whose} the address {email}. Ask an admin.")
        sociallogin.user, sociallogin.state["process"] = people[0], AuthProcess.LOGIN

    def on_authentication_error(
        self, request: HttpRequest, provider: Any, error: str = "", exception: Any = None, **kwargs: Any
    ) -> None:
        if error != AuthError.CANCELLED:
            logger.warning("A sign-in through the provider failed: %s", type(exception).__name__)
        raise _refusal(request, IS_AWAY if isinstance(exception, OSError) else FAILED)


def _refusal(request: HttpRequest, text: str) -> Exception:
    messages.error(request, text)
    return ImmediateHttpResponse(redirect("account_login"))  # type: ignore[no-any-return]


def _asks_the_provider(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    @wraps(view)
    def guarded(request: HttpRequest, provider_id: str) -> HttpResponse:
        try:
            return view(request, provider_id)
        except _NO_USABLE_ANSWER as error:
            logger.warning("The sign-in provider cannot be used: %r", error)
            raise _refusal(request, IS_AWAY) from error

    return login_not_required(never_cache(guarded))


@_asks_the_provider
@require_POST
def leave(request: HttpRequest, provider_id: str) -> HttpResponse:
    """Goes on by a page of ours: under `form-action 'self'`, a browser will not follow a form to another host."""
    address = views.login(request, provider_id)["Location"]
    response = render(request, "account/to_provider.html", {"address": address})
    response["Refresh"] = f"0; url={address}"
    return response


@_asks_the_provider
def come_back(request: HttpRequest, provider_id: str) -> HttpResponse:
    return views.callback(request, provider_id)  # type: ignore[no-any-return]
