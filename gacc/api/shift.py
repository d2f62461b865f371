from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, views
from rest_framework.request import Request
from rest_framework.response import Response

from gacc.api.obligations import ObligationSerializer, TimesInQuery
from gacc.obligations import as_json
from gacc.selectors.shift import check_shift_start, shift_hand_over
from office.api.fields import CenterField, TimeField


class ShiftQuerySerializer(TimesInQuery):
    since = TimeField(required=False, help_text="By default, 12 hours ago. At most 7 days ago.")
    center = CenterField(required=False, help_text="By default, the whole area.")

    def validate_since(self, since: Any) -> Any:
        return check_shift_start(since, timezone.now())


class HappeningSerializer(serializers.Serializer[Any]):
    at = serializers.DateTimeField()
    text = serializers.CharField()
    by = serializers.CharField(source="by.username", allow_null=True)
    link = serializers.CharField()


class ShiftEntrySerializer(serializers.Serializer[Any]):
    at = serializers.DateTimeField(source="happened_at")
    text = serializers.CharField()
    by = serializers.CharField(source="entered_by.username", allow_null=True)


class IncidentNewsSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(source="incident.pk")
    unique_fire_id = serializers.CharField(source="incident.unique_fire_id")
    name = serializers.CharField(source="incident.name")
    status = serializers.CharField()
    is_new = serializers.BooleanField()
    acres = serializers.FloatField(source="incident.acres", allow_null=True)
    change = serializers.FloatField(allow_null=True)
    entries = ShiftEntrySerializer(many=True)
    left_out = serializers.IntegerField()
    entered_late = serializers.IntegerField()


class MovedResourceSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    name = serializers.CharField()
    status = serializers.CharField()
    status_since = serializers.DateTimeField()


class ShiftHandOverSerializer(serializers.Serializer[Any]):
    since = serializers.DateTimeField()
    at = serializers.DateTimeField()
    until = serializers.DateTimeField()
    due = ObligationSerializer(many=True)
    coming = ObligationSerializer(many=True, help_text="What the board will add, if nothing changes first.")
    open_requests = serializers.ListField(child=serializers.IntegerField())
    office = HappeningSerializer(many=True)
    incidents = IncidentNewsSerializer(many=True)
    resources = MovedResourceSerializer(many=True)


class ShiftHandOverView(views.APIView):
    """What happened since a time, and what is late or falls due in the next 12 hours."""

    @extend_schema(parameters=[ShiftQuerySerializer], responses=ShiftHandOverSerializer)
    def get(self, request: Request) -> Response:
        query = ShiftQuerySerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        center, since = query.validated_data.get("center"), query.validated_data.get("since")
        shift = shift_hand_over([center] if center else [], since=since, at=timezone.now())
        parts = vars(shift) | {
            "until": shift.until,
            "due": [as_json(each, shift.at) for each in shift.due],
            "coming": [as_json(each, shift.at) for each in shift.coming],
            "open_requests": [each.pk for each in shift.open_requests],
        }
        return Response(ShiftHandOverSerializer(parts).data)
