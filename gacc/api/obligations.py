import re
from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from gacc.obligations import as_json, obligations_at
from office.api.fields import CenterField, TimeField
from office.data.shared import shared


class TimesInQuery(serializers.Serializer[None]):
    """A time offset's plus sign arrives as a space when the address is not encoded."""

    def to_internal_value(self, data: Any) -> Any:
        mended = {name: re.sub(r"(T[\d:.]+) (\d\d:?\d\d)$", r"\1+\2", value) for name, value in data.items()}
        return super().to_internal_value({name: value for name, value in mended.items() if value})


class ObligationQuerySerializer(TimesInQuery):
    at = TimeField(required=False, help_text="By default, now.")
    center = CenterField(required=False)
    kind = serializers.CharField(required=False)


class ObligationSerializer(serializers.Serializer[None]):
    key = serializers.CharField()
    kind = serializers.CharField()
    center = serializers.CharField()
    incident = serializers.CharField(allow_null=True)
    incident_id = serializers.IntegerField(allow_null=True)
    title = serializers.CharField()
    reasons = serializers.ListField(child=serializers.CharField())
    due_at = serializers.DateTimeField()
    is_late = serializers.BooleanField()
    missed_days = serializers.IntegerField()
    link = serializers.CharField()


class ObligationViewSet(viewsets.GenericViewSet[Any]):
    """What today's records leave open at a time."""

    serializer_class = ObligationSerializer
    filter_backends = []

    @extend_schema(parameters=[ObligationQuerySerializer])
    def list(self, request: Request) -> Response:
        query = ObligationQuerySerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        wanted = {name: str(value) for name, value in query.validated_data.items() if name != "at"}
        asked_at = query.validated_data.get("at")
        found = [
            each
            for each in (obligations_at(asked_at) if asked_at else shared(obligations_at))
            if all(getattr(each, name) == value for name, value in wanted.items())
        ]
        at, page = asked_at or timezone.now(), self.paginate_queryset(found) or []
        return self.get_paginated_response([as_json(each, at) for each in page])
