"""A season's fires, with their sizes, logs and 209s."""

from datetime import datetime
from decimal import Decimal
from typing import Any
from uuid import UUID

from bench.seasons.season import DAY, HOUR, Season
from bench.seasons.tables import Row
from incidents.models import AcresReading, DuplicatePair, Incident, LogEntry
from office.rules.unit_ids import compact
from reporting.models import Ics209Filing, Ics209Report

INCIDENTS, LARGE, LARGE_ACTIVE, REPORTS_EACH = 10_000, 100, 40, 10
FIRST_NUMBER = 100_001  # clear of the demo's
_FIRST_WORDS = (
    "Bear Cedar Sage Rock Dry Pine Eagle Coyote Juniper Willow Antelope"
    " Granite Salt Deer Horse Copper Twin Black Mill Cherry"
)
_SECOND_WORDS = "Creek Canyon Ridge Springs Flat Butte Hollow Peak Wash Knoll Gulch Bench Draw Pass Basin"
_NAMES = [f"{first} {second}" for first in _FIRST_WORDS.split() for second in _SECOND_WORDS.split()]


def add_fires(season: Season) -> list[Row]:
    """In the order of their discovery. A large one has `ics209_status`."""
    active = LARGE_ACTIVE if season.is_current else 0
    starts = [
        (season.ago(from_days=REPORTS_EACH + 0.7, to_days=REPORTS_EACH + 1), True) for _ in range(active)
    ]
    starts += [(season.ago(from_days=30), True) for _ in range(LARGE - active)]
    starts += [(season.ago(from_days=0.02), False) for _ in range(INCIDENTS - LARGE)]
    model = Ics209Report.objects.filter(incident__name="Sawmill Bench", status="approved").latest("pk")
    fires = []
    for number, (at, is_large) in enumerate(sorted(starts), FIRST_NUMBER):
        fire = _start(season, number, at)
        if is_large:
            _grow(season, fire, model)
        else:
            _put_out(season, fire, after_days=season.chance.uniform(0.3, 1.2))
        if number % 100 == 0:
            pair = {"first_id": fire["id"] - 1, "second_id": fire["id"], "reason": "close", "found_at": at}
            season.add(DuplicatePair, **pair, decision="both_real", decided_at=at, decided_by_id=season.by)
        fires.append(fire)
    return fires


def _start(season: Season, number: int, at: datetime) -> Row:
    chance = season.chance
    center = chance.choice(season.centers)
    unit = chance.choice(season.units[center])
    typed = {"by": f"Dispatcher, {center}", "at": at.isoformat(), "as_of": at.isoformat()}
    facts = {
        "name": chance.choice(_NAMES),
        "latitude": round((center.latitude or 0) + chance.uniform(-0.9, 0.9), 5),
        "longitude": round((center.longitude or 0) + chance.uniform(-0.9, 0.9), 5),
        "ownership": chance.choice(["blm", "usfs", "state", "private"]),
        "discovered_at": at,
        "acres": Decimal(f"{min(0.1 * chance.paretovariate(0.7), 90):.1f}"),
        "cause": chance.choice(["human", "lightning"]),
        "fuel_group": chance.choice(["timber", "brush", "grass"]),
        "fire_code": f"{number % 0x10000:04X}",
    }
    fire = season.add(
        Incident,
        uuid=UUID(int=chance.getrandbits(128), version=4).hex,
        unique_fire_id=f"{at.astimezone(center.zone).year}-{compact(unit.code)}-{number:06}",
        category_id="WF",
        center_id=center.pk,
        protecting_unit_id=unit.pk,
        local_fields=dict.fromkeys(facts, typed),
        entered_at=at,
        edited_at=at,
        **facts,
    )
    season.add(AcresReading, incident_id=fire["id"], acres=fire["acres"], **season.entered(at))
    season.add(LogEntry, incident_id=fire["id"], text="Reported by a passer-by.", **season.entered(at))
    fire["local_fields"]["center"] = typed
    return fire


def _put_out(season: Season, fire: Row, *, after_days: float) -> None:
    """Each stage that has come by now."""
    contained_at = fire["discovered_at"] + int(24 * after_days) * HOUR
    for days, stage in enumerate(("contained", "controlled", "out")):
        if (at := contained_at + days * DAY) < season.ends_at or not season.is_current:
            fire[f"{stage}_at"] = at
            season.add(
                LogEntry, incident_id=fire["id"], text=f"{stage}.", is_automatic=True, **season.entered(at)
            )


def _grow(season: Season, fire: Row, model: Ics209Report) -> None:
    """Ten days, each with a size and a 209 after the model's."""
    is_burning = season.is_current and fire["discovered_at"] > season.ends_at - 20 * DAY
    daily, organization = (
        season.chance.randrange(300, 3000),
        season.chance.choice(["cimt", "type3_team", "type3_ic"]),
    )
    fire |= {"commander": f"Team {fire['id']}", "organization": organization, "full_suppression_percent": 100}
    fire["organization_since"] = fire["discovered_at"]
    for number in range(1, REPORTS_EACH + 1):
        at = fire["discovered_at"] + number * DAY - 8 * HOUR
        kind = "initial" if number == 1 else "update" if number < REPORTS_EACH or is_burning else "final"
        fire |= {
            "acres": Decimal(daily * number),
            "percent_contained": 100 if kind == "final" else 6 * number,
        }
        fire |= {"ics209_status": kind, "ics209_acres": fire["acres"], "percent_contained_since": at}
        fire |= {"ics209_period_from": at - DAY, "ics209_period_to": at, "ics209_filed_at": at}
        about: dict[str, Any] = {"incident_id": fire["id"], **season.entered(at)}
        season.add(AcresReading, acres=fire["acres"], **about)
        period = {"period_from": at - DAY, "period_to": at}
        filing = season.add(
            Ics209Filing, report=kind, due_at=at + HOUR, replaced_version=1, **period, **about
        )
        blocks = {name: fire[name] for name in ("acres", "percent_contained", "commander", "organization")}
        blocks |= {"incident_name": fire["name"], "incident_number": fire["unique_fire_id"], **period}
        blocks |= {"report": kind, "number": number, "submitted_at": at, "started_at": fire["discovered_at"]}
        season.add(
            Ics209Report,
            status="approved",
            blocks=model.blocks | blocks,
            form=model.form,
            filing_id=filing["id"],
            approved_at=at,
            approver_id=season.by,
            handed_over_at=at,
            **about,
        )
    if not is_burning:
        _put_out(season, fire, after_days=REPORTS_EACH + 4)
