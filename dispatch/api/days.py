"""An assignment's steps that are about its days."""

from collections.abc import Callable
from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from dispatch.api.base import DayField, DispatchViewSet, IdField, WhenSerializer, text, with_ids
from dispatch.api.counts import PersonSerializer, person_as_json
from dispatch.models import Assignment, Resource, RosterMember
from dispatch.rules.lengths import MOST_DAYS_OFF
from dispatch.selectors.tours import people_of
from dispatch.services import command, rotation, tours
from dispatch.services.guards import latest_of_tour
from dispatch.services.journal import Journal
from incidents.models.choices import Organization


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
        return self.get_paginated_response([person_as_json(each) for each in people or ()])

    @extend_schema(request=OwnFirstDaySerializer, responses=PersonSerializer)
    @action(detail=True, methods=["post"], url_path="own-first-day")
    def own_first_day(self, request: Request, pk: str) -> Response:
        tour = self.get_object().tour
        sent = self.read(OwnFirstDaySerializer, context={"zone": tour.zone})
        if sent["member"].resource_id != tour.resource_id or tour.ended_at:
            raise serializers.ValidationError({"member": ["Choose someone who is out on this assignment."]})
        tours.set_own_first_day(by=self.user, **with_ids(sent, "member"))
        people = people_of(tour, timezone.now())
        return Response(next(person_as_json(each) for each in people if each.member == sent["member"]))
