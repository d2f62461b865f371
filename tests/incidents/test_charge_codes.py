import pytest
from hypothesis import given
from hypothesis import strategies as st

from incidents.models import ChargeActivity, ChargeCode
from incidents.rules import charges
from incidents.selectors.charges import charged, check_code
from incidents.services.reference import load_reference_lists
from tests.forms import resend
from tests.helpers import fire, grouped, nothing_changes, person, words

pytestmark = pytest.mark.usefixtures("office")

PARTS = {
    "fire_code": "AB12", "project": "AB12", "project_code": "CD34", "region": "04", "cost_center": "FF04R00000",
    "fund": "18XA1125TR", "object_class": "261A00", "forest_region": "4", "fema_job": "4X123", "override": "0419",
}  # fmt: skip


def built(agency, name, **parts):
    return charges.build(ChargeActivity.objects.get(agency=agency, name=name).rule, parts, charged())


@pytest.mark.parametrize(
    ("agency", "name", "parts", "code"),
    [
        (
            "FWS",
            "Suppression Operations",
            {"region": "4", "fire_code": "ab12", "cost_center": "1234567890"},
            "1234567890 FF.F2000004AB120",
        ),
        ("FWS", "Hazardous Fuels Reduction (WUI)", PARTS, "FF04R00000 FF.F3100004WCD34"),
        (
            "BIA",
            "Suppression",
            PARTS | {"cost_center": "AAK4004401", "fire_code": "FAX6"},
            "18XA1125TR AAK4004401 AF2001010.999900 261A00 WBS AF.SPFAX60000.00000",
        ),
        ("BLM", "Severity", {"fire_code": "D0YY"}, "LF2100000.HT0000 D0YY"),
        ("BLM", "Wildland Fire Preparedness", {}, "LF1000000"),
        ("NPS", "Suppression: Respond to Wildfires", PARTS, "PF200SP85.WW0000 AB12"),
        ("USFS", "Suppression (P code)", PARTS, "P4AB12 0419"),
        ("USFS", "Regional severity (S code)", PARTS, "S41111 0419"),
        ("USFS", "Support of BIA severity", {}, "S70001 1522"),
        ("USFS", "Support of BLM severity", {}, "S70002 1522"),
        ("USFS", "Support of FWS severity", {}, "S70003 1522"),
        ("USFS", "Support of NPS severity", {}, "S70004 1522"),
    ],
)
def test_the_chapters_examples(agency, name, parts, code):
    result = built(agency, name, **parts)
    assert (result.code, result.errors, result.warnings) == (code, {}, [])


def test_the_tables_have_the_chapters_lines_and_only_blm_preparedness_needs_no_project():
    agencies = [each.agency for each in ChargeActivity.objects.all()]
    assert {name: agencies.count(name) for name in agencies} == {
        "BLM": 14,
        "BIA": 27,
        "NPS": 38,
        "FWS": 7,
        "USFS": 7,
    }
    free = [
        each.name
        for each in ChargeActivity.objects.filter(agency="BLM")
        if not built("BLM", each.name).errors
    ]
    assert free == ["Wildland Fire Preparedness", "State Assist Preparedness"]


@pytest.mark.failure("table-edge")
def test_every_code_built_is_checked_as_its_own_activity():
    activities = [each.rule for each in ChargeActivity.objects.all()]
    assert [charges.pattern_fault(each.pattern) for each in activities] == [""] * len(activities)
    codes = st.text("ABFLPS0179", min_size=4, max_size=4)

    @given(st.sampled_from(activities), codes, st.booleans())
    def round_trip(activity, code, is_lower):
        made = charges.build(activity, PARTS | {"fire_code": code, "project": code}, charged()).code
        result = charges.check(made.lower() if is_lower else made, activities, charged())
        assert (result.activity, result.code, result.errors, result.warnings) == (activity, made, {}, [])

    round_trip()


@pytest.mark.parametrize(
    "typed",
    [
        "18XA1125TR AAK4004401 AF2001010.999900 261A00 WBS AF. SPFAX60000.00000.",
        " p4ab12 (0419) ",
        "LF2000000.HU0000 LFSPAB120000",
        "S70002/1522",
        "LF2100000 D0YY",
    ],
)
def test_a_code_is_read_as_people_write_it(typed):
    result = check_code(typed, charged())
    assert (result.errors, result.warnings) == ({}, [])


@pytest.mark.parametrize(
    ("typed", "error"),
    [
        ("LF2000000", "needs the project number"),
        ("FF.F2000004AB120", "needs the cost center"),
        ("123456789 FF.F2000004AB120", "10 letters or digits"),
        ("1234567890 FF.F2000010AB120", "01 to 09"),
        ("1234567890 FF.F2000004AB12", "nearest is FWS Suppression Operations"),
        ("PF200SP85.WWO000 AB12", "an O for a 0"),
        ("PF200SP85.WWO0000 AB12", "nearest is NPS Suppression"),
        ("LF200000 PAB123", "nearest is BLM"),
        ("S70002", "written S70002 1522"),
        ("S70002 1523", "written S70002 1522"),
        ("S41111", "needs the override"),
        ("P4AB12 419", "4 digits"),
        ("d0yy", "support of Forest Service severity"),
        ("nonsense", "none of the agencies' tables"),
        ("=1+1", "letters, digits, dots and spaces"),
        ("A" * 121, "up to 120"),
    ],
)
def test_a_wrong_code_is_told_why(typed, error):
    assert error in " ".join(check_code(typed, charged()).errors.values())


@pytest.mark.parametrize(
    ("typed", "incident", "warning"),
    [
        ("LF2000000 AB12", {"category": "WF", "fire_code": "AB12"}, None),
        ("LF2000000 AB12", {"category": "RX"}, "and this is RX"),
        ("LF3100000 CD34", {"category": "WF"}, "suits incidents of type RX"),
        ("F4X123", {"category": "AH-FL"}, None),
        ("P4AB12", {"category": "WF", "fire_code": "CD34"}, "FireCode is CD34"),
        ("P4AB12", {"category": "PP", "name": "July Severity"}, "not a severity code"),
        (
            "LF2100000.HT0000 D0YY",
            {"category": "PP", "name": "USFS severity support", "fire_code": "CD34"},
            None,
        ),
        ("LF2100000.HT0000 DOYY", {"category": "PP", "name": "USFS Severity"}, "with a zero"),
    ],
)
def test_a_code_that_does_not_suit_the_incident_warns(typed, incident, warning):
    result = check_code(typed, charged(**incident))
    assert (result.errors, [warning in each for each in result.warnings]) == ({}, [True] if warning else [])


def test_a_severity_incident_has_the_word_in_its_name(desk, dispatcher, api):
    unnamed, named = fire("July Engines", category="PP"), fire("July Severity", category="PP")
    with nothing_changes():
        assert "the word Severity" in words(
            desk.post(f"/incidents/{unnamed.pk}/code/", {"code": "S70002 1522"})
        )
        sent = {"incident": unnamed.pk, "code": "S70002 1522"}
        assert "the word Severity" in words(api(dispatcher).post("/api/v1/charge-codes/", sent))
    assert api(dispatcher).post("/api/v1/charge-codes/", sent | {"incident": named.pk}).status_code == 201


def test_the_builder_takes_the_incidents_firecode_by_page_and_api(desk, dispatcher, api):
    incident, calls = fire(fire_code="AB12"), api(dispatcher)
    activity = calls.get("/api/v1/charge-activities/?agency=fws").json()["results"][0]
    typed = {"activity": activity["id"], "region": "04", "cost_center": "1234567890"}
    answer = calls.get("/api/v1/checks/charge-code/", typed | {"incident": incident.pk}).json()
    desk.post(f"/incidents/{incident.pk}/code/", typed)
    charge = ChargeCode.objects.get()
    assert answer["code"] == charge.code == "1234567890 FF.F2000004AB120"
    assert charge.code in words(desk.get(incident.get_absolute_url()))
    assert "has this code already" in words(desk.post(f"/incidents/{incident.pk}/code/", typed))
    assert api(person("viewer")).post(f"/api/v1/charge-codes/{charge.pk}/withdraw/").status_code == 403
    desk.post(f"/charge-codes/{charge.pk}/withdraw/")
    assert charge.history.first().withdrawn_at


def test_a_complex_that_charges_to_its_fires_takes_no_code(desk):
    made = grouped(fire("Alder"), fire("Birch"))
    assert "change the charge method" in words(desk.post(f"/incidents/{made.pk}/code/", {"code": "P4AB12"}))


def test_an_admins_edit_changes_what_is_built_and_is_not_overwritten(admin, pages):
    activity = ChargeActivity.objects.get(agency="BLM", name="Suppression Operations")
    address = f"/admin/incidents/chargeactivity/{activity.pk}/change/"
    typed = {"agency": "BLM", "name": "Suppression", "categories": ["WF"], "is_active": "on"}
    assert "is not a part" in words(resend(pages(admin), address, typed | {"pattern": "LF2500000 {job}"}))
    resend(pages(admin), address, typed | {"pattern": "LF2500000 {project}"})
    load_reference_lists()
    assert (built("BLM", "Suppression", **PARTS).code, ChargeActivity.objects.count()) == (
        "LF2500000 AB12",
        93,
    )
    assert check_code("LF2000000 AB12", charged()).errors


def test_a_kept_code_is_corrected_through_the_api_and_any_is_checked_on_the_page(desk, dispatcher, api):
    made = api(dispatcher).post("/api/v1/charge-codes/", {"incident": fire().pk, "code": "P4AB12"})
    route, headers = f"/api/v1/charge-codes/{made.json()['id']}/", {"If-Match": made["ETag"]}
    assert api(dispatcher).patch(route, {"code": "LF2000000 AB12"}, headers=headers).json()["agency"] == "BLM"
    assert "USFS Support of BLM severity" in words(desk.get("/charge-codes/?code=S70002+1522"))
