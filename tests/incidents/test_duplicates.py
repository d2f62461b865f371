from datetime import timedelta
from itertools import combinations

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from hypothesis import given
from hypothesis import strategies as st

from incidents.models import DuplicatePair, Incident, IncidentSettings
from incidents.rules.duplicates import Closeness, Start, are_close, close_pairs
from incidents.rules.locations import Point
from incidents.selectors.review import open_pairs
from incidents.services.accidents import record_accident, update_accident
from incidents.services.differences import take_imported
from incidents.services.duplicates import undo_duplicate
from incidents.services.log import add_log_entry
from incidents.services.merges import undo_merge
from incidents.services.voiding import restore_incident, void_incident
from reporting.ics209.services.filings import record_filing, withdraw_filing
from tests.helpers import (
    change,
    due,
    duplicated,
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

NOON, NOW = t("2026-07-22 12:00-06"), "2026-07-22 17:10-06"
ELKO = {"center": "NV-EIC", "protecting_unit": "NV-EKD"}
ELKO_ROW = {"DispatchCenterID": "NVEIC", "POOProtectingUnit": "NVEKD"}
MILE = 1 / 69.09  # in degrees of latitude
LIMIT = Closeness(0.5, timedelta(hours=6))


@pytest.fixture
def ours(evening, office):
    return fire("Pilot", acres=400, latitude=41, longitude=-114, discovered_at=NOON)


@pytest.fixture
def theirs(ours):
    facts = {"acres": 350, "fire_code": "AB12", "cause": "lightning"}
    return fire("State Line", latitude=41.002, longitude=-114, discovered_at=NOON, **facts, **ELKO)


@pytest.mark.parametrize(
    ("miles", "minutes", "is_likely"),
    [(0.49, 360, True), (0.51, 0, False), (0, 361, False), (-0.49, -360, True)],
)
def test_half_a_mile_and_six_hours_by_form_api_and_import(ours, desk, tmp_path, miles, minutes, is_likely):
    latitude, at = 41 + miles * MILE, (NOON - timedelta(minutes=minutes)).isoformat()
    typed = {"position": f"{latitude}, -114", "discovered_at": at}
    assert ("Pilot (UT-UWF-000001)" in words(desk.get("/incidents/hints/", typed))) == is_likely
    assert len(desk.get("/api/v1/checks/duplicates/", typed).json()) == is_likely
    load(tmp_path, [row(7, x="-114", y=str(latitude), FireDiscoveryDateTime=at, **ELKO_ROW)])
    assert open_pairs().count() == is_likely


@given(
    st.floats(18, 71),
    st.lists(
        st.tuples(st.integers(0, 2), st.integers(0, 900), st.floats(0, 0.02), st.floats(0, 0.04)), max_size=6
    ),
)
def test_the_grid_finds_what_comparing_every_pair_would(latitude, rows):
    starts = [
        Start(number, center, NOON + timedelta(minutes=minutes), Point(latitude + north, -114 + east))
        for number, (center, minutes, north, east) in enumerate(rows)
    ]
    expected = {
        frozenset((one.id, other.id))
        for one, other in combinations(starts, 2)
        if one.center != other.center and are_close(one, other, LIMIT)
    }
    assert {frozenset((one.id, other.id)) for one, other in close_pairs(starts, LIMIT)} == expected


def test_thousands_of_fires_on_one_point_make_few_pairs_each():
    starts = [Start(number, number % 2, NOON, Point(41, -114)) for number in range(2000)]
    assert len(list(close_pairs(starts, LIMIT))) <= 5 * 2000


def test_the_limits_are_settings(ours):
    IncidentSettings.objects.update(duplicate_miles=2)
    fire("Far", latitude=41 + 1.9 * MILE, longitude=-114, discovered_at=NOON, **ELKO)
    assert open_pairs().count() == 1


@pytest.mark.parametrize(("ticked", "queued"), [({}, 1), ({"is_different": "on"}, 0)])
def test_the_form_shows_a_likely_duplicate_before_it_saves(ours, pages, ticked, queued):
    client = pages(person("dispatcher", "NV-EIC"))
    typed = {"name": "State Line", "category": "WF", "position": "41.002 -114", **ELKO}
    with nothing_changes():
        first = client.post("/incidents/new/", typed)
    assert "Pilot (UT-UWF-000001), UT-NUC: 0.14 miles away" in words(first)
    assert client.post("/incidents/new/", typed | ticked | {"seen": ours.pk}).status_code == 302
    assert (DuplicatePair.objects.count(), open_pairs().count()) == (1, queued)


def test_the_api_saves_warns_and_queues_only_another_centers_fire(ours, admin, api):
    sent = {"name": "Again", "position": "41.001 -114", "protecting_unit": "UT-UWF", "center": "UT-NUC"}
    assert "same fire as Pilot" in words(api(admin).post("/api/v1/incidents/", sent))
    assert (
        api(admin).post("/api/v1/incidents/", sent | ELKO | {"name": "Burn RX", "category": "RX"}).status_code
        == 201
    )
    assert not open_pairs().exists()
    api(admin).post("/api/v1/incidents/", sent | ELKO | {"name": "Third"})
    queue = api(admin).get("/api/v1/duplicates/?decision=open").json()["results"]
    assert {(pair["first"]["name"], pair["second"]["name"]) for pair in queue} == {
        ("Pilot", "Third"),
        ("Again", "Third"),
    }


def test_a_position_added_later_is_checked_too(ours):
    later = fire("Later", discovered_at=NOON, **ELKO)
    assert "up for review" in change(later, latitude=41, longitude=-114).warnings[0]


def test_two_records_under_one_identifier_are_queued(evening, office, tmp_path):
    report = load(tmp_path, [row(1), row(2, UniqueFireIdentifier=row(1)["UniqueFireIdentifier"], y="38")])
    assert (open_pairs().get().reason, "1 new pair" in said(report)) == ("same_identifier", True)


def test_a_pair_that_is_both_real_is_never_asked_again(ours, theirs, desk, tmp_path):
    pair = open_pairs().get()
    assert "1 possible duplicate" in words(desk.get("/"))
    assert "Pilot UT-UWF-000001" in words(desk.get("/review/"))
    assert ("Acres", "400", "350") in desk.get(pair.get_absolute_url()).context["rows"]
    desk.post(f"/review/{pair.pk}/both/")
    change(theirs, latitude=41.001, longitude=-114)
    load(tmp_path, [row(9, FireDiscoveryDateTime=NOON.isoformat())])
    assert (open_pairs().count(), totals()) == (0, (3, 1984.5))


@pytest.mark.failure("entered-twice")
def test_when_two_centers_enter_one_fire_both_numbers_lead_to_it_and_it_counts_once(ours, theirs, pages, api):
    elko, pair = person("dispatcher", "NV-EIC"), open_pairs().get()
    client = pages(elko)
    add_log_entry(by=elko, incident_id=theirs.pk, text="Engine 1946 on scene")
    record_filing(by=elko, incident_id=theirs.pk)
    assert client.post(f"/review/{pair.pk}/keep/{ours.pk}/").status_code == 302

    for number in ("UT-UWF-000001", "NV-EKD-000001", "2026-NVEKD-000001"):
        assert client.get("/search/", {"q": number}, follow=True).context["incident"] == ours
        assert [
            each["id"] for each in api(elko).get("/api/v1/incidents/", {"q": number}).json()["results"]
        ] == [ours.pk]
    assert (
        api(elko).get("/api/v1/incidents/?unique_fire_id=2026-NVEKD-000001").json()["results"][0]["id"]
        == ours.pk
    )
    page = words(client.get(theirs.get_absolute_url(), follow=True))
    assert all(part in page for part in ("its number leads here", "Engine 1946 on scene", "Initial filed"))

    assert (totals(), list(exported_rows()), due(NOW)) == ((1, 400), ["Pilot"], [])
    assert client.get("/?center=all").context["board"].figures["active"] == 1
    assert (fresh(ours).fire_code, fresh(ours).cause, fresh(ours).latitude) == ("AB12", "lightning", 41)
    assert fire("Next", **ELKO).unique_fire_id == "2026-NVEKD-000002"
    assert "Work on Pilot" in words(api(elko).post(f"/api/v1/incidents/{theirs.pk}/log/", {"text": "More"}))
    with pytest.raises(ValidationError, match="Undo that under Review"):
        restore_incident(by=None, incident_id=theirs.pk)


def test_a_center_gives_up_only_its_own_record(ours, theirs, dispatcher, api):
    with pytest.raises(PermissionDenied):
        duplicated(theirs, of=ours, by=dispatcher)
    route = f"/api/v1/duplicates/{open_pairs().get().pk}/"
    assert api(person("viewer")).post(f"{route}keep-both/").status_code == 403
    assert (
        api(person("intel_coordinator")).post(f"{route}keep/", {"kept": ours.pk}).json()["decision"]
        == "duplicate"
    )
    assert "decided already" in words(api(dispatcher).post(f"{route}keep/", {"kept": theirs.pk}))


def test_undo_gives_back_what_moved_and_leaves_what_was_added(ours, theirs):
    add_log_entry(by=None, incident_id=theirs.pk, text="Theirs")
    record_filing(by=None, incident_id=theirs.pk)
    record_accident(by=None, incident_id=theirs.pk, kind="serious_injury")
    pair = duplicated(theirs, of=ours)
    assert (fresh(ours).injuries, due(NOW, "accident")[0].incident_id) == (1, ours.pk)
    add_log_entry(by=None, incident_id=ours.pk, text="Since")
    undo_duplicate(by=None, pair_id=pair.pk)
    ours, theirs = fresh(ours), fresh(theirs)
    assert [each.log.get(is_automatic=False).text for each in (ours, theirs)] == ["Since", "Theirs"]
    assert (ours.fire_code, ours.injuries, ours.ics209_status, ours.former_fire_ids) == ("", None, "", "")
    assert (theirs.fire_code, theirs.injuries, theirs.filings.count(), theirs.marks.count()) == (
        "AB12",
        1,
        1,
        1,
    )
    assert (totals(), open_pairs().count()) == ((2, 750), 1)


def test_taking_back_a_filing_that_moved_leaves_the_kept_records_own(ours, theirs):
    record_filing(by=None, incident_id=ours.pk, filed_at=t("2026-07-22 13:00-06"))
    moved = record_filing(by=None, incident_id=theirs.pk, report="final")
    duplicated(theirs, of=ours)
    assert fresh(ours).ics209_status == "final"
    withdraw_filing(by=None, filing_id=moved.pk)
    assert fresh(ours).ics209_status == "initial"


def test_the_kept_record_takes_the_duplicates_place_in_its_complex(ours, theirs):
    made = grouped(theirs, fire("Other", acres=1))
    pair = duplicated(theirs, of=ours)
    assert (fresh(ours).complex, fresh(made).acres) == (made, 401)
    undo_duplicate(by=None, pair_id=pair.pk)
    assert (fresh(ours).complex, fresh(theirs).complex, fresh(made).acres) == (None, made, 351)
    with pytest.raises(ValidationError, match="Add the fire to the complex"):
        duplicated(ours, of=made)


def test_a_record_kept_over_its_imported_duplicate_follows_the_source(ours, tmp_path):
    imported = row(7, x="-114", y="41", FireDiscoveryDateTime=NOON.isoformat(), **ELKO_ROW)
    load(tmp_path, [imported])
    duplicated(Incident.objects.get(name="Sage 7"), of=ours)
    load(tmp_path, [imported | {"ModifiedOnDateTime_dt": "2026-07-22T23:00:00Z", "PercentContained": "40"}])
    assert (fresh(ours).percent_contained, fresh(ours).unique_fire_id, totals()) == (
        40,
        "2026-UTUWF-000001",
        (1, 400),
    )


@pytest.mark.failure("void-lingers")
def test_a_void_record_leaves_every_queue_and_clock_and_stays_in_history(ours, theirs, desk, dispatcher, api):
    record_accident(by=None, incident_id=ours.pk, kind="entrapment")
    api(dispatcher).post("/api/v1/border-fires/", {"incident": ours.pk, "neighbor_gacc": "RMCC"})

    def kinds():
        return {line["kind"] for line in desk.get("/api/v1/obligations/?center=UT-NUC").json()["results"]}

    assert kinds() == {"accident", "border", "ics209"}
    void_incident(by=dispatcher, incident_id=ours.pk, reason="A test of the siren")
    assert (kinds(), open_pairs().count(), totals(), list(exported_rows())) == (
        set(),
        0,
        (1, 350),
        ["State Line"],
    )
    assert (
        desk.get("/incidents/hints/", {"position": "40.9935 -114", "discovered_at": "1200"}).context["likely"]
        == []
    )
    assert "A test of the siren" in words(desk.get(f"/incidents/{ours.pk}/history/"))


def later_row(**cells):
    return row(7, ModifiedOnDateTime_dt="2026-07-22T23:00:00Z", **cells)


def test_undo_gives_back_what_the_duplicates_rows_brought_since(evening, office, tmp_path):
    load(tmp_path, [row(7, IncidentSize="100")])
    imported, entered = Incident.objects.get(), fire("Entered", discovered_at=NOON)
    pair = duplicated(imported, of=entered)
    load(tmp_path, [later_row(IncidentSize="500", FireOutDateTime="2026-07-22T22:00:00Z")])
    assert totals() == (1, 500)
    undo_duplicate(by=None, pair_id=pair.pk)
    assert (totals(), fresh(entered).acres, fresh(entered).out_at) == ((2, 500), None, None)
    assert (fresh(imported).out_at, entered.readings.count()) == (t("2026-07-22 22:00Z"), 0)


def test_the_last_of_a_chain_of_duplicates_follows_the_source(evening, office, tmp_path):
    load(tmp_path, [row(7, IncidentSize="100")])
    imported, second, third = Incident.objects.get(), fire("Second"), fire("Third")
    duplicated(imported, of=second)
    duplicated(second, of=third)
    load(tmp_path, [later_row(IncidentSize="900")])
    assert (fresh(third).acres, totals()) == (900, (1, 900))


def test_a_blank_at_the_source_does_not_wipe_what_a_duplicate_filled_in(evening, office, tmp_path):
    rows = [row(1, IncidentSize="500"), row(2, IncidentSize="")]
    load(tmp_path, rows)
    duplicated(Incident.objects.get(name="Sage 1"), of=Incident.objects.get(name="Sage 2"))
    load(tmp_path, rows)
    assert totals() == (1, 500)


@pytest.mark.parametrize(
    ("facts", "caution"),
    [
        ({"acres": 1}, "stays at 1 acre, not the other's 400"),
        ({"out_at": NOON}, "is out and the other is not"),
        ({"category": "FA"}, "no longer as WF"),
        ({"other_gacc": "RMCC"}, "every clock here stops"),
    ],
)
def test_what_would_stop_counting_is_said_first(ours, desk, dispatcher, api, facts, caution):
    kept = fire("Kept", discovered_at=NOON, **facts)
    pair = api(dispatcher).post("/api/v1/duplicates/", {"first": ours.pk, "second": kept.pk}).json()["id"]
    assert caution in words(desk.get(f"/review/{pair}/keep/{kept.pk}/"))
    assert caution in words(api(dispatcher).post(f"/api/v1/duplicates/{pair}/keep/", {"kept": kept.pk}))


def test_deciding_on_two_old_imports_puts_neither_on_the_board(evening, office, tmp_path):
    old = {"FireDiscoveryDateTime": "2015-08-11T01:00:00Z", "ModifiedOnDateTime_dt": "2015-10-20T01:00:00Z"}
    load(tmp_path, [row(1, **old), row(2, **old, **ELKO_ROW)])
    pair = duplicated(Incident.objects.get(name="Sage 2"), of=Incident.objects.get(name="Sage 1"))
    assert due(NOW) == []
    undo_duplicate(by=None, pair_id=pair.pk)
    assert due(NOW) == []


def test_undo_counts_an_accident_as_it_now_stands(ours, theirs):
    accident = record_accident(by=None, incident_id=theirs.pk, kind="fatality", people=2)
    pair = duplicated(theirs, of=ours)
    update_accident(by=None, accident_id=accident.pk, people=1)
    undo_duplicate(by=None, pair_id=pair.pk)
    assert (fresh(ours).fatalities, fresh(theirs).fatalities) == (0, 1)


@pytest.mark.parametrize("own_acres", [None, 50])
def test_undo_leaves_the_kept_record_none_of_the_duplicates_acres(evening, office, tmp_path, own_acres):
    load(tmp_path, [row(7, IncidentSize="400")])
    imported, entered, small = (
        Incident.objects.get(),
        fire("Entered", acres=own_acres),
        fire("Small", acres=30),
    )
    pair = duplicated(imported, of=entered)
    merge = merged(entered, small)
    load(tmp_path, [later_row(IncidentSize="800")])
    undo_merge(by=None, merge_id=merge.pk, reason="In error")
    if own_acres:
        load(tmp_path, [later_row(IncidentSize="800")])
        take_imported(by=None, difference_id=entered.differences.get(field="acres").pk)
    undo_duplicate(by=None, pair_id=pair.pk)
    assert (fresh(entered).acres, totals()) == (own_acres, (3, 830 + (own_acres or 0)))


def test_a_duplicate_complex_hands_over_its_fires_and_gets_them_back(ours, theirs, tmp_path):
    made = grouped(ours, theirs, name="Moon Complex")
    load(tmp_path, [row(9, IncidentName="MOON COMPLEX", IncidentTypeCategory="CX", IncidentSize="9000")])
    imported = open_pairs().get(reason="same_name").second
    pair = duplicated(made, of=imported)
    assert (fresh(imported).acres, imported.members.count()) == (750, 2)
    undo_duplicate(by=None, pair_id=pair.pk)
    assert (fresh(imported).acres, fresh(made).acres) == (9000, 750)


def test_a_pair_is_reported_decided_reopened_and_undone_by_page(evening, desk):
    one, other = fire("One", acres=5), fire("Other", acres=4)
    address = desk.post(f"/incidents/{one.pk}/duplicate/", {"other": other.pk})["Location"]
    steps = [
        ("both/", "both_real", 2),
        ("again/", "open", 2),
        (f"keep/{one.pk}/", "duplicate", 1),
        ("undo/", "open", 2),
    ]
    for step, decision, fires in steps:
        desk.post(address + step)
        assert (DuplicatePair.objects.get().decision, totals()[0]) == (decision, fires)
