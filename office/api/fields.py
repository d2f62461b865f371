from datetime import datetime
from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from office.models import Center, Unit
from office.rules.text import Unreadable
from office.rules.times import parse_time
from office.rules.unit_ids import parse_unit_id
from office.selectors.area import current_area
from office.selectors.units import find_by_code


class TimeField(serializers.DateTimeField):
    """ISO 8601, or anything a page takes. With no offset it is the center's time, or else the area's."""

    def __init__(self, *, is_ahead: bool = False, **options: Any) -> None:
        super().__init__(**options)
        self.is_ahead = is_ahead

    def to_internal_value(self, value: Any) -> datetime:
        zone = self.context.get("zone") or current_area().zone
        try:
            return parse_time(str(value), zone=zone, now=timezone.now(), is_ahead=self.is_ahead)
        except Unreadable as error:
            raise serializers.ValidationError(f"{error} ISO 8601 works too.") from error


class UnitIdField(serializers.CharField):
    def to_internal_value(self, data: Any) -> str:
        try:
            return parse_unit_id(super().to_internal_value(data))
        except Unreadable as error:
            raise serializers.ValidationError(str(error)) from error


@extend_schema_field(str)
class CenterField(serializers.Field[Center, str, str, Any]):
    def to_representation(self, value: Center | Unit) -> str:
        return value.code

    def to_internal_value(self, data: str) -> Center:
        try:
            return find_by_code(Center, str(data))
        except Unreadable as error:
            raise serializers.ValidationError(str(error)) from error


def code_of(**options: Any) -> serializers.Field[Any, Any, Any, Any]:
    return serializers.SlugRelatedField(slug_field="code", read_only=True, **options)


def username_of(**options: Any) -> serializers.Field[Any, Any, Any, Any]:
    return serializers.SlugRelatedField(slug_field="username", read_only=True, **options)
