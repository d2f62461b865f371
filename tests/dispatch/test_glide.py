import csv
import io

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from icalendar import Calendar
from openpyxl import load_workbook
from pypdf import PdfReader

from dispatch.models import ResourceRequest
from dispatch.services.releasing import plan_release
from dispatch.services.resources import add_member
from dispatch.services.shifts import record_shift
from dispatch.services.tours import order_replacement
from office.data.shared import forget_shared
from tests.dispatch.days import answered, asked, at, corrected, count_of, extended, home, july, sent
from tests.dispatch.helpers import coded_fire, resource, send
from tests.dispatch.steps import GACC, cancel, denied, fill, refused, step
from tests.helpers import grouped, person, words


@pytest.fixture
def outs(clock):
    """On July 12: last days on the 13th, the 15th and the 31st, an aircraft with none, and Elko's own engine."""
    fire = coded_fire()
    found = {
        "short": sent("Crew 1", to=fire),
        "standard": sent("Crew 2", home="NV-EIC", to=fire),
        "long": sent("Crew 3", to=fire),
        "tanker": sent("T-1", "SEAT", to=fire, provider="contract"),
        "elko": sent("E-1", "ENG3", "NV-EIC", to=coded_fire("Sage", center="NV-EIC")),
    }
    clock.move_to(at(12))
    plan_release(by=None, assignment_ids=[found["short"].pk], planned_at=at(14, "08:00"))
    extended(found["long"], length=30)
    return found


def test_it_shows_who_times_out_on_which_day_and_what_is_left_by_type(outs, api, dispatcher):
    fire = outs["short"].request.incident
    path = api(dispatcher).get(f"/api/v1/glide-path/?incident={fire.pk}").json()
    assert [each["day"] for each in path["days"]] == [f"2026-07-{day}" for day in range(12, 26)]
    assert [each["working"] for each in path["by_type"]["CR2"]] == [3, 3, 2, 2, 0, 0, *[1] * 8]
    assert [each["timing_out"] for each in path["days"]] == [0, 1, 0, 1, *[0] * 10]
    assert [each["people"] for each in path["days"]][:5] == [61, 61, 41, 41, 1]
    assert [(each["resource_name"], each["last_day"]) for each in path["assignments"]] == [
        ("Crew 1", "2026-07-13"), ("Crew 2", "2026-07-15"), ("Crew 3", "2026-07-31"), ("T-1", None),
    ]  # fmt: skip


def test_it_is_of_an_incident_a_complex_a_center_or_the_area(outs, api, dispatcher):
    def names(query):
        return {
            each["resource_name"]
            for each in api(dispatcher).get(f"/api/v1/glide-path/?{query}").json()["assignments"]
        }

    made = grouped(outs["short"].request.incident, coded_fire("Other"))
    assert len(names("")) == 5
    assert names(f"incident={made.pk}") == names("center=ut nuc") == {"Crew 1", "Crew 2", "Crew 3", "T-1"}
    assert names("center=NV-EIC") == names("center=NV-EIC&whose=own") == {"Crew 2", "E-1"}
    assert names("center=NV-EIC&whose=hosted") == names("type=ENG3") == names("catalog=E") == {"E-1"}
    for wrong in ("incident=x", f"incident={'9' * 30}", "center=a%00b", "whose=theirs"):
        assert api(dispatcher).get(f"/api/v1/glide-path/?{wrong}").status_code == 400


@pytest.mark.failure("sent-again")
def test_one_click_orders_a_replacement_for_the_first_shift_without_it_and_a_second_orders_none(
    outs, desk, clock
):
    out = outs["standard"]
    denied([person("dispatcher", "NV-EIC")], lambda by: order_replacement(by=by, assignment_id=out.pk))
    first, again = (desk.post(f"/assignments/{out.pk}/replace/", {}, headers={"X-Quick": "1"}) for _ in "12")
    new = ResourceRequest.objects.get(relieves=out.tour)
    assert (new.type_id, new.needed_at, new.is_initial_attack) == ("CR2", at(16, "06:00"), False)
    assert ("C-4: Ordered Crew, Type 2" in words(first), "C-4 is on order already" in words(again)) == (
        True,
        True,
    )
    assert "Replacement C-4, open" in words(desk.get("/assignments/"))
    cancel(new)
    [new] = order_replacement(by=None, assignment_id=out.pk).requests
    relief = fill(new, resource("Crew 9", "CR2"))
    assert count_of(relief).first_day == july(16)
    with refused("has no last day"):
        order_replacement(by=None, assignment_id=outs["tanker"].pk)
    clock.move_to(at(20))
    assert order_replacement(by=None, assignment_id=outs["elko"].pk).requests[0].needed_at == at(20)


def test_a_team_s_replacement_is_needed_on_its_last_day_to_take_command(clock):
    out = sent("Team 1", "CIMT", GACC)
    assert order_replacement(by=None, assignment_id=out.pk).requests[0].needed_at == at(15, "06:00")


def test_it_prints_and_exports_with_names_as_text(clock, desk):
    name = '=1+1, "A"; <b>Crew'
    out = sent(name)
    clock.move_to(at(12))
    files = {
        kind: desk.get(f"/assignments/glide-path.{kind}").getvalue() for kind in ("csv", "xlsx", "pdf", "ics")
    }
    [row] = csv.DictReader(io.StringIO(files["csv"].decode("utf-8-sig")))
    columns = ("Resource", "Day", "Last work day", "Days off", "Available", "2026-07-15", "2026-07-16")
    assert [row[key] for key in columns] == [f"'{name}", "11", "2026-07-15", "3", "2026-07-20", "1", "0"]
    cells = load_workbook(io.BytesIO(files["xlsx"])).active
    assert (cells["A2"].value, cells["A2"].data_type) == (name, "s")
    assert [cells[place].value.date() for place in ("G2", "J2", "L2")] == [july(2), july(15), july(20)]
    text = " ".join(PdfReader(io.BytesIO(files["pdf"])).pages[0].extract_text().split())
    assert all(
        part in text for part in (f"Jul 15 {name}", "Day 11 of 14 3 Jul 20", "Crew, Type 2 1 1 1 1 0 0")
    )
    assert "<b>Crew" not in desk.get("/assignments/").text

    assert b"DTSTART;VALUE=DATE:20260715\r\nDTEND;VALUE=DATE:20260716\r\n" in files["ics"]
    [before] = Calendar.from_ical(files["ics"]).walk("VEVENT")
    assert before["summary"] == f"Last work day: {name}"
    extended(out)
    clock.shift(60)
    [after] = Calendar.from_ical(desk.get("/assignments/glide-path.ics").content).walk("VEVENT")
    assert (after["uid"], after["dtstart"].dt, after["sequence"] > before["sequence"]) == (
        before["uid"],
        july(22),
        True,
    )


def test_many_last_days_on_one_fire_are_one_line_of_the_board(clock, desk):
    fire = coded_fire()
    for number in range(4):
        sent(f"Crew {number}", to=fire)
    clock.move_to(at(12))
    for address in ("/", fire.get_absolute_url()):
        page = desk.get(address)
        assert "4 time out on Juniper" in words(page)
        assert f'href="/assignments/?incident={fire.pk}"' in page.text


PAGES = {
    "/assignments/": 24, "/assignments/?center=UT-NUC": 24, "/assignments/glide-path.pdf": 18,
    "/assignments/glide-path.csv": 18, "/assignments/glide-path.ics": 18, "/api/v1/glide-path/": 18, "/": 83,
    "/api/v1/assignments/": 13, "/extensions/": 26, "/api/v1/extensions/": 14, "/assignments/days-off/": 17,
    "/teams/": 23, "/shifts/": 29, "/api/v1/shifts/": 11, "/resources/": 19,
}  # fmt: skip


def test_the_number_of_queries_does_not_grow_with_the_assignments(clock, desk):
    def queries():
        counts = {}
        for address in PAGES:
            forget_shared()
            with CaptureQueriesContext(connection) as run:
                page = desk.get(address)
                assert (page.status_code, bool(page.getvalue())) == (200, True), address
            counts[address] = len(run)
        return counts

    for homes in (["UT-NUC"], ["NV-EIC", "UT-RFC"]):
        for code in homes:
            clock.move_to(at(1, "15:00"))
            fire = coded_fire(center=code)
            crew, other, team = (
                sent(f"{kind} {code}", kind, code, to=fire) for kind in ("CR2", "ENG3", "CIMT")
            )
            add_member(by=None, resource_id=crew.resource_id, name="Boss")
            send(fire, resource(f"IA {code}", at=code), is_initial_attack=True)
            home(team, clock, 10)
            clock.move_to(at(12))
            answered(asked(crew), "resource")
            answered(asked(other), "resource", agrees=False, remark="Tired")
            order_replacement(by=None, assignment_id=other.pk)
            record_shift(by=None, resource_id=crew.resource_id, began_at=at(10), ended_at=at(11))
        assert queries() == PAGES


@pytest.mark.failure("bare-record")
def test_every_page_and_file_renders_with_nothing_and_with_the_least(clock, pages, admin):
    client = pages(admin)
    lists = [address for address in PAGES if address != "/"]
    assert {address: client.get(address).status_code for address in lists} == dict.fromkeys(lists, 200)
    bare = send(coded_fire(), resource(), status="committed")
    gone = step(sent(status="en_route"), "on_scene")
    corrected(gone, length=1)
    home(gone, clock, 1)
    forms = ("", "dates/", "extend/", "replace/", "transfer-command/", "nmac-request/")
    addresses = [*lists, *(f"/assignments/{each.pk}/{form}" for each in (bare, gone) for form in forms)]
    assert {address: client.get(address).status_code for address in addresses} == dict.fromkeys(
        addresses, 200
    )


def test_a_replacement_that_would_now_come_too_late_says_so(clock, desk):
    out = sent()
    clock.move_to(at(11))
    order_replacement(by=None, assignment_id=out.pk)
    assert "is needed only Jul 16" in corrected(out, first_day=july(1)).warnings[0]
    assert "Replacement C-2, needed too late" in words(desk.get("/assignments/"))
    assert "C-2 is to replace it, but is needed only Jul 16" in words(desk.get("/"))


def test_those_before_their_day_1_are_shown_apart_and_a_cimt_has_its_seven_days(clock, desk):
    sent("Team 1", "CIMT", "UT-GBC")
    page = words(desk.get("/assignments/"))
    assert ("Resources before their day 11" in page, "available Jul 24" in page) == (True, False)
    clock.move_to(at(2))
    page = words(desk.get("/assignments/"))
    assert ("before their day 1" in page, "7 days unavailable · available Jul 24" in page) == (False, True)
