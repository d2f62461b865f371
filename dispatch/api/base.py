"""What the dispatch routes share."""

from datetime import date, tzinfo
from typing import Any, TypeVar

from django.db import models
from django.utils import timezone
from rest_framework import mixins, serializers
from rest_framework.response import Response

from dispatch.models import ResourceType
from dispatch.selectors.resources import type_names
from dispatch.services.guards import WrongChannel
from office.api.base import DeskViewSet
from office.api.fields import TimeField
from office.rules.text import Unreadable, quoted
from office.rules.times import local_day, parse_day
from office.selectors.area import current_area

Record = TypeVar("Record", bound=models.Model)


class DispatchViewSet(mixins.ListModelMixin, DeskViewSet[Record]):
    def handle_exception(self, exc: Exception) -> Response:
        response = super().handle_exception(exc)
        if isinstance(exc, WrongChannel):
            response.data["offer"] = exc.offer or None
        return response

    def filter_queryset(self, queryset: Any) -> Any:
        """A list's filters, some of which have defaults, never hide a record from its own address."""
        return queryset if self.detail else super().filter_queryset(queryset)

    def read_times(self, shape: Any, zone: tzinfo, *, eta_zone: tzinfo) -> dict[str, Any]:
        """An ETA with no offset is on the clock where the trip ends."""
        sent = self.read(shape, context={"zone": zone})
        return sent | ({"eta": self.read(shape, context={"zone": eta_zone})["eta"]} if "eta" in sent else {})

    def as_it_is_now(self, record: Record, status: int = 200, **besides: Any) -> Response:
        return self.answer(self.get_queryset().get(pk=record.pk), status, **besides)


class TypeField(serializers.PrimaryKeyRelatedField[ResourceType]):
    """Its code, or any of its names."""

    queryset = ResourceType.objects.all()

    def to_internal_value(self, data: Any) -> ResourceType:
        typed = str(data).strip()[:100]
        if typed.isprintable() and (found := self.queryset.filter(pk=typed.upper()).first()):
            return found
        if code := type_names().exactly(typed):
            return self.queryset.get(pk=code)
        raise serializers.ValidationError(
            f"{quoted(data)} is not a resource type. They are listed at resource-types/."
        )


class IdField(serializers.PrimaryKeyRelatedField[Record]):
    def __init__(self, model: type[Record], **options: Any) -> None:
        super().__init__(queryset=model._default_manager.all(), **options)

    def to_internal_value(self, data: Any) -> Record:
        records = self.get_queryset()
        assert records is not None
        is_id = str(data).isdecimal() and len(str(data)) < 19
        if found := is_id and records.filter(pk=int(str(data))).first():
            return found
        raise serializers.ValidationError(
            f"There is no {records.model._meta.verbose_name} with the id {quoted(data)}."
        )


class DayField(serializers.DateField):
    """ISO 8601, or anything a page takes. With no year, it is at most three months back."""

    def to_internal_value(self, value: Any) -> date:
        today = local_day(timezone.now(), self.context.get("zone") or current_area().zone)
        try:
            return parse_day(str(value), today=today, is_ahead=True)
        except Unreadable as error:
            raise serializers.ValidationError(f"{error} ISO 8601 works too.") from error


def text(most: int, **options: Any) -> serializers.CharField:
    return serializers.CharField(max_length=most, required=False, allow_blank=True, **options)


def ahead(**options: Any) -> TimeField:
    return TimeField(is_ahead=True, **{"required": False, **options})


def with_ids(sent: dict[str, Any], *names: str) -> dict[str, Any]:
    """Services take these records by their ids."""
    ids = {f"{name}_id": sent[name] and sent[name].pk for name in names if name in sent}
    return {name: value for name, value in sent.items() if name not in names} | ids


class WhenSerializer(serializers.Serializer[Any]):
    happened_at = TimeField(required=False)
