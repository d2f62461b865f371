"""An invented busy day, dated around now and entered through the same services as real work."""

import tomllib
from datetime import datetime, time, timedelta
from decimal import Decimal
from importlib.resources import files
from typing import Any

from django.utils import timezone

from gacc.demo.families import tie_fires_together
from gacc.demo.orders import order_for_the_day
from gacc.demo.people import PEOPLE
from gacc.demo.plans import plan_for_the_day
from gacc.demo.reports import file_209, report_the_day
from gacc.demo.season import live_the_month, prepare_for_the_day
from gacc.setup import load_area
from incidents.models import Category, Incident
from incidents.services.editing import update_incident
from incidents.services.entry import create_incident
from incidents.services.log import add_log_entry
from incidents.services.shares import record_share
from incidents.services.teams import set_team_accounts
from incidents.services.voiding import void_incident
from office.data.writing import save, write
from office.models import Center, User
from office.rules.roles import Role
from office.rules.times import at_wall_time, local_day
from office.services.people import add_user
from office.services.unit_requests import request_unit_change
from preparedness.services.recalculating import keep_todays_sheet
from reporting.ics209.selectors.owed import current_standard
from reporting.ics209.services.marks import add_mark


def build_demo() -> None:
    load_area("great-basin")
    people = {
        person.username: add_user(
            by=None,
            username=person.username,
            full_name=person.desk,
            role=person.role,
            password=None,
            centers=list(Center.objects.filter(code__in=person.centers)),
            email=f"{person.username}@example.org",
        )
        for person in PEOPLE
    }
    now = timezone.now()
    live_the_month(people, now)
    for place, center in enumerate(Center.objects.filter(kind=Center.Kind.LOCAL)):
        center.first_number = 120 + 37 * place  # a season's worth of numbers already used
        with write():
            save(center, by=people["admin"])
    fires = tomllib.loads(files("gacc.demo").joinpath("fires.toml").read_text(encoding="utf-8"))["fire"]
    for fire in sorted(fires, key=lambda fire: -fire["discovered"]):
        _Story(fire, now, people).tell()
    tie_fires_together(people, now)
    plan_for_the_day(order_for_the_day(people, now))
    prepare_for_the_day(people, now)
    report_the_day(people, now)
    keep_todays_sheet()
    request_unit_change(
        by=people["nuc"],
        change="add",
        code="UT-TOX",
        name="Tooele County",
        reason="The county protects the land at Faust Siding, and its fire warden has approved the ID.",
    )


class _Story:
    """One fire of fires.toml, whose times are hours ago."""

    def __init__(self, fire: dict[str, Any], now: datetime, people: dict[str, User]) -> None:
        self.fire, self.now, self.people = dict(fire), now, people
        self.center = Center.objects.get(code=self.fire.pop("center"))
        self.by = self.center.people.first() or add_user(
            by=None,
            username=self.center.code.lower(),
            full_name=f"Dispatcher, {self.center}",
            role=Role.DISPATCHER,
            password=None,
            centers=[self.center],
        )

    def ago(self, hours: float) -> datetime:
        return (self.now - timedelta(hours=hours)).replace(second=0, microsecond=0)

    def tell(self) -> None:
        fire, by = self.fire, self.by
        later = {name: fire.pop(name, []) for name in ("sizes", "log", "marks", "shares")}
        stages = {
            f"{stage}_at": self.ago(fire.pop(stage))
            for stage in ("contained", "controlled", "out")
            if stage in fire
        }
        last_filed, void_reason, has_team = (
            fire.pop("last_filed", None),
            fire.pop("void", ""),
            fire.pop("team", False),
        )
        fire["latitude"], fire["longitude"] = fire.pop("at")
        fire["discovered_at"] = self.ago(fire.pop("discovered"))
        fire["acres"] = Decimal(str(fire["acres"])) if "acres" in fire else None
        fire["category"] = Category.objects.get(pk=fire.get("category", "WF"))
        self.incident = create_incident(by=by, center=self.center, add_unit=True, **fire).incident
        pk = self.incident.pk
        reports = [] if last_filed is None else self.report_times(until_days_ago=last_filed)
        for hours, acres, percent in later["sizes"]:
            at = self.ago(hours) if last_filed is None or hours < 12 else self.mapped_by(self.ago(hours))
            while reports and reports[0] < at:
                file_209(self.incident, by=by, at=reports.pop(0))
            self.change(happened_at=at, acres=Decimal(acres), percent_contained=percent)
        for at in reports:
            file_209(self.incident, by=by, at=at)
        self.change(**stages)
        for hours, text in later["log"]:
            add_log_entry(by=by, incident_id=pk, text=text, happened_at=self.ago(hours))
        for hours, kind, remark in later["marks"]:
            add_mark(by=by, incident_id=pk, kind=kind, remark=remark, happened_at=self.ago(hours))
        for unit, ownership, acres in later["shares"]:
            record_share(
                by=by, incident_id=pk, protecting_unit=unit, ownership=ownership, acres=Decimal(acres)
            )
        if has_team:
            set_team_accounts(by=by, incident_id=pk, accounts=[self.people["team"]])
        if void_reason:
            void_incident(by=by, incident_id=pk, reason=void_reason)

    def mapped_by(self, at: datetime) -> datetime:
        """A reporting fire is mapped each afternoon, in time for its report."""
        zone = self.center.zone
        afternoon = at_wall_time(local_day(at, zone), time(16), zone)
        return max(min(afternoon, at), self.incident.discovered_at or at)

    def change(self, **facts: Any) -> None:
        version = Incident.objects.get(pk=self.incident.pk).version
        update_incident(by=self.by, incident_id=self.incident.pk, version=version, **facts)

    def report_times(self, *, until_days_ago: int) -> list[datetime]:
        """Each day, a little before the deadline."""
        zone, discovered_at = self.center.zone, self.incident.discovered_at or self.now
        first, hour = local_day(discovered_at, zone), current_standard().due_time
        days = range((local_day(self.now, zone) - first).days - until_days_ago + 1)
        times = (
            at_wall_time(first + timedelta(days=day), hour, zone) - timedelta(minutes=25) for day in days
        )
        return [min(at, self.now) for at in times if min(at, self.now) > discovered_at + timedelta(hours=2)]
