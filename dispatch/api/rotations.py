"""The order in which teams are called."""

from typing import Any

from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from dispatch.api.base import DispatchViewSet, text
from dispatch.models import ResourceType
from dispatch.selectors.rotation import rotating_types, rotation_of
from dispatch.services import rotation
from office.data.writing import write


class RotationSerializer(serializers.Serializer[ResourceType]):
    type = serializers.CharField(read_only=True)
    teams = serializers.ListField(
        child=serializers.IntegerField(), max_length=200, help_text="Ids, first up first."
    )
    next = serializers.IntegerField(read_only=True, allow_null=True, help_text="The first that is available.")
    reason = text(200)

    def to_representation(self, instance: ResourceType) -> dict[str, Any]:
        found = rotation_of(instance)
        return {
            "type": instance.code,
            "teams": [team.pk for team in found.teams],
            "next": found.next_up and found.next_up.pk,
            "reason": found.last_set.reason if found.last_set else "",
        }


class RotationViewSet(DispatchViewSet[ResourceType]):
    queryset = rotating_types()
    serializer_class = RotationSerializer
    lookup_value_regex = "[A-Z0-9]{1,8}"

    def partial_update(self, request: Request, pk: str) -> Response:
        with write():
            kind = self.unchanged_object()
            rotation.set_rotation(by=self.user, type=kind, **self.read(RotationSerializer))
            return self.answer(kind)
