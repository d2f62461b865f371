from typing import Any

import django_filters
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from incidents.api.fields import CategoryField, IncidentField
from incidents.filters import ByIncident
from incidents.models import ChargeActivity, ChargeCode
from incidents.rules import charges
from incidents.selectors.charges import charged, charged_to, check_code
from incidents.services.charges import add_charge_code, correct_charge_code, withdraw_charge_code
from office.api.base import DeskViewSet
from office.api.fields import username_of
from office.api.records import RecordSerializer
from office.data.reading import sharing
from office.data.writing import write


class CodeQuerySerializer(serializers.Serializer[None]):
    """Send `code` to check one, or `activity` and its parts to build one."""

    code = serializers.CharField(required=False)
    activity = serializers.PrimaryKeyRelatedField(
        queryset=ChargeActivity.objects.filter(is_active=True),
        pk_field=serializers.IntegerField(),
        required=False,
    )
    incident = IncidentField(required=False, help_text="To check that the code suits it.")
    category = CategoryField(required=False, help_text="With `name`, for an incident that is not entered.")
    name = serializers.CharField(required=False)

    def get_fields(self) -> dict[str, Any]:
        parts = {
            name: serializers.CharField(required=False, help_text=part.how)
            for name, part in charges.PARTS.items()
        }
        return {**super().get_fields(), **parts}

    def result(self) -> dict[str, Any]:
        self.is_valid(raise_exception=True)
        sent = self.validated_data
        if bool(sent.get("code")) == bool(sent.get("activity")):
            raise serializers.ValidationError({"code": ["Send either a code, or an activity and its parts."]})
        if incident := sent.get("incident"):
            meant_for = charged_to(incident)
        else:
            meant_for = charged(name=sent.get("name", ""), category=getattr(sent.get("category"), "code", ""))
        if activity := sent.get("activity"):
            found = charges.build(activity.rule, sent, meant_for)
        else:
            found = check_code(sent["code"], meant_for)
        return {
            "code": found.code,
            "activity": found.activity and found.activity.id,
            "agency": found.activity and found.activity.agency,
            "activity_name": found.activity and found.activity.name,
            "parts": found.parts,
            "errors": list(found.errors.values()),
            "warnings": found.warnings,
        }


class CodeCheckSerializer(serializers.Serializer[None]):
    code = serializers.CharField()
    activity = serializers.IntegerField(allow_null=True)
    agency = serializers.CharField(allow_null=True)
    activity_name = serializers.CharField(allow_null=True)
    parts = serializers.DictField(child=serializers.CharField())
    errors = serializers.ListField(child=serializers.CharField())  # type: ignore[assignment]
    warnings = serializers.ListField(child=serializers.CharField())


class ChargeActivitySerializer(RecordSerializer[ChargeActivity]):
    parts = serializers.DictField(
        source="rule.parts", child=serializers.BooleanField(), help_text="True if required."
    )

    class Meta:
        model = ChargeActivity
        fields = "__all__"


class ByAgency(django_filters.FilterSet):
    agency = django_filters.CharFilter(lookup_expr="iexact")


class ChargeActivityViewSet(viewsets.ReadOnlyModelViewSet[ChargeActivity]):
    """The agencies' cost coding tables, which an admin edits."""

    queryset = ChargeActivity.objects.all()
    serializer_class = ChargeActivitySerializer
    filterset_class = ByAgency
    lookup_value_regex = "[0-9]{1,18}"


class ChargeCodeSerializer(RecordSerializer[ChargeCode]):
    incident = IncidentField()
    agency = serializers.CharField(source="activity.agency", read_only=True)
    entered_by = username_of()

    class Meta:
        model = ChargeCode
        exclude = ["happened_at"]
        read_only_fields = ["activity", "entered_at", "withdrawn_at", "moved_from"]


class ChargeCodeViewSet(mixins.ListModelMixin, DeskViewSet[ChargeCode]):
    """The codes kept with incidents. Build or check one at `checks/charge-code/`."""

    queryset = sharing(ChargeCode.objects, "activity", "entered_by")
    serializer_class = ChargeCodeSerializer
    filterset_class = ByIncident

    def create(self, request: Request) -> Response:
        sent = self.read(ChargeCodeSerializer)
        coded = add_charge_code(by=self.user, incident_id=sent["incident"].pk, code=sent["code"])
        return self.answer(coded.charge, 201, warnings=coded.warnings)

    def partial_update(self, request: Request, pk: str) -> Response:
        with write():
            charge = self.unchanged_object()
            self.refuse_changes(charge, ["incident"], instead="Withdraw the code here, and add it there.")
            code = self.read(ChargeCodeSerializer, partial=True).get("code", charge.code)
            coded = correct_charge_code(by=self.user, charge_id=charge.pk, code=code)
        return self.answer(coded.charge, warnings=coded.warnings)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def withdraw(self, request: Request, pk: str) -> Response:
        return self.answer(withdraw_charge_code(by=self.user, charge_id=self.get_object().pk))
