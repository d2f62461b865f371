from datetime import time

from office.data.narrowing import last_of_each_center
from office.data.reading import only_row, sharing
from office.models import Center, LevelChange
from office.selectors.area import every_center
from reporting.sit.models import FrequencyChange, SitReport, SitSettings
from reporting.sit.rules.schedule import Frequency, Schedule


def current_schedule(settings: SitSettings | None = None) -> Schedule:
    settings = settings or only_row(SitSettings)
    levels = LevelChange.objects.filter(scope=LevelChange.Scope.AREA).reverse()
    switches = FrequencyChange.objects.reverse().values_list("from_date", "frequency")
    return Schedule(
        due_time=settings.due_time,
        due_zone=settings.due_zone,
        first_day=settings.first_day,
        covers_calendar_day=settings.covers_calendar_day,
        daily_months=frozenset(settings.daily_months),
        weekly_day=settings.weekly_day,
        switches=tuple((since, Frequency(frequency)) for since, frequency in switches),
        earlier_times={
            int(level): time.fromisoformat(hour) for level, hour in (settings.earlier_times or {}).items()
        },
        levels=tuple(levels.values_list("effective_at", "level")) if settings.earlier_times else (),
    )


def filing_centers() -> list[Center]:
    """The local centers, which owe a report, and the GACC, which may file for the fires that none of them has."""
    return [center for center in every_center() if center.kind in (Center.Kind.LOCAL, Center.Kind.GACC)]


def last_reports() -> dict[int, SitReport]:
    """By center."""
    newest = SitReport.objects.filter(last_of_each_center(SitReport.objects.all(), "day")).order_by()
    return {report.center_id: report for report in sharing(newest, "center")}
