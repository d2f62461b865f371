from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import IntegrityError

from incidents.models import Incident, Membership
from incidents.selectors.sources import incident_history
from incidents.services.accidents import record_accident
from incidents.services.complexes import add_members, withdraw_member
from incidents.services.voiding import restore_incident, void_incident
from reporting.ics209.services.filings import record_filing
from tests.helpers import (
    change,
    counts,
    due,
    exported_rows,
    fire,
    fresh,
    grouped,
    load,
    merged,
    nothing_changes,
    person,
    row,
    said,
    t,
    totals,
    words,
)  # fmt: skip

pytestmark = pytest.mark.usefixtures("evening", "office")

NOON, NOW = t("2026-07-22 12:00-06"), "2026-07-22 17:10-06"


@pytest.fixture
def faithful():
    return fire(
        "Faithful", acres=60, cost=Decimal(1000), injuries=2, latitude=40, longitude=-111, discovered_at=NOON
    )


@pytest.fixture
def mammoth():
    facts = {"cost": Decimal("250.50"), "fatalities": 1, "injuries": 1, "structures_destroyed": 4}
    return fire("Mammoth", acres=15.5, latitude=41, longitude=-112, discovered_at=NOON, **facts)


@pytest.fixture
def geyser(faithful, mammoth):
    return grouped(faithful, mammoth)


def test_it_has_its_own_number_no_place_or_start_and_is_never_a_fire(dispatcher, api, faithful, mammoth):
    answer = api(dispatcher).post(
        "/api/v1/complexes/", {"name": "Geyser Complex", "fires": [faithful.pk, mammoth.pk]}
    )
    made = answer.json()
    assert (answer.status_code, made["unique_fire_id"], made["category"]) == (201, "2026-UTUWF-000003", "CX")
    assert (made["latitude"], made["discovered_at"]) == (None, None)
    assert made["centroid"] == {"latitude": 40.5, "longitude": -111.5}
    assert [member["name"] for member in made["members"]] == ["Faithful", "Mammoth"]
    assert totals() == (2, Decimal("75.5"))


def test_it_sums_acres_cost_and_casualties_but_not_structures(geyser, faithful, mammoth):
    def figures():
        now = fresh(geyser)
        return now.acres, now.cost, now.fatalities, now.injuries, now.structures_destroyed

    assert figures() == (Decimal("75.5"), Decimal("1250.50"), 1, 3, None)
    change(faithful, acres=100)
    assert figures()[0] == Decimal("115.5")
    assert withdraw_member(by=None, fire_id=mammoth.pk).warnings[0].startswith("Geyser Complex now has fewer")
    assert figures() == (100, 1000, None, 2, None)


def test_its_page_shows_the_family_and_the_board_places_it_at_the_centroid(desk, geyser, faithful):
    page = words(desk.get(geyser.get_absolute_url()))
    assert all(part in page for part in ("Faithful UT-UWF-000001", "In all 75.5", "40.500000, -111.500000"))
    assert "Part of Geyser Complex" in words(desk.get(faithful.get_absolute_url()))
    board = desk.get("/").context["board"]
    assert {"Geyser Complex": [40.5, -111.5]}.items() <= {
        m["name"]: m["point"] for m in board.markers
    }.items()
    assert (board.figures["active"], board.figures["acres"]) == (2, Decimal("75.5"))


@pytest.mark.parametrize(
    ("name", "chosen", "refusal"),
    [
        ("Basin Complex", ["Lone"], "at least two wildfires"),
        ("Basin", ["Lone", "Other"], "needs the word Complex"),
        ("Lone Complex", ["Lone", "Other"], "Give the complex another name"),
        ("Basin Complex", ["Lone", "Mammoth"], "withdraw it first"),
        ("Basin Complex", ["Lone", "Unit 4 RX"], "not a wildfire"),
        ("Basin Complex", ["Lone", "Geyser Complex"], "Move its fires instead"),
    ],
)
def test_a_forbidden_complex_is_refused_by_page_and_api_alike(
    desk, dispatcher, api, geyser, name, chosen, refusal
):
    fire("Lone"), fire("Other"), fire("Unit 4 RX", category="RX")
    sent = {
        "name": name,
        "fires": [Incident.objects.get(name=each).pk for each in chosen],
        "charge_method": "members",
    }
    with nothing_changes():
        page, answer = desk.post("/complexes/new/", sent), api(dispatcher).post("/api/v1/complexes/", sent)
    assert (page.status_code, answer.status_code) == (422, 400)
    assert refusal in words(page)
    assert refusal in words(answer)


def test_it_is_not_named_after_a_fire_that_joins_later(geyser):
    with pytest.raises(ValidationError, match="not named after one of its fires"):
        add_members(by=None, complex_id=geyser.pk, fires=[fire("GEYSER").pk])


def test_a_fire_never_becomes_a_complex_by_page_api_or_import(
    desk, dispatcher, api, geyser, faithful, tmp_path
):
    with nothing_changes():
        for record, category in ((fresh(faithful), "CX"), (geyser, "WF")):
            headers = {"If-Match": str(record.version)}
            answer = api(dispatcher).patch(
                f"/api/v1/incidents/{record.pk}/", {"category": category}, headers=headers
            )
            assert "never becomes a complex" in words(answer)
        sent = {"name": "Old Complex", "category": "CX", "protecting_unit": "UT-UWF", "center": "UT-NUC"}
        page = desk.post(f"/incidents/{faithful.pk}/edit/", sent | {"version": fresh(faithful).version})
        assert "Make a new complex from this fire" in words(page)
    load(tmp_path, [row(9)])
    report = load(tmp_path, [row(9, IncidentTypeCategory="CX", ModifiedOnDateTime_dt="2026-07-22T18:00:00Z")])
    assert (Incident.objects.get(name="Sage 9").category_id, "never becomes" in said(report)) == ("WF", True)


@pytest.mark.parametrize(
    "facts",
    [
        {"acres": 5},
        {"injuries": 9},
        {"structures_destroyed": 1},
        {"latitude": 40, "longitude": -111},
        {"discovered_at": NOON},
    ],
)
def test_what_belongs_to_its_fires_is_not_typed_on_it(geyser, facts):
    with nothing_changes(), pytest.raises(ValidationError, match="its fires"):
        change(geyser, **facts)


@pytest.mark.failure("unrecorded-change")
def test_each_change_of_members_is_in_the_history_with_who_and_when(pages, api, geyser, mammoth, evening):
    day, night, late = person("dispatcher", "UT-NUC"), person("dispatcher", "UT-NUC"), fire("Late")
    evening.move_to(t("2026-07-22 18:00-06"))
    pages(day).post(f"/incidents/{geyser.pk}/members/", {"fires": [late.pk]})
    evening.move_to(t("2026-07-22 19:00-06"))
    api(night).post(
        f"/api/v1/complexes/{geyser.pk}/withdraw/", {"fire": mammoth.pk, "reason": "Its own team"}
    )
    told = {(each.reason, each.by, each.at) for each in incident_history(geyser)}
    assert {
        ("Late joined", str(day), t("2026-07-22 18:00-06")),
        ("Mammoth withdrawn", str(night), t("2026-07-22 19:00-06")),
    } <= told
    assert "Mammoth withdrawn" in words(pages(day).get(f"/incidents/{geyser.pk}/history/"))
    assert incident_history(mammoth)[0].by == str(night)
    dated = api(day).get(f"/api/v1/complexes/{geyser.pk}/members/").json()["results"]
    assert [(each["joined_by"], each["left_by"]) for each in dated] == [
        (None, None),
        (None, night.username),
        (day.username, None),
    ]


def test_a_fire_moves_between_complexes_and_is_in_one_at_a_time(geyser, mammoth):
    withdraw_member(by=None, fire_id=mammoth.pk)
    other = grouped(mammoth, fire("Norris"), name="Basin Complex")
    assert [tie.complex for tie in mammoth.complex_memberships.all()] == [geyser, other]
    with pytest.raises(IntegrityError):
        Membership.objects.create(complex=geyser, fire=mammoth, joined_at=NOON)


def test_fires_of_two_centers_are_grouped_by_the_gacc(dispatcher, faithful):
    theirs = fire("Ruby", center="NV-EIC", protecting_unit="NV-EKD")
    for refused in (dispatcher, person("viewer"), person("intel_coordinator")):
        with pytest.raises(PermissionDenied):
            grouped(faithful, theirs, by=refused)
    assert grouped(faithful, theirs, by=person("gacc_coordinator")).center.code == "UT-NUC"


@pytest.mark.parametrize(
    ("details", "refusal"),
    [
        ({"fire_code": "NEW1"}, "the complex has none"),
        ({"charge_method": "members_and_complex"}, "needs a new FireCode"),
        ({"charge_method": "members_and_complex", "fire_code": "NEW1"}, None),
        ({"charge_method": "members_and_complex", "fire_code": "B2B2"}, "belongs to Faithful"),
        ({"charge_method": "members_and_complex", "fire_code": "A1A1"}, "a code never used"),
        ({"charge_method": "other"}, "Write down the method"),
        ({"charge_method": "other", "charge_reason": "A cost share agreement"}, None),
    ],
)
def test_the_three_charge_methods(faithful, mammoth, details, refusal):
    change(faithful, fire_code="A1A1")
    change(faithful, fire_code="B2B2")
    if refusal:
        with pytest.raises(ValidationError, match=refusal):
            grouped(faithful, mammoth, **details)
    else:
        assert grouped(faithful, mammoth, **details).charge_method == details["charge_method"]


def test_members_without_a_code_are_named(geyser):
    saved = add_members(by=None, complex_id=geyser.pk, fires=[fire("Coded", fire_code="C3C3").pk])
    assert saved.warnings == [
        "This charge method needs a code for each fire, and there is none for Faithful and Mammoth."
    ]


def test_the_complex_reports_and_a_member_closes_its_own_series(faithful, mammoth):
    change(faithful, acres=150, fuel_group="timber")
    change(mammoth, fuel_group="grass")
    record_filing(by=None, incident_id=faithful.pk)
    grouped(faithful, mammoth)
    assert {(line.title, line.due_at) for line in due(NOW)} == {
        ("209 final, Faithful", t("2026-07-22 18:00-06")),
        ("209 initial, Geyser Complex", t("2026-07-22 18:00-06")),
    }


def test_a_merged_fire_counts_once_in_a_complex(geyser, faithful, mammoth):
    outside, far = fire("Outside", acres=1000), fire("Far", acres=1)
    merged(faithful, mammoth)
    assert fresh(geyser).acres == Decimal("75.5")
    merged(outside, faithful)
    assert fresh(geyser).acres == Decimal("75.5")
    other = grouped(outside, far, name="Basin Complex")
    assert (fresh(geyser).acres, other.acres) == (0, Decimal("1076.5"))


def test_voiding_takes_it_apart_and_restoring_puts_it_back(geyser, faithful, mammoth):
    void_incident(by=None, incident_id=mammoth.pk, reason="In error")
    assert fresh(geyser).acres == 60
    restore_incident(by=None, incident_id=mammoth.pk)
    void_incident(by=None, incident_id=geyser.pk, reason="In error")
    assert not Incident.objects.filter(is_complex_member=True).exists()
    assert restore_incident(by=None, incident_id=geyser.pk).acres == Decimal("75.5")


MOON = row(1, IncidentName="Moon Complex", IncidentTypeCategory="CX", IncidentSize="3000")
MEMBERS = [row(number, IsCpxChild="1", CpxName="Moon Complex", CpxID=MOON["IrwinID"]) for number in (2, 3)]


@pytest.mark.parametrize("files", [[MEMBERS, [MOON]], [[MOON], MEMBERS], [[*MEMBERS, MOON]]])
def test_members_and_their_complex_are_linked_whichever_comes_first(tmp_path, files):
    for rows in files:
        load(tmp_path, rows)
    moon = Incident.objects.get(name="Moon Complex")
    assert (moon.members.count(), moon.acres, moon.source_acres, moon.point) == (2, 2469, 3000, None)
    assert totals() == (2, 2469)
    with nothing_changes():
        assert counts(load(tmp_path, [*MEMBERS, MOON])) == {"unchanged": 3}


def test_the_source_takes_a_member_out_but_does_not_undo_a_withdrawal_here(tmp_path):
    load(tmp_path, [MOON, *MEMBERS])
    ours = Incident.objects.get(name="Sage 2")
    withdraw_member(by=None, fire_id=ours.pk)
    later = {"ModifiedOnDateTime_dt": "2026-07-22T20:00:00Z"}
    load(tmp_path, [MEMBERS[0] | later, row(3, IsCpxChild="0", **later)])
    assert not Incident.objects.filter(complex__isnull=False).exists()
    assert Membership.objects.filter(left_at__isnull=False).count() == 2
    assert str(ours.differences.get()) == "complex: Moon Complex"


def test_an_export_names_a_complex_made_here(geyser):
    change(geyser, name="Basin Complex")
    assert [(line["IsCpxChild"], line["CpxName"]) for line in exported_rows().values()] == [
        ("1", "Basin Complex"), ("1", "Basin Complex"), ("0", ""),
    ]  # fmt: skip


def test_an_imported_complex_opens_without_members_and_is_empty_once_they_have_left(desk, tmp_path):
    load(tmp_path, [MOON])
    moon = Incident.objects.get()
    assert "Its size is its source's" in words(desk.get(moon.get_absolute_url()))
    load(tmp_path, MEMBERS)
    for member in moon.members.all():
        withdraw_member(by=None, fire_id=member.pk)
    load(tmp_path, [MOON])
    assert (fresh(moon).acres, desk.get(moon.get_absolute_url()).status_code) == (0, 200)


@pytest.mark.parametrize("reason", ["A CIMT is assigned", "A serious injury"])
def test_a_report_that_a_fire_owed_is_not_lost_by_joining_or_leaving(faithful, mammoth, reason):
    if "CIMT" in reason:
        change(faithful, organization="cimt")
    else:
        record_accident(by=None, incident_id=faithful.pk, kind="serious_injury")
    made = grouped(faithful, mammoth)
    assert [(line.title, line.reasons) for line in due(NOW)] == [("209 initial, Geyser Complex", (reason,))]
    void_incident(by=None, incident_id=made.pk, reason="In error")
    assert [line.title for line in due(NOW)] == ["209 initial, Faithful"]


def test_it_is_not_out_while_its_fires_burn(geyser, faithful, mammoth):
    change(faithful, out_at=t(NOW))
    with pytest.raises(ValidationError, match="still reports for Mammoth"):
        change(geyser, out_at=t(NOW))
    change(mammoth, out_at=t(NOW))
    assert change(geyser, out_at=t(NOW)).incident.out_at == t(NOW)


def test_members_of_unknown_size_do_not_make_it_zero_acres(tmp_path):
    load(tmp_path, [MOON, MEMBERS[0] | {"IncidentSize": ""}])
    made = grouped(fire("Alder"), fire("Birch"))
    assert (Incident.objects.get(name="Moon Complex").acres, made.acres) == (3000, None)


def test_a_complex_made_here_takes_the_fires_that_were_waiting_for_it(desk, tmp_path):
    load(tmp_path, [*MEMBERS, row(4, IsCpxChild="1", CpxName="MOON COMPLEX", CpxID=MOON["IrwinID"])])
    waiting = desk.get("/search/?q=moon").context["found"]
    assert (len(waiting), grouped(*waiting[:2], name="Moon Complex").members.count()) == (3, 3)


def test_the_charge_method_is_changed_by_page_and_api(desk, dispatcher, api, geyser):
    typed = {"charge_method": "members_and_complex", "fire_code": "NEW1", "version": geyser.version}
    desk.post(f"/incidents/{geyser.pk}/charges/", typed)
    assert (fresh(geyser).charge_method, fresh(geyser).fire_code) == ("members_and_complex", "NEW1")
    calls, route = api(dispatcher), f"/api/v1/complexes/{geyser.pk}/"
    read = calls.get(route)
    headers = {"If-Match": read["ETag"]}
    assert "Use members/" in words(calls.patch(route, {"members": []}, headers=headers))
    sent = read.json() | {"charge_method": "other", "charge_reason": "A cost share agreement"}
    assert calls.patch(route, sent, headers=headers).json()["charge_reason"] == "A cost share agreement"


def test_members_join_by_api_and_leave_by_page_or_by_their_own_route(
    desk, dispatcher, api, geyser, faithful, mammoth
):
    late = fire("Late", acres=7)
    assert (
        api(dispatcher).post(f"/api/v1/complexes/{geyser.pk}/members/", {"fires": [late.pk]}).json()["acres"]
        == 82.5
    )
    desk.post(f"/incidents/{faithful.pk}/withdraw/")
    api(dispatcher).post(f"/api/v1/incidents/{mammoth.pk}/leave-complex/")
    assert (list(geyser.members.all()), fresh(geyser).acres) == ([late], 7)


def test_its_edit_page_asks_for_no_place_start_or_size(desk, geyser):
    page = desk.get(f"/incidents/{geyser.pk}/edit/")
    assert not page.context["form"].fields.keys() & {
        "position",
        "place",
        "ownership",
        "discovered_at",
        "acres",
    }
    assert "<h2>Where</h2>" not in page.text


def test_a_fire_that_joins_or_leaves_is_no_growth_of_the_complex_but_a_larger_final_size_is(office):
    alder, birch, cedar = fire("Alder", acres=100), fire("Birch", acres=20), fire("Cedar", acres=1000)
    made = grouped(alder, birch)
    add_members(by=None, complex_id=made.pk, fires=[cedar.pk])
    withdraw_member(by=None, fire_id=cedar.pk)
    merged(alder, birch, final_acres=Decimal(25))
    merged(alder, cedar)
    assert list(made.readings.values_list("acres", "merged_acres")) == [
        (120, 0), (1120, 1000), (120, -1000), (125, 0), (1125, 1000),
    ]  # fmt: skip
