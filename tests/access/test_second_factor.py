import re

import time_machine
from django.test import Client

from tests.access.signing_in import app_code, give_second_factor, is_in, send_code, sign_in
from tests.helpers import PASSWORD, words


def turn_on(client, user):
    """Gives the recovery codes."""
    sign_in(client, user)
    asked = client.get("/accounts/2fa/totp/activate/")["Location"]
    page = client.post(asked, {"password": PASSWORD}, follow=True)
    secret = re.search(r"[A-Z2-7]{32}", words(page))[0]
    assert "Incorrect code" in words(client.post("/accounts/2fa/totp/activate/", {"code": "000000"}))
    page = client.post("/accounts/2fa/totp/activate/", {"code": app_code(secret)}, follow=True)
    return re.findall(r"<li>(\d+)</li>", page.text)


def test_our_stand_in_for_the_app_gives_the_standards_code():
    with time_machine.travel(1111111109, tick=False):
        assert app_code() == "081804"


def test_a_password_alone_opens_nothing(admin, client):
    give_second_factor(admin)
    sign_in(client, admin)
    assert [client.get(path).status_code for path in ("/", "/admin/", "/api/v1/incidents/")] == [
        302,
        302,
        401,
    ]
    send_code(client, app_code())
    assert client.get("/admin/").status_code == 200


def test_a_code_works_once_and_for_one_step_after_its_own(night):
    give_second_factor(night)

    def lets_in(code):
        sign_in(client := Client(), night)
        send_code(client, code)
        return is_in(client)

    codes = [app_code(seconds_ago=seconds) for seconds in (60, 30, 0, 0)]
    assert [lets_in(code) for code in codes] == [False, True, True, False]


def test_each_recovery_code_signs_in_once(night, client):
    codes = turn_on(client, night)
    assert len({*codes}) == 10
    for works in (True, False):
        sign_in(client := Client(), night)
        send_code(client, codes[3])
        assert is_in(client) == works


def test_turning_it_off_is_in_the_history(night, client):
    turn_on(client, night)
    assert "Two-factor sign-in: on" in words(client.get("/account/"))
    client.post("/accounts/2fa/totp/deactivate/")
    last = night.history.first()
    assert (last.history_change_reason, last.history_user) == ("Two-factor sign-in turned off", night)


def test_an_unattended_desk_cannot_turn_it_off(night, pages):
    give_second_factor(night)
    assert "reauthenticate" in pages(night).post("/accounts/2fa/totp/deactivate/")["Location"]
    assert night.authenticator_set.exists()


def test_an_admin_clears_a_lost_phone_with_its_recovery_codes(night, client, admin, pages):
    turn_on(client, night)
    pages(admin).post("/admin/office/user/", {"action": "remove_second_factor", "_selected_action": night.pk})
    sign_in(client := Client(), night)
    assert (is_in(client), night.authenticator_set.count()) == (True, 0)
    assert night.history.first().history_user == admin


def test_someone_asked_for_a_code_can_start_again(night, client):
    give_second_factor(night)
    assert "Start again" in words(sign_in(client, night))
    assert "Forgot your password?" in words(client.post("/accounts/logout/", follow=True))
