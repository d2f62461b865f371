from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.db.models.functions import Lower
from simple_history.models import HistoricalRecords

from dispatch.models.base import Timed
from dispatch.models.catalog import ResourceType
from dispatch.models.resources import Resource
from dispatch.rules.run_cards import DANGER_LEVELS, Contact, contacts_in
from incidents.models import Incident
from incidents.rules.locations import Point
from office.models import Center
from office.web.links import reverse

MOST_LINES = MOST_ON_A_LINE = 20


class ZoneManager(models.Manager["ResponseZone"]):
    def with_cards(self) -> models.QuerySet["ResponseZone"]:
        return self.filter(is_active=True, cards__is_active=True).distinct()


class ResponseZone(models.Model):
    """A part of a center's ground that has run cards of its own."""

    center = models.ForeignKey(Center, models.PROTECT, related_name="response_zones")
    name = models.CharField(max_length=60)
    units = models.CharField("protecting units", max_length=400, blank=True)  # their IDs, with spaces between
    latitude = models.FloatField(null=True, blank=True)
    longitude = models.FloatField(null=True, blank=True)
    is_active = models.BooleanField("in use", default=True)
    history = HistoricalRecords()

    objects = ZoneManager()

    class Meta:
        ordering = ["center__code", "name"]
        constraints = [
            models.UniqueConstraint(Lower("name"), "center", name="zone_named_once"),
            models.CheckConstraint(
                name="zone_point_is_whole",
                condition=Q(latitude=None, longitude=None)
                | Q(latitude__isnull=False, longitude__isnull=False),
            ),
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return f"{reverse('run-cards')}?center={self.center.code}#zone-{self.pk}"

    @property
    def point(self) -> Point | None:
        return (
            None if self.latitude is None or self.longitude is None else Point(self.latitude, self.longitude)
        )


class RunCard(models.Model):
    zone = models.ForeignKey(ResponseZone, models.PROTECT, related_name="cards", db_index=False)
    danger_level = models.PositiveSmallIntegerField(choices=DANGER_LEVELS)
    sends = models.TextField(blank=True)  # its lines in words, so that its history holds them
    notify = models.TextField("whom to notify", max_length=2000, blank=True)
    is_active = models.BooleanField("in use", default=True)
    history = HistoricalRecords()

    class Meta:
        ordering = ["zone_id", "danger_level"]
        constraints = [
            models.UniqueConstraint(name="one_card_a_level", fields=["zone", "danger_level"]),
            models.CheckConstraint(name="danger_level_is_known", condition=Q(danger_level__range=(1, 5))),
        ]

    def __str__(self) -> str:
        return f"{self.zone}, {self.get_danger_level_display().lower()}"

    @property
    def contacts(self) -> list[Contact]:
        return contacts_in(self.notify)


class RunCardLine(models.Model):
    """So many of a type, nearest first, or one named resource."""

    card = models.ForeignKey(RunCard, models.CASCADE, related_name="lines")
    type = models.ForeignKey(ResourceType, models.PROTECT, null=True, blank=True, related_name="+")
    resource = models.ForeignKey(Resource, models.PROTECT, null=True, blank=True, related_name="+")
    count = models.PositiveSmallIntegerField(
        default=1, validators=[MinValueValidator(1), MaxValueValidator(MOST_ON_A_LINE)]
    )

    class Meta:
        ordering = ["id"]
        constraints = [
            models.CheckConstraint(
                name="line_is_a_type_or_a_resource",
                condition=Q(type__isnull=False, resource=None, count__gte=1)
                | Q(type=None, resource__isnull=False, count=1),
            ),
            models.UniqueConstraint(name="type_once_on_a_card", fields=["card", "type"]),
            models.UniqueConstraint(name="resource_once_on_a_card", fields=["card", "resource"]),
        ]

    def __str__(self) -> str:
        return str(self.resource or f"{self.count} × {self.type}")

    @property
    def its_type(self) -> ResourceType:
        found = self.resource.type if self.resource else self.type
        assert found
        return found


class RunCardSending(Timed):
    """A card sent to a fire, and who was to hear of it. Only ever added."""

    card = models.ForeignKey(RunCard, models.PROTECT, related_name="sendings")
    incident = models.ForeignKey(Incident, models.PROTECT, related_name="+")
    danger_level = models.PositiveSmallIntegerField(choices=DANGER_LEVELS)  # may be above the card's own
    emailed = models.JSONField(default=list)
    calls = models.JSONField(default=list)

    def __str__(self) -> str:
        return f"{self.card} for {self.incident}"
