"""When a SIT is due."""

import calendar
from datetime import time
from zoneinfo import ZoneInfo

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q
from simple_history.models import HistoricalRecords

from office.models.validators import validate_time_zone
from office.rules.times import show_day

FREQUENCIES = [("daily", "Daily"), ("weekly", "Weekly"), ("seasonal", "By the season")]


def every_month() -> list[int]:
    return list(range(1, 13))


def validate_months(months: object) -> None:
    if not isinstance(months, list) or not all(month in every_month() for month in months):
        raise ValidationError("Give a list of months, from 1 to 12.")


def validate_earlier_times(times: object) -> None:
    try:
        if isinstance(times, dict) and all(
            level in "12345" and len(level) == 1 and not time.fromisoformat(hour).tzinfo
            for level, hour in times.items()
        ):
            return
    except (TypeError, ValueError):
        pass
    raise ValidationError('Give each level with its hour, like {"4": "16:00"}.')


class SitSettings(models.Model):
    """The area's SIT rules. One row."""

    first_day = models.DateField(help_text="The day that this office started. No report is owed before it.")
    due_time = models.TimeField(default=time(17))
    due_time_zone = models.CharField(
        max_length=60,
        blank=True,
        validators=[validate_time_zone],
        help_text="Blank is each center's own time.",
    )
    earlier_times = models.JSONField(
        default=dict,
        blank=True,
        validators=[validate_earlier_times],
        help_text='An earlier hour from a preparedness level up, like {"4": "16:00"}.',
    )
    covers_calendar_day = models.BooleanField(
        default=False,
        help_text="It covers 0001 to 2400, and is due the day after. Otherwise it covers the time since the last.",
    )
    daily_months = models.JSONField(
        default=every_month, blank=True, validators=[validate_months], help_text="In the others it is weekly."
    )
    weekly_day = models.PositiveSmallIntegerField(default=3, choices=list(enumerate(calendar.day_name)))
    hand_over = models.BooleanField(
        "ask for the hand-over",
        default=True,
        help_text="After submitting, a line stays due until the report is filed in the national SIT-209 program.",
    )
    history = HistoricalRecords()

    class Meta:
        verbose_name = verbose_name_plural = "SIT rules"
        constraints = [models.CheckConstraint(name="one_set_of_sit_rules", condition=Q(id=1))]

    def __str__(self) -> str:
        return "SIT rules"

    @property
    def due_zone(self) -> ZoneInfo | None:
        return ZoneInfo(self.due_time_zone) if self.due_time_zone else None


class FrequencyChange(models.Model):
    """The GACC's switch between daily and weekly reports. Rows are only added; the latest in effect holds."""

    frequency = models.CharField(max_length=8, choices=FREQUENCIES)
    from_date = models.DateField()
    reason = models.CharField(max_length=500, blank=True)
    entered_at = models.DateTimeField(auto_now_add=True)
    entered_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.get_frequency_display()} from {show_day(self.from_date)}"
