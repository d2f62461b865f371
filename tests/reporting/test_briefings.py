from datetime import date, timedelta
from decimal import Decimal
from smtplib import SMTPException

import pytest
from django.core import mail
from django.core.mail.backends.locmem import EmailBackend
from django.utils import timezone

from incidents.services.complexes import add_members
from incidents.services.importing import import_incidents
from incidents.services.voiding import void_incident
from office.models import Area
from office.services.levels import set_level
from reporting.briefings.rules.large_fires import LargeFire, is_called_for, paragraph, row, short_dollars
from reporting.briefings.selectors.products import compose
from reporting.ics209.pdf import approved_pdf
from reporting.models import Briefing, BriefingSchedule
from reporting.priorities.services import keep_ranking
from reporting.tasks import issue_briefings
from tests import helpers
from tests.helpers import change, fire, load, merged, nothing_changes, person, t, words
from tests.reporting.helpers import approve, center, large_fire, office_starts, pdf_text, sit

MORNING = t("2026-07-23 07:00-06")


def parts(product, kind):
    return [part for part in compose(product, timezone.now()).parts if part.kind == kind]


def head(product="morning"):
    return dict(parts(product, "figures")[0].rows)


def table(product="morning", place=0):
    return [list(cells) for cells in parts(product, "table")[place].rows]


def test_a_row_and_a_paragraph_read_like_the_national_reports():
    # The figures of Rock, in the Incident Management Situation Report of August 18, 2025.
    resources = [
        {"type": kind, "count": n}
        for kind, n in (("CR1", 5), ("CR2IA", 9), ("ENG6", 23), ("HEL1", 5), ("DOZR", 2))
    ]
    report = {
        "acres": Decimal(2605), "percent_contained": 0, "full_suppression_percent": 100, "personnel": 575,
        "completion_date": date(2025, 9, 7), "resources": resources, "structures_destroyed": None, "ownership": "usfs",
        "cost": Decimal(4_600_000), "organization": "cimt", "commander": "Team 6", "place": "north of town",
        "fuel_model": "10", "second_fuel_model": "5", "behavior": "moderate", "descriptors": ["backing", "uphill_runs"],
        "threats_24h": "Cabins threatened", "closures": ["area", "road"],
        "threat_management": ["evacuation_in_progress"],
    }  # fmt: skip
    rock = LargeFire(
        "Rock", "ID-BOF", "Boise NF, USFS", report, acres_before=Decimal(2335), personnel_before=435
    )
    assert " ".join(row(rock)) == "Rock ID-BOF 2,605 270 0 Ctn 9/7 575 140 14 23 5 0 4.6M FS"
    assert paragraph(rock).text == (
        ", Boise NF, USFS. CIMT (Team 6). North of town. Timber and brush. Moderate fire behavior with backing and "
        "uphill runs. Cabins threatened. Evacuations, area and road closures in effect."
    )
    quiet = LargeFire(
        "Elkhorn", "", "", {"acres": Decimal(953), "full_suppression_percent": 0}, has_news=False
    )
    assert " ".join(row(quiet)) == "Elkhorn UNK 953 --- UNK Comp UNK UNK --- UNK UNK UNK UNK UNK UNK"
    assert (paragraph(quiet).text, rock.is_uncontained, quiet.is_uncontained) == (
        ". No new information.",
        True,
        False,
    )


def test_costs_are_short():
    costs = (0, 999, 10_000, 950_000, 999_499, 999_500, 3_000_000, 84_149_999)
    assert [short_dollars(Decimal(cost)) for cost in costs] == [
        "0",
        "999",
        "10K",
        "950K",
        "999K",
        "1M",
        "3M",
        "84.1M",
    ]


@pytest.mark.parametrize(
    ("level", "teams", "expected"), [(3, 0, True), (2, 2, True), (2, 1, False), (1, 5, False)]
)
def test_the_evening_summary_starts_at_level_3_or_at_2_with_two_teams(level, teams, expected):
    assert is_called_for(level, teams, from_level=3, with_teams=2) is expected


def test_the_brief_tells_of_each_large_fire_in_the_gaccs_order(office, evening):
    evening.shift(timedelta(days=-1))
    growing, silent, done = (
        large_fire(name, latitude=40 + n / 10) for n, name in enumerate(("Growing", "Silent", "Done"))
    )
    child = large_fire("Child", acres=50, latitude=41)
    for each in (growing, silent, done):
        approve(each, personnel=100)
    evening.shift(timedelta(days=1))
    merged(growing, child)
    approve(growing, acres=800, personnel=90, organization="cimt")
    approve(done, percent_contained=100)
    approve(
        large_fire("Fresh", latitude=41.2, discovered_at=t("2026-07-22 09:00-06")),
        full_suppression_percent=0,
        monitor_percent=100,
    )
    voided = approve(large_fire("Drill", latitude=41.4)).incident
    void_incident(by=None, incident_id=voided.pk, reason="A drill")
    keep_ranking(by=None, center=center("UT-GBC"), version=0, order=[silent.pk], scores={})
    set_level(by=None, level=3)
    evening.move_to(MORNING)
    assert head() == {
        "Preparedness level": "3", "National level": "Not set", "New fires": "1", "New large incidents": "1",
        "Uncontained large fires": "2", "CIMTs committed": "1",
    }  # fmt: skip
    changes = [(cells[0], cells[3], cells[8]) for cells in table()]
    assert changes == [
        ("Silent", "---", "---"),
        ("Growing", "250", "-10"),
        ("* Fresh", "---", "---"),
        ("Done", "0", "0"),
    ]
    evening.shift(timedelta(days=1))
    assert [cells[0] for cells in table()] == ["Silent", "Growing", "Fresh"]


def test_figures_are_the_submitted_ones_and_the_records_for_a_center_that_has_not_filed(office, evening):
    fire("Forest", acres=10, ownership="private", cause="lightning", discovered_at=t("2026-07-22 12:00-06"))
    fire("Unit 4 RX", category="RX", acres=300, ownership="usfs", discovered_at=t("2026-07-22 12:00-06"))
    overrule = {"protecting_unit": "UT-UWF", "ownership": "private", "cause": "lightning", "acres": 12}
    sit(overrules=[overrule], overrule_reason="By radio", remarks="Lightning.")
    fire(
        "Range",
        acres=5,
        ownership="blm",
        center="NV-EIC",
        protecting_unit="NV-EKD",
        discovered_at=t("2026-07-22 12:00-07"),
    )
    evening.move_to(MORNING)
    assert table()[:2] == [
        ["Fires, yesterday", "0", "1", "0", "0", "0", "1", "2"],
        ["Acres, yesterday", "0", "5", "0", "0", "0", "12", "17"],
    ]
    assert "Those of 15 centers, with no SIT" in parts("morning", "note")[-1].text
    assert table("situation", 0) == [
        ["NV-EIC", "NV-EKD", "1", "5", "0", "0", "1", "5", "0", "0"],
        ["UT-NUC", "UT-UWF", "0", "0", "1", "12", "1", "12", "1", "300"],
        ["Total", "", "1", "5", "1", "12", "2", "17", "1", "300"],
    ]
    assert [cells[0] for cells in table("situation", 3)] == ["BLM", "Private", "USFS", "Total"]


def test_late_and_missing_reports_are_listed_by_center(office, evening):
    office_starts("2026-07-22")
    large_fire("Unfiled", discovered_at=t("2026-07-22 09:00-06"))
    late = large_fire("Tardy", latitude=41, discovered_at=t("2026-07-22 09:00-06"))
    sit(), sit("NV-EIC")
    evening.move_to(t("2026-07-22 18:25-06"))
    approve(late)
    evening.move_to(MORNING)
    assert [cells[1:] for cells in table("late") if cells[0] == "UT-NUC"] == [
        ["SIT", "10 min late", "Jul 22 1700 MDT"],
        ["209 initial, Unfiled", "Missing", "Jul 22 1800 MDT"],
        ["Hand over to SIT-209: Initial #1, Tardy", "Missing", "Jul 23 0200 MDT"],
        ["Hand over to SIT-209: SIT, UT-NUC", "Missing", "Jul 22 1810 MDT"],
        ["209 initial, Tardy", "25 min late", "Jul 22 1800 MDT"],
    ]
    assert head("late") == {"Missing": "18", "Late": "2", "Centers": "16"}
    evening.move_to(t("2026-07-23 17:01-06"))
    assert ["UT-NUC", "SIT", "Missing", "Jul 23 1700 MDT"] in table("late")


def test_a_merge_after_the_days_report_changes_no_fires_growth(office, evening):
    parent, child = large_fire("Alpha", acres=1000), large_fire("Bravo", acres=200, latitude=41)
    approve(parent)
    evening.shift(timedelta(days=1))
    approve(parent, acres=1050)
    evening.shift(timedelta(hours=3))
    merged(parent, child)
    evening.move_to(MORNING + timedelta(days=1))
    assert table()[0][2:4] == ["1,050", "50"]
    evening.shift(timedelta(hours=10))
    approve(parent)
    evening.move_to(MORNING + timedelta(days=2))
    assert table()[0][2:4] == ["1,250", "0"]


def test_a_fire_that_joins_a_complex_is_no_growth(office, evening):
    growing = large_fire("Faithful")
    its_complex = helpers.grouped(growing, large_fire("Mammoth", latitude=41))
    approve(its_complex, members=[{"incident": growing.pk, "cost": 10}])
    evening.shift(timedelta(hours=1))
    add_members(by=None, complex_id=its_complex.pk, fires=[large_fire("Third", acres=2000, latitude=40.6).pk])
    assert helpers.due("2026-07-22 18:30-06") == []
    evening.shift(timedelta(hours=23))
    change(growing, acres=540)
    approve(its_complex)
    assert table("evening")[0][2:4] == ["3,040", "40"]


def test_a_complex_and_its_fire_share_one_team_and_keep_an_unsuitable_name_in(office, evening):
    rude = large_fire("Rude", organization="cimt", cost=Decimal(100))
    report = approve(
        helpers.grouped(rude, large_fire("Mammoth", latitude=41)), commander="Team 4", organization="cimt"
    )
    change(rude, name_is_unsuitable=True)
    assert head("evening")["CIMTs committed"] == "1"
    assert "Rude" not in pdf_text(approved_pdf(report))


def test_a_fire_is_listed_until_its_complex_reports_and_then_gives_it_its_place(office, evening):
    first, second = large_fire("Faithful"), large_fire("Lone", acres=5000, latitude=40.6)
    approve(first), approve(second)
    keep_ranking(by=None, center=center("UT-GBC"), version=0, order=[first.pk], scores={})
    its_complex = helpers.grouped(first, large_fire("Mammoth", latitude=41))
    assert [cells[0] for cells in table("evening")] == ["* Faithful", "* Lone"]
    assert parts("evening", "paragraph")[-1].text == ": Geyser Complex (1,000 acres)."
    approve(its_complex)
    assert [cells[0] for cells in table("evening")] == ["* Geyser Complex", "* Lone"]
    assert "A complex of 2 fires." in parts("evening", "paragraph")[0].text


def test_the_summary_says_when_the_records_have_moved_on_from_the_sits(office, evening):
    growing = fire(acres=42, discovered_at=t("2026-07-22 12:00-06"))
    sit()
    assert "now hold" not in parts("evening", "note")[-1].text
    evening.shift(timedelta(hours=1))
    change(growing, acres=400)
    assert table("evening")[1][-1] == "42"
    assert "now hold 1 fire and 400 acres for 2026" in parts("evening", "note")[-1].text


def test_a_name_marked_unsuitable_afterwards_leaves_what_was_kept(office, evening, desk):
    rude = large_fire("Rude")
    approve(rude)
    keep_ranking(by=None, center=center(), version=0, order=None, scores={})
    report = sit()
    evening.shift(timedelta(hours=8))
    update = approve(rude)
    change(rude, name_is_unsuitable=True)
    kept = (f"/sit/{report.pk}/", f"/sit/{report.pk}/hand-over/", "/priorities/?day=2026-07-22")
    for said in (words(desk.get(address)) for address in kept):
        assert ("Rude" in said, rude.public_name in said) == (False, True)
    assert "Was Rude" not in words(desk.get(f"/209/{update.pk}/hand-over/"))


def test_needs_and_evacuations_stand_until_a_later_report(office, evening):
    approve(large_fire(), needs_24h="two crews", threat_management=["evacuation_in_progress"])
    evening.shift(timedelta(days=1))
    first, need = (part.lead + part.text for part in parts("evening", "paragraph"))
    assert first.endswith("No new information. Evacuations in effect at its last report.")
    assert need == "Juniper, at its last report: Two crews."


def test_real_fires_reported_nationally_make_a_brief(office, evening, real_data):
    evening.move_to(t("2026-07-22 23:55Z"))
    import_incidents(by=None, path=real_data / "wfigs-2026-07-22.csv")
    rows = {cells[0]: cells for cells in table("evening")}
    assert rows["Babylon"][1:3] == ["UT-MLF", "107,189"]
    assert {"Ohio", "RA 6 ADA CO CLAREMONT"} <= set(rows)
    assert table("evening", 1)[2][-1] == "200"


def issued():
    return list(Briefing.objects.order_by("pk").values_list("product", "day"))


def test_each_goes_out_once_at_its_hour_as_page_pdf_and_email(office, evening, pages):
    reader = person("center_manager", "UT-NUC", email="manager@example.org")
    person("dispatcher", "UT-NUC", email="night@example.org")
    incident = approve(large_fire(), threats_12h="<b>Cabins</b> & a school").incident
    for at in ("06:59", "07:00", "07:01", "07:30", "20:00"):
        evening.move_to(t(f"2026-07-23 {at}-06"))
        issue_briefings()
        assert len(issued()) == {"06:59": 0, "07:00": 2, "07:01": 2}.get(at, 3)
    set_level(by=None, level=3)
    issue_briefings()
    assert [product for product, _ in issued()] == ["morning", "situation", "late", "evening"]

    email, brief = mail.outbox[0], Briefing.objects.get(product="morning")
    assert ({each.to[0] for each in mail.outbox}, email.subject) == (
        {reader.email},
        "Great Basin morning brief, Jul 23",
    )
    assert "&lt;b&gt;Cabins" in email.alternatives[0].content
    change(incident, name="Renamed")
    client = pages(reader)
    archived = client.get(f"/briefings/{brief.pk}/pdf/").content
    assert archived == email.attachments[0].content
    for text in (email.body, pdf_text(archived), words(client.get(brief.get_absolute_url()))):
        assert all(
            said in text for said in ("Juniper", "<b>Cabins</b> & a school", "As of Jul 23, 2026 0700 MDT")
        )


def test_the_northwest_ranks_its_fires_and_is_briefed_at_its_own_hours(northwest, evening):
    here = {"center": "OR-COC", "protecting_unit": "OR-DEF", "longitude": -121.5}
    approve(large_fire("Big", acres=900, latitude=44.0, **here))
    small = large_fire("Small", latitude=44.3, discovered_at=t("2026-07-22 09:00-07"), **here)
    approve(small)
    keep_ranking(by=None, center=center("OR-NWC"), version=0, order=[small.pk], scores={})
    set_level(by=None, level=3)
    for at, is_out in (("21:29", False), ("21:30", True)):
        evening.move_to(t(f"2026-07-22 {at}-07"))
        issue_briefings()
        assert (("evening", date(2026, 7, 22)) in issued()) is is_out
    evening.move_to(t("2026-07-23 00:30-07"))
    sit("OR-COC")
    evening.move_to(t("2026-07-23 07:00-07"))
    assert [(cells[0], cells[2]) for cells in table()] == [("* Small", "500"), ("* Big", "900")]
    assert (head()["New fires"], table("morning", 1)[1][-1]) == ("1", "500")


@pytest.mark.parametrize("day", ["2026-03-08", "2026-11-01", "2026-12-31"])
@pytest.mark.failure("clock-change")
def test_an_hour_that_is_skipped_repeated_or_slept_through_gives_one_issue(office, evening, day):
    BriefingSchedule.objects.exclude(product="late").update(is_on=False)
    BriefingSchedule.objects.update(hour="02:30" if "03-08" in day else "01:30")
    for minutes in (0, 60, 120, 150, 180, 16 * 60 + 59):
        evening.move_to(t(f"{day} 07:00Z") + timedelta(minutes=minutes))
        issue_briefings()
    assert issued() == [("late", date.fromisoformat(day))]


def test_a_failed_email_is_retried_and_holds_up_neither_the_archive_nor_a_filing(
    office, evening, monkeypatch, pages
):
    client = pages(person("intel_coordinator", email="intel@example.org"))
    with monkeypatch.context() as broken:
        broken.setattr(
            EmailBackend, "send_messages", lambda *_: (_ for _ in ()).throw(SMTPException("Mailbox full"))
        )
        issue_briefings()
        assert approve(large_fire()).approved_at == sit().submitted_at
    assert "will be tried again: Mailbox full" in words(
        client.get(Briefing.objects.first().get_absolute_url())
    )
    evening.shift(120)
    issue_briefings()
    assert (len(mail.outbox), len(issued())) == (3, 3)


def test_the_gacc_issues_one_by_page_or_api_and_others_only_read(office, evening, api, pages):
    viewer, intel = person("viewer"), person("intel_coordinator", email="intel@example.org")
    with nothing_changes():
        assert api(viewer).post("/api/v1/briefings/", {"product": "late"}).status_code == 403
        assert pages(viewer).post("/briefings/late/issue/").status_code == 403
    assert (
        api(viewer).get("/api/v1/briefings/preview/?product=evening").data["title"]
        == "Great Basin evening summary"
    )
    pages(intel).post("/briefings/late/issue/")
    made = api(intel).post("/api/v1/briefings/", {"product": "situation"})
    assert (made.status_code, made.data["readers"], made.data["unsent"]) == (201, 1, 1)
    assert "by ownership" in pdf_text(api(viewer).get(f"/api/v1/briefings/{made.data['id']}/pdf/").content)
    assert api(viewer).get("/api/v1/briefings/?day=2026-07-22").data["count"] == 2


def test_a_briefing_as_it_stands_points_to_the_one_that_went_out_today(office, evening, desk):
    assert "went out" not in words(desk.get("/briefings/morning/"))
    issue_briefings()
    assert "Today's went out at 1710 MDT" in words(desk.get("/briefings/morning/"))
    evening.move_to(MORNING)
    assert "went out" not in words(desk.get("/briefings/morning/"))


def test_a_brief_for_40_large_fires_takes_no_more_queries_than_for_4(
    office, evening, tmp_path, django_assert_num_queries
):
    national = {"ICS209ReportStatus": "U", "ICS209ReportForTimePeriodTo": "2026-07-22T23:00:00Z"}
    sit()
    for count in (2, 20):
        load(tmp_path, [helpers.row(n + 1, x=str(-112 - n / 10), **national) for n in range(count)])
        for n in range(count if count == 2 else 18):
            approve(large_fire(f"Local {count} {n}", latitude=37 + count / 10 + n / 10))
        with django_assert_num_queries(47):
            document = compose("evening", timezone.now())
        assert len(next(part for part in document.parts if part.kind == "table").rows) == count * 2


def test_a_new_office_makes_up_no_hour_from_before_it_was_set_up(office, evening):
    Area.history.update(history_date=t("2026-07-22 07:10-06"))
    issue_briefings()
    assert [product for product, _ in issued()] == ["late"]  # of 0730
