"""Which of two accounts of an incident's last ICS-209 holds."""

from dataclasses import dataclass
from datetime import datetime, timedelta, tzinfo

from office.rules.times import day_ended_by

FINAL = "final"
# A report is recorded here a while after it is filed nationally, and is still the same report.
RECORDED_WITHIN = timedelta(hours=3)


@dataclass(frozen=True, slots=True)
class ReportOnRecord:
    status: str
    period_from: datetime | None
    period_to: datetime | None
    filed_at: datetime | None


def replaces_recorded(national: ReportOnRecord, recorded: ReportOnRecord, zone: tzinfo) -> bool:
    """Whether the national program's report replaces one recorded here, which it may not show yet."""
    if national.period_to is None or recorded.period_to is None:
        return False
    theirs, ours = day_ended_by(national.period_to, zone), day_ended_by(recorded.period_to, zone)
    filed_at, recorded_at = national.filed_at or national.period_to, recorded.filed_at or recorded.period_to
    if theirs > ours or (filed_at > recorded_at and (theirs == ours or national.status == FINAL)):
        return True
    is_same_report = theirs == ours and recorded_at - filed_at <= RECORDED_WITHIN
    return is_same_report and (national.status == FINAL or recorded.status != FINAL)
