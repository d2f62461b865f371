from datetime import date

import httpx
import pytest
from django.core.exceptions import ImproperlyConfigured
from django.test import Client

from office.models import User
from tests.access.signing_in import app_code, give_second_factor, is_in, providers_from, send_code, sign_in
from tests.helpers import person, words
from tests.oidc_server import running_provider

LEAVE = "/accounts/oidc/sso/login/"


@pytest.fixture
def provider(night, settings):
    with running_provider() as provider:
        settings.SOCIALACCOUNT_PROVIDERS = providers_from(provider.issuer, NAME="Agency ID")
        yield provider


def way_back(client, query=""):
    """Where the provider sends the browser."""
    return httpx.get(client.post(LEAVE + query).context["address"]).headers["Location"]


def go_through(client, query=""):
    return client.get(way_back(client, query), follow=True)


def test_a_person_is_known_by_a_verified_address_and_keeps_their_password(provider, client, night):
    assert "Sign in with Agency ID" in words(client.get("/accounts/login/"))
    page = go_through(client, "?next=/units/")
    assert (page.request["PATH_INFO"], page.context["user"]) == ("/units/", night)
    sign_in(client := Client(), night)
    assert is_in(client)


def test_an_office_with_no_provider_offers_none(office, client):
    assert "Sign in with" not in words(client.get("/accounts/login/"))
    assert client.post(LEAVE).status_code == 404


@pytest.mark.parametrize(
    ("said", "told"),
    [
        ({"email_verified": False}, "did not vouch"),
        ({"email_verified": "false"}, "did not vouch"),
        ({"email_verified": None}, "did not vouch"),
        ({"email": ""}, "did not vouch"),
        ({"email": "new@example.org", "preferred_username": "night"}, "No account here has the address new@"),
    ],
)
def test_nobody_else_is_let_in_or_signed_up(provider, client, said, told):
    person("viewer")  # who has no address
    provider.person |= said
    assert told in words(go_through(client))
    assert (is_in(client), User.objects.count()) == (False, 2)


@pytest.mark.parametrize(("domains", "works"), [("example.com, example.org", True), ("example.com", False)])
def test_an_office_may_vouch_for_its_own_domains(provider, client, settings, domains, works):
    settings.SOCIALACCOUNT_PROVIDERS = providers_from(provider.issuer, TRUSTED_DOMAINS=domains)
    del provider.person["email_verified"]
    go_through(client)
    assert is_in(client) == works


def test_an_address_on_two_accounts_opens_neither_until_one_has_ended(provider, client, night):
    other = person("admin", email="night@example.org")
    assert "More than one account" in words(go_through(client))
    User.objects.filter(pk=other.pk).update(is_active=False)
    assert go_through(client).context["user"] == night


@pytest.mark.parametrize(
    ("change", "told"),
    [
        ({"is_active": False}, "access to this office has ended"),
        ({"last_access_date": date(2026, 7, 21)}, "access to this office has ended"),
        ({"email": "new@example.org"}, "No account here"),
    ],
)
def test_an_earlier_sign_in_counts_for_nothing(provider, client, change, told):
    go_through(Client(), "?next=/account/")
    User.objects.update(**change)
    assert told in words(go_through(client))
    assert not is_in(client)


def test_the_second_factor_is_still_asked_for(provider, client, night):
    give_second_factor(night)
    assert "authenticator app" in words(go_through(client))
    assert not is_in(client)
    send_code(client, app_code())
    assert is_in(client)


@pytest.mark.parametrize(
    "claims", [{"iss": "https://example.org"}, {"aud": "other"}, {"exp": 1}, {"sub": "1002"}]
)
def test_a_token_that_is_not_for_this_sign_in_is_refused(provider, client, claims):
    provider.token_claims = claims
    assert "did not sign you in" in words(go_through(client))
    assert not is_in(client)


def test_the_way_back_works_only_once_and_in_the_browser_that_left(provider, client):
    address, other = way_back(client), Client()
    other.get(address)
    client.get(address)
    assert (is_in(other), is_in(client)) == (False, True)
    client.post("/accounts/logout/")
    client.get(address)
    assert not is_in(client)


def test_it_leads_on_to_no_other_site_and_ties_no_accounts(provider, client):
    assert client.get(way_back(client, "?next=https://example.org/"))["Location"] == "/"
    client.force_login(admin := person("admin"))
    assert go_through(client, "?process=connect&next=/account/").context["user"].username == "night"
    assert not admin.socialaccount_set.exists()


def test_passwords_work_while_the_provider_is_down(provider, client, night):
    half_way = way_back(client)
    provider.stop()
    for page in (client.get(half_way, follow=True), client.post(LEAVE, follow=True)):
        assert "not answering. Use your username and password" in words(page)
    sign_in(client, night)
    assert is_in(client)


@pytest.mark.parametrize("path", ["/.well-known/openid-configuration", "/token", "/userinfo"])
@pytest.mark.parametrize("answer", [b"<h1>Down for maintenance</h1>", b"{}", b"[1]"])
def test_a_provider_that_talks_nonsense_leads_back_to_the_password(provider, client, path, answer):
    half_way = way_back(client)
    provider.answers[path] = answer
    assert "your username and password here" in words(client.get(half_way, follow=True))
    assert not is_in(client)


def test_a_provider_without_tls_is_refused_at_the_start():
    with pytest.raises(ImproperlyConfigured, match="https"):
        providers_from("http://example.org")
