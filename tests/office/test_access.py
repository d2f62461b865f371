from datetime import date

import pytest
import time_machine
from allauth.mfa.models import Authenticator
from django.test import Client
from rest_framework.test import APIClient

from office.models import ApiToken, LevelChange, Submission, User
from office.rules.roles import Role
from office.services.people import issue_token, revoke_token
from tests.helpers import PASSWORD, fire, person, t

WRITERS = {"dispatcher", "center_manager", "gacc_coordinator", "gacc_manager", "admin"}


@pytest.mark.parametrize("role", [role.value for role in Role])
def test_each_role_may_do_its_own_work_and_no_more(office, api, client, role):
    own, other = fire(), fire(center="NV-EIC", protecting_unit="NV-EKD")
    user = person(role, "UT-NUC")
    calls = api(user)
    client.force_login(user)

    def allowed(response):
        assert response.status_code in (200, 201, 302, 403)
        return response.status_code in (200, 201)

    def patch(incident):
        return calls.patch(f"/api/v1/incidents/{incident.pk}/", {"acres": 1}, headers={"If-Match": '"1"'})

    def post(route, **data):
        return calls.post(f"/api/v1/{route}/", data)

    assert allowed(calls.get(f"/api/v1/incidents/{other.pk}/"))
    assert allowed(client.get("/incidents/export.csv"))
    assert allowed(patch(own)) == allowed(client.get(f"/incidents/{own.pk}/edit/")) == (role in WRITERS)
    assert allowed(patch(other)) == allowed(client.get(f"/incidents/{other.pk}/void/")) == (role == "admin")
    assert allowed(post("incidents", name="Elk", protecting_unit="NV-EKD", center="NV-EIC")) == (
        role == "admin"
    )
    assert allowed(post("ics209-filings", incident=own.pk)) == (role in {*WRITERS, "intel_coordinator"})
    assert allowed(post("ics209-filings", incident=other.pk)) == (role in ("intel_coordinator", "admin"))
    at_gacc = role in ("intel_coordinator", "gacc_coordinator", "gacc_manager", "admin")
    assert allowed(post("ics209-marks", incident=own.pk, kind="gacc_request")) == at_gacc
    assert allowed(client.get("/imports/")) == at_gacc
    assert (
        allowed(post("levels", level=3, concurred_by="The chair", reason="Lightning"))
        == allowed(client.get("/level/set/"))
        == (role in ("gacc_manager", "admin"))
    )
    keeps_units = role in ("data_custodian", "admin")
    assert (
        allowed(post("units", code="UT-NEW", name="New"))
        == allowed(client.get("/admin/office/unit/"))
        == keeps_units
    )
    assert allowed(client.get("/admin/office/user/")) == (role == "admin")


def test_a_team_account_reports_only_on_its_own_incident(dispatcher, api):
    own, other, team = fire("Own"), fire("Other"), person("incident_team")
    api(dispatcher).post(f"/api/v1/incidents/{own.pk}/team/", {"accounts": [team.username]})
    assert api(team).post("/api/v1/ics209-filings/", {"incident": own.pk}).status_code == 201
    assert api(team).post("/api/v1/ics209-filings/", {"incident": other.pk}).status_code == 403


@pytest.mark.parametrize(
    "address", ["/", "/incidents/", "/incidents/export.csv", "/admin/login/", "/api/v1/docs/"]
)
def test_a_stranger_is_sent_to_sign_in(office, client, address):
    assert client.get(address)["Location"].startswith("/accounts/login/")


def test_a_stranger_gets_health_and_nothing_of_the_api(office, client):
    assert client.get("/healthz").status_code == 200
    for route in ("", "incidents/", "obligations/", "schema/", "checks/name/"):
        assert client.get(f"/api/v1/{route}").status_code == 401


def test_nobody_signs_up_and_the_demos_roles_are_not_there(office, client):
    client.post("/accounts/signup/", {"username": "new", "password1": PASSWORD, "password2": PASSWORD})
    assert not User.objects.exists()
    assert client.get("/demo/").status_code == 404


def test_a_visitors_access_ends_with_the_centers_day(office, api):
    with time_machine.travel(t("2026-07-22 23:59-07"), tick=False) as clock:
        visitor = person("dispatcher", "NV-EIC", last_access_date=date(2026, 7, 22))
        calls, pages, sign_in = api(visitor), Client(), {"login": visitor.username, "password": PASSWORD}
        pages.post("/accounts/login/", sign_in)
        assert (pages.get("/").status_code, calls.get("/api/v1/incidents/").status_code) == (200, 200)
        clock.shift(61)
        assert (pages.get("/").status_code, calls.get("/api/v1/incidents/").status_code) == (302, 401)
        assert "access to this office has ended" in pages.post("/accounts/login/", sign_in, follow=True).text


def test_repeated_wrong_passwords_are_slowed_down(dispatcher, client):
    for _ in range(6):
        client.post("/accounts/login/", {"login": dispatcher.username, "password": "wrong"})
    assert (
        "Too many failed"
        in client.post("/accounts/login/", {"login": dispatcher.username, "password": PASSWORD}).text
    )


def test_a_token_is_stored_only_as_a_hash_and_can_be_revoked(dispatcher):
    token, client = issue_token(by=None, user=dispatcher), APIClient()
    client.credentials(HTTP_AUTHORIZATION=f"Token {token}")
    second = client.post("/api/v1/tokens/", {"label": "script"}, headers={"Idempotency-Key": "k"}).json()[
        "token"
    ]
    stored = str([*ApiToken.objects.values(), *ApiToken.history.values(), *Submission.objects.values()])
    assert token not in stored
    assert second not in stored
    revoke_token(by=dispatcher, token=ApiToken.objects.get(label=""))
    assert client.get("/api/v1/incidents/").status_code == 401


def test_a_persons_history_has_role_changes_but_no_sign_ins_or_passwords(dispatcher, client):
    versions = dispatcher.history.count()
    client.post("/accounts/login/", {"login": dispatcher.username, "password": PASSWORD})
    assert dispatcher.history.count() == versions
    assert "password" not in dispatcher.history.values()[0]
    assert User.objects.get().last_login is not None


def test_every_page_has_a_strict_content_security_policy(desk):
    policy = desk.get("/")["Content-Security-Policy"]
    assert "script-src 'self';" in f"{policy};"
    assert "unsafe" not in policy


def test_the_level_in_force_shows_on_every_page(office, client):
    client.force_login(manager := person("gacc_manager"))
    grounds = {"concurred_by": "The chair", "reason": "Lightning"}
    client.post("/level/set/", {"level": 4, **grounds})
    client.post(
        "/level/set/", {"level": 2, "effective_at": "7/1/2020 0800", "is_for_the_record": "on", **grounds}
    )
    assert client.post("/level/set/", {"level": 6, **grounds}).status_code == 422
    assert "PL 4" in client.get("/units/").text
    assert [change.entered_by for change in LevelChange.objects.all()] == [manager, manager]


@pytest.mark.failure("sent-again")
def test_reloading_the_account_page_makes_no_second_token(desk):
    pages = [desk.post("/account/", {"label": "script", "submission": "one-showing"}) for _ in range(2)]
    assert [bool(page.context["new_token"]) for page in pages] == [True, False]
    assert ApiToken.objects.count() == 1


def test_an_admin_can_remove_a_second_factor_but_never_see_its_secret(client, admin, dispatcher):
    Authenticator.objects.create(user=dispatcher, type="totp", data={"secret": "hidden"})
    client.force_login(admin)
    assert client.get("/admin/mfa/authenticator/").status_code == 404
    client.post("/admin/office/user/", {"action": "remove_second_factor", "_selected_action": dispatcher.pk})
    assert not Authenticator.objects.exists()


def test_a_person_revokes_their_own_token_and_nobody_elses(desk, dispatcher, api):
    calls, _ = api(dispatcher), api(person("viewer"))
    theirs, own = ApiToken.objects.all()
    assert desk.post(f"/account/tokens/{theirs.pk}/revoke/").status_code == 404
    assert calls.post(f"/api/v1/tokens/{theirs.pk}/revoke/").status_code == 404
    desk.post(f"/account/tokens/{own.pk}/revoke/")
    assert calls.get("/api/v1/incidents/").status_code == 401


def test_an_id_too_large_for_the_database_is_not_found(desk):
    assert [desk.get(f"/assignments/{pk}/dates/").status_code for pk in (2**63 - 1, 2**63)] == [404, 404]
