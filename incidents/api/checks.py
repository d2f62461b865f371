"""The checks that the forms run while someone types. They save nothing."""

from dataclasses import asdict

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from incidents.api.charges import CodeCheckSerializer, CodeQuerySerializer
from incidents.api.fields import CategoryField
from incidents.api.serializers import IncidentSerializer
from incidents.models import Category
from incidents.rules.locations import Point, is_inside, parse_point
from incidents.rules.names import WILDFIRE
from incidents.selectors.names import check_name
from incidents.selectors.review import Likely, likely_duplicates
from office.api.fields import TimeField
from office.api.records import RecordSerializer
from office.models import Unit
from office.rules.text import Unreadable
from office.rules.times import local_day
from office.selectors.area import current_area
from office.selectors.units import find_by_code


class NameQuerySerializer(serializers.Serializer[None]):
    name = serializers.CharField(default="", allow_blank=True, trim_whitespace=False)
    category = CategoryField(required=False, allow_null=True)
    protecting_unit = serializers.CharField(required=False, allow_blank=True)

    def validate_protecting_unit(self, text: str) -> Unit | None:
        try:
            return find_by_code(Unit, text) if text else None
        except Unreadable as error:
            raise serializers.ValidationError(str(error)) from error


class NameCheckSerializer(serializers.Serializer[None]):
    name = serializers.CharField()
    errors = serializers.ListField(child=serializers.CharField())  # type: ignore[assignment]
    warnings = serializers.ListField(child=serializers.CharField())
    suggestion = serializers.CharField(allow_null=True)


class PositionQuerySerializer(serializers.Serializer[None]):
    position = serializers.CharField()

    def validate_position(self, text: str) -> Point:
        try:
            return parse_point(text)
        except Unreadable as error:
            raise serializers.ValidationError(str(error)) from error


class DuplicatesQuerySerializer(PositionQuerySerializer):
    discovered_at = TimeField(required=False, help_text="By default, now.")


class LikelySerializer(serializers.Serializer[Likely]):
    incident = IncidentSerializer()
    miles = serializers.FloatField()


class PositionSerializer(serializers.Serializer[None]):
    latitude = serializers.FloatField()
    longitude = serializers.FloatField()
    in_area = serializers.BooleanField()


class CheckViewSet(viewsets.ViewSet):
    @extend_schema(parameters=[NameQuerySerializer], responses=NameCheckSerializer)
    @action(detail=False, url_path="name")
    def incident_name(self, request: Request) -> Response:
        query = NameQuerySerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        sent, now = query.validated_data, timezone.now()
        result = check_name(
            sent["name"],
            category=sent.get("category") or Category.objects.get(pk=WILDFIRE),
            unit=sent.get("protecting_unit"),
            year=local_day(now, current_area().zone).year,
            now=now,
        )
        return Response(asdict(result))

    @extend_schema(parameters=[PositionQuerySerializer], responses=PositionSerializer)
    @action(detail=False)
    def position(self, request: Request) -> Response:
        query = PositionQuerySerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        point = query.validated_data["position"]
        return Response(asdict(point) | {"in_area": is_inside(point, current_area().outline)})

    @extend_schema(parameters=[DuplicatesQuerySerializer], responses=LikelySerializer(many=True))
    @action(detail=False)
    def duplicates(self, request: Request) -> Response:
        """The wildfires that a new start here and then may repeat."""
        query = DuplicatesQuerySerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        sent = query.validated_data
        likely = likely_duplicates(sent["position"], sent.get("discovered_at") or timezone.now())
        return Response([LikelySerializer(each).data for each in likely])

    @extend_schema(parameters=[CodeQuerySerializer], responses=CodeCheckSerializer)
    @action(detail=False, url_path="charge-code")
    def charge_code(self, request: Request) -> Response:
        return Response(CodeQuerySerializer(data=request.query_params).result())


class CategorySerializer(RecordSerializer[Category]):
    class Meta:
        model = Category
        fields = "__all__"


class CategoryViewSet(mixins.ListModelMixin, viewsets.GenericViewSet[Category]):
    queryset = Category.objects.all()
    serializer_class = CategorySerializer
