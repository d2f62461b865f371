import calendar
from datetime import date

from django.core.exceptions import ValidationError
from django.utils import timezone

from office.data.writing import require, write
from office.models import Center, User
from office.rules.roles import Action
from office.rules.text import printable
from office.rules.times import local_day, show_day, start_of
from office.selectors.area import current_area
from office.services.alerts import announce
from office.web.links import reverse
from reporting.sit.models import FrequencyChange
from reporting.sit.selectors.schedule import current_schedule


def switch_frequency(
    *, by: User | None, frequency: str, from_date: date | None = None, reason: str = ""
) -> FrequencyChange:
    """Every local center is told."""
    require(by, Action.DIRECT_REPORTING)
    with write():
        zone = current_area().zone
        today = local_day(timezone.now(), zone)
        if from_date and from_date < today:
            raise ValidationError(
                {"from_date": "Choose today or a later day: days gone by keep what they owed."}
            )
        change = FrequencyChange.objects.create(
            frequency=frequency, from_date=from_date or today, reason=printable(reason), entered_by=by
        )
        schedule = current_schedule()
        weekly = f"weekly, on {calendar.day_name[schedule.weekly_day]}s,"
        rhythm = weekly if schedule.is_weekly(change.from_date) else "daily"
        announce(
            key=f"sit-frequency:{change.pk}",
            kind="sit",
            title=f"The SIT is {rhythm} from {show_day(change.from_date)}",
            reasons=[change.reason.rstrip(".") or "The GACC has changed the schedule"],
            link=reverse("sit-overview"),
            centers=Center.objects.filter(kind=Center.Kind.LOCAL),
            effective_at=start_of(change.from_date, zone),
        )
    return change
