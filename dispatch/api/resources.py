from typing import Any

import django_filters
from django.http import HttpResponse
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from dispatch.api.base import DayField, DispatchViewSet, IdField, TypeField, WhenSerializer, text, with_ids
from dispatch.api.resource_files import ResourceFiles
from dispatch.filters import ResourceFilter
from dispatch.models import Resource, ResourceType, RosterMember, StatusChange, StatusCheck
from dispatch.pdf.orders import manifest_pdf
from dispatch.selectors.resources import all_resources, manifest_of, resource_history
from dispatch.services import resources
from dispatch.services.statuses import confirm_status, set_availability
from incidents.api.serializers import ChangeSerializer
from incidents.filters import by_id
from office.api.fields import CenterField, TimeField, username_of
from office.api.records import RecordSerializer
from office.data.reading import sharing
from office.data.writing import write
from office.models import Unit
from office.rules.text import Unreadable
from office.selectors.units import find_by_code
from office.web.files import pdf_response

_AT_HOME = ["available", "unavailable"]


@extend_schema_field(str)
class UnitField(serializers.Field[Unit, str, str, Any]):
    def to_representation(self, value: Unit) -> str:
        return value.code

    def to_internal_value(self, data: str) -> Unit:
        try:
            return find_by_code(Unit, str(data))
        except Unreadable as error:
            raise serializers.ValidationError(str(error)) from error


class ResourceTypeSerializer(RecordSerializer[ResourceType]):
    class Meta:
        model = ResourceType
        fields = "__all__"


class ResourceTypeViewSet(DispatchViewSet[ResourceType]):
    """The catalog. An admin edits it."""

    queryset = ResourceType.objects.all()
    serializer_class = ResourceTypeSerializer
    filterset_fields = ["catalog", "is_national", "is_active"]
    lookup_value_regex = "[A-Z0-9]{1,8}"


class ResourceSerializer(RecordSerializer[Resource]):
    type = TypeField()
    catalog = serializers.CharField(source="type.catalog", read_only=True)
    home_center = CenterField(required=False)
    center = CenterField(required=False, help_text="Who dispatches it now. Patch it to move the resource.")
    home_unit = UnitField(required=False, allow_null=True)
    is_national = serializers.BooleanField(read_only=True)
    available_on = serializers.DateField(read_only=True, allow_null=True, help_text="While it rests.")
    request = serializers.IntegerField(source="assignment.request_id", read_only=True, allow_null=True)
    incident = serializers.IntegerField(
        source="assignment.request.incident_id", read_only=True, allow_null=True
    )

    class Meta:
        model = Resource
        fields = "__all__"
        read_only_fields = [
            "is_visitor",
            "listed_at",
            "status_since",
            "assignment",
            "confirmed_at",
            "rests_until",
        ]
        validators: list[Any] = []
        extra_kwargs = {"outside_home": {"default": serializers.empty, "required": False}}


class AvailabilitySerializer(WhenSerializer):
    status = serializers.ChoiceField(_AT_HOME)
    note = text(200)
    available_on = DayField(required=False, help_text="When one that is made unavailable is free again.")


class StatusChangeSerializer(RecordSerializer[StatusChange]):
    entered_by = username_of()

    class Meta:
        model = StatusChange
        fields = "__all__"


class ManifestSerializer(serializers.Serializer[Any]):
    body = serializers.IntegerField(help_text="In pounds, as are the rest.")
    baggage = serializers.IntegerField()
    equipment = serializers.IntegerField()
    total = serializers.IntegerField()
    crew_limit = serializers.IntegerField(allow_null=True)
    is_exempt = serializers.BooleanField()
    faults = serializers.ListField(child=serializers.CharField())


class ResourceViewSet(ResourceFiles):
    """Create with `name`, `type` and `home_center`. A status past available or unavailable follows from its request."""

    queryset = all_resources()
    serializer_class = ResourceSerializer
    filterset_class = ResourceFilter

    def create(self, request: Request) -> Response:
        sent = self.read(ResourceSerializer)
        if not sent.setdefault("home_center", sent.get("center")):
            raise serializers.ValidationError({"home_center": ["This field is required."]})
        return self.as_it_is_now(resources.add_resource(by=self.user, **sent), 201)

    def partial_update(self, request: Request, pk: str) -> Response:
        with write():
            resource, sent = self.unchanged_object(), self.read(ResourceSerializer, partial=True)
            status, note = sent.pop("status", resource.status), sent.pop("status_note", None)
            resources.update_resource(by=self.user, resource_id=resource.pk, **sent)
            if status != resource.status or note not in (None, resource.status_note):
                set_availability(by=self.user, resource_id=resource.pk, status=status, note=note or "")
            return self.as_it_is_now(resource)

    @extend_schema(request=AvailabilitySerializer)
    @action(detail=True, methods=["post"], url_path="status")
    def set_status(self, request: Request, pk: str) -> Response:
        resource = self.get_object()
        sent = self.read(AvailabilitySerializer, context={"zone": resource.center.zone})
        return self.as_it_is_now(set_availability(by=self.user, resource_id=resource.pk, **sent))

    @extend_schema(responses=StatusChangeSerializer(many=True))
    @action(detail=True)
    def statuses(self, request: Request, pk: str) -> Response:
        changes = sharing(self.get_object().status_changes, "entered_by").order_by("pk")
        return self.paged(changes, StatusChangeSerializer)

    @extend_schema(responses=ChangeSerializer(many=True))
    @action(detail=True)
    def history(self, request: Request, pk: str) -> Response:
        """Its roster's too, newest first."""
        return self.paged(resource_history(self.get_object()), ChangeSerializer)

    @extend_schema(responses=ManifestSerializer)
    @action(detail=True)
    def manifest(self, request: Request, pk: str) -> Response:
        return Response(ManifestSerializer(manifest_of(self.get_object())).data)

    @extend_schema(responses={(200, "application/pdf"): bytes})
    @action(detail=True, url_path="manifest/pdf")
    def printed_manifest(self, request: Request, pk: str) -> HttpResponse:
        resource = self.get_object()
        return pdf_response(manifest_pdf(resource), f"Manifest {resource}")


class RosterMemberSerializer(RecordSerializer[RosterMember]):
    resource = IdField(Resource)
    joined_at = TimeField(required=False)

    class Meta:
        model = RosterMember
        fields = "__all__"
        read_only_fields = ["left_at"]


class RosterFilter(django_filters.FilterSet):
    resource = by_id("resource_id")
    is_on_roster = django_filters.BooleanFilter(field_name="left_at", lookup_expr="isnull")


class RosterViewSet(DispatchViewSet[RosterMember]):
    """Those who have left stay listed, with `left_at`."""

    queryset = RosterMember.objects.all()
    serializer_class = RosterMemberSerializer
    filterset_class = RosterFilter

    def create(self, request: Request) -> Response:
        sent = with_ids(self.read(RosterMemberSerializer), "resource")
        return self.answer(resources.add_member(by=self.user, **sent), 201)

    def partial_update(self, request: Request, pk: str) -> Response:
        with write():
            member = self.unchanged_object()
            self.refuse_changes(
                member, ["resource"], instead="Take them off this roster, and add them to the other."
            )
            sent = self.read(
                RosterMemberSerializer, partial=True, context={"zone": member.resource.center.zone}
            )
            sent.pop("resource", None)
            return self.answer(resources.update_member(by=self.user, member_id=member.pk, **sent))

    @extend_schema(request=WhenSerializer)
    @action(detail=True, methods=["post"])
    def remove(self, request: Request, pk: str) -> Response:
        member = self.get_object()
        sent = self.read(WhenSerializer, context={"zone": member.resource.center.zone})
        return self.answer(resources.remove_member(by=self.user, member_id=member.pk, **sent))


class StatusCheckSerializer(RecordSerializer[StatusCheck]):
    center = CenterField()
    happened_at = TimeField(required=False)
    changes = serializers.DictField(
        child=serializers.ChoiceField(_AT_HOME), write_only=True, required=False, help_text="By resource id."
    )
    entered_by = username_of()
    was_late = serializers.BooleanField(read_only=True)

    class Meta:
        model = StatusCheck
        fields = "__all__"
        read_only_fields = ["entered_at", "due_at", "available", "unavailable"]

    def validate_changes(self, changes: dict[str, str]) -> dict[int, str]:
        if not all(key.isdecimal() and len(key) < 19 for key in changes):
            raise serializers.ValidationError("Each key is a resource's id.")
        return {int(key): status for key, status in changes.items()}


class StatusCheckViewSet(DispatchViewSet[StatusCheck]):
    """The morning status check. One that was wrong is followed by another."""

    queryset = sharing(StatusCheck.objects, "center", "entered_by").reverse()
    serializer_class = StatusCheckSerializer

    def create(self, request: Request) -> Response:
        center = self.read(StatusCheckSerializer)["center"]
        sent = self.read(StatusCheckSerializer, context={"zone": center.zone})
        return self.answer(confirm_status(by=self.user, **sent), 201)
