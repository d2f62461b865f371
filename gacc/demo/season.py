"""The month that led to the demo's day: drying fuels, daily worksheets, and two rises of level."""

from datetime import date, datetime, time, timedelta
from random import Random

from office.data.writing import save, write
from office.models import Center, LevelChange, User
from office.rules.times import at_wall_time, local_day
from office.selectors.area import current_area
from office.selectors.levels import level_in_force
from preparedness.models import WorksheetSettings
from preparedness.rules.grids import Cells, GridKind, columns_of
from preparedness.selectors.checklist import checklist_at
from preparedness.selectors.grids import psa_names
from preparedness.services.activations import activate, add_seat
from preparedness.services.checklist import take_action
from preparedness.services.declaring import declare_level, record_national_level
from preparedness.services.events import save_event
from preparedness.services.grids import save_grid
from preparedness.services.outlooks import save_outlook
from preparedness.services.worksheets import sign_worksheet, type_counts

DAYS = 30
# By days from the demo's own: the places of the PSAs that have a trigger.
_STORMY = {
    **dict.fromkeys((-22, -21, -14), range(22, 35)),
    **dict.fromkeys((-10, -3, -2), range(10, 27)),
    1: range(16, 31),
    2: range(24, 35),
    4: range(2, 9),
}
# To the checklist's first actions. Blank is one that is not needed.
_ANSWERS = ("Stage 1 in Utah and Nevada", "", "Staging at Elko")
_OUTLOOKS = {
    "fire_behavior": (
        "Fast runs in grass and sage each afternoon",
        "Cured cheatgrass is carrying fire across the valley floors. Expect runs where wind and slope align, "
        "and active burning well after dark on the ridges.\n\nTimber above 7,000 feet is beginning to torch.",
    ),
    "monthly": (
        "Above normal in northern Nevada and southwest Idaho",
        "A heavy grass crop and six dry weeks keep the potential for large fires above normal in the north and west. "
        "Moisture should bring the Arizona Strip back to normal by the month's end.",
    ),
    "seasonal": (
        "A long season at low elevations",
        "Warm, dry weather is favored for the next four months. Higher country follows the valleys by three weeks.",
    ),
}


def live_the_month(people: dict[str, User], now: datetime) -> None:
    """Before the fires are entered, so each day's counts of them are typed, as from a paper worksheet."""
    zone, manager = current_area().zone, people["manager"]
    today, psas, level = local_day(now, zone), list(psa_names()), 0
    settings = WorksheetSettings.objects.get()
    settings.first_day = today - timedelta(days=DAYS)
    settings.season_from, settings.season_to = "01-01", "12-31"  # the demo's day is always in season
    with write():
        save(settings, by=people["admin"])
    for ago in range(DAYS, 0, -1):
        day = today - timedelta(days=ago)
        save_grid(by=people["weather"], kind=GridKind.CONDITIONS, day=day, cells=_conditions(psas, ago))
        save_grid(by=people["weather"], kind=GridKind.FORECAST, day=day, cells=_forecast(psas, day, today))
        type_counts(by=people["intel"], day=day, counts=_on_paper(ago))
        indicated = sign_worksheet(by=manager, day=day).level
        if indicated > level:
            level, at = indicated, at_wall_time(day, time(11), zone)
            declare_level(by=manager, level=level, concurred_by="The chair", effective_at=at)
    record_national_level(by=people["intel"], level=4, effective_at=now - timedelta(days=2))
    save_grid(by=people["weather"], kind=GridKind.CONDITIONS, day=today, cells=_conditions(psas, 0))


def _dryness(psa: str, ago: int) -> float:
    """From 0 to 1. Each PSA keeps its place among the others."""
    return min(Random(psa).uniform(0.56, 0.9) + 0.0055 * (DAYS - ago), 0.99)


def _conditions(psas: list[str], ago: int) -> Cells:
    return {
        psa: {
            "erc_percentile": round(100 * _dryness(psa, ago)),
            "critically_dry": _dryness(psa, ago) > 0.92,
            "fine_fuel": place % 4 == 1,
            "drought": 20 <= place < 26 + (DAYS - ago) // 6,
        }
        for place, psa in enumerate(psas)
    }


def _forecast(psas: list[str], day: date, today: date) -> Cells:
    def cell(place: int, psa: str, ahead: int) -> str:
        dryness = _dryness(psa, -ahead)
        trigger = ("W" if ahead == 4 else "L") if place in _STORMY.get(ahead, ()) and dryness > 0.75 else ""
        return ("V" if dryness > 0.92 else "D" if dryness > 0.75 else "M") + trigger

    columns = columns_of(GridKind.FORECAST, day)
    return {
        psa: {each.key: cell(place, psa, (day - today).days + n) for n, each in enumerate(columns)}
        for place, psa in enumerate(psas)
    }


def _on_paper(ago: int) -> dict[str, int | None]:
    teams = (ago <= 6) + (ago <= 1)
    return {
        "broadcast_rx": ago // 10,
        "planned_events": int(10 < ago < 20),
        "type3_incidents": int(ago <= 19) + (ago <= 12),
        "teams": teams,
        "complex_teams": 0,
        "fires": 4 + (DAYS - ago) // 2 + ago % 3,
        "crews_available": 12 + ago // 2,
        "aircraft_available": 14 + ago // 3,
        "cimts_available": 6 - teams,
        "national_level": 4 if ago <= 2 else 3 if ago < 18 else 2,
    }


def prepare_for_the_day(people: dict[str, User], now: datetime) -> None:
    today = local_day(now, current_area().zone)
    for ago, (kind, (headline, text)) in enumerate(_OUTLOOKS.items()):
        issued = today - timedelta(days=ago)
        save_outlook(by=people["weather"], kind=kind, issued_date=issued, headline=headline, text=text)
    first = today + timedelta(days=3)
    save_event(
        by=people["intel"], name="Desert festival", first_date=first, last_date=first + timedelta(days=4)
    )
    called_for = checklist_at(now, level_in_force(LevelChange.Scope.AREA, now)).to_do
    for item, note in zip(called_for, _ANSWERS, strict=False):
        take_action(by=people["manager"], action_id=item.action.pk, note=note, is_declined=not note)
    expanded = activate(
        by=people["boise"],
        kind="expanded",
        center=Center.objects.get(code="ID-BDC"),
        starts_at=now - timedelta(days=2),
        location="The training room",
        reason="Orders for Antelope Butte",
    )
    for name, position in (
        ("Day supervisor", "EDSP"),
        ("Crews and overhead desk", "EDSD"),
        ("Recorder", "EDRC"),
    ):
        add_seat(by=people["boise"], activation=expanded, name=name, position=position)
