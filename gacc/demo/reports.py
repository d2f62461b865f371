"""The demo's 209s, SIT reports, priorities and first briefing."""

import tomllib
from datetime import datetime, time, timedelta
from decimal import Decimal
from functools import cache
from importlib.resources import files
from typing import Any

from incidents.models import Incident
from incidents.services.editing import update_incident
from office.data.writing import save, write
from office.models import Center, User
from office.rules.times import at_wall_time, local_day
from office.selectors.area import gacc_center
from reporting.briefings.services import issue_briefing
from reporting.ics209.services.approval import approve_report, hand_over_report
from reporting.ics209.services.drafts import save_draft
from reporting.models import SitSettings
from reporting.priorities.services import keep_ranking
from reporting.sit.services.planning import plan_burn
from reporting.sit.services.submitting import hand_over_sit, submit_sit

DOLLARS_FOR_A_SHIFT = 1150
_SIT_HOUR = time(16, 40)
_MISSED_YESTERDAY = "ID-SCC"
_STILL_TO_FILE = ("UT-NUC", "NV-EIC", _MISSED_YESTERDAY)


@cache
def _stories() -> dict[str, Any]:
    return tomllib.loads(files("gacc.demo").joinpath("reports.toml").read_text(encoding="utf-8"))


def file_209(incident: Incident, *, by: User, at: datetime) -> None:
    """Its people arrive over three days, and each day adds their cost."""
    number = incident.filings.count() + 1
    story = _stories()["every_fire"] | _stories()["fire"].get(incident.name, {})
    arrived = min(number, 3) / 3
    resources = [
        {
            "agency": agency,
            "type": kind,
            "count": (here := max(round(count * arrived), 1)),
            "personnel": here * each,
        }
        for agency, kind, count, each in story.pop("resources")
    ]
    spent = Incident.objects.get(pk=incident.pk).cost or 0
    personnel = sum(row["personnel"] for row in resources)
    completion_date = local_day(incident.discovered_at or at, incident.center.zone) + timedelta(
        story.pop("days")
    )
    entries = story | {
        "resources": resources,
        "personnel": personnel,
        "cost": spent + personnel * DOLLARS_FOR_A_SHIFT,
        "completion_date": completion_date,
        "period_to": at.isoformat(),
    }
    if incident.commander:
        del entries["commander"]
    draft = save_draft(by=by, incident_id=incident.pk, entries=entries).draft
    warnings = [finding.warning for finding in draft.warnings]
    report = approve_report(by=by, incident_id=incident.pk, acknowledged=warnings, approved_at=at)
    hand_over_report(by=by, report_id=report.pk, filed_at=at)


def report_the_day(people: dict[str, User], now: datetime) -> None:
    intel, settings = people["intel"], SitSettings.objects.get()
    settings.first_day = local_day(now, gacc_center().zone) - timedelta(days=1)
    with write():
        save(settings, by=people["admin"])
    keep_ranking(by=intel, center=gacc_center(), version=0, order=None, scores={})
    nuc = people["nuc"].home_centers[0]
    ahead = local_day(now, nuc.zone) + timedelta(days=2)
    plan_burn(
        by=people["nuc"],
        center=nuc,
        name="Refuge Unit 5",
        unit="UT-BBR",
        planned_date=ahead,
        acres=Decimal(380),
    )
    for center in Center.objects.filter(kind=Center.Kind.LOCAL):
        today = local_day(now, center.zone)
        if center.code != _MISSED_YESTERDAY:
            _file_sit(center, intel, at_wall_time(today - timedelta(days=1), _SIT_HOUR, center.zone))
        if center.code not in _STILL_TO_FILE:
            _file_sit(center, intel, min(now, at_wall_time(today, _SIT_HOUR, center.zone)))
    # Its cause is found after it was reported, so today's SIT offers an adjustment.
    fire = Incident.objects.get(name="Cedar Saddle")
    update_incident(by=people["nuc"], incident_id=fire.pk, version=fire.version, cause="human")
    issue_briefing(by=intel, product="morning")


def _file_sit(center: Center, intel: User, at: datetime) -> None:
    by, remarks = center.people.first() or intel, _stories()["remarks"].get(center.code, "")
    report = submit_sit(
        by=by, center=center, submitted_at=at, fire_danger="very_high", level=3, remarks=remarks
    )
    hand_over_sit(by=by, report_id=report.pk, filed_at=at)
