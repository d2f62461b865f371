from collections.abc import Callable
from typing import Any
from zoneinfo import ZoneInfo

import django_filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from dispatch.api.base import DispatchViewSet, IdField, WhenSerializer, ahead, text, with_ids
from dispatch.api.counts import CountSerializer
from dispatch.api.days import AssignmentDays
from dispatch.filters import AssignmentFilter, NoticeFilter
from dispatch.models import Assignment, Notice, ResourceRequest, TravelLeg
from dispatch.rules.statuses import PERMISSIONS
from dispatch.selectors.requests import all_assignments
from dispatch.services import travel
from dispatch.services.command import announce_commander, take_command
from dispatch.services.formal_orders import ask_formal_order
from dispatch.services.journal import Journal
from dispatch.services.notices import answer_notices
from dispatch.services.reassigning import reassign
from dispatch.services.releasing import plan_release, release_resources
from dispatch.services.slips import undo_step
from incidents.api.fields import IncidentField, in_its_zone
from incidents.filters import by_id
from office.api.fields import code_of, username_of
from office.api.records import RecordSerializer
from office.data.reading import sharing
from office.data.writing import write

MOST_AT_ONCE = 1000


class AssignmentSerializer(RecordSerializer[Assignment]):
    status = serializers.CharField(allow_null=True, help_text="Null once it has ended.")
    incident = serializers.IntegerField(source="request.incident_id")
    number = serializers.CharField(source="request.__str__")
    resource_name = serializers.CharField(source="resource.name")
    sending_center = code_of()
    needs_formal_order = serializers.BooleanField()
    is_expected = serializers.BooleanField(
        source="tour.is_expected", help_text="Day 1 is reckoned from its ETA."
    )
    nmac_request = serializers.CharField(source="tour.nmac_request")

    class Meta:
        model = Assignment
        exclude = ["organization_before", "commander_before"]

    def get_fields(self) -> dict[str, Any]:
        """With the count of its whole tour."""
        counted = CountSerializer().get_fields()
        for name, field in counted.items():
            field.source, field.read_only = f"count.{field.source or name}", True
        return super().get_fields() | counted

    def to_representation(self, instance: Assignment) -> dict[str, Any]:
        vars(instance)["count"] = instance.tour.count  # once for all its fields
        return super().to_representation(instance)


class StepTakenSerializer(WhenSerializer):
    status = serializers.ChoiceField(["en_route", "on_scene", "in_quarters"])
    along = serializers.ListField(
        child=IdField(Assignment),
        max_length=MOST_AT_ONCE,
        required=False,
        help_text="Other assignments that take the same step.",
    )

    def validate_along(self, along: list[Assignment]) -> list[int]:
        return [each.pk for each in along]


class StepUndoneSerializer(serializers.Serializer[Any]):
    status = serializers.ChoiceField(
        ["en_route", "on_scene", "returning", "in_quarters"],
        help_text="The one recorded in error. Returning takes back the release.",
    )


class CommandSerializer(WhenSerializer):
    commander = text(120, help_text="Blank takes the IC on the team's roster, or else the team's name.")


class ReleaseSerializer(WhenSerializer):
    eta = ahead(help_text="Its time home.")


class ReleaseSeveralSerializer(WhenSerializer):
    assignments = serializers.ListField(child=IdField(Assignment), max_length=MOST_AT_ONCE, default=list)
    cancel_requests = serializers.ListField(
        child=IdField(ResourceRequest), max_length=MOST_AT_ONCE, default=list
    )


class PlanSerializer(serializers.Serializer[Any]):
    planned_at = ahead(required=True, allow_null=True, help_text="Null calls it off.")


class ReassignSerializer(WhenSerializer):
    incident = IncidentField(required=False)
    request = IdField(ResourceRequest, required=False)
    permissions = serializers.DictField(
        child=serializers.CharField(max_length=120, allow_blank=True),
        required=False,
        help_text=f"Who gave each that is needed, under {', '.join(PERMISSIONS)}.",
    )
    eta = ahead()


class AnnouncementSerializer(WhenSerializer):
    incident = IncidentField()
    commander = serializers.CharField(max_length=120)


class AssignmentViewSet(AssignmentDays):
    """A resource on a request. One begins with a fill, and moves on by these steps."""

    queryset = all_assignments()
    serializer_class = AssignmentSerializer
    filterset_class = AssignmentFilter

    def _step(self, shape: type[serializers.Serializer[Any]], service: Callable[..., Journal]) -> Response:
        assignment = self.get_object()
        asked = self.read(shape)
        onward = asked["request"].incident if "request" in asked else asked.get("incident")
        ends_at = onward.center if onward else assignment.resource.center
        sent = self.read_times(shape, assignment.request.incident.center.zone, eta_zone=ends_at.zone)
        done = service(by=self.user, assignment_id=assignment.pk, **with_ids(sent, "incident", "request"))
        return self.as_it_is_now(done.requests[0].assignment, warnings=done.warnings)

    @extend_schema(request=StepTakenSerializer)
    @action(detail=True, methods=["post"], url_path="status")
    def take_step(self, request: Request, pk: str) -> Response:
        return self._step(StepTakenSerializer, travel.record_step)

    @extend_schema(request=StepUndoneSerializer)
    @action(detail=True, methods=["post"], url_path="undo-status")
    def undo_step(self, request: Request, pk: str) -> Response:
        return self._step(StepUndoneSerializer, undo_step)

    @extend_schema(request=CommandSerializer)
    @action(detail=True, methods=["post"], url_path="take-command")
    def command(self, request: Request, pk: str) -> Response:
        return self._step(CommandSerializer, take_command)

    @extend_schema(request=ReleaseSerializer)
    @action(detail=True, methods=["post"])
    def release(self, request: Request, pk: str) -> Response:
        return self._step(ReleaseSerializer, _for_one(release_resources))

    @extend_schema(request=PlanSerializer)
    @action(detail=True, methods=["post"], url_path="plan-release")
    def plan(self, request: Request, pk: str) -> Response:
        return self._step(PlanSerializer, _for_one(plan_release))

    @extend_schema(request=ReassignSerializer)
    @action(detail=True, methods=["post"])
    def reassign(self, request: Request, pk: str) -> Response:
        """Answers with the assignment that follows."""
        return self._step(ReassignSerializer, reassign)

    @extend_schema(request=WhenSerializer)
    @action(detail=True, methods=["post"], url_path="ask-formal-order")
    def formal_order(self, request: Request, pk: str) -> Response:
        return self._step(WhenSerializer, ask_formal_order)

    @extend_schema(
        request=ReleaseSeveralSerializer, responses=dict, operation_id="assignments_release_several"
    )
    @action(detail=False, methods=["post"], url_path="release")
    def release_several(self, request: Request) -> Response:
        sent = self.read(ReleaseSeveralSerializer)
        done = release_resources(
            by=self.user,
            assignment_ids=[each.pk for each in sent.pop("assignments")],
            cancel_request_ids=[each.pk for each in sent.pop("cancel_requests")],
            **sent,
        )
        return Response({"done": done.summary, "warnings": done.warnings})

    @extend_schema(request=AnnouncementSerializer, responses=dict)
    @action(detail=False, methods=["post"], url_path="announce-commander")
    def announce(self, request: Request) -> Response:
        sent = self.read(AnnouncementSerializer, context=in_its_zone(self.body.get("incident")))
        return Response({"told": announce_commander(by=self.user, **with_ids(sent, "incident"))})


def _for_one(service: Callable[..., Journal]) -> Callable[..., Journal]:
    return lambda assignment_id, **facts: service(assignment_ids=[assignment_id], **facts)


class LegSerializer(RecordSerializer[TravelLeg]):
    assignment = IdField(Assignment)
    etd = ahead(required=True)
    eta = ahead(required=True)

    class Meta:
        model = TravelLeg
        fields = "__all__"
        extra_kwargs = {"etd_time_zone": {"required": False}, "eta_time_zone": {"required": False}}


class LegFilter(django_filters.FilterSet):
    assignment = by_id("assignment_id")


class TravelViewSet(DispatchViewSet[TravelLeg]):
    """A time with no offset is read in the zone of its own end of the leg."""

    queryset = TravelLeg.objects.all()
    serializer_class = LegSerializer
    filterset_class = LegFilter

    def _in_their_zones(self, sent: dict[str, Any], usual: dict[str, Any]) -> dict[str, Any]:
        for end in {"etd", "eta"} & sent.keys():
            zone = ZoneInfo((usual | sent)[f"{end}_time_zone"])
            sent[end] = self.read(LegSerializer, partial=True, context={"zone": zone})[end]
        return sent

    def create(self, request: Request) -> Response:
        sent = self.read(LegSerializer)
        usual = travel.usual_leg(sent["assignment"], is_homeward=sent.get("is_homeward"))
        leg, done = travel.add_leg(by=self.user, **with_ids(self._in_their_zones(sent, usual), "assignment"))
        return self.answer(leg, 201, warnings=done.warnings)

    def partial_update(self, request: Request, pk: str) -> Response:
        with write():
            leg = self.unchanged_object()
            self.refuse_changes(leg, ["assignment"], instead="Remove this leg, and add one there.")
            sent = self._in_their_zones(self.read(LegSerializer, partial=True), vars(leg))
            sent.pop("assignment", None)
            leg, done = travel.update_leg(by=self.user, leg_id=leg.pk, **sent)
            return self.answer(leg, warnings=done.warnings)

    def destroy(self, request: Request, pk: str) -> Response:
        travel.remove_leg(by=self.user, leg_id=self.get_object().pk)
        return Response(status=204)


class NoticeSerializer(RecordSerializer[Notice]):
    center = code_of()
    entered_by = username_of()
    answered_by = username_of()
    was_late = serializers.BooleanField()

    class Meta:
        model = Notice
        fields = "__all__"


class CallSerializer(WhenSerializer):
    spoke_to = text(120, help_text="To log a call. Without it, the GACC acknowledges.")


class NoticeViewSet(DispatchViewSet[Notice]):
    queryset = sharing(Notice.objects, "center", "entered_by", "answered_by").reverse()
    serializer_class = NoticeSerializer
    filterset_class = NoticeFilter

    @extend_schema(request=CallSerializer)
    @action(detail=True, methods=["post"], url_path="answer")
    def give_answer(self, request: Request, pk: str) -> Response:
        notice = self.get_object()
        sent = self.read(CallSerializer, context={"zone": notice.center.zone})
        return self.answer(answer_notices(by=self.user, notice_ids=[notice.pk], **sent)[0])
