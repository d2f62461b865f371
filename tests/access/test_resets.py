import re
from datetime import date

import pytest
from django.test import Client

from office.models import OutboxEmail, User
from tests.access.signing_in import give_second_factor, is_in, sign_in
from tests.helpers import words
from tests.processes.office import free_port

NEW = "another-long-password"
ENDED = [{"is_active": False}, {"last_access_date": date(2026, 7, 21)}]


def ask(client, email="night@EXAMPLE.org", **options):
    return client.post("/accounts/password/reset/", {"email": email}, follow=True, **options)


@pytest.fixture
def link(night, client, mailoutbox):
    ask(client, HTTP_HOST="localhost:9")
    return re.search(r"http\S+", mailoutbox.pop().body)[0]


@pytest.fixture
def elsewhere(night, pages):
    return pages(night)


def use(link, password=NEW):
    client = Client()
    form = client.get(link, follow=True).request["PATH_INFO"]
    return client, words(client.post(form, {"password1": password, "password2": password}, follow=True))


def test_a_link_works_once_and_ends_every_session(night, elsewhere, link):
    assert "too short" in use(link, "short")[1]
    client, said = use(link)
    assert "Sign in with your new password" in said
    assert (is_in(client), is_in(elsewhere)) == (False, False)
    assert "no longer works" in use(link, "a-third-long-password")[1]
    sign_in(client, night, NEW)
    assert is_in(client)
    assert night.history.first().history_change_reason == "Password changed"


def test_a_link_leads_to_the_offices_own_address_and_is_kept_nowhere(link, settings):
    assert link.startswith(f"{settings.BASE_URL}/")
    assert not OutboxEmail.objects.exists()


@pytest.mark.parametrize(("seconds", "works"), [(3599, True), (3601, False)])
def test_a_link_lasts_an_hour(link, evening, seconds, works):
    evening.shift(seconds)
    assert ("your new password" in use(link)[1]) == works


@pytest.mark.parametrize("change", [*ENDED, {"email": "new@example.org"}])
def test_a_link_ends_with_the_access_or_the_address_and_no_new_one_is_sent(link, client, mailoutbox, change):
    User.objects.update(**change)
    assert "no longer works" in use(link)[1]
    assert words(ask(client)) == words(ask(client, "nobody@example.org"))
    assert mailoutbox == []


def test_a_reset_lifts_the_lockout_but_not_the_second_factor(night, client, link):
    give_second_factor(night)
    for _ in range(5):
        sign_in(client, night, "wrong")
    use(link)
    assert "authenticator app" in words(sign_in(client, night, NEW))
    assert not is_in(client)


@pytest.mark.parametrize("email", ["night@example.org", "nobody@example.org"])
def test_with_the_mail_server_away_everyone_is_told_so(night, client, settings, email):
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", free_port()
    answer = ask(client, email)
    assert (answer.status_code, "mail server is not answering" in words(answer)) == (503, True)


def test_an_office_with_no_mail_server_says_to_ask_an_admin(night, client, settings, tmp_path):
    settings.EMAIL_BACKEND, settings.EMAIL_FILE_PATH = (
        "django.core.mail.backends.filebased.EmailBackend",
        tmp_path,
    )
    assert "This office sends no email" in words(ask(client))
    assert [*tmp_path.iterdir()] == []
