from datetime import datetime
from uuid import uuid4

from django.conf import settings
from django.db import models
from django.db.models import F, Func, Q
from django.db.models.functions import Coalesce, Greatest
from django.utils import timezone
from simple_history.models import HistoricalRecords

from incidents.models import choices
from incidents.models.reference import Category
from incidents.rules import life
from incidents.rules.identifiers import short_form
from incidents.rules.locations import Point
from incidents.rules.names import COMPLEX
from office.data.loading import QuickToLoad
from office.models import Center, Unit
from office.web.links import reverse

_ENTERED = Q(origin="entered")
_AS_TYPED = ["int8_ops", "varchar_pattern_ops"]  # so that PostgreSQL finds identifiers by their beginning

# Each of these has an index, which a query takes only if it spells it the same.
BEGAN = Coalesce("discovered_at", "entered_at")
NEWEST_FIRST = (BEGAN.desc(), F("id").desc())
LARGEST_FIRST = Func(
    "acres", template="COALESCE(%(expressions)s, -1)", output_field=models.FloatField()
).desc()
LAST_MOVED = Greatest(
    "entered_at",
    *(Coalesce(name, "entered_at") for name in ("edited_at", "source_modified_at", "discovered_at")),
)


class Incident(QuickToLoad, models.Model):
    class Origin(models.TextChoices):
        ENTERED = "entered", "Entered here"
        IMPORTED = "imported"

    # Identity. The identifier is blank only for an imported row that has an IrwinID and nothing else.
    uuid = models.UUIDField("UUID", default=uuid4, unique=True, editable=False)
    irwin_id = models.UUIDField("IrwinID", null=True, blank=True, unique=True)
    unique_fire_id = models.CharField("identifier", max_length=60, blank=True, db_index=True)
    former_fire_ids = models.TextField("former identifiers", blank=True)
    name = models.CharField(max_length=255)
    former_names = models.TextField(blank=True)
    name_is_unsuitable = models.BooleanField("name unsuitable", default=False)
    category = models.ForeignKey(Category, models.PROTECT, related_name="+", db_index=False)

    # Whose it is
    center = models.ForeignKey(Center, models.PROTECT, related_name="incidents", db_index=False)
    center_is_assumed = models.BooleanField("center assumed", default=False)
    protecting_unit = models.ForeignKey(
        Unit, models.PROTECT, null=True, blank=True, related_name="incidents", db_index=False
    )
    unprotected_reason = models.CharField(
        "on unprotected land", max_length=12, choices=choices.UnprotectedReason, blank=True
    )
    in_area = models.BooleanField("in this area", default=True)
    other_gacc = models.CharField("other area", max_length=10, blank=True)

    # Where
    latitude = models.FloatField(null=True, blank=True)
    longitude = models.FloatField(null=True, blank=True)
    place = models.CharField(max_length=255, blank=True)
    ownership = models.CharField("ownership at origin", max_length=14, choices=choices.Ownership, blank=True)

    # Life
    discovered_at = models.DateTimeField("discovered", null=True, blank=True, db_index=True)
    contained_at = models.DateTimeField("contained", null=True, blank=True)
    controlled_at = models.DateTimeField("controlled", null=True, blank=True)
    out_at = models.DateTimeField("out", null=True, blank=True)
    acres = models.DecimalField(max_digits=12, decimal_places=4, null=True, blank=True)  # the latest reading
    percent_contained = models.PositiveSmallIntegerField(null=True, blank=True)
    percent_contained_since = models.DateTimeField(null=True, blank=True)
    cause = models.CharField(max_length=12, choices=choices.Cause, blank=True)
    fuel_group = models.CharField("fuel", max_length=6, choices=choices.FuelGroup, blank=True)
    fuel_model = models.CharField(max_length=80, blank=True)

    # Management
    commander = models.CharField(max_length=120, blank=True)
    organization = models.CharField(max_length=16, choices=choices.Organization, blank=True)
    organization_since = models.DateTimeField(null=True, blank=True)
    full_suppression_percent = models.PositiveSmallIntegerField(null=True, blank=True)
    personnel = models.PositiveIntegerField(null=True, blank=True)
    cost = models.DecimalField("cost to date", max_digits=14, decimal_places=2, null=True, blank=True)
    fatalities = models.PositiveIntegerField(null=True, blank=True)
    injuries = models.PositiveIntegerField(null=True, blank=True)
    structures_destroyed = models.PositiveIntegerField(null=True, blank=True)
    structures_threatened = models.PositiveIntegerField(null=True, blank=True)
    fire_code = models.CharField("FireCode", max_length=10, blank=True)
    is_abcd_misc = models.BooleanField("ABCD Misc", default=False)
    remarks = models.TextField(blank=True)
    team_accounts = models.ManyToManyField(
        settings.AUTH_USER_MODEL, blank=True, related_name="team_incidents"
    )

    # A member. Its source may name a complex whose record has not come yet; `complex` is set when it does.
    is_complex_member = models.BooleanField("in a complex", default=False)
    complex = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="members", db_index=False
    )
    joined_complex_at = models.DateTimeField(null=True, blank=True)  # known only if it was added here
    complex_name = models.CharField("complex at its source", max_length=255, blank=True)
    complex_irwin_id = models.UUIDField("complex IrwinID", null=True, blank=True)

    # A complex. Its acres, cost, fatalities and injuries are its members' sums.
    charge_method = models.CharField(max_length=20, choices=choices.ChargeMethod, blank=True)
    charge_reason = models.CharField("reason for the method", max_length=2000, blank=True)
    source_acres = models.DecimalField(max_digits=12, decimal_places=4, null=True, blank=True)

    # A merged fire is frozen. It keeps its final acres, which its parent's size holds from then on.
    merged_into = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="children", db_index=False
    )
    merged_at = models.DateTimeField("merged", null=True, blank=True)

    on_its_own_at = models.DateTimeField(null=True, blank=True)  # when it last left a complex or a merge

    # The last ICS-209, which imports and `reporting` both set
    ics209_status = models.CharField("last 209", max_length=7, choices=choices.ReportStatus, blank=True)
    ics209_period_from = models.DateTimeField("209 period from", null=True, blank=True)
    ics209_period_to = models.DateTimeField("209 period to", null=True, blank=True)
    ics209_filed_at = models.DateTimeField("209 filed", null=True, blank=True)
    ics209_acres = models.DecimalField(max_digits=12, decimal_places=4, null=True, blank=True)

    # A duplicate is void too, so whatever leaves out void records leaves it out.
    duplicate_of = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="duplicates", db_index=False
    )
    voided_at = models.DateTimeField("voided", null=True, blank=True)
    void_reason = models.CharField(max_length=500, blank=True)

    # Where values came from. `local_fields` maps each field set here to who set it and when.
    origin = models.CharField(max_length=8, choices=Origin, default=Origin.ENTERED)
    local_fields = models.JSONField(default=dict, blank=True)
    source_name = models.CharField(max_length=255, blank=True)
    source_modified_at = models.DateTimeField(null=True, blank=True)
    entered_at = models.DateTimeField(default=timezone.now)
    edited_at = models.DateTimeField(null=True, blank=True)
    active_until = models.DateTimeField(null=True, blank=True)  # never stale when empty
    has_open_orders = models.BooleanField(default=False)  # which keep an imported fire active
    version = models.PositiveIntegerField(default=1)

    # History is read by incident alone, and each index on it slows every import.
    history = HistoricalRecords(
        no_db_index=[
            "uuid", "irwin_id", "unique_fire_id", "discovered_at", "category", "center", "protecting_unit", "complex",
            "merged_into", "duplicate_of",
        ]
    )  # fmt: skip

    class Meta:
        indexes = [
            models.Index(name="active", fields=["out_at", "active_until"]),
            models.Index(name="reporting", fields=["ics209_status", "acres"]),
            models.Index(name="team_reporting", fields=["ics209_status", "organization"], condition=_ENTERED),
            models.Index(name="of_a_center", fields=["center", "unique_fire_id"], opclasses=_AS_TYPED),
            models.Index(name="on_a_unit", fields=["protecting_unit", "unique_fire_id"], opclasses=_AS_TYPED),
            models.Index(name="renumbered", fields=["id"], condition=Q(former_fire_ids__gt="")),
            # A list's totals are read from this alone.
            models.Index(name="totals", fields=["in_area", "category", "acres", "merged_into", "voided_at"]),
            # Few rows have these. With the blanks in it, SQLite would take an index as the way to all the others.
            *(
                models.Index(name=f"has_{name}", fields=[name], condition=Q(**{f"{name}__isnull": False}))
                for name in ("complex", "merged_into", "duplicate_of", "voided_at")
            ),
            models.Index(*NEWEST_FIRST, name="newest_first"),
            models.Index(*NEWEST_FIRST, name="newest_complex_first", condition=Q(category=COMPLEX)),
            models.Index(F("center"), *NEWEST_FIRST, name="newest_of_a_center"),
            models.Index(LARGEST_FIRST, F("id").desc(), name="largest_first"),
            models.Index(F("name"), F("id").desc(), name="by_name"),
            models.Index(LAST_MOVED, name="last_moved"),
        ]
        constraints = [
            models.UniqueConstraint(
                name="identifier_issued_once",
                fields=["unique_fire_id"],
                condition=Q(origin="entered", irwin_id=None),
            ),
            models.CheckConstraint(
                name="incident_is_identified", condition=~Q(unique_fire_id="", irwin_id=None)
            ),
            models.CheckConstraint(
                name="merged_fire_is_whole",
                condition=Q(merged_into=None, merged_at=None)
                | Q(merged_into__isnull=False, merged_at__isnull=False, voided_at=None),
            ),
            models.CheckConstraint(
                name="duplicate_is_void", condition=Q(duplicate_of=None) | Q(voided_at__isnull=False)
            ),
            models.CheckConstraint(
                name="complex_has_no_parent",
                condition=~Q(category=COMPLEX) | Q(complex=None, merged_into=None),
            ),
            models.CheckConstraint(name="acres_not_negative", condition=Q(acres__gte=0)),
            models.CheckConstraint(name="contained_up_to_100", condition=Q(percent_contained__lte=100)),
            models.CheckConstraint(
                name="point_is_whole",
                condition=Q(latitude=None, longitude=None)
                | Q(latitude__isnull=False, longitude__isnull=False),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.name} ({self.short_id})"

    def get_absolute_url(self) -> str:
        return reverse("incident", args=[self.pk])

    @property
    def short_id(self) -> str:
        return short_form(self.unique_fire_id) or str(self.irwin_id)

    @property
    def public_name(self) -> str:
        """The name for anything that leaves the office."""
        return (self.unique_fire_id or self.short_id) if self.name_is_unsuitable else self.name

    @property
    def is_complex(self) -> bool:
        return self.category_id == COMPLEX

    @property
    def is_open_to_change(self) -> bool:
        return not (self.voided_at or self.merged_at)

    @property
    def has_no_source_of_its_own(self) -> bool:
        return self.origin == self.Origin.ENTERED and not self.irwin_id

    @property
    def its_complex(self) -> str:
        """The name of the complex that it is in, even if that record has not come."""
        if self.complex:
            return self.complex.name
        return self.complex_name if self.is_complex_member else ""

    @property
    def commits_a_cimt(self) -> bool:
        """A complex and its fire that both name one share it."""
        return self.organization == "cimt" and not (self.complex and self.complex.organization == "cimt")

    @property
    def point(self) -> Point | None:
        return (
            None if self.latitude is None or self.longitude is None else Point(self.latitude, self.longitude)
        )

    @property
    def size_class(self) -> str:
        return "" if self.acres is None else life.size_class(self.acres)

    @property
    def stage_times(self) -> dict[str, datetime | None]:
        return {stage: getattr(self, stage) for stage in life.STAGES}

    @property
    def changed_at(self) -> datetime | None:
        """The last change, here or at the source."""
        return max(filter(None, (self.source_modified_at, self.edited_at)), default=None)

    def is_stale_at(self, at: datetime) -> bool:
        return self.active_until is not None and self.active_until < at

    def status_at(self, at: datetime) -> str:
        if self.voided_at:
            return "duplicate" if self.duplicate_of_id else "void"
        if self.out_at and self.out_at <= at:
            return "out"
        if self.merged_at and self.merged_at <= at:
            return "merged"
        if self.is_stale_at(at):
            return "stale"
        if self.controlled_at and self.controlled_at <= at:
            return "controlled"
        # While a 209 series is open its percentage decides, whatever date the dispatch system holds.
        dated = self.contained_at and self.contained_at <= at and self.ics209_status in ("", "final")
        return "contained" if dated or self.percent_contained == 100 else "uncontained"

    def renew_active_until(self) -> None:
        if self.origin == self.Origin.IMPORTED:
            until = life.active_until(self.changed_at or self.entered_at, self.acres)
            self.active_until = None if self.has_open_orders else until


class NumberCounter(models.Model):
    """The last incident number that a center issued in a year."""

    center = models.ForeignKey(Center, models.PROTECT, related_name="+")
    year = models.PositiveSmallIntegerField()
    last_issued = models.PositiveIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(name="one_counter_a_year", fields=["center", "year"])]

    def __str__(self) -> str:
        return f"{self.center} {self.year}: {self.last_issued}"
