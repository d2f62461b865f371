import io
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.urls import reverse
from hypothesis import given
from hypothesis import strategies as st
from pypdf import PdfReader

from dispatch.models import ResourceRequest, TravelLeg
from dispatch.rules.travel import Manifest, Passenger, runs_into_the_night
from dispatch.selectors.resources import manifest_of
from dispatch.services.resources import add_member, remove_member
from dispatch.services.travel import add_leg
from office.rules.times import parse_time
from tests.dispatch.helpers import coded_fire, order, resource, send, trail
from tests.helpers import fire, person, t
from tests.reporting.helpers import pdf_text

MOUNTAIN, PACIFIC = ZoneInfo("America/Denver"), ZoneInfo("America/Los_Angeles")
AWKWARD = "<b>Peña & O'Neil</i> &amp; 5 < 6"


def test_a_time_ahead_is_the_next_one_unless_it_has_just_passed():
    cases = [
        ("2026-07-22 17:10-06", "1830", "2026-07-22 18:30-06"),
        ("2026-07-22 17:10-06", "0600", "2026-07-23 06:00-06"),
        ("2026-07-22 17:10-06", "1310", "2026-07-22 13:10-06"),
        ("2026-07-22 17:10-06", "1309", "2026-07-23 13:09-06"),
        ("2026-07-22 17:10-06", "today 0600", "2026-07-22 06:00-06"),
        ("2026-07-22 17:10-06", "tomorrow 1800", "2026-07-23 18:00-06"),
        ("2026-07-22 17:10-06", "2400", "2026-07-23 00:00-06"),
        ("2026-07-22 17:10-06", "0600 PDT", "2026-07-23 06:00-07"),
        ("2026-07-22 06:00-06", "2100", "2026-07-22 21:00-06"),
        ("2026-07-23 00:10-06", "2350", "2026-07-22 23:50-06"),
        ("2026-12-31 20:00-07", "1/2 0800", "2027-01-02 08:00-07"),
        ("2026-03-07 20:00-07", "0600", "2026-03-08 06:00-06"),
        ("2026-10-31 20:00-06", "0600", "2026-11-01 06:00-07"),
    ]
    found = [parse_time(typed, zone=MOUNTAIN, now=t(at), is_ahead=True) for at, typed, _ in cases]
    assert found == [t(meant) for _, _, meant in cases]


@given(st.integers(0, 1439), st.integers(0, 19 * 60))
def test_any_hour_of_the_coming_shift_is_read_as_ahead(minute, lead):
    at = t("2026-07-22 00:00-06") + timedelta(minutes=minute)
    meant = at + timedelta(minutes=lead)
    assert parse_time(f"{meant:%H%M}", zone=MOUNTAIN, now=at, is_ahead=True) == meant


def test_night_is_2200_to_0500_on_the_clock_of_each_end():
    legs = [
        ("22 05:00-06", "22 22:00-06", MOUNTAIN, MOUNTAIN, False),
        ("22 04:59-06", "22 09:00-06", MOUNTAIN, MOUNTAIN, True),
        ("22 18:00-06", "22 22:01-06", MOUNTAIN, MOUNTAIN, True),
        ("22 21:00-06", "23 06:00-06", MOUNTAIN, MOUNTAIN, True),
        ("22 18:00-06", "22 21:45-07", MOUNTAIN, PACIFIC, False),
        ("22 18:00-07", "22 22:15-06", PACIFIC, MOUNTAIN, True),
        ("22 04:30-07", "22 09:00-06", PACIFIC, MOUNTAIN, True),
    ]
    for etd, eta, start, end, is_night in legs:
        times = (t(f"2026-07-{etd}"), t(f"2026-07-{eta}"))
        assert runs_into_the_night(*times, from_zone=start, to_zone=end) == is_night, (etd, eta)


@given(st.sampled_from([(3, 7), (7, 22), (10, 31)]), st.integers(0, 192), st.integers(1, 100))
def test_a_leg_is_by_night_exactly_when_some_part_of_it_is(day, start, length):
    quarters = [
        datetime(2026, *day, tzinfo=UTC) + n * timedelta(minutes=15) for n in range(start, start + length + 1)
    ]
    is_night = any(not 5 <= at.astimezone(MOUNTAIN).hour < 22 for at in quarters[:-1])
    assert runs_into_the_night(quarters[0], quarters[-1], from_zone=MOUNTAIN, to_zone=MOUNTAIN) == is_night


def test_driving_by_night_warns_except_for_initial_attack_first_reinforcements_and_carriers(office, evening):
    juniper = coded_fire()
    usual, attack = (
        send(juniper, resource(f"E-{is_attack}"), status="committed", is_initial_attack=is_attack)
        for is_attack in (False, True)
    )

    def warns(out, **facts):
        night = {"etd": t("2026-07-22 21:00-06"), "eta": t("2026-07-22 23:00-06")}
        return "Night travel" in " ".join(
            add_leg(by=None, assignment_id=out.pk, **night, **facts)[1].warnings
        )

    assert warns(usual)
    assert warns(attack, is_homeward=True)
    assert not warns(attack)
    assert not warns(usual, is_first_reinforcement=True)
    assert not any(warns(usual, mode=mode) for mode in ("bus", "airline", "aircraft"))


@pytest.mark.failure("wrong-zone")
def test_each_end_of_a_leg_is_read_and_shown_on_its_own_clock(desk, dispatcher, api, evening):
    out = send(coded_fire(), resource(at="NV-EIC"), status="committed")
    typed = {"etd": "1700", "eta": "2130", "mode": "airline", "carrier": "DL 4012"}
    address = reverse("assignment-travel", args=[out.pk])
    desk.post(address, desk.get(address).context["form"].initial | typed | {"is_homeward": ""})
    api(dispatcher).post("/api/v1/travel-legs/", {"assignment": out.pk, **typed})

    assert (
        list(out.legs.values_list("etd", "eta")) == [(t("2026-07-22 17:00-07"), t("2026-07-22 21:30-06"))] * 2
    )
    shown = [
        trail(out.request)[-1],
        desk.get(out.get_absolute_url()).text,
        pdf_text(desk.get(reverse("request-pdf", args=[out.request_id])).content),
        pdf_text(desk.get(reverse("resource-manifest", args=[out.resource_id])).content),
    ]
    assert [("1700 PDT" in text, "2130 MDT" in text) for text in shown] == [(True, True)] * 4


def test_an_eta_given_with_a_fill_or_a_release_is_on_the_clock_where_it_arrives(
    desk, dispatcher, api, pages, evening
):
    juniper, elko = coded_fire(), person("dispatcher", "NV-EIC")
    engines = [resource(f"E-{n}", at="NV-EIC") for n in (1, 2)]
    by_page, by_api = (order(juniper, place_with="NV-EIC") for _ in engines)
    trip = {"etd": "1700", "eta": "2130"}
    pages(elko).post(f"{reverse('request-fill', args=[by_page.pk])}?resource={engines[0].pk}", trip)
    api(elko).post(f"/api/v1/requests/{by_api.pk}/fill/", {"resource": engines[1].pk, **trip})
    first, second = (each.assignments.get().pk for each in engines)
    for pk in (first, second):
        desk.post(reverse("assignment-step", args=[pk]), {"status": "on_scene"})
    desk.post(reverse("assignment-release", args=[first]), {"eta": "2100"})
    api(dispatcher).post(f"/api/v1/assignments/{second}/release/", {"eta": "2100"})

    arrivals = [f"{leg.eta.astimezone(leg.eta_zone):%H%M %Z}" for leg in TravelLeg.objects.order_by("pk")]
    assert arrivals == ["2130 MDT", "2130 MDT", "2100 PDT", "2100 PDT"]


def test_a_leg_runs_forward_and_is_entered_by_one_of_its_ends(office, evening):
    out, etd = send(coded_fire(), resource(at="NV-EIC"), status="committed"), t("2026-07-22 18:00-06")
    sound = {"by": None, "assignment_id": out.pk, "etd": etd, "eta": etd + timedelta(minutes=1)}
    for wrong in (
        {"eta": etd},
        {"eta": etd + timedelta(days=31)},
        {"mode": "mule"},
        {"eta_time_zone": "Utah"},
    ):
        with pytest.raises(ValidationError):
            add_leg(**sound | wrong)
    with pytest.raises(PermissionDenied):
        add_leg(**sound | {"by": person("dispatcher", "ID-BDC")})
    for code in ("NV-EIC", "UT-NUC"):
        add_leg(**sound | {"by": person("dispatcher", code)})
    assert out.legs.count() == 2


@given(
    st.integers(40, 50), st.integers(15, 25), st.sampled_from(["", "FFT2", "HECM", "SMKJ", "HRAP", "HMGB"])
)
def test_a_pack_is_45_lb_and_web_gear_20_except_for_jumpers_rappellers_and_helicopter_managers(
    pack, web_gear, position
):
    manifest = Manifest([Passenger("Seat 1", position, 180, pack, web_gear)])
    over = 0 if position in ("SMKJ", "HRAP", "HMGB") else (pack > 45) + (web_gear > 20)
    assert (len(manifest.faults), manifest.body, manifest.baggage) == (over, 180, pack + web_gear)


def test_a_crew_is_5300_lb_with_its_equipment_and_6625_with_25_people():
    def is_over(people, total):
        crew = [Passenger("Seat", "", 150, 45, 20)] * people
        return bool(Manifest(crew, equipment=total - 215 * people, is_crew=True).faults)

    assert [is_over(20, 5300), is_over(20, 5301), is_over(24, 5301)] == [False, True, True]
    assert [is_over(25, 6625), is_over(25, 6626)] == [False, True]


def test_a_cimt_has_300_lb_extra_among_those_named_for_it():
    def is_over(*extras, is_named=True, is_cimt=True):
        team = [Passenger("Chief", "", 180, 45 + extra, 20, is_named) for extra in extras]
        return bool(Manifest(team, is_team=is_cimt, is_cimt=is_cimt).faults)

    assert [is_over(150, 150), is_over(150, 151)] == [False, True]
    assert [is_over(1, is_named=False), is_over(1, is_cimt=False)] == [True, True]


def test_the_printed_manifest_shows_body_and_baggage_apart_and_what_is_over(desk):
    crew, jumpers = resource(AWKWARD, "CR1", equipment_pounds=5000), resource("Load 1", "SMKJ")

    def printed():
        return pdf_text(desk.get(reverse("resource-manifest", args=[crew.pk])).content)

    assert AWKWARD in printed()
    for listed in (crew, jumpers):
        add_member(
            by=None, resource_id=listed.pk, name="Sawyer", body_pounds=240, pack_pounds=46, web_gear_pounds=20
        )
    add_member(by=None, resource_id=crew.pk, name="W" * 120, position="W" * 40)
    remove_member(by=None, member_id=add_member(by=None, resource_id=crew.pk, name="Gone", body_pounds=99).pk)

    text = printed()
    expected = [
        "Sawyer 240 46 20 66",
        "Total (lb) 5,306",
        "limit of 45 lb",
        "limit of 5,300 lb",
        "No body weight",
    ]
    assert [each for each in expected if each not in text] == []
    assert "Gone" not in text
    assert manifest_of(jumpers).faults == []


@pytest.mark.failure("bare-record")
def test_the_resource_order_prints_with_the_least_and_the_most_that_a_request_can_say(desk, evening):
    bare = fire("Bare", protecting_unit="UT-UWF")
    least = order(bare, is_initial_attack=True)
    assert "E-1" in pdf_text(desk.get(reverse("request-pdf", args=[least.pk])).content)

    needs = " ".join(f"word{n:03}" for n in range(249))
    aircraft = {
        "frequencies": "168.625 " * 60,
        "contacts": AWKWARD,
        "hazards": "Wires\n" * 80,
        "flight_restriction": "W" * 500,
    }
    juniper = coded_fire(place="W" * 200, commander=AWKWARD)
    out = send(
        juniper, resource("W" * 80, "HEL3"), status="committed", special_needs=needs, description="W" * 200,
        deliver_to="Helibase\n" * 28, charge_code="W" * 60, **aircraft,
    )  # fmt: skip
    for day in range(1, 15):
        etd = t(f"2026-08-{day:02} 08:00-06")
        add_leg(by=None, assignment_id=out.pk, etd=etd, eta=etd + timedelta(hours=1))

    for name, pk in (("request-pdf", out.request_id), ("incident-order-pdf", juniper.pk)):
        text = pdf_text(desk.get(reverse(name, args=[pk])).content)
        expected = ["A-1", juniper.fire_code, f"Contacts: {AWKWARD}", "Aug 14", *needs.split()]
        assert [each for each in expected if each not in text] == []


def test_an_order_of_200_requests_prints_each_in_order_under_headings(desk, django_assert_max_num_queries):
    juniper = coded_fire()
    first = ResourceRequest.objects.filter(pk=order(juniper).pk).values().get()
    ResourceRequest.objects.bulk_create(
        ResourceRequest(**first | {"id": None, "number": f"E-{n}"}) for n in range(200, 1, -1)
    )
    with django_assert_max_num_queries(15):
        content = desk.get(reverse("incident-order-pdf", args=[juniper.pk])).content

    sheets = [page.extract_text() for page in PdfReader(io.BytesIO(content)).pages]
    numbers = [word for sheet in sheets for word in sheet.split() if word.startswith("E-")]
    assert numbers == [f"E-{n}" for n in range(1, 201)]
    assert all("Resource requested" in sheet and "Juniper" in sheet for sheet in sheets)
