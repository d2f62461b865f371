from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from dispatch.api.assignments import ReleaseSerializer
from dispatch.api.base import DispatchViewSet, IdField, WhenSerializer, ahead, text, with_ids
from dispatch.models import Resource, SurgePackage, SurgeStep
from dispatch.rules.statuses import PERMISSIONS
from dispatch.rules.surge import MOST_DAYS, MOST_MEMBERS, MOST_STOPS
from dispatch.selectors.surge import Progress, all_packages
from dispatch.services.surge import move_package, release_package, save_package
from incidents.api.fields import IncidentField
from incidents.rules.charges import MAX_LENGTH as LONGEST_CODE
from office.api.fields import username_of
from office.api.records import RecordSerializer
from office.data.writing import write


class StopSerializer(serializers.Serializer[Any]):
    incident = IncidentField()
    days = serializers.IntegerField(min_value=1, max_value=MOST_DAYS)
    began_at = serializers.DateTimeField(read_only=True)
    due_to_move_at = serializers.DateTimeField(read_only=True)
    ended_at = serializers.DateTimeField(read_only=True)


class SurgeStepSerializer(RecordSerializer[SurgeStep]):
    entered_by = username_of()

    class Meta:
        model = SurgeStep
        exclude = ["id", "package"]


class PackageSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(source="package.pk")
    name = serializers.CharField(source="package.name")
    objective = serializers.CharField(source="package.objective")
    state = serializers.CharField(help_text="planned, assigned or released.")
    resources = serializers.ListField(child=IdField(Resource))
    split_off = serializers.ListField(child=IdField(Resource))
    stops = StopSerializer(many=True)
    released_at = serializers.DateTimeField(source="package.released_at", allow_null=True)
    steps = SurgeStepSerializer(source="package.steps", many=True)

    def to_representation(self, instance: SurgePackage) -> dict[str, Any]:
        return super().to_representation(Progress(instance))


class PackagePlanSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=80)
    objective = text(500)
    resources = serializers.ListField(child=IdField(Resource), max_length=MOST_MEMBERS)
    stops = serializers.ListField(child=StopSerializer(), max_length=MOST_STOPS)

    def validate_stops(self, stops: list[dict[str, Any]]) -> list[tuple[Any, int]]:
        if not all({"incident", "days"} <= stop.keys() for stop in stops):
            raise serializers.ValidationError("Give each its incident and its days.")
        return [(stop["incident"], stop["days"]) for stop in stops]


class PackageMoveSerializer(WhenSerializer):
    incident = IncidentField(required=False, help_text="It is refused if this is not its next incident.")
    permissions = serializers.DictField(
        child=serializers.CharField(max_length=120, allow_blank=True),
        required=False,
        help_text=f"Who gave each that is needed, under {', '.join(PERMISSIONS)}.",
    )
    gathers = serializers.BooleanField(default=False, help_text="Bring those that were split off too.")
    charge_code = text(LONGEST_CODE)
    eta = ahead()


class PackageViewSet(DispatchViewSet[SurgePackage]):
    queryset = all_packages().prefetch_related("steps__entered_by")
    serializer_class = PackageSerializer

    @extend_schema(request=PackagePlanSerializer)
    def create(self, request: Request) -> Response:
        package, done = save_package(by=self.user, **self.read(PackagePlanSerializer))
        return self.as_it_is_now(package, 201, warnings=done.warnings)

    @extend_schema(request=PackagePlanSerializer)
    def partial_update(self, request: Request, pk: str) -> Response:
        with write():
            package = self.unchanged_object()
            self.refuse_changes(package, ["state", "released_at"], instead="Use move/ or release/.")
            sent = self.read(PackagePlanSerializer, partial=True)
            _, done = save_package(by=self.user, package_id=package.pk, **sent)
            return self.as_it_is_now(package, warnings=done.warnings)

    @extend_schema(request=PackageMoveSerializer)
    @action(detail=True, methods=["post"])
    def move(self, request: Request, pk: str) -> Response:
        """To its first incident, or its next."""
        package = self.get_object()
        sent = with_ids(
            self.read(PackageMoveSerializer, context={"zone": Progress(package).zone}), "incident"
        )
        done = move_package(by=self.user, package_id=package.pk, **sent)
        return self.as_it_is_now(package, warnings=done.warnings)

    @extend_schema(request=ReleaseSerializer)
    @action(detail=True, methods=["post"])
    def release(self, request: Request, pk: str) -> Response:
        package = self.get_object()
        done = release_package(by=self.user, package_id=package.pk, **self.read(ReleaseSerializer))
        return self.as_it_is_now(package, warnings=done.warnings)
