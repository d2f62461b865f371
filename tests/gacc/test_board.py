import pytest
import time_machine
from django.contrib import admin as admin_site
from django.core import mail
from django.urls import reverse

from gacc.tasks import every_minute
from incidents.models import Incident
from incidents.services.log import add_log_entry
from office.models import User
from tests.dispatch.helpers import coded_fire, resource, send
from tests.helpers import fire, grouped, load, person, row, t, words

NOON = t("2026-07-22 12:00-06")
INCIDENT_PAGES = [
    "",
    "edit/",
    "size/",
    "stages/",
    "command/",
    "fuel/",
    "share/",
    "team/",
    "log/",
    "void/",
    "history/",
    "accident/",
    "border/",
    "code/",
    "duplicate/",
    "perimeter/",
    "209/filed/",
    "209/mark/",
]
LISTS = [
    "/",
    "/incidents/",
    "/search/?q=0",
    "/alerts/",
    "/incidents/export.csv",
    "/incidents/export.xlsx",
    "/incidents/export.geojson",
    "/api/v1/incidents/",
    "/api/v1/obligations/",
]


@pytest.fixture(autouse=True)
def clock(evening):
    return evening


def due_titles(page):
    return [line.obligation.title for line in page.context["due"]]


def test_a_dispatcher_sees_their_own_centers_work_and_can_look_at_the_rest(desk):
    fire("Ours", acres=400), fire("Theirs", acres=400, center="UT-MFC")
    assert due_titles(desk.get("/")) == ["209 initial, Ours"]
    whole = desk.get("/?center=all")
    assert [(line.obligation.center, line.may_answer) for line in whole.context["due"]] == [
        ("UT-NUC", True),
        ("UT-MFC", False),
    ]


def test_the_figures_count_wildfires_only(desk):
    fire("Old", acres=400, discovered_at=t("2026-07-21 17:10-06"), organization="cimt")
    fire("New", acres=150, fuel_group="grass")
    fire("Piles RX", acres=900, category="RX")
    fire("Done", acres=700, discovered_at=NOON, out_at=t("2026-07-22 15:00-06"))
    assert desk.get("/").context["board"].figures == {
        "new": 1,
        "active": 2,
        "large": 1,
        "teams": 1,
        "acres": 550,
    }


def test_an_old_import_offers_the_board_as_on_its_day(desk, tmp_path, clock):
    load(tmp_path, [row()])
    clock.move_to(t("2026-09-01 12:00Z"))
    desk.force_login(person("viewer"))
    assert "?at=2026-07-22T16%3A01Z" in desk.get("/").text
    assert due_titles(desk.get("/?at=2026-07-22T16:01Z")) == ["209 initial, Sage 1"]
    assert "is not a time" in desk.get("/?at=whenever").text


def test_a_poll_is_unchanged_until_a_write_the_next_minute_or_another_viewer(
    desk, clock, django_assert_num_queries
):
    def is_unchanged(etag):
        return desk.get("/", headers={"If-None-Match": etag}).status_code == 304

    etag = desk.get("/")["ETag"]
    with django_assert_num_queries(3):
        assert is_unchanged(etag)
    for event in (fire, lambda: clock.shift(60), lambda: desk.force_login(person("viewer"))):
        etag = desk.get("/")["ETag"]
        event()
        assert not is_unchanged(etag)


@pytest.mark.failure("wrong-zone")
def test_one_instant_reads_the_same_on_the_page_in_email_and_in_exports(office, client):
    client.force_login(person("dispatcher", "NV-EIC", email="elko@example.org"))
    incident = fire(
        acres=400, center="NV-EIC", protecting_unit="NV-EKD", discovered_at=t("2026-07-22 21:30Z")
    )
    with time_machine.travel(t("2026-07-23 00:30Z")):
        every_minute()
    page = client.get(incident.get_absolute_url()).text
    assert "Jul 22 1430 PDT" in page
    assert "1800 PDT" in page
    assert "Jul 22, 2026 1800 PDT" in mail.outbox[0].body
    assert b"2026-07-22T21:30:00Z" in client.get("/incidents/export.csv").getvalue()


@pytest.mark.failure("bare-record")
def test_records_with_only_what_is_required_show_everywhere(client, admin, tmp_path):
    client.force_login(admin)
    fire()
    load(tmp_path, f"IrwinID,IncidentName,GACC,ICS209ReportStatus\n{row()['IrwinID']},,GBCC,U\n")
    every_minute()
    pages = [
        f"/incidents/{incident.pk}/{page}" for incident in Incident.objects.all() for page in INCIDENT_PAGES
    ]
    for address in [*LISTS, *pages]:
        response = client.get(address)
        assert (address, response.status_code) == (address, 200)
        assert b">None<" not in response.getvalue()


def test_what_people_type_stays_text(client, admin, tmp_path):
    client.force_login(admin)
    markup = "</script><b>e"
    load(tmp_path, [row(IncidentName=markup, IncidentShortDescription=markup)], name=markup)
    incident = Incident.objects.get()
    add_log_entry(by=admin, incident_id=incident.pk, text=markup)
    every_minute()
    for address in [
        "/",
        "/incidents/",
        "/alerts/",
        f"/incidents/?q={markup}",
        *(f"/incidents/{incident.pk}/{page}" for page in INCIDENT_PAGES),
    ]:
        page = client.get(address).text
        assert "&lt;/script&gt;&lt;b&gt;e" in page
        assert markup not in page


@pytest.mark.parametrize("address", ["/search/?q=%00", f"/incidents/?q={'x' * 5000}"])
def test_an_unreadable_address_is_refused(desk, address):
    assert desk.get(address).status_code == 400


def test_every_admin_page_opens_and_incidents_are_read_only_there(client, admin):
    client.force_login(admin)
    incident = fire()
    for model in admin_site.site._registry:
        name = f"admin:{model._meta.app_label}_{model._meta.model_name}"
        assert client.get(reverse(f"{name}_changelist")).status_code == 200
        if record := model.objects.first():
            for page in ("change", "history"):
                assert client.get(reverse(f"{name}_{page}", args=[record.pk]), follow=True).status_code == 200
    assert (
        client.post(reverse("admin:incidents_incident_change", args=[incident.pk]), {"name": "X"}).status_code
        == 403
    )


def test_an_admin_adds_a_dispatcher(client, admin):
    client.force_login(admin)
    center = fire().center
    form = {
        "username": "night",
        "password1": "long-night-shift",
        "password2": "long-night-shift",
        "role": "dispatcher",
    }
    assert "needs a center" in client.post("/admin/office/user/add/", form).text
    client.post("/admin/office/user/add/", form | {"centers": center.pk})
    added = User.objects.get(username="night")
    assert (added.home_centers, added.history.first().history_user) == ([center], admin)


def test_a_fire_opened_from_an_earlier_board_is_shown_at_the_same_time(desk, tmp_path, clock):
    load(tmp_path, [row()])
    clock.move_to(t("2026-09-01 12:00Z"))
    desk.force_login(person("viewer"))
    address = f"{Incident.objects.get().get_absolute_url()}?at=2026-07-22T16:01Z"
    assert address in desk.get("/?at=2026-07-22T16:01Z").text
    assert "209 initial, Sage 1" in desk.get(address).text


def test_a_team_sees_what_is_due_on_its_own_incidents(office, client):
    own, _, team = fire("Own", acres=400), fire("Other", acres=400), person("incident_team")
    own.team_accounts.add(team)
    client.force_login(team)
    assert due_titles(client.get("/")) == ["209 initial, Own"]
    assert [line.incident for line in client.get("/").context["board"].rows] == [own]
    assert len(due_titles(client.get("/?center=all"))) == 2


def test_the_admin_shows_local_24_hour_times(client, admin):
    client.force_login(admin)
    fire(discovered_at=t("2026-07-22 20:30Z"))
    assert "Jul 22, 2026 1430 MDT" in client.get("/admin/incidents/incident/").text


def test_a_complexs_fires_stand_under_it_and_their_people_count_in_it(desk):
    large, small = coded_fire("Large", acres=900), fire("Small", acres=5)
    fire("Between", acres=100)
    grouped(large, small)
    send(large, resource(head_count=5))
    rows = [(line.incident.name, line.people) for line in desk.get("/").context["board"].rows]
    assert rows == [("Geyser Complex", 5), ("Large", 5), ("Small", None), ("Between", None)]
    assert "(1) (5)" in words(desk.get("/"))
