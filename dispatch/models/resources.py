import re
from collections.abc import Collection
from datetime import date, datetime
from typing import Any, Self

from django.core.validators import MaxValueValidator
from django.db import models
from django.db.models import Q
from django.db.models.functions import Lower
from django.utils import timezone
from simple_history.models import HistoricalRecords

from dispatch.models.base import STATUSES, Timed
from dispatch.models.catalog import ResourceType
from dispatch.rules.statuses import ASSIGNED, FREE, Status
from dispatch.rules.travel import Passenger
from incidents.models.choices import Gacc
from incidents.rules.locations import Point
from office.data.loading import QuickToLoad
from office.models import Center, Unit
from office.rules.times import local_day
from office.web.links import reverse

MOST_PEOPLE = 500
_LISTED = Q(is_active=True)


def free_at(at: datetime) -> Q:
    return Q(status__in=FREE) | Q(rests_until__lte=at)


class Resource(QuickToLoad, models.Model):
    class Provider(models.TextChoices):
        AGENCY = "agency"
        COOPERATOR = "cooperator"
        CONTRACT = "contract"
        COMPACT = "compact"

    name = models.CharField(max_length=80)
    type = models.ForeignKey(ResourceType, models.PROTECT, related_name="resources")
    home_unit = models.ForeignKey(Unit, models.PROTECT, null=True, blank=True, related_name="resources")
    home_center = models.ForeignKey(Center, models.PROTECT, related_name="+")
    center = models.ForeignKey(Center, models.PROTECT, related_name="resources", verbose_name="dispatched by")
    provider = models.CharField(max_length=10, choices=Provider, default=Provider.AGENCY)
    agency = models.CharField(max_length=20, blank=True)  # if it is not its home unit's
    head_count = models.PositiveSmallIntegerField(default=1, validators=[MaxValueValidator(MOST_PEOPLE)])
    is_off_national_contract = models.BooleanField("not on a national contract", default=False)

    # One that came from outside. Its `home_center` is then the center that took it in.
    outside_home = models.CharField("home outside the area", max_length=60, blank=True)
    other_gacc = models.CharField("home area", max_length=10, choices=Gacc, blank=True)
    is_visitor = models.BooleanField(default=False)  # listed by a fill, and only until it is home again

    is_initial_attack = models.BooleanField("initial attack", default=False)
    start_time = models.TimeField(null=True, blank=True)
    station = models.CharField(max_length=120, blank=True)
    latitude = models.FloatField(null=True, blank=True)
    longitude = models.FloatField(null=True, blank=True)
    equipment_pounds = models.PositiveSmallIntegerField(
        "equipment (lb)", default=0, validators=[MaxValueValidator(30_000)]
    )
    remarks = models.TextField(max_length=4000, blank=True)
    in_ready_reserve = models.BooleanField(default=False)
    is_active = models.BooleanField("active", default=True)
    listed_at = models.DateTimeField(default=timezone.now)

    # Where it is now. Its status changes are their own history.
    status = models.CharField(max_length=12, choices=STATUSES, default=Status.AVAILABLE.value)
    status_since = models.DateTimeField(default=timezone.now)
    status_note = models.CharField(max_length=200, blank=True)
    assignment = models.OneToOneField("Assignment", models.PROTECT, null=True, blank=True, related_name="+")
    confirmed_at = models.DateTimeField(null=True, blank=True)
    rests_until = models.DateTimeField(null=True, blank=True)  # cleared once the end of the rest is on record

    history = HistoricalRecords(
        excluded_fields=[
            "listed_at",
            "status",
            "status_since",
            "status_note",
            "assignment",
            "confirmed_at",
            "rests_until",
        ],
        no_db_index=["type", "home_unit", "home_center", "center"],
    )

    class Meta:
        indexes = [
            models.Index(name="resting", fields=["rests_until"], condition=Q(rests_until__isnull=False)),
            # After some seasons, most resources are inactive.
            models.Index(name="listed_at_a_center", fields=["center", "type", "name"], condition=_LISTED),
            models.Index(
                name="listed_by_status",
                fields=["type", "center", "in_ready_reserve", "status", "rests_until"],
                condition=_LISTED,
            ),
            models.Index(
                name="for_initial_attack", fields=["center"], condition=_LISTED & Q(is_initial_attack=True)
            ),
        ]
        constraints = [
            models.UniqueConstraint(
                Lower("name"), "home_center", "outside_home", name="resource_listed_once"
            ),
            models.CheckConstraint(
                name="status_fits_assignment",
                condition=Q(status__in=[each.value for each in ASSIGNED]) ^ Q(assignment=None),
            ),
            models.CheckConstraint(
                name="assigned_resource_is_active", condition=Q(is_active=True) | Q(assignment=None)
            ),
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("resource", args=[self.pk])

    @classmethod
    def from_db(
        cls, db: str | None, field_names: Collection[str], values: Collection[Any], **more: Any
    ) -> Self:
        """Days off end by the clock, whether or not the scheduler has run. `free_at` is the same for a query."""
        resource = super().from_db(db, field_names, values, **more)
        if (until := vars(resource).get("rests_until")) and until <= timezone.now():
            resource.status, resource.status_since, resource.status_note = Status.AVAILABLE.value, until, ""
        return resource

    @property
    def is_resting(self) -> bool:
        return self.rests_until is not None and self.status == Status.UNAVAILABLE

    @property
    def available_on(self) -> date | None:
        """While it rests."""
        return local_day(self.rests_until, self.center.zone) if self.rests_until and self.is_resting else None

    @property
    def is_free(self) -> bool:
        return self.is_active and self.status in FREE

    @property
    def is_national(self) -> bool:
        return self.type.is_national and not self.is_off_national_contract

    @property
    def home(self) -> str:
        return self.outside_home or self.home_center.code

    @property
    def its_agency(self) -> str:
        """As the 209 groups resources."""
        if self.provider == self.Provider.CONTRACT:
            return self.agency or "Private"
        return self.agency or (self.home_unit.agency if self.home_unit else "") or "Other"

    @property
    def point(self) -> Point | None:
        """Its station, or else its center's town. While it is moved, the town of the center that has it."""
        at = self if self.latitude is not None and self.center_id == self.home_center_id else self.center
        return None if at.latitude is None or at.longitude is None else Point(at.latitude, at.longitude)


class RosterMember(models.Model):
    resource = models.ForeignKey(Resource, models.PROTECT, related_name="roster")
    name = models.CharField(max_length=120)
    position = models.CharField(max_length=40, blank=True)
    body_pounds = models.PositiveSmallIntegerField(
        "body weight (lb)", null=True, blank=True, validators=[MaxValueValidator(600)]
    )
    pack_pounds = models.PositiveSmallIntegerField(
        "pack (lb)", null=True, blank=True, validators=[MaxValueValidator(600)]
    )
    web_gear_pounds = models.PositiveSmallIntegerField(
        "web gear (lb)", null=True, blank=True, validators=[MaxValueValidator(600)]
    )
    may_carry_extra = models.BooleanField("may carry the team's extra weight", default=False)
    joined_at = models.DateTimeField("joined")
    left_at = models.DateTimeField("left", null=True, blank=True)
    history = HistoricalRecords()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name

    @property
    def is_pilot(self) -> bool:
        return "pilot" in self.position.casefold() or self.position.upper() in ("PIC", "SIC")

    @property
    def is_commander(self) -> bool:
        """Not a deputy or a trainee."""
        return bool(re.fullmatch(r"(?i)IC(CI|T[1-3])?|incident commander", self.position.strip()))

    @property
    def passenger(self) -> Passenger:
        weights = (self.body_pounds, self.pack_pounds, self.web_gear_pounds)
        return Passenger(self.name, self.position, *weights, self.may_carry_extra)


class StatusChange(Timed):
    """Only ever added."""

    resource = models.ForeignKey(Resource, models.PROTECT, related_name="status_changes")
    status = models.CharField(max_length=12, choices=STATUSES)
    assignment = models.ForeignKey("Assignment", models.PROTECT, null=True, blank=True, related_name="+")
    note = models.CharField(max_length=200, blank=True)

    def __str__(self) -> str:
        return self.get_status_display()


class StatusCheck(Timed):
    """A center's word that its initial attack resources stand as shown."""

    center = models.ForeignKey(Center, models.PROTECT, related_name="status_checks")
    due_at = models.DateTimeField(null=True, blank=True)  # the deadline that it answered
    available = models.PositiveIntegerField()
    unavailable = models.PositiveIntegerField()

    class Meta(Timed.Meta):
        indexes = [
            models.Index(name="checks_in_order", fields=["happened_at", "id"]),
            models.Index(name="checks_of_a_center", fields=["center", "happened_at", "id"]),
        ]

    def __str__(self) -> str:
        return f"Status check, {self.center}"

    @property
    def was_late(self) -> bool:
        return self.due_at is not None and self.happened_at > self.due_at
