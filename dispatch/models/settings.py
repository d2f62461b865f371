from datetime import time

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator
from django.db import models
from simple_history.models import HistoricalRecords


def validate_codes(codes: object) -> None:
    if not isinstance(codes, list) or not all(isinstance(code, str) and code.isupper() for code in codes):
        raise ValidationError('Give a list of codes in capitals, like ["AB", "CD"].')


class DispatchSettings(models.Model):
    """The area's clocks for resources and orders. One row."""

    status_time = models.TimeField(
        default=time(10), help_text="Initial attack resources are confirmed by this hour, the center's time."
    )
    start_grace_minutes = models.PositiveSmallIntegerField(
        default=30, help_text="Or this long after a later start time."
    )
    notice_minutes = models.PositiveSmallIntegerField(
        default=15, help_text="How soon the GACC must hear of a national resource."
    )
    nicc_hours = models.PositiveSmallIntegerField("NICC hours", default=48)
    mutual_aid_hours = models.PositiveSmallIntegerField(
        default=24, help_text="How long initial attack stays across a boundary without a formal order."
    )
    release_notice_hours = models.PositiveSmallIntegerField(default=24)
    release_notice_from_level = models.PositiveSmallIntegerField(default=3, validators=[MaxValueValidator(6)])
    withdrawal_from_level = models.PositiveSmallIntegerField(
        default=4,
        validators=[MaxValueValidator(6)],
        help_text="From this level the GACC is asked whether to withdraw the neighborhood agreement.",
    )
    arrival_margin_minutes = models.PositiveSmallIntegerField(
        default=30, help_text="How long past its ETA a resource is overdue."
    )
    fire_code_minutes = models.PositiveSmallIntegerField(
        "FireCode minutes", default=60, help_text="How long initial attack may roll without a FireCode."
    )
    loan_hours = models.PositiveSmallIntegerField("lend/lease hours", default=72)
    subordinates_nest = models.BooleanField(default=True, help_text="Whether E-1.1 may have an E-1.1.1.")
    types_told_to_gacc = models.JSONField(
        "types told to the GACC",
        default=list,
        blank=True,
        validators=[validate_codes],
        help_text="The GACC hears of every order for these.",
    )
    history = HistoricalRecords()

    class Meta:
        verbose_name = verbose_name_plural = "ordering rules"
        constraints = [models.CheckConstraint(name="one_set_of_ordering_rules", condition=models.Q(id=1))]

    def __str__(self) -> str:
        return "Ordering rules"

    @classmethod
    def current(cls) -> "DispatchSettings":
        return cls.objects.first() or cls()
