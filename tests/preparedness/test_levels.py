"""Proposing, declaring and stepping down, and what a level sets going."""

from datetime import date, timedelta

import pytest
from django.utils import timezone
from hypothesis import given
from hypothesis import strategies as st

from dispatch.models import Resource
from dispatch.services.releasing import release_resources
from office.models import LevelChange, OutboxEmail
from preparedness.models import LevelSettings, StepDownRule
from preparedness.rules.proposals import Indication, Standing, StepDown
from preparedness.services.declaring import declare_level
from preparedness.services.recalculating import keep_todays_sheet
from preparedness.services.worksheets import sign_worksheet, type_counts
from reporting.models import SitSettings
from tests.dispatch.helpers import coded_fire, resource, send
from tests.dispatch.steps import owed, refused, told
from tests.helpers import Script, person, t, words
from tests.preparedness.helpers import JULY_22, PAGE, declare, indicate, office_starts, today

pytestmark = pytest.mark.usefixtures("evening")

DAY = timedelta(days=1)


def proposed():
    return next((int(line.key[-1]) for line in owed("level")), None)


def cimts_available(count):
    for number in range(Resource.objects.count(), count):
        resource(f"Team {number}", "CIMT", "UT-GBC")
    Resource.objects.update(status="unavailable")
    Resource.objects.filter(pk__in=[each.pk for each in Resource.objects.all()[:count]]).update(
        status="available"
    )


def days_of(evening, *levels):
    """What is proposed on each of the next days, whose sheets indicate those levels. None has no sheet."""
    found = []
    for level in levels:
        evening.shift(DAY)
        if level:
            indicate(level)
        found.append(proposed())
    return found


def conditions_of(level):
    return next((rule.conditions for rule in StepDownRule.objects.filter(from_level=level)), [])


def test_at_level_4_it_takes_three_lower_sheets_in_a_row(office, evening):
    cimts_available(2)
    declare(4)
    assert days_of(evening, 3, 3, 4, 3, 3, 3) == [None] * 5 + [3]


def test_a_missing_day_or_a_lower_bound_breaks_the_run(office, evening):
    declare(2)
    assert days_of(evening, 1, 1, None, 1, 1, 1) == [None] * 5 + [1]
    evening.shift(4 * DAY)  # so that no typed count is carried
    type_counts(by=None, counts={"drought": 0})
    assert days_of(evening, 1, 1, 1) == [None, None, 1]


@pytest.mark.parametrize(("level", "cimts"), [(5, 1), (4, 2), (3, 2)])
def test_a_step_down_waits_for_its_cimts_and_takes_its_conditions(evening, by_api, level, cimts):
    cimts_available(cimts - 1)
    declare(level)
    assert days_of(evening, 1, 1, 1) == [None] * 3
    assert f"It takes {cimts} CIMT" in by_api.get("levels/proposal")["waits_for"][0]
    cimts_available(cimts)
    offer = by_api.get("levels/proposal")
    assert (offer["proposed_level"], len(offer["conditions"]) > 0) == (level - 1, True)
    step = {"level": level - 1, "concurred_by": "The chair"}
    assert "not confirmed" in by_api.post("levels", 400, **step)["reason"][0]
    assert "one step at a time" in by_api.post("levels", 400, level=level - 2, reason="Rain")["level"][0]
    declared = by_api.post("levels", 201, conditions=offer["conditions"], **step)["declaration"]
    assert (declared["departures"], declared["conditions"]) == ([], offer["conditions"])


def test_a_season_climbs_to_5_and_comes_down_with_each_proposal_on_its_day(evening, by_page, by_api):
    office_starts(date(2026, 6, 1))
    # From July 1: what the sheet indicates, the CIMTs available, and the proposal that is due.
    season = [
        (1, 4, None), (2, 4, 2), (2, 4, None), (1, 4, None), (4, 2, 4), (4, 1, None), (5, 0, 5),
        (4, 0, None), (4, 0, None), (3, 0, None), (3, 1, 4),  # the third day had no CIMT
        (3, 2, None), (3, 2, None), (4, 2, None), (3, 2, None), (2, 2, None), (2, 2, 3),  # a 4 broke the run
        (1, 2, None), (1, 2, None), (1, 2, 2),  # one step, however low the sheets
        (1, 0, None), (1, 0, None), (1, 0, 1), (1, 0, None),  # the last step needs no CIMT
    ]  # fmt: skip
    in_force, declared = 1, []
    evening.move_to(t("2026-06-30 09:00-06"))
    declare(1)
    for indicated, cimts, expected in season:
        evening.shift(DAY)
        cimts_available(cimts)
        keep_todays_sheet()
        indicate(indicated)
        sign_worksheet(by=None)
        assert proposed() == expected, today()
        if expected:
            decided = {"level": expected, "concurred_by": "The chair", "conditions": conditions_of(in_force)}
            assert by_page.post("/level/set/", decided).status_code == 302
            assert proposed() is None
            in_force = expected
        declared.append(in_force)
    charted = by_api.get("worksheets/season")["results"][1:]
    assert [(day["indicated_level"], day["declared_level"]) for day in charted] == [
        (indicated, level) for (indicated, *_), level in zip(season, declared, strict=True)
    ]
    assert by_page.get("/preparedness/season/").context["chart"]["days"][7]["points"] == 130
    assert "2026-07-07,130,5,No,Yes,5" in by_page.get("/preparedness/season/export.csv").getvalue().decode()


@given(st.integers(1, 5), st.lists(st.none() | st.integers(1, 5), min_size=1, max_size=6), st.integers(0, 7))
def test_a_rise_is_at_once_and_a_fall_is_one_step_after_three_days(level, indicated, changed_ago):
    sheets = {JULY_22 - ago * DAY: Indication(each) for ago, each in enumerate(indicated) if each}
    standing = Standing(JULY_22, level, JULY_22 - changed_ago * DAY, sheets, None, StepDown(), 3)
    has_fallen = changed_ago >= 3 and sum(0 < (each or 0) < level for each in indicated[:3]) == 3
    rise = indicated[0] if (indicated[0] or 0) > level else None
    assert standing.proposed == (level - 1 if has_fallen else rise)


def test_declaring_takes_concurrence_and_a_departure_takes_a_reason(by_page):
    declare(2)
    indicate(3)
    assert list(by_page.post("/level/set/", {"level": 3}).context["form"].errors) == ["concurred_by"]
    departing = by_page.post("/level/set/", {"level": 4, "concurred_by": "The chair"})
    assert "The worksheet calls for level 3. Say why" in words(departing)
    assert LevelChange.objects.count() == 1
    by_page.post("/level/set/", {"level": 4, "concurred_by": "The chair", "reason": "Dry lightning tonight"})
    for address in ("/level/", PAGE):
        assert "Dry lightning tonight" in (page := words(by_page.get(address)))
        assert "The chair concurred. Departs from the worksheet." in page


def test_a_proposal_that_is_declined_rests_until_the_next_day_or_a_higher_one(evening, by_api):
    declare(2)
    indicate(3)
    assert "reason" in by_api.post("levels", 400, level=2)
    assert by_api.post("levels", 200, level=2, reason="Rain is coming")["level"] == 2
    assert (proposed(), LevelChange.objects.count()) == (None, 1)
    assert by_api.all("declarations", "proposed_level")[0] == 3
    indicate(4)
    assert proposed() == 4
    assert days_of(evening, 3) == [3]


def test_taking_a_slip_back_brings_the_proposal_back_and_declining_it_is_said(by_page, evening):
    declare(2)
    indicate(3)
    for level in (5, 2):
        evening.shift(60)
        declare(level)
    assert "Proposed: raise the level to 3" in words(by_page.get("/"))
    declare(2)
    assert "calls for level 3. The manager has decided on 2 today" in words(by_page.get(PAGE))


def test_a_change_dated_behind_the_last_one_is_asked_about_and_can_be_put_right(by_page, by_api):
    declare(1, effective_at=t("2026-07-01 08:00-06"))
    declare(2, effective_at=t("2026-07-10 08:00-06"))
    slip = {"level": 5, "concurred_by": "The chair", "reason": "Lightning", "effective_at": "7/2 1000"}
    assert "level 2 would stay in force" in words(by_page.post("/level/set/", slip))
    slip["is_for_the_record"] = "on"
    assert "Level 2 stays in force" in words(by_page.post("/level/set/", slip, follow=True))
    assert by_api.all("worksheets/season", "declared_level")[1] == 5
    by_page.post("/level/set/", slip | {"level": 1})
    assert by_api.all("worksheets/season", "declared_level")[:10] == [1] * 9 + [2]


def test_a_slip_is_taken_back_in_one_step_on_its_own_day(office, evening):
    declare(2)
    evening.shift(60)
    declare(5)
    evening.shift(60)
    assert declare(2, reason="The wrong button").change
    evening.shift(60)
    declare(5)
    evening.shift(DAY)
    with refused("one step at a time"):
        declare(2)


def test_a_change_is_emailed_once_to_each_reader_and_shown_on_every_page(chief, desk, evening):
    person("dispatcher", "UT-NUC", "NV-EIC", email="night@example.org")
    person("viewer", email="gone@example.org", last_access_date=date(2026, 7, 1))
    LevelSettings.objects.update(addresses="chair@example.org, night@example.org")
    declare(3)
    emails = OutboxEmail.objects.filter(subject__contains="Great Basin preparedness level 3")
    assert sorted(each.recipient for each in emails) == [
        "chair@example.org",
        chief.email,
        "night@example.org",
    ]
    assert "Coordinate fire restrictions" in emails[0].body
    assert "preparedness level 3" in told("ID-SCC")
    for address in ("/units/", "/status/"):
        assert "Great Basin went to preparedness level 3 at Jul 22 1710 MDT" in words(desk.get(address))
    evening.shift(timedelta(hours=12))
    assert "went to preparedness level" not in words(desk.get("/units/"))
    declare(1, effective_at=t("2026-06-01 08:00-06"))
    assert OutboxEmail.objects.count() == 3


def test_a_declared_level_drives_the_rest_at_once(by_page, by_api, evening):
    evening.move_to(t("2026-07-22 09:00-06"))
    SitSettings.objects.update(first_day=JULY_22, earlier_times={"4": "16:00"})
    juniper = coded_fire()
    visitors = [send(juniper, resource(f"E-{n}", outside_home="OR-COC", other_gacc="NWCC")) for n in range(2)]

    def driven():
        done = release_resources(by=None, assignment_ids=[visitors.pop().pk])
        return (
            by_api.get("drawdown")["level"],
            any("24 hours" in warning for warning in done.warnings),
            len(owed("withdrawal")),
            "Not called for now" not in words(by_page.get("/briefings/")),
            next(line.due_at for line in owed("sit") if line.center == "UT-NUC"),
        )

    declare(2)
    assert driven() == (2, False, 0, False, t("2026-07-22 17:00-06"))
    assert "At level 2 Drawdown follows the column of level 2 Ongoing" in words(by_page.get("/level/"))
    evening.shift(60)
    by_api.post("levels", 201, level=4, concurred_by="The chair", reason="A lightning bust")
    assert driven() == (4, True, 1, True, t("2026-07-22 16:00-06"))
    assert (
        "At level 4 The GACC decides whether to withdraw the neighborhood agreement "
        "Another area's resource is released with a notice of 24 hours Drawdown follows the column of level 4 "
        "The evening summary goes out at 2000 The SIT is due by 1600"
    ) in words(by_page.get("/level/"))


def test_the_northwest_has_no_worksheet_and_declares_directly(northwest, pages, api, evening):
    page, script = pages(chief := person("gacc_manager")), Script(api(chief))
    for level in (5, 2):
        evening.shift(60)
        assert page.post("/level/set/", {"level": level}).status_code == 302
    assert script.all("levels", "level") == [2, 5]
    assert "concurred" not in words(page.get("/level/set/")).lower()
    assert not keep_todays_sheet()
    assert [line for kind in ("worksheet", "outlook", "level", "level_action") for line in owed(kind)] == []
    assert page.get("/preparedness/").url == page.get(PAGE).url == "/level/"
    for address in (
        "/", "/level/", "/level/set/", "/preparedness/season/", "/outlooks/", "/outlooks/forecast/", "/activations/",
        "/outlooks/conditions/2026-07-22/edit/", "/briefings/morning/",
    ):  # fmt: skip
        shown = page.get(address)
        assert (shown.status_code, "worksheet" in words(shown).split("Keys")[1].lower()) == (200, False), (
            address
        )
    assert script.get("levels/proposal")["proposed_level"] is None
    assert "has no worksheet" in words(script.client.get("/api/v1/checks/worksheet/"))
    assert "has no worksheet" in str(script.post("worksheets", 400))
    assert script.post("forecasts", 201, cells={"NW01": {str(timezone.now().date()): "VW"}})


def test_only_the_office_s_first_level_departs_from_the_worksheet_with_no_reason(office):
    indicate(2)
    assert declare_level(by=None, level=4, concurred_by="The chair").departures == []
    with refused("Say why you depart from it"):
        declare_level(by=None, level=5, concurred_by="The chair")
