"""DRF's model serializer, which works its fields out for every use, and looks each value up the long way."""

from copy import copy, deepcopy
from datetime import UTC
from functools import cache, cached_property
from types import NoneType
from typing import Any, TypeVar

from django.db import models
from rest_framework import serializers
from rest_framework.fields import Field, SkipField
from rest_framework.relations import PKOnlyObject

Record = TypeVar("Record", bound=models.Model)
AnyField = Field[Any, Any, Any, Any]

_SENT_AS_STORED = {
    serializers.BooleanField: (bool,),
    serializers.CharField: (str,),
    serializers.ChoiceField: (str, int),
    serializers.FloatField: (float,),
    serializers.IntegerField: (int,),
    serializers.PrimaryKeyRelatedField: (int, str),
}


class RecordSerializer(serializers.ModelSerializer[Record]):
    def get_fields(self) -> dict[str, AnyField]:
        return {name: renew(field) for name, field, renew in _fields_of(type(self))}

    @cached_property
    def _columns(self) -> list[tuple[str, AnyField, str | None, tuple[type, ...]]]:
        """Each field that is sent, the column that holds its value, and the types that go as they are."""
        model: Any = self.Meta.model
        stored = {each.name: each for each in model._meta.concrete_fields}
        found = []
        for field in self._readable_fields:
            column, plain = stored.get(str(field.source)), (NoneType, *_SENT_AS_STORED.get(type(field), ()))
            is_a_key = type(field) is serializers.PrimaryKeyRelatedField
            name = column.attname if column and column.is_relation == is_a_key else None
            found.append((str(field.field_name), field, name, plain))
        return found

    def to_representation(self, instance: Record) -> dict[str, Any]:
        if not isinstance(instance, models.Model):
            return super().to_representation(instance)
        held, sent = vars(instance), {}
        for name, field, column, plain in self._columns:
            if column in held:
                value = held[column]
                sent[name] = value if type(value) in plain else field.to_representation(value)
                continue
            try:
                value = field.get_attribute(instance)
            except SkipField:
                continue
            is_none = (value.pk if isinstance(value, PKOnlyObject) else value) is None
            sent[name] = None if is_none else field.to_representation(value)
        return sent


@cache
def _fields_of(shape: type[RecordSerializer[Any]]) -> list[tuple[str, AnyField, Any]]:
    """With how to copy each. One that holds other fields is their parent, so they are copied too."""
    fields = serializers.ModelSerializer.get_fields(shape())
    for field in fields.values():
        if isinstance(field, serializers.DateTimeField):
            field.timezone = UTC  # or it asks for the current one with every value
    holds_others = ("child", "child_relation", "get_fields")
    return [
        (name, field, deepcopy if any(hasattr(field, part) for part in holds_others) else copy)
        for name, field in fields.items()
    ]
