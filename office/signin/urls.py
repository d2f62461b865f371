"""The library's pages that an office uses. There is no sign-up, and an admin keeps the email addresses."""

from allauth.account.urls import urlpatterns as library_pages
from django.urls import include, path

from office.signin import accounts, provider, resets  # noqa: F401 (accounts listens for second factors)

_USED = {
    "account_login",
    "account_logout",
    "account_reauthenticate",
    "account_change_password",
    "account_set_password",
    "account_reset_password_done",
    "account_reset_password_from_key",
    "account_reset_password_from_key_done",
}

urlpatterns = [
    *(page for page in library_pages if page.name in _USED),
    path("password/reset/", resets.ResetView.as_view(), name="account_reset_password"),
    path("2fa/", include("allauth.mfa.urls")),
    path("oidc/<slug:provider_id>/login/", provider.leave, name="openid_connect_login"),
    path("oidc/<slug:provider_id>/login/callback/", provider.come_back, name="openid_connect_callback"),
]
