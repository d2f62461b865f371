"""The PSA grid, the 7-day forecast and the narratives."""

import json
from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from preparedness.models import Outlook, PsaGrid
from preparedness.rules.grids import columns_of
from preparedness.rules.outlooks import usual_last_date
from preparedness.services.grids import save_grid
from preparedness.services.outlooks import save_outlook
from preparedness.services.worksheets import type_counts
from tests.dispatch.steps import owed
from tests.forms import resend
from tests.helpers import due, nothing_changes, person, t, words
from tests.preparedness.helpers import JULY_22, PAGE, behind, enter_conditions, enter_forecast, sheet

pytestmark = pytest.mark.usefixtures("evening")

EDIT = "/outlooks/conditions/2026-07-22/edit/"
MONDAY = date(2026, 7, 20)


def test_section_1_is_counted_from_the_grid_with_90_itself_in_the_lower_band(office):
    percentiles = {"GB01": 79.9, "GB02": 80, "GB03": 90, "GB04": "90.1", "GB05": "100%"}
    rows = {psa: {"erc_percentile": each} for psa, each in percentiles.items()}
    enter_conditions(
        **rows, GB06={"critically_dry": "Y", "drought": "yes"}, GB07={"drought": "x", "fine_fuel": 1}
    )
    assert list(sheet().counts.values())[:5] == [2, 2, 1, 1, 2]
    assert behind("erc_80_to_90") == ["GB02 Central Idaho", "GB03 SW Idaho"]


def test_section_2_counts_each_day_and_each_psa_with_a_trigger_once(office):
    enter_forecast(GB01="VL DW M M M M M", GB02="DL M M M M M V", GB03="V V V V V V VH")
    assert (behind("trigger_days"), len(behind("trigger_psas"))) == (["Thu 7/23", "Tue 7/28", "Wed 7/22"], 3)


@pytest.mark.failure("aged-outlook")
def test_mondays_outlook_shows_its_age_on_tuesday_and_is_missing_by_friday(evening, by_page, by_api):
    evening.move_to(t("2026-07-20 09:00-06"))
    enter_conditions(GB01={"drought": True}), enter_forecast(GB01="VL M DW M M M M")
    assert (sheet().aged, sheet().counts["trigger_days"]) == ([], 2)

    evening.move_to(t("2026-07-21 09:00-06"))
    lines = {line["key"]: line for line in by_api.get("worksheets/today")["lines"]}
    assert [(lines[key]["count"], lines[key]["age"]) for key in ("drought", "trigger_days")] == [
        (1, 1),
        (1, 1),
    ]
    page = words(by_page.get("/preparedness/"))
    assert "1 day old. From the 7-day forecast of Jul 20, which covers 6 of the 7 days" in page
    assert "Carried from earlier: 7 inputs, 1 day old" in page
    assert "These figures are 1 day old" in words(by_page.get("/outlooks/forecast/"))

    evening.move_to(t("2026-07-24 09:00-06"))
    assert (list(sheet().counts.values())[:7], sheet().is_lower_bound) == ([None] * 7, True)


@pytest.mark.failure("aged-outlook")
def test_a_forecast_that_ran_only_through_monday_is_missing_on_tuesday(evening, by_page):
    save_grid(by=None, kind="forecast", day=MONDAY, cells={"GB01": {"2026-07-20": "VL"}})
    evening.move_to(t("2026-07-21 09:00-06"))
    assert (sheet().counts["trigger_days"], sheet().counts["trigger_psas"]) == (None, None)
    assert "No recent forecast covers this day" in words(by_page.get("/preparedness/"))


@pytest.mark.failure("aged-outlook")
def test_a_typed_count_ages_like_a_grid(office, evening):
    type_counts(by=None, counts={"drought": 9})
    evening.shift(timedelta(days=3))
    assert (sheet().counts["drought"], sheet().lines["drought"].age) == (9, 3)
    evening.shift(timedelta(days=1))
    assert sheet().counts["drought"] is None


def test_a_grid_with_blanks_gives_at_least_and_never_0(by_page):
    saved = by_page.post(EDIT, {"GB01.drought": "y", "GB02.drought": "n", "version": "{}"}, follow=True)
    assert "138 of its 140 cells are blank" in words(saved)
    assert (sheet().counts["drought"], sheet().counts["fine_fuel"], len(sheet().missing)) == (1, None, 7)
    assert "leaves 33 PSAs blank" in words(by_page.get(PAGE))


def test_a_carried_grid_keeps_its_age_until_it_is_saved_as_the_days_own(by_page, by_api):
    assert "no earlier" in str(by_api.post("forecasts", 400, carry=True))
    enter_conditions(MONDAY, GB01={"drought": True}), enter_forecast(MONDAY, GB01="M M VL M M M D")
    by_api.post("psa-conditions", 201, day="2026-07-21", carry=True)
    assert by_page.post("/outlooks/conditions/2026-07-22/carry/").url == EDIT
    assert sheet().lines["drought"].age == 2
    by_page.post(EDIT, {"version": by_page.get(EDIT).context["form"]["version"].value()})
    assert (sheet().counts["drought"], sheet().lines["drought"].age) == (1, 0)
    days = by_api.post("forecasts", 201, carry=True)["cells"]["GB01"]
    assert days == {
        "2026-07-22": "VL",
        "2026-07-23": "M",
        "2026-07-24": "M",
        "2026-07-25": "M",
        "2026-07-26": "D",
    }


def test_carrying_fills_only_the_blanks_and_clashes_with_nobodys_typing(by_page):
    enter_conditions(MONDAY)
    resend(by_page, EDIT, {"GB01.erc_percentile": "95"})
    assert "Carry from Jul 20" in words(by_page.get(EDIT))
    by_page.post("/outlooks/conditions/2026-07-22/carry/")
    assert by_page.post(EDIT, {"GB02.erc_percentile": "85", "version": "{}"}).status_code == 302
    assert [PsaGrid.objects.first().cells[f"GB0{n}"]["erc_percentile"] for n in (1, 2, 3)] == [95, 85, 40]
    assert "Carry from" not in words(by_page.get(EDIT))


def test_a_bad_cell_is_refused_by_its_place_and_the_typing_stays(by_page, by_api):
    typed = {
        "GB01.erc_percentile": "101",
        "GB02.erc_percentile": "0.93",
        "GB03.drought": '"><b>',
        "GB04.drought": "y",
    }
    with nothing_changes():
        page = resend(by_page, EDIT, typed)
        assert set(page.context["form"].errors) == set(typed) - {"GB04.drought"}
        assert "GB02, ERC percentile: “0.93” looks like a fraction" in words(page)
        assert ('value="y"' in page.text, '"><b>' in page.text) == (True, False)
        assert "damaged" in words(by_page.post(EDIT, {"version": "[" * 5000}))
        for body, field in [
            ({"cells": {"GB01": {"2026-07-22": "VX"}}}, "GB01.2026-07-22"),
            ({"cells": {"GB01": {"2026-07-29": "V"}}}, "cells"),
            ({"cells": {"NW01": {"2026-07-22": "V"}}}, "cells"),
            ({"cells": {"GB01": "V"}}, "cells"),
            ({"day": "2026-07-24", "cells": {"GB01": {"2026-07-24": "V"}}}, "day"),
            ({"day": "9999-12-31"}, "day"),
            ({}, "non_field_errors"),
        ]:
            assert list(by_api.post("forecasts", 400, **body)) == [field]


@pytest.mark.failure("two-editors")
def test_two_people_on_one_grid_keep_each_others_cells_and_hear_of_a_clash(by_page):
    shown = json.dumps(enter_conditions().cells)
    save_grid(
        by=None,
        kind="conditions",
        day=JULY_22,
        cells={psa: {"erc_percentile": 95} for psa in ("GB01", "GB02")},
    )
    mine = {"GB01.erc_percentile": "40", "GB02.erc_percentile": "85", "GB03.erc_percentile": "85"}
    clash = by_page.post(EDIT, mine | {"version": shown})
    assert "GB02, ERC percentile: Someone changed this to 95" in words(clash)
    by_page.post(EDIT, mine | {"version": clash.context["form"]["version"].value()})
    assert [PsaGrid.objects.get().cells[f"GB0{n}"]["erc_percentile"] for n in (1, 2, 3)] == [95, 85, 85]
    assert "95 N N N → 85 N N N" in words(by_page.get("/outlooks/conditions/2026-07-22/history/"))


def test_a_script_pastes_and_patches_a_grid(by_api):
    made = by_api.post("forecasts", 201, pasted="PSA,7/22,7/23\nGB01,D,very dry / wind\nNW01,D,D\n")
    assert made["cells"] == {"GB01": {"2026-07-22": "D", "2026-07-23": "VW"}}
    assert "NW01" in made["warnings"][0]
    assert "PATCH" in by_api.post("forecasts", 400, cells={})["day"][0]
    patched = by_api.patch(its := f"forecasts/{made['id']}", cells={"gb 1": {"2026-07-22": None}})
    assert patched["cells"] == {"GB01": {"2026-07-23": "VW"}}
    assert (by_api.get(f"{its}/history")["count"], by_api.get("psa-conditions")["count"]) == (2, 0)


@given(st.sampled_from("MDV"), st.sampled_from(["", *"LWHURB"]), st.sampled_from(["", " ", "-", " / "]))
def test_a_forecast_cell_reads_the_same_however_it_is_spaced(dryness, trigger, between):
    assert (
        columns_of("forecast", JULY_22)[0].read(f" {dryness}{between}{trigger}".lower()) == dryness + trigger
    )


@pytest.mark.parametrize(
    ("kind", "issued", "last"),
    [("fire_behavior", "07-22", "07-28"), ("monthly", "07-01", "07-31"), ("monthly", "07-30", "08-31"),
     ("seasonal", "07-01", "10-31")],
)  # fmt: skip
def test_an_outlook_holds_for_its_usual_span(kind, issued, last):
    assert str(usual_last_date(kind, date.fromisoformat(f"2026-{issued}"))) == f"2026-{last}"


def test_the_morning_brief_has_the_sheet_the_forecast_and_the_outlooks_that_hold(by_page, by_api):
    def write(headline, **details):
        return by_api.post(
            "outlooks", 201, **{"kind": "monthly", "headline": headline, "text": "Dry."} | details
        )

    enter_forecast(GB01="VL M M M M M M", GB02="DL M M M M M M")
    type_counts(by=None, counts={"drought": 9})
    write("Last month's", issued_date="2026-06-01")
    write("Superseded", issued_date="2026-07-01")
    by_page.post(
        "/outlooks/new/", {"kind": "monthly", "headline": "Above normal", "text": "<script>Cured grass"}
    )
    by_api.patch(f"outlooks/{write('A slip', kind='seasonal')['id']}", is_withdrawn=True)
    brief = words(by_page.get("/briefings/morning/"))
    assert "Today's worksheet (not yet signed) has at least 14 points, level 1 or higher" in brief
    assert "Wed 7/22Lightning: GB01 and GB023311" in brief
    assert "Monthly outlook of Jul 22, 2026: Above normal. <script>Cured grass" in brief
    archive = words(by_page.get("/outlooks/"))
    assert [(each in brief, each in archive) for each in ("Last month's", "Superseded", "A slip")] == [
        (False, True)
    ] * 3


def test_an_outlook_is_corrected_with_its_history(by_page, by_api):
    written = {"kind": "fire_behavior", "headline": "Runs", "text": "Fast."}
    assert "cannot end before" in words(by_page.post("/outlooks/new/", written | {"last_date": "7/1/2026"}))
    address = by_page.post("/outlooks/new/", written).url
    by_page.post(
        f"{address}edit/", written | {f"initial-{name}": v for name, v in written.items()} | {"text": "Slow."}
    )
    assert "Fast. → Slow." in words(by_page.get(address))
    assert by_api.all("outlooks", "last_date", q="slow") == ["2026-07-28"]
    assert by_api.get(f"outlooks/{Outlook.objects.get().pk}/history")["count"] == 2


def test_the_next_monthly_outlook_is_due_in_the_last_week_of_a_month_that_has_one(northwest, evening, pages):
    page, words_of_it = pages(person("meteorologist")), {"headline": "Dry", "text": "Dry."}
    evening.move_to(t("2026-07-25 09:00-07"))
    assert owed("outlook") == []
    save_outlook(by=None, kind="monthly", issued_date=date(2026, 6, 26), **words_of_it)
    assert due("2026-07-24 23:00-07", "outlook") == []
    [line] = owed("outlook")
    assert (line.title, line.due_at) == ("The monthly outlook for August", t("2026-08-01 00:00-07"))
    resend(page, line.link, words_of_it)
    assert owed("outlook") == []


def test_a_saved_grid_gives_the_worksheets_points_and_leads_to_the_other(pages, forecaster):
    page = pages(forecaster)
    saved = words(page.get(resend(page, EDIT, {"GB01.drought": "Y"}).url))
    assert "Enter the 7-day forecast" in saved
    enter_forecast()
    type_counts(by=None, counts={"fine_fuel": 11})
    saved = words(page.get(resend(page, EDIT, {"GB02.drought": "Y"}).url))
    assert ("The worksheet has at least 16 points" in saved, "Enter the 7-day" in saved) == (True, False)


def test_the_brief_gives_a_run_of_psas_by_its_ends(by_page):
    enter_forecast(**{f"GB{number:02}": "DL M M M M M M" for number in (1, 2, 3, 5, 6, 35)})
    assert "GB01 to GB03, GB05, GB06 and GB35" in words(by_page.get("/briefings/morning/"))
