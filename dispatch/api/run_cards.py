from typing import Any

import django_filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from dispatch.api.base import DispatchViewSet, IdField, TypeField
from dispatch.models import Resource, ResponseZone, RunCard, RunCardLine, RunCardSending
from dispatch.models.run_cards import MOST_LINES, MOST_ON_A_LINE
from dispatch.selectors import run_cards as cards
from dispatch.services.requests import require_ordering_center
from dispatch.services.run_cards import proposal_for, save_card, save_zone, send_card
from incidents.api.fields import IncidentField
from incidents.filters import ByIncident, by_id
from office.api.fields import CenterField, username_of
from office.api.records import RecordSerializer
from office.data.writing import write
from office.filters import UnitIdFilter


class ZoneSerializer(RecordSerializer[ResponseZone]):
    center = CenterField()

    class Meta:
        model = ResponseZone
        fields = "__all__"
        validators: list[Any] = []


class ZoneFilter(django_filters.FilterSet):
    center = UnitIdFilter(field_name="center__code")


class ZoneViewSet(DispatchViewSet[ResponseZone]):
    queryset = cards.all_zones()
    serializer_class = ZoneSerializer
    filterset_class = ZoneFilter

    def create(self, request: Request) -> Response:
        return self.answer(save_zone(by=self.user, **self.read(ZoneSerializer)), 201)

    def partial_update(self, request: Request, pk: str) -> Response:
        with write():
            zone, sent = self.unchanged_object(), self.read(ZoneSerializer, partial=True)
            return self.answer(save_zone(by=self.user, zone_id=zone.pk, **sent))


class CardLineSerializer(serializers.Serializer[Any]):
    type = TypeField(required=False, allow_null=True)
    resource = IdField(Resource, required=False, allow_null=True)
    count = serializers.IntegerField(min_value=1, max_value=MOST_ON_A_LINE, required=False)


class CardSerializer(RecordSerializer[RunCard]):
    zone = IdField(ResponseZone)
    lines = CardLineSerializer(many=True, max_length=MOST_LINES)  # type: ignore[call-arg]

    class Meta:
        model = RunCard
        fields = "__all__"
        read_only_fields = ["sends"]
        validators: list[Any] = []

    def validate_lines(self, lines: list[dict[str, Any]]) -> list[RunCardLine]:
        return [RunCardLine(**line) for line in lines]


class CardFilter(django_filters.FilterSet):
    center = UnitIdFilter(field_name="zone__center__code")
    zone = by_id("zone_id")


class CardChoiceSerializer(serializers.Serializer[Any]):
    incident = IncidentField()
    zone = IdField(ResponseZone, required=False, help_text="Or else the one that the page would start on.")
    danger_level = serializers.IntegerField(
        min_value=1,
        max_value=5,
        required=False,
        help_text="1 is low and 5 extreme. Or else the center's last.",
    )

    def validate(self, sent: dict[str, Any]) -> dict[str, Any]:
        incident = sent["incident"]
        sent["zone"] = sent.get("zone") or cards.all_zones().filter(pk=cards.zone_for(incident) or 0).first()
        sent["danger_level"] = sent.get("danger_level") or cards.last_danger_level(incident.center)
        if lacking := [name for name in ("zone", "danger_level") if not sent[name]]:
            raise serializers.ValidationError(
                dict.fromkeys(lacking, "Give this. There is nothing to tell it by.")
            )
        return sent


class SendCardSerializer(CardChoiceSerializer):
    resources = serializers.ListField(
        child=serializers.IntegerField(),
        required=False,
        help_text="Those of the proposal. It is refused if it would now send others.",
    )


class PickSerializer(serializers.Serializer[Any]):
    type = serializers.CharField(source="type.code")
    resource = serializers.IntegerField(source="candidate.resource.pk", allow_null=True)
    resource_name = serializers.CharField(source="candidate.resource.name", allow_null=True)
    center = serializers.CharField(source="candidate.resource.center", allow_null=True)
    miles = serializers.FloatField(source="candidate.miles", allow_null=True)
    channel = serializers.CharField(source="candidate.channel.way", allow_null=True)
    warnings = serializers.ListField(child=serializers.CharField(), source="candidate.warnings", default=list)
    why_not = serializers.CharField()


class ProposalSerializer(serializers.Serializer[Any]):
    card = CardSerializer()
    picks = PickSerializer(many=True)
    passed_over = serializers.ListField(child=serializers.CharField())
    resources = serializers.ListField(child=serializers.IntegerField(), source="resource_ids")


class SendingSerializer(RecordSerializer[RunCardSending]):
    entered_by = username_of()

    class Meta:
        model = RunCardSending
        fields = "__all__"


class CardViewSet(DispatchViewSet[RunCard]):
    queryset = cards.all_cards()
    serializer_class = CardSerializer
    filterset_class = CardFilter

    def create(self, request: Request) -> Response:
        return self.answer(save_card(by=self.user, **self.read(CardSerializer)), 201)

    def partial_update(self, request: Request, pk: str) -> Response:
        with write():
            card = self.unchanged_object()
            self.refuse_changes(card, ["zone", "danger_level"], instead="Create another card.")
            return self.answer(
                save_card(by=self.user, card_id=card.pk, **self.read(CardSerializer, partial=True))
            )

    @extend_schema(parameters=[CardChoiceSerializer], responses=ProposalSerializer)
    @action(detail=False)
    def proposal(self, request: Request) -> Response:
        """What `send` would do now."""
        asked = CardChoiceSerializer(data=request.query_params)
        asked.is_valid(raise_exception=True)
        center = require_ordering_center(self.user, asked.validated_data["incident"])
        return Response(ProposalSerializer(proposal_for(center=center, **asked.validated_data)).data)

    @extend_schema(request=SendCardSerializer, responses={201: SendingSerializer})
    @action(detail=False, methods=["post"])
    def send(self, request: Request) -> Response:
        """The answer adds the ids of its `requests`, and `warnings`."""
        sent = self.read(SendCardSerializer)
        sending, done = send_card(
            by=self.user,
            incident_id=sent["incident"].pk,
            zone_id=sent["zone"].pk,
            danger_level=sent["danger_level"],
            resource_ids=sent.get("resources"),
        )
        besides = {"requests": [each.pk for each in done.requests], "warnings": done.warnings}
        return Response({**SendingSerializer(sending).data, **besides}, 201)


class SendingViewSet(DispatchViewSet[RunCardSending]):
    queryset = cards.all_sendings()
    serializer_class = SendingSerializer
    filterset_class = ByIncident
