"""Overruling, signing and printing a worksheet."""

from datetime import timedelta

import pytest

from preparedness.models import LevelAction, Worksheet
from preparedness.services.worksheets import sign_worksheet, type_counts
from tests.dispatch.helpers import coded_fire, order
from tests.dispatch.steps import refused
from tests.forms import resend
from tests.helpers import Script, fire, nothing_changes, person, words
from tests.preparedness.helpers import EXAMPLE, JULY_22, PAGE, enter_conditions, sheet, stored
from tests.reporting.helpers import pdf_text

pytestmark = pytest.mark.usefixtures("office", "evening")


def test_a_count_is_overruled_only_with_a_reason_and_can_be_given_back(by_page, chief):
    fire()
    address = f"{PAGE}counts/fires/"
    assert "Say why you overrule the records" in words(resend(by_page, address, fires="25"))
    resend(by_page, address, {"fires": " 25 ", "reason": "<b>Not entered</b> yet"})
    fire("Sage")
    assert (sheet().counts["fires"], sheet().lines["fires"].points) == (25, 6)
    page = words(by_page.get(PAGE))
    assert f"Overruled from 1 by {chief}: <b>Not entered</b> yet (the records now give 2)" in page
    assert "overruled to 25, and the records have since come to 2" in page

    resend(by_page, address, {"fires": "25", "reason": "A lightning bust"})
    assert sheet().lines["fires"].typed.reason == "A lightning bust"
    assert not sheet().lines["fires"].has_moved
    resend(by_page, address, fires="")
    assert sheet().counts["fires"] == 2
    assert "25: A lightning bust → (blank)" in words(by_page.get(f"{PAGE}history/"))


def test_a_count_far_from_the_records_is_asked_about_before_it_moves_the_level(by_page, by_api):
    address, slip = f"{PAGE}counts/teams/", {"teams": "33", "reason": "From the call"}
    with nothing_changes():
        asked = resend(by_page, address, slip)
    assert "you typed 33, and the records give 0, which is 330 points apart" in words(asked)
    resend(by_page, address, slip, is_meant="on")
    assert sheet().counts["teams"] == 33
    for key, most in (("teams", 4), ("complex_teams", 2), ("fires", 100)):
        by_api.post("worksheets", 201, counts={key: most}, reason="From the call")
        assert "is_meant" in by_api.post("worksheets", 400, counts={key: most + 1}, reason="From the call")
    by_api.post("worksheets", 201, counts={"fires": 101}, reason="A lightning bust", is_meant=True)


def test_triggers_in_psas_but_on_no_day_are_questioned():
    assert (
        "Check section 2"
        in type_counts(by=None, counts={"trigger_days": 0, "trigger_psas": 9}).sheet.cautions[-1]
    )
    assert "Check section 2" not in str(type_counts(by=None, counts={"trigger_days": 1}).sheet.cautions)


def test_a_typed_count_stands_in_until_the_grid_comes_unless_it_has_a_reason():
    type_counts(by=None, counts={"drought": 9})
    type_counts(by=None, counts={"fine_fuel": 9}, reason="The grid is behind the field")
    assert (sheet().counts["drought"], sheet().counts["fine_fuel"]) == (9, 9)
    enter_conditions(GB01={"drought": True})
    assert (sheet().counts["drought"], sheet().counts["fine_fuel"]) == (1, 9)


def test_two_people_typing_on_one_sheet_lose_nothing(by_page):
    type_counts(by=None, counts={"drought": 9})
    by_page.post(f"{PAGE}counts/", {"drought": "", "initial-drought": "", "fine_fuel": "4"})
    assert (sheet().counts["drought"], sheet().counts["fine_fuel"]) == (9, 4)
    clash = by_page.post(f"{PAGE}counts/", {"drought": "3", "initial-drought": ""})
    assert "Someone changed this to “9”" in words(clash)


def test_signing_is_of_the_total_that_was_read_and_freezes_the_sheet(by_page, chief):
    type_counts(by=None, counts=EXAMPLE, reason="On paper")
    late = by_page.post(f"{PAGE}sign/", {"points": 74, "notes": "Holding"})
    assert "went from 74 points to 84 points, level 3" in words(late)
    assert 'name="points" value="84"' in late.text
    by_page.post(f"{PAGE}sign/", {"points": 84, "notes": "Holding"})
    assert (stored().signed_by, stored().notes) == (chief, "Holding")

    enter_conditions()
    for act in (lambda: type_counts(by=None, counts={"fires": 1}), lambda: sign_worksheet(by=None)):
        with refused("signed at Jul 22, 2026 1710 MDT, and is frozen"):
            act()
    assert sheet().counts.items() >= EXAMPLE.items()
    assert 'name="fires"' not in by_page.get(f"{PAGE}counts/fires/").text


def test_a_sheet_whose_counts_no_longer_fit_together_is_not_signed():
    type_counts(by=None, counts={"erc_above_90": 34}, reason="From the call")
    enter_conditions(GB01={"erc_percentile": 85}, GB02={"erc_percentile": 85})
    with refused("come to 36, and the area has only 35 PSAs. Mend the counts"):
        sign_worksheet(by=None)


def test_the_pdf_has_the_counts_the_total_the_reasons_and_the_signature(by_page, by_api, chief):
    assert "Level 1 is a lower bound" in pdf_text(by_page.get(f"{PAGE}pdf/").content)
    type_counts(by=None, counts=EXAMPLE, reason="<i>Paper</i> & ink")
    sign_worksheet(by=chief, notes="<para>Holding")
    text = pdf_text(by_api.get(f"worksheets/{stored().pk}/pdf").content)
    for expected in (
        "in the last 24 hours 0–10 11–20 21–30 31–40 41+ 25 * 6",
        "Total 84",
        "<i>Paper</i> & ink",
        "<para>Holding",
        f"Signed by {chief}, Jul 22, 2026 1710 MDT",
    ):
        assert expected in text


@pytest.mark.failure("paper-log")
def test_a_day_kept_on_paper_is_opened_later_and_takes_nothing_from_today(by_page):
    fire()
    address = "/preparedness/2026-07-20/"
    assert "No worksheet was kept" in words(by_page.get(address))
    by_page.post(f"{address}open/")
    assert Worksheet.objects.get().sheet.counts["fires"] is None
    for nowhere in ("2026-07-23/", "2026-02-30/", "0001-01-01/", "2026-07-22/counts/nothing/"):
        assert by_page.get(f"/preparedness/{nowhere}").status_code == 404
    with refused("has not come yet"):
        sign_worksheet(by=None, day=JULY_22 + timedelta(days=1))


def test_a_script_opens_types_signs_and_reads_a_sheet(by_api):
    assert by_api.get("worksheets/today")["id"] is None
    its = f"worksheets/{by_api.post('worksheets', 201)['id']}"
    assert by_api.client.patch(f"/api/v1/{its}/", {}).status_code == 428
    version = by_api.client.get(f"/api/v1/{its}/")["ETag"]
    fire()
    assert [each["name"] for each in by_api.get(f"{its}/records")["fires"]] == ["Juniper"]
    assert by_api.client.get(f"/api/v1/{its}/")["ETag"] == version
    assert "reason" in by_api.patch(its, 400, counts={"fires": 25})
    assert by_api.patch(its, counts=EXAMPLE, reason="On paper", notes="Holding")["points"] == 84
    assert by_api.client.patch(f"/api/v1/{its}/", {}, headers={"If-Match": version}).status_code == 412
    with nothing_changes():
        by_api.patch(its, **by_api.get(its))
        by_api.patch(its, 400, day="2026-07-21")
        by_api.post(f"{its}/sign", 400, points=6)
    assert by_api.post(f"{its}/sign", points=84)["signed_by"]
    by_api.patch(its, 400, counts={"fires": None})
    assert by_api.all(f"{its}/history", "reason") == ["Signed", "Notes written", "Counts typed", "Opened"]
    assert by_api.all("worksheets", "points", since="2026-07-22") == [84]
    assert by_api.all("worksheets", "points", until="2026-07-21") == []


@pytest.mark.parametrize(
    ("role", "allowed"),
    [
        ("viewer", ""),
        ("center_manager", ""),
        ("meteorologist", "fuels grid outlook"),
        ("intel_coordinator", "fuels grid outlook fires event national tick"),
        ("gacc_manager", "fuels grid outlook fires event national tick sign declare"),
    ],
)
def test_each_role_does_only_its_own_part(api, pages, role, allowed):
    user, pk = person(role, "UT-NUC"), type_counts(by=None, counts={"drought": 1}).pk
    script, page = Script(api(user)), pages(user)
    order(coded_fire(), "IMT3")
    action = LevelAction.objects.get(on_team_order=True).pk
    acts = {
        "fuels": (f"{PAGE}counts/drought/", "worksheets", {"counts": {"drought": 2}}),
        "fires": (f"{PAGE}counts/fires/", "worksheets", {"counts": {"fires": 2}, "reason": "Seen"}),
        "grid": (
            "/outlooks/conditions/2026-07-22/edit/",
            "psa-conditions",
            {"cells": {"GB01": {"drought": "Y"}}},
        ),
        "outlook": ("/outlooks/new/", "outlooks", {"kind": "monthly", "headline": "Dry", "text": "Dry."}),
        "event": (
            "/preparedness/events/new/",
            "planned-events",
            {"name": "Rodeo", "first_date": "2026-07-24"},
        ),
        "national": ("/level/national/", "levels", {"scope": "national", "level": 4}),
        "tick": (f"/level/actions/{action}/", f"level-actions/{action}/done", {}),
        "declare": ("/level/set/", "levels", {"level": 1, "concurred_by": "The chair"}),
        "sign": (f"{PAGE}sign/", f"worksheets/{pk}/sign", {}),
    }
    for name, (address, route, body) in acts.items():
        status = script.client.post(f"/api/v1/{route}/", body).status_code
        assert status in ((200, 201) if name in allowed.split() else (403,)), name
        assert (page.post(address).status_code == 403) == (status == 403), name
    assert page.get(f"{PAGE}counts/fires/").status_code == 200


def test_a_worksheet_leads_to_the_grids_that_it_waits_for(by_page):
    assert "Enter the PSA grid" in words(by_page.get(PAGE))
    enter_conditions()
    page = words(by_page.get(PAGE))
    assert ("Enter the PSA grid" in page, "Enter the 7-day forecast" in page) == (False, True)
