import pytest

from dispatch.selectors.available import find_available
from dispatch.selectors.rotation import rotation_of
from dispatch.services.command import transfer_command
from dispatch.services.filling import fill_request
from dispatch.services.releasing import plan_release
from dispatch.services.rotation import record_nmac_request, set_rotation
from tests.dispatch.days import at, count_of, extended, home, july, sent
from tests.dispatch.helpers import coded_fire, kind, now, order, resource, send
from tests.dispatch.steps import GACC, cancel, denied, fill, owed, refused, release, step
from tests.forms import resend
from tests.helpers import change, due, person, words

NMAC = {"asked_by": "NMAC chair", "reason": "No other team is left"}


@pytest.fixture
def out(clock):
    return sent("Team 1", "CIMT", GACC)


def turns(code="CIMT"):
    rotation = rotation_of(kind(code))
    return "".join(team.name[-1] for team in rotation.teams), rotation.next_up and rotation.next_up.name[-1]


def test_travelling_on_july_1_and_home_on_the_16th_it_is_available_on_the_24th(out, clock):
    assert (count_of(out).last_day, count_of(out).available_on) == (july(15), july(24))
    home(out, clock, 16)
    clock.move_to(at(23, "23:59"))
    request = order(coded_fire("Sage"), "CIMT", place_with="GACC")
    with refused("free again on Jul 24, 2026. Sooner needs a recorded NMAC request"):
        fill(request, out.resource)
    clock.move_to(at(24, "00:00"))
    assert fill(request, out.resource).tour != out.tour


def test_a_short_assignment_brings_the_seven_days_too_and_a_type_3_team_has_none(out, clock):
    small = sent("Team 2", "IMT3")
    assert now(home(out, clock, 8).resource).available_on == july(16)
    assert now(home(small, clock, 16).resource).available_on == july(20)


def test_nmac_s_request_frees_it_sooner_and_can_be_taken_back(out, clock, dispatcher):
    def ask(day, by=None, **details):
        return record_nmac_request(by=by, assignment_id=out.pk, available_on=day, **NMAC | details).warnings

    clock.move_to(at(14))
    denied([dispatcher], lambda by: ask(july(21), by))
    for day, details, said in [
        (july(16), {}, "nearest allowed date is Jul 17"),
        (july(24), {}, "nearest allowed date is Jul 23"),
        (july(21), {"asked_by": " "}, "who at NMAC"),
    ]:
        with refused(said):
            ask(day, **details)
    assert ask(july(21), person("gacc_coordinator")) == []
    assert now(home(out, clock, 16).resource).available_on == july(21)
    clock.move_to(at(19))
    exceptional, cut = ask(july(19))
    assert ("exceptional circumstances" in exceptional, "days off: Jul 19" in cut) == (True, True)
    assert now(out.resource).is_free
    ask(None)
    assert now(out.resource).available_on == july(24)
    crew = sent()
    with refused("Only a CIMT"):
        record_nmac_request(by=None, assignment_id=crew.pk, available_on=july(21), **NMAC)


def test_command_is_due_by_the_morning_of_day_15_or_the_last_day_of_an_extension(out):
    assert due("2026-07-14 23:59-06", "transfer") == []
    [line] = due("2026-07-15 00:00-06", "transfer")
    assert (line.title, line.center, line.due_at) == (
        "Transfer of command, Juniper",
        "UT-NUC",
        at(16, "12:00"),
    )
    extended(out)
    assert [line.due_at for line in due("2026-07-22 08:00-06", "transfer")] == [at(23, "00:00")]
    plan_release(by=None, assignment_ids=[out.pk], planned_at=at(10, "08:00"))
    assert [[line.due_at for line in due(f"2026-07-0{day} 08:00-06", "transfer")] for day in (8, 9)] == [
        [],
        [at(10, "08:00")],
    ]


def test_a_transfer_changes_who_has_the_incident_and_answers_the_clock(out, clock, dispatcher):
    fire = out.request.incident
    clock.move_to(at(15))
    incoming = sent("Team 2", "IMT3", to=fire, status="en_route")
    to_them = {"assignment_id": out.pk, "to_team_id": incoming.resource_id}
    denied([person("dispatcher", "UT-MFC")], lambda by: transfer_command(by=by, **to_them))
    with refused("on scene at Juniper"):
        transfer_command(by=dispatcher, **to_them)
    with refused("give a commander"):
        transfer_command(by=dispatcher, assignment_id=out.pk, commander="Battalion 2")
    step(incoming, "on_scene")
    clock.move_to(at(16, "06:00"))
    assert "travel home must begin today" in transfer_command(by=dispatcher, **to_them).warnings[0]
    assert (now(fire).commander, now(fire).organization, owed("transfer")) == ("Team 2", "type3_team", [])
    with refused("already"):
        transfer_command(by=dispatcher, **to_them)
    release(out)
    assert now(fire).organization == "type3_team"


def test_a_late_transfer_is_recorded_with_a_warning(out, clock):
    clock.move_to(at(16, "12:01"))
    done = transfer_command(by=None, assignment_id=out.pk, commander="Battalion 2", organization="type3_ic")
    assert "was to transfer by Jul 16, 2026 1200 MDT" in done.warnings[0]
    release(out)
    assert now(out.request.incident).organization == "type3_ic"


@pytest.mark.parametrize("code", ["CIMT", "IMT3"])
def test_the_rotation_shows_who_is_next(clock, code, dispatcher, pages):
    first, second, third = (resource(f"Team {n}", code, GACC) for n in "123")
    fire, coordinator = coded_fire(), person("gacc_coordinator")
    assert turns(code) == ("123", "1")
    send(fire, first)
    turned_back = send(fire, second, status="committed")
    assert turns(code) == ("312", "3")
    cancel(turned_back.request)
    assert turns(code) == ("231", "2")

    clock.shift(60)
    denied([dispatcher], lambda by: set_rotation(by=by, type=kind(code), teams=[third.pk]))
    with refused("each once"):
        set_rotation(by=coordinator, type=kind(code), teams=[third.pk, 999_999])
    places = {f"team_{second.pk}": 3, f"team_{third.pk}": 2, f"team_{first.pk}": 3, "reason": "Swapped weeks"}
    client = pages(coordinator)
    page = client.get(resend(client, f"/teams/{code}/", places).url)
    assert turns(code) == ("312", "3")
    assert all(said in words(page) for said in ("1. Team 3 Next", "Swapped weeks"))

    request = order(fire, code, place_with="GACC")
    assert [each.resource for each in find_available(request, at(1)).candidates] == [third, second]
    assert "Team 3 is next" in words(
        pages(coordinator).get(f"/requests/{request.pk}/fill/?resource={second.pk}")
    )
    done = fill_request(by=coordinator, request_id=request.pk, resource_id=second.pk)
    assert "Rotation: Team 3 is next, and not Team 2." in done.warnings


def test_a_transfer_recorded_in_error_is_undone(out, clock, api, dispatcher, desk):
    fire = out.request.incident
    change(fire, commander="Team 1's IC")
    clock.move_to(at(15))
    transfer_command(by=None, assignment_id=out.pk, commander="Battalion 2", organization="type3_ic")
    address = f"/assignments/{out.pk}/undo-transfer/"
    assert api(person("dispatcher", "UT-MFC")).post(f"/api/v1{address}").status_code == 403
    assert desk.post(address).status_code == 302
    assert (now(fire).commander, now(fire).organization, len(owed("transfer"))) == ("Team 1's IC", "cimt", 1)
    assert "no transfer of command to undo" in words(api(dispatcher).post(f"/api/v1{address}"))
