"""The national SIT-209 program takes no upload, so a person copies each report there and says so here."""

from dataclasses import dataclass
from datetime import datetime, tzinfo
from typing import TYPE_CHECKING, Any

from django.core.exceptions import ValidationError
from rest_framework import serializers

from office.api import fields as api_fields
from office.forms import DeskForm, TimeField
from office.models import User
from office.rules.times import show_time
from office.writing import save, time_gone_by

if TYPE_CHECKING:
    from reporting.models import Ics209Report, SitReport


@dataclass(frozen=True)
class ToCopy:
    """One of that program's boxes."""

    label: str
    shown: str
    to_paste: str
    was: str | None = None  # if it changed since the last report


class HandOverForm(DeskForm):
    filed_at = TimeField(label="Filed there", required=False, placeholder="now")


class HandOverSerializer(serializers.Serializer[Any]):
    filed_at = api_fields.TimeField(required=False)


def mark_handed_over(
    report: "Ics209Report | SitReport",
    *,
    by: User | None,
    filed_at: datetime | None,
    zone: tzinfo,
    begins_at: datetime,
) -> None:
    if report.handed_over_at:
        raise ValidationError(
            f"It is recorded as filed already, at {show_time(report.handed_over_at, zone)}."
        )
    if filed_at and filed_at < begins_at:
        raise ValidationError(
            {"filed_at": f"That is before its period, which began {show_time(begins_at, zone)}."}
        )
    report.handed_over_at, report.handed_over_by = time_gone_by(filed_at, zone, field="filed_at"), by
    save(report, by=by, reason="Filed in SIT-209")
