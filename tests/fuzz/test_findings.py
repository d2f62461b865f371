"""What the long runs found, one plain case for each kind of fault."""

from zoneinfo import ZoneInfo

import pytest

from dispatch.rules.numbers import parse_number
from office.models import Unit
from office.rules.text import Unreadable
from office.rules.times import parse_time, typed_time
from office.rules.unit_ids import parse_unit_id
from office.services.unit_import import import_units
from preparedness.models import StepDownRule, WorksheetRow
from tests.forms import resend
from tests.helpers import Script, fire, nothing_changes, t, words

NOW = t("2026-07-22 15:00-06")


@pytest.mark.parametrize(
    ("zone", "shown"),
    [
        ("America/Puerto_Rico", "7/22/2026 1700 AST"),
        ("America/Adak", "7/22/2026 1200 HDT"),
        ("Pacific/Guam", "7/23/2026 0700 ChST"),
        ("Australia/Sydney", "2026-07-23 07:00+10:00"),
        ("Asia/Taipei", "2026-07-23 05:00+08:00"),  # whose CST is not Chicago's
    ],
)
def test_a_time_in_a_box_reads_back_in_any_zone(zone, shown):
    assert typed_time(NOW, ZoneInfo(zone)) == shown
    assert parse_time(shown, zone=ZoneInfo(zone), now=NOW) == NOW


@pytest.mark.parametrize("typed", ["1900-01-01T00:00+14:00", "12/31/2199 2359"])
def test_a_time_that_could_not_be_sent_back_in_utc_is_refused(typed):
    with pytest.raises(Unreadable, match="is not a time"):
        parse_time(typed, zone=ZoneInfo("America/Denver"), now=NOW)


def test_an_island_unit_id_that_could_not_be_typed_again_is_refused():
    assert parse_unit_id(parse_unit_id("UM76NVR")) == "76-NVR"
    with pytest.raises(Unreadable, match="is not a unit ID"):
        parse_unit_id("UM171MWP")


def test_leading_zeros_are_dropped_at_each_level_of_a_request_number():
    assert parse_number("c-03.01") == "C-3.1"


def test_a_percent_sign_in_a_filter_of_the_api_is_quoted_in_the_refusal(api, admin):
    answer = api(admin).get("/api/v1/incidents/", {"center": "100%"})
    assert answer.status_code == 400
    assert "“100%” is not a unit ID" in answer.json()["center"][0]


@pytest.mark.parametrize("name", ["a\x00b", "\ud800"], ids=ascii)
def test_what_no_database_holds_is_refused_before_it_is_looked_up(api, admin, name):
    answer = api(admin).post(f"/api/v1/incidents/{fire().pk}/team/", {"accounts": [name]})
    assert answer.status_code == 400
    assert "NUL character" in answer.json()["accounts"][0]


def test_an_id_that_a_form_did_not_offer_is_refused(desk):
    address = f"/incidents/{fire().pk}/release/"
    with nothing_changes():
        page = desk.post(address, {"cancel_request_ids": 999})
    assert page.status_code == 422
    assert "with the id 999" in words(page)


def test_an_id_too_large_for_the_database_is_not_found(desk):
    assert desk.get(f"/assignments/{2**63}/dates/").status_code == 404


def test_an_id_too_large_for_the_database_is_refused_among_a_forms_choices(desk):
    with nothing_changes():
        assert desk.post("/complexes/new/", {"name": "Alkali Complex", "fires": [2**63]}).status_code in (
            404,
            422,
        )


def test_a_209_that_takes_back_a_casualty_can_still_be_read(api, admin):
    script = Script(api(admin))
    draft = script.post("ics209", 201, incident=fire(acres=500).pk, public_injured=-1)
    assert script.get(f"ics209/{draft['id']}")["public_injured"] == -1


def test_odd_hidden_values_in_the_admin_are_passed_over_or_refused(pages, admin):
    client, address = pages(admin), "/admin/preparedness/stepdownrule/"
    rule = StepDownRule.objects.earliest("pk")
    assert client.get(f"{address}{rule.pk}/change/?_to_field=").status_code == 200
    for ticked in ("x", "\x00"):
        sent = {"action": "delete_selected", "_selected_action": ticked, "post": "yes"}
        with nothing_changes():
            assert client.post(address, sent).status_code == 400


def test_an_unknown_filter_of_the_admins_unit_export_is_refused(pages, admin):
    assert pages(admin).get("/admin/office/unit/export.csv?colour=red").status_code == 400


@pytest.mark.parametrize(
    ("typed", "refusal"),
    [("7", "Give a list"), ('[0, 6, 11, 16, "a"]', "whole numbers"), ("[NaN]", "a number without end")],
)
def test_json_of_the_wrong_shape_in_the_admin_is_refused_at_its_box(pages, admin, typed, refusal):
    row = WorksheetRow.objects.get(key="erc_above_90")
    with nothing_changes():
        page = resend(pages(admin), f"/admin/preparedness/worksheetrow/{row.pk}/change/", counts_from=typed)
    assert refusal in page.context["adminform"].form.errors["counts_from"][0]


@pytest.mark.parametrize("day", ["0001-01-01", "9999-12-31"])
def test_a_date_at_the_end_of_the_calendar_is_refused(api, admin, day):
    outlook = {"kind": "monthly", "headline": "Dry", "text": "Drier than usual.", "issued_date": day}
    assert Script(api(admin)).post("outlooks", 400, **outlook) == {
        "issued_date": ["Give a year from 1900 to 2199."]
    }


def test_a_country_that_grows_in_capitals_still_fits_its_column(office, tmp_path):
    path = tmp_path / "units.csv"
    path.write_text("UnitId,Name,Country\nUSUTTOX,Tooele County,ßß\n", encoding="utf-8")
    import_units(by=None, path=path)
    assert Unit.objects.get(code="UT-TOX").country == "SS"
