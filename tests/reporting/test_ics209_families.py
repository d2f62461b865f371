from datetime import timedelta
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError

from incidents.services.duplicates import undo_duplicate
from incidents.services.voiding import void_incident
from reporting.ics209.services.filings import withdraw_filing
from tests.helpers import (
    change,
    duplicated,
    fresh,
    grouped,
    merged,
    t,
)
from tests.reporting.helpers import approve, draft, errors, large_fire, warnings

pytestmark = pytest.mark.usefixtures("evening")
DAY = timedelta(days=1)


def test_taking_back_leaves_no_report_that_went_back_to_its_duplicate(office, evening):
    kept, duplicate = large_fire("Kept"), large_fire("Twice")
    approve(duplicate)
    pair = duplicated(duplicate, of=kept)
    evening.shift(DAY)
    update = approve(kept)
    undo_duplicate(by=None, pair_id=pair.pk)
    withdraw_filing(by=None, filing_id=update.filing_id)
    assert (fresh(kept).ics209_status, draft(kept).values["report"]) == ("", "initial")


def test_a_complex_sums_its_fires_and_its_table_updates_them(office):
    older = large_fire(
        "Faithful", acres=300, cost=Decimal(100), latitude=40.0, discovered_at=t("2026-07-19 08:00-06")
    )
    newer = large_fire("Mammoth", acres=200, latitude=40.5, structures_destroyed=4)
    its_complex = grouped(older, newer)
    shown = draft(its_complex)
    derived = {
        "acres": 500,
        "started_at": t("2026-07-19 08:00-06"),
        "structures_destroyed": 4,
        "complexity": "Complex",
    }
    assert derived.items() <= shown.values.items()
    assert shown.values["position"].startswith("40.25")
    with pytest.raises(ValidationError, match="Derived from its fires"):
        draft(its_complex, acres=1)
    members = [{"incident": newer.pk, "acres": 450, "cost": 50}]
    report = approve(its_complex, members=members, commander="Team 4", single_residences_threatened=9)
    assert (report.values["acres"], report.values["cost"]) == (750, 150)
    assert (fresh(newer).acres, fresh(older).acres, its_complex.acres) == (450, 300, 750)
    assert (its_complex.structures_threatened, its_complex.structures_destroyed) == (9, None)


def test_a_members_size_that_moved_under_a_typed_cell_warns_until_that_cell_is_typed_again(office):
    one, two = large_fire("Faithful"), large_fire("Mammoth", latitude=41)
    its_complex = grouped(one, two)
    draft(its_complex, members=[{"incident": one.pk, "acres": 600}])
    change(one, acres=900)
    shown = draft(its_complex, members=[{"incident": one.pk, "acres": 600}, {"incident": two.pk, "cost": 70}])
    assert [w.text for w in shown.warnings if w.warning == "members_moved"] == [
        "The records changed after this was typed. Faithful, acres: 900."
    ]
    assert "members_moved" not in warnings(draft(its_complex, members=[{"incident": one.pk, "acres": 950}]))


def test_a_complex_made_here_that_has_lost_its_fires_cannot_report(office):
    fires = [large_fire("Faithful"), large_fire("Mammoth", latitude=41)]
    its_complex = grouped(*fires)
    for each in fires:
        void_incident(by=None, incident_id=each.pk, reason="In error")
    assert "has no fires" in errors(draft(its_complex))["complexity"]


def test_a_merged_fire_files_only_its_final_with_its_frozen_size(office, evening):
    parent, child = large_fire("Big"), large_fire("Small", acres=400, latitude=41)
    approve(child)
    evening.shift(timedelta(hours=1))
    merged(parent, child)
    evening.shift(timedelta(hours=1))
    assert "only its Final" in errors(draft(child, report="update"))["report"]
    assert not draft(child).takes("acres")
    assert warnings(draft(child, report="final")) == set()
    assert approve(child, report="final", personnel=3).values["acres"] == 400
    assert (child.ics209_status, child.personnel) == ("final", None)


def versions_offered(client, incident):
    page = client.get(f"/incidents/{incident.pk}/209/")
    boxes = (box for stop in page.context["stops"] for panel in stop.panels for box in panel.boxes)
    return next(list(box.choices) for box in boxes if box.item.name == "report")


def test_the_form_offers_only_the_versions_that_could_be_approved(desk):
    parent, child = large_fire("Big"), large_fire("Small", latitude=41)
    assert versions_offered(desk, parent) == ["initial", "final"]
    approve(parent), approve(child)
    merged(parent, child)
    assert (versions_offered(desk, parent), versions_offered(desk, child)) == (["update", "final"], ["final"])


def test_the_final_of_a_fire_that_joined_a_complex_needs_no_typing(office):
    member = large_fire("Faithful")
    approve(member, remarks="Steep.", needs_24h="Two crews")
    its_complex = grouped(member, large_fire("Mammoth", latitude=41))
    final = draft(member, prepared_by="Plans")
    assert (final.values["report"], final.findings) == ("final", [])
    assert final.values["remarks"] == "Steep.\nIn Geyser Complex, which reports for it from now on."
    approve(member)
    taken_over = {name: draft(its_complex).values[name] for name in ("activity_12h", "needs_24h", "remarks")}
    assert taken_over == {"activity_12h": "Spreads east.", "needs_24h": "Two crews", "remarks": ""}


def test_a_complexs_first_report_starts_from_its_fires_and_drops_no_threat(office):
    large, small = large_fire("Faithful", acres=900), large_fire("Mammoth", latitude=41)
    approve(large, weather="Dry.", threats_12h="A school", single_residences_threatened=10, personnel=80)
    evacuation = {
        "threat_management": ["evacuation_in_progress"],
        "single_residences_threatened": 5,
        "public_evacuated": 30,
    }
    approve(small, organization="cimt", commander="Team 4", threats_12h="Cabins", personnel=60, **evacuation)
    its_complex = grouped(large, small)
    taken_over = {
        "organization": "cimt", "commander": "Team 4", "weather": "Dry.", "threats_12h": "A school\nCabins",
        "structures_threatened": 15, "threat_management": ["evacuation_in_progress"], "personnel": 140,
        "public_evacuated_total": 30,
    }  # fmt: skip
    assert {name: draft(its_complex).values[name] for name in taken_over} == taken_over
    assert errors(draft(its_complex, prepared_by="Plans")) == {}
    approve(its_complex)
    assert (its_complex.organization, fresh(small).organization) == ("", "cimt")


def test_a_complexs_percent_is_typed_and_warns_if_it_is_not_among_its_fires(office):
    fires = (
        large_fire("Faithful", percent_contained=20),
        large_fire("Mammoth", percent_contained=60, latitude=41),
    )
    its_complex = grouped(*fires)
    assert draft(its_complex).values["percent_contained"] is None
    found = [
        "percent_unlike_members" in warnings(draft(its_complex, percent_contained=n))
        for n in (19, 20, 60, 61)
    ]
    assert found == [True, False, False, True]


def test_reports_move_with_a_duplicate_and_back(office):
    kept, duplicate = large_fire("Kept"), large_fire("Twice")
    approve(duplicate, weather="Dry.")
    pair = duplicated(duplicate, of=kept)
    assert draft(kept).values["weather"] == "Dry."
    undo_duplicate(by=None, pair_id=pair.pk)
    assert (draft(kept).values["weather"], draft(duplicate).values["weather"]) == ("", "Dry.")
