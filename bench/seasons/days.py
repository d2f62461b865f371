"""What every day of a season leaves: SITs, status checks, alerts, worksheets, grids and briefings."""

from datetime import date, time

from bench.seasons.season import DAY, HOUR, Season
from bench.seasons.tables import Row
from dispatch.models import StatusCheck
from gacc.demo.season import DAYS as DEMO_DAYS
from office.models import Alert, Attachment
from office.rules.times import at_wall_time
from preparedness.models import PsaGrid, Worksheet
from reporting.models import Briefing, Ranking, SitLine, SitReport

ALERTS_A_DAY = 4  # for each center
_SIT_HOUR = time(16, 40)


def add_days(season: Season, fires: list[Row]) -> None:
    _add_sits(season, fires)
    for day in season.days(but_the_last=1):
        for center in season.centers:
            at = at_wall_time(day, time(9), center.zone)
            counts = {"available": 50, "unavailable": 2}
            season.add(StatusCheck, center_id=center.pk, due_at=at + HOUR, **counts, **season.entered(at))
            for n in range(ALERTS_A_DAY):
                words = {
                    "kind": "sit",
                    "stage": "due_soon",
                    "title": f"SIT, {center}",
                    "reasons": ["It is daily"],
                }
                times = {"due_at": at + (n + 1) * HOUR, "raised_at": at + n * HOUR}
                season.add(
                    Alert, key=f"{center}:{day}:{n}", center_id=center.pk, link="/sit/", **words, **times
                )
    for model, but_the_last, times_of_the_day in (
        (Worksheet, DEMO_DAYS + 1, ("opened_at", "calculated_at", "signed_at", "latest_level_at")),
        (PsaGrid, DEMO_DAYS + 1, ("saved_at",)),
        (Briefing, 1, ("issued_at",)),
        (Ranking, 1, ("ranked_at",)),
    ):
        row = model._base_manager.values().earliest("pk")
        for day in season.days(but_the_last=but_the_last):
            at = at_wall_time(day, time(9), season.gacc.zone)
            copy = season.add(model, **row | {"day": day} | dict.fromkeys(times_of_the_day, at))
            if model is Briefing:
                copy["pdf_id"] = season.add(Attachment, name=f"{day}.pdf", content=b"%PDF")["id"]


def _add_sits(season: Season, fires: list[Row]) -> None:
    """Each fire is in its day's report, if that has been filed."""
    reports: dict[tuple[int, date], int] = {
        (center, day): pk for center, day, pk in SitReport.objects.values_list("center", "day", "pk")
    }
    for day in season.days(but_the_last=2):
        for center in season.centers:
            at = at_wall_time(day, _SIT_HOUR, center.zone)
            times = dict.fromkeys(("period_to", "submitted_at", "handed_over_at"), at)
            times |= {"period_from": at - DAY, "due_at": at + HOUR / 3}
            said = {"fire_danger": "high", "level": 3, "uncontrolled": 3, "submitted_by_id": season.by}
            reports[center.pk, day] = season.add(SitReport, center_id=center.pk, day=day, **times, **said)[
                "id"
            ]
    for fire in fires:
        local = fire["discovered_at"].astimezone(season.by_id[fire["center_id"]].zone)
        day = local.date() + (local.time() > _SIT_HOUR) * DAY
        if report_id := reports.get((fire["center_id"], day)):
            its = {name: fire[name] for name in ("protecting_unit_id", "ownership", "cause", "acres")}
            season.add(SitLine, report_id=report_id, incident_id=fire["id"], year=local.year, fires=1, **its)
