from django.core.validators import RegexValidator
from django.db import models
from simple_history.models import HistoricalRecords

from incidents.models.choices import Organization
from office.data.loading import QuickToLoad


class Catalog(models.TextChoices):
    """Each value is the letter of its request numbers."""

    AIRCRAFT = "A"
    CREWS = "C"
    EQUIPMENT = "E"
    OVERHEAD = "O"
    SUPPLIES = "S"


class ResourceType(QuickToLoad, models.Model):
    code = models.CharField(
        primary_key=True,
        max_length=8,
        validators=[RegexValidator(r"^[A-Z0-9]+$", "Use capital letters and digits.")],
    )
    name = models.CharField(max_length=80)
    catalog = models.CharField(max_length=1, choices=Catalog)
    other_names = models.CharField(
        max_length=400, blank=True, help_text="As spreadsheets and 209s write it, with semicolons between."
    )
    head_count = models.PositiveSmallIntegerField("usual head count", default=1)
    is_national = models.BooleanField(
        "national",
        default=False,
        help_text="The GACC is told when one is committed, unavailable, available again or moved.",
    )
    is_tactical = models.BooleanField(
        "tactical", default=True, help_text="The GACC can withdraw the neighborhood agreement for these."
    )
    is_smokejumper = models.BooleanField("smokejumpers", default=False)
    is_weight_exempt = models.BooleanField("exempt from weight limits", default=False)
    organization = models.CharField(
        max_length=16,
        choices=Organization,
        blank=True,
        help_text="For a team: what its incident is then under.",
    )
    ics209_type = models.CharField(
        "type on the 209",
        max_length=8,
        blank=True,
        help_text="The SIT-209 code. Without one its people are overhead.",
    )
    position = models.PositiveSmallIntegerField(default=500, help_text="Lower comes first in lists.")
    is_active = models.BooleanField("active", default=True)
    history = HistoricalRecords()

    is_a_short_list = True

    class Meta:
        ordering = ["position", "code"]

    def __str__(self) -> str:
        return self.name

    @property
    def is_supply(self) -> bool:
        return self.catalog == Catalog.SUPPLIES

    @property
    def names(self) -> list[str]:
        return [self.name, *filter(None, map(str.strip, self.other_names.split(";")))]
