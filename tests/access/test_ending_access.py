from datetime import date

import pytest

from office.models import ApiToken, User
from tests.access.signing_in import is_in, sign_in
from tests.forms import resend
from tests.helpers import PASSWORD, words


def edit(client, user, **typed):
    assert resend(client, f"/admin/office/user/{user.pk}/change/", **typed).status_code == 302


@pytest.mark.parametrize("change", [{"is_active": False}, {"last_access_date": date(2026, 7, 21)}])
def test_every_way_in_closes_at_once(night, api, pages, client, change):
    script, page, page_calling_the_api = api(night), pages(night), pages(night)
    User.objects.update(**change)
    assert script.get("/api/v1/incidents/").status_code == 401
    assert page_calling_the_api.get("/api/v1/incidents/").status_code == 401
    assert page.get("/status/", headers={"X-Live": "1"}).status_code == 401
    assert "access to this office has ended" in words(sign_in(client, night))


def test_a_browser_left_open_is_not_signed_in_again_when_access_is_renewed(night, admin, pages, evening):
    forgotten, admins = pages(night), pages(admin)
    edit(admins, night, last_access_date="2026-07-22")
    assert is_in(forgotten)
    evening.shift(24 * 3600)
    edit(admins, night, last_access_date="2026-08-22")
    assert (is_in(forgotten), is_in(admins)) == (False, True)


def test_deactivating_ends_the_sessions_for_good(night, admin, pages):
    stolen = pages(night)
    edit(pages(admin), night, is_active="")
    User.objects.update(is_active=True)
    assert not is_in(stolen)


def test_an_admin_finds_and_revokes_a_token_and_both_can_see_that(night, admin, api, pages):
    script, admins, token = api(night), pages(admin), ApiToken.objects.get()
    assert token.prefix in words(admins.get("/admin/office/apitoken/?q=night"))
    for _ in range(2):
        admins.post("/admin/office/apitoken/", {"action": "revoke", "_selected_action": token.pk})
    assert script.get("/api/v1/incidents/").status_code == 401
    assert [row.history_user for row in token.history.all()] == [admin, None]
    history = admins.get(f"/admin/office/apitoken/{token.pk}/history/")
    assert "Revoked" in words(history)
    assert token.digest not in history.text + admins.get(f"/admin/office/apitoken/{token.pk}/change/").text
    assert f"{token} Revoked" in words(pages(night).get("/account/"))


def test_changing_a_password_ends_only_the_other_sessions(night, pages):
    here, elsewhere, new = pages(night), pages(night), "another-long-password"
    typed = {"oldpassword": PASSWORD, "password1": new, "password2": new}
    assert here.post("/accounts/password/change/", typed)["Location"] == "/account/"
    assert (is_in(here), is_in(elsewhere)) == (True, False)
