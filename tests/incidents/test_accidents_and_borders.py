import pytest
from django.core.exceptions import ValidationError
from django.db import models

from gacc.obligations import obligations_at
from gacc.tasks import every_minute
from incidents.models import Accident, BorderFire
from incidents.services.accidents import record_accident, update_accident
from incidents.services.borders import declare_border_fire, update_border_fire
from office.models import Alert
from reporting.ics209.services.marks import add_mark
from tests.forms import resend
from tests.helpers import change, due, fire, fresh, grouped, merged, nothing_changes, person, t, words

pytestmark = pytest.mark.usefixtures("evening", "office")

NOON, NOW = t("2026-07-22 12:00-06"), "2026-07-22 17:10-06"
THEN = t("2026-07-22 16:30-06")


@pytest.fixture
def juniper():
    return fire(acres=5, discovered_at=NOON)


def lines(at=NOW, kind="accident"):
    return {line.title.split(":")[0]: (line.center, line.due_at) for line in due(at, kind)}


@pytest.mark.parametrize("kind", ["entrapment", "fatality"])
def test_a_call_at_once_then_the_gaccs_two_and_a_report_in_24_hours(desk, pages, juniper, kind):
    desk.post(f"/incidents/{juniper.pk}/accident/", {"kind": kind, "people": 2, "happened_at": "1630"})
    accident, report = Accident.objects.get(), ("UT-NUC", t("2026-07-23 16:30-06"))
    assert lines() == {"Call the GACC": ("UT-NUC", THEN), "Initial report to NICC": report}
    notices = f"/accidents/{accident.pk}/notices"
    desk.post(f"{notices}/gacc_called_at/", {"at": "1635"})
    gaccs = ("UT-GBC", t("2026-07-22 16:35-06"))
    assert lines() == {
        "Tell agency administrators": gaccs,
        "Tell NICC": gaccs,
        "Initial report to NICC": report,
    }
    assert desk.post(f"{notices}/nicc_told_at/").status_code == 403
    for field in ("administrators_told_at", "nicc_told_at"):
        pages(person("gacc_coordinator")).post(f"{notices}/{field}/")
    (last,) = due(NOW, "accident")
    assert [last.deadline.is_late(t(f"2026-07-23 16:{minute}-06")) for minute in (30, 31)] == [False, True]
    desk.post(f"{notices}/report_sent_at/")
    assert lines() == {}
    resend(desk, f"{notices}/report_sent_at/?correcting", at="")
    assert list(lines()) == ["Initial report to NICC"]


def test_a_serious_injury_is_reported_up_and_makes_a_209_owed(dispatcher, api, juniper):
    calls = api(dispatcher)
    made = calls.post(
        "/api/v1/accidents/", {"incident": juniper.pk, "kind": "serious_injury", "care": "admitted"}
    )
    assert (list(lines()), due(NOW)[0].reasons, fresh(juniper).injuries) == (
        ["Call the GACC"],
        ("A serious injury",),
        1,
    )
    route = f"/api/v1/accidents/{made.json()['id']}/"
    calls.patch(route, {"gacc_called_at": "now", "people": 3}, headers={"If-Match": made["ETag"]})
    assert (list(lines()), fresh(juniper).injuries) == (["Tell NICC"], 3)
    calls.post(f"{route}withdraw/")
    assert (lines(), due(NOW), fresh(juniper).injuries) == ({}, [], 0)


def test_an_injury_marked_for_the_209_starts_the_same_clocks(juniper):
    add_mark(by=None, incident_id=juniper.pk, kind="serious_injury")
    assert (list(lines()), juniper.marks.count()) == (["Call the GACC"], 1)


def test_an_accident_has_no_place_for_a_name(dispatcher, api, juniper):
    texts = [
        field for field in Accident._meta.fields if isinstance(field, models.CharField | models.TextField)
    ]
    assert [field.name for field in texts if not field.choices] == []
    sent = {"incident": juniper.pk, "kind": "fatality", "victim": "A name"}
    assert api(dispatcher).post("/api/v1/accidents/", sent).json() == {"victim": ["There is no such field."]}


def test_the_call_stands_first_and_raises_an_alert(juniper):
    fire("Big", acres=5000, discovered_at=t("2026-07-10 12:00-06"))
    record_accident(by=None, incident_id=juniper.pk, kind="entrapment", happened_at=THEN)
    every_minute()
    assert (
        obligations_at(t(NOW))[0].title
        == Alert.objects.get(kind="accident").title
        == "Call the GACC: entrapment, Juniper"
    )


def test_the_clocks_outlast_a_merge_and_the_fire(juniper):
    accident, parent = record_accident(by=None, incident_id=juniper.pk, kind="fatality"), fire("Parent")
    merged(parent, juniper)
    change(parent, out_at=t(NOW))
    update_accident(by=None, accident_id=accident.pk, gacc_called_at=t(NOW))
    assert len(lines("2026-08-30 12:00Z")) == 3


def test_a_members_accident_is_its_complexs_event(juniper):
    made = grouped(juniper, fire("Other"))
    record_accident(by=None, incident_id=juniper.pk, kind="fatality")
    record_accident(by=None, incident_id=made.pk, kind="fatality", people=2)
    change(juniper, acres=6)
    assert ([line.title for line in due(NOW)], fresh(made).fatalities) == (["209 initial, Geyser Complex"], 3)


def test_a_notice_cannot_come_before_the_accident(juniper):
    with nothing_changes(), pytest.raises(ValidationError, match="before it happened"):
        record_accident(by=None, incident_id=juniper.pk, kind="fatality", gacc_called_at=THEN)


def test_between_areas_it_needs_one_ordering_point_and_three_concurrences(desk, juniper):
    address = f"/incidents/{juniper.pk}/border/"
    desk.post(address, {"neighbor": "RMCC", "has_crossed": "False", "happened_at": "1630"})
    (line,) = due(NOW, "border")
    assert line.due_at == t("2026-07-23 16:30-06")
    assert (
        "one ordering point, the concurrence of GBCC, the concurrence of RMCC and the concurrence of NICC"
        in line.reasons[1]
    )
    border = BorderFire.objects.get()
    agreed = {"ordering_point": "UT-NUC", "originating_concurred_at": THEN, "neighbor_concurred_at": THEN}
    update_border_fire(by=None, border_id=border.pk, has_crossed=True, **agreed)
    assert due(NOW, "border")[0].due_at == t(NOW)
    assert desk.get(f"/api/v1/border-fires/{border.pk}/").json()["gaccs_to_order_from"] == ["GBCC"]
    update_border_fire(by=None, border_id=border.pk, nicc_concurred_at=THEN)
    page = words(desk.get(juniper.get_absolute_url()))
    assert (
        "UT-NUC may order from GBCC or RMCC. Only GBCC orders from NICC. Reporting stays with UT-UWF." in page
    )
    assert due(NOW, "border") == []
    assert update_border_fire(by=None, border_id=border.pk, neighbor_gacc="SWCC").nicc_concurred_at is None


def test_between_our_own_centers_it_starts_no_clock(dispatcher, api, juniper):
    made = (
        api(dispatcher)
        .post("/api/v1/border-fires/", {"incident": juniper.pk, "neighbor_center": "nv eic"})
        .json()
    )
    assert (made["neighbor_center"], made["lacks"], due(NOW, "border")) == ("NV-EIC", [], [])
    assert api(dispatcher).get("/api/v1/incidents/?circumstance=border").json()["count"] == 1
    api(dispatcher).post(f"/api/v1/border-fires/{made['id']}/end/")
    assert api(dispatcher).get("/api/v1/incidents/?circumstance=border").json()["count"] == 0


@pytest.mark.parametrize(
    ("sent", "refusal"),
    [
        ({}, "Name one neighbor"),
        ({"neighbor_gacc": "RMCC", "neighbor_center": "NV-EIC"}, "Name one neighbor"),
        ({"neighbor_gacc": "GBCC"}, "across the line"),
        ({"neighbor_center": "UT-NUC"}, "across the line"),
        ({"neighbor_gacc": "RMCC", "nicc_concurred_at": "2026-07-23T12:00Z"}, "in the future"),
    ],
)
def test_a_border_that_is_none_is_refused(dispatcher, api, juniper, sent, refusal):
    with nothing_changes():
        assert refusal in words(
            api(dispatcher).post("/api/v1/border-fires/", {"incident": juniper.pk, **sent})
        )


def test_a_fire_has_one_border_record_and_another_areas_has_no_clock(juniper):
    declare_border_fire(by=None, incident_id=juniper.pk, neighbor_gacc="RMCC")
    with pytest.raises(ValidationError, match="one ordering point"):
        declare_border_fire(by=None, incident_id=juniper.pk, neighbor_gacc="SWCC")
    declare_border_fire(by=None, incident_id=fire("Theirs", other_gacc="RMCC").pk, neighbor_gacc="GBCC")
    assert len(due(NOW, "border")) == 1


def test_unprotected_land_is_logged_shown_and_found(desk):
    incident = fire(acres=400, unprotected_reason="threatens")
    assert "It threatens protected land, so UT-UWF responds" in words(desk.get(incident.get_absolute_url()))
    assert "On unprotected land" in incident.log.last().text
    assert desk.get("/api/v1/incidents/?circumstance=unprotected").json()["count"] == len(due(NOW)) == 1


def as_shown(page):
    """What a browser would send back for an untouched form."""
    shown = {field.html_name: field.value() for field in page.context["form"]}
    shown = {name: "" if value is None else value for name, value in shown.items()}
    return shown | {f"initial-{name}": value for name, value in shown.items()}


def test_two_people_correcting_an_accident_lose_neither_change(desk, juniper):
    accident = record_accident(by=None, incident_id=juniper.pk, kind="fatality")
    address = f"/accidents/{accident.pk}/correct/"
    page = desk.get(address)
    assert 'name="initial-people" value="1"' in page.text
    shown = as_shown(page)
    desk.post(address, shown | {"people": 3})
    desk.post(address, shown | {"care": "admitted"})
    assert (Accident.objects.get().care, fresh(juniper).fatalities) == ("admitted", 3)
    clash = desk.post(address, shown | {"people": 2})
    assert "changed this to “3” while you were typing" in words(clash)
    assert 'name="initial-people" value="3"' in clash.text


def test_a_stale_border_form_overwrites_nothing(desk, juniper):
    address = f"/incidents/{juniper.pk}/border/"
    blank = as_shown(desk.get(address))
    border = declare_border_fire(by=None, incident_id=juniper.pk, neighbor_gacc="RMCC")
    assert "a border fire already" in words(desk.post(address, blank | {"neighbor": "SWCC"}))
    shown = as_shown(desk.get(address))
    update_border_fire(by=None, border_id=border.pk, nicc_concurred_at=THEN)
    desk.post(address, shown | {"ordering_point": "ut nuc"})
    assert BorderFire.objects.values_list("ordering_point", "nicc_concurred_at").get() == ("UT-NUC", THEN)
    desk.post(f"/border-fires/{border.pk}/end/")
    assert "no longer a border fire" in words(desk.post(address, shown))


def test_an_accident_is_not_moved_to_after_its_notices(juniper):
    accident = record_accident(
        by=None, incident_id=juniper.pk, kind="fatality", happened_at=THEN, gacc_called_at=THEN
    )
    with nothing_changes(), pytest.raises(ValidationError, match="after a notice"):
        update_accident(by=None, accident_id=accident.pk, happened_at=t(NOW))


def test_an_agreement_is_completed_through_the_api(dispatcher, api, juniper):
    calls = api(dispatcher)
    made = calls.post("/api/v1/border-fires/", {"incident": juniper.pk, "neighbor_gacc": "RMCC"})
    agreed = {f"{who}_concurred_at": "1630" for who in ("originating", "neighbor", "nicc")}
    sent = made.json() | agreed | {"ordering_point": "ut nuc"}
    done = calls.patch(f"/api/v1/border-fires/{sent['id']}/", sent, headers={"If-Match": made["ETag"]}).json()
    assert (done["lacks"], done["gaccs_to_order_from"], due(NOW, "border")) == ([], ["GBCC", "RMCC"], [])
