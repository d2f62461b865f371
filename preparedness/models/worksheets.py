from dataclasses import asdict
from datetime import datetime

from django.db import models
from django.db.models import F, Q
from simple_history.models import HistoricalRecords

from dispatch.models.base import by_whom
from office.rules.times import show_day
from office.web.links import reverse
from preparedness.rules.proposals import Indication
from preparedness.rules.scoring import Table
from preparedness.rules.worksheet import Counted, Record, Sheet, Typed


class Worksheet(models.Model):
    """One day's worksheet. It keeps the table that scored it, so that a later edit of the table changes no past day."""

    day = models.DateField(unique=True)
    opened_at = models.DateTimeField()
    calculated_at = models.DateTimeField()

    table = models.JSONField()
    counted = models.JSONField(default=dict)
    records = models.JSONField(default=dict)
    typed = models.JSONField(default=dict)
    notes = models.TextField("manager's notes", max_length=4000, blank=True)

    points = models.PositiveIntegerField()
    level = models.PositiveSmallIntegerField("indicated level")
    is_lower_bound = models.BooleanField("lower bound")
    has_cimt = models.BooleanField(default=False)  # which begins the season

    signed_at = models.DateTimeField("signed", null=True, blank=True)
    signed_by = by_whom()

    # Signing freezes all the above, but the day goes on, and a higher level must still be proposed at once.
    latest_points = models.PositiveIntegerField()
    latest_level = models.PositiveSmallIntegerField()
    latest_level_at = models.DateTimeField()
    latest_cimts = models.PositiveIntegerField(null=True, blank=True)  # available

    history = HistoricalRecords(
        excluded_fields=[
            "opened_at", "calculated_at", "table", "counted", "records", "has_cimt", "latest_points", "latest_level",
            "latest_level_at", "latest_cimts",
        ]
    )  # fmt: skip

    class Meta:
        ordering = ["-day"]
        constraints = [
            models.CheckConstraint(name="indicated_level_from_1_to_5", condition=Q(level__range=(1, 5)))
        ]

    def __str__(self) -> str:
        return f"Worksheet of {show_day(self.day)}"

    def get_absolute_url(self) -> str:
        return reverse("worksheet", args=[self.day])

    @property
    def sheet(self) -> Sheet:
        typed = {
            key: Typed(**each | {"at": datetime.fromisoformat(each["at"])})
            for key, each in self.typed.items()
        }
        counted = {key: Counted(**each) for key, each in self.counted.items()}
        return Sheet(self.day, Table.from_json(self.table), counted, typed)

    @property
    def indication(self) -> Indication:
        return Indication(self.level, self.is_lower_bound)

    def records_of(self, key: str) -> list[Record]:
        return [Record(**each) for each in self.records.get(key, ())]

    def put_typed(self, key: str, typed: Typed | None) -> None:
        self.typed = {name: each for name, each in self.typed.items() if name != key}
        if typed and typed.at:
            self.typed[key] = asdict(typed) | {"at": typed.at.isoformat()}


class Recalculation(models.Model):
    """When the scheduler last looked at the records, and how many changes it had seen by then. One row."""

    happened_at = models.DateTimeField()
    changes_seen = models.BigIntegerField()

    def __str__(self) -> str:
        return f"Recalculation at {self.happened_at}"


class PlannedEvent(models.Model):
    """Not a fire, but it may take resources: a festival, an eclipse, a training academy."""

    name = models.CharField(max_length=120)
    first_date = models.DateField("first day")
    last_date = models.DateField("last day", db_index=True)
    is_cancelled = models.BooleanField("cancelled", default=False)
    history = HistoricalRecords()

    class Meta:
        ordering = ["first_date", "id"]
        constraints = [
            models.CheckConstraint(name="event_runs_forward", condition=Q(last_date__gte=F("first_date")))
        ]

    def __str__(self) -> str:
        return self.name
