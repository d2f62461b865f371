from datetime import datetime
from zoneinfo import ZoneInfo

from django.db import models
from django.db.models import F, Q

from dispatch.models.requests import ResourceRequest
from dispatch.models.resources import Resource
from dispatch.models.tours import Tour
from dispatch.rules.channels import NICC
from dispatch.rules.statuses import NEXT_STEPS, Status
from incidents.models import Incident
from office.data.loading import QuickToLoad
from office.models import Center
from office.models.validators import validate_time_zone
from office.web.links import reverse

PREPOSITION = "PP"


def commander_named_at(incident: Incident) -> datetime | None:
    """None if nobody here has named one."""
    at = incident.local_fields.get("commander", {}).get("at")
    return datetime.fromisoformat(at) if at else None


class Assignment(QuickToLoad, models.Model):
    """A resource on one request, from its fill until it is home or reassigned."""

    request = models.OneToOneField(ResourceRequest, models.PROTECT, related_name="assignment")
    resource = models.ForeignKey(Resource, models.PROTECT, related_name="assignments")
    sending_center = models.ForeignKey(Center, models.PROTECT, related_name="+", db_index=False)
    # A reassignment or a merge begins a new assignment, on the same trip from home.
    tour = models.ForeignKey(Tour, models.PROTECT, related_name="assignments")
    follows = models.OneToOneField("self", models.PROTECT, null=True, blank=True, related_name="followed_by")
    mobilized_at = models.DateTimeField()
    crossed_at = models.DateTimeField(
        null=True, blank=True
    )  # if it was across a boundary before this one began
    # The center that it may not go beyond, having crossed the area's border under an agreement.
    adjoining_center = models.CharField(max_length=7, blank=True)

    committed_at = models.DateTimeField()
    departed_at = models.DateTimeField(null=True, blank=True)
    arrived_at = models.DateTimeField(null=True, blank=True)
    released_at = models.DateTimeField(null=True, blank=True)
    ended_at = models.DateTimeField(null=True, blank=True)

    release_planned_at = models.DateTimeField(null=True, blank=True)
    release_told_at = models.DateTimeField(null=True, blank=True)
    formal_order_asked_at = models.DateTimeField(null=True, blank=True)
    commander_told = models.CharField(max_length=120, blank=True)
    organization_before = models.CharField(
        max_length=16, blank=True
    )  # of the incident, when a team is assigned
    command_passed_at = models.DateTimeField(null=True, blank=True)
    command_passed_to = models.CharField(max_length=120, blank=True)
    commander_before = models.CharField(max_length=120, blank=True)  # to undo that

    class Meta:
        ordering = ["id"]
        indexes = [models.Index(name="not_yet_home", fields=["id"], condition=Q(ended_at=None))]
        constraints = [
            models.UniqueConstraint(
                name="one_place_at_a_time", fields=["resource"], condition=Q(ended_at=None)
            ),
            models.CheckConstraint(
                name="assignment_runs_forward",
                condition=Q(departed_at__gte=F("committed_at"))
                & Q(arrived_at__gte=F("committed_at"))
                & Q(released_at__gte=F("committed_at"))
                & Q(ended_at__gte=F("released_at")),
            ),
            models.CheckConstraint(
                name="ended_assignment_is_released", condition=Q(ended_at=None) | Q(released_at__isnull=False)
            ),
        ]

    def __str__(self) -> str:
        return f"{self.request} {self.resource}"

    def get_absolute_url(self) -> str:
        return self.request.get_absolute_url()

    @property
    def days_url(self) -> str:
        return reverse("assignment", args=[self.pk])

    @property
    def host(self) -> Center:
        """The center that watches its days. Another area's word comes to whoever sent it."""
        return self.request.ordering_center if self.request.incident.in_area else self.sending_center

    @property
    def is_initial_attack_at_home(self) -> bool:
        """With no home unit on record, any fire of its home center is at home."""
        resource, incident = self.resource, self.request.incident
        if not self.request.is_initial_attack or resource.outside_home:
            return False
        if resource.home_unit_id:
            return resource.home_unit_id == incident.protecting_unit_id
        return incident.in_area and resource.home_center_id == incident.center_id

    @property
    def status(self) -> Status | None:
        """None once it has ended."""
        if self.released_at:
            return None if self.ended_at else Status.RETURNING
        return (
            Status.ON_SCENE if self.arrived_at else Status.EN_ROUTE if self.departed_at else Status.COMMITTED
        )

    @property
    def next_steps(self) -> tuple[Status, ...]:
        return NEXT_STEPS.get(self.status or "", ())

    def can_move_with(self, other: "Assignment") -> bool:
        return self != other and bool({*self.next_steps} & {*other.next_steps})

    @property
    def step_to_take_back(self) -> Status | None:
        """Its last one, unless something has come of it since."""
        if self.status in (Status.EN_ROUTE, Status.ON_SCENE):
            return self.status
        if self.status == Status.RETURNING:
            return self.status if self.request.state == ResourceRequest.State.RELEASED else None
        resource = self.resource
        is_as_it_came = resource.status == Status.IN_QUARTERS or resource.is_resting
        return Status.IN_QUARTERS if is_as_it_came and resource.status_since == self.ended_at else None

    @property
    def awaits_command(self) -> bool:
        """A team on scene, whose incident still names the commander from before it came."""
        incident, team = self.request.incident, self.resource
        if not self.arrived_at or self.released_at or self.command_passed_at or incident.out_at:
            return False
        named_at = commander_named_at(incident)
        is_named = incident.commander == team.name or (named_at is not None and named_at >= self.arrived_at)
        is_its_fire = incident.in_area and incident.category_id != PREPOSITION
        return is_its_fire and not is_named and team.type.organization == incident.organization != ""

    @property
    def last_step_at(self) -> datetime:
        return self.ended_at or self.released_at or self.arrived_at or self.departed_at or self.committed_at

    @property
    def is_across_a_boundary(self) -> bool:
        incident = self.request.incident
        return bool(
            self.resource.outside_home or not incident.in_area or self.sending_center_id != incident.center_id
        )

    @property
    def needs_formal_order(self) -> bool:
        request = self.request
        # NICC takes nothing but formal orders.
        is_informal = (
            request.is_initial_attack and not request.handed_over_at and request.outside_party != NICC
        )
        return is_informal and not self.released_at and self.is_across_a_boundary


class TravelLeg(QuickToLoad, models.Model):
    class Mode(models.TextChoices):
        GROUND = "ground", "Own or agency vehicle"
        BUS = "bus", "Commercial bus"
        AIRLINE = "airline"
        AIRCRAFT = "aircraft", "Agency or contract aircraft"

    assignment = models.ForeignKey(Assignment, models.PROTECT, related_name="legs")
    is_homeward = models.BooleanField("homeward", default=False)
    mode = models.CharField(max_length=8, choices=Mode, default=Mode.GROUND)
    carrier = models.CharField("carrier and flight", max_length=120, blank=True)
    origin = models.CharField("from", max_length=120, blank=True)
    destination = models.CharField("to", max_length=120, blank=True)
    etd = models.DateTimeField("ETD")
    eta = models.DateTimeField("ETA")
    etd_time_zone = models.CharField("ETD zone", max_length=60, validators=[validate_time_zone])
    eta_time_zone = models.CharField("ETA zone", max_length=60, validators=[validate_time_zone])
    is_first_reinforcement = models.BooleanField("first reinforcements", default=False)

    class Meta:
        ordering = ["etd", "id"]
        indexes = [models.Index(name="legs_in_order", fields=["etd", "id"])]
        constraints = [models.CheckConstraint(name="leg_runs_forward", condition=Q(eta__gt=F("etd")))]

    def __str__(self) -> str:
        return f"{self.origin or 'Start'} to {self.destination or 'end'}"

    @property
    def etd_zone(self) -> ZoneInfo:
        return ZoneInfo(self.etd_time_zone)

    @property
    def eta_zone(self) -> ZoneInfo:
        return ZoneInfo(self.eta_time_zone)
