import csv
import io
from datetime import date
from decimal import Decimal

import pytest

from reporting.models import PlannedBurn, PrioritySettings, SitReport, SitSettings
from reporting.sit.services.planning import plan_burn
from reporting.sit.services.submitting import hand_over_sit
from tests.forms import resend
from tests.helpers import change, fire, nothing_changes, person, t, words
from tests.reporting.helpers import adjusted, daily, sit

pytestmark = pytest.mark.usefixtures("evening")
HUMAN = ("usfs", "human")


def as_on(page):
    """What the browser would send if nothing were touched."""
    return {f.html_name: f.value() for f in page.context["form"] if f.value() not in (None, False)}


def as_shown(client, address="/sit/UT-NUC/"):
    return as_on(client.get(address))


def test_the_page_submits_what_it_showed_and_each_figure_opens_to_its_fires(desk):
    new, late = (
        fire(ownership="usfs", acres=3),
        fire("Old", ownership="usfs", acres=9, discovered_at=t("2026-07-01 12:00-06")),
    )
    page = desk.get("/sit/UT-NUC/").text
    assert all(f'href="/incidents/{each.pk}/"' in page for each in (new, late))
    onward = desk.post("/sit/UT-NUC/", as_shown(desk) | {"remarks": "<b>Busy</b>"})["Location"]
    report = SitReport.objects.get()
    assert (daily(report), list(adjusted(report).values())) == ({HUMAN: (1, 3)}, [{HUMAN: (1, 9)}])
    assert 'data-copy="12"' in desk.get(onward).text
    assert "&lt;b&gt;Busy" in desk.get("/sit/UT-NUC/", follow=True).text
    asked = "?center=UT-NUC&year=2026&ownership=usfs&cause=human"
    assert [each["incident__name"] for each in desk.get(f"/sit/fires/{asked}").context["page"]] == [
        "Old",
        "Juniper",
    ]
    lines = csv.DictReader(io.StringIO(b"".join(desk.get(f"/sit/export.csv{asked}")).decode()))
    assert [(each["acres"], each["reason"]) for each in lines] == [("3", ""), ("9", "late_entry")]


def test_a_fire_entered_meanwhile_is_shown_before_anything_is_submitted(desk):
    sent = as_shown(desk) | {"remarks": "Typed with care."}
    fire(ownership="usfs", acres=3, discovered_at=t("2026-07-01 12:00-06"))
    with nothing_changes():
        again = desk.post("/sit/UT-NUC/", sent)
    assert (again.status_code, "figures changed" in again.text, "Typed with care." in again.text) == (
        422,
        True,
        True,
    )
    desk.post("/sit/UT-NUC/", as_on(again))
    assert list(adjusted(SitReport.objects.get()).values()) == [{HUMAN: (1, 3)}]


def test_a_figure_is_overruled_and_added_on_the_page_and_a_revision_keeps_both(desk):
    fire(ownership="usfs", acres=3)
    key = desk.get("/sit/UT-NUC/").context["figures"].daily[0].key
    added = {
        "protecting_unit-added": "utwdd",
        "ownership-added": "blm",
        "cause-added": "lightning",
        "fires-added": "1",
    }
    sent = as_shown(desk) | added | {f"acres-{key}": "5"}
    assert "Say why" in words(desk.post("/sit/UT-NUC/", sent))
    assert "is not a number" in words(desk.post("/sit/UT-NUC/", sent | {f"acres-{key}": "five"}))
    desk.post("/sit/UT-NUC/", sent | {"overrule_reason": "By radio"})
    desk.post("/sit/UT-NUC/", as_shown(desk, "/sit/UT-NUC/?revise") | {"level": "2"})
    report = SitReport.objects.get()
    assert (report.revision, report.level, daily(report)) == (
        2,
        2,
        {HUMAN: (1, 5), ("blm", "lightning"): (1, 0)},
    )
    assert "It differs from the incident records" in words(desk.get(report.get_absolute_url()))


def test_the_page_shows_the_figures_that_it_will_submit(desk):
    fire(ownership="usfs", acres=3)
    late = fire("Old", ownership="usfs", acres=9, discovered_at=t("2026-07-01 12:00-06"))
    key = desk.get("/sit/UT-NUC/").context["figures"].daily[0].key
    sent = as_shown(desk) | {f"acres-{key}": "30"}
    del sent[f"take-late_entry-{late.pk}"]
    with nothing_changes():
        shown = words(desk.post("/sit/UT-NUC/?preview", sent))
    assert ("1 new wildfire, 30 acres" in shown, "fires -1, acres +18" in shown) == (True, True)


@pytest.mark.failure("two-editors")
def test_a_day_that_someone_submitted_meanwhile_is_shown_and_not_overwritten(desk, manager):
    fire(ownership="usfs", acres=3)
    sent = as_shown(desk) | {"remarks": "Mine."}
    overrule = {"protecting_unit": "UT-UWF", "ownership": "usfs", "cause": "human", "acres": 5}
    sit(by=manager, remarks="Theirs.", fire_danger="high", overrules=[overrule], overrule_reason="By radio")
    with nothing_changes():
        again = desk.post("/sit/UT-NUC/", sent)
    assert f"{manager} submitted this day while you were typing" in words(again)
    assert ("“Theirs.”" in again.text, "Mine." in again.text) == (True, True)
    desk.post("/sit/UT-NUC/", as_on(again))
    report = SitReport.objects.get()
    assert (report.remarks, report.fire_danger, daily(report)) == ("Mine.", "high", {HUMAN: (1, 5)})


def test_an_admin_types_earlier_hours_and_the_scale_in_plain_words(admin, pages):
    client, address = pages(admin), "/admin/reporting/sitsettings/1/change/"
    sent = {"first_day": "2026-07-22", "due_time": "17:00", "weekly_day": 3, "daily_months": [7]}
    assert (
        "not earlier than the due time" in resend(client, address, sent | {"earlier_times": "4: 1800"}).text
    )
    resend(client, address, sent | {"earlier_times": "4: 1600, 5 15:30"})
    resend(client, "/admin/reporting/prioritysettings/1/change/", {"scale": "1, 2 3"})
    assert (SitSettings.objects.get().earlier_times, PrioritySettings.objects.get().scale) == (
        {"4": "16:00", "5": "15:30"},
        [1, 2, 3],
    )
    assert 'value="4: 16:00, 5: 15:30"' in client.get(address).text


def test_a_reader_sees_the_sheet_and_cannot_submit_it(office, pages):
    client = pages(person("viewer"))
    assert 'type="submit">Submit' not in client.get("/sit/UT-NUC/").text
    with nothing_changes():
        assert client.post("/sit/UT-NUC/", as_shown(client)).status_code == 403
        assert client.post("/sit/UT-NUC/quiet/2026-07-22/").status_code == 403


def test_a_day_that_cannot_be_filed_says_why(desk):
    for day, why in (("someday", "is not a date"), ("7/23", "still to come"), ("1/1/1901", "too long ago")):
        assert why in words(desk.get(f"/sit/UT-NUC/?day={day}", follow=True))
    assert desk.post("/sit/UT-NUC/quiet/never/").status_code == desk.get("/sit/ID-JFC/").status_code == 404


def test_a_hand_over_of_a_report_revised_meanwhile_is_not_recorded(desk):
    report = sit()
    sit(revises=True, remarks="More.")
    assert "revised while this page was open" in words(
        desk.post(f"/sit/{report.pk}/hand-over/", {"revision": 1})
    )


def test_a_burn_is_planned_and_changed_by_page_and_api(desk, dispatcher, api):
    sent = {"name": "Unit 5", "unit": "utbbr", "planned_date": "10/15", "acres": "380"}
    assert "There is no unit" in words(desk.post("/sit/UT-NUC/plan/", sent | {"unit": "UT-ZZZ"}))
    desk.post("/sit/UT-NUC/plan/", sent)
    address, client = f"/api/v1/planned-burns/{PlannedBurn.objects.get().pk}/", api(dispatcher)
    read = client.get(address)
    assert (read.data["unit"], read.data["planned_date"]) == ("UT-BBR", "2026-10-15")
    assert (
        client.patch(address, read.json() | {"acres": 400}, HTTP_IF_MATCH=read["ETag"]).data["acres"] == 400
    )
    assert client.post("/api/v1/planned-burns/", read.json() | {"center": "NV-EIC"}).status_code == 403


def test_the_api_proposes_submits_revises_and_hands_over(dispatcher, api, evening):
    client, incident = api(dispatcher), fire(ownership="usfs", acres=3)
    proposal = client.get("/api/v1/sit/proposal/?center=utnuc").data
    assert proposal["daily"][0]["incidents"][0]["incident"] == incident.pk
    assert client.post("/api/v1/sit/", {"center": "UT-NUC", "fingerprint": "old"}).status_code == 412
    assert client.post("/api/v1/sit/", {"center": "NV-EIC"}).status_code == 403
    made = client.post(
        "/api/v1/sit/", {"center": "UT-NUC", "fingerprint": proposal["fingerprint"], "level": 3}
    )
    address = f"/api/v1/sit/{made.data['id']}/"
    assert (made.status_code, made.data["year_to_date"][0]["acres"]) == (201, 3)
    assert client.post(f"{address}hand-over/").data["handed_over_at"]
    evening.shift(60)
    change(incident, acres=200)
    read = client.get(address)
    assert client.patch(address, {"overrules": [{"fires": 1}]}, HTTP_IF_MATCH=read["ETag"]).status_code == 400
    revised = client.patch(address, read.json() | {"remarks": "Grew."}, HTTP_IF_MATCH=read["ETag"]).data
    expected = {"revision": 2, "level": 3, "uncontrolled": 0, "remarks": "Grew.", "handed_over_at": None}
    assert expected.items() <= revised.items()
    assert [each["acres"] for each in client.get("/api/v1/sit-lines/?center=UT-NUC").data["results"]] == [200]
    assert client.get("/api/v1/sit/?day=2026-07-22").data["count"] == 1
    assert (
        api(person("gacc_manager")).post("/api/v1/sit-frequency/", {"frequency": "weekly"}).status_code == 201
    )


def test_an_adjustment_that_the_first_to_submit_unticked_stays_unticked_for_the_second(desk, manager):
    late = fire("Old", ownership="usfs", acres=9, discovered_at=t("2026-07-01 12:00-06"))
    sent = as_shown(desk)
    sit(by=manager, declined=[f"late_entry-{late.pk}"])
    again = desk.post("/sit/UT-NUC/", sent)
    assert ("left 1 adjustment unticked" in words(again), "0 of 1 adjustment" in words(again)) == (True, True)
    desk.post("/sit/UT-NUC/", as_on(again))
    report = SitReport.objects.get()
    assert (report.revision, adjusted(report)) == (2, {})


@pytest.mark.parametrize(
    "wrong",
    [
        {"acres-added": "five"},
        {"acres-added": "5"},
        {
            "acres-added": "5",
            "protecting_unit-added": "UT-ZZZ",
            "ownership-added": "blm",
            "cause-added": "human",
        },
    ],
)
def test_a_wrong_box_is_left_out_of_the_figures_shown_and_the_other_choices_hold(desk, wrong):
    late = fire("Old", ownership="usfs", acres=9, discovered_at=t("2026-07-01 12:00-06"))
    sent = as_shown(desk) | wrong
    del sent[f"take-late_entry-{late.pk}"]
    shown = words(desk.post("/sit/UT-NUC/?preview", sent))
    assert ("is left out" in shown, "fires -1, acres -9" in shown) == (True, True)
    with nothing_changes():
        assert desk.post("/sit/UT-NUC/", sent).status_code == 422


def test_a_fire_with_no_ownership_is_never_given_one_and_the_sheet_asks_for_it(desk, evening):
    today = {"cause": "lightning", "discovered_at": t("2026-07-22 12:00-06")}
    fire("Forest", acres=3, **today), fire("Ranch", acres=5, ownership="private", **today)
    assert "SIT-209 needs an ownership for Forest. Set the ownership" in words(desk.get("/sit/UT-NUC/"))
    assert daily(sit()) == {("", "lightning"): (1, 3), ("private", "lightning"): (1, 5)}


def test_the_years_fires_total_prescribed_fire_apart(desk):
    fire("Forest", acres=3), fire("Unit 4 RX", category="RX", acres=300)
    sit()
    totals = desk.get("/sit/fires/?year=2026").context["totals"]
    assert [(label, each["acre_count"]) for label, each in totals] == [("Wildfires", 3), ("Prescribed", 300)]


def test_one_form_sets_the_ownership_of_the_days_fires_and_overwrites_nobody(desk, pages):
    today = {"cause": "lightning", "discovered_at": t("2026-07-22 12:00-06")}
    forest, ranch, unknown, raced = (
        fire(name, acres=3, **today) for name in ("Forest", "Ranch", "Far", "Raced")
    )
    fire("Known", acres=3, ownership="blm", **today)
    address = "/sit/UT-NUC/?ownership"
    boxes = list(desk.get(address).context["form"].fields)
    assert boxes == [f"fire-{each.pk}" for each in (forest, ranch, unknown, raced)]
    sent = dict(zip(boxes, ("usfs", "private", "", "usfs"), strict=True))
    change(raced, ownership="blm")
    with nothing_changes():
        assert pages(person("dispatcher", "NV-EIC")).post(address, sent).status_code == 403
        assert desk.post(address, sent | {boxes[1]: "moon"}).status_code == 422
    shown = words(desk.post(address, sent, follow=True))
    assert "Raced was set to BLM while you were typing, and stays so." in shown
    assert "needs an ownership for Far." in shown
    assert daily(sit()) == {
        ("usfs", "lightning"): (1, 3),
        ("private", "lightning"): (1, 3),
        ("", "lightning"): (1, 3),
        ("blm", "lightning"): (2, 6),
    }


@pytest.mark.parametrize("news", ["", "size", "remarks", "plan"])
def test_a_revision_asks_for_a_second_hand_over_only_if_it_changes_what_was_filed(desk, evening, news):
    burn = {"by": None, "unit": "UT-UWF", "planned_date": date(2026, 7, 25), "acres": Decimal(40)}
    juniper = fire(ownership="usfs", acres=3)
    fire("Old", ownership="usfs", acres=9, discovered_at=t("2026-07-01 12:00-06"))
    plan_burn(center=juniper.center, name="Unit 4", **burn)
    report = hand_over_sit(by=None, report_id=sit().pk)
    evening.shift(60)
    if news == "size":
        change(juniper, acres=8)
    if news == "plan":
        plan_burn(center=juniper.center, name="Unit 5", **burn)
    sent = as_shown(desk, "/sit/UT-NUC/?revise") | ({"remarks": "Windy"} if news == "remarks" else {})
    onward = desk.post("/sit/UT-NUC/", sent)["Location"]
    revised = SitReport.objects.get()
    assert (revised.revision, revised.handed_over_at) == (2, None if news else report.handed_over_at)
    assert onward.endswith("/hand-over/") == bool(news)
