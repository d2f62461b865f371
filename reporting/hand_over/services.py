from datetime import datetime, tzinfo

from django.core.exceptions import ValidationError

from office.data.writing import save, time_gone_by
from office.models import User
from office.rules.times import show_time
from reporting.models import Ics209Report, SitReport


def mark_handed_over(
    report: Ics209Report | SitReport,
    *,
    by: User | None,
    filed_at: datetime | None,
    zone: tzinfo,
    begins_at: datetime,
) -> None:
    if report.handed_over_at:
        raise ValidationError(
            f"It is recorded as filed already, at {show_time(report.handed_over_at, zone)}."
        )
    if filed_at and filed_at < begins_at:
        raise ValidationError(
            {"filed_at": f"That is before its period, which began {show_time(begins_at, zone)}."}
        )
    report.handed_over_at, report.handed_over_by = time_gone_by(filed_at, zone, field="filed_at"), by
    save(report, by=by, reason="Filed in SIT-209")
