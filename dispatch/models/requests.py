from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.db.models import Q
from django.db.models.functions import Upper

from dispatch.models.base import Timed
from dispatch.models.catalog import ResourceType
from dispatch.models.neighborhood import SpecialRoute
from dispatch.models.resources import Resource
from dispatch.rules.funding import Funding
from incidents.models import Incident
from incidents.models.series import Entry
from incidents.rules.charges import MAX_LENGTH as LONGEST_CODE
from office.models import Center
from office.web.links import reverse


def funding_of(incident: Incident, charge_code: str = "") -> Funding:
    agency = incident.protecting_unit.agency if incident.protecting_unit else ""
    return Funding(incident.category_id, incident.name, agency, incident.fire_code, charge_code)


class ResourceRequest(Entry):
    """One line of an incident's resource order. Its steps are its history."""

    class State(models.TextChoices):
        OPEN = "open"
        FILLED = "filled"
        RELEASED = "released"
        REASSIGNED = "reassigned"
        UNFILLED = "unfilled", "Unable to fill"
        CANCELLED = "cancelled"

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="requests", db_index=False)
    number = models.CharField(max_length=40)
    former_numbers = models.JSONField(default=dict, blank=True)  # on duplicates, by their ids
    parent = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="subordinates")
    replaces = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="replaced_by")
    # The tour of the resource that it is to replace, when that times out.
    relieves = models.ForeignKey("Tour", models.PROTECT, null=True, blank=True, related_name="replacements")
    iroc_number = models.CharField("IROC number", max_length=40, blank=True)
    handed_over_at = models.DateTimeField(null=True, blank=True)

    # The need
    type = models.ForeignKey(ResourceType, models.PROTECT, related_name="+", db_index=False)
    description = models.CharField("item or position", max_length=200, blank=True)
    nfes_number = models.CharField(
        "NFES number",
        max_length=6,
        blank=True,
        validators=[RegexValidator(r"^[0-9]{4,6}$", "An NFES number has 4 to 6 digits, like 000606.")],
    )
    quantity = models.PositiveIntegerField(
        default=1, validators=[MinValueValidator(1), MaxValueValidator(1_000_000)]
    )
    needed_at = models.DateTimeField("needed")
    deliver_to = models.CharField("report to", max_length=255, blank=True)
    special_needs = models.TextField(max_length=2000, blank=True)
    charge_code = models.CharField(max_length=LONGEST_CODE, blank=True)
    is_initial_attack = models.BooleanField("initial attack", default=False)
    awaits_code = models.BooleanField(default=False)  # it rolled before its fire had a FireCode
    named = models.CharField("name request", max_length=120, blank=True)
    wanted = models.ForeignKey(Resource, models.PROTECT, null=True, blank=True, related_name="+")
    route = models.ForeignKey(
        SpecialRoute, models.PROTECT, null=True, blank=True, related_name="+", db_index=False
    )
    asks_neighbors = models.BooleanField("ask our neighbors too", default=False)
    critical_need = models.CharField(max_length=200, blank=True)  # the words of the 209 that it answers

    # For aircraft
    frequencies = models.CharField(max_length=500, blank=True)
    contacts = models.CharField(max_length=500, blank=True)
    hazards = models.CharField(max_length=500, blank=True)
    flight_restriction = models.CharField(max_length=500, blank=True)

    # Where it stands. With an outside party, the holder is the center that waits for the answer.
    state = models.CharField(max_length=10, choices=State, default=State.OPEN)
    ordering_center = models.ForeignKey(Center, models.PROTECT, related_name="+")
    holder = models.ForeignKey(Center, models.PROTECT, related_name="+", db_index=False)
    came_through_gacc = models.BooleanField(default=False)
    outside_party = models.CharField(max_length=60, blank=True)
    came_back = models.CharField(max_length=600, blank=True)  # from whom and why, until it is placed again
    stands_since = models.DateTimeField()
    nicc_can_fill_at = models.DateTimeField(null=True, blank=True)
    was_returned_by_nicc = models.BooleanField(default=False)
    filled_with = models.CharField(max_length=255, blank=True)

    class Meta(Entry.Meta):
        verbose_name = "request"
        indexes = [
            models.Index(name="open_requests", fields=["state", "holder", "needed_at"]),
            models.Index(name="requests_of_a_type", fields=["type", "state"]),
            models.Index(name="requests_by_number", fields=["number"]),
            models.Index(Upper("iroc_number"), name="requests_by_iroc_number"),
            models.Index(name="requests_awaiting_code", fields=["incident"], condition=Q(awaits_code=True)),
        ]
        constraints = [
            models.UniqueConstraint(name="request_number_once", fields=["incident", "number"]),
            models.UniqueConstraint(
                name="iroc_number_once", fields=["incident", "iroc_number"], condition=~Q(iroc_number="")
            ),
        ]

    def __str__(self) -> str:
        return self.iroc_number or self.number

    def is_under(self, other: "ResourceRequest") -> bool:
        """As its subordinate, at any depth."""
        return self.incident_id == other.incident_id and self.number.startswith(f"{other.number}.")

    def get_absolute_url(self) -> str:
        return reverse("request", args=[self.pk])

    @property
    def is_open(self) -> bool:
        return self.state == self.State.OPEN

    @property
    def need(self) -> str:
        if self.type.is_supply:
            item = " ".join(filter(None, (self.nfes_number and f"NFES {self.nfes_number}", self.description)))
            return f"{self.quantity:,} × {item}"
        return f"{self.type}: {self.description}" if self.description else str(self.type)

    @property
    def is_with(self) -> str:
        return self.outside_party or self.holder.code

    @property
    def is_placed(self) -> bool:
        return bool(self.outside_party) or self.holder_id != self.ordering_center_id

    @property
    def funding(self) -> Funding:
        return funding_of(self.incident, self.charge_code)

    @property
    def charged_to(self) -> str:
        return self.charge_code or self.incident.fire_code


class RequestCounter(models.Model):
    """The last number issued in one of an incident's series, like E- or E-1., so that none is used twice."""

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="+", db_index=False)
    series = models.CharField(max_length=40)
    last_issued = models.PositiveIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(name="one_counter_a_series", fields=["incident", "series"])]

    def __str__(self) -> str:
        return f"{self.series}{self.last_issued}"


class RequestStep(Timed):
    """The trail. Only ever added."""

    class Kind(models.TextChoices):
        ORDERED = "ordered"
        CHANGED = "changed"
        PLACED = "placed"
        RETURNED = "returned"
        UNABLE = "unable", "Unable to fill"
        RECALLED = "recalled"
        FILLED = "filled"
        MOVED = "moved"
        RELEASED = "released"
        REASSIGNED = "reassigned"
        CANCELLED = "cancelled"
        NOTED = "noted"
        COUNTED = "counted"  # about its days

    request = models.ForeignKey(ResourceRequest, models.PROTECT, related_name="steps")
    kind = models.CharField(max_length=10, choices=Kind)
    text = models.TextField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.text
