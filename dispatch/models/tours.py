from datetime import date, datetime
from zoneinfo import ZoneInfo

from django.db import models
from django.db.models import F, Q
from django.utils import timezone

from dispatch.models.resources import Resource, RosterMember
from dispatch.rules.lengths import STANDARD, Count, Employer
from office.data.loading import QuickToLoad
from office.rules.times import local_day


class Tour(QuickToLoad, models.Model):
    """A resource's trip from home until it is back, across reassignments and merges. Its days are counted here.

    It holds all that the count needs, so that a list shows each row's day with no further query.
    The trail of its requests is its history.
    """

    resource = models.ForeignKey(Resource, models.PROTECT, related_name="tours")
    began_at = models.DateTimeField()
    ended_at = models.DateTimeField(null=True, blank=True)

    # From the resource, and from where it works
    employer = models.CharField(max_length=10, choices=[(each.value, each.value) for each in Employer])
    usual_days_off = models.PositiveSmallIntegerField(default=3)
    has_limit = models.BooleanField(default=True)
    is_cimt = models.BooleanField(default=False)
    time_zone = models.CharField(max_length=60)

    # From its travel and status. A tour with no first day has no count.
    first_day = models.DateField(null=True, blank=True)
    is_expected = models.BooleanField(default=False)  # its arrival is not yet on record
    limit_day = models.DateField(null=True, blank=True)
    planned_last_day = models.DateField(null=True, blank=True)
    worked_through = models.DateField(null=True, blank=True)
    return_travel = models.DateField(null=True, blank=True)
    fixed = models.JSONField(default=list, blank=True)  # those of these that no longer follow its status
    rests_until = models.DateTimeField(null=True, blank=True)

    # As people decided
    length = models.PositiveSmallIntegerField(default=STANDARD)
    days_off_inside = models.JSONField(default=list, blank=True)  # by their numbers
    days_off_given = models.PositiveSmallIntegerField(null=True, blank=True)
    nmac_day = models.DateField(null=True, blank=True)
    nmac_request = models.CharField(max_length=400, blank=True)

    class Meta:
        ordering = ["id"]
        indexes = [
            models.Index(name="tours_by_limit", fields=["limit_day"], condition=Q(ended_at=None)),
            models.Index(name="tours_by_rest", fields=["rests_until"]),
            models.Index(name="tours_at_home", fields=["ended_at"], condition=Q(first_day=None)),
        ]
        constraints = [
            models.UniqueConstraint(
                name="one_tour_at_a_time", fields=["resource"], condition=Q(ended_at=None)
            ),
            models.CheckConstraint(name="tour_has_a_day", condition=Q(length__gte=1)),
            models.CheckConstraint(
                name="return_follows_work", condition=Q(return_travel__gte=F("worked_through"))
            ),
        ]

    def __str__(self) -> str:
        return f"Tour of {self.resource}"

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    @property
    def is_extended(self) -> bool:
        return self.length > STANDARD

    def count_on(self, today: date) -> Count | None:
        if not self.first_day:
            return None
        return Count(
            self.first_day,
            self.length,
            tuple(self.days_off_inside),
            Employer(self.employer),
            self.usual_days_off,
            self.is_cimt,
            self.has_limit,
            self.planned_last_day,
            self.worked_through,
            self.return_travel,
            self.ended_at is not None,
            self.days_off_given,
            self.nmac_day,
            today,
        )

    def count_at(self, at: datetime) -> Count | None:
        return self.count_on(local_day(at, self.zone))

    @property
    def count(self) -> Count | None:
        return self.count_at(timezone.now())


class OwnFirstDay(models.Model):
    """The day 1 of a person on a roster, where their joining does not tell it."""

    tour = models.ForeignKey(Tour, models.PROTECT, related_name="own_first_days", db_index=False)
    member = models.ForeignKey(RosterMember, models.PROTECT, related_name="+")
    first_day = models.DateField()

    class Meta:
        constraints = [models.UniqueConstraint(name="one_first_day_a_person", fields=["tour", "member"])]

    def __str__(self) -> str:
        return f"Day 1 of {self.member}"
