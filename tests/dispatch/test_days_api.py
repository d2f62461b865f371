"""Length of assignment by the API, and by the forms that no browser test fills in."""

import pytest

from dispatch.models import Extension, Shift
from dispatch.services.resources import add_member
from tests.dispatch.days import asked, at, count_of, home, july, sent
from tests.dispatch.helpers import now, resource
from tests.dispatch.steps import GACC
from tests.helpers import nothing_changes, person, words

pytestmark = pytest.mark.usefixtures("clock")


@pytest.fixture
def client_(api, dispatcher):
    return api(dispatcher)


@pytest.mark.failure("table-edge")
def test_the_calculator_gives_the_examples_by_api_and_by_page(client_, desk):
    for query, last_day, worked, available_on in [
        ("length=14&kind=crew&days_off=3&return_travel=2026-07-16", "07-15", 14, "07-20"),
        ("length=&kind=&days_off=&return_travel=", "07-15", 14, "07-20"),
        ("length=14&days_off=2&return_travel=2", "07-15", 14, "07-20"),
        ("length=14&kind=cimt&return_travel=2026-07-16", "07-15", 14, "07-24"),
        ("length=21", "07-22", 21, "07-27"),
        ("length=30&days_off=2", "07-31", 28, "08-05"),
        ("length=7/31&employer=contract", "07-31", 28, "08-01"),
        ("length=31&employer=cooperator", "08-01", 29, "08-06"),
    ]:
        answer = client_.get(f"/api/v1/checks/assignment/?first_day=2026-07-02&{query}").json()
        expected = {
            "last_day": f"2026-{last_day}",
            "days_worked": worked,
            "available_on": f"2026-{available_on}",
        }
        assert expected.items() <= answer.items(), query
    far_ahead = client_.get("/api/v1/checks/assignment/?first_day=3/30&length=4/12").json()
    assert (far_ahead["last_day"], far_ahead["days_worked"]) == ("2027-04-12", 14)
    page = words(desk.get("/assignments/calculator/?first_day=7/2&length=30&kind=cimt"))
    assert "Last work dayJul 31 Days worked28 Return travelAug 1 Days off at home3 AvailableAug 9" in page


def test_the_calculator_refuses_what_is_not_allowed_by_its_field(client_, desk):
    for query, field, said in [
        ("first_day=2026-07-02&length=31", "length", "Jul 31, 2026"),
        ("first_day=2026-07-02&length=0", "length", "Jul 2, 2026"),
        ("first_day=2026-07-02&length=-3", "length", "Jul 2, 2026"),
        ("first_day=2026-07-02&length=1.5", "length", "number of days"),
        ("first_day=2026-07-02&length=99999&employer=cooperator", "length", "365 days"),
        ("first_day=2026-07-02&return_travel=2026-07-01", "return_travel", "Jul 15, 2026"),
        (
            "first_day=2026-07-02&length=30&first_day_off=7/16&second_day_off=7/23",
            "first_day_off",
            "Jul 22, 2026",
        ),
        ("first_day=2026-07-02&return_travel=99999", "return_travel", "Sep 13, 2026"),
        ("first_day=2026-07-02&kind=engine", "kind", "valid choice"),
        ("first_day=2026-07-02&days_off=-1", "days_off", "0 or more"),
        ("first_day=9999-12-31", "first_day", "not a date"),
        ("first_day=2026-02-29", "first_day", "not a date"),
        ("length=14", "first_day", "Fill this in"),
    ]:
        answer = client_.get(f"/api/v1/checks/assignment/?{query}")
        assert (answer.status_code, said in answer.json()[field][0]) == (400, True), query
        assert said in words(desk.get(f"/assignments/calculator/?{query}")), query


def test_a_crew_is_counted_extended_and_rested_by_the_api(client_, clock):
    out = sent()
    clock.move_to(at(13))
    late = add_member(by=None, resource_id=out.resource_id, name="Late")

    def post(path, **body):
        return client_.post(f"/api/v1/{path}/", body).json()

    shown = client_.get(f"/api/v1/assignments/{out.pk}/").json()
    assert {
        "day": 12,
        "length": 14,
        "last_day": "2026-07-15",
        "days_off": 3,
        "available_on": "2026-07-20",
    }.items() <= shown.items()
    assert [
        each["first_day"] for each in client_.get(f"/api/v1/assignments/{out.pk}/people/").json()["results"]
    ] == ["2026-07-14"]
    assert post(f"assignments/{out.pk}/own-first-day", member=late.pk, first_day="7/10")["day"] == 4
    assert post(f"assignments/{out.pk}/replace")["needed_at"] == "2026-07-16T12:00:00Z"

    made = post("extensions", assignment=out.pk, last_day="2026-07-31", reason="no_replacement")
    assert (made["length"], made["days_off"], made["next_step"]) == (
        30,
        ["2026-07-16", "2026-07-17"],
        "resource",
    )
    for step in made["steps"]:
        last = post(f"extensions/{made['id']}/answer", step=step, name="By phone")
    assert (last["state"], last["next_step"], len(last["approvals"])) == ("approved", None, 3)
    assert client_.get(f"/api/v1/extensions/{made['id']}/pdf/").content.startswith(b"%PDF")
    assert post(f"extensions/{made['id']}/withdraw")["state"] == "withdrawn"

    home(out, clock, 16)
    assert (
        post(f"assignments/{out.pk}/correct-dates", days_off=4, reason="Extra")["available_on"]
        == "2026-07-21"
    )
    assert client_.get(f"/api/v1/resources/{out.resource_id}/").json()["available_on"] == "2026-07-21"


def test_a_rotation_is_read_and_patched_with_its_version(api, client_):
    first, second = (resource(f"Team {n}", "CIMT", GACC) for n in "12")
    floor, address = api(person("gacc_coordinator")), "/api/v1/rotations/CIMT/"
    read = client_.get(address)
    version, swap = {"If-Match": read["ETag"]}, {"teams": [second.pk, first.pk]}
    assert read.json()["next"] == first.pk
    assert (
        client_.patch(address, swap, headers=version).status_code,
        floor.patch(address, swap).status_code,
    ) == (403, 428)
    assert floor.patch(address, swap, headers=version).json()["next"] == second.pk
    assert floor.patch(address, swap, headers=version).status_code == 412


def test_the_forms_correct_dates_extend_and_record_a_team_s_steps(clock, pages):
    floor, out = pages(person("gacc_coordinator")), sent("Team 1", "CIMT", GACC)
    clock.move_to(at(12))

    def save(address, **typed):
        """With what the form showed, as a browser sends it."""
        form, boxes = floor.get(address).context["form"], {}
        for field in form:
            value = "" if field.value() is None else field.value()
            boxes |= {field.name: value, field.html_initial_name: value}
        return floor.post(address, boxes | typed)

    with nothing_changes():
        assert "nearest allowed last day is Jul 31" in words(
            save(f"/assignments/{out.pk}/extend/", length="8/1", reason="military")
        )
        too_late = save(
            f"/assignments/{out.pk}/extend/",
            length="30",
            reason="military",
            first_day_off="7/16",
            second_day_off="7/23",
        )
        assert "nearest allowed date is Jul 22" in too_late.context["form"].errors["first_day_off"][0]
    save(f"/assignments/{out.pk}/dates/", first_day="7/1", reason="It shadowed a day")
    assert (count_of(out).last_day, now(out).tour.days_off_given) == (july(14), None)
    extension = asked(out, length=30)
    save(f"/extensions/{extension.pk}/edit/", second_day_off="7/20")
    assert now(extension).days_off == [july(15), july(20)]
    save("/extensions/directions/", nicc_agrees="on")
    assert "4. NICC agrees" in words(floor.get(extension.get_absolute_url()))
    save(f"/extensions/{extension.pk}/withdraw/")
    assert Extension.objects.get().state == "withdrawn"
    save(f"/assignments/{out.pk}/transfer-command/", commander="Battalion 2", organization="type3_ic")
    save(f"/assignments/{out.pk}/nmac-request/", available_on="7/20", asked_by="The chair", reason="Level 5")
    page = words(floor.get(out.days_url))
    assert all(
        said in page
        for said in ("Command went to Battalion 2", "NMAC asks for it on Jul 20. The chair: Level 5.")
    )

    assert save("/shifts/new/", resource=out.resource_id).url == f"/shifts/new/{out.resource_id}/"
    save(f"/shifts/new/{out.resource_id}/", began_at="7/10 0600", ended_at="2300")
    shift = Shift.objects.get()
    save(f"/shifts/{shift.pk}/edit/", ended_at="7/10 2200")
    assert (shift.needs_justification, now(shift).needs_justification) == (True, False)
    save(f"/shifts/{shift.pk}/remove/")
    assert not Shift.objects.exists()


def test_a_strike_team_s_step_and_a_signed_extension_each_take_one_call(client_):
    leader = sent(status="committed")
    other = sent("Crew 8", to=leader.request.incident, status="committed")
    step = {"status": "on_scene", "along": [other.pk]}
    client_.post(f"/api/v1/assignments/{leader.pk}/status/", step, format="json")
    assert (now(leader).status, now(other).status) == ("on_scene", "on_scene")

    def ask(**signed):
        terms = {"assignment": leader.pk, "reason": "objectives", "signed": signed}
        return client_.post("/api/v1/extensions/", terms, format="json")

    assert ask(chief="Nobody").status_code == 400
    assert ask(commander="Battalion 2", resource="Boss", home_supervisor="FMO").json()["state"] == "approved"
