import httpx
import pytest
from django.db import connection
from django.test import Client

from tests.access.signing_in import app_code, give_second_factor, is_in, send_code, sign_in
from tests.helpers import PASSWORD, person, words
from tests.processes.office import Office, free_port

LOCKED = "Too many failed tries"


def guess(client, name, **options):
    return client.post("/accounts/login/", {"login": name, "password": "wrong"}, **options)


def test_five_wrong_passwords_lock_an_account_for_five_minutes_from_anywhere(night, client, evening):
    for number, name in enumerate(["night", "NIGHT", " night", "Night", "night"]):
        said = guess(client, name, REMOTE_ADDR=f"192.0.2.{number}", HTTP_HOST=f"localhost:{8000 + number}")
        assert "password is wrong" in words(said)
    evening.shift(299)
    assert LOCKED in words(sign_in(client, night))
    assert not is_in(client)
    evening.shift(2)
    sign_in(client, night)
    assert is_in(client)


def test_guessing_at_many_names_does_not_lift_a_lockout(night, client):
    for _ in range(5):
        guess(client, "night")
    # What 1,000 guesses at other names leave in the cache. The keys that sort first are culled first.
    with connection.cursor() as cursor:
        rows = [[f"~{number}"] for number in range(1000)]
        cursor.executemany("INSERT INTO office_cache VALUES (%s, '', '2100-01-01 00:00:00')", rows)
    guess(client, "another")
    assert LOCKED in words(sign_in(client, night))


def test_one_address_gets_thirty_wrong_passwords_a_minute_whatever_it_claims_to_be(night, client, settings):
    settings.ALLAUTH_TRUSTED_PROXY_COUNT = 1

    def through_proxy(claimed, real):
        return {"headers": {"X-Forwarded-For": f"198.51.100.{claimed}, 192.0.2.{real}"}}

    for number in range(30):
        assert LOCKED not in words(guess(client, f"name{number}", **through_proxy(number, 1)))
    assert LOCKED in words(sign_in(client, night, **through_proxy(99, 1)))
    sign_in(client, night, **through_proxy(99, 2))
    assert is_in(client)


def test_five_wrong_codes_lock_the_second_factor_even_after_a_new_sign_in(night, client, evening):
    give_second_factor(night)
    for _ in range(5):
        sign_in(client := Client(), night)
        assert "Incorrect code" in words(send_code(client, "000000"))
    assert LOCKED in words(send_code(client, app_code()))
    evening.shift(301)
    send_code(client, app_code())
    assert is_in(client)


def test_an_address_is_sent_three_links_in_a_quarter_of_an_hour(night, client, mailoutbox):
    answers = [client.post("/accounts/password/reset/", {"email": night.email}) for _ in range(4)]
    assert ([each.status_code for each in answers], len(mailoutbox)) == ([302, 302, 302, 429], 3)
    assert "Wait a few minutes" in words(answers[-1])


@pytest.mark.parametrize("role", [None, "viewer", "data_custodian"])
def test_the_admins_own_sign_in_form_signs_nobody_in(admin, client, role):
    if role:
        client.force_login(person(role))
    before = client.session.get("_auth_user_id")
    client.post("/admin/login/", {"username": admin.username, "password": PASSWORD})
    assert client.session.get("_auth_user_id") == before


def test_the_admin_leads_through_our_sign_in_and_back(admin, client):
    page = client.get("/admin/office/unit/", follow=True).redirect_chain[-1][0]
    after = client.post(page, {"login": admin.username, "password": PASSWORD}, follow=True)
    assert after.redirect_chain[-1][0] == "/admin/office/unit/"
    assert client.get("/admin/login/?next=//example.org/")["Location"] == "/admin/"
    assert client.post("/admin/password_change/")["Location"] == "/accounts/password/change/"


@pytest.mark.processes
def test_two_processes_share_the_count_with_redis_down(migrated_office):
    one = migrated_office
    one.environment["REDIS_URL"] = f"redis://127.0.0.1:{free_port()}/0"
    one.serve()
    other = Office(one.folder, **one.environment)
    try:
        other.serve()
        said = [_guess_at(office) for office in (one, other) * 3]
    finally:
        other.close()
    assert [LOCKED in text for text in said] == [False] * 5 + [True]


def _guess_at(office):
    with httpx.Client(base_url=f"http://127.0.0.1:{office.port}", timeout=60) as browser:
        browser.get("/accounts/login/")
        sent = {"login": "admin", "password": "wrong", "csrfmiddlewaretoken": browser.cookies["csrftoken"]}
        return browser.post("/accounts/login/", data=sent).text
