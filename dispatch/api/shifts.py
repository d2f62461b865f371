from typing import Any

from django.http import HttpResponseBase
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from dispatch.api.base import DispatchViewSet, IdField, with_ids
from dispatch.exports.days import SHIFT_COLUMNS, shift_rows
from dispatch.filters import ShiftFilter
from dispatch.models import Resource, RosterMember, Shift
from dispatch.selectors.shifts import all_shifts, home_stretches
from dispatch.services import shifts
from office.api.fields import TimeField
from office.api.records import RecordSerializer
from office.data.writing import write
from office.rules.times import end_meant
from office.web.files import table_download


class ShiftSerializer(RecordSerializer[Shift]):
    resource = IdField(Resource)
    member = IdField(RosterMember, required=False, allow_null=True, help_text="Null is the whole resource.")
    began_at = TimeField()
    ended_at = TimeField()
    days = serializers.IntegerField(write_only=True, required=False, help_text="In a row, with these hours.")
    needs_justification = serializers.BooleanField(read_only=True)

    class Meta:
        model = Shift
        fields = "__all__"
        read_only_fields = ["assignment", "fault"]


class HomeStretchSerializer(serializers.Serializer[Any]):
    resource = serializers.IntegerField(source="resource.pk")
    person = serializers.CharField(help_text="Blank for the whole resource.")
    period = serializers.IntegerField(help_text="In any this many days, 2 must be off.")
    days_worked = serializers.IntegerField(help_text="Of that period, through today.")
    day_off = serializers.DateField(help_text="The day that must be off, if every day until then is worked.")
    is_broken = serializers.BooleanField()


class ShiftViewSet(DispatchViewSet[Shift]):
    """Patch in `justified_by`, `justification` and `mitigation` together."""

    queryset = all_shifts()
    serializer_class = ShiftSerializer
    filterset_class = ShiftFilter

    def create(self, request: Request) -> Response:
        """With `days`, it answers with the last of them."""
        resource = self.read(ShiftSerializer)["resource"]
        zone = (resource.assignment.request.incident if resource.assignment else resource).center.zone
        sent = with_ids(self.read(ShiftSerializer, context={"zone": zone}), "resource", "member")
        sent["ended_at"] = end_meant(
            str(self.body["ended_at"]), sent["ended_at"], began_at=sent["began_at"], zone=zone
        )
        made, done = shifts.record_shift(by=self.user, **sent)
        return self.answer(made[-1], 201, warnings=done.warnings)

    def partial_update(self, request: Request, pk: str) -> Response:
        with write():
            shift = self.unchanged_object()
            self.refuse_changes(
                shift, ["resource", "assignment"], instead="Remove this shift, and record another."
            )
            sent = with_ids(self.read(ShiftSerializer, partial=True, context={"zone": shift.zone}), "member")
            sent.pop("resource", None)
            if "days" in sent:
                raise serializers.ValidationError({"days": ["A shift is changed one day at a time."]})
            if "ended_at" in sent:
                typed, began_at = str(self.body["ended_at"]), sent.get("began_at", shift.began_at)
                sent["ended_at"] = end_meant(typed, sent["ended_at"], began_at=began_at, zone=shift.zone)
            done = shifts.update_shift(by=self.user, shift_id=shift.pk, **sent)
            return self.as_it_is_now(shift, warnings=done.warnings)

    def destroy(self, request: Request, pk: str) -> Response:
        shifts.remove_shift(by=self.user, shift_id=self.get_object().pk)
        return Response(status=204)

    @extend_schema(responses=HomeStretchSerializer(many=True))
    @action(detail=False, url_path="home-unit", filterset_class=None)
    def home_unit(self, request: Request) -> Response:
        """Those who are working at home, and the day that must be off."""
        return self.paged(home_stretches(timezone.now()), HomeStretchSerializer)

    @extend_schema(responses=bytes, filters=True)
    @action(detail=False, url_path=r"export/(?P<file_format>csv|xlsx)")
    def export(self, request: Request, file_format: str) -> HttpResponseBase:
        rows = shift_rows(self.filter_queryset(self.get_queryset()))
        return table_download(SHIFT_COLUMNS, rows, name="shifts", file_format=file_format)
