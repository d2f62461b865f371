"""Who has filed for a day."""

from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property

from incidents.models.incident import BEGAN
from office.data.reading import sharing
from office.models import Center
from office.rules.times import start_of
from office.selectors.area import every_center
from reporting.sit.models import SitReport
from reporting.sit.rules.ledger import Book, Tally, wildfires_in
from reporting.sit.rules.schedule import Schedule
from reporting.sit.selectors.burns import books_by, counted_incidents, lines_until, standing_lines
from reporting.sit.selectors.schedule import filing_centers


@dataclass(frozen=True)
class Filed:
    center: Center
    report: SitReport | None
    due_at: datetime | None  # None if the center owes no report for the day
    is_missing: bool
    daily: Book
    year_to_date: Book

    @cached_property
    def daily_wildfires(self) -> Tally:
        return wildfires_in(self.daily)

    @cached_property
    def wildfires_to_date(self) -> Tally:
        return wildfires_in(self.year_to_date)


def who_has_filed(day: date, now: datetime, schedule: Schedule) -> list[Filed]:
    """The local centers, and last the GACC if there are fires that only it can report."""
    centers = sorted(filing_centers(), key=lambda center: center.kind == Center.Kind.GACC)
    reports = {
        report.center_id: report
        for report in sharing(SitReport.objects.filter(day=day), "center", "submitted_by")
    }
    daily = books_by(standing_lines().filter(report__day=day, reason=""), "report__center")
    year = books_by(lines_until(day, centers), "report__center")
    begins, ends = (start_of(date(day.year + more, 1, 1), centers[-1].zone) for more in (0, 1))
    others = [center for center in every_center() if center.kind != Center.Kind.LOCAL]
    unclaimed = (
        counted_incidents().alias(began=BEGAN).filter(center__in=others, began__gte=begins, began__lt=ends)
    )
    has_unclaimed, found = unclaimed.exclude(discovered_at=None).exists(), []
    for center in centers:
        report, is_local = reports.get(center.pk), center.kind == Center.Kind.LOCAL
        due_at = schedule.due_at(day, center.zone) if is_local and schedule.is_owed(day) else None
        if is_local or report or has_unclaimed or year[center.pk,]:
            is_missing = not report and due_at is not None and now > due_at
            found.append(Filed(center, report, due_at, is_missing, daily[center.pk,], year[center.pk,]))
    return found
