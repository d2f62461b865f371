from typing import Any

from rest_framework import serializers

from dispatch.api.base import IdField, TypeField, WhenSerializer, ahead, text
from dispatch.models import RequestStep, Resource, ResourceRequest, SpecialRoute
from dispatch.models.resources import MOST_PEOPLE
from dispatch.rules.numbers import MOST_AT_ONCE
from dispatch.services.requests import Need
from incidents.api.fields import IncidentField
from incidents.models.choices import Gacc
from incidents.rules.charges import MAX_LENGTH as LONGEST_CODE
from office.api.fields import TimeField, code_of, username_of
from office.api.records import RecordSerializer


class RequestSerializer(RecordSerializer[ResourceRequest]):
    shown_number = serializers.CharField(
        source="__str__", help_text="IROC's number if it has one, or else ours."
    )
    catalog = serializers.CharField(source="type.catalog")
    need = serializers.CharField()
    ordering_center = code_of()
    holder = code_of()
    is_with = serializers.CharField(help_text="The holder, or the outside party that it waits for.")
    charged_to = serializers.CharField()
    assignment = serializers.IntegerField(source="assignment.pk", allow_null=True)
    resource = serializers.IntegerField(source="assignment.resource_id", allow_null=True)
    entered_by = username_of()

    class Meta:
        model = ResourceRequest
        exclude = ["former_numbers", "awaits_code"]


class NeedSerializer(RecordSerializer[ResourceRequest]):
    type = TypeField()
    needed_at = ahead()
    route = IdField(SpecialRoute, required=False, allow_null=True)

    class Meta:
        model = ResourceRequest
        fields = list(Need.__annotations__)


class OrderSerializer(NeedSerializer):
    incident = IncidentField()
    parent = IdField(ResourceRequest, required=False, allow_null=True)  # type: ignore[assignment]
    count = serializers.IntegerField(min_value=1, max_value=MOST_AT_ONCE, required=False)
    resources = serializers.ListField(
        child=IdField(Resource),
        max_length=MOST_AT_ONCE,
        required=False,
        help_text="The center's own are committed. Another center is asked for its own.",
    )
    place_with = text(60, help_text="A center's unit ID, GACC, or an outside party.")
    wanted = IdField(Resource, required=False, help_text="One to ask the GACC for.")
    fire_code = text(10)
    gacc_approval = text(120)
    happened_at = TimeField(required=False)

    class Meta(NeedSerializer.Meta):
        fields = [
            "incident", *NeedSerializer.Meta.fields, "parent", "count", "resources", "place_with", "wanted",
            "fire_code", "gacc_approval", "happened_at",
        ]  # fmt: skip


class PlaceSerializer(WhenSerializer):
    to = serializers.CharField(
        max_length=60, help_text="A center's unit ID, GACC, NICC, or another outside party."
    )
    wanted = IdField(Resource, required=False)


class VisitorSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=80)
    outside_home = text(60)
    other_gacc = serializers.ChoiceField([code for code in Gacc.values if code != Gacc.NICC], required=False)
    head_count = serializers.IntegerField(min_value=0, max_value=MOST_PEOPLE, required=False)
    provider = serializers.ChoiceField(Resource.Provider.choices, required=False)
    agency = text(20)


class FillSerializer(WhenSerializer):
    resource = IdField(Resource, required=False)
    visitor = VisitorSerializer(required=False, help_text="What an outside party is sending.")
    filled_with = text(200, help_text="For supplies: from where, and how they are shipped.")
    gacc_approval = text(120)
    etd = ahead()
    eta = ahead()


class AnswerSerializer(WhenSerializer):
    reason = text(400)


class ReorderSerializer(WhenSerializer):
    to = text(60)


class NoteSerializer(WhenSerializer):
    text = serializers.CharField(max_length=2000)


class IrocSerializer(WhenSerializer):
    iroc_number = text(40)


class StepSerializer(RecordSerializer[RequestStep]):
    entered_by = username_of()

    class Meta:
        model = RequestStep
        fields = "__all__"


class SearchSerializer(serializers.Serializer[Any]):
    incident = IncidentField()
    type = TypeField()


class CandidateSerializer(serializers.Serializer[Any]):
    resource = serializers.IntegerField(source="resource.pk")
    name = serializers.CharField(source="resource.name")
    center = serializers.CharField(source="resource.center.code")
    miles = serializers.DecimalField(6, 1, coerce_to_string=False, allow_null=True)
    channel = serializers.CharField(source="channel.way")
    refusal = serializers.CharField(source="channel.refusal")
    offer = serializers.CharField(source="channel.offer")
    warnings = serializers.ListField(child=serializers.CharField())


class CodeSerializer(serializers.Serializer[Any]):
    incident = IncidentField()
    fire_code = text(10)
    charge_code = text(LONGEST_CODE)
