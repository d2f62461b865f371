from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError

from incidents.models import Incident
from incidents.selectors.sources import incident_history, sourced_values
from incidents.services.log import add_log_entry, strike_log_entry
from incidents.services.shares import record_share
from incidents.services.voiding import restore_incident, void_incident
from tests.helpers import change, due, fire, load, person, row, t

FOUND = t("2026-07-22 12:00:30-06")


@pytest.fixture
def incident(office):
    return fire(discovered_at=FOUND, acres=5, latitude=40.12345678, longitude=-111.5, remarks="One\nTwo")


def opened(client, incident, part="edit"):
    """The form's fields as a browser would send them back."""
    form = client.get(f"/incidents/{incident.pk}/{part}/").context["form"]
    values = {field.name: field.value() for field in form}
    return {
        name: str(value).replace("\n", "\r\n") for name, value in values.items() if value not in (None, False)
    }


def log_of(incident):
    return [entry.text for entry in incident.log.all()]


def test_an_untouched_form_changes_nothing(desk, incident):
    page = desk.post(f"/incidents/{incident.pk}/edit/", opened(desk, incident), follow=True)
    assert "Nothing was changed" in page.text
    assert Incident.objects.get().version == 1


@pytest.mark.failure("two-editors")
def test_two_peoples_changes_to_different_fields_both_survive(desk, incident):
    mine = opened(desk, incident)
    change(incident, commander="Engine 4", remarks="Theirs")
    desk.post(f"/incidents/{incident.pk}/edit/", mine | {"acres": "40"})
    incident.refresh_from_db()
    assert (incident.acres, incident.commander, incident.remarks) == (40, "Engine 4", "Theirs")


@pytest.mark.failure("two-editors")
def test_the_same_field_shows_both_values_and_keeps_the_typing(desk, incident):
    mine = opened(desk, incident) | {"commander": "Engine 9", "place": "Mile 4"}
    change(incident, by=person("admin", username="other"), commander="Engine 4", cause="human")
    page = desk.post(f"/incidents/{incident.pk}/edit/", mine)
    form = page.context["form"]
    assert "other changed this to “Engine 4”" in form.errors["commander"][0]
    assert (form["commander"].value(), form["place"].value()) == ("Engine 9", "Mile 4")
    assert Incident.objects.get().place == ""

    desk.post(f"/incidents/{incident.pk}/edit/", form.data.dict())
    incident.refresh_from_db()
    assert (incident.commander, incident.place, incident.cause, incident.discovered_at) == (
        "Engine 9",
        "Mile 4",
        "human",
        FOUND,
    )


@pytest.mark.failure("two-editors")
def test_a_page_write_with_no_version_is_refused(desk, incident):
    page = desk.post(f"/incidents/{incident.pk}/size/", {"acres": "40"})
    assert "does not say which version" in page.text
    assert Incident.objects.get().acres == 5


@pytest.mark.failure("paper-log")
def test_a_size_entered_from_paper_takes_its_place_in_the_series(incident):
    change(incident, acres=90, happened_at=t("2026-07-22 16:00-06"))
    change(incident, acres=40, happened_at=t("2026-07-22 14:00-06"))
    assert incident.acres == 90
    assert [reading.acres for reading in incident.readings.all()] == [5, 40, 90]
    assert all(reading.was_entered_later for reading in incident.readings.all())


@pytest.mark.parametrize(
    ("at", "message"), [("2026-07-22 11:59-06", "before the discovery"), ("2099-01-01 00:00Z", "future")]
)
def test_a_size_is_dated_within_the_fires_life(incident, at, message):
    with pytest.raises(ValidationError, match=message):
        change(incident, acres=9, happened_at=t(at))


def test_stages_may_be_skipped_but_not_reordered(incident):
    change(incident, out_at=t("2026-07-23 12:00-06"))
    with pytest.raises(ValidationError, match="out before it is contained"):
        change(incident, contained_at=t("2026-07-23 12:01-06"))


def test_reopening_is_logged(incident):
    change(incident, out_at=t("2026-07-23 12:00-06"))
    change(incident, out_at=None)
    assert log_of(incident)[-2:] == ["Out.", "Reopened: no longer out."]


def test_a_new_commander_is_logged_and_prompts_an_announcement(incident):
    change(incident, commander="Engine 4")
    assert "Announce the new commander, Division 2" in change(incident, commander="Division 2").warnings[0]
    assert log_of(incident)[-1] == "Commander: Division 2, relieving Engine 4."


def test_renaming_keeps_the_former_name_in_remarks_and_search(desk, incident):
    change(incident, name="Cedar")
    assert incident.remarks.endswith("Formerly named Juniper.")
    for typed in (
        "junip",
        "CEDAR",
        "uwf 1",
        "ut-uwf-000001",
        "UT UWF 000001",
        "2026-UTUWF-000001",
        "2026-UT-UWF-000001",
    ):
        assert desk.get("/search/", {"q": typed})["Location"] == incident.get_absolute_url()


def test_no_edit_changes_the_identifier(incident):
    change(incident, protecting_unit="UT-WDD", center="UT-RFC", discovered_at=t("2025-12-31 12:00Z"))
    assert incident.unique_fire_id == "2026-UTUWF-000001"


def test_a_fire_never_becomes_a_complex(incident):
    with pytest.raises(ValidationError, match="never becomes a complex"):
        change(incident, category="CX", name="Juniper Complex")


def test_an_imported_name_or_date_fault_blocks_no_other_edit(office, tmp_path):
    load(tmp_path, [row(IncidentName="What?", ContainmentDateTime="2026-07-01T00:00Z")])
    incident = Incident.objects.get()
    change(incident, name="What?", acres=7)
    assert incident.acres == 7
    with pytest.raises(ValidationError, match="may not have"):
        change(incident, category="DF")


def test_neither_a_complex_nor_its_member_can_take_the_others_name(office, tmp_path):
    member = row(2, IncidentName="Mammoth", CpxName="Geyser Complex", CpxID=row(1)["IrwinID"])
    load(tmp_path, [member, row(1, IncidentName="Geyser Complex", IncidentTypeCategory="CX")])
    for name, new_name in (("Geyser Complex", "Mammoth Complex"), ("Mammoth", "Geyser")):
        with pytest.raises(ValidationError, match="not named after one of its fires"):
            change(Incident.objects.get(name=name), name=new_name)


@pytest.mark.failure("paper-log")
def test_a_log_entry_keeps_both_times_and_is_struck_not_erased(dispatcher, incident):
    entry = add_log_entry(
        by=dispatcher, incident_id=incident.pk, text="Wrong fire", happened_at=t("2026-07-22 13:00-06")
    )
    strike_log_entry(by=dispatcher, entry_id=entry.pk, reason="Meant for Cedar")
    entry.refresh_from_db()
    assert (entry.text, entry.struck_by, entry.happened_at) == (
        "Wrong fire",
        dispatcher,
        t("2026-07-22 13:00-06"),
    )
    assert entry.was_entered_later


def test_crossing_a_boundary_adds_acres_by_ownership_to_the_one_record(desk, incident):
    change(incident, acres=120)
    for acres in (10, 20):
        record_share(
            by=None,
            incident_id=incident.pk,
            protecting_unit="UT-NWS",
            ownership="state",
            acres=Decimal(acres),
        )
    assert desk.get(incident.get_absolute_url()).context["origin_acres"] == 100
    with pytest.raises(ValidationError, match="121 acres on other land, of 120"):
        record_share(
            by=None, incident_id=incident.pk, protecting_unit="UT-WDD", ownership="blm", acres=Decimal(101)
        )
    with pytest.raises(ValidationError, match="Lower those first"):
        change(incident, acres=19)


def test_each_value_says_where_it_came_from(dispatcher, tmp_path):
    load(tmp_path, [row()], name="july.csv")
    incident = Incident.objects.get()
    change(incident, by=dispatcher, fuel_group="grass")
    sources = {value.field: (value.came_from, value.by) for value in sourced_values(incident)}
    assert sources["acres"] == ("imported", "july.csv")
    assert sources["fuel_group"] == ("entered", dispatcher.username)
    edit, created = incident_history(incident)
    assert [(field.label, field.old, field.new) for field in edit.changed] == [("Fuel", "", "Grass")]
    assert (edit.by, created.reason) == (dispatcher.username, "Imported from july.csv")


@pytest.mark.failure("void-lingers")
def test_a_void_incident_leaves_every_board_total_export_and_clock_and_stays_in_history(
    desk, dispatcher, api
):
    incident = fire("Phantom", acres=500, discovered_at=FOUND)
    places = [
        "/",
        "/incidents/",
        "/incidents/export.csv",
        "/incidents/export.geojson",
        "/api/v1/incidents/",
        "/api/v1/obligations/",
    ]

    def shown_in():
        return [address for address in places if b"Phantom" in desk.get(address).getvalue()]

    assert shown_in() == places
    void_incident(by=dispatcher, incident_id=incident.pk, reason="Dust devil")
    assert shown_in() == []
    assert desk.get("/incidents/").context["totals"] == {"fires": 0, "acres": 0}
    assert "Dust devil" in desk.get(f"/incidents/{incident.pk}/history/").text
    assert api(dispatcher).get(f"/api/v1/incidents/{incident.pk}/").json()["status"] == "void"
    with pytest.raises(ValidationError, match="Restore it"):
        change(incident, acres=1)
    restore_incident(by=dispatcher, incident_id=incident.pk)
    assert len(due("2026-07-22 17:00-06")) == 1


def test_someones_renaming_is_no_conflict_with_typed_remarks(desk, incident):
    mine = opened(desk, incident) | {"remarks": "Steep ground"}
    change(incident, name="Cedar")
    desk.post(f"/incidents/{incident.pk}/edit/", mine)
    assert Incident.objects.values_list("name", "remarks").get() == (
        "Cedar",
        "Steep ground\nFormerly named Juniper.",
    )


def test_taking_back_containment_reopens_a_fire_that_was_at_100_percent(incident):
    change(incident, contained_at=t("2026-07-23 12:00-06"), percent_contained=100)
    change(incident, contained_at=None)
    assert incident.status_at(t("2026-07-24 12:00-06")) == "uncontained"


def test_a_fire_code_is_not_doubled_by_restoring_or_by_calling_it_shared(office):
    first = fire("First", fire_code="AB12")
    void_incident(by=None, incident_id=first.pk, reason="Error")
    fire("Second", fire_code="AB12")
    with pytest.raises(ValidationError, match="belongs to Second"):
        restore_incident(by=None, incident_id=first.pk)
    with pytest.raises(ValidationError, match="belongs to Second"):
        fire("Third", fire_code="AB12", is_abcd_misc=True)
