import pytest

from dispatch.models import Notice, Resource
from dispatch.selectors.available import find_available
from dispatch.selectors.drawdown import drawdown
from dispatch.services.filling import Visitor, fill_request
from dispatch.services.resource_import import import_resources
from dispatch.services.resources import update_resource
from dispatch.services.statuses import set_availability
from gacc.tasks import every_minute
from tests.dispatch.days import at, corrected, home, july, sent
from tests.dispatch.helpers import coded_fire, now, order, resource, status_of
from tests.dispatch.steps import GACC, fill, owed, place, refused, release, step, told
from tests.helpers import words


@pytest.fixture
def rested(clock):
    """Hotshots, home on July 16 after their 14 days."""
    return home(sent("Alta IHC", "CR1", is_initial_attack=True), clock, 16)


def changes(listed):
    return list(listed.status_changes.order_by("pk").values_list("status", "happened_at"))


def test_filling_an_order_with_a_resting_crew_is_stopped_with_its_date(rested, clock, desk):
    crew, fire = rested.resource, rested.request.incident
    clock.move_to(at(19, "23:59"))
    request, neighbors = order(fire, "CR1"), coded_fire(center="NV-EIC")
    for attempt in (
        lambda: fill(request, crew),
        lambda: order(fire, "CR1", resource_ids=[crew.pk]),
        lambda: order(neighbors, "CR1", resource_ids=[crew.pk]),
        lambda: set_availability(by=None, resource_id=crew.pk, status="available"),
        lambda: set_availability(by=None, resource_id=crew.pk, status="unavailable", available_on=july(19)),
    ):
        with refused("Jul 20, 2026"):
            attempt()
    assert "Resting: Alta IHC, available Jul 20" in words(desk.get(request.get_absolute_url()))
    assert "Alta IHC is unavailable, and free again on Jul 20, 2026" in told(GACC)
    clock.move_to(at(20, "00:00"))
    with refused("free again on Jul 20"):
        fill(request, crew, happened_at=at(19, "23:59"))
    fill(request, crew)
    assert changes(crew)[-4:] == [
        ("in_quarters", at(16, "18:00")),
        ("unavailable", at(16, "18:00")),
        ("available", at(20, "00:00")),
        ("committed", at(20, "00:00")),
    ]


@pytest.mark.failure("stopped-scheduler")
def test_it_is_free_again_everywhere_by_the_clock_with_no_scheduler(rested, clock, api, dispatcher, desk):
    crew, client = rested.resource, api(dispatcher)
    request = order(rested.request.incident, "CR1")

    def seen(moment):
        clock.move_to(moment)
        desk.force_login(dispatcher)
        return [
            now(crew).is_free,
            client.get(f"/api/v1/resources/{crew.pk}/").json()["status"] == "available",
            client.get("/api/v1/resources/?status=available").json()["count"] == 1,
            client.get("/api/v1/resources/?status=unavailable").json()["count"] == 0,
            find_available(request, moment).count == 1,
            next(line for line in drawdown(moment).lines if line.name == "T1 IHC").available == 1,
            "1 available" in words(desk.get("/resources/")),
            "Nobody is resting" in words(desk.get("/assignments/days-off/")),
            [line.deadline.missed_days for line in owed("status_check")] == [0],
        ]

    assert not any(seen(at(19, "23:59")))
    assert all(seen(at(20, "00:00")))


def test_the_scheduler_records_the_end_once_as_of_when_it_was_and_tells_the_gacc(rested, clock):
    crew, notices = rested.resource, Notice.objects.count()
    clock.move_to(at(21))
    update_resource(by=None, resource_id=crew.pk, station="Draper")
    every_minute()
    every_minute()
    assert changes(crew)[-2:] == [("unavailable", at(16, "18:00")), ("available", at(20, "00:00"))]
    assert (told(GACC).count("Alta IHC is available again"), Notice.objects.count()) == (1, notices)
    assert Resource.objects.values_list("status", "rests_until").get() == ("available", None)


@pytest.mark.parametrize(
    ("facts", "day", "free_on"),
    [({}, 15, None), ({"provider": "contract"}, 16, None), ({"agency": "State"}, 16, july(19))],
)
def test_thirteen_days_and_a_contractor_bring_none_and_a_state_crew_two(clock, facts, day, free_on):
    crew = now(home(sent(**facts), clock, day).resource)
    assert (crew.available_on, crew.is_free) == (free_on, not free_on)


@pytest.mark.failure("paper-log")
def test_a_homecoming_entered_from_a_paper_log_has_its_days_off_behind_it(clock):
    out = sent()
    clock.move_to(at(25))
    step(release(out, happened_at=at(16, "07:00")), "in_quarters", happened_at=at(16, "18:00"))
    assert (status_of(out.resource), changes(out.resource)[-1]) == (
        "available",
        ("available", at(20, "00:00")),
    )


def test_corrected_dates_move_the_rest_at_once(rested, clock):
    crew = rested.resource
    corrected(rested, days_off=5)
    assert now(crew).available_on == july(22)
    corrected(rested, days_off=None)
    assert corrected(rested, worked_through=july(14)).warnings == [
        "With 13 days it now has 0 days off, and not 3."
    ]
    assert now(crew).is_free
    corrected(rested, worked_through=None)
    assert now(crew).available_on == july(20)


def test_one_that_is_set_unavailable_during_its_rest_stays_so_after_it(rested, clock, desk):
    crew = rested.resource
    set_availability(by=None, resource_id=crew.pk, status="unavailable", note="Buggy in the shop")
    assert "Jul 20at the soonest" in words(desk.get("/assignments/days-off/"))
    assert "Jul 20 at the soonest" in words(desk.get(crew.get_absolute_url()))
    with refused("has its days off"):
        set_availability(by=None, resource_id=crew.pk, status="available")
    clock.move_to(at(21))
    every_minute()
    assert status_of(crew) == "unavailable"
    assert set_availability(by=None, resource_id=crew.pk, status="available").is_free


def test_days_off_given_by_hand_end_by_themselves_or_sooner(clock, desk):
    first, second = resource(), resource("E-2")
    with refused("nearest allowed date is Jul 2"):
        set_availability(by=None, resource_id=first.pk, status="unavailable", available_on=july(1))
    for each in (first, second):
        set_availability(by=None, resource_id=each.pk, status="unavailable", available_on=july(3))
    set_availability(by=None, resource_id=second.pk, status="available")
    assert "Jul 3, by itself" in words(desk.get(first.get_absolute_url()))
    assert [status_of(first), status_of(second)] == ["unavailable", "available"]
    clock.move_to(at(3, "00:00"))
    assert status_of(first) == "available"


def test_neither_an_import_nor_the_morning_status_cuts_a_rest_short(rested, tmp_path, desk):
    sheet = tmp_path / "crews.csv"
    sheet.write_text("Name,Type,Center,Status\nAlta IHC,CR1,UT-NUC,Available\n")
    report = import_resources(by=None, path=sheet)
    assert "free again on Jul 20, 2026" in report.problems[0].message
    assert "Alta IHC" not in words(desk.get("/resources/check/UT-NUC/"))
    assert desk.post("/resources/check/UT-NUC/", {}).status_code == 302
    assert now(rested.resource).available_on == july(20)


def test_a_visitor_that_comes_back_too_soon_only_warns(clock):
    fire, visitor = coded_fire(), Visitor("Rim Crew", "AZ-TNF", "SWCC", agency="USFS")
    home(step(fill(place(order(fire, "CR2"), "GACC", "NICC"), visitor), "on_scene"), clock, 16)
    again = place(order(fire, "CR2"), "GACC", "NICC")
    assert "free again on Jul 20" in fill_request(by=None, request_id=again.pk, visitor=visitor).warnings[0]
