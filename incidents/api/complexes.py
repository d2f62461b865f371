from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from incidents.api.fields import IncidentField, in_its_zone
from incidents.api.serializers import IncidentChangeSerializer, IncidentSerializer
from incidents.filters import IncidentFilter
from incidents.models import Incident, Membership
from incidents.models.choices import ChargeMethod
from incidents.rules.names import COMPLEX
from incidents.selectors.families import Member, centroid_of, members_by_complex
from incidents.selectors.incidents import all_incidents
from incidents.services.complexes import add_members, create_complex, withdraw_member
from incidents.services.editing import update_incident
from office.api.base import DeskViewSet
from office.api.fields import CenterField, TimeField, username_of
from office.api.records import RecordSerializer
from office.data.reading import sharing
from office.data.writing import require, write
from office.rules.roles import Action

MOST_FIRES_AT_ONCE = 200


class MemberSerializer(serializers.Serializer[Member]):
    id = serializers.IntegerField(source="fire.pk")
    name = serializers.CharField(source="fire.name")
    unique_fire_id = serializers.CharField(source="fire.unique_fire_id")
    acres = serializers.FloatField(source="fire.acres", allow_null=True)
    merged_into = serializers.IntegerField(source="fire.merged_into_id", allow_null=True)
    adds_its_acres = serializers.BooleanField(help_text="False while its parent's size is counted instead.")


class PointSerializer(serializers.Serializer[Any]):
    latitude = serializers.FloatField()
    longitude = serializers.FloatField()


class ComplexSerializer(IncidentSerializer):
    members = serializers.SerializerMethodField()
    centroid = serializers.SerializerMethodField()

    def _members(self, incident: Incident) -> list[Member]:
        """Read once for all the complexes of a page."""
        if not hasattr(self, "by_complex"):
            shown = self.parent.instance if self.parent else None
            self.by_complex = members_by_complex([each.pk for each in shown or [incident]])
        return self.by_complex[incident.pk]

    @extend_schema_field(MemberSerializer(many=True))
    def get_members(self, incident: Incident) -> Any:
        return [MemberSerializer(member).data for member in self._members(incident)]

    @extend_schema_field(PointSerializer(allow_null=True))
    def get_centroid(self, incident: Incident) -> Any:
        return (point := centroid_of(self._members(incident))) and PointSerializer(point).data


class JoiningSerializer(serializers.Serializer[None]):
    fires = serializers.ListField(child=IncidentField(), max_length=MOST_FIRES_AT_ONCE)
    happened_at = TimeField(required=False)

    def validate_fires(self, fires: list[Incident]) -> list[int]:
        return [fire.pk for fire in fires]


class NewComplexSerializer(JoiningSerializer):
    name = serializers.CharField(max_length=1000)
    center = CenterField(required=False, help_text="By default, that of its largest fire.")
    protecting_unit = serializers.CharField(required=False, max_length=40)
    local_number = serializers.CharField(required=False, allow_blank=True)
    charge_method = serializers.ChoiceField(ChargeMethod.choices, required=False)
    charge_reason = serializers.CharField(required=False, allow_blank=True, max_length=2000)
    fire_code = serializers.CharField(required=False, allow_blank=True, max_length=10)


class LeavingSerializer(serializers.Serializer[None]):
    fire = IncidentField()
    reason = serializers.CharField(required=False, allow_blank=True, max_length=500)
    happened_at = TimeField(required=False)


class MembershipSerializer(RecordSerializer[Membership]):
    joined_by = username_of()
    left_by = username_of()

    class Meta:
        model = Membership
        fields = "__all__"


class ComplexViewSet(mixins.ListModelMixin, DeskViewSet[Incident]):
    """A complex is an incident too, under the same id. Here it comes with its members and centroid."""

    queryset = all_incidents().filter(category=COMPLEX)
    serializer_class = ComplexSerializer
    filterset_class = IncidentFilter

    def filter_queryset(self, queryset: QuerySet[Incident]) -> QuerySet[Incident]:  # type: ignore[override]
        return queryset if self.detail else super().filter_queryset(queryset)

    def version_of(self, record: Incident) -> str:
        return str(record.version)

    @extend_schema(request=NewComplexSerializer)
    def create(self, request: Request) -> Response:
        require(self.user, Action.GROUP_FIRES)
        fires = self.body.get("fires")
        context = in_its_zone(fires[0]) if isinstance(fires, list) and fires else {}
        saved = create_complex(by=self.user, **self.read(NewComplexSerializer, context=context))
        return self.answer(saved.incident, 201, warnings=saved.warnings)

    @extend_schema(request=IncidentChangeSerializer)
    def partial_update(self, request: Request, pk: str) -> Response:
        its_complex = self.get_object()
        require(self.user, Action.EDIT_INCIDENTS, its_complex.center)
        sent = self.read(IncidentChangeSerializer, partial=True, context=in_its_zone(pk))
        with write():
            version = self.unchanged_object().version
            self.refuse_changes(its_complex, ["members"], instead="Use members/ and withdraw/.")
            saved = update_incident(by=self.user, incident_id=its_complex.pk, version=version, **sent)
        return self.answer(saved.incident, warnings=saved.warnings)

    @extend_schema(responses=MembershipSerializer(many=True))
    @action(detail=True, filter_backends=[])
    def members(self, request: Request, pk: str) -> Response:
        """Every membership, past ones too, with who and when."""
        memberships = sharing(self.get_object().memberships, "joined_by", "left_by")
        return self.paged(memberships, MembershipSerializer)

    @extend_schema(request=JoiningSerializer)
    @members.mapping.post
    def add_members(self, request: Request, pk: str) -> Response:
        sent = self.read(JoiningSerializer, context=in_its_zone(pk))
        saved = add_members(by=self.user, complex_id=self.get_object().pk, **sent)
        return self.answer(saved.incident, warnings=saved.warnings)

    @extend_schema(request=LeavingSerializer)
    @action(detail=True, methods=["post"])
    def withdraw(self, request: Request, pk: str) -> Response:
        with write():
            its_complex, sent = self.get_object(), self.read(LeavingSerializer, context=in_its_zone(pk))
            if (fire := sent.pop("fire")).complex_id != its_complex.pk:
                raise serializers.ValidationError({"fire": [f"{fire} is not in {its_complex.name}."]})
            saved = withdraw_member(by=self.user, fire_id=fire.pk, **sent)
        return self.answer(self.get_object(), warnings=saved.warnings)
