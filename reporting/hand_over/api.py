from typing import Any

from rest_framework import serializers

from office.api.fields import TimeField


class HandOverSerializer(serializers.Serializer[Any]):
    filed_at = TimeField(required=False)
