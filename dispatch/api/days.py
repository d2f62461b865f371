"""An assignment's steps that are about its days, the glide path, and the rotations."""

from collections.abc import Callable
from typing import Any

from django.http import HttpResponseBase
from django.utils import timezone
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from dispatch.api.base import DayField, DispatchViewSet, IdField, WhenSerializer, text, with_ids
from dispatch.api.counts import CountSerializer, count_as_json
from dispatch.exports.days import glide_file
from dispatch.filters import GlideFilter
from dispatch.models import Assignment, Resource, ResourceType, RosterMember
from dispatch.rules.lengths import MOST_DAYS_OFF
from dispatch.selectors.glide import GlideLine, GlidePath
from dispatch.selectors.rotation import rotating_types, rotation_of
from dispatch.selectors.tours import PersonCount, people_of
from dispatch.services import command, rotation, tours
from dispatch.services.guards import latest_of_tour
from dispatch.services.journal import Journal
from incidents.models.choices import Organization
from office.data.shared import shared_as
from office.data.writing import write
from office.selectors.area import current_area


class DatesSerializer(serializers.Serializer[Any]):
    """Null gives a value back to the travel and status, or to the rule."""

    first_day = DayField(required=False, allow_null=True)
    length = serializers.IntegerField(required=False, allow_null=True, min_value=-10_000, max_value=10_000)
    last_day = DayField(source="worked_through", required=False, allow_null=True, help_text="Once released.")
    return_travel = DayField(required=False, allow_null=True, help_text="Once home.")
    days_off = serializers.IntegerField(required=False, allow_null=True, min_value=0, max_value=MOST_DAYS_OFF)
    reason = serializers.CharField(max_length=400)


class TransferSerializer(WhenSerializer):
    to_team = IdField(Resource, required=False)
    commander = text(120)
    organization = serializers.ChoiceField(Organization.choices, required=False)


class NmacSerializer(serializers.Serializer[Any]):
    available_on = DayField(allow_null=True, help_text="Null takes the request back.")
    asked_by = text(120)
    reason = text(250)


class OwnFirstDaySerializer(serializers.Serializer[Any]):
    member = IdField(RosterMember)
    first_day = DayField(allow_null=True, help_text="Null takes it from when they joined.")


class PersonSerializer(CountSerializer):
    member = serializers.IntegerField()
    name = serializers.CharField()
    has_own_count = serializers.BooleanField()


def _person(each: PersonCount) -> dict[str, Any]:
    return {
        "member": each.member.pk,
        "name": each.member.name,
        "has_own_count": each.is_own,
        **count_as_json(each.count),
    }


class AssignmentDays(DispatchViewSet[Assignment]):
    def _keep(self, shape: type[serializers.Serializer[Any]], service: Callable[..., Journal]) -> Response:
        assignment = self.get_object()
        sent = with_ids(self.read(shape, context={"zone": assignment.tour.zone}), "to_team")
        done = service(by=self.user, assignment_id=assignment.pk, **sent)
        return self.as_it_is_now(latest_of_tour(assignment.pk), warnings=done.warnings)

    @extend_schema(request=DatesSerializer)
    @action(detail=True, methods=["post"], url_path="correct-dates")
    def correct_dates(self, request: Request, pk: str) -> Response:
        self.refuse_changes(
            self.get_object(), ["day", "available_on", "days_worked"], instead="It follows from the rest."
        )
        return self._keep(DatesSerializer, tours.correct_dates)

    @extend_schema(request=TransferSerializer)
    @action(detail=True, methods=["post"], url_path="transfer-command")
    def transfer_command(self, request: Request, pk: str) -> Response:
        return self._keep(TransferSerializer, command.transfer_command)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"], url_path="undo-transfer")
    def undo_transfer(self, request: Request, pk: str) -> Response:
        return self._keep(serializers.Serializer, command.undo_transfer)

    @extend_schema(request=NmacSerializer)
    @action(detail=True, methods=["post"], url_path="nmac-request")
    def nmac_request(self, request: Request, pk: str) -> Response:
        return self._keep(NmacSerializer, rotation.record_nmac_request)

    @extend_schema(request=None, responses=dict)
    @action(detail=True, methods=["post"])
    def replace(self, request: Request, pk: str) -> Response:
        """Order its replacement. 201 with the new request, or 200 with the one that stands."""
        assignment = self.get_object()
        self.read(serializers.Serializer)
        done = tours.order_replacement(by=self.user, assignment_id=assignment.pk)
        [new] = done.requests
        answer = {
            "request": new.pk,
            "number": str(new),
            "needed_at": new.needed_at,
            "warnings": done.warnings,
        }
        return Response(answer, 201 if done.steps else 200)

    @extend_schema(responses=PersonSerializer(many=True))
    @action(detail=True)
    def people(self, request: Request, pk: str) -> Response:
        """Each person on its roster, with their count."""
        people = self.paginate_queryset(people_of(self.get_object().tour, timezone.now()))
        return self.get_paginated_response([_person(each) for each in people or ()])

    @extend_schema(request=OwnFirstDaySerializer, responses=PersonSerializer)
    @action(detail=True, methods=["post"], url_path="own-first-day")
    def own_first_day(self, request: Request, pk: str) -> Response:
        tour = self.get_object().tour
        sent = self.read(OwnFirstDaySerializer, context={"zone": tour.zone})
        if sent["member"].resource_id != tour.resource_id or tour.ended_at:
            raise serializers.ValidationError({"member": ["Choose someone who is out on this assignment."]})
        tours.set_own_first_day(by=self.user, **with_ids(sent, "member"))
        people = people_of(tour, timezone.now())
        return Response(next(_person(each) for each in people if each.member == sent["member"]))


class TallySerializer(serializers.Serializer[Any]):
    day = serializers.DateField()
    working = serializers.IntegerField()
    people = serializers.IntegerField()
    timing_out = serializers.IntegerField(help_text="Of those working, for whom it is the last day.")
    coming = serializers.IntegerField(
        help_text="Assigned, and before their day 1. They are not counted as working."
    )


class GlideSerializer(serializers.Serializer[GlidePath]):
    days = TallySerializer(source="totals", many=True)
    by_type = serializers.SerializerMethodField()
    assignments = serializers.SerializerMethodField()

    @extend_schema_field(serializers.DictField(child=TallySerializer(many=True)))
    def get_by_type(self, path: GlidePath) -> dict[str, Any]:
        return {kind.code: TallySerializer(tallies, many=True).data for kind, tallies in path.by_type}

    def get_assignments(self, path: GlidePath) -> list[dict[str, Any]]:
        shape = CountSerializer()

        def as_json(line: GlideLine) -> dict[str, Any]:
            out = line.assignment
            return {
                "id": out.pk,
                "resource": out.resource_id,
                "resource_name": out.resource.name,
                "type": out.resource.type_id,
                "incident": out.request.incident_id,
                "replacement": line.replacement and line.replacement.pk,
                "people_sooner": [_person(each) for each in line.sooner],
                "extension": line.extension and line.extension.pk,
                **(shape.to_representation(line.count) if line.count else count_as_json(None)),
            }

        return [as_json(line) for line in path.lines]


class GlideQuerySerializer(serializers.Serializer[Any]):
    """For the schema. The page's filters read them."""

    incident = serializers.IntegerField(required=False)
    center = serializers.CharField(required=False)
    whose = serializers.ChoiceField(
        ["hosted", "own"], required=False, help_text="With a center. By default, both."
    )
    catalog = serializers.CharField(required=False)
    type = serializers.CharField(required=False)


class GlideViewSet(viewsets.ViewSet):
    """Who times out on which of the next 14 days, and what is left."""

    def _filters(self, request: Request) -> GlideFilter:
        filters = GlideFilter(request.query_params)
        if not filters.is_valid():
            raise serializers.ValidationError({name: list(texts) for name, texts in filters.errors.items()})
        return filters

    @extend_schema(parameters=[GlideQuerySerializer], responses={200: GlideSerializer(many=False)})
    def list(self, request: Request) -> Response:
        filters = self._filters(request)

        def as_json(_: object) -> Any:
            return GlideSerializer().to_representation(filters.glide_path(current_area().zone))

        return Response(shared_as((GlideSerializer, *filters.form.cleaned_data.items()), as_json))

    @extend_schema(parameters=[GlideQuerySerializer], responses=bytes)
    @action(detail=False, url_path=r"export/(?P<file_format>csv|xlsx|pdf|ics)")
    def export(self, request: Request, file_format: str) -> HttpResponseBase:
        filters, zone = self._filters(request), current_area().zone
        return glide_file(filters.glide_path(zone), file_format, scope=filters.scope, zone=zone)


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
